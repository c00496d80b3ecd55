// Reads that are bounded in edges. A hub is a vertex with more edges than the caller allows. That is a fact of the
// graph, so what a search makes of it is the same with any source, and whatever a cache holds.
import type { WorkMonitor } from '../core/workMonitor.js';
import { EdgeList } from '../graph/edgeList.js';
import type { Adjacency } from '../graph/graph.js';
import { induce } from '../graph/induced.js';
import type { Subgraph } from '../graph/subgraph.js';
import type { Region } from './source.js';

/** Where questions about one vertex's surroundings draw the line. */
export const HUB_EDGES = 500;

/** Reads those of `vertices` that have at most `mostEdges` edges, and gives the others, whose arcs must not be used. */
export async function readExceptHubs(
  region: Region,
  vertices: readonly number[],
  mostEdges: number,
  monitor: WorkMonitor,
): Promise<Set<number>> {
  const hubs = new Set((await (region.readUpTo?.(vertices, mostEdges) ?? region.read(vertices))) ?? []);
  for (const vertex of vertices) {
    const arcs = region.arcEnd[vertex] - region.arcStart[vertex];
    if (arcs > mostEdges || edgesAt(region, vertex, monitor) > mostEdges) hubs.add(vertex);
  }
  return hubs;
}

/** The degree over all layers of a vertex that has been read. */
export function edgesAt(
  { arcStart, arcEnd, arcLink, edgeStart }: Adjacency,
  vertex: number,
  monitor: WorkMonitor,
): number {
  monitor.spend(arcEnd[vertex] - arcStart[vertex]);
  let edges = 0;
  for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
    edges += edgeStart[arcLink[arc] + 1] - edgeStart[arcLink[arc]];
  }
  return edges;
}

/**
 * Every link among `members`, of which all but `hubs` must have been read. One round trip, with two hubs or more.
 * A graph of more than `mostEdges` edges may lack some.
 */
export async function induceWithHubs(
  region: Region,
  members: readonly number[],
  hubs: ReadonlySet<number>,
  monitor: WorkMonitor,
  mostEdges = Infinity,
): Promise<Subgraph> {
  const unread = members.filter((vertex) => hubs.has(vertex));
  if (unread.length === 0 || !region.edgesAmong) {
    await region.read(unread);
    return induce(region, members, monitor);
  }
  const between = unread.length > 1 ? await region.edgesAmong(unread, mostEdges) : [];
  const origin = [...unread, ...members.filter((vertex) => !hubs.has(vertex))];
  const place = new Map(origin.map((vertex, i) => [vertex, i]));
  const edges = new EdgeList();
  monitor.spend(20 * between.length);
  for (const [from, to, layer] of between) edges.add(place.get(from) as number, place.get(to) as number, layer);
  const { arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = region;
  for (let from = unread.length; from < origin.length; from++) {
    monitor.spend(10 * (arcEnd[origin[from]] - arcStart[origin[from]]));
    for (let arc = arcStart[origin[from]]; arc < arcEnd[origin[from]]; arc++) {
      const to = place.get(arcTo[arc]) ?? from;
      if (to >= from) continue;
      for (let edge = edgeStart[arcLink[arc]]; edge < edgeStart[arcLink[arc] + 1]; edge++) {
        edges.add(from, to, edgeLayer[edge]);
      }
    }
  }
  return { graph: edges.toGraph(origin.length, region.layerCount), origin: Int32Array.from(origin) };
}
