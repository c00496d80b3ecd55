import type { WorkMonitor } from '../core/workMonitor.js';
import { grown } from '../graph/arrays.js';
import type { Adjacency } from '../graph/graph.js';

export type Distance = 'MULTILAYER' | 'HOPS';

export const UNREACHED = 0x7fffffff;

/**
 * The vertices within some distance of one vertex, grown a ring at a time. Every search measures distance with this.
 *
 * A multilayer path pays 1 for an edge and 1 for a change of layer, so the states are (vertex, layer). But any layer of
 * a vertex is at most one change away from its best. So it is enough to keep a vertex's distance, and all the layers
 * in which a shortest path arrives: leaving in one of those costs 1, and in any other 2.
 */
export class Ball {
  /** Every vertex this near is in `members`. */
  radius = 0;
  /** By rising distance. */
  readonly members: number[];
  /** The members at exactly `radius`. Their arcs must have been read before `grow`. */
  rim: number[];
  /** Seen at `radius` + 1, unless a shorter way has been found since. */
  private beyond: number[] = [];
  /** Vertex → 1 + the shortest distance seen, or 0. */
  private level: Int32Array;
  /** Vertex → the head of its list of arrival layers in `arrivals`, which holds (layer, next) pairs; 0 ends a list. */
  private firstArrival: Int32Array;
  private arrivals = new Int32Array(16);
  private arrivalsEnd = 2;
  /** Layer → 1 + the last vertex left that a shortest path reaches in that layer. */
  private freeAt = new Int32Array(0);

  /** Only links marked in `alive` are used, if it is given. */
  constructor(
    private readonly graph: Adjacency,
    centre: number,
    private readonly metric: Distance,
    private readonly alive?: Uint8Array,
  ) {
    this.level = new Int32Array(graph.vertexCount);
    this.firstArrival = new Int32Array(0);
    this.level[centre] = 1;
    this.members = [centre];
    this.rim = [centre];
  }

  /** Whether the ball is the centre's whole component. */
  get complete(): boolean {
    return this.rim.length === 0 && this.beyond.length === 0;
  }

  /** UNREACHED outside the ball. */
  distanceTo(vertex: number): number {
    const level = vertex < this.level.length ? this.level[vertex] : 0;
    return level === 0 || level > this.radius + 1 ? UNREACHED : level - 1;
  }

  grow(monitor: WorkMonitor): void {
    const { graph } = this;
    const multilayer = this.metric === 'MULTILAYER';
    this.level = grown(this.level, graph.vertexCount);
    if (multilayer) {
      this.firstArrival = grown(this.firstArrival, graph.vertexCount);
      this.freeAt = grown(this.freeAt, graph.layerCount);
    }
    const ring = this.beyond;
    this.beyond = [];
    let steps = 0;
    for (const vertex of this.rim) {
      if (multilayer) this.leaveByLayers(vertex, ring);
      else this.leaveByHops(vertex, ring);
      steps += 2 * (graph.arcEnd[vertex] - graph.arcStart[vertex]);
      if (steps > 100_000) {
        monitor.spend(steps);
        steps = 0;
      }
    }
    monitor.spend(steps);
    this.radius++;
    this.rim = ring;
    this.beyond = this.beyond.filter((vertex) => this.level[vertex] === this.radius + 2);
    for (const vertex of ring) this.members.push(vertex);
  }

  private leaveByHops(vertex: number, ring: number[]): void {
    const { arcEnd, arcTo, arcLink } = this.graph;
    const { level, alive } = this;
    for (let arc = this.graph.arcStart[vertex], end = arcEnd[vertex]; arc < end; arc++) {
      if (level[arcTo[arc]] !== 0 || (alive !== undefined && alive[arcLink[arc]] === 0)) continue;
      level[arcTo[arc]] = this.radius + 2;
      ring.push(arcTo[arc]);
    }
  }

  private leaveByLayers(vertex: number, ring: number[]): void {
    const { arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = this.graph;
    const { level, alive, freeAt, firstArrival } = this;
    const here = this.radius + 1;
    for (let at = firstArrival[vertex]; at !== 0; at = this.arrivals[at + 1]) freeAt[this.arrivals[at]] = vertex + 1;
    for (let arc = this.graph.arcStart[vertex], end = arcEnd[vertex]; arc < end; arc++) {
      const to = arcTo[arc];
      if ((level[to] !== 0 && level[to] <= here) || (alive !== undefined && alive[arcLink[arc]] === 0)) continue;
      for (let edge = edgeStart[arcLink[arc]], last = edgeStart[arcLink[arc] + 1]; edge < last; edge++) {
        const layer = edgeLayer[edge];
        const there = here === 1 || freeAt[layer] === vertex + 1 ? here + 1 : here + 2;
        if (level[to] === 0 || there < level[to]) {
          level[to] = there;
          firstArrival[to] = 0;
          (there === here + 1 ? ring : this.beyond).push(to);
        }
        if (there === level[to]) this.arrive(to, layer);
      }
    }
  }

  private arrive(vertex: number, layer: number): void {
    const head = this.firstArrival[vertex];
    if (head !== 0 && this.arrivals[head] === layer) return;
    const at = this.arrivalsEnd;
    this.arrivalsEnd += 2;
    if (this.arrivalsEnd > this.arrivals.length) this.arrivals = grown(this.arrivals, this.arrivalsEnd);
    this.arrivals[at] = layer;
    this.arrivals[at + 1] = head;
    this.firstArrival[vertex] = at;
  }
}

/** Vertex → its largest distance to any of `sources`, or UNREACHED where that is above `bound`. All arcs must be read. */
export function queryDistances(
  graph: Adjacency,
  sources: readonly number[],
  metric: Distance,
  monitor: WorkMonitor,
  { bound = UNREACHED, alive }: { bound?: number; alive?: Uint8Array } = {},
): Int32Array {
  const farthest = new Int32Array(graph.vertexCount);
  for (const source of sources) {
    const ball = new Ball(graph, source, metric, alive);
    while (ball.radius < bound && !ball.complete && ball.members.length < graph.vertexCount) ball.grow(monitor);
    for (let v = 0; v < graph.vertexCount; v++) farthest[v] = Math.max(farthest[v], ball.distanceTo(v));
  }
  return farthest;
}
