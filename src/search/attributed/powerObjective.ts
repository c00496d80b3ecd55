import type { Features } from './features.js';
import { PairwiseTotals } from './pairwiseTotals.js';
import { boxCox, powerMean, scaleOf, TIE } from './powerMean.js';
import type { Meter, Objective } from './totals.js';
import { twins } from './twins.js';

/** Steps for a logarithm and a power. */
const POWER_STEPS = 40;

/**
 * Γ_p for a finite p other than 1, where the best removal depends on every pair.
 *
 * Trying each removal would cost a power for each pair. But Γ_p rises with Σ φ(h), where φ is `boxCox`, and φ(h − s)
 * lies under a line in s: its tangent where p < 1, and its chord where p > 1. That bounds each removal with a product
 * for each pair, and only the few whose bound beats the best so far are tried.
 */
export class PowerObjective implements Objective {
  private readonly totals: PairwiseTotals;
  /** Vertex → the first vertex with the same attributes. Removing either leaves the same score. */
  private readonly twin: Int32Array;
  /** For the present members: what has been worked out about removing each. */
  private round: { scale: number; bound: Float64Array; tried: Map<number, number> } | null = null;

  constructor(
    features: Features,
    private readonly p: number,
    private readonly meter: Meter,
  ) {
    this.totals = new PairwiseTotals(features, meter, { tabled: true });
    this.twin = twins(features, meter);
  }

  score(): number {
    this.meter.spend(POWER_STEPS * this.totals.size);
    return powerMean(this.values(), this.p);
  }

  ceiling(): number {
    return this.totals.ceiling();
  }

  next(locked: Uint8Array): number {
    const { totals, p, twin } = this;
    const { members } = totals;
    this.meter.spend(POWER_STEPS * members.length);
    const zeros = p <= 0 ? members.filter((v) => totals.of(v) === 0) : [];
    // A total of 0 stays 0, so where such a member must stay, every later score is 0.
    if (zeros.length > 0) return zeros.some((v) => locked[v] === 1) ? -1 : zeros[0];

    this.round ??= this.bounds();
    const { scale, bound, tried } = this.round;
    const firstOfKind = new Map<number, number>();
    for (const v of members) if (locked[v] === 0 && !firstOfKind.has(twin[v])) firstOfKind.set(twin[v], v);
    const scores: [vertex: number, score: number][] = [];
    let best = 0;
    let bar = -Infinity;
    for (const v of [...firstOfKind.values()].sort((a, b) => bound[b] - bound[a])) {
      if (bound[v] < bar) break;
      const score = tried.get(twin[v]) ?? this.scoreWithout(v);
      tried.set(twin[v], score);
      scores.push([v, score]);
      best = Math.max(best, score);
      bar = (members.length - 1) * boxCox((best * (1 - 2 * TIE)) / scale, p);
    }
    const tied = scores.filter(([, score]) => score >= best * (1 - TIE)).map(([v]) => v);
    return tied.length === 0 ? -1 : Math.min(...tied);
  }

  remove(vertex: number): void {
    this.totals.remove(vertex);
    this.round = null;
  }

  private values(): Float64Array {
    const { members } = this.totals;
    const values = new Float64Array(members.length);
    for (let i = 0; i < members.length; i++) values[i] = this.totals.of(members[i]);
    return values;
  }

  private scoreWithout(vertex: number): number {
    const { totals } = this;
    this.meter.spend(POWER_STEPS * totals.size);
    const row = totals.row(vertex);
    const values = new Float64Array(totals.size - 1);
    let i = 0;
    for (const v of totals.members) if (v !== vertex) values[i++] = totals.without(v, row[v]);
    return powerMean(values, this.p);
  }

  /** Vertex → an upper bound on Σ φ(h / scale) after its removal, with room for rounding. */
  private bounds() {
    const { totals, p } = this;
    const members = Int32Array.from(totals.members);
    this.meter.spend(members.length * (members.length + 2 * POWER_STEPS));
    const values = this.values();
    const scale = scaleOf(values, p);
    const terms = values.map((h) => boxCox(h / scale, p));
    const slopes = values.map((h, i) => {
      if (h === 0) return 0;
      if (p < 1) return (h / scale) ** p / h;
      const most = Math.min(1, h);
      return (terms[i] - boxCox((h - most) / scale, p)) / most;
    });
    const sum = terms.reduce((a, b) => a + b);
    const size = terms.reduce((a, b) => a + Math.abs(b), 0);
    const bound = new Float64Array(this.twin.length);
    for (let i = 0; i < members.length; i++) {
      const loss = weightedSum(totals.row(members[i]), members, slopes);
      const value = sum - terms[i] - loss + 1e-12 * (size + loss);
      bound[members[i]] = Number.isFinite(value) ? value : Number.MAX_VALUE;
    }
    return { scale, bound, tried: new Map<number, number>() };
  }
}

function weightedSum(row: Float64Array, members: Int32Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < members.length; i++) sum += row[members[i]] * weights[i];
  return sum;
}
