import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import { inSlices, SLICE } from './slices.js';
import type { Triangles } from './triangles.js';

const GONE = -1;
/** With so many links going for each that stays, counting the supports anew is faster than updating them. */
const MOSTLY_GOING = 3;

/** A (k, λ)-FirmTruss that shrinks as k or λ is raised. */
export class ShrinkingTruss {
  k = 2;
  lambda = 1;
  /** The number of links in it. */
  size = 0;
  /** The links that the last step removed; only the first `removedCount` count. */
  readonly removed: Int32Array;
  removedCount = 0;
  /** The first `listed` are its links, rising, among some that the last step removed. */
  private readonly links: Int32Array;
  private listed = 0;
  /** Link → the number of its layers with a support of k − 2 or more. Below λ for a link that is gone or going. */
  private readonly firmLayers: Int32Array;
  private readonly edgeStart: Int32Array;

  /** Starts empty. Call `fill` or `copy`. */
  constructor(
    private readonly graph: Graph,
    private readonly edgeLink: Int32Array,
    /** Edge → the number of triangles on it within the FirmTruss, or GONE. */
    private readonly support: Int32Array,
    private readonly triangles: Triangles,
    private readonly monitor: WorkMonitor,
  ) {
    this.edgeStart = graph.edgeStart;
    this.links = new Int32Array(graph.linkCount);
    this.removed = new Int32Array(graph.linkCount);
    this.firmLayers = new Int32Array(graph.linkCount);
  }

  /** Becomes the (3, 1)-FirmTruss, given the supports in the whole graph: the links that have a triangle. */
  fill(): void {
    this.k = 3;
    inSlices(this.graph.linkCount, this.monitor, (from, to) => this.takeSupported(from, to));
    this.size = this.listed;
  }

  /** Another one, empty, for the same graph. */
  sibling(): ShrinkingTruss {
    const support = new Int32Array(this.support.length);
    inSlices(support.length, this.monitor, (from, to) => support.fill(GONE, from, to));
    return new ShrinkingTruss(this.graph, this.edgeLink, support, this.triangles, this.monitor);
  }

  /** Becomes a copy of `source`, at the cost of its edges alone. This one must be empty. */
  copy(source: ShrinkingTruss): void {
    this.k = source.k;
    this.lambda = source.lambda;
    this.size = source.size;
    this.listed = 0;
    inSlices(source.listed, this.monitor, (from, to) => this.copyLinks(source, from, to));
  }

  raiseK(): void {
    this.k++;
    this.shrink(true);
  }

  raiseLambda(): void {
    this.shrink(false);
  }

  private shrink(kRose: boolean): void {
    const listed = this.listed;
    this.listed = this.removedCount = 0;
    inSlices(listed, this.monitor, (from, to) => (kRose ? this.siftByK(from, to) : this.siftByLambda(from, to)));
    if (!kRose) this.lambda++;
    for (let next = 0; next < this.removedCount; ) {
      const mostlyGoing = this.removedCount - next > MOSTLY_GOING * (this.size - this.removedCount);
      next = mostlyGoing ? this.removeAllAndRecount(next) : this.removeSome(next);
    }
    this.size -= this.removedCount;
  }

