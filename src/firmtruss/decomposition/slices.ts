import type { Watch } from '../../core/watch.js';

/** Inner-loop steps between two calls of `watch.spend`: well under a millisecond. */
export const SLICE = 1 << 12;

/** Runs a loop over [0, count) piece by piece, so that it can be stopped. Short calls are also compiled sooner. */
export function inSlices(count: number, watch: Watch, run: (from: number, to: number) => void): void {
  for (let from = 0; from < count; from += SLICE) {
    const to = Math.min(count, from + SLICE);
    run(from, to);
    watch.spend(to - from);
  }
}

/** Replaces each entry by the sum up to and including it. */
export function accumulate(counts: Int32Array, watch: Watch): void {
  inSlices(counts.length - 1, watch, (from, to) => {
    for (let i = from; i < to; i++) counts[i + 1] += counts[i];
  });
}

/** Passes a phase's progress on to the watch, once for each hundredth. */
export function progressOf(phase: string, watch: Watch): (fraction: number) => void {
  let due = 0;
  return (fraction) => {
    if (fraction < due) return;
    due = fraction + 0.01;
    watch.progress(phase, fraction);
  };
}
