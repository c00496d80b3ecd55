import { FirmTrussError } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import type { Crew } from './crew.js';
import { inSlices, SLICE } from './slices.js';
import type { Supports } from './supportedLinks.js';
import type { Triangles } from './triangles.js';

/** The neighbours of each vertex in each of its layers, by the edges that have a triangle: 24 bytes an edge. */
export interface NeighbourLists {
  /** List after list: its length in entries, then for each neighbour, rising, that vertex and the edge to it. */
  readonly lists: Int32Array;
  /** Edge → where the list of its lesser end starts, then that of its greater end. */
  readonly endLists: Int32Array;
  /** The most triangles on one link. */
  readonly mostOnLink: number;
}

/** A list has two neighbours or more, so an edge has five entries at most. They must have 31-bit places. */
const MOST_EDGES = 400_000_000;

export function listNeighbours(
  { vertexCount, layerCount, edgeCount, arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer }: Graph,
  support: Supports,
  mostOnLink: number,
  crew: Crew,
  monitor: WorkMonitor,
): NeighbourLists {
  let supported = 0;
  inSlices(edgeCount, monitor, (from, to) => {
    for (let edge = from; edge < to; edge++) supported += (0 - support[edge]) >>> 31;
  });
  if (supported > MOST_EDGES) {
    throw new FirmTrussError('LIMIT_EXCEEDED', `${supported} edges are in triangles, and the limit is ${MOST_EDGES}.`);
  }
  // Memory that is never written costs nothing.
  const lists = crew.integers(5 * supported);
  const endLists = crew.integers(2 * edgeCount);
  // Layer → the entries of the vertex at hand, and then where its list starts.
  const listOf = new Int32Array(layerCount);
  const layers = new Int32Array(layerCount);
  let filled = 0;

  /** Writes the lists of one vertex, and returns the steps taken. */
  function listAt(u: number): number {
    let steps = 1;
    let count = 0;
    for (let arc = arcStart[u]; arc < arcEnd[u]; arc++) {
      for (let edge = edgeStart[arcLink[arc]], end = edgeStart[arcLink[arc] + 1]; edge < end; edge++, steps += 2) {
        if (support[edge] === 0) continue;
        if (listOf[edgeLayer[edge]] === 0) layers[count++] = edgeLayer[edge];
        listOf[edgeLayer[edge]] += 2;
      }
    }
    for (let i = 0; i < count; i++) {
      const length = listOf[layers[i]];
      listOf[layers[i]] = filled;
      filled += 1 + length;
    }
    for (let arc = arcStart[u]; arc < arcEnd[u]; arc++) {
      for (let edge = edgeStart[arcLink[arc]], end = edgeStart[arcLink[arc] + 1]; edge < end; edge++) {
        if (support[edge] === 0) continue;
        const list = listOf[edgeLayer[edge]];
        lists[list] += 2;
        lists[list + lists[list] - 1] = arcTo[arc];
        lists[list + lists[list]] = edge;
        endLists[2 * edge + (u < arcTo[arc] ? 0 : 1)] = list;
      }
    }
    for (let i = 0; i < count; i++) listOf[layers[i]] = 0;
    return steps;
  }

  for (let u = 0; u < vertexCount; ) {
    let steps = 0;
    while (u < vertexCount && steps < SLICE) steps += listAt(u++);
    monitor.spend(steps);
  }
  return { lists, endLists, mostOnLink };
}

/** Above this ratio of lengths, searching the longer list beats walking it. */
const SKEWED = 8;

/** Finds a link's triangles anew each time, among the common neighbours of its ends. */
export function searchedTriangles(
  { lists, endLists, mostOnLink }: NeighbourLists,
  edgeStart: Int32Array,
  support: Supports,
  monitor: WorkMonitor,
): Triangles {
  const sides = new Int32Array(2 * mostOnLink + 2);
  let filled = 0;
  let steps = 0;

  function find(link: number): number {
    let at = 0;
    for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
      if (support[edge] === 0) continue;
      const a = endLists[2 * edge];
      const b = endLists[2 * edge + 1];
      if (lists[a] > SKEWED * lists[b]) at = search(b, a, at);
      else if (lists[b] > SKEWED * lists[a]) at = search(a, b, at);
      else at = merge(a, b, at);
      steps += Math.min(lists[a], lists[b]);
    }
    filled = at;
    if (steps >= SLICE) {
      monitor.spend(steps);
      steps = 0;
    }
    return 0;
  }

  /** Writes the edges to the common neighbours of two lists from `at` on, and returns where they end. */
  function merge(a: number, b: number, at: number): number {
    const aEnd = a + lists[a];
    const bEnd = b + lists[b];
    for (let i = a + 1, j = b + 1; i < aEnd && j < bEnd; ) {
      const gap = (lists[i] - lists[j]) | 0;
      sides[at] = lists[(i + 1) | 0];
      sides[(at + 1) | 0] = lists[(j + 1) | 0];
      // 2 where a list is not ahead, else 0: the processor cannot predict which.
      const stepA = ((gap - 1) >> 31) & 2;
      const stepB = (~gap >> 31) & 2;
      i = (i + stepA) | 0;
      j = (j + stepB) | 0;
      at = (at + (stepA & stepB)) | 0;
    }
    return at;
  }

  /** As `merge`, by bisecting the long list for each neighbour of the short one that is still joined. */
  function search(short: number, long: number, at: number): number {
    const count = lists[long] >> 1;
    for (let i = short + 1, end = short + lists[short], low = 0; i < end; i += 2) {
      if (support[lists[i + 1]] < 0) continue;
      const neighbour = lists[i];
      for (let left = count - low; left > 1; ) {
        const half = left >> 1;
        low += half & ~((neighbour - lists[long + 1 + 2 * (low + half)]) >> 31);
        left -= half;
      }
      if (lists[long + 1 + 2 * low] !== neighbour) continue;
      sides[at++] = lists[i + 1];
      sides[at++] = lists[long + 2 + 2 * low];
    }
    return at;
  }

  return { sides, find, end: () => filled };
}
