// Ranks vertices by their largest k at one λ.
import { compareKeys, type RankedKey } from '../core/names.js';
import { kAt } from '../firmtruss/skyline.js';
import type { InLayers, OperationContext } from './operation.js';

export interface Ranking extends InLayers {
  readonly lambda: number;
  /** Null for all vertices. */
  readonly among: readonly string[] | null;
  readonly after: RankedKey | null;
  readonly count: number;
}

export function checkRanking(ranking: Omit<Ranking, 'layers'>): Ranking {
  return { ...ranking, layers: null };
}

export async function rankVertices({ source, watch }: OperationContext, { lambda, among, after, count }: Ranking) {
  const whole = await (await source.whole()).withIndex();
  const { keys: all, edgeCount } = await whole.region({ k: 2, lambda: 1 });
  watch.spend(100 * (all.size + edgeCount));
  const keys = among?.filter((key) => all.find(key) >= 0) ?? [...all];
  const order = (a: RankedKey, b: RankedKey) => b.rank - a.rank || compareKeys(a.key, b.key);
  const ranked = (await whole.vertexSkylines(keys))
    .map((skyline, i) => ({ key: keys[i], rank: kAt(skyline, lambda) }))
    .filter(({ rank }) => rank > 0);
  const rest = ranked.filter((vertex) => after === null || order(after, vertex) < 0);
  return { page: rest.sort(order).slice(0, count), totalCount: ranked.length };
}
