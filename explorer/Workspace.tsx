import { useMemo } from 'preact/hooks';
import { Inspector } from './answer/Inspector.js';
import { LayerList } from './answer/LayerList.js';
import { MemberList } from './answer/MemberList.js';
import { Stage } from './answer/Stage.js';
import { describeGraph, describeIndex } from './api/graphs.js';
import { layerColours } from './drawing/colours.js';
import { FirmnessPanel } from './query/FirmnessPanel.js';
import { GraphPanel } from './query/GraphPanel.js';
import { QueryPanel } from './query/QueryPanel.js';
import { SearchKind } from './query/SearchKind.js';
import { useAnswer } from './state/useAnswer.js';
import { useLoad } from './state/useLoad.js';
import type { Change, View } from './state/view.js';

/** One graph: the question on the left, the answer in the middle, and its parts on the right. */
export function Workspace({ view, change }: { view: View; change: Change }) {
  const answer = useAnswer(view);
  const { picture } = answer;
  const graph = useLoad(view.graph, (signal) => describeGraph(view.graph, signal));
  // A search may set off a check of the index, so the index is looked at again after each.
  const index = useLoad([view.graph, answer.searching], (signal) => describeIndex(view.graph, signal), {
    repeatMs: ({ status }) => ({ NONE: 0, BUILDING: 1000, FRESH: 0, STALE: 3000 })[status],
  });
  const colours = useMemo(() => layerColours(graph.value?.layers ?? []), [graph.value]);
  const shared = { view, change };
  return (
    <div class="workspace">
      <aside class="question" aria-label="Question">
        <QueryPanel {...shared} />
        <SearchKind {...shared} graph={graph.value} />
        {view.query.length > 0 && (
          <FirmnessPanel
            {...shared}
            outline={index.latest?.maxKByLambda ?? []}
            used={answer.community}
            hasFailed={Boolean(answer.error)}
          />
        )}
        <GraphPanel name={view.graph} graph={graph} index={{ ...index, value: index.latest }} />
      </aside>
      <Stage {...shared} answer={answer} graph={graph.value} colours={colours} />
      <aside class="parts" aria-label="Parts of the community" hidden={!picture}>
        {picture && (
          <>
            <div class="lists">
              <LayerList {...shared} layers={picture.community.layers} colours={colours} />
              <MemberList {...shared} picture={picture} />
            </div>
            {view.selected.length > 0 && <Inspector {...shared} communityId={picture.community.id} colours={colours} />}
          </>
        )}
      </aside>
    </div>
  );
}
