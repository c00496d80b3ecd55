import { useRef, useState } from 'preact/hooks';
import type { Catalog, LayerInput } from '../../api/database.js';
import { counted } from '../../parts/words.js';
import { freeLayerName, isUnfinished } from './draft.js';
import { LayerFields } from './LayerFields.js';
import { Trail } from './Trail.js';
import { WayList } from './WayList.js';
import { hopsOf } from './ways.js';

interface Props {
  layers: LayerInput[];
  catalog: Catalog;
  vertexLabels: string[];
  onChange: (layers: LayerInput[]) => void;
}

/** The ways to choose from, and the layers chosen. One of those at a time is open to be changed. */
export function Layers({ layers, catalog, vertexLabels, onChange }: Props) {
  const [open, setOpen] = useState<number>();
  const list = useRef<HTMLUListElement>(null);
  const adder = useRef<HTMLButtonElement>(null);
  function add(layer: LayerInput) {
    onChange([...layers, { ...layer, name: freeLayerName(layer.name, layers) }]);
    setOpen(layers.length);
    setTimeout(() => list.current?.lastElementChild?.querySelector('input')?.focus());
  }
  function setList(changed: LayerInput[]) {
    const kept = open === undefined ? -1 : changed.indexOf(layers[open]);
    setOpen(kept < 0 ? undefined : kept);
    onChange(changed);
  }
  function remove(i: number) {
    adder.current?.focus();
    setList(layers.toSpliced(i, 1));
  }
  return (
    <fieldset class="stack step">
      <legend>Which ways join them? Each makes a layer.</legend>
      <WayList labels={vertexLabels} layers={layers} onChange={setList} />
      {layers.length > 0 && (
        <h3>
          {counted(layers.length, 'layer')} <small>Open one to narrow or split it.</small>
        </h3>
      )}
      <ul ref={list} class="layer-cards" aria-label="Layers">
        {layers.map((layer, i) => (
          <li key={i} class="card">
            <button
              type="button"
              class="folds"
              aria-expanded={i === open}
              onClick={() => setOpen(i === open ? undefined : i)}
            >
              <strong>{layer.name}</strong>{' '}
              {isUnfinished(layer) ? <small class="fault">not filled in yet</small> : <small>{summaryOf(layer)}</small>}
              <Trail from={vertexLabels.join(' or ')} hops={hopsOf(layer)} />
            </button>
            {i === open && (
              <>
                <LayerFields
                  layer={layer}
                  catalog={catalog}
                  vertexLabels={vertexLabels}
                  onChange={(changed) => onChange(layers.with(i, changed))}
                />
                <div class="row">
                  <button type="button" class="link push" onClick={() => add(layer)}>
                    Copy this layer
                  </button>
                  <button type="button" class="link" onClick={() => remove(i)}>
                    Remove this layer
                  </button>
                </div>
              </>
            )}
          </li>
        ))}
      </ul>
      <button ref={adder} type="button" class="link" onClick={() => add({ name: 'layer', types: [] })}>
        Add a way of your own
      </button>
    </fieldset>
  );
}

function summaryOf({ where, overlap, minCount = 1, minShared = 1, minSum, splitBy, splitEvery }: LayerInput): string {
  const parts = [
    where?.length && counted(where.length, 'condition'),
    overlap && 'at the same time',
    minCount > 1 && `${minCount} times or more`,
    minShared > 1 && `${minShared} or more shared`,
    minSum && `a total of ${minSum.property}`,
    splitBy && `split by ${splitEvery?.toLowerCase() ?? splitBy}`,
  ];
  return parts.filter(Boolean).join(', ');
}
