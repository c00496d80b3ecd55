import type { WorkMonitor } from '../../core/workMonitor.js';
import { type Firmness, kAt } from '../../firmtruss/skyline.js';
import { connected } from '../connected.js';
import type { GraphSource } from '../source.js';
import { clip, type Range } from './range.js';

/**
 * A query's skyline within a range, from a source that is indexed. The query vertices' own skylines bound it, so what
 * is left to find out is whether the vertices are connected; and they stay so as k or λ falls.
 */
export async function skylineByIndex(
  source: GraphSource,
  query: readonly string[],
  range: Range,
  monitor: WorkMonitor,
): Promise<Firmness[]> {
  const bounds = await source.vertexSkylines(query);
  if (query.length === 1) return clip(bounds[0], range);
  const joins = async (firmness: Firmness) => {
    const region = await source.region(firmness);
    return connected(region, await region.locate(query), monitor);
  };
  const { least, most } = range;
  const points: Firmness[] = [];
  for (let lambda = least.lambda, mostK = most.k; lambda <= most.lambda; lambda++) {
    for (const bound of bounds) mostK = Math.min(mostK, kAt(bound, lambda));
    const k = await largest(least.k, mostK, (k) => joins({ k, lambda }));
    if (k === null) break;
    let mostLambda = most.lambda;
    for (const bound of bounds) mostLambda = Math.min(mostLambda, bound.findLast((point) => point.k >= k)?.lambda ?? 0);
    lambda = (await largest(lambda + 1, mostLambda, (lambda) => joins({ k, lambda }))) ?? lambda;
    points.push({ k, lambda });
    mostK = k - 1;
  }
  return points;
}

/** The largest value in [low, high] that holds. It works down from the top, where FirmTrusses are small to read. */
async function largest(low: number, high: number, holds: (value: number) => Promise<boolean>): Promise<number | null> {
  let found: number | null = null;
  for (let stride = 1; low <= high; stride *= 2) {
    const value = Math.max(high + 1 - stride, Math.ceil((low + high) / 2));
    if (await holds(value)) {
      found = value;
      low = value + 1;
    } else high = value - 1;
  }
  return found;
}
