import { Candidates } from './candidates.js';
import type { Corner, Link } from './link.js';
import type { Region } from './region.js';
import { isFirmInAny, supportingLinks, trianglesOf } from './support.js';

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

/** How much farther each attempt at a proof looks than the one before. */
const WIDENING = 4;

/** Finds the links that join one (k, λ)-FirmTruss. */
class Rise {
  certain = true;
  private readonly candidates: Candidates;

  constructor(
    private readonly region: Region,
    private readonly k: number,
    private readonly lambda: number,
    private readonly raised: Link[],
  ) {
    this.candidates = new Candidates(region, k, lambda);
  }

  /** Whatever rises, some link among it is firm in a layer where it has a new edge or a new triangle. */
  mayFollowFrom({ link, left, right, layers }: Corner): boolean {
    const { region, candidates } = this;
    if (!candidates.isCandidate(link) || !candidates.has(left) || !candidates.has(right)) return false;
    return !region.canExamine(link) || isFirmInAny(region, link, layers, this.k - 2, candidates);
  }

  /** Decides on the seed, and then on each candidate that shares a triangle with a link that rose. */
  spreadFrom(seed: Link): void {
    const { region, candidates, raised } = this;
    let next = raised.length;
    for (this.decide(seed); next < raised.length; next++) {
      const { sides } = trianglesOf(region, raised[next]);
      region.effort.spend(2 * sides.length);
      for (let i = 0; i < sides.length; i++) if (candidates.has(sides[i ^ 1])) this.decide(sides[i]);
    }
  }

  /**
   * Raises or refuses a candidate. The candidates around it can be thousands where a few settle the matter, so it
   * starts over with a wider limit each time, which also drops what only refused links had led it to.
   */
  private decide(seed: Link): void {
    const { region, candidates } = this;
    for (let limit = 1; candidates.isCandidate(seed); limit *= WIDENING) {
      const { supported, open, settled } = this.explore(seed, limit);
      if (!candidates.isCandidate(seed)) return;
      this.admit(open.length === 0 ? supported : candidates.selfSupporting(supported));
      if (!settled || !candidates.isCandidate(seed)) continue;
      for (const link of open) region.waitFor(link, this.lambda);
      this.certain = false;
      this.admit(supported.filter((link) => candidates.isCandidate(link)));
      return;
    }
  }

  /**
   * Examines up to `limit` of the candidates that the seed leans on, nearest first. `open` are those reached but not
   * examined. `settled` says that another attempt would find the same.
   */
  private explore(seed: Link, limit: number): { supported: Link[]; open: Link[]; settled: boolean } {
    const { region, candidates } = this;
    const pass = region.newPass();
    const queue = [seed];
    seed.queuedIn = pass;
    let examined = 0;
    let settled = true;
    for (const link of queue) {
      if (!region.canExamine(link)) continue;
      if (examined++ === limit) {
        settled = false;
        break;
      }
      if (!candidates.examine(link, pass)) {
        settled = false;
        if (candidates.has(seed)) continue;
        break;
      }
      for (const side of supportingLinks(link, this.k - 2)) {
        if (side.queuedIn === pass || !candidates.isCandidate(side)) continue;
        side.queuedIn = pass;
        queue.push(side);
      }
    }
    return {
      supported: queue.filter((link) => link.examinedIn === pass && candidates.has(link)),
      open: queue.filter((link) => link.examinedIn !== pass),
      settled,
    };
  }

  private admit(links: readonly Link[]): void {
    for (const link of links) {
      this.region.setK(link, this.lambda, this.k);
      this.raised.push(link);
    }
  }
}
