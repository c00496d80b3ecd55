import type { WorkMonitor } from '../core/workMonitor.js';
import type { Graph } from '../graph/graph.js';
import { DenseTruss } from './denseTruss.js';
import type { Firmness } from './skyline.js';
import { type Peeling, type PeelOptions, Truss } from './truss.js';

/** At k = 2 there is no triangle to count, so rows of bits would be of no use. */
export function peel(graph: Graph, firmness: Firmness, monitor: WorkMonitor, options?: PeelOptions): Peeling {
  return new (firmness.k > 2 && DenseTruss.suits(graph) ? DenseTruss : Truss)(graph, firmness, monitor, options);
}
