import type { Watch } from '../../core/watch.js';

// Rough costs in inner-loop steps, of which 100 take about a microsecond. Only their ratios matter.
const ROUND = 60_000;
const KEY = 1_200;
/** A rebuild reads every edge from the database, decomposes the graph, and compares every pack. */
const REBUILD_PER_EDGE = 1_000;
const REBUILD_AT_LEAST = 5_000_000;
const STEPS_BETWEEN_LOOKS = 50_000;

/** So many more keys cost as much as one more round. */
export const KEYS_PER_ROUND = ROUND / KEY;

export class RebuildIsCheaper extends Error {}

/** Counts what maintenance has cost, and ends it at the cost of a rebuild. An edit so costs two rebuilds at worst. */
export class Effort {
  private left: number;
  private unreported = 0;

  constructor(
    edgeCount: number,
    private readonly watch: Watch,
  ) {
    this.left = REBUILD_AT_LEAST + REBUILD_PER_EDGE * edgeCount;
  }

  spend(steps: number): void {
    this.unreported += steps;
    if (this.unreported >= STEPS_BETWEEN_LOOKS) this.look(0);
  }

  /** Call before the read, so that one too large is never made. */
  spendOnRead(keyCount: number): void {
    this.look(ROUND + KEY * keyCount);
  }

  private look(waiting: number): void {
    this.watch.spend(this.unreported);
    this.left -= this.unreported + waiting;
    this.unreported = 0;
    if (this.left < 0) throw new RebuildIsCheaper();
  }
}
