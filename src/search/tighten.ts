// What all four FTCS algorithms share: the largest FirmTruss within a query distance, and the least such distance.
import type { WorkMonitor } from '../core/workMonitor.js';
import { peel } from '../firmtruss/peel.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { type Adjacency, arcCountAt, type Graph } from '../graph/graph.js';
import { induce } from '../graph/induced.js';
import { localVertex, nested, type Subgraph, subgraphOfLinks } from '../graph/subgraph.js';
import { type Distance, queryDistances } from './ball.js';

/** A search in vertex numbers. Every subgraph here has its `origin` in the same numbers as `query`. */
export interface Task extends Firmness {
  readonly query: readonly number[];
  readonly metric: Distance;
  readonly monitor: WorkMonitor;
}

/** A connected FirmTruss that holds the query. */
export interface Measured extends Subgraph {
  /** Vertex → its largest distance to a query vertex. */
  readonly distance: Int32Array;
  readonly queryDistance: number;
}

export function measure(truss: Subgraph, { query, metric, monitor }: Task): Measured {
  const sources = query.map((q) => localVertex(truss, q));
  return measured(truss, queryDistances(truss.graph, sources, metric, monitor));
}

/** Where the candidates have this share of a graph's arcs, peeling them in place is quicker than copying them out. */
const IN_PLACE_SHARE = 0.6;

/**
 * The largest FirmTruss among `candidates` whose query distance is at most `bound`, or null. They must have been read.
 */
export function within(
  region: Adjacency & { readonly whole?: Graph },
  candidates: readonly number[],
  bound: number,
  task: Task,
): Measured | null {
  const { whole } = region;
  if (!whole || arcCountAt(whole, candidates) < IN_PLACE_SHARE * whole.arcTo.length) {
    return settle(induce(region, candidates, task.monitor), bound, task);
  }
  const among = new Uint8Array(whole.vertexCount);
  for (const v of candidates) among[v] = 1;
  const origin = new Int32Array(whole.vertexCount).map((_, v) => v);
  return settle({ graph: whole, origin }, bound, task, among);
}

/** Dropping far vertices costs links their support, and losing links lengthens paths, so the two alternate. */
function settle(candidates: Subgraph, bound: number, task: Task, among?: Uint8Array): Measured | null {
  const { graph } = candidates;
  const sources = task.query.map((q) => localVertex(candidates, q));
  if (sources.includes(-1)) return null;
  const truss = peel(graph, task, task.monitor, { among });
  while (sources.every((q) => truss.holds(q))) {
    const distance = queryDistances(graph, sources, task.metric, task.monitor, { bound, alive: truss.alive });
    if (sources.some((q) => distance[q] > bound)) return null;
    const far: number[] = [];
    for (let v = 0; v < graph.vertexCount; v++) if (distance[v] > bound && truss.holds(v)) far.push(v);
    if (far.length === 0) {
      if (!truss.alive.includes(0) && !truss.degree.includes(0)) return measured(candidates, distance);
      const left = subgraphOfLinks(graph, truss.alive);
      return measured(
        nested(candidates, left),
        left.origin.map((v) => distance[v]),
      );
    }
    truss.removeVertices(far);
  }
  return null;
}

/** Binary search for the least bound from `least` on that has an answer. Each answer holds all those of lower bounds. */
export function tighten(start: Measured, least: number, task: Task): Measured {
  let best = start;
  while (least < best.queryDistance) {
    const bound = (least + best.queryDistance - 1) >>> 1;
    const { graph, distance } = best;
    const near: number[] = [];
    for (let v = 0; v < graph.vertexCount; v++) if (distance[v] <= bound) near.push(v);
    const query = task.query.map((q) => localVertex(best, q));
    const tighter = within({ ...graph, whole: graph }, near, bound, { ...task, query });
    if (tighter) best = { ...tighter, ...nested(best, tighter) };
    else least = bound + 1;
  }
  return best;
}

function measured({ graph, origin }: Subgraph, distance: Int32Array): Measured {
  return { graph, origin, distance, queryDistance: distance.reduce((a, b) => Math.max(a, b), 0) };
}
