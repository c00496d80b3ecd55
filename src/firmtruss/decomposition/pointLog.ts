import type { Watch } from '../../core/watch.js';
import { grown } from '../../graph/arrays.js';
import type { Graph } from '../../graph/graph.js';
import type { Skylines } from '../skyline.js';
import { inSlices } from './slices.js';

/**
 * Collects the points that one kind of sweep finds: each sweep has a fixed value (λ for a row, k for a column),
 * greater than the one before, and finds how far each link reaches in the other. A link that reaches as far as in the
 * sweep before has its last point replaced, so the log holds no point that a later one dominates.
 */
export class PointLog {
  count = 0;
  /** Link → its last point, or 0. Points are numbered from 1. */
  readonly last: Int32Array;
  /** Point → the link's point before it, or 0. */
  previous = new Int32Array(16);
  /** Point → its sweep's fixed value. */
  fixed = new Int32Array(16);
  /** Point → how far the link reached. */
  reach = new Int32Array(16);

  constructor(
    linkCount: number,
    private readonly watch: Watch,
  ) {
    this.last = new Int32Array(linkCount);
  }

  /** Gives the first `count` of `links` a point. */
  add(links: Int32Array, count: number, fixed: number, reach: number): void {
    this.previous = grown(this.previous, this.count + count + 1);
    this.fixed = grown(this.fixed, this.count + count + 1);
    this.reach = grown(this.reach, this.count + count + 1);
    inSlices(count, this.watch, (from, to) => this.addSome(links, from, to, fixed, reach));
  }

  private addSome(links: Int32Array, from: number, to: number, fixed: number, reach: number): void {
    for (let i = from; i < to; i++) {
      let point = this.last[links[i]];
      if (this.reach[point] !== reach) {
        this.previous[++this.count] = point;
        point = this.last[links[i]] = this.count;
        this.reach[point] = reach;
      }
      this.fixed[point] = fixed;
    }
  }
}

/** Each link's skyline: its points from rows, those from columns, and (2, its number of layers), less the dominated. */
export function skylinesOfLogs(
  { linkCount, edgeStart }: Graph,
  rows: PointLog,
  columns: PointLog,
  watch: Watch,
): Skylines {
  const pointStart = new Int32Array(linkCount + 1);
  const pointK = new Int32Array(linkCount + rows.count + columns.count);
  const pointLambda = new Uint16Array(pointK.length);

  /** Writes the link's skyline at `start`, and returns its end. */
  function write(link: number, start: number): number {
    let end = start;
    for (let point = rows.last[link]; point !== 0; point = rows.previous[point]) end++;
    for (let point = rows.last[link], at = end; point !== 0; point = rows.previous[point]) {
      pointK[--at] = rows.reach[point];
      pointLambda[at] = rows.fixed[point];
    }
    for (let point = columns.last[link]; point !== 0; point = columns.previous[point]) {
      end = append(start, end, columns.fixed[point], columns.reach[point]);
    }
    return append(start, end, 2, edgeStart[link + 1] - edgeStart[link]);
  }

  function append(start: number, end: number, k: number, lambda: number): number {
    if (end > start) {
      if (pointK[end - 1] >= k && pointLambda[end - 1] >= lambda) return end;
      if (pointK[end - 1] === k) end--;
    }
    pointK[end] = k;
    pointLambda[end] = lambda;
    return end + 1;
  }

  inSlices(linkCount, watch, (from, to) => {
    for (let link = from; link < to; link++) pointStart[link + 1] = write(link, pointStart[link]);
  });
  const count = pointStart[linkCount];
  return { pointStart, pointK: pointK.slice(0, count), pointLambda: pointLambda.slice(0, count) };
}
