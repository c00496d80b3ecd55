import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import { OrientedLayer } from './orientedLayer.js';
import { accumulate, inSlices, progressOf, SLICE } from './slices.js';

export interface Census {
  /** Edge → the number of triangles on it. */
  readonly support: Int32Array;
  /** Edge → its link. */
  readonly edgeLink: Int32Array;
  /**
   * Every triangle once, in pieces; or null where there are too many to keep. A piece is a series of runs: an edge, a
   * count, and the other two edges of so many of its triangles.
   */
  readonly triangles: Int32Array[] | null;
}

/** Finds each layer's triangles once, and keeps them unless they are more than `mostKept`. */
export function takeCensus(graph: Graph, mostKept: number, monitor: WorkMonitor): Census {
  const edgeLink = linksOfEdges(graph, monitor);
  const { layerStart, edges } = edgesByLayer(graph, monitor);
  let largest = 0;
  for (let layer = 0; layer < graph.layerCount; layer++) {
    largest = Math.max(largest, layerStart[layer + 1] - layerStart[layer]);
  }
  const oriented = new OrientedLayer(graph, edgeLink, largest, monitor);
  const finder = new TriangleFinder(oriented, graph.edgeCount, mostKept);
  const progress = progressOf('Counting triangles', monitor);
  for (let layer = 0; layer < graph.layerCount; layer++) {
    const first = layerStart[layer];
    const size = layerStart[layer + 1] - first;
    if (size < 3) continue;
    oriented.load(edges.subarray(first, first + size));
    for (let vertex = 0; vertex < oriented.vertexCount; ) {
      progress((first + (size * vertex) / oriented.vertexCount) / graph.edgeCount);
      vertex = finder.findSome(vertex, monitor);
    }
  }
  return { support: finder.support, edgeLink, triangles: finder.finish() };
}

function linksOfEdges({ linkCount, edgeCount, edgeStart }: Graph, monitor: WorkMonitor): Int32Array {
  const edgeLink = new Int32Array(edgeCount);
  inSlices(linkCount, monitor, (from, to) => {
    for (let link = from; link < to; link++) {
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) edgeLink[edge] = link;
    }
  });
  return edgeLink;
}

function edgesByLayer({ layerCount, edgeCount, edgeLayer }: Graph, monitor: WorkMonitor) {
  const layerStart = new Int32Array(layerCount + 1);
  inSlices(edgeCount, monitor, (from, to) => {
    for (let edge = from; edge < to; edge++) layerStart[edgeLayer[edge] + 1]++;
  });
  accumulate(layerStart, monitor);
  const next = layerStart.slice();
  const edges = new Int32Array(edgeCount);
  inSlices(edgeCount, monitor, (from, to) => {
    for (let edge = from; edge < to; edge++) edges[next[edgeLayer[edge]]++] = edge;
  });
  return { layerStart, edges };
}

const FIRST_PIECE = 256;
const LARGEST_PIECE = 2 ** 19;

class TriangleFinder {
  readonly support: Int32Array;
  /** Vertex of the layer → 1 + the edge to it from the vertex at hand, or 0. */
  private readonly edgeTo: Int32Array;
  /** The arcs that close a triangle on the arc at hand. */
  private readonly closing: Int32Array;
  private pieces: Int32Array[] | null = [];
  private piece: Int32Array = new Int32Array(FIRST_PIECE);
  private filled = 0;

  constructor(
    private readonly layer: OrientedLayer,
    edgeCount: number,
    /** How many more triangles may be kept. */
    private room: number,
  ) {
    this.support = new Int32Array(edgeCount);
    this.closing = new Int32Array(Math.ceil(Math.sqrt(2 * edgeCount)));
    this.edgeTo = new Int32Array(layer.arcStart.length);
  }

  /** Finds the triangles that start at a slice of the vertices from `vertex` on, and returns the next vertex. */
  findSome(vertex: number, monitor: WorkMonitor): number {
    const { vertexCount, arcStart } = this.layer;
    let steps = 0;
    for (; vertex < vertexCount && steps < SLICE; vertex++) {
      const first = arcStart[vertex];
      const end = arcStart[vertex + 1];
      steps += end - first < 2 ? 1 : this.findAt(first, end);
    }
    monitor.spend(steps);
    return vertex;
  }

  finish(): Int32Array[] | null {
    this.keepPiece();
    return this.pieces;
  }

  /** Finds the triangles on two of one vertex's arcs, and returns the steps taken. */
  private findAt(first: number, end: number): number {
    const { arcStart, arcTo, arcEdge } = this.layer;
    const { edgeTo, closing } = this;
    let steps = end - first;
    for (let arc = first; arc < end; arc++) edgeTo[arcTo[arc]] = arcEdge[arc] + 1;
    for (let arc = first; arc < end; arc++) {
      const onwardEnd = arcStart[arcTo[arc] + 1];
      let onward = arcStart[arcTo[arc]];
      let count = 0;
      // The sign bit spares a branch that the processor cannot predict.
      for (steps += onwardEnd - onward; onward < onwardEnd; onward++) {
        closing[count] = onward;
        count += (0 - edgeTo[arcTo[onward]]) >>> 31;
      }
      if (count > 0) this.record(arcEdge[arc], count);
    }
    for (let arc = first; arc < end; arc++) edgeTo[arcTo[arc]] = 0;
    return steps;
  }

  /** Counts and keeps the triangles of `edge` with the first `count` of `closing`. */
  private record(edge: number, count: number): void {
    if (this.filled + 2 + 2 * count > this.piece.length) this.startPiece(2 + 2 * count);
    const { arcTo, arcEdge } = this.layer;
    const { edgeTo, closing, support, piece } = this;
    support[edge] += count;
    let at = this.filled;
    piece[at++] = edge;
    piece[at++] = count;
    for (let i = 0; i < count; i++) {
      const far = arcEdge[closing[i]];
      const near = edgeTo[arcTo[closing[i]]] - 1;
      support[far]++;
      support[near]++;
      piece[at++] = far;
      piece[at++] = near;
    }
    this.filled = at;
    this.room -= count;
  }

  private startPiece(atLeast: number): void {
    this.keepPiece();
    if (this.pieces === null && this.piece.length >= atLeast) return;
    this.piece = new Int32Array(Math.max(atLeast, Math.min(LARGEST_PIECE, 2 * this.piece.length)));
  }

  private keepPiece(): void {
    if (this.room < 0) this.pieces = null;
    this.pieces?.push(this.piece.subarray(0, this.filled));
    this.filled = 0;
  }
}
