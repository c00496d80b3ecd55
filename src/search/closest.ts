import type { WorkMonitor } from '../core/workMonitor.js';
import type { Firmness } from '../firmtruss/skyline.js';
import type { Distance } from './ball.js';
import { communityOf, type Outcome, refused } from './community.js';
import { searchLocal } from './local.js';
import { findMaximal } from './maximal.js';
import type { GraphSource } from './source.js';
import { measure, tighten } from './tighten.js';

export interface FixedSearch extends Firmness {
  /** At least one key, and none twice. */
  readonly query: readonly string[];
  readonly distance: Distance;
}

/** On an indexed source these are the paper's iGlobal and iLocal. */
export type Approach = 'GLOBAL' | 'LOCAL';

/** FTCS: the largest connected FirmTruss that holds the query, among those of least query distance. */
export async function closestCommunity(
  source: GraphSource,
  search: FixedSearch,
  approach: Approach,
  monitor: WorkMonitor,
): Promise<Outcome> {
  const settings = { k: search.k, lambda: search.lambda, metric: search.distance, monitor };
  if (approach === 'GLOBAL') {
    const { region, task, found } = await findMaximal(source, search.query, settings);
    if ('code' in found) return refused(region, found, search);
    const best = tighten(measure(found, task), 1, task);
    return { community: communityOf(region, best, search, best.queryDistance) };
  }
  const region = await source.region(search);
  const found = await searchLocal(region, { query: await region.locate(search.query), ...settings });
  if ('code' in found) return refused(region, found, search);
  return { community: communityOf(region, found, search, found.queryDistance) };
}

/** The whole connected FirmTruss that holds the query. */
export async function maximalCommunity(
  source: GraphSource,
  search: FixedSearch,
  monitor: WorkMonitor,
): Promise<Outcome> {
  const settings = { k: search.k, lambda: search.lambda, metric: search.distance, monitor };
  const { region, task, found } = await findMaximal(source, search.query, settings);
  if ('code' in found) return refused(region, found, search);
  return { community: communityOf(region, found, search, measure(found, task).queryDistance) };
}
