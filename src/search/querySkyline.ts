import type { Watch } from '../core/watch.js';
import { type Firmness, kAt, type Skyline } from '../firmtruss/skyline.js';
import { connected } from './connected.js';
import type { GraphSource } from './source.js';

/** The undominated (k, λ) for which one connected FirmTruss holds the whole query, by rising λ. */
export async function querySkyline(source: GraphSource, query: readonly string[], watch: Watch): Promise<Firmness[]> {
  return (await Reach.of(source, query, watch)).skyline();
}

/** The least that must be given up of `failed` to get an answer, by rising λ. Empty where nothing has one. */
export async function alternatives(
  source: GraphSource,
  query: readonly string[],
  failed: Firmness,
  watch: Watch,
): Promise<Firmness[]> {
  return (await Reach.of(source, query, watch)).skyline(failed);
}

/**
 * Which k and λ have an answer for one query. The query vertices' own skylines bound them, so what is left to find out
 * is whether the vertices are connected; and they stay so as k or λ falls.
 */
export class Reach {
  private constructor(
    /** The source that was given, with an index. */
    readonly source: GraphSource,
    private readonly query: readonly string[],
    private readonly bounds: readonly Skyline[],
    private readonly watch: Watch,
  ) {}

  static async of(source: GraphSource, query: readonly string[], watch: Watch): Promise<Reach> {
    // An unknown key should not have to wait for a decomposition.
    if (!source.indexed) await (await source.region({ k: 2, lambda: 1 })).locate(query);
    const indexed = await source.withIndex();
    return new Reach(indexed, query, await indexed.vertexSkylines(query), watch);
  }

  /** The query's skyline, among the values up to `most`. */
  async skyline(most: Firmness = { k: Infinity, lambda: Infinity }): Promise<Firmness[]> {
    const points: Firmness[] = [];
    for (let lambda = 1, mostK = most.k; lambda <= most.lambda; lambda++) {
      const k = await this.largestK(lambda, mostK);
      if (k === null) break;
      lambda = (await this.largestLambda(k, lambda + 1, most.lambda)) ?? lambda;
      points.push({ k, lambda });
      mostK = k - 1;
    }
    return points;
  }

  largestK(lambda: number, most = Infinity): Promise<number | null> {
    for (const bound of this.bounds) most = Math.min(most, kAt(bound, lambda));
    return largest(2, most, (k) => this.joins({ k, lambda }));
  }

  largestLambda(k: number, least = 1, most = Infinity): Promise<number | null> {
    for (const bound of this.bounds) most = Math.min(most, bound.findLast((point) => point.k >= k)?.lambda ?? 0);
    return largest(least, most, (lambda) => this.joins({ k, lambda }));
  }

  private async joins(firmness: Firmness): Promise<boolean> {
    if (this.query.length === 1) return true;
    const region = await this.source.region(firmness);
    return connected(region, await region.locate(this.query), this.watch);
  }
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