  private takeSupported(from: number, to: number): void {
    const { edgeStart, support, firmLayers, links } = this;
    for (let link = from; link < to; link++) {
      let firm = 0;
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) if (support[edge] > 0) firm++;
      firmLayers[link] = firm;
      if (firm > 0) links[this.listed++] = link;
      else this.erase(link);
    }
  }

  private copyLinks(source: ShrinkingTruss, from: number, to: number): void {
    const { edgeStart, support, firmLayers, links, lambda } = this;
    for (let i = from; i < to; i++) {
      const link = source.links[i];
      if (source.firmLayers[link] < lambda) continue;
      links[this.listed++] = link;
      firmLayers[link] = source.firmLayers[link];
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++) support[edge] = source.support[edge];
    }
  }

  /** Counts firm layers anew, and sorts links into those that stay listed and those that go. */
  private siftByK(from: number, to: number): void {
    const { edgeStart, support, firmLayers, links, removed, lambda } = this;
    const tooLittle = this.k - 3;
    for (let i = from; i < to; i++) {
      const link = links[i];
      if (firmLayers[link] < lambda) continue;
      let firm = 0;
      // The sign bit spares a branch that the processor cannot predict.
      for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
        firm += (tooLittle - support[edge]) >>> 31;
      }
      firmLayers[link] = firm;
      if (firm >= lambda) links[this.listed++] = link;
      else removed[this.removedCount++] = link;
    }
  }

  /** Sorts links into those that have a firm layer to spare and those that go when λ is raised. */
  private siftByLambda(from: number, to: number): void {
    const { firmLayers, links, removed, lambda } = this;
    for (let i = from; i < to; i++) {
      const link = links[i];
      if (firmLayers[link] > lambda) links[this.listed++] = link;
      else if (firmLayers[link] === lambda) removed[this.removedCount++] = link;
    }
  }

  /** Takes a slice of `removed` out, from `next` on, and returns the next place. Links that fall too join the list. */
  private removeSome(next: number): number {
    const { removed, triangles, support } = this;
    let steps = 0;
    for (; next < this.removedCount && steps < SLICE; next++) {
      const link = removed[next];
      const intact = this.erase(link);
      steps += 1 + this.edgeStart[link + 1] - this.edgeStart[link];
      if (intact === 0) continue;
      steps += triangles.find(link, support) + triangles.end - triangles.start;
      this.breakTriangles(triangles.sides, triangles.start, intact);
    }
    this.monitor.spend(steps);
    return next;
  }

  /** As `removeSome`, for all of `removed` so far, at the cost of the triangles of the links that stay. */
  private removeAllAndRecount(next: number): number {
    const { removed, removedCount, listed, monitor } = this;
    inSlices(removedCount - next, monitor, (from, to) => {
      for (let i = next + from; i < next + to; i++) this.erase(removed[i]);
    });
    if (removedCount === this.size) return removedCount;
    inSlices(listed, monitor, (from, to) => this.shiftSupports(from, to, 31));
    inSlices(listed, monitor, (from, to) => {
      for (let i = from; i < to; i++)
        if (this.firmLayers[this.links[i]] >= this.lambda) this.supportSides(this.links[i]);
    });
    // Each triangle reached an edge from both its other links.
    inSlices(listed, monitor, (from, to) => this.shiftSupports(from, to, 1));
    this.listed = 0;
    inSlices(listed, monitor, (from, to) => this.siftByK(from, to));
    return removedCount;
  }

  /** One bit halves the supports, and 31 clear them. GONE stays as it is. */
  private shiftSupports(from: number, to: number, bits: number): void {
    const { edgeStart, support, links } = this;
    for (let i = from; i < to; i++) {
      for (let edge = edgeStart[links[i]], end = edgeStart[links[i] + 1]; edge < end; edge++) {
        support[edge] >>= bits;
      }
    }
  }

  /** Adds one to the support of both other edges of each intact triangle on the link. */
  private supportSides(link: number): void {
    const { triangles, support } = this;
    this.monitor.spend(triangles.find(link, support) + triangles.end - triangles.start);
    const { sides, start, end } = triangles;
    for (let at = start; at < end; at += 2) {
      const intact = ~(support[sides[at]] | support[sides[at + 1]]) >>> 31;
      support[sides[at]] += intact;
      support[sides[at + 1]] += intact;
    }
  }

  /** Marks the link's edges as gone, and returns the number of triangles that were on them. */
  private erase(link: number): number {
    const { edgeStart, support } = this;
    let intact = 0;
    for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
      intact += support[edge];
      support[edge] = GONE;
    }
    return intact;
  }

  /** Takes one from the support of both other edges, for the `intact` triangles from `start` on that have them. */
  private breakTriangles(sides: Int32Array, start: number, intact: number): void {
    const { support } = this;
    const justEnough = this.k - 2;
    for (let at = start; intact > 0; at += 2) {
      const left = sides[at];
      const right = sides[at + 1];
      const leftSupport = support[left];
      const rightSupport = support[right];
      // All ones where an edge is gone already, which makes the rest do nothing, without a branch.
      const broken = (leftSupport | rightSupport) >> 31;
      intact += ~broken;
      support[left] = leftSupport + ~broken;
      support[right] = rightSupport + ~broken;
      if ((leftSupport | broken) === justEnough) this.loseLayer(left);
      if ((rightSupport | broken) === justEnough) this.loseLayer(right);
    }
  }

  private loseLayer(edge: number): void {
    const link = this.edgeLink[edge];
    if (this.firmLayers[link]-- === this.lambda) this.removed[this.removedCount++] = link;
  }
}
