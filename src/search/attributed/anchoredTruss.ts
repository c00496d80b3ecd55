import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import { Truss } from '../../firmtruss/truss.js';
import type { Graph } from '../../graph/graph.js';

const LOOSE = 0x7fffffff;

/** The vertices that go with one that is removed. */
export interface Fallout {
  /** Left without a link. */
  readonly unsupported: readonly number[];
  /** Still in a FirmTruss, but not in that of the query. */
  readonly cutOff: readonly number[];
}

/**
 * A connected FirmTruss that stays connected, and keeps its query, while vertices are removed.
 *
 * Searching it anew after each removal would be quadratic. So each vertex hangs by a link from one of lesser depth, up
 * to a query vertex. One whose link goes looks for another. If it has none it comes loose, and so may those below it;
 * then the loose ones are hung from any neighbour that is not. Those that remain are cut off.
 */
export class AnchoredTruss {
  private readonly truss: Truss;
  /** Vertex → 1 if no answer within the present one can do without it. */
  private readonly essential: Uint8Array;
  private readonly depth: Int32Array;
  /** Vertex → the link that it hangs by, or -1. */
  private readonly hangsBy: Int32Array;
  /** (vertex, depth, hangsBy) before each change of the removal under way. */
  private journal: number[] = [];

  /** `graph` must be a connected FirmTruss. */
  constructor(
    private readonly graph: Graph,
    firmness: Firmness,
    query: readonly number[],
    private readonly monitor: WorkMonitor,
  ) {
    this.truss = new Truss(graph, firmness, monitor);
    this.essential = new Uint8Array(graph.vertexCount);
    for (const q of query) this.essential[q] = 1;
    this.depth = new Int32Array(graph.vertexCount).fill(LOOSE);
    this.hangsBy = new Int32Array(graph.vertexCount).fill(-1);
    this.depth[query[0]] = 0;
    this.spread([query[0]]);
  }

  /** Null where the query would be lost or split. Then nothing has changed. */
  remove(vertex: number): Fallout | null {
    const { truss, essential } = this;
    const { linkFrom, linkTo } = this.graph;
    const links = truss.tryRemoveVertex(vertex, essential);
    if (links) {
      this.monitor.spend(20 * links.length);
      this.journal = [];
      const unsupported = new Set<number>();
      const shaken: number[] = [];
      for (const link of links) {
        for (const end of [linkFrom[link], linkTo[link]]) {
          if (!truss.holds(end)) unsupported.add(end);
          else if (this.hangsBy[end] === link) shaken.push(end);
        }
      }
      const cutOff = this.rehang(shaken);
      if (cutOff.every((v) => essential[v] === 0)) {
        truss.removeVertices(cutOff);
        unsupported.delete(vertex);
        return { unsupported: [...unsupported], cutOff };
      }
      this.undo();
    }
    essential[vertex] = 1;
    return null;
  }

  /** Returns the vertices that are cut off. */
  private rehang(shaken: number[]): number[] {
    const { arcStart, arcEnd, arcTo, arcLink } = this.graph;
    const { depth, hangsBy } = this;
    const loose: number[] = [];
    for (const v of shaken) {
      if (depth[v] === LOOSE) continue;
      const arc = this.arcUp(v, depth[v]);
      if (arc >= 0) {
        this.hang(v, depth[v], arcLink[arc]);
        continue;
      }
      this.hang(v, LOOSE, -1);
      loose.push(v);
      for (let a = arcStart[v]; a < arcEnd[v]; a++)
        if (hangsBy[arcTo[a]] === arcLink[a] && this.truss.alive[arcLink[a]] === 1) shaken.push(arcTo[a]);
    }
    const caught: number[] = [];
    for (const v of loose) {
      const arc = this.arcUp(v, LOOSE);
      if (arc < 0) continue;
      this.hang(v, depth[arcTo[arc]] + 1, arcLink[arc]);
      caught.push(v);
    }
    this.spread(caught);
    return loose.filter((v) => depth[v] === LOOSE);
  }

  /** The living arc to the neighbour of least depth, if that is less than `below`; or -1. */
  private arcUp(vertex: number, below: number): number {
    const { arcStart, arcEnd, arcTo, arcLink } = this.graph;
    this.monitor.spend(4 * (arcEnd[vertex] - arcStart[vertex]));
    let best = -1;
    for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
      if (this.truss.alive[arcLink[arc]] === 0 || this.depth[arcTo[arc]] >= below) continue;
      below = this.depth[arcTo[arc]];
      best = arc;
    }
    return best;
  }

  /** Hangs every loose vertex that can be reached from those in `queue`. */
  private spread(queue: number[]): void {
    const { arcStart, arcEnd, arcTo, arcLink } = this.graph;
    for (const v of queue) {
      this.monitor.spend(2 * (arcEnd[v] - arcStart[v]));
      for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
        if (this.truss.alive[arcLink[arc]] === 0 || this.depth[arcTo[arc]] !== LOOSE) continue;
        this.hang(arcTo[arc], this.depth[v] + 1, arcLink[arc]);
        queue.push(arcTo[arc]);
      }
    }
  }

  private hang(vertex: number, depth: number, link: number): void {
    this.journal.push(vertex, this.depth[vertex], this.hangsBy[vertex]);
    this.depth[vertex] = depth;
    this.hangsBy[vertex] = link;
  }

  private undo(): void {
    const { journal } = this;
    this.truss.undo();
    for (let i = journal.length - 3; i >= 0; i -= 3) {
      this.depth[journal[i]] = journal[i + 1];
      this.hangsBy[journal[i]] = journal[i + 2];
    }
  }
}
