import type { Link } from './link.js';
import type { Region } from './region.js';
import { firmSupport, type Members, trianglesOf } from './support.js';

/**
 * The (k, λ)-FirmTruss together with the links that may yet join it. FirmTrusses nest, so a candidate lies in both the
 * (k − 1, λ)- and the (k, λ − 1)-FirmTruss. It counts as a member until it is refused.
 */
export class Candidates implements Members {
  private readonly mark: number;

  constructor(
    private readonly region: Region,
    readonly k: number,
    readonly lambda: number,
    /** Unless 0, only links queued in this pass are candidates. */
    private readonly within = 0,
  ) {
    this.mark = region.newPass();
  }

  has(link: Link): boolean {
    const k = link.k(this.lambda);
    if (k !== this.k - 1) return k >= this.k;
    if (link.refusedIn === this.mark) return false;
    if (this.within !== 0) return link.queuedIn === this.within;
    return this.lambda === 1 || link.k(this.lambda - 1) >= this.k;
  }

  isCandidate(link: Link): boolean {
    return link.k(this.lambda) < this.k && this.has(link);
  }

  /** Whether the candidate has its support. If not, refuses it, and those examined in this pass that needed it. */
  examine(first: Link, pass: number): boolean {
    if (this.isSupported(first, pass)) return true;
    first.refusedIn = this.mark;
    const refused = [first];
    for (const link of refused) {
      const { sides } = trianglesOf(this.region, link);
      this.region.effort.spend(sides.length);
      for (const side of sides) {
        if (side.examinedIn !== pass || side.refusedIn === this.mark) continue;
        if (--side.spare >= 0 || this.isSupported(side, pass)) continue;
        side.refusedIn = this.mark;
        refused.push(side);
      }
    }
    return false;
  }

  /** The most of these candidates that hold each other up without any other candidate. */
  selfSupporting(links: readonly Link[]): Link[] {
    const pass = this.region.newPass();
    const alone = new Candidates(this.region, this.k, this.lambda, pass);
    for (const link of links) link.queuedIn = pass;
    for (const link of links) alone.examine(link, pass);
    return links.filter((link) => alone.has(link));
  }

  private isSupported(link: Link, pass: number): boolean {
    link.examinedIn = pass;
    link.spare = firmSupport(this.region, link, this.lambda, this) - (this.k - 2);
    return link.spare >= 0;
  }
}
