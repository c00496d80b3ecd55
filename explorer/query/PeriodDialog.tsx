import { useState } from 'preact/hooks';
import { type DateProperty, listDateRanges } from '../api/slices.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { listed } from '../parts/words.js';
import { formatPeriod, neighbour, type Period, parsePeriod, periodName, periodsIn } from '../state/period.js';
import { useLoad } from '../state/useLoad.js';
import type { View } from '../state/view.js';

interface Props {
  view: View;
  properties: DateProperty[];
  onApply: (changed: Partial<View>) => void;
  onClose: () => void;
}

const OPEN: Period = { from: '', to: '' };
const orNull = (period: Period) => parsePeriod(formatPeriod(period));

export function PeriodDialog({ view, properties, onApply, onClose }: Props) {
  const [period, setPeriod] = useState(view.period ?? OPEN);
  const [versus, setVersus] = useState(view.versus ?? OPEN);
  const [tested, setTested] = useState(
    (view.period ? view.dates : oneForEachLayer(properties)).map(({ property }) => property),
  );
  const ranges = useLoad(view.graph, (signal) => listDateRanges(view.graph, signal));
  const days = (ranges.value ?? [])
    .filter(({ property }) => tested.includes(property))
    .flatMap(({ earliest, latest }) => (earliest && latest ? [earliest, latest] : []))
    .sort();
  const range = days.length > 0 ? orNull({ from: days[0], to: days[days.length - 1] }) : null;
  const dates = properties
    .filter(({ property }) => tested.includes(property))
    .map(({ property, dateFormat }) => ({ property, dateFormat }));
  // A token for some graphs alone is not told the range.
  const offered = range ?? (ranges.loading ? null : lastYears());
  const before = neighbour(period, -1);

  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    onApply({ period: orNull(period), versus: orNull(versus), dates });
  }
  return (
    <Dialog title="Period" onClose={onClose}>
      <p class="hint">
        {range && `The dates span ${periodName(range)}, in UTC. `}
        {ranges.loading && 'Reading the dates… '}
        Layers without a date stay whole.
      </p>
      <form class="stack" onSubmit={onSubmit}>
        <Failure error={ranges.error} retry={ranges.reload} />
        <PeriodInput label="Search" none="All time" range={offered} period={period} onChange={setPeriod} />
        <PeriodInput
          label="Compare with"
          none="Nothing"
          range={offered}
          first={before}
          isDisabled={!orNull(period)}
          period={versus}
          onChange={setVersus}
        />
        <fieldset>
          <legend>Dates to go by</legend>
          {properties.map(({ property, layers }) => (
            <label key={property} class="inline">
              <input
                type="checkbox"
                checked={tested.includes(property)}
                onChange={({ currentTarget: { checked } }) =>
                  setTested(checked ? [...tested, property] : tested.filter((other) => other !== property))
                }
              />
              {property} <small class="name">in {listed(layers, 4)}</small>
            </label>
          ))}
        </fieldset>
        <footer>
          <button type="submit" class="primary" disabled={dates.length === 0 && orNull(period) !== null}>
            Apply
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

function lastYears(): Period {
  const today = new Date();
  return { from: `${today.getUTCFullYear() - 3}-01-01`, to: today.toISOString().slice(0, 10) };
}

/** Two dates of one layer, such as a start and an end, would both have to lie in the period. */
function oneForEachLayer(properties: DateProperty[]): DateProperty[] {
  const dated = new Set<string>();
  return properties
    .toSorted((a, b) => b.layers.length - a.layers.length)
    .filter(({ layers }) => {
      const isNew = layers.every((layer) => !dated.has(layer));
      if (isNew) for (const layer of layers) dated.add(layer);
      return isNew;
    });
}

interface InputProps {
  label: string;
  /** What it means to give no date. */
  none: string;
  range: Period | null;
  /** Offered before the others. */
  first?: Period | null;
  isDisabled?: boolean;
  period: Period;
  onChange: (period: Period) => void;
}

function PeriodInput({ label, none, range, first, isDisabled, period, onChange }: InputProps) {
  const choices = { 'The period before': first ? [first] : [], ...(range && periodsIn(range)) };
  const value = formatPeriod(period);
  const isListed = [OPEN, ...Object.values(choices).flat()].some((choice) => formatPeriod(choice) === value);
  const day = (end: keyof Period, name: string) => (
    <label class="field">
      {name}
      <input
        type="date"
        min={(end === 'to' && period.from) || undefined}
        max="9999-12-31"
        value={period[end]}
        onInput={({ currentTarget }) => onChange({ ...period, [end]: currentTarget.value })}
      />
    </label>
  );
  return (
    <fieldset class="period" aria-label={label} disabled={isDisabled}>
      <label class="field">
        {label}
        <select value={value} onChange={({ currentTarget }) => onChange(parsePeriod(currentTarget.value) ?? OPEN)}>
          <option value={formatPeriod(OPEN)}>{none}</option>
          {!isListed && <option value={value}>These dates</option>}
          {Object.entries(choices)
            .filter(([, periods]) => periods.length > 0)
            .map(([unit, periods]) => (
              <optgroup key={unit} label={unit}>
                {periods.map((choice) => (
                  <option key={choice.from} value={formatPeriod(choice)}>
                    {periodName(choice)}
                  </option>
                ))}
              </optgroup>
            ))}
        </select>
      </label>
      {day('from', 'From')}
      {day('to', 'To')}
    </fieldset>
  );
}
