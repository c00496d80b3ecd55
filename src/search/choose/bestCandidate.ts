// The rule for choosing k and λ. docs/concepts.md states it, and bench/quality.js measures it.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { decompose } from '../../firmtruss/decompose.js';
import { type Firmness, pointCounts, type Skyline } from '../../firmtruss/skyline.js';
import { edgeCountByLayer } from '../../graph/graph.js';
import { closestCommunity, type FixedSearch } from '../closest.js';
import type { Community } from '../community.js';
import { countEdges } from '../measures/modularity.js';
import { MemorySource } from '../memorySource.js';
import { querySkyline } from '../querySkyline.js';
import { isAtLeast } from '../skyline/range.js';
import type { Neighbourhood } from './neighbourhood.js';

const MOST_POINTS = 6;
/** Of two candidates that stand apart equally well, the smaller wins, and that of more layers, by these powers. */
const SIZE_EXPONENT = 0.1;
const LAMBDA_EXPONENT = 0.05;

/** The best of several FTCS answers within a neighbourhood, among those of at most this query distance; or null. */
export async function bestCandidate(
  neighbourhood: Neighbourhood,
  { query, distance }: Pick<FixedSearch, 'query' | 'distance'>,
  mostDistance: number,
  monitor: WorkMonitor,
): Promise<Community | null> {
  const skylines = decompose(neighbourhood.graph, monitor);
  const source = new MemorySource(neighbourhood, monitor, { skylines });
  const skyline = await querySkyline(source, query, monitor);
  const attempt = async (values: readonly Firmness[]) => {
    const found: Community[] = [];
    for (const { k, lambda } of values) {
      const { community } = await closestCommunity(source, { query, distance, k, lambda }, 'LOCAL', monitor);
      if (community && (community.queryDistance ?? 0) <= mostDistance) found.push(community);
    }
    return found;
  };

  const points = spread(skyline.filter(({ k }) => k > 2));
  const onSkyline = await attempt(points);
  const firmest = onSkyline.filter((one) => !onSkyline.some((other) => outranks(other, one)));
  const open = points.filter(({ lambda }) => lambda > 1 || firmest.length === onSkyline.length);
  const candidates = [...firmest, ...(await attempt(looserValues(open, pointCounts(skylines))))];
  if (candidates.length === 0) {
    const top = skyline.at(-1)?.lambda ?? 0;
    const falling = Array.from({ length: top }, (_, i) => ({ k: 2, lambda: top - i }));
    for (const values of [...(points.length > 0 ? [{ k: 3, lambda: 1 }] : []), ...falling]) {
      const [found] = await attempt([values]);
      if (found) return found;
    }
    return null;
  }
  const scores = candidates.map((candidate) => score(neighbourhood, candidate, query.length, monitor));
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** Evenly spaced, with both ends. */
function spread(points: Skyline): Skyline {
  if (points.length <= MOST_POINTS) return points;
  return Array.from(
    { length: MOST_POINTS },
    (_, i) => points[Math.round((i * (points.length - 1)) / (MOST_POINTS - 1))],
  );
}

/**
 * At the very largest k a community may be only the core of a group, or join the query by a long way round. A lower k
 * is left out where it adds no link, as the points of all links' skylines tell.
 */
function looserValues(points: Skyline, linkPoints: readonly Firmness[]): Firmness[] {
  return points.flatMap((point) => {
    const { k, lambda } = point;
    const falling = [...new Set([k, k - 1, k - 2, Math.floor(k / 2)])].filter((lower) => lower > 2);
    const addsLinks = (lower: number, i: number) =>
      i > 0 && linkPoints.some((one) => isAtLeast(one, { k: lower, lambda }) && one.k < falling[i - 1]);
    return falling.filter(addsLinks).map((lower) => ({ k: lower, lambda }));
  });
}

/**
 * One shared address or one paper makes a clique in one layer, and so a large k, from a single fact. A group that
 * holds in several layers says more, if it lies as near.
 */
function outranks(other: Community, one: Community): boolean {
  if (one.lambda > 1 || other.lambda === 1 || (other.queryDistance ?? 0) > (one.queryDistance ?? 0)) return false;
  const { vertexCount, edgeCount } = one.graph;
  const pairs = (vertexCount * (vertexCount - 1)) / 2;
  return edgeCount < 1.5 * pairs && edgeCountByLayer(one.graph).includes(pairs);
}

/**
 * The share of the members' edges that stay among them, beyond chance: modularity, with the graph's size estimated from
 * the share that the neighbourhood itself keeps. One vertex's neighbours are closer knit than that, so there it halves.
 */
function score({ graph, keys, degree }: Neighbourhood, candidate: Community, queryCount: number, monitor: WorkMonitor) {
  monitor.spend(50 * candidate.keys.length + degree.length);
  const members = candidate.keys.map((key) => keys.find(key));
  const volume = members.reduce((sum, vertex) => sum + degree[vertex], 0);
  const allVolume = degree.reduce((sum, edges) => sum + edges, 0);
  const chance = (Math.min(2, queryCount) * volume * graph.edgeCount) / allVolume ** 2;
  const kept = (2 * countEdges(graph, members, monitor).inside) / volume;
  const apartness = chance === 1 ? 0 : (kept - chance) / (1 - chance);
  return (apartness * candidate.lambda ** LAMBDA_EXPONENT) / members.length ** SIZE_EXPONENT;
}
