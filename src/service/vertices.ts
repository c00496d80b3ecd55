import { badInput } from '../core/error.js';
import { compareKeys, type RankedKey } from '../core/names.js';
import { unmonitored } from '../core/workMonitor.js';
import { maxKOfPack, PackReader } from '../firmtruss/pack.js';
import { type Skyline, skylineOfMaxK } from '../firmtruss/skyline.js';
import type { NamedLink } from '../graph/builder.js';
import { checkLayers } from '../search/memorySource.js';
import type { Evidence } from '../store/layers/layerReader.js';
import { needsTransaction, readEvidence } from '../store/layers/readEdges.js';
import type { ReadContext } from '../store/readContext.js';
import { GraphReader } from '../store/versions/graphReader.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import {
  countVertices,
  listVertices,
  readDetails,
  type VertexDetails,
  type VertexSelection,
} from '../store/vertices/vertices.js';
import type { Executor, ReadPolicy } from './execution/executor.js';
import type { TaskRunner } from './threads/taskRunner.js';

export type { VertexDetails };

type Policy = Pick<ReadPolicy, 'maxAgeSeconds' | 'signal'>;

export interface IndexedLink extends NamedLink {
  /** Null unless it was read from the index. */
  readonly skyline: Skyline | null;
}

/** One vertex's links, decoded when first asked for. */
export class VertexLinks {
  #byNeighbour: Map<string, IndexedLink> | undefined;

  constructor(
    private readonly key: string,
    private readonly pack: Uint8Array,
    private readonly layers: readonly string[],
    private readonly indexed: boolean,
  ) {}

  get skyline(): Skyline | null {
    return this.indexed ? skylineOfMaxK(maxKOfPack(this.pack)) : null;
  }

  to(neighbour: string): IndexedLink | undefined {
    return this.decoded().get(neighbour);
  }

  /** In the neighbours' key order; with `layers`, those in at least one of them. */
  list(layers: readonly string[] | null): IndexedLink[] {
    const wanted = layers && new Set(layers);
    const links = [...this.decoded().values()].filter(
      (link) => !wanted || link.layers.some((layer) => wanted.has(layer)),
    );
    return links.sort((a, b) => compareKeys(a.to, b.to));
  }

  private decoded(): Map<string, IndexedLink> {
    if (this.#byNeighbour) return this.#byNeighbour;
    const links = new Map<string, IndexedLink>();
    const text = Buffer.from(this.pack.buffer, this.pack.byteOffset, this.pack.length);
    for (const reader = new PackReader().open(this.pack); reader.nextGroup(); ) {
      const skyline = this.indexed ? reader.skyline() : null;
      while (reader.nextLink()) {
        const to = text.toString('utf8', reader.keyStart, reader.keyEnd);
        const layers = Array.from(reader.layers.subarray(0, reader.layerCount), (layer) => this.layers[layer]).sort();
        links.set(to, { from: this.key, to, layers, skyline });
      }
    }
    this.#byNeighbour = links;
    return links;
  }
}

/** Looks up and lists a graph's vertices and links. */
export class Vertices {
  constructor(
    private readonly runner: TaskRunner,
    private readonly executor: Executor,
  ) {}

  details(version: GraphVersion, keys: readonly string[], policy: Policy): Promise<Map<string, VertexDetails>> {
    return this.read(version, policy, (context) => readDetails(context, keys));
  }

  /** In the keys' order; null for a key that is no vertex. */
  async links(version: GraphVersion, keys: readonly string[], policy: Policy): Promise<(VertexLinks | null)[]> {
    const request = { keys, layers: null };
    const { result, index } = await this.executor.run(version, 'packs', request, { ...policy, passive: true });
    return result.packs.map((pack, i) => (pack ? new VertexLinks(keys[i], pack, result.layers, index !== null) : null));
  }

  async checkLayers(version: GraphVersion, layers: readonly string[], policy: Policy): Promise<void> {
    const known = version.state.summary.layers.map((layer) => layer.name);
    if (layers.every((layer) => known.includes(layer))) checkLayers(layers, known);
    else await this.executor.run(version, 'packs', { keys: [], layers }, { ...policy, passive: true });
  }

  evidence(version: GraphVersion, link: NamedLink, limit: number, policy: Policy): Promise<Evidence[]> {
    const together = needsTransaction(version.definition);
    return this.read(version, policy, (context) => readEvidence(context, link, limit), together);
  }

  /** `totalCount` costs a statement of its own, so it is a function. */
  async list(
    version: GraphVersion,
    selection: VertexSelection,
    { after, count }: { after: RankedKey | null; count: number },
    policy: Policy,
  ): Promise<{ page: RankedKey[]; totalCount: () => Promise<number> }> {
    const { search, lambda } = selection;
    if (lambda !== null && lambda < 1)
      throw badInput(`\`firmestAt\` is a λ, so it must be at least 1, but is ${lambda}.`);
    if (lambda !== null && selection.bestMatchFirst)
      throw badInput('`firmestAt` and `bestMatchFirst` are two orders. Give one of them.');
    const read = <T>(work: (context: ReadContext) => Promise<T>) => this.read(version, policy, work);
    if (lambda === null || this.isRankedOnNodes(version, policy)) {
      const page = await read((context) => listVertices(context, selection, after, count));
      return { page, totalCount: () => read((context) => countVertices(context, selection)) };
    }
    const matches =
      search === null
        ? null
        : await read((context) => listVertices(context, { search, lambda: null }, null, 2 ** 31 - 1));
    const request = { lambda, after, count, among: matches?.map(({ key }) => key) ?? null };
    const { result } = await this.executor.run(version, 'firmest', request, policy);
    return { page: result.page, totalCount: async () => result.totalCount };
  }

  /** Whether Neo4j can rank the vertices by the index's largest k. */
  private isRankedOnNodes(version: GraphVersion, policy: Policy): boolean {
    const index = this.executor.chooseIndex(version, version, policy);
    return index !== null && version.definition.indexStorage === 'NODES';
  }

  private read<T>(
    version: GraphVersion,
    { signal }: Policy,
    work: (context: ReadContext) => Promise<T>,
    together = false,
  ): Promise<T> {
    return this.runner.read(signal, (store) => new GraphReader(store, version, unmonitored).read(work, together));
  }
}
