import { withEdgesAt } from '../../graph/difference.js';
import { edgeCountByLayer } from '../../graph/graph.js';
import type { WholeGraph } from '../layers/readEdges.js';
import type { GraphReader } from '../versions/graphReader.js';
import { readChangedEdges } from './changedEdges.js';
import type { FeedPosition } from './changes.js';
import { countedAgain, withCounts } from './summary.js';

/**
 * A whole graph that was read after `start`, with all changes since then. It is the very same where there were none.
 * Null where the feed does not know them.
 */
export function withChangesSince(
  reader: GraphReader,
  graph: WholeGraph,
  start: FeedPosition,
): Promise<{ graph: WholeGraph; reached: FeedPosition; mixed: boolean } | null> {
  return reader.readFeed(async (context) => {
    const changed = await readChangedEdges(context, start, graph.summary.vertexCount);
    if (!changed) return null;
    const { edges, reached, mixed, vertices } = changed;
    const named = edges.size === 0 ? graph.named : withEdgesAt(graph.named, edges, context.monitor);
    const keyless = vertices.some((change) => change.keyless);
    const before = keyless ? await countedAgain(context, graph.summary, vertices) : graph.summary;
    const counts = edgeCountByLayer(named.graph);
    const summary = withCounts(
      context.definition,
      { ...before, vertexCount: named.graph.vertexCount, linkCount: named.graph.linkCount },
      new Map(named.layers.map((name, layer) => [name, counts[layer]])),
    );
    return { graph: { named, summary }, reached, mixed };
  });
}
