import type { Graph } from '../../graph/graph.js';
import type { Direction } from './staircase.js';

/** The choices that change time and memory, and never the answer. */
export interface Plan {
  /** With more triangles than this, none are listed. */
  readonly mostListed: number;
  /** Whether to sort the lists, which costs a pass over the triangles and shortens each sweep. */
  readonly sortsTriangles: boolean;
  /** The threads that pay, where the monitor has them. */
  readonly countingThreads: number;
  peelingThreads(triangleCount: number): number;
  /** The sweeps to make, repeated. Without these, each is of the kind of which fewer are left. */
  readonly directions?: readonly Direction[];
}

// A listed triangle takes 36 bytes at the peak. With these limits, memory is linear in the edges.
const LISTED_IN_ANY_GRAPH = 8_000_000;
const LISTED_PER_EDGE = 3;
/** Lists far larger than the cache are hardly faster than finding triangles anew. */
const LISTED_AT_MOST = 50_000_000;
/** From so many layers to a link, many sweeps go over most of the triangles. */
const LAYERS_WORTH_SORTING = 4;

// A thread takes about 0.1 s to start and warm up, so it must have more work than that.
const EDGES_PER_THREAD = 1_000_000;
const VISITS_PER_THREAD = 8_000_000;
/** What the threads that join in the peeling may take together. The first is allowed anyway. */
const MOST_BYTES = 2 ** 30;

export function planFor({ linkCount, edgeCount, layerCount }: Graph): Plan {
  const layersPerLink = edgeCount / Math.max(1, linkCount);
  const affordable = Math.max(1, Math.floor(MOST_BYTES / (10 * edgeCount + 14 * linkCount)));
  return {
    mostListed: Math.min(LISTED_AT_MOST, LISTED_IN_ANY_GRAPH + LISTED_PER_EDGE * edgeCount),
    sortsTriangles: layersPerLink >= LAYERS_WORTH_SORTING,
    countingThreads: Math.ceil(edgeCount / (2 * EDGES_PER_THREAD)),
    // A triangle is visited by about as many sweeps as its links have layers.
    peelingThreads: (triangleCount) =>
      1 +
      Math.min(
        affordable,
        Math.max(0, layerCount - 1),
        Math.floor((triangleCount * layersPerLink) / VISITS_PER_THREAD),
      ),
  };
}
