import { unmonitored, type WorkMonitor } from '../core/workMonitor.js';
import type { Graph } from '../graph/graph.js';
import { sweepStaircase } from './decomposition/staircase.js';
import type { Skylines } from './skyline.js';

// A listed triangle takes 32 to 40 bytes at the peak. With these limits, memory is linear in the edges.
const LISTED_IN_ANY_GRAPH = 8_000_000;
const LISTED_PER_EDGE = 3;
/** Its six entries in the lists must have 31-bit places. */
const LISTED_AT_MOST = 350_000_000;

/** The skyline of every link. docs/algorithms-index.md has the method. */
export function decompose(graph: Graph, monitor: WorkMonitor = unmonitored): Skylines {
  const mostListed = Math.min(LISTED_AT_MOST, LISTED_IN_ANY_GRAPH + LISTED_PER_EDGE * graph.edgeCount);
  return sweepStaircase(graph, { mostListed, takesRow: (rowsLeft, columnsLeft) => rowsLeft <= columnsLeft }, monitor);
}
