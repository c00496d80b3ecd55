import { bitCount } from '../../graph/bits.js';
import { LinkSet } from './linkSet.js';
import type { Region } from './region.js';
import { Triangles } from './triangles.js';

/** Where a link stands towards a FirmTruss. One in doubt counts as a member until it is dropped. */
export const OUTSIDE = 0;
export const IN_DOUBT = 1;
export const INSIDE = 2;
export type Standing = typeof OUTSIDE | typeof IN_DOUBT | typeof INSIDE;

/**
 * One (k, λ)-FirmTruss while it is being settled, and the peeling that lowering and raising share. It lasts until the
 * next read.
 */
export class Level {
  private k = 0;
  private lambda = 0;
  private standingOf: (link: number) => Standing = () => OUTSIDE;
  /** The links whose standing has been asked for. The next two sets speak of these alone. */
  private readonly known: LinkSet;
  private readonly members: LinkSet;
  private readonly inDoubt: LinkSet;
  /** The links that were found to have their support, and still have it. */
  readonly held: LinkSet;
  /** Held link → how many triangles it can lose, at least, and keep its support. */
  private readonly spare: Int32Array;
  /** Those of the link that was looked at last, among members. */
  private readonly triangles: Triangles;

  constructor(private readonly region: Region) {
    region.effort.spend((region.links.count + 4 * region.adjacency.blockCount) >>> 4);
    this.known = new LinkSet(region);
    this.members = new LinkSet(region);
    this.inDoubt = new LinkSet(region);
    this.held = new LinkSet(region);
    this.spare = new Int32Array(region.links.count);
    this.triangles = new Triangles(region);
  }

  /** Starts afresh. `standingOf` is asked when a link is first met. */
  enter(k: number, lambda: number, standingOf: (link: number) => Standing): void {
    this.k = k;
    this.lambda = lambda;
    this.standingOf = standingOf;
    this.known.clear();
    this.members.clear();
    this.inDoubt.clear();
    this.held.clear();
  }

  has(link: number): boolean {
    return this.known.has(link) ? this.members.has(link) : this.standingOf(link) !== OUTSIDE;
  }

  doubts(link: number): boolean {
    return this.known.has(link) ? this.inDoubt.has(link) : this.standingOf(link) === IN_DOUBT;
  }

  /** Ends the doubt about a link in its favour. */
  admit(link: number): void {
    this.known.add(link);
    this.members.add(link);
    this.inDoubt.delete(link);
    this.held.delete(link);
  }

  /**
   * Whether a link in doubt has its support, and so is held. If not, it is dropped, and the held links that may have
   * needed it go to `unsure`.
   */
  examine(link: number, unsure: number[]): boolean {
    const enough = this.k - 2;
    const count = this.visit(link);
    const spare = count < enough ? -1 : this.triangles.firmSupport(this.lambda, count) - enough;
    if (spare >= 0) {
      this.spare[link] = spare;
      this.held.add(link);
      return true;
    }
    this.known.add(link);
    this.members.delete(link);
    this.inDoubt.delete(link);
    const { length, near, far, bits } = this.triangles;
    const held = this.held.bits;
    for (let i = 0; i < length; i++) {
      if ((bits[i] & (held[near[i]] | held[far[i]])) === 0) continue;
      this.weaken(near[i], bits[i], unsure);
      this.weaken(far[i], bits[i], unsure);
    }
    return false;
  }

  /** Finds the link's triangles of members, and returns their number. */
  visit(link: number): number {
    this.region.countExamined(link);
    this.triangles.find(link);
    return this.keepAmongMembers();
  }

  /** Adds to `reached` and to `queue` the links in doubt that share a triangle with the link that was visited last. */
  reachSides(reached: LinkSet, queue: number[]): void {
    if (!this.keepUnreached(reached)) return;
    this.triangles.keepInAnyLayer();
    this.reach(reached, queue);
  }

  /** The same for a link just found to be held, in the layers where it has its support. */
  reachSupporters(reached: LinkSet, queue: number[]): void {
    if (!this.keepUnreached(reached)) return;
    this.triangles.keepInFirmLayers(this.k - 2);
    this.reach(reached, queue);
  }

