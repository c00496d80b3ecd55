import type { WorkMonitor } from '../../core/workMonitor.js';

/** The paper's h_S for a set S that only shrinks. Vertices are numbered in key order, so ties go to the lower number. */
export interface Totals {
  /** How many members are left. */
  readonly size: number;
  /** A member's summed similarity to the other members. Exactly 0 where it is like none of them. */
  of(vertex: number): number;
  /** Of all members' totals. */
  sum(): number;
  /** No total is above this, now or later. */
  ceiling(): number;
  /** The member of least total, or -1. Those marked in `skipped` are passed over; a mark is never taken back. */
  least(skipped?: Uint8Array): number;
  remove(vertex: number): void;
}

/** Γ_p of a shrinking set, and the way to raise it. */
export interface Objective {
  score(): number;
  /** No score is above this, now or later. */
  ceiling(): number;
  /** The member, not marked in `locked`, whose removal alone leaves the best score; -1 where peeling is over. */
  next(locked: Uint8Array): number;
  remove(vertex: number): void;
}

/** Counts the steps spent on similarities. They depend on the candidates' attributes and links alone. */
export class Meter {
  spent = 0;

  constructor(private readonly monitor: WorkMonitor) {}

  spend(steps: number): void {
    this.spent += steps;
    this.monitor.spend(steps);
  }
}

/** Sums that keep their rounding errors, so that what is left after most of a sum is taken away is still right. */
export class ExactSums {
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private readonly terms: Int32Array;

  constructor(length: number) {
    this.high = new Float64Array(length);
    this.low = new Float64Array(length);
    this.terms = new Int32Array(length);
  }

  /** Adds a positive term, or with the opposite sign takes it away again. */
  add(i: number, term: number): void {
    const before = this.high[i];
    const after = before + term;
    const added = after - before;
    this.high[i] = after;
    this.low[i] += before - (after - added) + (term - added);
    this.terms[i] += term > 0 ? 1 : term < 0 ? -1 : 0;
  }

  get(i: number): number {
    return this.terms[i] === 0 ? 0 : Math.max(0, this.high[i] + this.low[i]);
  }

  /** The sum without one of its terms. */
  without(i: number, term: number): number {
    return this.terms[i] === 1 ? 0 : Math.max(0, this.high[i] - term + this.low[i]);
  }
}
