import type { Watch } from '../../core/watch.js';
import type { FixedSearch } from '../closest.js';
import { type Community, communityOf } from '../community.js';
import { searchLocal } from '../local.js';
import type { GraphSource, Region } from '../source.js';

/** What one candidate may read. */
const MOST_VERTICES = 1000;
/** The edges at the vertices read, over all candidates of one choice. This bounds the work on dense graphs. */
const MOST_EDGES = 2_000_000;

const SPENT = Symbol('The allowance is spent.');

/**
 * Runs the searches that a choice compares, and gives up on one that would read too much. It counts what a search asks
 * for, not what has to be fetched, so the same candidates fail whatever the source and its caches.
 */
export class Allowance {
  private edgesLeft = MOST_EDGES;

  /** `source` must be indexed. */
  constructor(
    private readonly source: GraphSource,
    private readonly watch: Watch,
  ) {}

  /** The FTCS answer, or null where there is none within the allowance. */
  async closest(search: FixedSearch): Promise<Community | null> {
    if (this.edgesLeft <= 0) return null;
    const { k, lambda, distance } = search;
    const region = await this.source.region({ k, lambda });
    const query = await region.locate(search.query);
    const asked = new Set<number>();
    const read = async (vertices: readonly number[]) => {
      this.watch.spend(10 * vertices.length);
      const fresh = [...new Set(vertices)].filter((v) => !asked.has(v));
      if (asked.size + fresh.length > MOST_VERTICES) throw SPENT;
      await region.read(fresh);
      for (const v of fresh) {
        asked.add(v);
        this.edgesLeft -= edgesAt(region, v, this.watch);
      }
      if (this.edgesLeft <= 0) throw SPENT;
    };
    // The region's arrays are replaced as it grows, so every other field must be looked up afresh.
    const metered = new Proxy(region, { get: (_, field) => (field === 'read' ? read : Reflect.get(region, field)) });
    try {
      const found = await searchLocal(metered, { k, lambda, query, metric: distance, watch: this.watch });
      return 'code' in found ? null : communityOf(region, found, search, found.queryDistance);
    } catch (error) {
      if (error === SPENT) return null;
      throw error;
    }
  }
}

function edgesAt({ arcStart, arcEnd, arcLink, edgeStart }: Region, vertex: number, watch: Watch): number {
  watch.spend(arcEnd[vertex] - arcStart[vertex]);
  let edges = 0;
  for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
    edges += edgeStart[arcLink[arc] + 1] - edgeStart[arcLink[arc]];
  }
  return edges;
}
