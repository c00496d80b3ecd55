import { compareKeys } from '../core/names.js';
import type { Watch } from '../core/watch.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { type ExportFormat, writeGraph } from '../formats/writeGraph.js';
import type { VertexData } from '../graph/dataset.js';
import { edgeCountByLayer, type Graph, layersOf } from '../graph/graph.js';
import { homophily, type Similarity } from '../search/attributed.js';
import type { Community as Found, Outcome } from '../search/community.js';
import { describeNoCommunity, type ExplainedSearch, type Explanation, explain } from '../search/explain.js';
import { type Comparison, compare, density, diameter, modularity } from '../search/measures.js';
import { alternatives } from '../search/querySkyline.js';
import type { GraphSource } from '../search/source.js';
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
  /** The options default to the search's own, else to 1 and COSINE. Null where the graph has no attributes. */
  homophily(options?: { p?: number; similarity?: Similarity }): number | null;
  /** Against a known group, or another community's `vertexKeys`. */
  compare(keys: readonly Key[]): Comparison;
  /** Why a vertex is in or out. */
  explain(key: Key): Promise<Explanation>;
  export(format: ExportFormat): string;
}

/** What an answer needs of its graph and its search. */
export interface Origin {
  readonly search: ExplainedSearch & { readonly workLimit?: number };
  /** The best source at the time of asking. `indexed` insists on an index. */
  source(indexed?: boolean): Promise<GraphSource>;
  dataOf(key: string): VertexData | undefined;
  /** Only those that the search compares. Null where the graph has none. */
  readonly attributesOf: ((key: string) => VertexData['attributes']) | null;
  readonly watch: Watch;
}

export function searchOf({ community, reason, within }: Outcome & Pick<Search, 'within'>, origin: Origin): Search {
  if (community) return { community: communityOf(community, origin), reason: null, ...(within && { within }) };
  return {
    community: null,
    reason: {
      code: reason.code,
      message: describeNoCommunity(reason),
      alternatives: async () => alternatives(await origin.source(true), origin.search.query, reason, origin.watch),
    },
  };
}

export function communityOf(found: Found, { search, source, dataOf, attributesOf, watch }: Origin): Community {
  const { graph, keys, k, lambda, queryDistance } = found;
  const read = async (some: readonly string[]) => some.map((key) => attributesOf?.(key));
  return {
    k,
    lambda,
    vertexCount: graph.vertexCount,
    linkCount: graph.linkCount,
    edgeCount: graph.edgeCount,
    vertexKeys: keys.toSorted(compareKeys),
    layers: layersIn(graph, found.layers)
      .filter((layer) => layer.edgeCount > 0)
      .sort((a, b) => compareKeys(a.name, b.name)),
    queryDistance,
    links: () => linksOf(found),
    diameter: () => diameter(found, search.distance, watch),
    density: (beta = 1) => density(found, beta),
    modularity: async () => modularity(await source(), found, watch),
    homophily(options = {}) {
      checkOptions(options, ['p', 'similarity']);
      const similarity = oneOf('similarity', options.similarity ?? search.similarity, SIMILARITIES);
      const p = options.p ?? search.p ?? 1;
      return attributesOf && homophily(keys, keys.map(attributesOf), p, similarity, watch, search.workLimit);
    },
    compare: (others) => compare(keys, textsOf('keys', others)),
    explain: async (key) => explain(await source(), search, found, textOf('A key', key), read, watch),
    export(format) {
      const vertexData = new Map(
        keys.map((key, v) => {
          const { name, attributes, properties } = dataOf(key) ?? {};
          return [v, { name, properties: { ...attributes, ...properties } }];
        }),
      );
      const exported = { graph, keys, layers: found.layers, vertexData, query: search.query };
      return [...writeGraph(oneOf('format', format, EXPORT_FORMATS), exported)].join('');
    },
  };
}

export function layersIn(graph: Graph, names: readonly string[]): Layer[] {
  return Array.from(edgeCountByLayer(graph), (edgeCount, layer) => ({ name: names[layer], edgeCount }));
}

function linksOf({ graph, keys, layers }: Found): Link[] {
  return Array.from({ length: graph.linkCount }, (_, link) => {
    const [from, to] = [keys[graph.linkFrom[link]], keys[graph.linkTo[link]]].sort(compareKeys);
    return { from, to, layers: Array.from(layersOf(graph, link), (layer) => layers[layer]).sort() };
  }).sort((a, b) => compareKeys(a.from, b.from) || compareKeys(a.to, b.to));
}
