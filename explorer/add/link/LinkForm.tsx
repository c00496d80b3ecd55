import { useState } from 'preact/hooks';
import { codeOf } from '../../api/client.js';
import { type Catalog, type GraphLinkInput, linkGraph, previewLink } from '../../api/database.js';
import type { ListedGraph } from '../../api/graphs.js';
import { Failure } from '../../parts/Failure.js';
import { useAction } from '../../state/useAction.js';
import { useLifetime } from '../../state/useLifetime.js';
import { useLoad } from '../../state/useLoad.js';
import { freeGraphName, GraphName, useGraphName } from '../GraphName.js';
import { errorInFormWords } from './controls.js';
import { type Draft, inputOf } from './draft.js';
import { Layers } from './Layers.js';
import { LinkPreview } from './LinkPreview.js';
import { Settings } from './Settings.js';
import { Vertices } from './Vertices.js';

interface Props {
  catalog: Catalog;
  start: Draft;
  graphs: ListedGraph[];
  /** The graph whose link is changed, if it is not a new one. */
  linked?: ListedGraph;
  onLinked: (graph: string) => void;
}

/** By the id of the graph that they would change. A dialog that is closed by a slip opens as it was left. */
const unfinished = new Map<string | undefined, Draft>();

/** No form, so that Enter in a field links nothing. */
export function LinkForm({ catalog, start, graphs, linked, onLinked }: Props) {
  const [draft, setDraft] = useState(unfinished.get(linked?.id) ?? start);
  const linking = useAction();
  const lifetime = useLifetime();
  function replace(changed: Draft) {
    unfinished.set(linked?.id, changed);
    linking.forget();
    setDraft(changed);
  }
  const set = (changed: Partial<Draft>) => replace({ ...draft, ...changed });

  const { kinds, layers } = draft;
  const typed = draft.name ?? (kinds[0] ? freeGraphName(kinds[0].label, graphs) : '');
  const { name, taken, fault } = useGraphName(typed, graphs);
  const nameFault = linked || linking.busy ? undefined : taken ? 'That name is taken.' : fault;
  const input = inputOf(draft, linked?.name ?? name);
  // These change nothing in the preview, and should not read the database again.
  const asked = input && { ...input, name: 'preview', indexStorage: undefined, follow: undefined };
  const preview = useLoad(asked ?? null, (signal) => previewLink(asked as GraphLinkInput, signal), { delayMs: 300 });
  const isReady = input && !nameFault && codeOf(preview.error) !== 'BAD_USER_INPUT';

  function link() {
    if (!input || linking.busy) return;
    setDraft({ ...draft, name: input.name });
    void linking.run(async () => {
      await linkGraph(linked ? 'graphRelink' : 'graphLink', input, lifetime);
      unfinished.delete(linked?.id);
      onLinked(input.name);
    });
  }

  return (
    <>
      <div class="beside">
        <fieldset class="stack" disabled={linking.busy}>
          <Vertices
            labels={catalog.labels}
            kinds={kinds}
            onChange={(kinds) => set({ kinds, layers: kinds.length > 0 || linked ? layers : [] })}
          />
          {kinds.length > 0 && (
            <>
              <Layers
                layers={layers}
                catalog={catalog}
                vertexLabels={kinds.map(({ label }) => label)}
                onChange={(layers) => set({ layers })}
              />
              <Settings draft={draft} catalog={catalog} set={set} />
              {!linked && <GraphName value={typed} fault={nameFault} onChange={(name) => set({ name })} />}
            </>
          )}
        </fieldset>
        <LinkPreview
          preview={preview}
          hint={
            input
              ? undefined
              : layers.length > 0
                ? 'Fill in or remove what is still empty.'
                : 'Tick a label and a way to see the graph that they give. A preview writes nothing.'
          }
        />
      </div>
      <footer>
        <Failure error={errorInFormWords(linking.error)} />
        <button type="button" class="apart" disabled={linking.busy} onClick={() => replace(start)}>
          {linked ? 'Undo my changes' : 'Start over'}
        </button>
        {nameFault && kinds.length > 0 && (
          <p class="hint">{taken ? `There is already a graph “${name}”.` : nameFault}</p>
        )}
        {linking.busy && <p class="hint">It reads the whole graph first. Closing this stops that.</p>}
        <button type="button" class="primary" disabled={!isReady} aria-disabled={linking.busy} onClick={link}>
          {linking.busy ? 'Linking…' : linked ? 'Change the link' : 'Link and index'}
        </button>
      </footer>
    </>
  );
}
