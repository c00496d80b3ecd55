import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import type { Skylines } from '../skyline.js';
import { inSlices } from './slices.js';

/**
 * Each link's skyline: the points at which a thread saw it, and (2, its number of layers), less the dominated.
 * A link has no λ above its number of layers, so its edges' places hold them all. Uses up `reach`.
 */
export function skylinesOfReach(
  { linkCount, edgeCount, edgeStart }: Graph,
  [reach, ...others]: Uint16Array[],
  monitor: WorkMonitor,
): Skylines {
  for (const other of others) {
    inSlices(edgeCount, monitor, (from, to) => {
      for (let at = from; at < to; at++) if (other[at] > reach[at]) reach[at] = other[at];
    });
  }
  const pointStart = new Int32Array(linkCount + 1);
  // The points' k take the place of what has been read.
  const ks = reach;
  const lambdas = new Uint16Array(edgeCount);
  inSlices(linkCount, monitor, (from, to) => {
    for (let link = from, count = pointStart[from]; link < to; link++) {
      const firstPoint = count;
      const first = edgeStart[link];
      const last = edgeStart[link + 1] - 1;
      // A k is 0, or 3 and more.
      reach[last] |= ((reach[last] - 1) >> 31) & 2;
      for (let at = first; at <= last; at++) {
        const k = reach[at];
        while (count > firstPoint && ks[count - 1] <= k) count--;
        ks[count] = k;
        lambdas[count++] = at - first + 1;
      }
      pointStart[link + 1] = count;
    }
  });
  const count = pointStart[linkCount];
  return { pointStart, pointK: new Int32Array(ks.subarray(0, count)), pointLambda: lambdas.slice(0, count) };
}
