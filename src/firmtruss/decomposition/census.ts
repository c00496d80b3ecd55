import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import { Crew } from './crew.js';
import { type OrientedLayers, orientLayers } from './orientedLayers.js';
import { inSlices, progressOf, SLICE } from './slices.js';

export interface Census {
  /** Edge → the number of triangles on it. */
  readonly support: Int32Array;
  readonly triangleCount: number;
  /** Every triangle once, as its three edges, in pieces; or null where there are too many to keep. */
  readonly pieces: Int32Array[] | null;
}

interface CensusJob extends OrientedLayers {
  readonly support: Int32Array;
  readonly mostKept: number;
  /** One number: the next layer that no thread has taken. */
  readonly nextLayer: Int32Array;
  /** One number: the triangles found so far. */
  readonly total: BigInt64Array;
}

/** The triangles of a piece, which fits the cache. */
const PIECE = 2 ** 14;
/** V8 must have seen a piece being kept before it compiles, or it compiles twice. */
const FIRST_PIECE = 256;

/** Beyond so many, triangles are let go as soon as they come at twice the rate that the limit allows. */
const KEPT_ANYWAY = 8_000_000;

/** Finds each layer's triangles once, and keeps them unless they are, or look like being, more than `mostKept`. */
export function takeCensus(graph: Graph, mostKept: number, monitor: WorkMonitor, threads = 1): Census {
  const crew = new Crew(Math.min(threads, graph.layerCount), monitor);
  const support = crew.integers(graph.edgeCount);
  const total = new BigInt64Array(crew.buffer(8));
  const job = { ...orientLayers(graph, crew, monitor), support, mostKept, nextLayer: crew.integers(1), total };
  const pieces = crew.run(countTriangles, job);
  const triangleCount = Number(total[0]);
  const kept = pieces.reduce((sum, piece) => sum + piece.length / 3, 0);
  return { support, triangleCount, pieces: kept === triangleCount ? pieces : null };
}

/** Takes layer after layer, adds its triangles to the supports, and returns them in pieces. */
export function countTriangles(job: CensusJob, monitor: WorkMonitor): Int32Array[] {
  const { vertexCount, mostArcs, layerStart, tail, head, arcEdge, support } = job;
  // Vertex → its first arc, then one past its last. Those of earlier layers lie before this one's, and are not cleared.
  const span = new Int32Array(2 * vertexCount);
  // Vertex → 1 + the last arc to it that was marked. The marks of the vertex at hand are the greatest.
  const mark = new Int32Array(vertexCount);
  // The arcs that close a triangle on the arc at hand.
  const closing = new Int32Array(mostArcs + 1);
  const largest = 3 * Math.min(PIECE, tail.length);
  const piece = new Int32Array(largest + 3 * mostArcs);
  const pieces: Int32Array[] = [];
  let full = Math.min(largest, 3 * FIRST_PIECE);
  let filled = 0;
  let keeping = true;
  let layerFirst = 0;
  let layerEnd = 0;

  function findSpans(from: number, to: number): void {
    const first = layerFirst;
    for (let arc = first + from; arc < first + to; arc++) {
      const at = 2 * tail[arc];
      if (span[at + 1] <= first) span[at] = arc;
      span[at + 1] = arc + 1;
    }
  }

  /** Finds the triangles that start at a slice of the vertices, from that of arc `first` on. Returns the next arc. */
  function findSome(first: number): number {
    let steps = 0;
    while (first < layerEnd && steps < SLICE) {
      const end = span[2 * tail[first] + 1];
      steps += end - first < 2 ? 1 : findAt(first, end);
      first = end;
    }
    monitor.spend(steps);
    return first;
  }

  /** Finds the triangles on two of one vertex's arcs, and returns the steps taken. */
  function findAt(first: number, end: number): number {
    let steps = end - first;
    for (let arc = first; arc < end; arc++) mark[head[arc]] = arc + 1;
    for (let arc = first; arc < end; arc++) {
      const onwardEnd = span[2 * head[arc] + 1];
      if (onwardEnd <= layerFirst) continue;
      let onward = span[2 * head[arc]];
      let count = 0;
      // The sign bit spares a branch that the processor cannot predict.
      for (steps += onwardEnd - onward; onward < onwardEnd; onward = (onward + 1) | 0) {
        closing[count] = onward;
        count = (count + ((first - mark[head[onward]]) >>> 31)) | 0;
      }
      if (count > 0) record(arcEdge[arc], count);
    }
    return steps;
  }

  /** Counts and keeps the triangles of `edge` with the first `count` of `closing`. */
  function record(edge: number, count: number): void {
    let at = filled;
    support[edge] += count;
    for (let i = 0; i < count; i++, at += 3) {
      const far = arcEdge[closing[i]];
      const near = arcEdge[mark[head[closing[i]]] - 1];
      support[far]++;
      support[near]++;
      piece[at] = edge;
      piece[at + 1] = far;
      piece[at + 2] = near;
    }
    filled = at;
    if (at >= full) keepPiece();
  }

  function keepPiece(): void {
    const count = filled / 3;
    const total = Number(Atomics.add(job.total, 0, BigInt(count))) + count;
    const taken = layerStart[Math.min(Atomics.load(job.nextLayer, 0), layerStart.length - 1)];
    const onCourse = total <= KEPT_ANYWAY || total / job.mostKept <= (2 * taken) / tail.length;
    keeping &&= total <= job.mostKept && onCourse;
    if (keeping) pieces.push(piece.slice(0, filled));
    else pieces.length = 0;
    filled = 0;
    full = largest;
  }

  const progress = progressOf('Counting triangles', monitor);
  for (let layer = Atomics.add(job.nextLayer, 0, 1); layer + 1 < layerStart.length; ) {
    layerFirst = layerStart[layer];
    layerEnd = layerStart[layer + 1];
    inSlices(layerEnd - layerFirst, monitor, findSpans);
    for (let arc = layerFirst; arc < layerEnd; arc = findSome(arc)) progress(arc / tail.length);
    layer = Atomics.add(job.nextLayer, 0, 1);
  }
  keepPiece();
  return pieces;
}
