import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import { unwatched, type Watch } from '../core/watch.js';
import { decompose } from '../firmtruss/decompose.js';
import type { Firmness, Skylines } from '../firmtruss/skyline.js';
import type { Dataset, LeftOut } from '../graph/dataset.js';
import { checkFirmness, checkQuery } from '../search/arguments.js';
import { attributedCommunity, DEFAULT_WORK_LIMIT } from '../search/attributed.js';
import { findCommunity } from '../search/choose.js';
import { maximalCommunity } from '../search/closest.js';
import { firmTrusses } from '../search/firmTrusses.js';
import { MemorySource } from '../search/memorySource.js';
import { querySkyline } from '../search/querySkyline.js';
import type { GraphSource } from '../search/source.js';
import { type Community, communityOf, type Layer, layersIn, type Origin, type Search, searchOf } from './answer.js';
import { type Decomposition, decompositionOf } from './decomposition.js';
import {
  ALGORITHMS,
  type AttributedOptions,
  CANDIDATES,
  type CommunityOptions,
  checkOptions,
  DISTANCES,
  oneOf,
  type SearchOptions,
  SIMILARITIES,
  shown,
  textsOf,
} from './options.js';
import { RecentViews } from './recentViews.js';

type Layers = Pick<SearchOptions, 'layers'>;
const SEARCH_OPTIONS = ['query', 'k', 'lambda', 'layers'];

/** A graph in memory, which never changes. Make one with `createGraph` or `readGraph`. */
export class MultilayerGraph {
  /** With those that have attributes but no edge. */
  readonly vertexCount: number;
  /** Pairs of vertices joined in at least one layer. */
  readonly linkCount: number;
  readonly edgeCount: number;
  readonly layers: readonly Layer[];
  readonly attributeNames: readonly string[];
  /** What the input held that a graph cannot: repeats, self-loops, weights. */
  readonly leftOut: readonly LeftOut[];
  readonly #dataset: Dataset;
  readonly #watch: Watch;
  readonly #memo = new RecentViews();
  #skylines: Skylines | undefined;

  constructor(dataset: Dataset, watch: Watch = unwatched) {
    const { graph, layers, vertexData } = dataset;
    this.#dataset = dataset;
    this.#watch = watch;
    this.vertexCount = graph.vertexCount;
    this.linkCount = graph.linkCount;
    this.edgeCount = graph.edgeCount;
    this.layers = layersIn(graph, layers);
    const names = new Set<string>();
    for (const { attributes } of vertexData.values()) for (const name of Object.keys(attributes ?? {})) names.add(name);
    this.attributeNames = [...names].sort();
    this.leftOut = dataset.leftOut;
  }

