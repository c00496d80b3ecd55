import type { WorkMonitor } from '../../core/workMonitor.js';

// Rough costs in inner-loop steps, of which 100 take about a microsecond. Only their ratios matter.
const ROUND = 60_000;
const KEY = 1_200;
/** Of a pack, to move it and to unpack it. */
const BYTE = 1;
/** What one change of a large batch comes to, with all that follows from it. */
const TYPICAL_CHANGE = 10_000;
/** A rebuild reads every edge from the database, decomposes the graph, and compares every pack. */
const REBUILD_PER_EDGE = 1_000;
const REBUILD_AT_LEAST = 5_000_000;
const STEPS_BETWEEN_LOOKS = 50_000;
/** Edits run side by side in the server's own process. */
const MOST_BYTES = 512 * 2 ** 20;
const BYTES_PER_VERTEX = 200;
const BYTES_PER_PACKED_BYTE = 4;

export class RebuildIsCheaper extends Error {}

/** Counts what maintenance has cost, and ends it at the cost of a rebuild. An edit so costs two rebuilds at worst. */
export class Effort {
  private stepsLeft: number;
  private bytesLeft = MOST_BYTES;
  private unreported = 0;
  private packsRead = 0;
  private packedBytes = 0;

  constructor(
    edgeCount: number,
    private readonly monitor: WorkMonitor,
  ) {
    this.stepsLeft = REBUILD_AT_LEAST + REBUILD_PER_EDGE * edgeCount;
  }

  isWorthStarting(changeCount: number): boolean {
    return TYPICAL_CHANGE * changeCount <= this.stepsLeft;
  }

  /** `bytes` are about what the steps have left in memory until the end of the edit. */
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

  /** Call before they are unpacked. */
  spendOnPacks(count: number, bytes: number): void {
    this.packsRead += count;
    this.packedBytes += bytes;
    this.spend(BYTE * bytes, BYTES_PER_PACKED_BYTE * bytes);
  }

  /** How many keys to read on a guess, beside those that are needed. Long packs cost more than the round they may save. */
  keysWorthGuessing(needed: number): number {
    const packSteps = (BYTE * this.packedBytes) / Math.max(1, this.packsRead);
    return Math.min(needed + ROUND / KEY, ROUND / packSteps);
  }

  private look(): void {
    this.monitor.spend(this.unreported);
    this.stepsLeft -= this.unreported;
    this.unreported = 0;
    if (this.stepsLeft < 0 || this.bytesLeft < 0) throw new RebuildIsCheaper();
  }
}
