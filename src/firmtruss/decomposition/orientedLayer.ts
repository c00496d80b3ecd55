import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import { accumulate, inSlices } from './slices.js';

/**
 * One layer at a time, with vertex numbers of its own, and each edge as an arc towards the end of greater degree.
 * No vertex then has more than √(2 × edges) arcs, and a triangle has one vertex with arcs to both others.
 * Loading costs the layer's edges, whatever the size of the graph.
 */
export class OrientedLayer {
  vertexCount = 0;
  /** Vertex → its first arc. A vertex's arcs end where the next vertex's start. */
  readonly arcStart: Int32Array;
  /** Arc → the vertex that it reaches. */
  readonly arcTo: Int32Array;
  /** Arc → its edge in the graph. */
  readonly arcEdge: Int32Array;
  /** Vertex of the graph → its number here, if `origin` agrees. */
  private readonly number: Int32Array;
  /** Vertex → its number in the graph. */
  private readonly origin: Int32Array;
  private readonly degree: Int32Array;
  /** Place in `edges` → the vertex that its arc leaves, and the one that it reaches. */
  private readonly tail: Int32Array;
  private readonly head: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly edgeLink: Int32Array,
    mostEdges: number,
    private readonly monitor: WorkMonitor,
  ) {
    const mostVertices = Math.min(graph.vertexCount, 2 * mostEdges);
    this.number = new Int32Array(graph.vertexCount);
    this.origin = new Int32Array(mostVertices);
    this.degree = new Int32Array(mostVertices);
    this.arcStart = new Int32Array(mostVertices + 1);
    this.arcTo = new Int32Array(mostEdges);
    this.arcEdge = new Int32Array(mostEdges);
    this.tail = new Int32Array(mostEdges);
    this.head = new Int32Array(mostEdges);
  }

  load(edges: Int32Array): void {
    this.vertexCount = 0;
    inSlices(edges.length, this.monitor, (from, to) => this.numberEnds(edges, from, to));
    this.arcStart.fill(0, 0, this.vertexCount + 1);
    inSlices(edges.length, this.monitor, (from, to) => this.orient(from, to));
    accumulate(this.arcStart.subarray(0, this.vertexCount + 1), this.monitor);
    inSlices(edges.length, this.monitor, (from, to) => this.placeArcs(edges, from, to));
  }

  private numberEnds(edges: Int32Array, from: number, to: number): void {
    const { edgeLink, tail, head } = this;
    const { linkFrom, linkTo } = this.graph;
    for (let i = from; i < to; i++) {
      const link = edgeLink[edges[i]];
      tail[i] = this.meet(linkFrom[link]);
      head[i] = this.meet(linkTo[link]);
    }
  }

  /** Counts one more edge at a vertex of the graph, and returns its number here. */
  private meet(original: number): number {
    let vertex = this.number[original];
    if (vertex >= this.vertexCount || this.origin[vertex] !== original) {
      vertex = this.number[original] = this.vertexCount++;
      this.origin[vertex] = original;
      this.degree[vertex] = 0;
    }
    this.degree[vertex]++;
    return vertex;
  }

  /** Ties keep the graph's direction, from the lesser vertex to the greater, so the arcs make no cycle. */
  private orient(from: number, to: number): void {
    const { tail, head, degree, arcStart } = this;
    for (let i = from; i < to; i++) {
      const u = tail[i];
      const v = head[i];
      if (degree[u] > degree[v]) {
        tail[i] = v;
        head[i] = u;
      }
      arcStart[tail[i]]++;
    }
  }

  /** Fills each vertex's arcs from their end, which leaves `arcStart` at their start. */
  private placeArcs(edges: Int32Array, from: number, to: number): void {
    const { tail, head, arcStart, arcTo, arcEdge } = this;
    for (let i = from; i < to; i++) {
      const arc = --arcStart[tail[i]];
      arcTo[arc] = head[i];
      arcEdge[arc] = edges[i];
    }
  }
}
