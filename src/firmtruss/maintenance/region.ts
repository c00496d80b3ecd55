import { quote } from '../../core/error.js';
import { grown } from '../../graph/arrays.js';
import { KeyTable } from '../../graph/keyTable.js';
import { DamagedIndex, PackReader } from '../pack.js';
import { Adjacency } from './adjacency.js';
import type { Effort } from './effort.js';
import { LayerColumns } from './layerColumns.js';
import { Links } from './links.js';

export type ReadPacks = (keys: string[]) => Promise<Uint8Array[]>;

const STEPS_PER_UNPACKED_LINK = 15;
const BYTES_PER_UNPACKED_LINK = 60;
const NO_LAYERS = new Uint16Array(0);
const reader = new PackReader();

/**
 * The part of the graph that an edit has needed so far. A link is known once either end is read, and can be examined
 * once both are: two packs hold every triangle on the link between them.
 */
export class Region {
  readonly keys = new KeyTable();
  readonly links = new Links();
  readonly adjacency = new Adjacency(this.links);
  readonly columns: LayerColumns;
  linksExamined = 0;
  /** Vertex → 1 once it has been read. */
  private isRead = new Uint8Array(64);
  /** Vertex → how many of the vertices that were read before it have a link to it. */
  private mentions = new Int32Array(64);
  /** Vertex → the vertex whose pack named it last, + 1. */
  private namedBy = new Int32Array(64);
  /** Link → 1 once it has been examined. */
  private isExamined = new Uint8Array(0);
  /** The links of the pack that is being unpacked. */
  private own = new Int32Array(64);
  private readonly wanted = new Set<number>();
  /** Vertex → the neighbours to which it gets a link, with no layer where its pack has none. */
  private readonly expected = new Map<number, number[]>();
  /** The links that wait for a read, each with a λ at which it does. */
  private readonly waiting = new Map<number, number>();

  constructor(readonly effort: Effort) {
    this.columns = new LayerColumns(this.links, this.adjacency, effort);
  }

  /** The first read: the link between each pair of keys. One that the packs lack is made, without a layer. */
  async readLinks(pairs: readonly { from: string; to: string }[], read: ReadPacks): Promise<number[]> {
    const ends = pairs.map(({ from, to }) => [this.keys.add(from), this.keys.add(to)]);
    for (const [from, to] of ends) {
      this.expect(from, to);
      this.expect(to, from);
    }
    await this.readWanted(read);
    return ends.map(([from, to]) => this.adjacency.find(from, to));
  }

  /** Adds, changes or removes the link. */
  setLayers(link: number, layers: readonly number[]): void {
    this.links.setLayers(link, layers);
    this.countExamined(link);
  }

  canExamine(link: number): boolean {
    return this.adjacency.toArc[link] >= 0;
  }

  countExamined(link: number): void {
    this.linksExamined += 1 - this.isExamined[link];
    this.isExamined[link] = 1;
  }

  /** Has the next round read the link's far end. */
  waitFor(link: number, lambda: number): void {
    this.wanted.add(this.links.to[link]);
    this.waiting.set(link, lambda);
  }

  async readWanted(read: ReadPacks): Promise<void> {
    this.prefetch();
    const vertices = [...this.wanted];
    this.wanted.clear();
    this.waiting.clear();
    this.effort.spendOnRead(vertices.length);
    const packs = await read(vertices.map((vertex) => this.keys.key(vertex)));
    if (packs.length !== vertices.length) throw new Error(`Read ${packs.length} packs for ${vertices.length} keys.`);
    // An edge takes a byte at least.
    const bytes = packs.reduce((sum, pack) => sum + pack.length, 0);
    this.effort.spendOnPacks(packs.length, bytes);
    this.links.reserve(bytes);
    this.reserveVertices();
    for (let i = 0; i < vertices.length; i++) this.unpack(vertices[i], packs[i]);
    this.columns.reserve(this.keys.size, bytes);
    this.isExamined = grown(this.isExamined, this.links.count);
  }

  private expect(vertex: number, neighbour: number): void {
    this.wanted.add(vertex);
    if (!this.expected.get(vertex)?.push(neighbour)) this.expected.set(vertex, [neighbour]);
  }

