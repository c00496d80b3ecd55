import { useMemo, useState } from 'preact/hooks';
import { findWays, type LayerInput } from '../../api/database.js';
import { Failure } from '../../parts/Failure.js';
import { counted } from '../../parts/words.js';
import { useLoad } from '../../state/useLoad.js';
import { freeLayerName } from './draft.js';
import { Trail } from './Trail.js';
import { keyOf, type Offer, offersOf } from './ways.js';

interface Props {
  labels: string[];
  layers: LayerInput[];
  onChange: (layers: LayerInput[]) => void;
}

const MOST_UNFILTERED = 8;

/** The ways that the data has between the vertices. Ticking one makes a layer. */
export function WayList({ labels, layers, onChange }: Props) {
  const ways = useLoad(labels, (signal) => findWays(labels, signal));
  const all = useMemo(() => offersOf(ways.value ?? []), [ways.value]);
  const [filter, setFilter] = useState('');
  const wanted = filter.trim().toLowerCase();
  const matches = ({ name, way }: Offer) =>
    [name, ...way.hops.flatMap(Object.values)].some((word) => word.toLowerCase().includes(wanted));
  const seen = all.filter((offer) => offer.way.seen && matches(offer));
  const unseen = all.filter((offer) => !offer.way.seen && matches(offer));

  const chosen = new Set(layers.map(keyOf));
  const isChosen = ({ route }: Offer) => chosen.has(keyOf(route));
  function add(offers: Offer[]) {
    const longer = [...layers];
    for (const { name, route } of offers) longer.push({ name: freeLayerName(name, longer), ...route });
    onChange(longer);
  }
  const remove = ({ route }: Offer) => onChange(layers.filter((layer) => keyOf(layer) !== keyOf(route)));

  const list = (offers: Offer[], label: string) => (
    <ul class="ways" aria-label={label}>
      {offers.map((offer) => (
        <li key={keyOf(offer.route)}>
          <label>
            <input
              type="checkbox"
              checked={isChosen(offer)}
              onChange={() => (isChosen(offer) ? remove(offer) : add([offer]))}
            />
            <span>
              <strong>{offer.name}</strong>{' '}
              <Trail from={offer.way.from} hops={offer.way.hops.map(({ type, label }) => ({ types: [type], label }))} />
            </span>
          </label>
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {ways.loading && (
        <p class="hint" role="status">
          Looking for the ways between them…
        </p>
      )}
      <Failure error={ways.error} retry={ways.reload} />
      {ways.value && all.length === 0 && <p class="hint">No way was found that joins two of these nodes.</p>}
      {(all.length > MOST_UNFILTERED || filter !== '') && (
        <div class="row spread">
          <input
            aria-label="Filter the ways"
            placeholder={`Filter ${counted(all.length, 'way')}`}
            value={filter}
            onInput={({ currentTarget }) => setFilter(currentTarget.value)}
          />
          <button type="button" class="link" onClick={() => add(seen.filter((offer) => !isChosen(offer)))}>
            Tick these {seen.length}
          </button>
        </div>
      )}
      {seen.length > 0 && list(seen, 'Ways')}
      {unseen.length > 0 && (
        <details>
          <summary>{counted(unseen.length, 'way')} that may exist, though a sample showed none</summary>
          {list(unseen, 'Ways not seen')}
        </details>
      )}
    </>
  );
}
