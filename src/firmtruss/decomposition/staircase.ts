import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import type { Skylines } from '../skyline.js';
import { takeCensus } from './census.js';
import { PointLog, skylinesOfLogs } from './pointLog.js';
import { ShrinkingTruss } from './shrinkingTruss.js';
import { progressOf } from './slices.js';
import { ListedTriangles, SearchedTriangles } from './triangles.js';

/** The choices that change time and memory, and never the answer. */
export interface Plan {
  /** With more triangles than this, none are listed. */
  readonly mostListed: number;
  /** Whether to sweep a row next, given how many rows and how many columns are left at most. */
  takesRow(rowsLeft: number, columnsLeft: number): boolean;
}

/**
 * The non-empty (k, λ)-FirmTrusses form a staircase. Its corner is the FirmTruss that holds all those not yet found.
 * A sweep peels a copy of the corner to nothing, along a row (rising k) or a column (rising λ), and the corner then
 * moves past that row or column. The column of k = 2 needs no sweep: there a link reaches its number of layers.
 */
export function sweepStaircase(graph: Graph, plan: Plan, monitor: WorkMonitor): Skylines {
  const census = takeCensus(graph, plan.mostListed, monitor);
  const triangles =
    census.triangles === null
      ? new SearchedTriangles(graph)
      : new ListedTriangles(graph, census, census.triangles, monitor);
  const corner = new ShrinkingTruss(graph, census.edgeLink, census.support, triangles, monitor);
  corner.fill();
  const swept = corner.sibling();
  const rows = new PointLog(graph.linkCount, monitor);
  const columns = new PointLog(graph.linkCount, monitor);
  // No FirmTruss within the corner reaches these.
  let kBeyond = Infinity;
  let lambdaBeyond = graph.layerCount + 1;
  const progress = progressOf('Peeling', monitor);
  let done = 0;
  while (corner.size > 0) {
    const rowsLeft = lambdaBeyond - corner.lambda;
    const columnsLeft = kBeyond - corner.k;
    const isRow = plan.takesRow(rowsLeft, columnsLeft);
    // The corner shrinks, so each sweep is taken for twice the mean of those left.
    const share = ((1 - done) * 2) / (1 + Math.min(rowsLeft, columnsLeft));
    for (swept.copy(corner); swept.size > 0; ) {
      progress(done + share * (1 - swept.size / corner.size));
      const { k, lambda } = swept;
      if (isRow) {
        swept.raiseK();
        rows.add(swept.removed, swept.removedCount, lambda, k);
      } else {
        swept.raiseLambda();
        columns.add(swept.removed, swept.removedCount, k, lambda);
      }
    }
    done += share;
    if (isRow) {
      kBeyond = swept.k;
      corner.raiseLambda();
    } else {
      lambdaBeyond = swept.lambda;
      corner.raiseK();
    }
  }
  return skylinesOfLogs(graph, rows, columns, monitor);
}
