import type { Watch } from '../core/watch.js';
import { checkFirmness, checkQuery } from './arguments.js';
import type { Distance } from './ball.js';
import { bestCandidate, type Choice } from './choose/bestCandidate.js';
import { type Approach, closestCommunity } from './closest.js';
import type { Outcome } from './community.js';
import { Reach } from './querySkyline.js';
import type { GraphSource } from './source.js';

export interface OpenSearch {
  readonly query: readonly string[];
  /** Chosen where left out. */
  readonly k?: number | null;
  readonly lambda?: number | null;
  readonly distance: Distance;
}

/** FTCS, with k and λ given or chosen. */
export async function findCommunity(
  source: GraphSource,
  search: OpenSearch,
  approach: Approach,
  watch: Watch,
): Promise<Outcome> {
  const query = checkQuery(search.query);
  const { k, lambda, community } = await chooseFirmness(source, { ...search, query }, watch);
  if (community && source.indexed && approach === 'LOCAL') return { community };
  return closestCommunity(source, { query, k, lambda, distance: search.distance }, approach, watch);
}

/**
 * The k and λ that a search runs at, with its FTCS answer if that was found on the way. Where no values have an
 * answer, those left out are the weakest, so that the search fails for the plainest reason.
 */
export async function chooseFirmness(
  source: GraphSource,
  { query, k, lambda, distance }: OpenSearch,
  watch: Watch,
): Promise<Choice> {
  checkFirmness(k, lambda);
  if (k != null && lambda != null) return { k, lambda };
  const reach = await Reach.of(source, query, watch);
  if (k != null) return { k, lambda: (await reach.largestLambda(k)) ?? 1 };
  if (lambda != null) return { k: (await reach.largestK(lambda)) ?? 2, lambda };
  return bestCandidate(reach.source, { query, distance }, await reach.skyline(), watch);
}
