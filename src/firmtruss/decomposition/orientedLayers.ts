import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import type { Crew } from './crew.js';
import { accumulate, inSlices, SLICE } from './slices.js';

/**
 * Each edge as an arc towards the end of greater degree, sorted by layer and then by the vertex that it leaves.
 * A triangle has one vertex with arcs to both others.
 */
export interface OrientedLayers {
  readonly vertexCount: number;
  /** No vertex has more arcs in a layer. */
  readonly mostArcs: number;
  /** Layer → its first arc. A layer's arcs end where the next layer's start. */
  readonly layerStart: Int32Array;
  /** Arc → the vertex that it leaves. */
  readonly tail: Int32Array;
  /** Arc → the vertex that it reaches. */
  readonly head: Int32Array;
  /** Arc → its edge. */
  readonly arcEdge: Int32Array;
}

/** Degrees up to this count as equal. Arcs between such vertices keep the links' order, and so are read in order. */
const LOW_DEGREE = 31;

export function orientLayers(graph: Graph, crew: Crew, monitor: WorkMonitor): OrientedLayers {
  const { vertexCount, layerCount, linkCount, edgeCount, arcStart, arcEnd, arcTo, arcLink } = graph;
  const { edgeStart, edgeLayer } = graph;
  // Vertex → the bits of its degree. A byte stays in the cache, and is close enough.
  const height = new Uint8Array(vertexCount);
  inSlices(vertexCount, monitor, (from, to) => {
    for (let v = from; v < to; v++) height[v] = 32 - Math.clz32((arcEnd[v] - arcStart[v]) | LOW_DEGREE);
  });
  const layerStart = crew.integers(layerCount + 1);
  inSlices(edgeCount, monitor, (from, to) => {
    for (let edge = from; edge < to; edge++) layerStart[edgeLayer[edge] + 1]++;
  });
  accumulate(layerStart, monitor);
  const next = layerStart.slice();
  const tail = crew.integers(edgeCount);
  const head = crew.integers(edgeCount);
  const arcEdge = crew.integers(edgeCount);

  /** Places the arcs that leave a slice of the vertices from `u` on, and returns the next vertex. */
  function placeSome(u: number): number {
    let steps = 0;
    for (; u < vertexCount && steps < SLICE; u++) {
      const own = height[u];
      const last = arcEnd[u];
      steps += 1 + last - arcStart[u];
      for (let at = arcStart[u]; at < last; at++) {
        const v = arcTo[at];
        // Ties go from the lesser vertex to the greater, so the arcs make no cycle.
        if (height[v] - own - ((v - u) >>> 31) < 0) continue;
        const link = arcLink[at];
        for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++, steps++) {
          const arc = next[edgeLayer[edge]]++;
          tail[arc] = u;
          head[arc] = v;
          arcEdge[arc] = edge;
        }
      }
    }
    monitor.spend(steps);
    return u;
  }

  for (let u = 0; u < vertexCount; ) u = placeSome(u);
  // Above a low degree, the d vertices that one reaches have over d / 2 links each.
  const mostArcs = Math.max(LOW_DEGREE, Math.ceil(2 * Math.sqrt(linkCount)));
  return { vertexCount, mostArcs, layerStart, tail, head, arcEdge };
}
