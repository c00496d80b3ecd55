import { type Firmness, type Skyline, skylineOf } from '../../firmtruss/skyline.js';

/** The values that a question asks about, with both ends. */
export interface Range {
  readonly least: Firmness;
  readonly most: Firmness;
}

export const WEAKEST: Firmness = { k: 2, lambda: 1 };
export const ALL_VALUES: Range = { least: WEAKEST, most: { k: Infinity, lambda: Infinity } };

export function isAtLeast(one: Firmness, other: Firmness): boolean {
  return one.k >= other.k && one.lambda >= other.lambda;
}

/** The skyline of those values on or under `skyline` that are in the range. */
export function clip(skyline: Skyline, { least, most }: Range): Firmness[] {
  const lowered = skyline.map(({ k, lambda }) => ({ k: Math.min(k, most.k), lambda: Math.min(lambda, most.lambda) }));
  return skylineOf(lowered.filter((point) => isAtLeast(point, least)));
}

/** The weakest values of the range that a skyline within it does not reach. Where all of these fail, it is exact. */
export function justAbove(skyline: Skyline, { least, most }: Range): Firmness[] {
  const corners = Array.from({ length: skyline.length + 1 }, (_, i) => ({
    k: i < skyline.length ? skyline[i].k + 1 : least.k,
    lambda: i > 0 ? skyline[i - 1].lambda + 1 : least.lambda,
  }));
  return corners.filter((corner) => isAtLeast(most, corner));
}
