import { useState } from 'preact/hooks';
import { type Colours, fullestFirst } from '../drawing/colours.js';
import { useLayerFilter } from '../parts/useLayerFilter.js';
import { counted, number } from '../parts/words.js';
import type { Picture } from '../state/picture.js';
import { ALL_SHOWN, type Change, showing, type View } from '../state/view.js';

interface Props {
  picture: Picture;
  searched: string[];
  colours: Colours;
  view: View;
  change: Change;
}

const FEW = 8;

/** The layers that are searched, with the answer's edges in each. A toggle changes the drawing alone. */
export function LayerList({ picture, searched, colours, view, change }: Props) {
  const { shown } = view;
  const counts = new Map(picture.layers.map(({ name, edgeCount }) => [name, edgeCount]));
  const layers = [...new Set([...counts.keys(), ...searched])].map((name) => ({
    name,
    edgeCount: counts.get(name) ?? 0,
  }));
  const isCounted = !picture.found.isGroup || picture.linksRead === picture.found.linkCount;
  const filter = useLayerFilter(layers.length > FEW);
  const [isUnfolded, setUnfolded] = useState(false);
  const isShown = showing(shown);
  const ranked = fullestFirst(layers);
  const shownNames = ranked.map(({ name }) => name).filter(isShown);
  const matching = ranked.filter(({ name }) => filter.matches(name));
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
      {filter.box}
      <ul class="layers">
        {listed.map(({ name, edgeCount }) => (
          <li
            key={name}
            style={{ '--colour': colours(name), '--share': `${(100 * edgeCount) / (ranked[0].edgeCount || 1)}%` }}
          >
            <label title={name}>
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
            {isCounted && <small title={`${counted(edgeCount, 'edge')} in this answer`}>{number(edgeCount)}</small>}
          </li>
        ))}
      </ul>
      {matching.length === 0 && <p class="hint">No layer that is searched has that in its name.</p>}
      {matching.length > FEW && (
        <button type="button" class="link" onClick={() => setUnfolded(!isUnfolded)}>
          {isUnfolded ? 'List fewer' : `List all ${matching.length}`}
        </button>
      )}
      {searched.length > 0 && shownNames.length > 0 && shownNames.length < layers.length && (
        <button type="button" onClick={() => change({ layers: shownNames, shown: ALL_SHOWN })}>
          Search in {shownNames.length === 1 ? 'this layer' : `these ${shownNames.length} layers`} only
        </button>
      )}
      {view.layers && (
        <button type="button" class="link" onClick={() => change({ layers: null })}>
          Search all layers
        </button>
      )}
    </section>
  );
}
