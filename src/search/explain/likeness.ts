import { FirmTrussError, quote } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { FeatureBuilder, type Similarity } from '../attributed/features.js';
import { totalsOf } from '../attributed/objective.js';
import { type AttributeReader, peel } from '../attributed/peel.js';
import { Meter } from '../attributed/totals.js';
import type { Community } from '../community.js';
import { type Explanation, rounded } from './wording.js';

/** A sentence that sets a vertex's mean similarity to the members beside theirs to each other. */
export async function describeLikeness(
  { keys }: Community,
  key: string,
  similarity: Similarity,
  readAttributes: AttributeReader,
  monitor: WorkMonitor,
): Promise<string> {
  monitor.spend(300 * keys.length);
  const all = [key, ...keys.filter((member) => member !== key).sort()];
  const attributes = await readAttributes(all);
  const builder = new FeatureBuilder(similarity, monitor);
  for (const [i, one] of all.entries()) builder.add(one, attributes[i]);
  const totals = totalsOf(builder.build(), new Meter(monitor));
  const own = totals.of(0) / (all.length - 1);
  const outside = all.length > keys.length;
  if (outside) totals.remove(0);
  const theirs = totals.sum() / (keys.length * (keys.length - 1));
  const members = outside ? 'members' : 'other members';
  return `Its mean similarity to the ${members} is ${rounded(own)}; between all members it is ${rounded(theirs)}.`;
}

/** Why a candidate is not in the attributed answer, found by peeling again. The search has passed the work limit. */
export async function explainPeeling(
  candidates: Community,
  search: { query: readonly string[]; p: number; similarity: Similarity },
  key: string,
  readAttributes: AttributeReader,
  monitor: WorkMonitor,
): Promise<Explanation> {
  const { keys } = candidates;
  const gone = await peel(candidates, { ...search, workLimit: Infinity }, readAttributes, monitor);
  const before = 'steps' in gone ? -1 : gone.findIndex(({ vertex }) => keys[vertex] === key);
  if ('steps' in gone || before < 0) {
    throw new FirmTrussError('EXPIRED', 'The graph or its attributes have changed since this search. Run it again.');
  }
  const { cause, after } = gone[before];
  if (cause === 'PICKED') {
    const message =
      `${quote(key)} was peeled away as the best one to remove for homophily. ` +
      `Of the ${keys.length} candidates, ${before} went before it.`;
    return { verdict: 'DISSIMILAR', message };
  }
  const lost = cause === 'UNSUPPORTED' ? 'its last firm link' : 'its last path to the query';
  const message = `${quote(key)} lost ${lost} when ${quote(keys[after])} was peeled away for homophily.`;
  return { verdict: 'LOST_SUPPORT', message };
}
