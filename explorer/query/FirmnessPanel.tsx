import type { Firmness } from '../api/graphs.js';
import { querySkyline } from '../api/vertices.js';
import { Failure } from '../parts/Failure.js';
import { SettledInput } from '../parts/SettledInput.js';
import { useLoad } from '../state/useLoad.js';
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

export function FirmnessPanel({ view: { graph, query, layers, k, lambda }, change, outline, used, hasFailed }: Props) {
  const skyline = useLoad([query, layers, hasFailed], (signal) => querySkyline(graph, query, layers, signal));
  const isAutomatic = k === null && lambda === null;
  const [chosenK, chosenLambda] = [k ?? used?.k, lambda ?? used?.lambda];
  const chosen = chosenK && chosenLambda ? { k: chosenK, lambda: chosenLambda } : undefined;

  const input = (name: 'k' | 'lambda', label: string, least: number, value: number | null) => (
    <label class="inline" for={name}>
      <i>{label}</i>
      <SettledInput
        id={name}
        type="number"
        min={least}
        max={999_999}
        value={String(value ?? '')}
        placeholder={String(used?.[name] ?? '')}
        onSettle={(text) => change({ [name]: text === '' ? null : Number(text) })}
      />
    </label>
  );

  return (
    <section aria-label="Firmness" aria-busy={skyline.loading}>
      <h2>Firmness</h2>
      <div class="row">
        {input('k', 'k', 2, k)}
        {input('lambda', 'λ', 1, lambda)}
        <button
          type="button"
          class="push"
          aria-pressed={isAutomatic}
          title="Let the server choose k and λ"
          onClick={() => change(isAutomatic && used ? { k: used.k, lambda: used.lambda } : { k: null, lambda: null })}
        >
          Automatic
        </button>
      </div>
      {skyline.latest && (
        <FirmnessMap skyline={skyline.latest} outline={layers ? [] : outline} chosen={chosen} onChoose={change} />
      )}
      {skyline.loading && !skyline.latest && <p class="hint">Finding the values that have an answer…</p>}
      {!hasFailed && <Failure error={skyline.error} retry={skyline.reload} />}
    </section>
  );
}
