import { badInput, quote } from '../core/error.js';
import type { Memo } from '../core/memo.js';
import { didYouMean } from '../core/suggest.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import { type Firmness, linkK, linkSkyline, type Skyline, type Skylines, vertexSkyline } from '../firmtruss/skyline.js';
import { bytesOf } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { findLink, type Graph } from '../graph/graph.js';
import { filterLinks } from '../graph/subgraph.js';
import { suggestVertex } from '../graph/suggestVertex.js';
import { type KeyPair, type Region, UnknownVertex, type WholeSource } from './source.js';

export interface MemoryOptions {
  /** The index of the whole graph, on all its layers. */
  skylines?: Skylines;
  /** The graph is just these layers. */
  layers?: readonly string[] | null;
  /** Must serve this graph alone. */
  memo?: Memo;
}

/** Settling a question from the edges around it costs about this many decompositions of them. */
const SETTLING_COST = 8;

/** A graph that is all in memory, as a source for searches. */
export class MemorySource implements WholeSource {
  readonly indexed: boolean;
  /** Layer → 1 if it was asked for; undefined where all were. */
  private readonly layerMask: Uint8Array | undefined;
  private readonly scope: string;

  constructor(
    private readonly named: NamedGraph,
    private readonly monitor: WorkMonitor,
    private readonly options: MemoryOptions = {},
    layerScope = '',
  ) {
    const chosen = options.layers && new Set(checkLayers(options.layers, named.layers));
    if (chosen && chosen.size < named.layers.length) {
      this.layerMask = Uint8Array.from(named.layers, (name) => (chosen.has(name) ? 1 : 0));
    }
    this.scope = this.layerMask?.join('') ?? layerScope;
    this.indexed = options.skylines !== undefined && this.layerMask === undefined;
  }

  async region({ k, lambda }: Firmness): Promise<Region & Graph> {
    const { keys, layers } = this.named;
    const whole = this.linksFor(k, lambda);
    // After a spread, each object would have a shape of its own, and every loop over a region would be slow to enter.
    return Object.assign({}, whole, {
      whole,
      exact: this.indexed,
      keys,
      layers,
      locate: async (query: readonly string[]) => this.locate(query),
      read: async () => {},
    });
  }

  async vertexSkylines(keys: readonly string[]): Promise<Skyline[]> {
    const vertices = this.locate(keys);
    const { skylines } = this.options;
    if (!skylines || !this.indexed) return (await this.withIndex()).vertexSkylines(keys);
    return vertices.map((vertex) => vertexSkyline(this.named.graph, skylines, vertex));
  }

  async linkSkylines(links: readonly KeyPair[]): Promise<Skyline[]> {
    const ends = links.map((link) => this.locate(link));
    const { skylines } = this.options;
    if (!skylines || !this.indexed) return (await this.withIndex()).linkSkylines(links);
    return ends
      .map(([u, v]) => findLink(this.named.graph, u, v))
      .map((link) => (link < 0 ? [] : linkSkyline(skylines, link)));
  }

  scanIsCheaper(edges: number): boolean {
    if (this.indexed || this.options.memo?.get(`skylines ${this.scope}`)) return true;
    return SETTLING_COST * edges > this.linksFor(2, 1).edgeCount;
  }

  async withIndex(): Promise<WholeSource> {
    if (this.indexed) return this;
    const graph = this.linksFor(2, 1);
    const skylines = await this.skylines();
    return new MemorySource({ ...this.named, graph }, this.monitor, { skylines, memo: this.options.memo }, this.scope);
  }

  async skylines(): Promise<Skylines> {
    if (this.indexed && this.options.skylines) return this.options.skylines;
    return this.remember(`skylines ${this.scope}`, () => decompose(this.linksFor(2, 1), this.monitor));
  }

  async edgeCount(): Promise<number> {
    return this.linksFor(2, 1).edgeCount;
  }

  async whole(): Promise<WholeSource> {
    return this;
  }

  private locate(query: readonly string[]): number[] {
    const { keys } = this.named;
    return query.map((key) => {
      const vertex = keys.find(key);
      if (vertex >= 0) return vertex;
      this.monitor.spend(100 * keys.size);
      throw new UnknownVertex(key, suggestVertex(key, this.named));
    });
  }

  /** The index of all layers bounds that of a subset, so it prunes there too. */
  private linksFor(k: number, lambda: number): Graph {
    const { graph } = this.named;
    const { skylines } = this.options;
    if (!this.layerMask && lambda === 1 && (k === 2 || !skylines)) return graph;
    const kind = this.indexed ? `exact ${k}` : skylines ? `pruned ${k}` : 'plain';
    return this.remember(`links ${kind} ${lambda} ${this.scope}`, () => {
      this.monitor.spend(4 * graph.linkCount + graph.edgeCount);
      const kept = new Uint8Array(graph.linkCount);
      for (let link = 0; link < graph.linkCount; link++) {
        const layerCount = graph.edgeStart[link + 1] - graph.edgeStart[link];
        if (skylines ? linkK(skylines, link, lambda) >= k : layerCount >= lambda) kept[link] = 1;
      }
      return filterLinks(graph, kept, this.layerMask);
    });
  }

  private remember<T extends object>(name: string, make: () => T): T {
    const known = this.options.memo?.get<T>(name);
    if (known) return known;
    const value = make();
    this.options.memo?.set(name, value, bytesOf(value));
    return value;
  }
}

/** `wanted`, once it is known to name at least one layer and none but those in `known`. */
export function checkLayers(wanted: readonly string[], known: readonly string[]): readonly string[] {
  if (wanted.length === 0) throw badInput('`layers` is empty. Name at least one layer, or leave it out to use all.');
  const names = new Set(known);
  const unknown = wanted.find((name) => !names.has(name));
  if (unknown !== undefined) throw badInput(`There is no layer ${quote(unknown)}.${didYouMean(unknown, known)}`);
  return wanted;
}
