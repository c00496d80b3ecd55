import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Adjacency } from '../../graph/graph.js';
import type { Community } from '../community.js';
import type { GraphSource } from '../source.js';

/** The share of the graph's edges that join members, less the share that their degrees would give by chance. */
export async function modularity(
  source: GraphSource,
  { keys }: Pick<Community, 'keys'>,
  monitor: WorkMonitor,
): Promise<number> {
  monitor.spend(20 * keys.length);
  const region = await source.region({ k: 2, lambda: 1 });
  const { inside, volume } = countEdges(region, await region.locate(keys), monitor);
  const edgeCount = await source.edgeCount();
  return inside / edgeCount - (volume / (2 * edgeCount)) ** 2;
}

/** The edges between `members`, which must have been read, and the sum of their degrees. */
export function countEdges(graph: Adjacency, members: readonly number[], monitor: WorkMonitor) {
  const { arcStart, arcEnd, arcTo, arcLink, edgeStart } = graph;
  const isMember = new Set(members);
  let ends = 0;
  let volume = 0;
  for (const v of members) {
    monitor.spend(4 * (arcEnd[v] - arcStart[v]));
    for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
      const edges = edgeStart[arcLink[arc] + 1] - edgeStart[arcLink[arc]];
      volume += edges;
      if (isMember.has(arcTo[arc])) ends += edges;
    }
  }
  return { inside: ends / 2, volume };
}
