import type { WorkMonitor } from '../../core/workMonitor.js';
import { peel } from '../../firmtruss/peel.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import { findLink } from '../../graph/graph.js';
import { Ball, UNREACHED } from '../ball.js';
import type { Known, Wishes } from './surroundings.js';

/** Islands with up to this many loose ends grow together, as a round trip costs more than they do. */
const FEW_LOOSE_ENDS = 32;

/**
 * One FirmTruss, bounded by what has been read. A link is *sure* if it holds among the known links alone, and
 * *possible* if it holds while every link that may have unknown triangles is taken to. Between the two it is *open*.
 * A question notes the open links that it hangs on, and `addWishes` says what to read for them.
 */
export class Bounds {
  /** Link → 1. */
  private readonly possible: Uint8Array;
  private readonly openLinks: number[] = [];
  private readonly unreadVertices: number[] = [];

  constructor(
    private readonly known: Known,
    firmness: Firmness,
    /** Link → 1. */
    readonly sure: Uint8Array,
    private readonly monitor: WorkMonitor,
  ) {
    this.possible = peel(known.graph, firmness, monitor, { pinned: known.unread, judged: known.judged }).alive;
  }

  /** Whether the FirmTruss holds the link between two vertices that have been read; null while that is open. */
  holdsLink(from: number, to: number): boolean | null {
    const link = findLink(this.known.graph, from, to);
    if (link < 0 || this.possible[link] === 0) return false;
    if (this.sure[link] === 1) return true;
    this.openLinks.push(link);
    return null;
  }

  /** Whether no link is open at these vertices, which have been read. */
  settles(vertices: readonly number[]): boolean {
    const open = this.openLinksAt(vertices, () => true);
    for (const link of open) this.openLinks.push(link);
    return open.length === 0;
  }

  /**
   * Whether one connected part holds these vertices, which have been read; null while that is open. Each lies on an
   * island of sure links, and the answer is no once an island has no loose end: no unread vertex, and no open link out.
   */
  joins(vertices: readonly number[]): boolean | null {
    const { graph, unread } = this.known;
    const islands: Ball[] = [];
    for (const vertex of vertices) {
      if (islands.some((island) => island.distanceTo(vertex) !== UNREACHED)) continue;
      this.monitor.spend(graph.vertexCount >> 4);
      const island = new Ball(graph, vertex, 'HOPS', this.sure);
      while (!island.complete) island.grow(this.monitor);
      islands.push(island);
    }
    if (islands.length === 1 && islands[0].members.length > 1) return true;
    const ends = islands.map((island) => {
      const links = this.openLinksAt(island.members, (to) => island.distanceTo(to) === UNREACHED);
      const rim = island.members.filter((vertex) => unread[vertex] === 1);
      return { links, rim, count: links.length + rim.length };
    });
    const fewest = ends.reduce((least, { count }) => Math.min(least, count), Infinity);
    if (fewest === 0) return false;
    for (const { links, rim } of ends.filter(({ count }) => count <= Math.max(FEW_LOOSE_ENDS, 2 * fewest))) {
      for (const link of links) this.openLinks.push(link);
      for (const vertex of rim) this.unreadVertices.push(vertex);
    }
    return null;
  }

  /**
   * An open link rests on its triangles' other open links, and at last on some whose triangles are not all known.
   * The unread ends of those are wished for: the more, the nearer they are and the more links they end.
   */
  addWishes(wishes: Wishes): void {
    const { graph, unread, hub, judged } = this.known;
    const { linkFrom, linkTo, arcStart, arcEnd, arcTo } = graph;
    const wish = (vertex: number, weight: number) => {
      if (unread[vertex] === 1) wishes.set(vertex, (wishes.get(vertex) ?? 0) + weight);
    };
    for (const vertex of this.unreadVertices) wish(vertex, 1 / 4);
    const seen = new Uint8Array(graph.linkCount);
    const isNew = (link: number) => this.sure[link] === 0 && seen[link] === 0 && ++seen[link] === 1;
    let ring = this.openLinks.filter(isNew);
    for (let depth = 1; ring.length > 0; depth++) {
      const next: number[] = [];
      for (const link of ring) {
        let [near, far] = [linkFrom[link], linkTo[link]];
        if (judged[link] === 1) {
          for (const other of this.possibleTriangles(near, far)) if (isNew(other)) next.push(other);
          continue;
        }
        wish(near, 1 / depth ** 2);
        wish(far, 1 / depth ** 2);
        if (unread[near] === 1) [near, far] = [far, near];
        if (unread[near] === 1 || hub[far] === 0) continue;
        // Reading the other end's neighbours shows the triangles of a link to a hub as well as reading the hub does.
        this.monitor.spend(10 * (arcEnd[near] - arcStart[near]));
        for (let arc = arcStart[near]; arc < arcEnd[near]; arc++) {
          if (hub[arcTo[arc]] === 0) wish(arcTo[arc], 1 / (depth + 1) ** 2);
        }
      }
      ring = next;
    }
  }

  private openLinksAt(vertices: readonly number[], leadsOn: (to: number) => boolean): number[] {
    const { arcStart, arcEnd, arcTo, arcLink } = this.known.graph;
    const open: number[] = [];
    for (const vertex of vertices) {
      this.monitor.spend(arcEnd[vertex] - arcStart[vertex]);
      for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
        const link = arcLink[arc];
        if (this.possible[link] > this.sure[link] && leadsOn(arcTo[arc])) open.push(link);
      }
    }
    return open;
  }

  /** The other two links of each triangle of possible links on u and v, in whichever layers. */
  private possibleTriangles(u: number, v: number): number[] {
    const { graph } = this.known;
    const { arcStart, arcEnd, arcTo, arcLink } = graph;
    if (arcEnd[u] - arcStart[u] > arcEnd[v] - arcStart[v]) return this.possibleTriangles(v, u);
    this.monitor.spend(10 * (arcEnd[u] - arcStart[u]));
    const links: number[] = [];
    for (let arc = arcStart[u]; arc < arcEnd[u]; arc++) {
      const third = this.possible[arcLink[arc]] === 1 ? findLink(graph, v, arcTo[arc]) : -1;
      if (third >= 0 && this.possible[third] === 1) links.push(arcLink[arc], third);
    }
    return links;
  }
}