  /** A change spreads among links of one k, so those beside a waiting link are the likeliest to be needed next. */
  private prefetch(): void {
    const { links, wanted } = this;
    const most = wanted.size + this.effort.keysWorthGuessing(wanted.size);
    const seen = new Set<string>();
    for (const [link, lambda] of this.waiting) {
      const k = links.k(link, lambda);
      const kind = `${links.from[link]} ${k} ${lambda}`;
      if (seen.has(kind)) continue;
      seen.add(kind);
      const beside = this.adjacency.linksAt(links.from[link]);
      this.effort.spend(30 + beside.length);
      for (const other of beside) {
        if (wanted.size >= most) return;
        if (!this.canExamine(other) && links.k(other, lambda) === k) wanted.add(links.to[other]);
      }
    }
  }

  private unpack(vertex: number, pack: Uint8Array): void {
    const { keys, links } = this;
    let degree = 0;
    let largestK = 0;
    for (reader.open(pack); reader.nextGroup(); ) {
      if (!reader.hasSkyline()) this.damaged(vertex, 'holds a skyline that is none');
      const { points, pointCount } = reader;
      largestK = Math.max(largestK, points[0]);
      let skyline = -1;
      while (reader.nextLink()) {
        const neighbour = keys.addBytes(pack, reader.keyStart, reader.keyEnd);
        if (neighbour >= this.isRead.length) this.reserveVertices();
        if (neighbour === vertex || this.namedBy[neighbour] === vertex + 1)
          this.damaged(vertex, 'holds a loop or a repeated link');
        this.namedBy[neighbour] = vertex + 1;
        if (!reader.hasFittingLayers()) this.damaged(vertex, 'holds layers that misfit their skyline');
        if (skyline < 0 && this.isRead[neighbour] === 0) skyline = links.addSkyline(points, pointCount);
        this.addLink(degree++, vertex, neighbour, reader.layers, reader.layerCount, skyline);
      }
    }
    const packed = degree;
    for (const neighbour of this.expected.get(vertex) ?? []) {
      if (this.namedBy[neighbour] === vertex + 1) continue;
      this.addLink(degree++, vertex, neighbour, NO_LAYERS, 0, links.addSkyline(reader.points, 0));
    }
    if (this.mentions[vertex] !== 0) this.damaged(vertex, 'lacks a link that a neighbour has');
    if (largestK > packed + 1) this.damaged(vertex, 'has too few links for its k');
    this.adjacency.add(vertex, this.own.subarray(0, degree), keys.size);
    this.isRead[vertex] = 1;
    this.effort.spend(100 + STEPS_PER_UNPACKED_LINK * degree, BYTES_PER_UNPACKED_LINK * degree);
  }

  /** The vertex's link at this place. Where the neighbour's pack gave it already, the two must agree. */
  private addLink(
    place: number,
    vertex: number,
    neighbour: number,
    layers: Uint16Array,
    layerCount: number,
    skyline: number,
  ): void {
    const { links } = this;
    if (place === this.own.length) this.own = grown(this.own, place + 1);
    if (this.isRead[neighbour] === 0) {
      this.mentions[neighbour]++;
      this.own[place] = links.add(vertex, neighbour, layers, layerCount, skyline);
      return;
    }
    const link = this.adjacency.find(neighbour, vertex);
    const agrees =
      link >= 0 &&
      links.hasLayers(link, layers, layerCount) &&
      (layerCount === 0 || links.hasStoredSkyline(link, reader.points, reader.pointCount));
    if (!agrees) this.damaged(vertex, `differs from that of ${quote(this.keys.key(neighbour))} on their link`);
    this.mentions[vertex]--;
    this.own[place] = link;
  }

  private reserveVertices(): void {
    this.isRead = grown(this.isRead, this.keys.size);
    this.mentions = grown(this.mentions, this.keys.size);
    this.namedBy = grown(this.namedBy, this.keys.size);
  }

  private damaged(vertex: number, fault: string): never {
    throw new DamagedIndex(`The pack of ${quote(this.keys.key(vertex))} ${fault}.`);
  }
}
