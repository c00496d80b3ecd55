import type { Graph } from '../graph/graph.js';

export interface Firmness {
  readonly k: number;
  readonly lambda: number;
}

/** Undominated points, by rising λ and so by falling k. */
export type Skyline = readonly Firmness[];

/** The skyline of every link of a graph: the paper's SFT index. Plain data, so it crosses threads. */
export interface Skylines {
  /** Link → its first point. A link's points end where the next link's start, and are in a skyline's order. */
  readonly pointStart: Int32Array;
  readonly pointK: Int32Array;
  readonly pointLambda: Uint16Array;
}

export function linkSkyline({ pointStart, pointK, pointLambda }: Skylines, link: number): Firmness[] {
  const points: Firmness[] = [];
  for (let p = pointStart[link]; p < pointStart[link + 1]; p++) points.push({ k: pointK[p], lambda: pointLambda[p] });
  return points;
}

/** The largest k whose (k, λ)-FirmTruss holds the link, or 0. */
export function linkK({ pointStart, pointK, pointLambda }: Skylines, link: number, lambda: number): number {
  for (let p = pointStart[link]; p < pointStart[link + 1]; p++) if (pointLambda[p] >= lambda) return pointK[p];
  return 0;
}

/** The largest k that a skyline reaches at λ, or 0. */
export function kAt(skyline: Skyline, lambda: number): number {
  return skyline.find((point) => point.lambda >= lambda)?.k ?? 0;
}

export function vertexSkyline(graph: Graph, skylines: Skylines, vertex: number): Firmness[] {
  const points: Firmness[] = [];
  for (let arc = graph.arcStart[vertex]; arc < graph.arcEnd[vertex]; arc++) {
    points.push(...linkSkyline(skylines, graph.arcLink[arc]));
  }
  return skylineOf(points);
}

/** The undominated ones among any points. */
export function skylineOf(points: Iterable<Firmness>): Firmness[] {
  return skylineOfMaxK(maxKByLambda(points));
}

/** Entry i is the largest k among the points with λ ≥ i + 1. */
export function maxKByLambda(points: Iterable<Firmness>): number[] {
  const maxK: number[] = [];
  for (const { k, lambda } of points) {
    while (maxK.length < lambda) maxK.push(0);
    if (k > maxK[lambda - 1]) maxK[lambda - 1] = k;
  }
  for (let i = maxK.length - 2; i >= 0; i--) maxK[i] = Math.max(maxK[i], maxK[i + 1]);
  return maxK;
}

export function skylineOfMaxK(maxK: readonly number[]): Firmness[] {
  return maxK.flatMap((k, i) => (k > (maxK[i + 1] ?? 0) ? [{ k, lambda: i + 1 }] : []));
}

/** Each distinct point of the index, with the number of links that have it. */
export function pointCounts({ pointK, pointLambda }: Skylines): (Firmness & { count: number })[] {
  const countsByLambda: number[][] = [];
  for (let p = 0; p < pointK.length; p++) {
    countsByLambda[pointLambda[p]] ??= [];
    const counts = countsByLambda[pointLambda[p]];
    counts[pointK[p]] = (counts[pointK[p]] ?? 0) + 1;
  }
  return countsByLambda.flatMap((counts, lambda) => counts.flatMap((count, k) => [{ k, lambda, count }]));
}
