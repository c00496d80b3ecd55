import { peel } from '../firmtruss/peel.js';
import { EdgeList } from '../graph/edgeList.js';
import { Ball, UNREACHED } from './ball.js';
import type { Refusal } from './community.js';
import type { Region } from './source.js';
import type { Task } from './tighten.js';

/**
 * Proves from the vertices read so far that a query has no answer, or returns null. Without this, a local search with
 * no index would read the whole component to say so. A link between two read vertices shows all its triangles. Peeling
 * those, while every link to an unread vertex is taken to hold, leaves a superset of the FirmTruss.
 *
 * NOT_CONNECTED here leaves open whether each query vertex is in the FirmTruss at all.
 */
export function refute(region: Region, read: ReadonlySet<number>, task: Task): Refusal | null {
  const { arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = region;
  const local = new Map([...read].map((vertex, i) => [vertex, i]));
  const edges = new EdgeList();
  let from = 0;
  for (const vertex of read) {
    task.monitor.spend(30 * (arcEnd[vertex] - arcStart[vertex]));
    for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
      const to = local.get(arcTo[arc]) ?? local.size;
      if (to === local.size) local.set(arcTo[arc], to);
      if (to < from) continue;
      for (let edge = edgeStart[arcLink[arc]]; edge < edgeStart[arcLink[arc] + 1]; edge++) {
        edges.add(from, to, edgeLayer[edge]);
      }
    }
    from++;
  }
  const graph = edges.toGraph(local.size, region.layerCount);
  const unread = new Uint8Array(local.size).fill(1, read.size);
  const truss = peel(graph, task, task.monitor, { pinned: unread });
  const query = task.query.map((q) => local.get(q) as number);
  const outside = query.findIndex((q) => !truss.holds(q));
  if (outside >= 0) return { code: 'NOT_IN_FIRMTRUSS', outside: task.query[outside] };
  for (const centre of query.length > 1 ? query : []) {
    const island = new Ball(graph, centre, 'HOPS', truss.alive);
    while (!island.complete && island.rim.every((v) => unread[v] === 0)) island.grow(task.monitor);
    if (island.complete && query.some((q) => island.distanceTo(q) === UNREACHED)) return { code: 'NOT_CONNECTED' };
  }
  return null;
}
