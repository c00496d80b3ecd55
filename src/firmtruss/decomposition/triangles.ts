import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown, lowerBound } from '../../graph/arrays.js';
import type { Graph } from '../../graph/graph.js';
import type { Census } from './census.js';
import { accumulate, inSlices, SLICE } from './slices.js';

/** The triangles on a link, in all its layers. */
export interface Triangles {
  /** After `find`: from `start` up to `end`, each triangle's other two edges. Broken triangles may be among them. */
  readonly sides: Int32Array;
  readonly start: number;
  readonly end: number;
  /** `support` is negative for the edges that are gone. Returns the steps taken. */
  find(link: number, support: Int32Array): number;
}

/** Every link's triangles, written out: 24 bytes a triangle. */
export class ListedTriangles implements Triangles {
  readonly sides: Int32Array;
  start = 0;
  end = 0;
  /** Link → its first entry in `sides`. A link's entries end where the next link's start. */
  private readonly sideStart: Int32Array;

  /** Empties `pieces`, the census's triangles, as it goes. */
  constructor(
    { linkCount, edgeCount }: Graph,
    { support, edgeLink }: Census,
    pieces: Int32Array[],
    monitor: WorkMonitor,
  ) {
    const sideStart = new Int32Array(linkCount + 1);
    inSlices(edgeCount, monitor, (from, to) => {
      for (let edge = from; edge < to; edge++) sideStart[edgeLink[edge]] += 2 * support[edge];
    });
    accumulate(sideStart, monitor);
    this.sideStart = sideStart;
    this.sides = new Int32Array(sideStart[linkCount]);
    while (pieces.length > 0) {
      const piece = pieces.pop() as Int32Array;
      for (let at = 0; at < piece.length; ) at = this.placeSome(piece, edgeLink, at, monitor);
    }
  }

  find(link: number): number {
    this.start = this.sideStart[link];
    this.end = this.sideStart[link + 1];
    return 1;
  }

  /** Places a slice of the runs from `first` on, and returns where the next one starts. */
  private placeSome(piece: Int32Array, edgeLink: Int32Array, first: number, monitor: WorkMonitor): number {
    let at = first;
    while (at < piece.length && at < first + SLICE) at = this.placeRun(piece, edgeLink, at);
    monitor.spend(at - first);
    return at;
  }

  /** Fills each link's entries from their end, which leaves `sideStart` at their start. */
  private placeRun(piece: Int32Array, edgeLink: Int32Array, at: number): number {
    const { sides, sideStart } = this;
    const edge = piece[at++];
    const length = 2 * piece[at++];
    let own = sideStart[edgeLink[edge]] - length;
    sideStart[edgeLink[edge]] = own;
    for (const end = at + length; at < end; at += 2) {
      const far = piece[at];
      const near = piece[at + 1];
      const farLink = edgeLink[far];
      const nearLink = edgeLink[near];
      const farAt = sideStart[farLink] - 2;
      const nearAt = sideStart[nearLink] - 2;
      sideStart[farLink] = farAt;
      sideStart[nearLink] = nearAt;
      sides[own++] = sides[nearAt] = far;
      sides[own++] = sides[farAt] = near;
      sides[farAt + 1] = sides[nearAt + 1] = edge;
    }
    return at;
  }
}

/** Above this ratio of degrees, searching the longer list of neighbours beats walking it. */
const SKEWED = 8;

/** Finds a link's triangles anew each time, among the common neighbours of its ends. Needs next to no memory. */
export class SearchedTriangles implements Triangles {
  sides = new Int32Array(64);
  readonly start = 0;
  end = 0;

  constructor(private readonly graph: Graph) {}

  find(link: number, support: Int32Array): number {
    const { linkFrom, linkTo, arcStart, arcEnd, arcTo, arcLink, edgeStart } = this.graph;
    const u = linkFrom[link];
    const v = linkTo[link];
    const few = arcEnd[u] - arcStart[u] <= arcEnd[v] - arcStart[v] ? u : v;
    const many = u + v - few;
    const fewEnd = arcEnd[few];
    const manyEnd = arcEnd[many];
    const skewed = manyEnd - arcStart[many] > SKEWED * (fewEnd - arcStart[few]);
    let steps = SKEWED * (fewEnd - arcStart[few]);
    this.end = 0;
    for (let arc = arcStart[few], other = arcStart[many]; arc < fewEnd; arc++) {
      const neighbour = arcTo[arc];
      if (skewed) other = lowerBound(arcTo, other, manyEnd, neighbour);
      else while (other < manyEnd && arcTo[other] < neighbour) other++;
      if (other === manyEnd) break;
      if (arcTo[other] !== neighbour) continue;
      const left = arcLink[arc];
      const right = arcLink[other];
      if (support[edgeStart[left]] >= 0 && support[edgeStart[right]] >= 0) steps += this.addShared(link, left, right);
    }
    return steps;
  }

  /** Adds a triangle for each layer that the three links share, and returns the steps taken. */
  private addShared(link: number, left: number, right: number): number {
    const { edgeStart, edgeLayer } = this.graph;
    const end = edgeStart[link + 1];
    const leftEnd = edgeStart[left + 1];
    const rightEnd = edgeStart[right + 1];
    let edge = edgeStart[link];
    let l = edgeStart[left];
    let r = edgeStart[right];
    const steps = end - edge + (leftEnd - l) + (rightEnd - r);
    if (this.end + 2 * (end - edge) > this.sides.length) this.sides = grown(this.sides, this.end + 2 * (end - edge));
    for (; edge < end; edge++) {
      const layer = edgeLayer[edge];
      while (l < leftEnd && edgeLayer[l] < layer) l++;
      while (r < rightEnd && edgeLayer[r] < layer) r++;
      if (l === leftEnd || r === rightEnd) break;
      if (edgeLayer[l] !== layer || edgeLayer[r] !== layer) continue;
      this.sides[this.end++] = l;
      this.sides[this.end++] = r;
    }
    return steps;
  }
}
