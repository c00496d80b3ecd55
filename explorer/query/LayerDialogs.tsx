import { useState } from 'preact/hooks';
import type { Colours } from '../drawing/colours.js';
import { Dialog } from '../parts/Dialog.js';
import { Swatch } from '../parts/Swatch.js';
import { useLayerFilter } from '../parts/useLayerFilter.js';
import { counted, listed } from '../parts/words.js';
import { withMerge } from '../state/layers.js';
import { ALL_SHOWN, type View } from '../state/view.js';

interface Props {
  view: View;
  layers: string[];
  colours: Colours;
  onApply: (changed: Partial<View>) => void;
  onClose: () => void;
}

const FEW = 10;
const MOST_LISTED = 1000;
const LONGEST_NAME = 255;

export function LayersDialog({ view, layers, colours, onApply, onClose }: Props) {
  const [ticked, setTicked] = useState(view.layers ?? layers);
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    onApply({ layers: ticked.length < layers.length ? ticked : null, shown: ALL_SHOWN });
  }
  return (
    <Dialog title="Layers to search" onClose={onClose}>
      <p class="hint">The search takes the graph to be just these layers.</p>
      <form class="stack" onSubmit={onSubmit}>
        <LayerChoice layers={layers} colours={colours} ticked={ticked} onTick={setTicked} />
        <footer>
          <button type="submit" class="primary" disabled={ticked.length === 0}>
            Search {counted(ticked.length, 'layer')}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

export function MergeDialog({ view, layers, colours, onApply, onClose }: Props) {
  const [ticked, setTicked] = useState<string[]>([]);
  const [typed, setTyped] = useState('');
  const offered = (ticked.length > 3 ? listed(ticked, 1) : ticked.join(' + ')).slice(0, LONGEST_NAME).toWellFormed();
  const name = typed.trim() || offered;
  const isTaken = layers.includes(name) && !ticked.includes(name);
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    onApply({ ...withMerge(view, { name, layers: ticked }), shown: ALL_SHOWN });
  }
  return (
    <Dialog title="Merge layers" onClose={onClose}>
      <p class="hint">
        Merged layers count as one, so a triangle may take its sides from any of them. Nothing is stored.
      </p>
      <form class="stack" onSubmit={onSubmit}>
        <LayerChoice layers={layers} colours={colours} ticked={ticked} onTick={setTicked} />
        <label class="field">
          Name of the merged layer
          <input
            value={typed}
            placeholder={offered}
            maxLength={LONGEST_NAME}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
        </label>
        {isTaken && (
          <p class="warning" role="alert">
            Another layer has that name.
          </p>
        )}
        <footer>
          <button type="submit" class="primary" disabled={ticked.length < 2 || isTaken}>
            {ticked.length < 2 ? 'Merge' : `Merge ${ticked.length} layers`}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

type ChoiceProps = Pick<Props, 'layers' | 'colours'> & { ticked: string[]; onTick: (ticked: string[]) => void };

function LayerChoice({ layers, colours, ticked, onTick }: ChoiceProps) {
  const filter = useLayerFilter(layers.length > FEW);
  const matching = layers.filter(filter.matches);
  const isTicked = new Set(ticked);
  function set(names: string[], tick: boolean) {
    const changed = new Set(names);
    onTick(layers.filter((name) => (changed.has(name) ? tick : isTicked.has(name))));
  }
  return (
    <>
      <div class="row">
        {filter.box}
        <button type="button" class="link" onClick={() => set(matching, true)}>
          Tick {filter.isUsed ? `these ${matching.length}` : 'all'}
        </button>
        <button type="button" class="link" onClick={() => set(matching, false)}>
          Untick {filter.isUsed ? 'them' : 'all'}
        </button>
      </div>
      <div class="layer-choice">
        {matching.slice(0, MOST_LISTED).map((name) => (
          <label key={name} class="inline" title={name}>
            <input
              type="checkbox"
              checked={isTicked.has(name)}
              onChange={({ currentTarget }) => set([name], currentTarget.checked)}
            />
            <Swatch colour={colours(name)} />
            <span class="name">{name}</span>
          </label>
        ))}
        {matching.length > MOST_LISTED && <p class="hint">Filter to reach the others.</p>}
        {matching.length === 0 && <p class="hint">No layer has that in its name.</p>}
      </div>
    </>
  );
}
