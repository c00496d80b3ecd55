import { useState } from 'preact/hooks';
import { listDateProperties } from '../api/slices.js';
import type { Colours } from '../drawing/colours.js';
import { Failure } from '../parts/Failure.js';
import { Swatch } from '../parts/Swatch.js';
import { counted, listed } from '../parts/words.js';
import { withoutMerge } from '../state/layers.js';
import { neighbour, type Period, periodName } from '../state/period.js';
import { useLoad } from '../state/useLoad.js';
import type { Change, View } from '../state/view.js';
import { LayersDialog, MergeDialog } from './LayerDialogs.js';
import { PeriodDialog } from './PeriodDialog.js';

interface Props {
  view: View;
  change: Change;
  /** The graph's layers, after merging. */
  layers: string[];
  /** Layers that the URL names and the graph lacks. */
  unknown: string[];
  colours: Colours;
}

/** The part of the graph that is searched: its layers and its period. */
export function ScopeBar({ view, change, layers, unknown, colours }: Props) {
  const [editing, setEditing] = useState<'layers' | 'merge' | 'period'>();
  const dates = useLoad(view.graph, (signal) => listDateProperties(view.graph, signal));
  const options = Object.entries(view.options).filter(([, value]) => value);
  const onClose = () => setEditing(undefined);
  function onApply(changed: Partial<View>) {
    change(changed);
    onClose();
  }
  const dialog = { view, onApply, onClose };
  return (
    <section class="scope" aria-label="What is searched">
      <button
        type="button"
        class={view.layers ? 'unfolds set' : 'unfolds'}
        title={listed(view.layers ?? layers, 30)}
        disabled={layers.length === 0}
        onClick={() => setEditing('layers')}
      >
        <span class="name">
          <small>Layers</small> {view.layers ? listed(view.layers, 3) : `all ${layers.length || ''}`}
        </span>
      </button>
      {view.merged.map((merge) => (
        <span key={merge.name} class="chip" title={listed(merge.layers, 30)}>
          <Swatch colour={colours(merge.name)} />
          <span class="name">
            {merge.name} <small>{counted(merge.layers.length, 'layer')}</small>
          </span>
          <Remove label={`Split ${merge.name}`} onClick={() => change(withoutMerge(view, merge))} />
        </span>
      ))}
      {layers.length > 1 && (
        <button type="button" class="link" onClick={() => setEditing('merge')}>
          Merge layers
        </button>
      )}
      {(view.period || Boolean(dates.value?.length)) && (
        <Periods view={view} change={change} onEdit={() => setEditing('period')} />
      )}
      {options.length > 0 && (
        <span class="chip" title={JSON.stringify(view.options)}>
          <span class="name">
            <small>With</small> {options.map(([name, value]) => `${name}: ${JSON.stringify(value)}`).join(', ')}
          </span>
          <Remove label="Search without these options" onClick={() => change({ options: {} })} />
        </span>
      )}
      {unknown.length > 0 && (
        <p class="warning" role="status">
          This graph has no layer{' '}
          {listed(
            unknown.map((name) => `“${name}”`),
            5,
          )}
          , so {view.layers ? 'the others are' : 'all that it has are'} searched.{' '}
          <button type="button" class="link" onClick={() => change({ layers: view.layers, merged: view.merged })}>
            Dismiss
          </button>
        </p>
      )}
      <Failure error={dates.error} retry={dates.reload} />
      {editing === 'layers' && <LayersDialog {...dialog} layers={layers} colours={colours} />}
      {editing === 'merge' && <MergeDialog {...dialog} layers={layers} colours={colours} />}
      {editing === 'period' && <PeriodDialog {...dialog} properties={dates.value ?? []} />}
    </section>
  );
}

function Periods({ view, change, onEdit }: Pick<Props, 'view' | 'change'> & { onEdit: () => void }) {
  const { period, versus } = view;
  const before = period && neighbour(period, -1);
  const stepper = (step: -1 | 1, label: string, sign: string) => {
    const move = (from: Period | null) => from && (neighbour(from, step) ?? from);
    return (
      period?.from &&
      period.to && (
        <button
          type="button"
          aria-label={label}
          title={label}
          onClick={() => change({ period: move(period), versus: move(versus) })}
        >
          {sign}
        </button>
      )
    );
  };
  return (
    <div class="row push">
      <div class="buttons">
        {stepper(-1, 'The period before', '‹')}
        <button type="button" class={period ? 'unfolds set' : 'unfolds'} onClick={onEdit}>
          <span class="name">
            <small>Period</small> {period ? periodName(period) : 'all time'}
          </span>
        </button>
        {stepper(1, 'The period after', '›')}
      </div>
      {versus && (
        <span class="chip">
          <span class="name">
            <small>against</small> {periodName(versus)}
          </span>
          <Remove label="End the comparison" onClick={() => change({ versus: null })} />
        </span>
      )}
      {!versus && before && view.query.length > 0 && (
        <button type="button" class="link" onClick={() => change({ versus: before })}>
          Compare with {periodName(before)}
        </button>
      )}
    </div>
  );
}

function Remove({ label, onClick }: { label: string; onClick: () => void }) {
  return (
    <button type="button" class="quiet" aria-label={label} title={label} onClick={onClick}>
      ×
    </button>
  );
}
