import { lowerBound, shared } from './arrays.js';

/**
 * What a traversal needs of a multilayer graph. An arc is a link as seen from one of its ends.
 * A whole graph has this shape, and so has the part of one that a local search has read so far.
 */
export interface Adjacency {
  readonly vertexCount: number;
  readonly layerCount: number;
  /** Vertex → its first arc. */
  readonly arcStart: Int32Array;
  /** Vertex → one past its last arc. */
  readonly arcEnd: Int32Array;
  /** Arc → the vertex that it reaches. */
  readonly arcTo: Int32Array;
  /** Arc → its link. */
  readonly arcLink: Int32Array;
  /** Link → its first edge. A link's edges end where the next link's start. */
  readonly edgeStart: Int32Array;
  /** Edge → its layer, rising within a link. */
  readonly edgeLayer: Uint16Array;
}

/**
 * An undirected multilayer graph, simple in each layer, and never changed once built. Plain data, so it crosses threads.
 * Links are sorted by (from, to) with from < to, and each vertex's arcs by the vertex they reach.
 */
export interface Graph extends Adjacency {
  readonly linkCount: number;
  readonly edgeCount: number;
  /** Link → its lesser end. */
  readonly linkFrom: Int32Array;
  /** Link → its greater end. */
  readonly linkTo: Int32Array;
}

export type Links = Pick<Graph, 'vertexCount' | 'layerCount' | 'linkFrom' | 'linkTo' | 'edgeStart' | 'edgeLayer'>;

/** Adds the arcs to links that are already in a graph's order. */
export function graphOfLinks(links: Links): Graph {
  const { vertexCount, layerCount, linkFrom, linkTo, edgeStart, edgeLayer } = links;
  const linkCount = linkFrom.length;
  const arcStart = new Int32Array(vertexCount + 1);
  for (let link = 0; link < linkCount; link++) {
    arcStart[linkFrom[link] + 1]++;
    arcStart[linkTo[link] + 1]++;
  }
  for (let v = 0; v < vertexCount; v++) arcStart[v + 1] += arcStart[v];
  const arcEnd = arcStart.slice(0, vertexCount);
  const arcTo = new Int32Array(2 * linkCount);
  const arcLink = new Int32Array(2 * linkCount);
  for (let link = 0; link < linkCount; link++) {
    const forward = arcEnd[linkFrom[link]]++;
    arcTo[forward] = linkTo[link];
    arcLink[forward] = link;
    const backward = arcEnd[linkTo[link]]++;
    arcTo[backward] = linkFrom[link];
    arcLink[backward] = link;
  }
  const edgeCount = edgeLayer.length;
  return {
    vertexCount,
    layerCount,
    linkCount,
    edgeCount,
    linkFrom,
    linkTo,
    edgeStart,
    edgeLayer,
    arcStart,
    arcEnd,
    arcTo,
    arcLink,
  };
}

/** The link between two vertices, or -1. */
export function findLink(graph: Graph, u: number, v: number): number {
  const arc = lowerBound(graph.arcTo, graph.arcStart[u], graph.arcEnd[u], v);
  return arc < graph.arcEnd[u] && graph.arcTo[arc] === v ? graph.arcLink[arc] : -1;
}

export function arcCountAt({ arcStart, arcEnd }: Adjacency, vertices: readonly number[]): number {
  let arcs = 0;
  for (const v of vertices) arcs += arcEnd[v] - arcStart[v];
  return arcs;
}

export function layersOf(graph: Adjacency, link: number): Uint16Array {
  return graph.edgeLayer.subarray(graph.edgeStart[link], graph.edgeStart[link + 1]);
}

/** The edges of these links, in their order. */
export function edgesOf(
  { edgeStart: start, edgeLayer: layer }: Pick<Adjacency, 'edgeStart' | 'edgeLayer'>,
  links: Int32Array,
) {
  const edgeStart = new Int32Array(links.length + 1);
  for (let i = 0; i < links.length; i++) edgeStart[i + 1] = edgeStart[i] + start[links[i] + 1] - start[links[i]];
  const edgeLayer = new Uint16Array(edgeStart[links.length]);
  for (let i = 0, at = 0; i < links.length; i++) {
    for (let edge = start[links[i]]; at < edgeStart[i + 1]; edge++) edgeLayer[at++] = layer[edge];
  }
  return { edgeStart, edgeLayer };
}

/** Layer → its number of edges. */
export function edgeCountByLayer(graph: Graph): Int32Array {
  const counts = new Int32Array(graph.layerCount);
  for (let edge = 0; edge < graph.edgeCount; edge++) counts[graph.edgeLayer[edge]]++;
  return counts;
}

/** The same graph in memory that worker threads share. */
export function sharedGraph(graph: Graph): Graph {
  return {
    ...graph,
    linkFrom: shared(graph.linkFrom),
    linkTo: shared(graph.linkTo),
    edgeStart: shared(graph.edgeStart),
    edgeLayer: shared(graph.edgeLayer),
    arcStart: shared(graph.arcStart),
    arcEnd: shared(graph.arcEnd),
    arcTo: shared(graph.arcTo),
    arcLink: shared(graph.arcLink),
  };
}
