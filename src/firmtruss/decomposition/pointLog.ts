import type { WorkMonitor } from '../../core/workMonitor.js';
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
  private readonly last: Int32Array;
  /** Point → the link's point before it, or 0. */
  private previous = new Int32Array(16);
  /** Point → its sweep's fixed value. */
  private fixed = new Int32Array(16);
  /** Point → how far the link reached. */
  private reach = new Int32Array(16);

  constructor(
    linkCount: number,
    private readonly monitor: WorkMonitor,
  ) {
    this.last = new Int32Array(linkCount);
  }

  /** Gives the first `count` of `links` a point. */
  add(links: Int32Array, count: number, fixed: number, reach: number): void {
    this.previous = grown(this.previous, this.count + count + 1);
    this.fixed = grown(this.fixed, this.count + count + 1);
    this.reach = grown(this.reach, this.count + count + 1);
    inSlices(count, this.monitor, (from, to) => this.addSome(links, from, to, fixed, reach));
  }

  /** Writes the link's points, the last first, into the two arrays from `at` on. Returns where they end. */
  read(link: number, fixed: Int32Array, reach: Int32Array, at: number): number {
    for (let point = this.last[link]; point !== 0; point = this.previous[point], at++) {
      fixed[at] = this.fixed[point];
      reach[at] = this.reach[point];
    }
    return at;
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
export function skylinesOfLogs(graph: Graph, rows: PointLog, columns: PointLog, monitor: WorkMonitor): Skylines {
  const { linkCount, layerCount, edgeStart } = graph;
  const pointStart = new Int32Array(linkCount + 1);
  const pointK = new Int32Array(linkCount + rows.count + columns.count);
  const pointLambda = new Uint16Array(pointK.length);
  // The points of the link at hand. Neither log has two with the same λ.
  const ks = new Int32Array(2 * layerCount + 1);
  const lambdas = new Int32Array(2 * layerCount + 1);

  /** Writes the link's skyline at `start`, and returns its end. */
  function write(link: number, start: number): number {
    const fromRows = rows.read(link, lambdas, ks, 0);
    const last = columns.read(link, ks, lambdas, fromRows);
    ks[last] = 2;
    lambdas[last] = edgeStart[link + 1] - edgeStart[link];
    let end = start;
    // By rising λ, which for the rows is against the order that they were read in.
    for (let i = 0, lastK = 0, lastLambda = 0; i <= last; i++) {
      const at = i < fromRows ? fromRows - 1 - i : i;
      if (lambdas[at] <= lastLambda) continue;
      end += ks[at] === lastK ? 0 : 1;
      pointK[end - 1] = lastK = ks[at];
      pointLambda[end - 1] = lastLambda = lambdas[at];
    }
    return end;
  }

  inSlices(linkCount, monitor, (from, to) => {
    for (let link = from; link < to; link++) pointStart[link + 1] = write(link, pointStart[link]);
  });
  const count = pointStart[linkCount];
  return { pointStart, pointK: pointK.slice(0, count), pointLambda: pointLambda.slice(0, count) };
}
