import type { WorkMonitor } from '../../core/workMonitor.js';
import { inSlices, SLICE } from './slices.js';
import type { SupportedLinks, Supports } from './supportedLinks.js';
import type { Triangles } from './triangles.js';

const GONE = -1;
/** With so many links going for each that stays, counting the supports anew is faster than updating them. */
const MOSTLY_GOING = 12;
/** With so many edges in the graph for each link that is left, copying link by link is faster than copying all. */
const FEW_LEFT = 64;

/** A (k, λ)-FirmTruss that shrinks as k or λ is raised, and notes how far each link came. */
export interface ShrinkingTruss {
  k(): number;
  lambda(): number;
  /** The number of links in it. */
  size(): number;
  raiseK(): void;
  raiseLambda(): void;
  save(): void;
  /** Goes back to what was saved. */
  restore(): void;
}

/** Starts as the (3, 1)-FirmTruss. */
export function shrinkingTruss(
  start: SupportedLinks,
  /** This one's own: edge → the number of triangles on it within the FirmTruss, or GONE. */
  support: Supports,
  { sides, find, end }: Triangles,
  /** A link's first edge + λ − 1 → the largest k at which the link was seen at λ. */
  reach: Uint16Array,
  monitor: WorkMonitor,
): ShrinkingTruss {
  const { edgeStart, edgeLink } = start;
  // The first `listed` are its links, rising, among some that the last step removed.
  const links = new Int32Array(start.links);
  // The first `removedCount` are the links that this step removes.
  const removed = new Int32Array(links.length + 1);
  // Link → the number of its layers with a support of k − 2 or more. Below λ for a link that is gone or going.
  const firmLayers = new Uint16Array(edgeStart.length - 1);
  let k = 3;
  let lambda = 1;
  let size = links.length;
  let listed = size;
  let removedCount = 0;
  let firmLayersKnown = false;
  // The FirmTruss that this step started from.
  let kBefore = k;
  let lambdaBefore = lambda;
  // Until the first step, nothing needs copying.
  let saved = { k, lambda, size, links: start.links, support: start.support };

  function shrink(toK: number, toLambda: number): void {
    const sift = toK === k && firmLayersKnown ? siftByLambda : siftByK;
    kBefore = k;
    lambdaBefore = lambda;
    k = toK;
    lambda = toLambda;
    removedCount = 0;
    siftAll(sift);
    firmLayersKnown = true;
    for (let next = 0; next < removedCount; ) {
      const mostlyGoing = removedCount - next > MOSTLY_GOING * (size - removedCount);
      next = mostlyGoing ? removeAllAndRecount(next) : removeSome(next);
    }
    size -= removedCount;
  }

  function siftAll(sift: (from: number, to: number) => void): void {
    const count = listed;
    listed = 0;
    inSlices(count, monitor, sift);
  }

  /** Counts firm layers anew, and sorts links into those that stay listed and those that go. */
  function siftByK(from: number, to: number): void {
    const tooLittle = k - 3;
    const needed = lambda;
    let staying = listed;
    let going = removedCount;
    for (let i = from; i < to; i++) {
      const link = links[i];
      let edge = edgeStart[link];
      // Here and below, sign bits spare branches that the processor cannot predict.
      const present = ~support[edge] >>> 31;
      let firm = 0;
      for (const last = edgeStart[link + 1]; edge < last; edge++) firm += (tooLittle - support[edge]) >>> 31;
      firmLayers[link] = firm;
      const weak = (firm - needed) >>> 31;
      links[staying] = removed[going] = link;
      staying += 1 - weak;
      going += weak & present;
    }
    listed = staying;
    removedCount = going;
  }

  /** Sorts links into those that had a firm layer to spare and those that go, now that λ is one more. */
  function siftByLambda(from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const link = links[i];
      if (firmLayers[link] >= lambda) links[listed++] = link;
      else if (firmLayers[link] === lambdaBefore) removed[removedCount++] = link;
    }
  }

  /** Takes a slice of `removed` out, from `next` on, and returns the next place. Links that fall too join the list. */
  function removeSome(next: number): number {
    let steps = 0;
    for (; next < removedCount && steps < SLICE; next++) {
      const link = removed[next];
      const first = find(link);
      steps += 1 + edgeStart[link + 1] - edgeStart[link] + breakTriangles(first, erase(link)) - first;
    }
    monitor.spend(steps);
    return next;
  }

  /** Marks the link's edges as gone, notes how far it came, and returns the number of triangles that were on them. */
  function erase(link: number): number {
    let edge = edgeStart[link];
    const point = edge + lambdaBefore - 1;
    if (reach[point] < kBefore) reach[point] = kBefore;
    let intact = 0;
    for (const last = edgeStart[link + 1]; edge < last; edge++) {
      intact += support[edge];
      support[edge] = GONE;
    }
    return intact;
  }

  /** Takes one from the support of both other edges of the `intact` triangles from `at` on. Returns where they end. */
  function breakTriangles(at: number, intact: number): number {
    const justEnough = k - 2;
    for (; intact > 0; at = (at + 2) | 0) {
      const left = sides[at];
      const right = sides[at | 1];
      const leftSupport = support[left];
      const rightSupport = support[right];
      // All ones where an edge is gone already, which makes the rest do nothing.
      const broken = (leftSupport | rightSupport) >> 31;
      intact = (intact + ~broken) | 0;
      support[left] = leftSupport + ~broken;
      support[right] = rightSupport + ~broken;
      if ((leftSupport | broken) === justEnough) loseLayer(left);
      if ((rightSupport | broken) === justEnough) loseLayer(right);
    }
    return at;
  }

  function loseLayer(edge: number): void {
    const link = edgeLink[edge];
    removed[removedCount] = link;
    removedCount += ((firmLayers[link]-- ^ lambda) - 1) >>> 31;
  }

  /** As `removeSome`, for all of `removed` so far, at the cost of the triangles of the links that stay. */
  function removeAllAndRecount(next: number): number {
    const count = removedCount;
    inSlices(count - next, monitor, (from, to) => {
      for (let i = next + from; i < next + to; i++) erase(removed[i]);
    });
    if (count === size) return count;
    // A triangle reaches an edge from both its other links. The 1 keeps the edge's triangles sought meanwhile.
    scaleSupports(0, 1);
    for (let i = 0; i < listed; ) i = supportSome(i);
    scaleSupports(1, support.length);
    siftAll(siftByK);
    return count;
  }

  /** Halves the supports so many times, and caps them at `most`. GONE stays as it is. */
  function scaleSupports(halvings: number, most: number): void {
    inSlices(listed, monitor, (from, to) => {
      for (let i = from; i < to; i++) {
        for (let edge = edgeStart[links[i]], last = edgeStart[links[i] + 1]; edge < last; edge++) {
          support[edge] = Math.min(support[edge] >> halvings, most);
        }
      }
    });
  }

  /** Adds one to both other edges of each intact triangle on a slice of the links from `i` on. Returns the next. */
  function supportSome(i: number): number {
    let steps = 0;
    for (; i < listed && steps < SLICE; i++, steps++) {
      const link = links[i];
      if (firmLayers[link] < lambda) continue;
      for (let at = find(link), last = end(link); at < last; at += 2, steps++) {
        const intact = ~(support[sides[at]] | support[sides[at + 1]]) >>> 31;
        support[sides[at]] += intact;
        support[sides[at + 1]] += intact;
      }
    }
    monitor.spend(steps);
    return i;
  }

  function save(): void {
    if (k === saved.k && lambda === saved.lambda) return;
    const copy = saved.support === start.support ? support.slice() : copySupports(support, saved.support);
    saved = { k, lambda, size, links: links.slice(0, listed), support: copy };
  }

  function restore(): void {
    ({ k, lambda, size } = saved);
    links.set(saved.links);
    listed = saved.links.length;
    copySupports(saved.support, support);
    firmLayersKnown = false;
  }

  /** Copies the supports of the listed links at least. Saving and restoring have the same list, so they copy the same. */
  function copySupports(source: Supports, target: Supports): Supports {
    if (FEW_LEFT * listed > support.length) target.set(source);
    else {
      inSlices(listed, monitor, (from, to) => {
        for (let i = from; i < to; i++) {
          for (let edge = edgeStart[links[i]]; edge < edgeStart[links[i] + 1]; edge++) target[edge] = source[edge];
        }
      });
    }
    return target;
  }

  return {
    k: () => k,
    lambda: () => lambda,
    size: () => size,
    raiseK: () => shrink(k + 1, lambda),
    raiseLambda: () => shrink(k, lambda + 1),
    save,
    restore,
  };
}
