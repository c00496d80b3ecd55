import type { WorkMonitor } from '../core/workMonitor.js';
import { linkK, type Skylines } from '../firmtruss/skyline.js';
import type { Graph } from '../graph/graph.js';

/**
 * The connected FirmTrusses of one λ, for falling k. Lowering k only adds links, so they are kept in a union-find.
 * A component is named by its root.
 */
export class Components {
  /** Root → its vertices. */
  readonly size: Int32Array;
  /** Root → the edges of its links. */
  readonly edgeCount: Int32Array;
  /** Vertex → the next in its component's list, which starts at the root. Joining appends, so no list is ever split. */
  readonly next: Int32Array;
  /** Root → the last in its list. */
  private readonly last: Int32Array;
  private readonly parent: Int32Array;
  /** Root → the k at which it last gained a link. */
  private readonly changedAt: Int32Array;

  constructor(
    private readonly graph: Graph,
    private readonly monitor: WorkMonitor,
  ) {
    const { vertexCount } = graph;
    monitor.spend(2 * vertexCount);
    this.size = new Int32Array(vertexCount).fill(1);
    this.edgeCount = new Int32Array(vertexCount);
    this.next = new Int32Array(vertexCount);
    this.changedAt = new Int32Array(vertexCount);
    this.parent = new Int32Array(vertexCount);
    for (let v = 0; v < vertexCount; v++) this.parent[v] = v;
    this.last = this.parent.slice();
  }

  /** Adds the links that enter at `k`, and gives the components that they are in. */
  add(k: number, links: readonly number[]): number[] {
    const { linkFrom, linkTo, edgeStart } = this.graph;
    this.monitor.spend(20 * links.length);
    const changed: number[] = [];
    for (const link of links) {
      const root = this.join(this.rootOf(linkFrom[link]), this.rootOf(linkTo[link]));
      this.edgeCount[root] += edgeStart[link + 1] - edgeStart[link];
      if (this.changedAt[root] !== k) changed.push(root);
      this.changedAt[root] = k;
    }
    return changed.filter((root) => this.parent[root] === root);
  }

  private rootOf(vertex: number): number {
    const { parent } = this;
    let v = vertex;
    for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
    return v;
  }

  private join(a: number, b: number): number {
    if (a === b) return a;
    const root = this.size[a] >= this.size[b] ? a : b;
    const other = root === a ? b : a;
    this.parent[other] = root;
    this.size[root] += this.size[other];
    this.edgeCount[root] += this.edgeCount[other];
    this.next[this.last[root]] = other;
    this.last[root] = this.last[other];
    return root;
  }
}

export interface Level {
  readonly k: number;
  /** Those in the FirmTruss at this k, and at no larger one. */
  readonly links: readonly number[];
}

/** For each λ from `least.lambda` up that has any: its levels, by falling k, down to `least.k`. */
export function* levelsByLambda(
  graph: Graph,
  skylines: Skylines,
  least: { k: number; lambda: number },
  monitor: WorkMonitor,
): Generator<{ lambda: number; levels: Level[] }> {
  // Those of one λ are among those of the last, so they are kept at the front.
  const links = new Int32Array(graph.linkCount);
  for (let link = 0; link < links.length; link++) links[link] = link;
  for (let lambda = least.lambda, count = links.length; ; lambda++) {
    monitor.spend(10 * count);
    const byK = new Map<number, number[]>();
    let kept = 0;
    for (let i = 0; i < count; i++) {
      const k = linkK(skylines, links[i], lambda);
      if (k < least.k) continue;
      links[kept++] = links[i];
      const level = byK.get(k);
      if (level) level.push(links[i]);
      else byK.set(k, [links[i]]);
    }
    if (kept === 0) return;
    count = kept;
    yield { lambda, levels: Array.from(byK, ([k, own]) => ({ k, links: own })).sort((a, b) => b.k - a.k) };
  }
}
