import type { Features } from './features.js';
import { PairwiseTotals } from './pairwiseTotals.js';
import { PowerObjective } from './powerObjective.js';
import { SummedTotals } from './summedTotals.js';
import type { Meter, Objective, Totals } from './totals.js';

/** Whether totals come from one sum of vectors, with no pair compared. */
export function isSummable({ similarity, signed }: Pick<Features, 'similarity' | 'signed'>): boolean {
  return similarity === 'COSINE' && !signed;
}

/** Whether the best removal at this p is simply the least total. */
export function peelsLeastTotal(p: number): boolean {
  return p === 1 || p === -Infinity;
}

export function totalsOf(features: Features, meter: Meter): Totals {
  return isSummable(features) ? new SummedTotals(features, meter) : new PairwiseTotals(features, meter);
}

/** For any p but +∞, where nothing is peeled. */
export function objectiveOf(features: Features, p: number, meter: Meter): Objective {
  if (!peelsLeastTotal(p)) return new PowerObjective(features, p, meter);
  const totals = totalsOf(features, meter);
  if (p === 1) {
    return {
      score: () => totals.sum() / totals.size,
      ceiling: () => totals.ceiling(),
      next: (locked) => totals.least(locked),
      remove: (vertex) => totals.remove(vertex),
    };
  }
  let least = -1;
  const weakest = () => {
    if (least < 0) least = totals.least();
    return least;
  };
  return {
    score: () => totals.of(weakest()),
    ceiling: () => totals.ceiling(),
    // Totals only fall, so once the weakest member must stay, nothing later can score higher.
    next: (locked) => (locked[weakest()] === 1 ? -1 : weakest()),
    remove(vertex) {
      totals.remove(vertex);
      least = -1;
    },
  };
}
