import type { Firmness } from '../firmtruss/skyline.js';
import { type ExportFormat, writeGraph } from '../formats/writeGraph.js';
import { Answer } from '../query/answer.js';
import { checkHomophily } from '../query/operations.js';
import type { Found, SearchOutcome } from '../query/search.js';
import { homophily, type Similarity } from '../search/attributed.js';
import { describeNoCommunity, type Explanation } from '../search/explain.js';
import { type Comparison, compare, density, diameter, ownSkyline } from '../search/measures.js';
import type { MemoryExecutor } from './memoryExecutor.js';
import { checkOptions, EXPORT_FORMATS, type Key, oneOf, SIMILARITIES, textOf, textsOf } from './options.js';

/** Having no community is an answer too, and comes with a reason. */
export type Search =
  | {
      readonly community: Community;
      readonly reason: null;
      /** After an attributed search: where peeling started. */
      readonly within?: 'MAXIMAL' | 'CLOSEST';
    }
  | { readonly community: null; readonly reason: NoCommunity; readonly within?: undefined };

export interface NoCommunity {
  readonly code: 'NOT_IN_FIRMTRUSS' | 'NOT_CONNECTED';
  readonly message: string;
  /** The nearest weaker values that have an answer. Decomposes the graph if that has not been done. */
  alternatives(): Promise<Firmness[]>;
}

export interface Layer {
  readonly name: string;
  readonly edgeCount: number;
}

export interface Link {
  readonly from: string;
  readonly to: string;
  readonly layers: readonly string[];
}

/** A connected FirmTruss. Its fields are plain data, and its methods work a measure out when they are called. */
export interface Community extends Firmness {
  readonly vertexCount: number;
  readonly linkCount: number;
  readonly edgeCount: number;
  /** In key order. */
  readonly vertexKeys: readonly string[];
  /** Those where it has an edge, by name. */
  readonly layers: readonly Layer[];
  /** Null where there was no query. */
  readonly queryDistance: number | null;
  /** In key order. */
  links(): Link[];
  diameter(): number;
  density(beta?: number): number;
  modularity(): Promise<number>;
  /** The strongest (k, λ) at which its own links still hold all its members together, by rising λ. */
  skyline(): Firmness[];
  /** What `topCommunities` ranks by. */
  score(): Promise<number>;
  /** The options default to the search's own, else to 1 and COSINE. Null where the graph has no attributes. */
  homophily(options?: { p?: number; similarity?: Similarity }): number | null;
  /** Against a known group, or another community's `vertexKeys`. */
  compare(keys: readonly Key[]): Comparison;
  /** Why a vertex is in or out. */
  explain(key: Key): Promise<Explanation>;
  export(format: ExportFormat): string;
}

export function searchOf({ found, reason }: SearchOutcome, executor: MemoryExecutor, workLimit?: number): Search {
  if (found) {
    const { within } = found.search;
    return { community: communityOf(found, executor, workLimit), reason: null, ...(within && { within }) };
  }
  const alternatives = () => executor.run('alternatives', reason, { index: 'REQUIRED' });
  return { community: null, reason: { code: reason.code, message: describeNoCommunity(reason), alternatives } };
}

/** The methods that give their result at once call the engine themselves. */
export function communityOf(
  { search, community, score }: Found,
  executor: MemoryExecutor,
  workLimit?: number,
): Community {
  const answer = new Answer(search, community);
  const { graph, k, lambda, queryDistance } = community;
  const { monitor } = executor;
  return {
    k,
    lambda,
    vertexCount: graph.vertexCount,
    linkCount: graph.linkCount,
    edgeCount: graph.edgeCount,
    vertexKeys: [...answer.keys],
    layers: answer.layers,
    queryDistance,
    links: () => Array.from({ length: graph.linkCount }, (_, place) => answer.link(place)),
    diameter: () => diameter(community, search.distance, monitor),
    density: (beta = 1) => density(community, beta),
    modularity: () => executor.run('modularity', answer),
    skyline: () => ownSkyline(community, monitor),
    score: async () => score ?? executor.run('score', answer),
    homophily(options = {}) {
      checkOptions(options, ['p', 'similarity']);
      const { keys, p, similarity, attributes } = checkHomophily({ ...options, answer });
      oneOf('similarity', similarity, SIMILARITIES);
      if (executor.attributeNames.length === 0) return null;
      return homophily(keys, executor.attributesOf(keys, attributes), p, similarity, monitor, workLimit);
    },
    compare: (others) => compare(answer.keys, textsOf('keys', others)),
    explain: async (key) => executor.run('explain', { answer, key: textOf('A key', key) }),
    export(format) {
      const exported = { ...executor.exportSourceOf(community), query: answer.query };
      return [...writeGraph(oneOf('format', format, EXPORT_FORMATS), exported)].join('');
    },
  };
}
