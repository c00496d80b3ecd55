import type { Edit } from './edit.js';
import { IN_DOUBT, INSIDE, Level, OUTSIDE } from './level.js';
import { LinkSet } from './linkSet.js';
import type { Region } from './region.js';
import { Triangles } from './triangles.js';

/** Where a rise can start: a new triangle, seen from one of its links. A link that gained a layer stands as all three. */
interface Seed {
  readonly link: number;
  readonly left: number;
  readonly right: number;
  /** The layers that `left` gained. */
  readonly layers: Iterable<number>;
}

/** The edges that come, and the triangles that they close. */
export class Gains {
  readonly linkCount: number;
  readonly seeds: Seed[];
  readonly largestLambda: number;

  /** Looks at the graph after the edit. */
  constructor(region: Region, edits: readonly Edit[]) {
    const { links, effort } = region;
    const gaining = edits.filter(({ gained }) => gained.length > 0);
    const own = new Map<number, Seed>(gaining.map(({ link, gained }) => [link, ownSeed(link, gained)]));
    const beside: Seed[] = [];
    const amongGains = new Set<number>();
    const triangles = new Triangles(region);
    for (const { link, gained } of gaining) {
      triangles.find(link);
      triangles.keepInLayers(gained.map((layer) => links.placeOf(link, layer)));
      const sides = triangles.sides();
      effort.spend(20 * sides.length, 64 * sides.length);
      for (let i = 0; i < sides.length; i++) {
        if (own.has(sides[i])) amongGains.add(sides[i]);
        else beside.push({ link: sides[i], left: link, right: sides[i ^ 1], layers: gained });
      }
    }
    // One seed for all its layers stands for the many triangles that a link may share with other gains.
    for (const link of amongGains) own.set(link, ownSeed(link, links.layersOf(link)));
    this.linkCount = gaining.length;
    this.seeds = [...own.values(), ...beside];
    this.largestLambda = gaining.reduce((largest, { layers }) => Math.max(largest, layers.length), 0);
  }
}

function ownSeed(link: number, layers: Iterable<number>): Seed {
  return { link, left: link, right: link, layers };
}

/** A breadth-first search from one candidate, which is the first in `queue`. */
interface Search {
  readonly queue: number[];
  next: number;
  examined: number;
  refusals: number;
}

/** How much farther each attempt at a proof looks than the one before. */
const WIDENING = 4;

/**
 * Finds the links that join each FirmTruss. FirmTrusses nest, so a *candidate* lies in both the (k − 1, λ)- and the
 * (k, λ − 1)-FirmTruss. It counts as a member until it is refused. This lasts until the next read.
 */
export class Raising {
  private readonly level: Level;
  /** The same level, with only some of the candidates. */
  private readonly trial: Level;
  private readonly reached: LinkSet;
  /** The candidates that were found beside a link that rose. */
  private readonly beside: LinkSet;
  private k = 0;
  private lambda = 0;
  private raised: number[] = [];
  private certain = true;

  constructor(
    private readonly region: Region,
    private readonly gains: Gains,
  ) {
    this.level = new Level(region);
    this.trial = new Level(region);
    this.reached = new LinkSet(region);
    this.beside = new LinkSet(region);
  }

  /**
   * Raises k at λ, from the lowest level up. Smaller λ must have been raised already. `raised` has a link once for each
   * level that it rose. Unless `certain`, unread links were taken on trust: that guess serves to find out what to read.
   */
  raise(lambda: number): { raised: number[]; certain: boolean } {
    const { links, effort } = this.region;
    this.lambda = lambda;
    this.raised = [];
    this.certain = true;
    /** k → the seeds whose link has reached it, and is a candidate for the next. */
    const seedsByK: (Seed[] | undefined)[] = [];
    const place = (seed: Seed) => {
      const k = links.k(seed.link, lambda);
      if (k === 0 || !this.mayReach(seed.link, k + 1) || !this.mayReach(seed.left, k + 1)) return;
      if (!this.mayReach(seed.right, k + 1)) return;
      seedsByK[k] ??= [];
      seedsByK[k].push(seed);
    };
    effort.spend(this.gains.seeds.length);
    for (const seed of this.gains.seeds) place(seed);
    for (let k = 2; k < seedsByK.length; k++) {
      const seeds = seedsByK[k];
      if (!seeds) continue;
      effort.spend(20 + 10 * seeds.length);
      this.enter(k + 1);
      for (const seed of seeds) if (this.mayFollowFrom(seed)) this.spreadFrom(seed.link);
      for (const seed of seeds) if (links.k(seed.link, lambda) > k) place(seed);
    }
    return { raised: this.raised, certain: this.certain };
  }

