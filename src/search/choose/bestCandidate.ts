// The rule for choosing k and λ. docs/concepts.md states it, and bench/quality.js measures it.
import type { Watch } from '../../core/watch.js';
import type { Firmness, Skyline } from '../../firmtruss/skyline.js';
import { edgeCountByLayer } from '../../graph/graph.js';
import type { FixedSearch } from '../closest.js';
import type { Community } from '../community.js';
import { countEdges } from '../measures/modularity.js';
import type { GraphSource } from '../source.js';
import { Allowance } from './allowance.js';

/** With the FTCS answer at these values, if it was found on the way. */
export type Choice = Firmness & { readonly community?: Community };

const MOST_POINTS = 4;
/** Of two candidates that stand apart equally well, the smaller one wins by this power of their sizes. */
const SIZE_EXPONENT = 0.2;

/** `source` must be indexed, and `skyline` must be that of the query. */
export async function bestCandidate(
  source: GraphSource,
  search: Pick<FixedSearch, 'query' | 'distance'>,
  skyline: Skyline,
  watch: Watch,
): Promise<Choice> {
  const points = spread(skyline.filter(({ k }) => k > 2));
  if (points.length === 0) return skyline[0] ?? { k: 2, lambda: 1 };
  const allowance = new Allowance(source, watch);
  const attempt = async (values: readonly Firmness[]) => {
    const found: Community[] = [];
    for (const { k, lambda } of values) {
      const community = await allowance.closest({ ...search, k, lambda });
      if (community) found.push(community);
    }
    return found;
  };

  const onSkyline = await attempt(points);
  const firmest = onSkyline.filter((one) => !onSkyline.some((other) => outranks(other, one)));
  const open = points.filter(({ lambda }) => lambda > 1 || firmest.length === onSkyline.length);
  // At the very largest k a community may be only the core of a group, or join the query by a long way round.
  const looser = await attempt([
    ...open.flatMap(({ k, lambda }) => (k >= 4 ? [{ k: k - 1, lambda }] : [])),
    ...open.flatMap(({ k, lambda }) => (k >= 6 ? [{ k: Math.floor(k / 2), lambda }] : [])),
  ]);
  let candidates = [...firmest, ...looser];
  if (candidates.length === 0) {
    const lambdas = new Set([skyline[skyline.length - 1].lambda, 1]);
    candidates = await attempt([...lambdas].map((lambda) => ({ k: 2, lambda })));
  }
  if (candidates.length === 0) return points.reduce((a, b) => (leastDegree(b) > leastDegree(a) ? b : a));
  const community = await highestScoring(source, candidates, watch);
  return { k: community.k, lambda: community.lambda, community };
}

/** Evenly spaced, with both ends. */
function spread(points: Skyline): Skyline {
  if (points.length <= MOST_POINTS) return points;
  return Array.from(
    { length: MOST_POINTS },
    (_, i) => points[Math.round((i * (points.length - 1)) / (MOST_POINTS - 1))],
  );
}

/** The edges that a FirmTruss promises each member. */
function leastDegree({ k, lambda }: Firmness): number {
  return (k - 1) * lambda;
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

/** Ties go to the earlier candidate. */
async function highestScoring(source: GraphSource, candidates: readonly Community[], watch: Watch): Promise<Community> {
  if (candidates.length === 1) return candidates[0];
  const keys = [...new Set(candidates.flatMap((candidate) => candidate.keys))];
  watch.spend(50 * keys.length * candidates.length);
  const graph = await source.region({ k: 2, lambda: 1 });
  const vertices = await graph.locate(keys);
  const vertexOf = new Map(keys.map((key, i) => [key, vertices[i]]));
  const edgeCount = await source.edgeCount();
  const scores = candidates.map((candidate) => {
    const members = candidate.keys.map((key) => vertexOf.get(key) as number);
    const { inside, volume } = countEdges(graph, members, watch);
    // Modularity, as a share of the most that members of these degrees could have.
    const chance = volume / (2 * edgeCount);
    const apartness = chance === 1 ? 0 : ((2 * inside) / volume - chance) / (1 - chance);
    return apartness / members.length ** SIZE_EXPONENT;
  });
  return candidates[scores.indexOf(Math.max(...scores))];
}
