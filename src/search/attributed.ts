import { badInput } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { checkQuery } from './arguments.js';
import { FeatureBuilder, type RawAttributes, type Similarity } from './attributed/features.js';
import { totalsOf } from './attributed/objective.js';
import { type AttributeReader, type Peeling, peel, remainder } from './attributed/peel.js';
import { powerMean } from './attributed/powerMean.js';
import { Meter } from './attributed/totals.js';
import { DEFAULT_WORK_LIMIT, type Excess, leastSteps, overLimit, scoringSteps } from './attributed/work.js';
import { Ball } from './ball.js';
import { chooseFirmness } from './choose.js';
import { closestCommunity, type FixedSearch, maximalCommunity } from './closest.js';
import type { Outcome } from './community.js';
import { connected } from './connected.js';
import type { GraphSource } from './source.js';

export type { AttributeReader, Similarity };
export { DEFAULT_WORK_LIMIT };

/** Where peeling starts. AUTO is CLOSEST, but removes members only where that is clearly for the better. */
export type Candidates = 'AUTO' | 'MAXIMAL' | 'CLOSEST';

export interface AttributedSearch {
  readonly query: readonly string[];
  /** Chosen as for FTCS where left out. */
  readonly k?: number | null;
  readonly lambda?: number | null;
  readonly p: number;
  readonly similarity: Similarity;
  readonly within: Candidates;
  readonly workLimit?: number;
}

/** AFTCS: a connected FirmTruss that holds the query, peeled for the highest homophily. */
export async function attributedCommunity(
  source: GraphSource,
  search: AttributedSearch,
  readAttributes: AttributeReader,
  monitor: WorkMonitor,
): Promise<Outcome & { within?: 'MAXIMAL' | 'CLOSEST'; unpeeled?: true }> {
  const { p, similarity, workLimit = DEFAULT_WORK_LIMIT } = search;
  checkExponent(p);
  const query = checkQuery(search.query);
  const chosen = await chooseFirmness(source, { ...search, query, distance: 'MULTILAYER' }, monitor);
  const fixed: FixedSearch = { query, k: chosen.k, lambda: chosen.lambda, distance: 'MULTILAYER' };
  const peeling: Peeling = { query, p, similarity, workLimit, cautious: search.within === 'AUTO' };
  const peelFrom = async (start: Outcome, within: 'MAXIMAL' | 'CLOSEST') => {
    if (start.reason) return start;
    const gone = await peel(start.community, peeling, readAttributes, monitor);
    if ('steps' in gone) return gone;
    const community = remainder(start.community, gone, query, monitor);
    return { community, within, ...(peeling.cautious && gone.length === 0 && { unpeeled: true as const }) };
  };
  const refusal = (candidates: string, excess: Excess, advice: string) =>
    overLimit(
      `Attributed search at p = ${p} in the ${candidates} (${fixed.k}, ${fixed.lambda})-FirmTruss`,
      excess,
      workLimit,
      `Try ${advice}, fewer attributes, or p = 1 under COSINE, which costs least.`,
    );

  if (search.within === 'MAXIMAL') {
    const found =
      (await outgrows(source, fixed, peeling, monitor)) ??
      (await peelFrom(await maximalCommunity(source, fixed, monitor), 'MAXIMAL'));
    if ('steps' in found) throw refusal('maximal', found, 'peeling within CLOSEST, a larger k or lambda');
    return found;
  }
  const { community } = chosen;
  const closest = community ? { community } : await closestCommunity(source, fixed, 'LOCAL', monitor);
  const found = await peelFrom(closest, 'CLOSEST');
  if ('steps' in found) throw refusal('closest', found, 'a larger k or lambda');
  return found;
}

/** Γ_p of the vertices with these keys and, in the same order, these attributes. */
export function homophily(
  keys: readonly string[],
  attributes: readonly RawAttributes[],
  p: number,
  similarity: Similarity,
  monitor: WorkMonitor,
  workLimit = DEFAULT_WORK_LIMIT,
): number {
  checkExponent(p);
  monitor.spend(300 * keys.length);
  const builder = new FeatureBuilder(similarity, monitor);
  for (const i of [...keys.keys()].sort((a, b) => compareKeys(keys[a], keys[b]))) builder.add(keys[i], attributes[i]);
  const features = builder.build();
  const steps = scoringSteps(features);
  if (steps > workLimit) {
    const advice = 'Try fewer attributes, or COSINE on values that are not negative.';
    throw overLimit(`The homophily of ${keys.length} vertices`, { steps }, workLimit, advice);
  }
  const totals = totalsOf(features, new Meter(monitor));
  return powerMean(
    Float64Array.from(keys, (_, v) => totals.of(v)),
    p,
  );
}

function checkExponent(p: number): void {
  if (typeof p !== 'number' || Number.isNaN(p)) {
    const shown = typeof p === 'string' ? JSON.stringify(p) : String(p);
    throw badInput(`\`p\` must be a number, Infinity or -Infinity, but is ${shown}.`, ['p']);
  }
}

/** With an index, a maximal FirmTruss shows itself too large to peel long before all of it has been read. */
async function outgrows(
  source: GraphSource,
  search: FixedSearch,
  { p, similarity, workLimit }: Peeling,
  monitor: WorkMonitor,
): Promise<Excess | null> {
  if (!source.indexed) return null;
  const region = await source.region(search);
  const query = await region.locate(search.query);
  if (!(await connected(region, query, monitor))) return null;
  for (const component = new Ball(region, query[0], 'HOPS'); !component.complete; component.grow(monitor)) {
    const steps = leastSteps(component.members.length, p, similarity);
    if (steps > workLimit || steps === Infinity) return component.members.length > 1 ? { steps } : null;
    await region.read(component.rim);
  }
  return null;
}
