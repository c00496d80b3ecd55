import type { Corner, Link } from './link.js';
import type { Region } from './region.js';
import { firmSupport, isFirmInAny, type Members, supportingLinks, trianglesOf } from './support.js';

/**
 * Raises k at λ wherever the gains allow, one level after the other. Smaller λ must have been raised already.
 * Adds a link to `raised` each time that it rises by one. Returns false if it had to take unread links on trust:
 * the rises are then a guess, which serves only to find out what to read.
 */
export function raise(region: Region, lambda: number, gains: readonly Corner[], raised: Link[]): boolean {
  /** k → the gains whose link has reached it. */
  const seedsByK: Corner[][] = [];
  const place = (seed: Corner) => {
    const k = seed.link.k(lambda);
    while (seedsByK.length <= k) seedsByK.push([]);
    seedsByK[k].push(seed);
  };
  for (const gain of gains) place(gain);

  let certain = true;
  for (let k = 2; k < seedsByK.length; k++) {
    if (seedsByK[k].length === 0) continue;
    region.effort.spend(10 * seedsByK[k].length);
    const rise = new Rise(region, k + 1, lambda, raised);
    for (const seed of seedsByK[k]) if (rise.mayFollowFrom(seed)) rise.spreadFrom(seed.link);
    for (const seed of seedsByK[k]) if (seed.link.k(lambda) > k) place(seed);
    certain &&= rise.certain;
  }
  return certain;
}

/**
 * Finds the links that join the (k, λ)-FirmTruss. FirmTrusses nest, so a candidate lies in both the (k − 1, λ)- and
 * the (k, λ − 1)-FirmTruss. Candidates count as members until they are refused.
 */
class Rise implements Members {
  certain = true;
  private readonly level: number;

  constructor(
    private readonly region: Region,
    private readonly k: number,
    private readonly lambda: number,
    private readonly raised: Link[],
  ) {
    this.level = region.newPass();
  }

  has(link: Link): boolean {
    const k = link.k(this.lambda);
    if (k !== this.k - 1) return k >= this.k;
    return link.refusedIn !== this.level && (this.lambda === 1 || link.k(this.lambda - 1) >= this.k);
  }

  /** Whatever rises, some link among it is firm in a layer where it has a new edge or a new triangle. */
  mayFollowFrom({ link, left, right, layers }: Corner): boolean {
    if (!this.isCandidate(link) || !this.has(left) || !this.has(right)) return false;
    return !this.region.canExamine(link) || isFirmInAny(this.region, link, layers, this.k - 2, this);
  }

  /** Decides on the seed, and then on each candidate that shares a triangle with a link that rose. */
  spreadFrom(seed: Link): void {
    const seeds = [seed];
    for (const next of seeds) {
      if (!this.isCandidate(next)) continue;
      for (const link of this.prove(next)) {
        const { sides } = trianglesOf(this.region, link);
        this.region.effort.spend(2 * sides.length);
        for (let i = 0; i < sides.length; i++) {
          if (this.isCandidate(sides[i]) && this.has(sides[i ^ 1])) seeds.push(sides[i]);
        }
      }
    }
  }

  private isCandidate(link: Link): boolean {
    return link.k(this.lambda) < this.k && this.has(link);
  }

  /**
   * Examines the candidates that the seed leans on, nearest first, until the seed is refused or they all hold each
   * other up. In that case raises them, and returns them.
   */
  private prove(seed: Link): Link[] {
    const { region, lambda, k } = this;
    const pass = region.newPass();
    const queue = [seed];
    seed.queuedIn = pass;
    for (const link of queue) {
      if (!region.canExamine(link)) continue;
      if (this.examine(link, pass)) {
        for (const side of supportingLinks(link, k - 2)) {
          if (side.queuedIn === pass || !this.isCandidate(side)) continue;
          side.queuedIn = pass;
          queue.push(side);
        }
      } else {
        this.refuse(link, pass);
        if (seed.refusedIn === this.level) return [];
      }
    }
    const proven: Link[] = [];
    for (const link of queue) {
      if (link.examinedIn !== pass) {
        region.waitFor(link, lambda);
        this.certain = false;
      } else if (link.refusedIn !== this.level) {
        region.setK(link, lambda, k);
        this.raised.push(link);
        proven.push(link);
      }
    }
    return proven;
  }

  private examine(link: Link, pass: number): boolean {
    link.examinedIn = pass;
    link.spare = firmSupport(this.region, link, this.lambda, this) - (this.k - 2);
    return link.spare >= 0;
  }

  /** Refuses the link, and the examined candidates that cannot do without it. */
  private refuse(first: Link, pass: number): void {
    first.refusedIn = this.level;
    const refused = [first];
    for (const link of refused) {
      const { sides } = trianglesOf(this.region, link);
      this.region.effort.spend(sides.length);
      for (const side of sides) {
        if (side.examinedIn !== pass || side.refusedIn === this.level) continue;
        if (--side.spare >= 0 || this.examine(side, pass)) continue;
        side.refusedIn = this.level;
        refused.push(side);
      }
    }
  }
}