  /** The least and the most support that the link can end up with in the layer at this place among its own. */
  supportBounds(link: number, place: number): { least: number; most: number } {
    const { triangles } = this;
    this.region.countExamined(link);
    triangles.find(link);
    triangles.keepInLayers([place]);
    const most = this.keepAmongMembers();
    const { length, near, far, bits } = triangles;
    const inDoubt = this.inDoubt.bits;
    let least = 0;
    for (let i = 0; i < length; i++) {
      least += bitCount(bits[i] & ~(inDoubt[near[i]] | inDoubt[far[i]]));
    }
    return { least, most };
  }

  private keepAmongMembers(): number {
    const { length, near, far, bits } = this.triangles;
    const known = this.known.bits;
    const members = this.members.bits;
    let kept = 0;
    let count = 0;
    for (let i = 0; i < length; i++) {
      const a = near[i];
      const b = far[i];
      let left = bits[i];
      if ((left & ~known[a]) !== 0) this.meet(a, left & ~known[a]);
      left &= members[a];
      if ((left & ~known[b]) !== 0) this.meet(b, left & ~known[b]);
      left &= members[b];
      if (left === 0) continue;
      near[kept] = a;
      far[kept] = b;
      bits[kept++] = left;
      count += bitCount(left);
    }
    this.triangles.length = kept;
    return count;
  }

  /** Keeps the triangles with a link in doubt that has not been reached, and says whether there is one. */
  private keepUnreached(reached: LinkSet): boolean {
    const { length, near, far, bits } = this.triangles;
    const inDoubt = this.inDoubt.bits;
    const old = reached.bits;
    let kept = 0;
    for (let i = 0; i < length; i++) {
      const a = near[i];
      const b = far[i];
      const left = bits[i] & ((inDoubt[a] & ~old[a]) | (inDoubt[b] & ~old[b]));
      if (left === 0) continue;
      near[kept] = a;
      far[kept] = b;
      bits[kept++] = left;
    }
    this.triangles.length = kept;
    return kept > 0;
  }

  private meet(block: number, unknown: number): void {
    const { adjacency, effort } = this.region;
    let members = 0;
    let inDoubt = 0;
    for (let bits = unknown; bits !== 0; bits &= bits - 1) {
      const bit = bits & -bits;
      const standing = this.standingOf(adjacency.linkAt(block, bit));
      if (standing !== OUTSIDE) members |= bit;
      if (standing === IN_DOUBT) inDoubt |= bit;
    }
    this.known.addBits(block, unknown);
    this.members.addBits(block, members);
    this.inDoubt.addBits(block, inDoubt);
    effort.spend(2 + bitCount(unknown));
  }

  /** Takes a triangle from each of these links that is held. */
  private weaken(block: number, sides: number, unsure: number[]): void {
    const { adjacency, effort } = this.region;
    const held = sides & this.held.bits[block];
    if (held !== 0) effort.spend(bitCount(held));
    for (let bits = held; bits !== 0; bits &= bits - 1) {
      const link = adjacency.linkAt(block, bits & -bits);
      if (--this.spare[link] >= 0) continue;
      this.held.delete(link);
      unsure.push(link);
    }
  }

  private reach(reached: LinkSet, queue: number[]): void {
    const { length, near, far, bits } = this.triangles;
    for (let i = 0; i < length; i++) {
      this.reachBlock(near[i], bits[i], reached, queue);
      this.reachBlock(far[i], bits[i], reached, queue);
    }
  }

  private reachBlock(block: number, sides: number, reached: LinkSet, queue: number[]): void {
    const { adjacency, effort } = this.region;
    const fresh = sides & this.inDoubt.bits[block] & ~reached.bits[block];
    if (fresh !== 0) effort.spend(2 * bitCount(fresh));
    for (let bits = fresh; bits !== 0; bits &= bits - 1) {
      const link = adjacency.linkAt(block, bits & -bits);
      reached.add(link);
      queue.push(link);
    }
  }
}
