import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import { type Distance, queryDistances } from '../ball.js';
import type { Community } from '../community.js';
import { Flood } from './flood.js';

/** A round of two searches that settles fewer vertices than this costs more than flooding from them would. */
const WORTH_A_ROUND = 16;
const PATIENCE = 3;
/** A flood passes over the graph once for each step of distance, so beyond this it loses to single searches. */
const DEEPEST_FLOOD = 48;

/**
 * The exact diameter. A vertex is open while it might end a path longer than any seen. Searches from the rim find long
 * paths, and searches from the centre close many vertices at once, by the triangle inequality. In a small world that
 * soon stops paying, and the vertices still open are searched from 32 at a time.
 */
export function diameter({ graph }: Pick<Community, 'graph'>, distance: Distance, monitor: WorkMonitor): number {
  const { vertexCount } = graph;
  if (2 * graph.linkCount === vertexCount * (vertexCount - 1)) return Math.min(1, graph.linkCount);
  monitor.spend(8 * vertexCount);
  // Two multilayer paths may meet in different layers.
  const joint = distance === 'MULTILAYER' ? 1 : 0;
  // Vertex → bounds on its distance to the open vertices. `atLeast` only guides the choice of a centre.
  const atMost = new Int32Array(vertexCount).fill(0x7fffffff);
  const atLeast = new Int32Array(vertexCount);
  let open = Int32Array.from(atMost.keys());
  let longest = 0;

  const searchFrom = (source: number) => {
    const to = queryDistances(graph, [source], distance, monitor);
    monitor.spend(8 * vertexCount);
    let reach = 0;
    for (const v of open) reach = Math.max(reach, to[v]);
    longest = Math.max(longest, reach);
    for (let v = 0; v < vertexCount; v++) atLeast[v] = Math.max(atLeast[v], to[v]);
    for (const v of open) atMost[v] = Math.min(atMost[v], to[v] + joint + reach);
    atLeast[source] = 0x7fffffff;
    open = open.filter((v) => v !== source && atMost[v] > longest);
  };

  for (let idle = 0; open.length > 1 && (idle < PATIENCE || longest > DEEPEST_FLOOD); ) {
    const before = open.length;
    searchFrom(centre(graph, atLeast));
    if (open.length > 1) searchFrom(open.reduce((a, b) => (atMost[b] > atMost[a] ? b : a)));
    idle = before - open.length < WORTH_A_ROUND ? idle + 1 : 0;
  }
  if (open.length <= 1) return longest;
  const flood = new Flood(graph, distance, monitor);
  for (; open.length > 1; open = open.subarray(Flood.WIDTH)) {
    longest = flood.farthest(open.subarray(0, Flood.WIDTH), open, longest);
  }
  return longest;
}

/** The vertex nearest to all sources so far, and of those the best connected. */
function centre({ vertexCount, arcStart, arcEnd }: Graph, atLeast: Int32Array): number {
  let best = 0;
  for (let v = 1; v < vertexCount; v++) {
    const nearer = atLeast[best] - atLeast[v] || arcEnd[v] - arcStart[v] - (arcEnd[best] - arcStart[best]);
    if (nearer > 0) best = v;
  }
  return best;
}
