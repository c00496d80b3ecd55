import type { WorkMonitor } from '../../core/workMonitor.js';

// Rough costs in inner-loop steps, of which 100 take about a microsecond. Only their ratios matter.
const ROUND = 60_000;
const KEY = 1_200;
/** What one change of a large batch comes to, with all that follows from it. */
const TYPICAL_CHANGE = 10_000;
/** A rebuild reads every edge from the database, decomposes the graph, and compares every pack. */
const REBUILD_PER_EDGE = 1_000;
const REBUILD_AT_LEAST = 5_000_000;
const STEPS_BETWEEN_LOOKS = 50_000;
/** The region lives on the JavaScript heap, which is far smaller than the memory that a rebuild can use. */
const MOST_BYTES = 512 * 2 ** 20;
const BYTES_PER_VERTEX = 500;

/** So many more keys cost as much as one more round. */
export const KEYS_PER_ROUND = ROUND / KEY;

export class RebuildIsCheaper extends Error {}

/** Counts what maintenance has cost, and ends it at the cost of a rebuild. An edit so costs two rebuilds at worst. */
export class Effort {
  private stepsLeft: number;
  private bytesLeft = MOST_BYTES;
  private unreported = 0;

  constructor(
    edgeCount: number,
    private readonly monitor: WorkMonitor,
  ) {
    this.stepsLeft = REBUILD_AT_LEAST + REBUILD_PER_EDGE * edgeCount;
  }

  isWorthStarting(changeCount: number): boolean {
    return TYPICAL_CHANGE * changeCount <= this.stepsLeft;
  }

  /** `bytes` are about what the steps have left on the heap until the end of the edit. */
  spend(steps: number, bytes = 0): void {
    this.unreported += steps;
    this.bytesLeft -= bytes;
    if (this.unreported >= STEPS_BETWEEN_LOOKS) this.look();
  }

  /** Call before the read, so that one too large is never made. */
  spendOnRead(keyCount: number): void {
    this.stepsLeft -= ROUND + KEY * keyCount;
    this.bytesLeft -= BYTES_PER_VERTEX * keyCount;
    this.look();
  }

  private look(): void {
    this.monitor.spend(this.unreported);
    this.stepsLeft -= this.unreported;
    this.unreported = 0;
    if (this.stepsLeft < 0 || this.bytesLeft < 0) throw new RebuildIsCheaper();
  }
}
