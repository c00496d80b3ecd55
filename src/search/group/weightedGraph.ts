import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Subgraph } from '../../graph/subgraph.js';
import type { Region } from '../source.js';
import { MOST_EDGES_PER_VERTEX, type ReadingWalk } from './readingWalk.js';

/** A part of a graph with its layers merged. Weights are whole numbers, so that their sums are exact. */
export interface WeightedGraph {
  readonly vertexCount: number;
  /** Vertex → its first arc. A vertex's arcs end where the next one's start. */
  readonly arcStart: Int32Array;
  /** Arc → the vertex that it reaches. */
  readonly arcTo: Int32Array;
  /** Arc → its weight, above 0. */
  readonly arcWeight: Float64Array;
  /** Vertex → the weight of all its links, also of those that leave this part. */
  readonly degree: Float64Array;
  /** The sum of the degrees. */
  readonly volume: number;
}

/**
 * What the walk has read, where a link weighs its number of layers to the given `power`. `links` are those among its
 * vertices. Vertices are numbered in the order of reading and arcs are sorted, so nothing of the source shows.
 */
export function weigh(
  region: Region,
  { vertices, hubs }: ReadingWalk,
  { graph, origin }: Subgraph,
  power: number,
  monitor: WorkMonitor,
): WeightedGraph {
  const vertexCount = vertices.length;
  const inLinks = new Map(Array.from(origin, (vertex, v) => [vertex, v]));
  const order = vertices.map((vertex) => inLinks.get(vertex) as number);
  const arcStart = new Int32Array(vertexCount + 1);
  /** Vertex of `graph` → where its next arc goes. */
  const next = new Int32Array(vertexCount);
  order.forEach((v, i) => {
    next[v] = arcStart[i];
    arcStart[i + 1] = arcStart[i] + graph.arcEnd[v] - graph.arcStart[v];
  });
  const arcTo = new Int32Array(arcStart[vertexCount]);
  const arcWeight = new Float64Array(arcTo.length);
  const degree = new Float64Array(vertexCount);
  order.forEach((v, i) => {
    let inside = 0;
    for (let arc = graph.arcStart[v]; arc < graph.arcEnd[v]; arc++) {
      const back = next[graph.arcTo[arc]]++;
      arcTo[back] = i;
      arcWeight[back] = weightOf(graph.edgeStart, graph.arcLink[arc], power);
      inside += arcWeight[back];
    }
    // Arcs read at different moments may disagree, and a degree below `inside` would make shares above 1.
    degree[i] = Math.max(
      inside,
      hubs.has(vertices[i]) ? MOST_EDGES_PER_VERTEX : weightAt(region, vertices[i], power, monitor),
    );
  });
  return { vertexCount, arcStart, arcTo, arcWeight, degree, volume: degree.reduce((a, b) => a + b, 0) };
}

function weightAt(
  { arcStart, arcEnd, arcLink, edgeStart }: Region,
  vertex: number,
  power: number,
  monitor: WorkMonitor,
) {
  monitor.spend(5 * (arcEnd[vertex] - arcStart[vertex]));
  let weight = 0;
  for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) weight += weightOf(edgeStart, arcLink[arc], power);
  return weight;
}

function weightOf(edgeStart: Int32Array, link: number, power: number): number {
  const layers = edgeStart[link + 1] - edgeStart[link];
  let weight = layers;
  for (let i = 1; i < power; i++) weight *= layers;
  return weight;
}

const WALK_STEPS = 8;

/**
 * A lazy random walk from the first `queryCount` vertices. Both results are by vertex, and for each unit of its degree:
 * how much of the walk is there at the `end`, and its `visits` over all steps, which are most at a start.
 */
export function walkFrom(graph: WeightedGraph, queryCount: number, monitor: WorkMonitor) {
  const { vertexCount, arcStart, arcTo, arcWeight, degree } = graph;
  let now = degree.map((weight, v) => (v < queryCount && weight > 0 ? 1 / weight : 0));
  const visits = now.slice();
  let next = new Float64Array(vertexCount);
  for (let step = 0; step < WALK_STEPS; step++) {
    monitor.spend(arcTo.length);
    for (let v = 0; v < vertexCount; v++) {
      let arriving = 0;
      for (let arc = arcStart[v]; arc < arcStart[v + 1]; arc++) arriving += arcWeight[arc] * now[arcTo[arc]];
      next[v] = (now[v] + arriving / Math.max(1, degree[v])) / 2;
      visits[v] += next[v];
    }
    [now, next] = [next, now];
  }
  return { end: now, visits };
}

/** The vertices of `among` that its links join to `starts`, and those. */
export function reachable(graph: WeightedGraph, starts: readonly number[], among: readonly number[]): number[] {
  const unseen = new Uint8Array(graph.vertexCount);
  for (const v of among) unseen[v] = 1;
  for (const v of starts) unseen[v] = 0;
  const reached = [...starts];
  for (const v of reached) {
    for (let arc = graph.arcStart[v]; arc < graph.arcStart[v + 1]; arc++) {
      if (unseen[graph.arcTo[arc]] === 1) reached.push(graph.arcTo[arc]);
      unseen[graph.arcTo[arc]] = 0;
    }
  }
  return reached;
}
