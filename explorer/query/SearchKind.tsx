import type { Graph } from '../api/graphs.js';
import type { Change, View } from '../state/view.js';

const EXPONENTS = [-Infinity, -10, -5, -2, -1, 0, 0.5, 1, 2, 5, 10, Infinity];

const written = (p: number) => String(p).replace('Infinity', '∞').replace('-', '−');

interface Props {
  view: View;
  change: Change;
  graph: Graph | undefined;
}

export function SearchKind({ view: { attributed, p }, change, graph }: Props) {
  const lacksAttributes = graph?.attributeNames.length === 0;
  // A URL may hold a p between the usual stops.
  const stops = [...new Set([...EXPONENTS, p])].sort((a, b) => a - b);
  return (
    <section aria-label="Search">
      <h2>Search</h2>
      <div class="segments" role="radiogroup" aria-label="Kind of search">
        <label>
          <input type="radio" name="kind" checked={!attributed} onChange={() => change({ attributed: false })} />
          Closest
        </label>
        <label>
          <input
            type="radio"
            name="kind"
            checked={attributed}
            disabled={lacksAttributes}
            onChange={() => change({ attributed: true })}
          />
          Attributed
        </label>
      </div>
      {!attributed && (
        <p class="hint">
          The tight group nearest to the query.
          {lacksAttributes && ' Attributed search needs a graph that is uploaded or linked with attributes.'}
        </p>
      )}
      {attributed && (
        <>
          <p class="hint">The tight group whose members are most alike.</p>
          <label class="inline exponent">
            <span>
              <i>p</i> = {written(p)}
            </span>
            <input
              type="range"
              aria-label="p"
              aria-valuetext={written(p)}
              max={stops.length - 1}
              value={stops.indexOf(p)}
              onInput={({ currentTarget }) => change({ p: stops[currentTarget.valueAsNumber] })}
            />
          </label>
          <p class="hint">A low p demands that every member fit in. A high one is content with a few.</p>
        </>
      )}
    </section>
  );
}
