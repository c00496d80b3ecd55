import { quote } from '../../core/error.js';
import { MAX_LAYERS } from '../../core/names.js';
import { KeyTable } from '../../graph/keyTable.js';
import { DamagedIndex, PackReader } from '../pack.js';
import { type Effort, KEYS_PER_ROUND } from './effort.js';
import { type LayerSet, layerSetOf } from './layerSet.js';
import { Link, sameNumbers } from './link.js';

export type ReadPacks = (keys: string[]) => Promise<Uint8Array[]>;

const STEPS_PER_UNPACKED_LINK = 50;
const BYTES_PER_UNPACKED_LINK = 250;
const reader = new PackReader();

/**
 * The part of the graph that an edit has needed so far. A link is known once either end is unpacked, and can be
 * examined once both are read: two packs hold every triangle on the link between them.
 */
export class Region {
  readonly keys = new KeyTable();
  /** The links whose layers or k were set, whether or not they ended up different. */
  readonly touched = new Set<Link>();
  linksExamined = 0;
  /** Vertex → its pack before the edit, once read. */
  private readonly packs = new Map<number, Uint8Array>();
  /** Vertex → neighbour → link, once unpacked. */
  private readonly unpacked = new Map<number, Map<number, Link>>();
  /** Vertex → how many unpacked vertices have a link to it. */
  private readonly mentions: number[] = [];
  private readonly wanted = new Set<number>();
  /** The links that wait for a read, each with a λ at which it does. */
  private readonly waiting = new Map<Link, number>();
  private passes = 0;

  constructor(readonly effort: Effort) {}

  /** A number that no earlier pass had, to mark links with. */
  newPass(): number {
    return ++this.passes;
  }

  /** The vertex with this key, which the next round reads. */
  wantKey(key: string): number {
    const vertex = this.keys.add(key);
    this.wanted.add(vertex);
    return vertex;
  }

  canExamine(link: Link): boolean {
    return this.packs.has(link.from) && this.packs.has(link.to);
  }

  /** Has the next round read the link's far end. */
  waitFor(link: Link, lambda: number): void {
    this.wanted.add(link.to);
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
    for (let i = 0; i < vertices.length; i++) this.packs.set(vertices[i], packs[i]);
  }

  /** Neighbour → link, for a vertex that has been read. */
  linksAt(vertex: number): Map<number, Link> {
    return this.unpacked.get(vertex) ?? this.unpack(vertex);
  }

  setK(link: Link, lambda: number, k: number): void {
    if (link.maxK === link.storedK) this.touched.add(link);
    link.setK(lambda, k);
  }

  /** Adds, changes or removes the link. A λ that it reaches for the first time starts at k = 2. */
  setLayers(link: Link, layers: readonly number[]): void {
    this.touched.add(link);
    link.layers = layerSetOf(layers);
    link.layerCount = layers.length;
    for (let lambda = link.maxK.length + 1; lambda <= layers.length; lambda++) link.setK(lambda, 2);
    if (layers.length > 0) {
      this.linksAt(link.from).set(link.to, link);
      this.linksAt(link.to).set(link.from, link);
    } else {
      this.linksAt(link.from).delete(link.to);
      this.linksAt(link.to).delete(link.from);
    }
  }

  /** A change spreads among links of one k, so those beside a waiting link are the likeliest to be needed next. */
  private prefetch(): void {
    const most = 2 * this.wanted.size + KEYS_PER_ROUND;
    const seen = new Set<string>();
    for (const [link, lambda] of this.waiting) {
      const k = link.k(lambda);
      const kind = `${link.from} ${k} ${lambda}`;
      if (seen.has(kind)) continue;
      seen.add(kind);
      const links = this.linksAt(link.from);
      this.effort.spend(4 * links.size);
      for (const [neighbour, beside] of links) {
        if (this.wanted.size >= most) return;
        if (beside.k(lambda) === k && !this.packs.has(neighbour)) this.wanted.add(neighbour);
      }
    }
  }

  private unpack(vertex: number): Map<number, Link> {
    const pack = this.packs.get(vertex) as Uint8Array;
    const links = new Map<number, Link>();
    let mentioned = 0;
    let largestK = 0;
    for (reader.open(pack); reader.nextGroup(); ) {
      const storedK = maxKOfGroup() ?? this.damaged(vertex, 'holds a skyline that is none');
      largestK = Math.max(largestK, storedK[0]);
      this.effort.spend(storedK.length, 8 * storedK.length);
      while (reader.nextLink()) {
        const neighbour = this.keys.addBytes(pack, reader.keyStart, reader.keyEnd);
        if (neighbour === vertex || links.has(neighbour)) this.damaged(vertex, 'holds a loop or a repeated link');
        const layers = layersOfLink(storedK.length) ?? this.damaged(vertex, 'holds layers that misfit their skyline');
        const theirs = this.unpacked.get(neighbour);
        if (theirs === undefined) {
          while (this.mentions.length <= neighbour) this.mentions.push(0);
          this.mentions[neighbour]++;
          links.set(neighbour, new Link(vertex, neighbour, layers, storedK));
        } else {
          const link = theirs.get(vertex);
          if (link === undefined || !sameNumbers(link.layers, layers) || !sameNumbers(link.storedK, storedK)) {
            this.damaged(vertex, `differs from that of ${quote(this.keys.key(neighbour))} on their link`);
          }
          mentioned++;
          links.set(neighbour, link);
        }
        this.effort.spend(STEPS_PER_UNPACKED_LINK + storedK.length, BYTES_PER_UNPACKED_LINK);
      }
    }
    if (mentioned !== (this.mentions[vertex] ?? 0)) this.damaged(vertex, 'lacks a link that a neighbour has');
    if (largestK > links.size + 1) this.damaged(vertex, 'has too few links for its k');
    this.unpacked.set(vertex, links);
    return links;
  }

  private damaged(vertex: number, fault: string): never {
    throw new DamagedIndex(`The pack of ${quote(this.keys.key(vertex))} ${fault}.`);
  }
}

/** λ − 1 → the k of the reader's group, or null where its points are no skyline. */
function maxKOfGroup(): number[] | null {
  const maxK: number[] = [];
  for (let i = 0; i < reader.pointCount; i++) {
    const k = reader.points[2 * i];
    const lambda = reader.points[2 * i + 1];
    if (k < 2 || lambda <= maxK.length || lambda > MAX_LAYERS || (i > 0 && k >= reader.points[2 * i - 2])) return null;
    while (maxK.length < lambda) maxK.push(k);
  }
  return maxK.length > 0 ? maxK : null;
}

/** The layers of the reader's link, or null unless they rise and are `count` many. */
function layersOfLink(count: number): LayerSet | null {
  const { layers, layerCount } = reader;
  if (layerCount !== count) return null;
  for (let i = 1; i < count; i++) if (layers[i] <= layers[i - 1]) return null;
  return layerSetOf(layers, count);
}
