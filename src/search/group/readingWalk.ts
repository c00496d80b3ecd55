import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown } from '../../graph/arrays.js';
import { arcCountAt } from '../../graph/graph.js';
import { edgesAt, readExceptHubs } from '../hubs.js';
import type { Region } from '../source.js';

/** No more is read than would, at the mean degree so far, bring the degrees of what has been read to this sum. */
export const MOST_EDGES = 500_000;
/** A vertex with more edges is a hub here. The walk ends there, unless it started there. */
export const MOST_EDGES_PER_VERTEX = 10_000;

/**
 * A lazy random walk from the query that reads the graph as it goes, first where most of it has arrived. It leaves only
 * vertices that have been read, and takes those in one order, so its sums round alike on any source.
 */
export class ReadingWalk {
  /** The query, and then the others in the order of reading, which depends on keys and links alone. */
  readonly vertices: number[];
  /** Those among `vertices` whose arcs were not read. */
  readonly hubs = new Set<number>();
  /** The sum of the degrees of `vertices`. */
  private edgeCount = 0;
  /** Vertex → 1 + its slot, or 0. The walk has slots for `vertices` and their neighbours. */
  private slotOf = new Int32Array(0);
  /** Slot → its vertex. */
  private readonly vertexAt: number[] = [];
  /** Slot → how much of the walk is there. */
  private mass = new Float64Array(0);
  /** The slots of neighbours that are not among `vertices`. */
  private unread: number[] = [];
  /** The vertices whose arcs have been read. */
  private readonly open: { vertex: number; slot: number; degree: number }[] = [];

  /** `query` must have been read. */
  constructor(
    private readonly region: Region,
    query: readonly number[],
    private readonly monitor: WorkMonitor,
  ) {
    this.vertices = [...query];
    this.slotOf = grown(this.slotOf, region.vertexCount);
    for (const vertex of query) this.slotOf[vertex] = this.vertexAt.push(vertex);
    this.openUp(query);
    this.mass.fill(1, 0, query.length);
  }

  /** `vertices` and their neighbours. */
  get seenCount(): number {
    return this.vertexAt.length;
  }

  get meanDegree(): number {
    return Math.max(1, this.edgeCount / this.vertices.length);
  }

  /** Reads on until there are `count` vertices, in this many round trips. Says whether there was anything to read. */
  async readUpTo(count: number, rounds: number): Promise<boolean> {
    const before = this.vertices.length;
    for (let left = rounds; left > 0; left--) {
      this.step();
      this.step();
      const affordable = (MOST_EDGES - this.edgeCount) / this.meanDegree;
      const next = this.takeUnread(Math.floor(Math.min((count - this.vertices.length) / left, affordable)));
      const hubs = await readExceptHubs(this.region, next, MOST_EDGES_PER_VERTEX, this.monitor);
      for (const hub of hubs) this.hubs.add(hub);
      this.edgeCount += MOST_EDGES_PER_VERTEX * hubs.size;
      this.vertices.push(...next);
      this.openUp(next.filter((vertex) => !hubs.has(vertex)));
    }
    return this.vertices.length > before;
  }

  private openUp(vertices: readonly number[]): void {
    const { arcStart, arcEnd, arcTo, vertexCount } = this.region;
    const { vertexAt, unread } = this;
    const slotOf = grown(this.slotOf, vertexCount);
    this.monitor.spend(5 * arcCountAt(this.region, vertices));
    for (const vertex of vertices) {
      for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
        if (slotOf[arcTo[arc]] !== 0) continue;
        unread.push(vertexAt.length);
        slotOf[arcTo[arc]] = vertexAt.push(arcTo[arc]);
      }
      const degree = edgesAt(this.region, vertex, this.monitor);
      this.edgeCount += degree;
      this.open.push({ vertex, slot: slotOf[vertex] - 1, degree });
    }
    const mass = new Float64Array(vertexAt.length);
    mass.set(this.mass);
    this.mass = mass;
    this.slotOf = slotOf;
  }

  /** Half of what is at each open vertex leaves it, in equal parts along its edges. */
  private step(): void {
    const { arcStart, arcEnd, arcTo, arcLink, edgeStart } = this.region;
    const { mass, slotOf, open } = this;
    this.monitor.spend(this.edgeCount);
    const perEdge = open.map(({ slot, degree }) => mass[slot] / (2 * degree));
    for (const { slot } of open) mass[slot] /= 2;
    for (let i = 0; i < open.length; i++) {
      for (let arc = arcStart[open[i].vertex], end = arcEnd[open[i].vertex]; arc < end; arc++) {
        mass[slotOf[arcTo[arc]] - 1] += perEdge[i] * (edgeStart[arcLink[arc] + 1] - edgeStart[arcLink[arc]]);
      }
    }
  }

  /** The `count` unread vertices with most of the walk, in that order. Ties go by key. */
  private takeUnread(count: number): number[] {
    if (count <= 0) return [];
    const { mass, vertexAt, unread } = this;
    const { keys } = this.region;
    this.monitor.spend(50 * unread.length);
    const masses = new Float64Array(unread.length);
    for (let i = 0; i < unread.length; i++) masses[i] = mass[unread[i]];
    const least = masses.sort()[Math.max(0, unread.length - count)];
    const best = unread
      .filter((slot) => mass[slot] >= least)
      .sort((a, b) => mass[b] - mass[a] || keys.compareBytes(vertexAt[a], vertexAt[b]));
    this.unread = unread.filter((slot) => mass[slot] < least).concat(best.slice(count));
    return best.slice(0, count).map((slot) => vertexAt[slot]);
  }
}