  /** FTCS: the connected FirmTruss that lies closest around the query. */
  async community(options: CommunityOptions): Promise<Search> {
    checkOptions(options, [...SEARCH_OPTIONS, 'distance', 'algorithm']);
    const search = { ...checked(options), distance: oneOf('distance', options.distance, DISTANCES) };
    const algorithm = oneOf('algorithm', options.algorithm, ALGORITHMS);
    const origin = this.#origin({ ...search, kind: 'CLOSEST' }, options);
    const online = algorithm === 'GLOBAL' || algorithm === 'LOCAL';
    const source = online
      ? new MemorySource(this.#dataset, this.#watch, { layers: layersOf(options), memo: this.#memo })
      : await origin.source(algorithm !== 'AUTO' || search.k == null || search.lambda == null);
    return searchOf(
      await findCommunity(source, search, algorithm.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL', this.#watch),
      origin,
    );
  }

  /** AFTCS: a connected FirmTruss around the query whose members are most alike. */
  async attributedCommunity(options: AttributedOptions): Promise<Search> {
    checkOptions(options, [...SEARCH_OPTIONS, 'p', 'similarity', 'attributes', 'within', 'workLimit']);
    const search = {
      ...checked(options),
      p: options.p ?? 1,
      similarity: oneOf('similarity', options.similarity, SIMILARITIES),
      within: oneOf('within', options.within, CANDIDATES),
      workLimit: options.workLimit ?? DEFAULT_WORK_LIMIT,
    };
    if (typeof search.workLimit !== 'number' || !(search.workLimit > 0)) {
      throw badInput(`\`workLimit\` must be a number above 0, but is ${shown(search.workLimit)}.`);
    }
    const origin = this.#origin({ ...search, kind: 'ATTRIBUTED', distance: 'MULTILAYER', within: undefined }, options);
    const { attributesOf } = origin;
    if (!attributesOf) throw badInput('The graph has no attributes to compare.');
    const source = await origin.source(search.k == null || search.lambda == null);
    const found = await attributedCommunity(source, search, async (keys) => keys.map(attributesOf), this.#watch);
    return searchOf(found, { ...origin, search: { ...origin.search, within: found.within } });
  }

  /** The whole connected FirmTruss that holds the query. */
  async maximalFirmTruss(options: SearchOptions & Firmness): Promise<Search> {
    checkOptions(options, SEARCH_OPTIONS);
    const search = { ...checked(options), ...required(options), distance: 'MULTILAYER' } as const;
    const origin = this.#origin({ ...search, kind: 'MAXIMAL' }, options);
    return searchOf(await maximalCommunity(await origin.source(), search, this.#watch), origin);
  }

  /** Every connected (k, λ)-FirmTruss: the largest first, then by least key. */
  async firmTrusses(options: Firmness & Layers): Promise<Community[]> {
    checkOptions(options, ['k', 'lambda', 'layers']);
    const origin = this.#origin({ kind: 'COMPONENT', query: [], distance: 'MULTILAYER' }, options);
    const all = await firmTrusses(await origin.source(), required(options), { skip: 0, count: Infinity }, this.#watch);
    return all.communities.map((found) => communityOf(found, origin));
  }

  /** The strongest (k, λ) for which one connected FirmTruss holds the whole query, by rising λ. */
  async skyline(options: Pick<SearchOptions, 'query' | 'layers'>): Promise<Firmness[]> {
    checkOptions(options, ['query', 'layers']);
    const { query } = checked(options);
    return querySkyline(await this.#source(layersOf(options), true), query, this.#watch);
  }

  /** Builds the index, once. Later searches use it. */
  decompose(): Decomposition {
    return decompositionOf(this.#dataset, this.#index());
  }

  #index(): Skylines {
    this.#skylines ??= decompose(this.#dataset.graph, this.#watch);
    return this.#skylines;
  }

  async #source(layers: readonly string[] | null, indexed: boolean): Promise<GraphSource> {
    const skylines = indexed && !layers ? this.#index() : this.#skylines;
    const source = new MemorySource(this.#dataset, this.#watch, { skylines, layers, memo: this.#memo });
    return indexed ? source.withIndex() : source;
  }

  #origin(search: Origin['search'], options: Pick<AttributedOptions, 'layers' | 'attributes'>): Origin {
    const { keys, vertexData } = this.#dataset;
    const layers = layersOf(options);
    const names = options.attributes == null ? null : this.#checkAttributes(textsOf('attributes', options.attributes));
    const dataOf = (key: string) => vertexData.get(keys.find(key));
    const attributesOf = (key: string) => {
      const all = dataOf(key)?.attributes;
      return all && names ? Object.fromEntries(Object.entries(all).filter(([name]) => names.includes(name))) : all;
    };
    return {
      search,
      source: (indexed = false) => this.#source(layers, indexed),
      dataOf,
      attributesOf: this.attributeNames.length > 0 ? attributesOf : null,
      watch: this.#watch,
    };
  }

  #checkAttributes(names: readonly string[]): readonly string[] {
    if (names.length === 0) throw badInput('`attributes` is empty. Name at least one, or leave it out to use all.');
    const unknown = names.find((name) => !this.attributeNames.includes(name));
    if (unknown === undefined) return names;
    throw badInput(`There is no attribute ${quote(unknown)}.${didYouMean(unknown, this.attributeNames)}`);
  }
}

function checked({ query, k, lambda }: SearchOptions) {
  checkFirmness(k, lambda);
  return { query: checkQuery(textsOf('query', query)), k, lambda };
}

function required({ k, lambda }: Firmness): Firmness {
  if (k == null || lambda == null) throw badInput('This search needs both `k` and `lambda`.');
  return { k, lambda };
}

function layersOf({ layers }: Layers): string[] | null {
  return layers == null ? null : textsOf('layers', layers);
}
