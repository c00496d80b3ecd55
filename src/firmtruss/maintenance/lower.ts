import type { Link } from './link.js';
import type { Region } from './region.js';
import { firmSupport, type Members, trianglesOf } from './support.js';

/**
 * Lowers the k at λ of each suspect that has lost its support, and of the links that fall with it.
 * Every step is final, so the work can pause: returns the suspects that wait for a read.
 */
export function lower(region: Region, lambda: number, suspects: Iterable<Link>): Link[] {
  const pass = region.newPass();
  const queue: Link[] = [];
  const waiting: Link[] = [];
  const level = new Level(lambda);
  const suspect = (link: Link) => {
    if (link.queuedIn === pass || (link.examinedIn === pass && --link.spare >= 0)) return;
    link.queuedIn = pass;
    (region.canExamine(link) ? queue : waiting).push(link);
  };
  for (const link of suspects) suspect(link);

  for (const link of queue) {
    link.queuedIn = 0;
    link.examinedIn = pass;
    const before = link.k(lambda);
    const after = link.layerCount < lambda ? 0 : supportedK(region, link, level, before);
    if (after === before) continue;
    region.setK(link, lambda, after);
    const { sides } = trianglesOf(region, link);
    region.effort.spend(2 * sides.length);
    for (let i = 0; i < sides.length; i++) {
      const k = sides[i].k(lambda);
      if (k > 2 && k > after && k <= before && k <= sides[i ^ 1].k(lambda)) suspect(sides[i]);
    }
  }
  for (const link of waiting) region.waitFor(link, lambda);
  return waiting;
}

/** The (k, λ)-FirmTruss, as far as is known. */
class Level implements Members {
  k = 0;

  constructor(readonly lambda: number) {}

  has(link: Link): boolean {
    return link.k(this.lambda) >= this.k;
  }
}

/** The largest k, up to `most`, at which the link has its support. Sets the link's `spare` for that k. */
function supportedK(region: Region, link: Link, level: Level, most: number): number {
  const { sides } = trianglesOf(region, link);
  for (level.k = Math.min(most, sides.length / 2 + 2); ; level.k--) {
    link.spare = firmSupport(region, link, level.lambda, level) - (level.k - 2);
    if (link.spare >= 0) return level.k;
  }
}