  /** Whether nesting allows the link this k. */
  private mayReach(link: number, k: number): boolean {
    const { links } = this.region;
    const { lambda } = this;
    return lambda <= links.layerCount[link] && (lambda === 1 || links.k(link, lambda - 1) >= k);
  }

  private enter(k: number): void {
    const { links } = this.region;
    const { lambda } = this;
    this.k = k;
    this.beside.clear();
    this.level.enter(k, lambda, (link) => {
      const own = links.k(link, lambda);
      if (own >= k) return INSIDE;
      return own === k - 1 && this.mayReach(link, k) ? IN_DOUBT : OUTSIDE;
    });
  }

  /** Whatever rises, some link among it is firm in a layer only through a new edge or triangle there. */
  private mayFollowFrom({ link, left, right, layers }: Seed): boolean {
    const { region, level, gains } = this;
    if (!level.doubts(link) || !level.has(left) || !level.has(right)) return false;
    if (!region.canExamine(link)) return true;
    const enough = this.k - 2;
    for (const layer of layers) {
      const place = region.links.placeOf(link, layer);
      if (place < 0) continue;
      const { least, most } = level.supportBounds(link, place);
      if (most >= enough && (link === left || least - gains.linkCount < enough)) return true;
    }
    return false;
  }

  /** Decides on the seed, and then on each candidate that shares a triangle with a link that rose. */
  private spreadFrom(seed: number): void {
    const { level, raised } = this;
    let next = raised.length;
    for (this.decide(seed); next < raised.length; next++) {
      const candidates: number[] = [];
      level.visit(raised[next]);
      level.reachSides(this.beside, candidates);
      for (const link of candidates) this.decide(link);
    }
  }

  /** Raises or refuses a candidate. Where that takes a read, it asks for one, and meanwhile guesses that all holds. */
  private decide(seed: number): void {
    const { region, level } = this;
    const open = region.canExamine(seed) ? this.search(seed) : [seed];
    if (!level.doubts(seed)) return;
    this.certain = false;
    for (const link of open) if (!region.canExamine(link)) region.waitFor(link, this.lambda);
    this.admit(open.filter((link) => region.canExamine(link)));
  }

  /**
   * Examines the candidates that the seed leans on, nearest first. They can be thousands where a few settle the matter,
   * so it looks for a proof at ever wider limits. After a refusal it starts over, which drops what only refused links had
   * led it to. Returns what is still in doubt where nothing more can be examined.
   */
  private search(seed: number): number[] {
    const { level } = this;
    let search: Search | undefined;
    for (let limit = 1; level.doubts(seed); limit *= WIDENING) {
      if (!search || search.refusals > 0) search = this.startAt(seed);
      this.explore(search, limit);
      if (!level.doubts(seed)) break;
      const inDoubt = search.queue.filter((link) => level.doubts(link));
      const held = inDoubt.filter((link) => level.held.has(link));
      this.admit(held.length === inDoubt.length ? held : this.selfSupporting(held));
      if (search.refusals === 0 && search.next === search.queue.length)
        return inDoubt.filter((link) => level.doubts(link));
    }
    return [];
  }

  private startAt(seed: number): Search {
    this.level.held.clear();
    this.reached.clear();
    this.reached.add(seed);
    return { queue: [seed], next: 0, examined: 0, refusals: 0 };
  }

  /** Goes on until `limit` links have been examined, or none is left, or the seed is refused. */
  private explore(search: Search, limit: number): void {
    const { region, level } = this;
    const { queue } = search;
    while (search.next < queue.length && search.examined < limit) {
      const link = queue[search.next++];
      if (!region.canExamine(link)) continue;
      search.examined++;
      const unsure: number[] = [];
      if (level.examine(link, unsure)) {
        level.reachSupporters(this.reached, queue);
        continue;
      }
      search.refusals++;
      for (const other of unsure) level.examine(other, unsure);
      if (!level.doubts(queue[0])) return;
    }
  }

  /** The most of these candidates that hold each other up without any other candidate. */
  private selfSupporting(candidates: readonly number[]): number[] {
    const { trial, k, lambda } = this;
    const { links } = this.region;
    const { held } = this.level;
    trial.enter(k, lambda, (link) => {
      const own = links.k(link, lambda);
      if (own >= k) return INSIDE;
      return own === k - 1 && held.has(link) ? IN_DOUBT : OUTSIDE;
    });
    const queue = [...candidates];
    for (const link of queue) trial.examine(link, queue);
    return candidates.filter((link) => trial.held.has(link));
  }

  private admit(candidates: readonly number[]): void {
    for (const link of candidates) {
      this.level.admit(link);
      this.region.links.setK(link, this.lambda, this.k);
      this.raised.push(link);
    }
  }
}
