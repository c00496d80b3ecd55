import { useState } from 'preact/hooks';
import type { Layer } from '../api/graphs.js';
import { type Colours, fullestFirst } from '../drawing/colours.js';
import { counted, number } from '../parts/words.js';
import { ALL_SHOWN, type Change, showing, type View } from '../state/view.js';

interface Props {
  layers: Layer[];
  colours: Colours;
  view: View;
  change: Change;
}

const FEW = 10;

/** The community's layers. A toggle changes the drawing; the search changes only when asked to. */
export function LayerList({ layers, colours, view: { shown, layers: searched }, change }: Props) {
  const [filter, setFilter] = useState('');
  const [isUnfolded, setUnfolded] = useState(false);
  const isShown = showing(shown);
  const ranked = fullestFirst(layers);
  const shownNames = ranked.map(({ name }) => name).filter(isShown);
  const wanted = layers.length > FEW ? filter.trim().toLowerCase() : '';
  const matching = ranked.filter(({ name }) => name.toLowerCase().includes(wanted));
  const listed = matching.filter(({ name }, i) => isUnfolded || i < FEW || shown.names.includes(name));

  function toggle(layer: string) {
    const { only, names } = shown;
    change({
      shown: { only, names: names.includes(layer) ? names.filter((name) => name !== layer) : [...names, layer] },
    });
  }

  return (
    <section aria-label="Layers">
      <div class="row">
        <h2>
          Layers{' '}
          <span>
            {shownNames.length < layers.length && `${shownNames.length} of `}
            {layers.length}
          </span>
        </h2>
        <button
          type="button"
          class="link push"
          aria-label="Show all layers"
          onClick={() => change({ shown: ALL_SHOWN })}
        >
          All
        </button>
        <button
          type="button"
          class="link"
          aria-label="Hide all layers"
          onClick={() => change({ shown: { only: true, names: [] } })}
        >
          None
        </button>
      </div>
      {layers.length > FEW && (
        <input
          type="search"
          aria-label="Filter layers"
          placeholder="Filter layers"
          value={filter}
          onInput={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      <ul class="layers">
        {listed.map(({ name, edgeCount }) => (
          <li
            key={name}
            style={{ '--colour': colours(name), '--share': `${(100 * edgeCount) / ranked[0].edgeCount}%` }}
          >
            <label title={`${name}: ${counted(edgeCount, 'edge')}`}>
              <input type="checkbox" checked={isShown(name)} onChange={() => toggle(name)} />
              <span class="name">{name}</span>
            </label>
            <button
              type="button"
              class="link"
              aria-label={`Show only ${name}`}
              onClick={() => change({ shown: { only: true, names: [name] } })}
            >
              only
            </button>
            <small>{number(edgeCount)}</small>
          </li>
        ))}
      </ul>
      {matching.length === 0 && <p class="hint">No layer of this community has that in its name.</p>}
      {matching.length > FEW && (
        <button type="button" class="link" onClick={() => setUnfolded(!isUnfolded)}>
          {isUnfolded ? 'List fewer' : `List all ${matching.length}`}
        </button>
      )}
      {shownNames.length > 0 && shownNames.length < layers.length && (
        <button type="button" onClick={() => change({ layers: shownNames, shown: ALL_SHOWN, k: null, lambda: null })}>
          Search in {shownNames.length === 1 ? 'this layer' : `these ${shownNames.length} layers`} only
        </button>
      )}
      {searched && (
        <p class="hint">
          The search sees only {counted(searched.length, 'layer')}.{' '}
          <button type="button" class="link" onClick={() => change({ layers: null })}>
            Search all layers
          </button>
        </p>
      )}
    </section>
  );
}
