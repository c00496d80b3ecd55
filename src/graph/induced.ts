import type { WorkMonitor } from '../core/workMonitor.js';
import { grown } from './arrays.js';
import { type Adjacency, arcCountAt, edgesOf, graphOfLinks } from './graph.js';
import type { Subgraph } from './subgraph.js';

/** Vertex of the larger graph → 1 + its number in the subgraph under way. All zeros between calls. */
let place = new Int32Array(0);

/**
 * Every link among `members`. Costs their arcs, whatever the size of `whole`.
 * Hubs are numbered first: peeling counts triangles in vertex order, and hubs close most.
 * A link is taken from its later end alone, so arcs that were read at different moments still make a graph.
 */
export function induce(whole: Adjacency, members: readonly number[], monitor: WorkMonitor): Subgraph {
  monitor.spend(2 * arcCountAt(whole, members));
  const vertices = hubsFirst(whole, members);
  const vertexCount = vertices.length;
  place = grown(place, whole.vertexCount);
  for (let v = 0; v < vertexCount; v++) place[vertices[v]] = v + 1;
  const { arcs, firstArc, linksFrom } = arcsBack(whole, vertices, place);

  const linkCount = firstArc[vertexCount];
  const linkFrom = new Int32Array(linkCount);
  const linkTo = new Int32Array(linkCount);
  const source = new Int32Array(linkCount);
  for (let v = 0; v < vertexCount; v++) linksFrom[v + 1] += linksFrom[v];
  for (let v = 0; v < vertexCount; v++) {
    for (let i = firstArc[v]; i < firstArc[v + 1]; i++) {
      const u = place[whole.arcTo[arcs[i]]] - 1;
      const link = linksFrom[u]++;
      linkFrom[link] = u;
      linkTo[link] = v;
      source[link] = whole.arcLink[arcs[i]];
    }
  }
  for (let v = 0; v < vertexCount; v++) place[vertices[v]] = 0;
  const graph = graphOfLinks({
    vertexCount,
    layerCount: whole.layerCount,
    linkFrom,
    linkTo,
    ...edgesOf(whole, source),
  });
  return { graph, origin: vertices };
}

/** The vertices, those with most arcs first. Only roughly: degrees within a factor of two keep their order. */
function hubsFirst({ arcStart, arcEnd }: Adjacency, vertices: readonly number[]): Int32Array {
  const next = new Int32Array(34);
  for (const v of vertices) next[Math.clz32(arcEnd[v] - arcStart[v]) + 1]++;
  for (let size = 0; size < 33; size++) next[size + 1] += next[size];
  const ordered = new Int32Array(vertices.length);
  for (const v of vertices) ordered[next[Math.clz32(arcEnd[v] - arcStart[v])]++] = v;
  return ordered;
}

/** Each vertex's arcs to earlier ones, and at `linksFrom[u + 1]` how many of those reach u. */
function arcsBack({ arcStart, arcEnd, arcTo }: Adjacency, vertices: Int32Array, place: Int32Array) {
  const firstArc = new Int32Array(vertices.length + 1);
  const linksFrom = new Int32Array(vertices.length + 1);
  let most = 0;
  for (let v = 0; v < vertices.length; v++) most += Math.min(v, arcEnd[vertices[v]] - arcStart[vertices[v]]);
  const arcs = new Int32Array(most);
  for (let v = 1, count = 0; v < vertices.length; v++) {
    for (let arc = arcStart[vertices[v]], end = arcEnd[vertices[v]]; arc < end; arc++) {
      const u = place[arcTo[arc]];
      if (u === 0 || u > v) continue;
      linksFrom[u]++;
      arcs[count++] = arc;
    }
    firstArc[v + 1] = count;
  }
  return { arcs, firstArc, linksFrom };
}
