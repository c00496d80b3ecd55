import { grown, lowerBound } from './arrays.js';
import { type Adjacency, type Graph, graphOfLinks } from './graph.js';

/** A part of a larger graph, with its own vertex numbers and the larger graph's layer numbers. */
export interface Subgraph {
  readonly graph: Graph;
  /** Vertex → its number in the larger graph, rising. */
  readonly origin: Int32Array;
}

/** The links marked in `kept`, on the vertices that they touch. */
export function subgraphOfLinks(graph: Graph, kept: Uint8Array): Subgraph {
  const number = new Int32Array(graph.vertexCount);
  const links = keepLinks(graph, kept);
  const { linkFrom, linkTo } = links;
  for (let link = 0; link < linkFrom.length; link++) number[linkFrom[link]] = number[linkTo[link]] = 1;
  const origin = new Int32Array(Math.min(graph.vertexCount, 2 * linkFrom.length));
  let vertexCount = 0;
  for (let v = 0; v < graph.vertexCount; v++) {
    if (number[v] === 0) continue;
    origin[vertexCount] = v;
    number[v] = vertexCount++;
  }
  for (let link = 0; link < linkFrom.length; link++) {
    linkFrom[link] = number[linkFrom[link]];
    linkTo[link] = number[linkTo[link]];
  }
  return { graph: graphOfLinks({ ...links, vertexCount }), origin: origin.slice(0, vertexCount) };
}

/** The links marked in `kept`, with only the layers marked in `layers` if given. Vertices keep their numbers. */
export function filterLinks(graph: Graph, kept: Uint8Array, layers?: Uint8Array): Graph {
  return graphOfLinks(keepLinks(graph, kept, layers));
}

function keepLinks(graph: Graph, kept: Uint8Array, layers?: Uint8Array) {
  let linkCount = 0;
  let edgeCount = 0;
  for (let link = 0; link < graph.linkCount; link++) {
    if (kept[link] === 0) continue;
    linkCount++;
    edgeCount += graph.edgeStart[link + 1] - graph.edgeStart[link];
  }
  const linkFrom = new Int32Array(linkCount);
  const linkTo = new Int32Array(linkCount);
  const edgeStart = new Int32Array(linkCount + 1);
  const edgeLayer = new Uint16Array(edgeCount);
  let links = 0;
  let edges = 0;
  for (let link = 0; link < graph.linkCount; link++) {
    if (kept[link] === 0) continue;
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++) {
      const layer = graph.edgeLayer[edge];
      if (layers === undefined || layers[layer] === 1) edgeLayer[edges++] = layer;
    }
    if (edges === edgeStart[links]) continue;
    linkFrom[links] = graph.linkFrom[link];
    linkTo[links] = graph.linkTo[link];
    edgeStart[++links] = edges;
  }
  return {
    vertexCount: graph.vertexCount,
    layerCount: graph.layerCount,
    linkFrom: linkFrom.subarray(0, links),
    linkTo: linkTo.subarray(0, links),
    edgeStart: edgeStart.subarray(0, links + 1),
    edgeLayer: edgeLayer.subarray(0, edges),
  };
}

/** Vertex of the larger graph → 1 + its number in the subgraph under way. All zeros between calls. */
let place = new Int32Array(0);

/**
 * Every link among `vertices`, which must rise. Costs their arcs, whatever the size of `whole`.
 * A link is taken from its greater end alone, so arcs that were read at different moments still make a graph.
 */
export function inducedSubgraph(whole: Adjacency, vertices: Int32Array): Subgraph {
  const { arcStart, arcEnd, arcTo, arcLink } = whole;
  const vertexCount = vertices.length;
  place = grown(place, whole.vertexCount);
  const local = place;
  for (let v = 0; v < vertexCount; v++) local[vertices[v]] = v + 1;

  const next = new Int32Array(vertexCount + 1);
  for (let v = 0; v < vertexCount; v++) {
    for (let arc = arcStart[vertices[v]], end = arcEnd[vertices[v]]; arc < end; arc++) {
      const u = local[arcTo[arc]];
      if (u !== 0 && u <= v) next[u]++;
    }
  }
  for (let v = 0; v < vertexCount; v++) next[v + 1] += next[v];
  const linkCount = next[vertexCount];
  const linkFrom = new Int32Array(linkCount);
  const linkTo = new Int32Array(linkCount);
  const source = new Int32Array(linkCount);
  let edgeCount = 0;
  for (let v = 0; v < vertexCount; v++) {
    for (let arc = arcStart[vertices[v]], end = arcEnd[vertices[v]]; arc < end; arc++) {
      const u = local[arcTo[arc]];
      if (u === 0 || u > v) continue;
      const link = next[u - 1]++;
      linkFrom[link] = u - 1;
      linkTo[link] = v;
      source[link] = arcLink[arc];
      edgeCount += whole.edgeStart[source[link] + 1] - whole.edgeStart[source[link]];
    }
  }
  for (let v = 0; v < vertexCount; v++) local[vertices[v]] = 0;

  const edgeStart = new Int32Array(linkCount + 1);
  const edgeLayer = new Uint16Array(edgeCount);
  for (let link = 0, edges = 0; link < linkCount; link++) {
    for (let edge = whole.edgeStart[source[link]]; edge < whole.edgeStart[source[link] + 1]; edge++) {
      edgeLayer[edges++] = whole.edgeLayer[edge];
    }
    edgeStart[link + 1] = edges;
  }
  const graph = graphOfLinks({ vertexCount, layerCount: whole.layerCount, linkFrom, linkTo, edgeStart, edgeLayer });
  return { graph, origin: vertices };
}

/** The subgraph's number for a vertex of the larger graph, or -1. */
export function localVertex({ origin }: Subgraph, vertex: number): number {
  const low = lowerBound(origin, 0, origin.length, vertex);
  return origin[low] === vertex ? low : -1;
}

/** `inner`, a part of `outer.graph`, as a part of the graph that `outer` came from. */
export function nested(outer: Subgraph, inner: Subgraph): Subgraph {
  return { graph: inner.graph, origin: inner.origin.map((v) => outer.origin[v]) };
}
