import { badInput } from '../core/error.js';
import { unmonitored, type WorkMonitor } from '../core/workMonitor.js';
import type { Firmness } from '../firmtruss/skyline.js';
import type { Dataset, LeftOut } from '../graph/dataset.js';
import { edgeCountByLayer } from '../graph/graph.js';
import { mergeLayers } from '../graph/mergeLayers.js';
import { indexUseOf } from '../query/search.js';
import { checkAtLeast } from '../search/arguments.js';
import { DEFAULT_WORK_LIMIT } from '../search/attributed.js';
import { type Community, communityOf, type Layer, type Search, searchOf } from './answer.js';
import { type Decomposition, decompositionOf } from './decomposition.js';
import { type Group, groupOf } from './group.js';
import { MemoryExecutor } from './memoryExecutor.js';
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
  type SliceOptions,
  shown,
  type TopOptions,
  textOf,
  textsOf,
} from './options.js';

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
  readonly #executor: MemoryExecutor;

  constructor(dataset: Dataset, monitor: WorkMonitor = unmonitored) {
    const { graph, layers } = dataset;
    this.#executor = new MemoryExecutor(dataset, monitor);
    this.vertexCount = graph.vertexCount;
    this.linkCount = graph.linkCount;
    this.edgeCount = graph.edgeCount;
    this.layers = Array.from(edgeCountByLayer(graph), (edgeCount, layer) => ({ name: layers[layer], edgeCount }));
    this.attributeNames = this.#executor.attributeNames;
    this.leftOut = dataset.leftOut;
  }

  /** Another graph, of the same vertices, in which each merged layer joins the pairs that any of its parts joins. */
  slice(options: SliceOptions): MultilayerGraph {
    checkOptions(options, ['merge']);
    if (!Array.isArray(options.merge)) throw badInput(`\`merge\` must be an array, but is ${shown(options.merge)}.`);
    const merges = Array.from(options.merge, (merge) => {
      checkOptions(merge, ['name', 'layers']);
      return { name: textOf("A merged layer's `name`", merge.name), layers: textsOf('layers', merge.layers) };
    });
    const { dataset, monitor } = this.#executor;
    return new MultilayerGraph({ ...dataset, ...mergeLayers(dataset, merges) }, monitor);
  }

  /** FTCS: the connected FirmTruss that lies closest around the query. */
  async community(options: CommunityOptions): Promise<Search> {
    checkOptions(options, [...SEARCH_OPTIONS, 'distance', 'algorithm']);
    const distance = oneOf('distance', options.distance, DISTANCES);
    const algorithm = oneOf('algorithm', options.algorithm, ALGORITHMS);
    const request = { ...requestOf(options), kind: 'CLOSEST', distance, algorithm } as const;
    const index = indexUseOf(algorithm);
    return searchOf(await this.#executor.run('search', request, { index }), this.#executor);
  }

  /** AFTCS: a connected FirmTruss around the query whose members are most alike. */
  async attributedCommunity(options: AttributedOptions): Promise<Search> {
    checkOptions(options, [...SEARCH_OPTIONS, 'p', 'similarity', 'attributes', 'within', 'workLimit']);
    const request = {
      ...requestOf(options),
      kind: 'ATTRIBUTED',
      p: options.p,
      similarity: oneOf('similarity', options.similarity, SIMILARITIES),
      attributes: options.attributes == null ? null : textsOf('attributes', options.attributes),
      within: oneOf('within', options.within, CANDIDATES),
    } as const;
    const workLimit = options.workLimit ?? DEFAULT_WORK_LIMIT;
    if (typeof workLimit !== 'number' || !(workLimit > 0))
      throw badInput(`\`workLimit\` must be a number above 0, but is ${shown(workLimit)}.`);
    const outcome = await this.#executor.run('search', request, { workLimit });
    return searchOf(outcome, this.#executor, workLimit);
  }

  /** The whole connected FirmTruss that holds the query. */
  async maximalFirmTruss(options: SearchOptions & Firmness): Promise<Search> {
    checkOptions(options, SEARCH_OPTIONS);
    return searchOf(await this.#executor.run('search', { ...requestOf(options), kind: 'MAXIMAL' }), this.#executor);
  }

  /** Every connected (k, λ)-FirmTruss: the largest first, then by least key. */
  async firmTrusses(options: Firmness & Layers): Promise<Community[]> {
    checkOptions(options, ['k', 'lambda', 'layers']);
    const request = { ...options, layers: layersOf(options), skip: 0, count: Infinity };
    const { found } = await this.#executor.run('firmTrusses', request);
    return found.map((one) => communityOf(one, this.#executor));
  }

  /** The whole group around the query, with the exact community that is its core. It needs no index. */
  async group(options: Pick<SearchOptions, 'query' | 'layers'>): Promise<Group> {
    checkOptions(options, ['query', 'layers']);
    return groupOf(await this.#executor.run('group', requestOf(options)), this.#executor);
  }

  /** The connected FirmTrusses of every k and λ, by falling score and without near repeats. */
  async topCommunities(options: TopOptions = {}): Promise<Community[]> {
    checkOptions(options, ['minK', 'minLambda', 'maxSize', 'layers', 'first']);
    if (options.first !== Infinity) checkAtLeast('first', options.first, 0);
    const request = { ...options, layers: layersOf(options), skip: 0, count: options.first ?? 20 };
    const { found } = await this.#executor.run('topCommunities', request, { index: 'REQUIRED' });
    return found.map((one) => communityOf(one, this.#executor));
  }

  /** The strongest (k, λ) for which one connected FirmTruss holds the whole query, by rising λ. */
  async skyline(options: Pick<SearchOptions, 'query' | 'layers'>): Promise<Firmness[]> {
    checkOptions(options, ['query', 'layers']);
    return this.#executor.run('skyline', requestOf(options));
  }

  /** Builds the index, once. Later searches use it. */
  decompose(): Decomposition {
    return decompositionOf(this.#executor.dataset, this.#executor.index());
  }
}

function requestOf(options: SearchOptions) {
  return { query: textsOf('query', options.query), k: options.k, lambda: options.lambda, layers: layersOf(options) };
}

function layersOf({ layers }: Layers): string[] | null {
  return layers == null ? null : textsOf('layers', layers);
}
