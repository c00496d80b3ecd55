import { badInput } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import { unwatched } from '../core/watch.js';
import { maxKOfPack, PackReader } from '../firmtruss/pack.js';
import { type Skyline, skylineOfMaxK } from '../firmtruss/skyline.js';
import { checkLayers } from '../search/memorySource.js';
import { type EdgeSource, type Evidence, type NamedLink, needsTransaction, readEvidence } from '../store/edges.js';
import type { Store } from '../store/store.js';
import {
  countVertices,
  listVertices,
  type RankedKey,
  readDetails,
  type VertexDetails,
  type VertexSelection,
} from '../store/vertices.js';
import type { View } from '../store/view.js';
import type { Asker } from './asker.js';
import type { Indexes } from './indexes.js';

export type { Evidence, RankedKey, VertexDetails, VertexSelection };

export interface IndexedLink extends NamedLink {
  /** Null unless the index is fresh. */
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
    private readonly store: Store,
    private readonly asker: Asker,
    private readonly indexes: Indexes,
  ) {}

  details(view: View, keys: readonly string[]): Promise<Map<string, VertexDetails>> {
    return this.read(view, (source) => readDetails(source, keys));
  }

  /** In the keys' order; null for a key that is no vertex. */
  async links(view: View, keys: readonly string[], signal?: AbortSignal): Promise<(VertexLinks | null)[]> {
    const { answer, indexed } = await this.asker.ask(
      view,
      { question: 'packs', args: { keys }, layers: null },
      { signal, passive: true },
    );
    return answer.packs.map((pack, i) => (pack ? new VertexLinks(keys[i], pack, answer.layers, indexed) : null));
  }

  async checkLayers(view: View, layers: readonly string[], signal?: AbortSignal): Promise<void> {
    const known = view.state.summary.layers.map((layer) => layer.name);
    if (layers.every((layer) => known.includes(layer))) checkLayers(layers, known);
    else await this.asker.ask(view, { question: 'packs', args: { keys: [] }, layers }, { signal, passive: true });
  }

  evidence(view: View, link: NamedLink, limit: number): Promise<Evidence[]> {
    return this.read(view, (source) => readEvidence(source, link, limit), needsTransaction(view.definition));
  }

  /** `totalCount` costs a statement of its own, so it is a function. */
  async list(
    view: View,
    selection: VertexSelection,
    { after, count }: { after: RankedKey | null; count: number },
    signal?: AbortSignal,
  ): Promise<{ page: RankedKey[]; totalCount: () => Promise<number> }> {
    const { search, lambda } = selection;
    if (lambda !== null && lambda < 1)
      throw badInput(`\`firmestAt\` is a λ, so it must be at least 1, but is ${lambda}.`);
    if (lambda === null || (view.definition.indexStorage === 'NODES' && this.indexes.usable(view)?.fresh)) {
      const page = await this.read(view, (source) => listVertices(source, selection, after, count));
      return { page, totalCount: () => this.read(view, (source) => countVertices(source, selection)) };
    }
    const matches =
      search === null
        ? null
        : await this.read(view, (source) => listVertices(source, { search, lambda: null }, null, 2 ** 31 - 1));
    const args = { lambda, after, count, among: matches?.map(({ key }) => key) ?? null };
    const { answer } = await this.asker.ask(view, { question: 'firmest', args, layers: null }, { signal });
    return { page: answer.page, totalCount: async () => answer.totalCount };
  }

  private async read<T>(
    { definition, now, until }: View,
    work: (source: EdgeSource) => Promise<T>,
    together = false,
  ): Promise<T> {
    const { database } = this.store;
    const options = { after: database.routed ? until : undefined, together };
    return (await database.read((runner) => work({ runner, definition, now, watch: unwatched }), options)).value;
  }
}
