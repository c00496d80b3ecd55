import { useRef } from 'preact/hooks';
import { describeVertex, labelOf } from '../api/vertices.js';
import { VertexFinder } from '../parts/VertexFinder.js';
import { useLive } from '../state/useLive.js';
import { type Change, type View, withQuery } from '../state/view.js';

export function QueryPanel({ view, change }: { view: View; change: Change }) {
  const { graph, query } = view;
  const section = useRef<HTMLElement>(null);
  function keep(keys: string[]) {
    change(withQuery(view, keys));
    section.current?.querySelector('input')?.focus();
  }
  return (
    <section aria-label="Query vertices" ref={section}>
      <div class="row">
        <h2>Query vertices</h2>
        {query.length > 0 && (
          <button type="button" class="link push" onClick={() => keep([])}>
            Top communities
          </button>
        )}
      </div>
      <VertexFinder
        graph={graph}
        label="Find a vertex"
        placeholder={query.length > 0 ? 'Add another by name or key' : 'Find by name or key'}
        onPick={({ key }) => change(withQuery(view, [...query, key]))}
      />
      {query.length > 0 && (
        <ul class="chips">
          {query.map((key) => (
            <Chip
              key={key}
              graph={graph}
              vertexKey={key}
              onRemove={() => keep(query.filter((other) => other !== key))}
            />
          ))}
        </ul>
      )}
    </section>
  );
}

function Chip({ graph, vertexKey, onRemove }: { graph: string; vertexKey: string; onRemove: () => void }) {
  const { value } = useLive(vertexKey, (signal) => describeVertex(graph, vertexKey, signal));
  const label = value ? labelOf(value) : vertexKey;
  return (
    <li class="chip" title={vertexKey}>
      <span class="diamond" />
      <span class="name">{label}</span>
      <button type="button" class="quiet" aria-label={`Remove ${label}`} onClick={onRemove}>
        ×
      </button>
    </li>
  );
}
