import type { WorkMonitor } from '../../core/workMonitor.js';

/** Inner-loop steps between two calls of `monitor.spend`: well under a millisecond. */
export const SLICE = 1 << 12;

const FIRST_SLICE = 32;

/**
 * Runs a loop over [0, count) piece by piece, so that it can be stopped. The first pieces are short: V8 compiles a
 * function twice if it gets hot during its first call, before the lines ahead of its loop have left type feedback.
 */
export function inSlices(count: number, monitor: WorkMonitor, run: (from: number, to: number) => void): void {
  for (let from = 0, to = 0; from < count; from = to) {
    to = Math.min(count, from + Math.min(SLICE, FIRST_SLICE + from));
    run(from, to);
    monitor.spend(to - from);
  }
}

/** Replaces each entry by the sum up to and including it. */
export function accumulate(counts: Int32Array, monitor: WorkMonitor): void {
  inSlices(counts.length - 1, monitor, (from, to) => {
    for (let i = from; i < to; i++) counts[i + 1] += counts[i];
  });
}

/** Passes a phase's progress on to the monitor, once for each hundredth. */
export function progressOf(phase: string, monitor: WorkMonitor): (fraction: number) => void {
  let due = 0;
  return (fraction) => {
    if (fraction < due) return;
    due = fraction + 0.01;
    monitor.progress(phase, fraction);
  };
}
