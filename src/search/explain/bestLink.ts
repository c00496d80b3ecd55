import type { WorkMonitor } from '../../core/workMonitor.js';
import { type Adjacency, layersOf } from '../../graph/graph.js';

/** One vertex's links: neighbour → the layers that join them. */
export type Star = ReadonlyMap<number, ArrayLike<number>>;

export function starOf(graph: Adjacency, vertex: number): Star {
  const star = new Map<number, ArrayLike<number>>();
  for (let arc = graph.arcStart[vertex]; arc < graph.arcEnd[vertex]; arc++) {
    star.set(graph.arcTo[arc], layersOf(graph, graph.arcLink[arc]));
  }
  return star;
}

export interface BestLink {
  /** The key of its other end. */
  readonly to: string;
  /** Its layers with k − 2 triangles or more. */
  readonly firmLayers: number;
}

/**
 * The link of a star with most firm layers, the least key on a tie; null for an empty star. Its triangles are closed
 * by the links of `graph`, where the star's neighbours must have been read unless k is 2.
 */
export function bestLink(
  graph: Adjacency,
  star: Star,
  k: number,
  keyOf: (vertex: number) => string,
  monitor: WorkMonitor,
): BestLink | null {
  const { arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = graph;
  // Layer → the triangles of the link at hand.
  const support = new Map<number, number>();
  let best: BestLink | null = null;
  for (const [neighbour, layers] of star) {
    support.clear();
    let steps = 50 + layers.length;
    for (let arc = arcStart[neighbour]; k > 2 && arc < arcEnd[neighbour]; arc++) {
      const third = star.get(arcTo[arc]) ?? [];
      steps += 10 + 10 * third.length;
      let edge = edgeStart[arcLink[arc]];
      const end = edgeStart[arcLink[arc] + 1];
      for (let i = 0; i < third.length; i++) {
        while (edge < end && edgeLayer[edge] < third[i]) edge++;
        if (edge < end && edgeLayer[edge] === third[i]) support.set(third[i], (support.get(third[i]) ?? 0) + 1);
      }
    }
    monitor.spend(steps);
    const firmLayers = Array.from(layers).filter((layer) => (support.get(layer) ?? 0) >= k - 2).length;
    const to = keyOf(neighbour);
    if (!best || firmLayers > best.firmLayers || (firmLayers === best.firmLayers && to < best.to)) {
      best = { to, firmLayers };
    }
  }
  return best;
}
