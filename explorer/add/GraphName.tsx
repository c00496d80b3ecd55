import { useContext, useId } from 'preact/hooks';
import { lookOf, MAX_NAME_LENGTH } from '../../src/core/names.js';
import type { ListedGraph } from '../api/graphs.js';
import { freeName } from '../parts/words.js';
import { SessionContext } from '../session/session.js';

/** The graph that has this name, or one that looks the same. */
export function graphCalled(name: string, graphs: ListedGraph[]): ListedGraph | undefined {
  return graphs.find((graph) => graph.name === name) ?? graphs.find((graph) => lookOf(graph.name) === lookOf(name));
}

export function freeGraphName(wish: string, graphs: ListedGraph[]): string {
  return freeName(wish, (name) => graphCalled(name, graphs) !== undefined);
}

/** What a typed name comes to, and why no graph could have it. */
export function useGraphName(typed: string, graphs: ListedGraph[]) {
  const allowed = useContext(SessionContext).viewer?.graphNames;
  const isBlank = lookOf(typed) === '';
  const taken = isBlank ? undefined : graphCalled(typed.trim(), graphs);
  const name = taken?.name ?? typed.trim();
  const isForeign = allowed && !allowed.includes(name);
  const fault = isBlank
    ? 'The graph needs a name.'
    : isForeign && `Your token makes only these graphs: ${allowed.join(', ') || 'none'}.`;
  return { name, taken, fault: fault || undefined };
}

interface Props {
  value: string;
  fault: string | undefined;
  onChange: (typed: string) => void;
}

export function GraphName({ value, fault, onChange }: Props) {
  const allowed = useContext(SessionContext).viewer?.graphNames;
  const id = useId();
  return (
    <div class="field">
      <label for={`${id}-name`}>Graph name</label>
      <input
        id={`${id}-name`}
        value={value}
        maxLength={MAX_NAME_LENGTH}
        autocomplete="off"
        list={allowed ? `${id}-allowed` : undefined}
        aria-invalid={Boolean(fault)}
        aria-describedby={`${id}-fault`}
        onInput={({ currentTarget }) => onChange(currentTarget.value)}
      />
      <datalist id={`${id}-allowed`}>
        {allowed?.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
      <small id={`${id}-fault`} class="fault">
        {fault}
      </small>
    </div>
  );
}
