import { useState } from 'preact/hooks';
import type { Graph, Index } from '../api/graphs.js';
import { type TopCommunity, topCommunities } from '../api/search.js';
import { sliceField } from '../api/slices.js';
import { labelOf, suggestVertices, type Vertex } from '../api/vertices.js';
import { type Colours, fullestFirst } from '../drawing/colours.js';
import { Behind } from '../parts/Behind.js';
import { Failure } from '../parts/Failure.js';
import { counted, firmness, listed, number } from '../parts/words.js';
import { useLive } from '../state/useLive.js';
import type { Load } from '../state/useLoad.js';
import { type Change, type View, withQuery } from '../state/view.js';

interface Props {
  view: View;
  change: Change;
  counts: Load<Graph>;
  index: Index | undefined;
  colours: Colours;
}

const PAGE = 12;
/** The list takes a read of the whole graph. A larger one is read only when the user asks. */
const MOST_EDGES_UNASKED = 2_000_000;

/** What a graph shows while no vertex is picked. */
export function TopCommunities({ view, change, counts, index, colours }: Props) {
  const graph = counts.value;
  const [count, setCount] = useState(PAGE);
  const [isAsked, setAsked] = useState(false);
  const isLarge = (graph?.edgeCount ?? 0) > MOST_EDGES_UNASKED && !isAsked;
  const key = graph && !isLarge ? [sliceField(view), view.layers, view.k, view.lambda, view.size, count] : null;
  const top = useLive(key, (signal) => topCommunities(view, count, signal));
  const suggested = useLive<Vertex[]>(view.graph, async (signal, before) =>
    before?.length ? before : suggestVertices(view.graph, index, signal),
  ).value;
  const isLoading = top.loading || counts.loading;

  if (suggested?.length === 0) {
    return (
      <div class="message">
        <h1>This graph is empty</h1>
        <p>
          Fill it with the <code>edgesAdd</code> mutation in <a href="graphiql/">GraphiQL</a>, or add another graph.
        </p>
      </div>
    );
  }
  const open = ({ k, lambda, vertices }: TopCommunity) =>
    change({ ...withQuery(view, [vertices.nodes[0].key]), kind: 'maximal', k, lambda });
  return (
    <section class="overview" aria-label="Top communities" aria-busy={isLoading}>
      <h1>Top communities</h1>
      <p class="hint">First come those that are tight in many layers, and have few ties to the rest.</p>
      {suggested && (
        <div class="row suggestions">
          <span class="hint">Or see the group of</span>
          {suggested.map((vertex) => (
            <button key={vertex.key} type="button" onClick={() => change(withQuery(view, [vertex.key]))}>
              {labelOf(vertex)}
            </button>
          ))}
        </div>
      )}
      <ol class="cards">
        {top.latest?.nodes.map((community, i) => (
          <li key={i}>
            <Card community={community} rank={i + 1} colours={colours} onOpen={() => open(community)} />
          </li>
        ))}
      </ol>
      <Behind load={top} />
      <Failure error={top.error} retry={top.reload} />
      <p role="status">
        {isLoading && !top.latest && 'Reading the whole graph…'}
        {top.value?.nodes.length === 0 && 'No community lies within these bounds. Lower k or λ, or allow more members.'}
      </p>
      {isLarge && graph && (
        <button type="button" onClick={() => setAsked(true)}>
          Read all {number(graph.edgeCount)} edges to find them
        </button>
      )}
      {top.latest?.pageInfo.hasNextPage && (
        <button type="button" onClick={() => setCount(2 * count)}>
          List more
        </button>
      )}
    </section>
  );
}

function Card(props: { community: TopCommunity; rank: number; colours: Colours; onOpen: () => void }) {
  const { community, rank, colours, onOpen } = props;
  const { vertexCount, vertices, score } = community;
  const layers = fullestFirst(community.layers);
  const layerNames = layers.map(({ name }) => name);
  return (
    <button type="button" onClick={onOpen}>
      <span class="row">
        <span class="rank">{rank}</span>
        <strong>{counted(vertexCount, 'member')}</strong>
        <small class="push">{firmness(community)}</small>
      </span>
      <span class="who">{listed(vertices.nodes.map(labelOf), 6, vertexCount)}</span>
      <span class="shares">
        {layers.slice(0, 40).map(({ name, edgeCount }) => (
          <span key={name} style={{ flexGrow: edgeCount, backgroundColor: colours(name) }} />
        ))}
      </span>
      <span class="row spread">
        <small class="name" title={listed(layerNames, 30)}>
          {layers.length > 3 ? counted(layers.length, 'layer') : layerNames.join(', ')}
        </small>
        <small class="score">score {number(score)}</small>
      </span>
    </button>
  );
}
