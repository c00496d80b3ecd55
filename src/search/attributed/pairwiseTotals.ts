import type { Features } from './features.js';
import { TIE } from './powerMean.js';
import { Similarities } from './similarities.js';
import { ExactSums, type Meter, type Totals } from './totals.js';

/** Totals for any similarity, by comparing every pair. Memory is linear unless the table is asked for. */
export class PairwiseTotals implements Totals {
  /** Rising. */
  readonly members: number[];
  private readonly sums: ExactSums;
  private readonly similarities: Similarities;
  private readonly table: Float64Array[] | null;

  constructor(
    features: Features,
    private readonly meter: Meter,
    { tabled = false } = {},
  ) {
    const { vertexCount } = features;
    if (tabled) meter.spend(4 * vertexCount ** 2);
    this.similarities = new Similarities(features, meter);
    this.members = Array.from({ length: vertexCount }, (_, v) => v);
    this.sums = new ExactSums(vertexCount);
    const table = tabled ? this.members.map(() => new Float64Array(vertexCount)) : null;
    this.table = table;
    for (let u = 0; u < vertexCount; u++) {
      const row = this.similarities.row(u, u);
      meter.spend(8 * u);
      for (let v = 0; v < u; v++) {
        if (row[v] === 0) continue;
        this.sums.add(u, row[v]);
        this.sums.add(v, row[v]);
        if (table) table[u][v] = table[v][u] = row[v];
      }
    }
  }

  get size(): number {
    return this.members.length;
  }

  of(vertex: number): number {
    return this.sums.get(vertex);
  }

  /** What a member's total would be without another member, whose similarity to it is given. */
  without(vertex: number, similarity: number): number {
    return similarity === 0 ? this.sums.get(vertex) : this.sums.without(vertex, similarity);
  }

  row(vertex: number): Float64Array {
    return this.table?.[vertex] ?? this.similarities.row(vertex);
  }

  sum(): number {
    this.meter.spend(2 * this.size);
    let sum = 0;
    for (const v of this.members) sum += this.sums.get(v);
    return sum;
  }

  ceiling(): number {
    this.meter.spend(2 * this.size);
    let most = 0;
    for (const v of this.members) most = Math.max(most, this.sums.get(v));
    return most;
  }

  least(skipped?: Uint8Array): number {
    this.meter.spend(4 * this.size);
    let least = Infinity;
    for (const v of this.members) if (skipped?.[v] !== 1) least = Math.min(least, this.sums.get(v));
    return this.members.find((v) => skipped?.[v] !== 1 && this.sums.get(v) <= least * (1 + TIE)) ?? -1;
  }

  remove(vertex: number): void {
    this.meter.spend(4 * this.size);
    const row = this.row(vertex);
    this.members.splice(this.members.indexOf(vertex), 1);
    for (const v of this.members) if (row[v] !== 0) this.sums.add(v, -row[v]);
  }
}
