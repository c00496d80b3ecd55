// Ranks vertices by their largest k at one λ.
import { compareKeys, type RankedKey } from '../core/names.js';
import { kAt, type Skyline } from '../firmtruss/skyline.js';
import { vertexSkylines } from '../search/skylines.js';
import { UnknownVertex } from '../search/source.js';
import type { InLayers, OperationContext } from './operation.js';

export interface Ranking extends InLayers {
  readonly lambda: number;
  /** Null for all vertices. */
  readonly among: readonly string[] | null;
  readonly after: RankedKey | null;
  readonly count: number;
}

/** Up to this many vertices are ranked from their neighbourhoods. */
const FEW = 1000;

export function checkRanking(ranking: Omit<Ranking, 'layers'>): Ranking {
  return { ...ranking, layers: null };
}

export async function rankVertices(context: OperationContext, { lambda, among, after, count }: Ranking) {
  const order = (a: RankedKey, b: RankedKey) => b.rank - a.rank || compareKeys(a.key, b.key);
  const few = among && among.length <= FEW ? await ranksNearby(context, among, lambda) : null;
  const ranked = (few ?? (await ranksInWhole(context, among, lambda))).filter(({ rank }) => rank > 0);
  const rest = ranked.filter((vertex) => after === null || order(after, vertex) < 0);
  return { page: rest.sort(order).slice(0, count), totalCount: ranked.length };
}

/** Null where one of the keys is no longer a vertex. */
async function ranksNearby({ source, monitor }: OperationContext, keys: readonly string[], lambda: number) {
  try {
    const range = { least: { k: 2, lambda }, most: { k: Infinity, lambda } };
    return ranksOf(keys, await vertexSkylines(source, keys, monitor, range), lambda);
  } catch (error) {
    if (error instanceof UnknownVertex) return null;
    throw error;
  }
}

async function ranksInWhole({ source, monitor }: OperationContext, among: readonly string[] | null, lambda: number) {
  const whole = await (await source.whole()).withIndex();
  const { keys: all, edgeCount } = await whole.region({ k: 2, lambda: 1 });
  monitor.spend(100 * (all.size + edgeCount));
  const keys = among?.filter((key) => all.find(key) >= 0) ?? [...all];
  return ranksOf(keys, await whole.vertexSkylines(keys), lambda);
}

function ranksOf(keys: readonly string[], skylines: readonly Skyline[], lambda: number): RankedKey[] {
  return skylines.map((skyline, i) => ({ key: keys[i], rank: kAt(skyline, lambda) }));
}
