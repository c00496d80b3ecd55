import type { Catalog, Hop } from '../../api/database.js';
import { Choice, Choices } from '../../parts/fields.js';
import { CONTROLS } from './controls.js';
import { hopsOf, labelsOf, type Route, typesOf } from './ways.js';

const KINDS = { direct: 'a relationship', shared: 'a node that both have', path: CONTROLS.path };
const MOST_HOPS = 6;

interface Props {
  route: Route;
  catalog: Catalog;
  onChange: (route: Route) => void;
}

/** Any way that a layer can go, whether or not it is among those found. */
export function RouteFields({ route, catalog, onChange }: Props) {
  const { types, path, through } = route;
  const labels = catalog.labels.map(({ name }) => name);
  const kind = path ? 'path' : through === undefined ? 'direct' : 'shared';
  function setKind(kind: string | undefined) {
    const types = typesOf(route);
    if (kind === 'path') onChange({ path: hopsOf(route), through });
    else onChange({ types, through: kind === 'shared' ? (through ?? labelsOf(route)[0] ?? labels[0]) : undefined });
  }
  function setPath(hops: Hop[]) {
    const path = hopsOf({ path: hops });
    onChange({ path, through: labelsOf({ path }).find((label) => label === through) });
  }
  return (
    <>
      <div class="fields halves">
        <Choice label="Joined by" value={kind} options={KINDS} onChange={setKind} />
        {types && (
          <Choices
            label={CONTROLS.types}
            value={types}
            options={catalog.types}
            onChange={(types) => onChange({ types, through })}
          />
        )}
        {kind !== 'direct' && (
          <Choice
            label={CONTROLS.through}
            value={through}
            none={path && 'none'}
            options={path ? labelsOf(route) : labels}
            onChange={(through) => onChange({ types, path, through })}
          />
        )}
      </div>
      {path?.map((hop, i) => (
        <fieldset key={i} class="removable" aria-label={`Hop ${i + 1}`}>
          <div class="fields halves">
            <Choices
              label={`Hop ${i + 1} follows`}
              value={hop.types}
              options={catalog.types}
              onChange={(types) => setPath(path.with(i, { ...hop, types }))}
            />
            {i < path.length - 1 ? (
              <Choice
                label="To"
                none="any node"
                value={hop.label}
                options={labels}
                onChange={(label) => setPath(path.with(i, { ...hop, label }))}
              />
            ) : (
              <p class="hint">to the other vertex</p>
            )}
          </div>
          <button
            type="button"
            class="quiet"
            aria-label="Remove this hop"
            aria-disabled={path.length === 1}
            onClick={() => path.length > 1 && setPath(path.toSpliced(i, 1))}
          >
            ×
          </button>
        </fieldset>
      ))}
      {path && (
        <button
          type="button"
          class="link"
          aria-disabled={path.length === MOST_HOPS}
          onClick={() => path.length < MOST_HOPS && setPath([...path, { types: [] }])}
        >
          Add a hop
        </button>
      )}
    </>
  );
}
