import type { WorkMonitor } from '../core/workMonitor.js';
import type { Firmness, Skyline } from '../firmtruss/skyline.js';
import { checkFirmness, checkQuery } from './arguments.js';
import type { Distance } from './ball.js';
import { bestCandidate } from './choose/bestCandidate.js';
import { Neighbourhoods } from './choose/neighbourhood.js';
import { type Approach, closestCommunity } from './closest.js';
import type { Community, Outcome } from './community.js';
import { querySkyline } from './querySkyline.js';
import { WEAKEST } from './skyline/range.js';
import type { GraphSource } from './source.js';

export interface OpenSearch {
  readonly query: readonly string[];
  /** Chosen where left out. */
  readonly k?: number | null;
  readonly lambda?: number | null;
  readonly distance: Distance;
}

/** With the FTCS answer at these values, if it was found on the way. */
type Choice = Firmness & { readonly community?: Community };

/** FTCS, with k and λ given or chosen. */
export async function findCommunity(
  source: GraphSource,
  search: OpenSearch,
  approach: Approach,
  monitor: WorkMonitor,
): Promise<Outcome> {
  const query = checkQuery(search.query);
  const { k, lambda, community } = await chooseFirmness(source, { ...search, query }, monitor);
  if (community && approach === 'LOCAL') return { community };
  return closestCommunity(source, { query, k, lambda, distance: search.distance }, approach, monitor);
}

/**
 * The k and λ that a search runs at, with its FTCS answer if that was found on the way. Where no values have an
 * answer, those left out are the weakest, so that the search fails for the plainest reason.
 */
export async function chooseFirmness(
  source: GraphSource,
  { query, k, lambda, distance }: OpenSearch,
  monitor: WorkMonitor,
): Promise<Choice> {
  checkFirmness(k, lambda);
  if (k != null && lambda != null) return { k, lambda };
  if (k != null || lambda != null) {
    const least = { k: k ?? 2, lambda: lambda ?? 1 };
    const most = { k: k ?? Infinity, lambda: lambda ?? Infinity };
    return (await querySkyline(source, query, monitor, { least, most }))[0] ?? least;
  }
  return (
    (await chooseNearby(source, { query, distance }, monitor)) ??
    firmestPoint(await querySkyline(source, query, monitor))
  );
}

/** Null where the query has no neighbourhood that joins it. Values that have an answer there have one in the graph. */
async function chooseNearby(
  source: GraphSource,
  search: Pick<OpenSearch, 'query' | 'distance'>,
  monitor: WorkMonitor,
): Promise<Choice | null> {
  const around = await Neighbourhoods.of(await source.region(WEAKEST), search.query, monitor);
  if (!around) return null;
  if (!around.isLinked || (search.query.length > 1 && !(await around.isCrowded()))) {
    const wide = await around.wide();
    const best = wide && (await bestCandidate(wide, search, around.isLinked ? 2 : Infinity, monitor));
    if (best || !around.isLinked) return best && { k: best.k, lambda: best.lambda };
  }
  const near = await around.near();
  const community = near && (await bestCandidate(near, search, 1, monitor));
  return community && { k: community.k, lambda: community.lambda, community };
}

/** The point that promises each member most edges, among those with triangles if there are any. */
function firmestPoint(skyline: Skyline): Firmness {
  const leastDegree = ({ k, lambda }: Firmness) => (k > 2 ? (k - 1) * lambda : 0);
  return skyline.reduce((a, b) => (leastDegree(b) > leastDegree(a) ? b : a), skyline[0] ?? WEAKEST);
}
