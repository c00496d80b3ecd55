import { useMemo, useRef } from 'preact/hooks';
import { ChangeList } from './answer/ChangeList.js';
import { Inspector } from './answer/Inspector.js';
import { LayerList } from './answer/LayerList.js';
import { MemberList } from './answer/MemberList.js';
import { Stage } from './answer/Stage.js';
import { TopCommunities } from './answer/TopCommunities.js';
import { describeGraph, type Graph } from './api/graphs.js';
import { listSaved } from './api/saved.js';
import { sliceField } from './api/slices.js';
import { layerColours } from './drawing/colours.js';
import { chooseLines } from './drawing/lines.js';
import { CorePanel } from './query/CorePanel.js';
import { FirmnessPanel } from './query/FirmnessPanel.js';
import { GraphPanel } from './query/GraphPanel.js';
import { QueryPanel } from './query/QueryPanel.js';
import { SavedPanel } from './query/SavedPanel.js';
import { ScopeBar } from './query/ScopeBar.js';
import { SearchKind } from './query/SearchKind.js';
import { TopPanel } from './query/TopPanel.js';
import { afterMerging, withKnownLayers } from './state/layers.js';
import { useAnswer } from './state/useAnswer.js';
import { useKeptFocus } from './state/useKeptFocus.js';
import { Changes, useLive, useWatch, type Watch } from './state/useLive.js';
import type { Load } from './state/useLoad.js';
import type { Change, View } from './state/view.js';

interface Props {
  view: View;
  change: Change;
}

/** One graph, which it follows as that changes. */
export function Workspace(props: Props) {
  const watch = useWatch(props.view.graph);
  return (
    <Changes.Provider value={watch.changes}>
      {watch.hasBegun ? <KnownLayers {...props} watch={watch} /> : <Waiting />}
    </Changes.Provider>
  );
}

function Waiting() {
  return (
    <main class="stage">
      <p class="working" role="status">
        Loading…
      </p>
    </main>
  );
}

/** A view that names layers waits to learn which there are. Any other need not, as counting can take seconds. */
function KnownLayers({ view, ...rest }: Props & { watch: Watch }) {
  const graph = useLive<Graph>(view.graph, (signal) => describeGraph(view.graph, signal));
  const names = graph.value?.layers.map(({ name }) => name);
  const hasShown = useRef(false);
  hasShown.current ||= !graph.loading || (!view.layers && view.merged.length === 0);
  if (!hasShown.current) return <Waiting />;
  return <Panels {...rest} {...(names ? withKnownLayers(view, names) : { view, unknown: [] })} graph={graph} />;
}

/** The question on the left, the answer in the middle, and its parts on the right. */
function Panels({
  view,
  change,
  watch,
  graph,
  unknown,
}: Props & { watch: Watch; graph: Load<Graph>; unknown: string[] }) {
  const answer = useAnswer(view);
  const saved = useLive(view.graph, (signal) => listSaved(view.graph, signal));
  const { picture, found, comparison } = answer.latest ?? {};
  const lines = useMemo(() => picture && chooseLines(picture, view.shown), [picture, view.shown]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a layer keeps its colour as the counts change
  const colours = useMemo(() => layerColours(graph.value?.layers ?? []), [Boolean(graph.value)]);
  const layers = afterMerging(graph.value?.layers.map(({ name }) => name) ?? [], view.merged);
  const isWhole = !view.layers && !sliceField(view);
  const hasQuery = view.query.length > 0;
  const shared = { view, change };
  return (
    <div class="workspace" ref={useKeptFocus()}>
      <aside class="question" aria-label="Question">
        <QueryPanel {...shared} />
        {hasQuery ? <SearchKind {...shared} graph={graph.value} answer={answer} /> : <TopPanel {...shared} />}
        {view.kind === 'group' && found?.isGroup && picture && <CorePanel picture={picture} change={change} />}
        {view.kind !== 'group' && hasQuery && (
          <FirmnessPanel
            {...shared}
            outline={(isWhole && watch.index?.maxKByLambda) || []}
            used={found?.exact ?? undefined}
            hasFailed={Boolean(answer.error)}
          />
        )}
        <SavedPanel {...shared} saved={saved} />
        <GraphPanel name={view.graph} graph={graph} watch={watch} />
      </aside>
      <main class="stage" aria-busy={answer.loading}>
        <ScopeBar {...shared} layers={layers} unknown={unknown} colours={colours} />
        {hasQuery ? (
          <Stage {...shared} answer={answer} lines={lines} graph={graph.value} colours={colours} saved={saved} />
        ) : (
          <TopCommunities {...shared} counts={graph} index={watch.index} colours={colours} />
        )}
      </main>
      <aside class="parts" aria-label="Parts of the community" hidden={!picture && !comparison}>
        <div class="lists">
          {comparison && <ChangeList {...shared} comparison={comparison} />}
          {picture && <LayerList {...shared} picture={picture} searched={view.layers ?? layers} colours={colours} />}
          {picture && <MemberList {...shared} picture={picture} />}
        </div>
        {(picture || comparison) && view.selected.length > 0 && (
          <Inspector
            {...shared}
            picture={picture}
            lines={lines}
            colours={colours}
            isLinked={graph.value?.origin === 'LINKED'}
          />
        )}
      </aside>
    </div>
  );
}
