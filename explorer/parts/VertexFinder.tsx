import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { findVertices, labelOf, type Vertex } from '../api/vertices.js';
import { useLoad } from '../state/useLoad.js';
import { Failure } from './Failure.js';

interface Props {
  graph: string;
  label: string;
  placeholder: string;
  onPick: (vertex: Vertex) => void;
}

/** A combobox over the graph's vertices. */
export function VertexFinder({ graph, label, placeholder, onPick }: Props) {
  const id = useId();
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const [isOpen, setOpen] = useState(false);
  const [isEntered, setEntered] = useState(false);
  const wanted = text.trim();
  const found = useLoad(wanted || null, (signal) => findVertices(graph, wanted, signal), { delayMs: 120 });
  const options = found.latest ?? [];
  const isExpanded = isOpen && wanted !== '';

  function pick(vertex: Vertex) {
    setText('');
    onPick(vertex);
  }

  // Enter may come before the matches do, and must not take a match of the text before.
  useLayoutEffect(() => {
    if (!isEntered || found.loading) return;
    setEntered(false);
    if (found.value?.[active]) pick(found.value[active]);
  });

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowDown: 1, ArrowUp: options.length - 1 }[event.key];
    if (event.isComposing) return;
    if (step !== undefined && options.length > 0) setActive((active + step) % options.length);
    else if (event.key === 'Enter') setEntered(true);
    else if (event.key === 'Escape') setText('');
    else return;
    event.preventDefault();
  }

  return (
    <div class="finder">
      <input
        type="text"
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-controls={id}
        aria-expanded={isExpanded}
        aria-activedescendant={isExpanded && options[active] ? `${id}-${active}` : undefined}
        autocomplete="off"
        spellcheck={false}
        placeholder={placeholder}
        value={text}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          setActive(0);
          setEntered(false);
        }}
        onKeyDown={onKeyDown}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      />
      <div class="matches" hidden={!isExpanded}>
        <div id={id} role="listbox" aria-label="Matches">
          {options.map((vertex, i) => (
            <div
              key={vertex.key}
              id={`${id}-${i}`}
              role="option"
              tabIndex={-1}
              aria-selected={i === active}
              onMouseMove={() => setActive(i)}
              onMouseDown={(event) => {
                event.preventDefault();
                pick(vertex);
              }}
            >
              <span>{labelOf(vertex)}</span> {vertex.name && <small>{vertex.key}</small>}
            </div>
          ))}
        </div>
        {options.length === 0 && !found.error && (
          <p class="hint" role="status">
            {found.loading ? 'Looking…' : 'No vertex matches. Try a part of a name, or the start of a key.'}
          </p>
        )}
        <Failure error={found.error} />
      </div>
    </div>
  );
}
