import type { WorkMonitor } from '../../core/workMonitor.js';
import { fillRows, numberRows } from '../../firmtruss/layerRows.js';
import type { Graph } from '../../graph/graph.js';
import type { Distance } from '../ball.js';

/**
 * Breadth-first search from 32 sources at once, one bit each, in a connected graph. A state is a vertex in one layer,
 * or under HOPS just a vertex. It pulls its neighbours' bits, and stops as soon as it has them all.
 */
export class Flood {
  static readonly WIDTH = 32;
  /** State → its vertex. */
  private readonly vertexOf: Int32Array;
  /** State → where its neighbours start in `neighbour`. */
  private readonly start: Int32Array;
  private readonly neighbour: Int32Array;
  /** Vertex → the sources that have reached it. */
  private readonly reached: Int32Array;
  /** State → the sources that can leave it now with no change of layer left to pay; and the same a step later. */
  private ready: Int32Array;
  private next: Int32Array;

  constructor(
    graph: Graph,
    distance: Distance,
    private readonly monitor: WorkMonitor,
  ) {
    monitor.spend(12 * graph.edgeCount);
    if (distance === 'HOPS') {
      this.vertexOf = Int32Array.from({ length: graph.vertexCount }, (_, v) => v);
      this.start = Int32Array.from({ length: graph.vertexCount + 1 }, (_, v) => (v === 0 ? 0 : graph.arcEnd[v - 1]));
      this.neighbour = graph.arcTo;
    } else {
      const all = new Uint8Array(graph.linkCount).fill(1);
      const numbers = numberRows(graph, all);
      const { rowStart, cellRow } = fillRows(graph, numbers, all);
      this.vertexOf = numbers.rowVertex;
      this.start = rowStart;
      this.neighbour = cellRow;
    }
    this.reached = new Int32Array(graph.vertexCount);
    this.ready = new Int32Array(this.start.length - 1);
    this.next = new Int32Array(this.start.length - 1);
  }

  /** The largest distance from a source to a target, or `least` if that is more. */
  farthest(sources: Int32Array, targets: Int32Array, least: number): number {
    const { reached, vertexOf } = this;
    // Bits without a source count as having arrived everywhere.
    const unused = sources.length === Flood.WIDTH ? 0 : -1 << sources.length;
    reached.fill(unused);
    for (let bit = 0; bit < sources.length; bit++) reached[sources[bit]] |= 1 << bit;
    for (let state = 0; state < vertexOf.length; state++) this.ready[state] = reached[vertexOf[state]];
    let distance = 0;
    for (let target = 0; target < targets.length; ) {
      if (reached[targets[target]] === -1) target++;
      else {
        this.step();
        distance++;
      }
    }
    return Math.max(least, distance);
  }

  private step(): void {
    const { vertexOf, start, neighbour, reached, ready, next } = this;
    let steps = next.length;
    for (let state = 0; state < next.length; state++) {
      let bits = reached[vertexOf[state]];
      let at = start[state];
      for (const end = start[state + 1]; at < end && bits !== -1; at++) bits |= ready[neighbour[at]];
      steps += at - start[state];
      next[state] = bits;
    }
    for (let state = 0; state < next.length; state++) reached[vertexOf[state]] |= next[state];
    this.ready = next;
    this.next = ready;
    this.monitor.spend(steps);
  }
}
