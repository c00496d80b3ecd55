import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { findVertices, labelOf, type Vertex } from '../api/vertices.js';
import { useLoad } from '../state/useLoad.js';
import { Failure } from './Failure.js';

interface Props {
  graph: string;
  label: string;
  placeholder: string;
  onPick: (vertex: Vertex) => void;
}

const PAGE = 20;
const TALLEST = 340;

/** A combobox over the graph's vertices, the best matches first. Its last option lists more. */
export function VertexFinder({ graph, label, placeholder, onPick }: Props) {
  const id = useId();
  const [text, setText] = useState('');
  const [count, setCount] = useState(PAGE);
  const [active, setActive] = useState(0);
  const [isOpen, setOpen] = useState(false);
  const [isEntered, setEntered] = useState(false);
  const wanted = text.trim();
  const found = useLoad(wanted ? [wanted, count] : null, (signal) => findVertices(graph, wanted, count, signal), {
    delayMs: 120,
  });
  const matches = found.latest?.nodes ?? [];
  const hasMore = Boolean(found.latest?.pageInfo.hasNextPage);
  const optionCount = matches.length + Number(hasMore);
  const hasKinds = new Set(matches.map(({ labels }) => String(labels))).size > 1;
  const isExpanded = isOpen && wanted !== '';
  const [input, list] = useBeside(isExpanded);

  function choose(place: number) {
    if (place === matches.length && hasMore) setCount(2 * matches.length);
    if (!matches[place]) return;
    setText('');
    onPick(matches[place]);
  }

  // Enter may come before the matches do, and must not take a match of the text before.
  useLayoutEffect(() => {
    if (!isEntered || found.loading) return;
    setEntered(false);
    choose(active);
  });

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: optionCount - 1 }[event.key];
    if (event.isComposing) return;
    if (step !== undefined && optionCount > 0) {
      const next = (active + step) % optionCount;
      setActive(next);
      document.getElementById(`${id}-${next}`)?.scrollIntoView({ block: 'nearest' });
    } else if (event.key === 'Enter') setEntered(true);
    else if (event.key === 'Escape') setText('');
    else return;
    event.preventDefault();
  }

  const option = (place: number, name: string, detail: string) => (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the input takes the keys
    <div
      key={place}
      id={`${id}-${place}`}
      class={place === matches.length ? 'more' : ''}
      role="option"
      tabIndex={-1}
      aria-selected={place === active}
      onMouseMove={() => setActive(place)}
      onClick={() => choose(place)}
    >
      <span>{name}</span> <small>{detail}</small>
    </div>
  );

  return (
    <div class="finder">
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-controls={id}
        aria-expanded={isExpanded}
        aria-activedescendant={isExpanded && active < optionCount ? `${id}-${active}` : undefined}
        autocomplete="off"
        spellcheck={false}
        placeholder={placeholder}
        value={text}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setCount(PAGE);
          setActive(0);
          setEntered(false);
          list.current?.scrollTo(0, 0);
        }}
        onKeyDown={onKeyDown}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: this only leaves the focus in the input */}
      <div
        class="matches"
        ref={list}
        hidden={!isExpanded}
        tabIndex={-1}
        onMouseDown={(event) => event.preventDefault()}
      >
        <div id={id} role="listbox" aria-label="Matches">
          {matches.map((vertex, place) => {
            const details = [hasKinds && vertex.labels?.join(', '), vertex.name && vertex.key];
            return option(place, labelOf(vertex), details.filter(Boolean).join(' · '));
          })}
          {hasMore && option(matches.length, 'List more…', `these are the best ${matches.length}`)}
        </div>
        {matches.length === 0 && !found.error && (
          <p class="hint" role="status">
            {found.loading ? 'Looking…' : 'No vertex matches. Try a part of a name, or the start of a key.'}
          </p>
        )}
        <Failure error={found.error} />
      </div>
    </div>
  );
}

/** Keeps a list under an input, or above it where there is more room, outside the panel that would cut it off. */
function useBeside(isShown: boolean) {
  const input = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!isShown) return undefined;
    function place() {
      const { top, bottom, left, width } = (input.current as Element).getBoundingClientRect();
      const below = innerHeight - bottom;
      const isAbove = below < TALLEST / 2 && top > below;
      Object.assign((list.current as HTMLElement).style, {
        inset: isAbove ? `auto auto ${innerHeight - top + 4}px ${left}px` : `${bottom + 4}px auto auto ${left}px`,
        width: `${width}px`,
        maxHeight: `${Math.min(TALLEST, (isAbove ? top : below) - 12)}px`,
      });
    }
    place();
    const controller = new AbortController();
    for (const type of ['scroll', 'resize'])
      addEventListener(type, place, { capture: true, signal: controller.signal });
    return () => controller.abort();
  });
  return [input, list] as const;
}
