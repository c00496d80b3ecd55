import { type Graph, graphOfLinks } from './graph.js';

/** A part of a larger graph, with its own vertex numbers and the larger graph's layer numbers. */
export interface Subgraph {
  readonly graph: Graph;
  /** Vertex → its number in the larger graph. */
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
  return { graph: graphOfLinks(Object.assign(links, { vertexCount })), origin: origin.slice(0, vertexCount) };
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

/** `inner`, a part of `outer.graph`, as a part of the graph that `outer` came from. */
export function nested(outer: Subgraph, inner: Subgraph): Subgraph {
  return { graph: inner.graph, origin: inner.origin.map((v) => outer.origin[v]) };
}

/** The subgraph's number for a vertex of the larger graph, or -1. Takes a scan, so it is for a few vertices. */
export function localVertex({ origin }: Subgraph, vertex: number): number {
  return origin.indexOf(vertex);
}
