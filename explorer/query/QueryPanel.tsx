import { useRef } from 'preact/hooks';
import { describeVertex, labelOf } from '../api/vertices.js';
import { VertexFinder } from '../parts/VertexFinder.js';
import { useLoad } from '../state/useLoad.js';
import { type Change, type View, withQuery } from '../state/view.js';

export function QueryPanel({ view: { graph, query }, change }: { view: View; change: Change }) {
  const section = useRef<HTMLElement>(null);
  function remove(key: string) {
    change(withQuery(query.filter((other) => other !== key)));
    section.current?.querySelector('input')?.focus();
  }
  return (
    <section aria-label="Query vertices" ref={section}>
      <h2>Query vertices</h2>
      <VertexFinder
        graph={graph}
        label="Find a vertex"
        placeholder={query.length > 0 ? 'Add another by name or key' : 'Find by name or key'}
        onPick={({ key }) => change(withQuery([...query, key]))}
      />
      {query.length > 0 && (
        <ul class="chips">
          {query.map((key) => (
            <Chip key={key} graph={graph} vertexKey={key} onRemove={() => remove(key)} />
          ))}
        </ul>
      )}
    </section>
  );
}

function Chip({ graph, vertexKey, onRemove }: { graph: string; vertexKey: string; onRemove: () => void }) {
  const { value } = useLoad(vertexKey, (signal) => describeVertex(graph, vertexKey, signal));
  const label = value ? labelOf(value) : vertexKey;
  return (
    <li title={vertexKey}>
      <span class="diamond" />
      <span class="name">{label}</span>
      <button type="button" class="quiet" aria-label={`Remove ${label}`} onClick={onRemove}>
        ×
      </button>
    </li>
  );
}
