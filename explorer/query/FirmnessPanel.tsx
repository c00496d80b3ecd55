import type { Firmness } from '../api/graphs.js';
import { querySkyline } from '../api/search.js';
import { sliceField } from '../api/slices.js';
import { Failure } from '../parts/Failure.js';
import { NumberInput } from '../parts/NumberInput.js';
import { useLive } from '../state/useLive.js';
import type { Change, View } from '../state/view.js';
import { FirmnessMap } from './FirmnessMap.js';

interface Props {
  view: View;
  change: Change;
  outline: number[];
  /** The values that the search ran with. */
  used: Firmness | undefined;
  /** The search has failed, and says why itself. */
  hasFailed: boolean;
}

export function FirmnessPanel({ view, change, outline, used, hasFailed }: Props) {
  const { query, layers, k, lambda } = view;
  const skyline = useLive([query, layers, sliceField(view), hasFailed], (signal) => querySkyline(view, signal));
  const isAutomatic = k === null && lambda === null;
  const chosen = { k: k ?? used?.k, lambda: lambda ?? used?.lambda };

  const input = (name: 'k' | 'lambda', label: string, least: number) => (
    <NumberInput
      id={name}
      label={<i>{label}</i>}
      least={least}
      value={view[name]}
      otherwise={used?.[name]}
      onSettle={(value) => change({ [name]: value })}
    />
  );

  return (
    <section aria-label="Firmness" aria-busy={skyline.loading}>
      <h2>Firmness</h2>
      <div class="row">
        {input('k', 'k', 2)}
        {input('lambda', 'λ', 1)}
        <button
          type="button"
          class="push"
          disabled={view.kind === 'maximal'}
          aria-pressed={isAutomatic}
          title="Let the server choose k and λ"
          onClick={() => change(isAutomatic && used ? { k: used.k, lambda: used.lambda } : { k: null, lambda: null })}
        >
          Automatic
        </button>
      </div>
      {skyline.latest && <FirmnessMap skyline={skyline.latest} outline={outline} chosen={chosen} onChoose={change} />}
      {skyline.loading && !skyline.latest && <p class="hint">Finding the values that have an answer…</p>}
      {!hasFailed && <Failure error={skyline.error} retry={skyline.reload} />}
    </section>
  );
}
