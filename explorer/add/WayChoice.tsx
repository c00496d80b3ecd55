import type { LayerInput } from '../api/database.js';
import type { Way } from './ways.js';

interface Props {
  way: Way;
  /** Undefined while the way is not chosen. */
  layer: LayerInput | undefined;
  onChange: (layer: LayerInput | undefined) => void;
}

export function WayChoice({ way, layer, onChange }: Props) {
  return (
    <li class="way">
      <label>
        <input
          type="checkbox"
          checked={Boolean(layer)}
          onChange={() => onChange(layer ? undefined : { ...way.layer, name: way.name })}
        />
        <span>
          <strong>{way.name}</strong>
          <small class="path">
            {way.labels.map((label, i) => (
              <span key={i}>
                <b>{label}</b>
                {i < way.types.length && ` – ${way.types[i]} – `}
              </span>
            ))}
          </small>
        </span>
      </label>
      {layer && <LayerOptions way={way} layer={layer} set={(changed) => onChange({ ...layer, ...changed })} />}
    </li>
  );
}

function LayerOptions({
  way,
  layer,
  set,
}: {
  way: Way;
  layer: LayerInput;
  set: (changed: Partial<LayerInput>) => void;
}) {
  const count = (name: 'maxShared' | 'minShared', label: string, meaning: string, byDefault: number) => (
    <label class="field" title={meaning}>
      {label}
      <input
        type="number"
        min={1}
        placeholder={String(byDefault)}
        value={layer[name] ?? ''}
        onInput={({ currentTarget }) =>
          set({ [name]: currentTarget.value === '' ? undefined : currentTarget.valueAsNumber })
        }
      />
    </label>
  );
  const choice = (
    label: string,
    value: string | undefined,
    none: string,
    options: string[],
    pick: (value?: string) => void,
  ) => (
    <label class="field">
      {label}
      <select value={value ?? ''} onChange={({ currentTarget }) => pick(currentTarget.value || undefined)}>
        <option value="">{none}</option>
        {options.map((option) => (
          <option key={option} value={option}>
            {option}
          </option>
        ))}
      </select>
    </label>
  );
  const properties = way.properties.map(({ name }) => name);
  return (
    <div class="fields">
      <label class="field">
        Layer name
        <input required value={layer.name} onInput={({ currentTarget }) => set({ name: currentTarget.value })} />
      </label>
      {layer.through &&
        count('minShared', 'Must share at least', 'Joins two vertices only where they share this many nodes', 1)}
      {layer.through &&
        count('maxShared', 'Skip if shared by over', 'Leaves out a node that more vertices reach than this', 1000)}
      {properties.length > 0 &&
        choice('Split into layers by', layer.splitBy, 'nothing', properties, (splitBy) =>
          set({ splitBy, splitEvery: undefined }),
        )}
      {layer.splitBy &&
        choice('One layer for each', layer.splitEvery, 'value', ['DAY', 'WEEK', 'MONTH', 'YEAR'], (splitEvery) =>
          set({ splitEvery: splitEvery as LayerInput['splitEvery'] }),
        )}
    </div>
  );
}
