import { unmonitored, type WorkMonitor } from '../core/workMonitor.js';
import type { Graph } from '../graph/graph.js';
import { countTriangles, takeCensus } from './decomposition/census.js';
import { Crew } from './decomposition/crew.js';
import { listTriangles, weakestFirst } from './decomposition/listedTriangles.js';
import { type Plan, planFor } from './decomposition/plan.js';
import { skylinesOfReach } from './decomposition/reach.js';
import { listNeighbours } from './decomposition/searchedTriangles.js';
import { staircaseJob, sweepStaircase } from './decomposition/staircase.js';
import { findSupportedLinks } from './decomposition/supportedLinks.js';
import type { Skylines } from './skyline.js';

/** What other threads are asked to take part in, by its name. */
export const sharedWork = { countTriangles, sweepStaircase };

/** The skyline of every link. docs/algorithms-index.md has the method. */
export function decompose(graph: Graph, monitor: WorkMonitor = unmonitored, plan: Plan = planFor(graph)): Skylines {
  return skylinesOfReach(graph, peel(graph, plan, monitor), monitor);
}

// Each stage is a call of its own, so that what the next one does not need can be freed.
function peel(graph: Graph, plan: Plan, monitor: WorkMonitor): Uint16Array[] {
  const { crew, job } = prepare(graph, plan, monitor);
  return crew.run(sweepStaircase, job);
}

function prepare(graph: Graph, plan: Plan, monitor: WorkMonitor) {
  const { support, triangleCount, pieces } = takeCensus(graph, plan.mostListed, monitor, plan.countingThreads);
  const crew = new Crew(plan.peelingThreads(triangleCount), monitor);
  const { supported, linkSupport, mostOnLink } = findSupportedLinks(graph, support, crew, monitor);
  const ordered = pieces && plan.sortsTriangles ? weakestFirst(supported, linkSupport, pieces, monitor) : pieces;
  const lists = ordered
    ? listTriangles(supported, linkSupport, ordered, crew, monitor)
    : listNeighbours(graph, supported.support, mostOnLink, crew, monitor);
  return { crew, job: staircaseJob({ supported, lists, directions: plan.directions }, graph.layerCount, crew) };
}
