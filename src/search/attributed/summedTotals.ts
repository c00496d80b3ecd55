import type { Features } from './features.js';
import { TIE } from './powerMean.js';
import { ExactSums, type Meter, type Totals } from './totals.js';
import { twins } from './twins.js';

/** Steps to sort one vertex into the ranking. */
const RANKING_STEPS = 100;

/**
 * Totals under the cosine where no value is negative: h_S(v) = x_v · (Σx − x_v), with no pair ever compared.
 *
 * A removal changes every total, and finding the least by working them all out would be quadratic. So they are ranked
 * now and then. If the vectors removed since then add up to D, no total has fallen by more than |D|, and only the head
 * of the ranking can hold the least. It is ranked anew once the heads have cost as much as that does.
 */
export class SummedTotals implements Totals {
  size: number;
  private readonly member: Uint8Array;
  /** Dimension → the sum of the members' values. */
  private readonly sums: ExactSums;
  private total = 0;
  /** The members at the last ranking, by rising `ranked`; those before `head` are out of the running. */
  private ranking: Int32Array;
  private head = 0;
  /** Place in `ranking` → the last place of its run. A run is twins, or totals of 0: they stay tied for ever. */
  private readonly runEnd: Int32Array;
  private readonly twin: Int32Array;
  /** Vertex → its total at the last ranking. */
  private readonly ranked: Float64Array;
  /** Vertex → its total when `least` last looked at it. */
  private readonly seen: Float64Array;
  private readonly drift: Float64Array;
  private driftSquared = 0;
  /** The steps that may go into heads before the next ranking. */
  private credit = 0;

  constructor(
    private readonly features: Features,
    private readonly meter: Meter,
  ) {
    const { vertexCount, dimensionCount, dimension, value } = features;
    meter.spend(4 * value.length + 8 * vertexCount);
    this.size = vertexCount;
    this.member = new Uint8Array(vertexCount).fill(1);
    this.sums = new ExactSums(dimensionCount);
    for (let entry = 0; entry < value.length; entry++) this.sums.add(dimension[entry], value[entry]);
    this.ranking = Int32Array.from(this.member.keys());
    this.runEnd = new Int32Array(vertexCount);
    this.twin = twins(features, meter);
    this.ranked = new Float64Array(vertexCount);
    this.seen = new Float64Array(vertexCount);
    this.drift = new Float64Array(dimensionCount);
    this.rank();
  }

  of(vertex: number): number {
    const { start, dimension, value } = this.features;
    const { sums } = this;
    let total = 0;
    for (let entry = start[vertex], end = start[vertex + 1]; entry < end; entry++) {
      total += value[entry] * sums.without(dimension[entry], value[entry]);
    }
    return total;
  }

  sum(): number {
    return Math.max(0, this.total);
  }

  ceiling(): number {
    return Math.min(this.size - 1, this.ranked[this.ranking[this.ranking.length - 1]]);
  }

  least(skipped?: Uint8Array): number {
    if (this.credit < 0 || 2 * this.size < this.ranking.length) this.rank();
    const { ranking, ranked, seen, member } = this;
    const { start } = this.features;
    const running = (v: number) => member[v] === 1 && skipped?.[v] !== 1;
    while (this.head < ranking.length && !running(ranking[this.head])) this.head++;
    const fallen = Math.sqrt(this.driftSquared) * (1 + 1e-9);
    const looked: number[] = [];
    let bar = Infinity;
    let steps = 0;
    for (let at = this.head; at < ranking.length && ranked[ranking[at]] * (1 - TIE) - fallen <= bar; at++) {
      const v = ranking[at];
      steps += 2;
      if (!running(v)) continue;
      steps += this.stepsFor(start[v + 1] - start[v]);
      seen[v] = this.of(v);
      if (seen[v] <= bar) looked.push(v);
      bar = Math.min(bar, seen[v] * (1 + TIE));
      // A run is in key order, so its first member beats the rest.
      at = this.runEnd[at];
    }
    this.credit -= steps;
    this.meter.spend(steps);
    let least = -1;
    for (const v of looked) if (seen[v] <= bar && (least < 0 || v < least)) least = v;
    return least;
  }

  remove(vertex: number): void {
    const { start, dimension, value } = this.features;
    this.meter.spend(3 * this.stepsFor(start[vertex + 1] - start[vertex]));
    this.total -= 2 * this.of(vertex);
    this.member[vertex] = 0;
    this.size--;
    for (let entry = start[vertex]; entry < start[vertex + 1]; entry++) {
      const x = value[entry];
      this.sums.add(dimension[entry], -x);
      this.driftSquared += x * (2 * this.drift[dimension[entry]] + x);
      this.drift[dimension[entry]] += x;
    }
  }

  private rank(): void {
    const { ranked, features } = this;
    const entries = features.value.length / Math.max(1, features.vertexCount);
    this.credit = Math.ceil(this.size * (RANKING_STEPS + this.stepsFor(entries)) + features.dimensionCount);
    this.meter.spend(this.credit);
    this.ranking = this.ranking.filter((v) => this.member[v] === 1);
    this.total = 0;
    for (const v of this.ranking) {
      ranked[v] = this.of(v);
      this.total += ranked[v];
    }
    const { ranking, runEnd, twin } = this;
    const apart = (u: number, v: number) => ranked[u] - ranked[v] || (ranked[u] === 0 ? 0 : twin[u] - twin[v]);
    ranking.sort((u, v) => apart(u, v) || u - v);
    for (let at = ranking.length - 1; at >= 0; at--) {
      runEnd[at] = at + 1 < ranking.length && apart(ranking[at], ranking[at + 1]) === 0 ? runEnd[at + 1] : at;
    }
    this.head = 0;
    this.drift.fill(0);
    this.driftSquared = 0;
  }

  private stepsFor(entries: number): number {
    return 8 + 2 * entries;
  }
}
