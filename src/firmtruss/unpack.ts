import type { WorkMonitor } from '../core/workMonitor.js';
import { grown, sortRows } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { edgesOf, graphOfLinks } from '../graph/graph.js';
import { hashBytes, KeyTable } from '../graph/keyTable.js';
import { DamagedIndex, PackReader } from './pack.js';
import type { Skylines } from './skyline.js';

/**
 * Puts a graph and its skylines together again from the packs of all its vertices.
 *
 * Looking a key up is most of the cost, so a link is taken from the pack of its lesser key alone. That both ends have
 * it is shown by a hash of its keys, layers and skyline, which one end adds to a balance and the other takes away.
 */
export class Unpacker {
  private readonly keys = new KeyTable();
  private readonly reader = new PackReader();
  // The links in the order they came.
  private linkCount = 0;
  private from = new Int32Array(16);
  private to = new Int32Array(16);
  private edgeStart = new Int32Array(17);
  private edgeLayer = new Uint16Array(16);
  /** Link → where its skyline starts in `points`. */
  private skyline = new Int32Array(16);
  /** Skylines, each as its length and then k, λ, k, λ, …. */
  private points = new Int32Array(16);
  private pointsEnd = 0;
  private readonly seed = (Math.random() * 2 ** 31) | 0;
  private balance = 0;
  /** Vertex → 1 once its pack has come. */
  private added = new Uint8Array(16);

  constructor(
    private readonly layers: readonly string[],
    private readonly monitor: WorkMonitor,
  ) {}

  /** Returns the vertex's number. */
  add(key: string, pack: Uint8Array): number {
    const vertex = this.keys.add(key);
    this.added = grown(this.added, vertex + 1);
    this.added[vertex] = 1;
    this.addLinks(vertex, pack, false);
    return vertex;
  }

  /** Whether each link so far has come alike from both its ends. */
  get isBalanced(): boolean {
    return this.balance === 0;
  }

  /** Takes a pack a second time, once all have come, for its links to vertices whose own packs are missing. */
  addLinksToMissing(key: string, pack: Uint8Array): void {
    this.addLinks(this.keys.add(key), pack, true);
  }

  /** Adds a vertex without its pack. */
  name(key: string): number {
    return this.keys.add(key);
  }

  /** The vertices whose packs have not come. */
  missing(): number[] {
    const { keys } = this;
    this.added = grown(this.added, keys.size);
    const missing: number[] = [];
    for (let v = 0; v < keys.size; v++) if (this.added[v] === 0) missing.push(v);
    return missing;
  }

  finish(): { named: NamedGraph; skylines: Skylines } {
    const { linkCount, keys, layers, from, to } = this;
    const order = new Int32Array(linkCount);
    const byTo = new Int32Array(linkCount);
    for (let link = 0; link < linkCount; link++) order[link] = link;
    sortRows(order, byTo, to, keys.size);
    sortRows(byTo, order, from, keys.size);
    const linkFrom = new Int32Array(linkCount);
    const linkTo = new Int32Array(linkCount);
    let repeated = false;
    for (let link = 0; link < linkCount; link++) {
      linkFrom[link] = from[order[link]];
      linkTo[link] = to[order[link]];
      repeated ||= link > 0 && linkTo[link] === linkTo[link - 1] && linkFrom[link] === linkFrom[link - 1];
    }
    if (repeated || !this.isBalanced) throw new DamagedIndex('The packs disagree on their links.');
    const edges = edgesOf({ edgeStart: this.edgeStart, edgeLayer: this.edgeLayer }, order);
    const graph = graphOfLinks({ vertexCount: keys.size, layerCount: layers.length, linkFrom, linkTo, ...edges });
    return { named: { graph, keys, layers }, skylines: this.skylinesOf(order) };
  }

  /** Adds a pack's links to greater keys, or with `toMissing`, makes up for the other ends' missing packs. */
  private addLinks(vertex: number, pack: Uint8Array, toMissing: boolean): void {
    const { reader, keys, seed } = this;
    this.monitor.spend(100 + 10 * pack.length);
    const key = keys.keyBytes(vertex);
    const ownHash = hashBytes(key, 0, key.length, seed);
    for (reader.open(pack); reader.nextGroup(); ) {
      let skyline = -1;
      const groupHash = hashNumbers(reader.points, 2 * reader.pointCount, seed);
      while (reader.nextLink()) {
        const { keyStart, keyEnd } = reader;
        if (toMissing && this.added[keys.addBytes(pack, keyStart, keyEnd)] === 1) continue;
        const isLesser = isBefore(key, pack, keyStart, keyEnd);
        const hash = hashBytes(pack, keyStart, keyEnd, seed);
        const ends = isLesser ? hashPair(ownHash, hash) : hashPair(hash, ownHash);
        const share = hashPair(ends, hashNumbers(reader.layers, reader.layerCount, groupHash));
        this.balance = (this.balance + (isLesser === toMissing ? -share : share)) | 0;
        if (isLesser === toMissing) continue;
        if (skyline < 0) skyline = this.addSkyline();
        const other = keys.addBytes(pack, keyStart, keyEnd);
        this.addLink(Math.min(vertex, other), Math.max(vertex, other), skyline);
      }
    }
  }

  /** Adds that of the group that the reader is at, and gives its place. */
  private addSkyline(): number {
    const { pointCount, points } = this.reader;
    const place = this.pointsEnd;
    this.points = grown(this.points, place + 1 + 2 * pointCount);
    this.points[this.pointsEnd++] = pointCount;
    for (let i = 0; i < 2 * pointCount; i++) this.points[this.pointsEnd++] = points[i];
    return place;
  }

  /** Adds the link that the reader is at. */
  private addLink(from: number, to: number, skyline: number): void {
    const { layers, layerCount } = this.reader;
    const link = this.linkCount++;
    if (link === this.from.length) {
      this.from = grown(this.from, link + 1);
      this.to = grown(this.to, link + 1);
      this.skyline = grown(this.skyline, link + 1);
      this.edgeStart = grown(this.edgeStart, this.from.length + 1);
    }
    this.from[link] = from;
    this.to[link] = to;
    this.skyline[link] = skyline;
    const first = this.edgeStart[link];
    if (first + layerCount > this.edgeLayer.length) this.edgeLayer = grown(this.edgeLayer, first + layerCount);
    if (layerCount === 0) throw new DamagedIndex('A pack holds a link without a layer.');
    for (let i = 0; i < layerCount; i++) {
      if (layers[i] >= this.layers.length || (i > 0 && layers[i] <= layers[i - 1]))
        throw new DamagedIndex('A pack names an unknown layer, or one twice.');
      this.edgeLayer[first + i] = layers[i];
    }
    this.edgeStart[link + 1] = first + layerCount;
  }

  private skylinesOf(links: Int32Array): Skylines {
    const { points, skyline } = this;
    const pointStart = new Int32Array(links.length + 1);
    for (let i = 0; i < links.length; i++) pointStart[i + 1] = pointStart[i] + points[skyline[links[i]]];
    const pointK = new Int32Array(pointStart[links.length]);
    const pointLambda = new Uint16Array(pointK.length);
    for (let i = 0; i < links.length; i++) {
      for (let p = pointStart[i], at = skyline[links[i]] + 1; p < pointStart[i + 1]; p++) {
        pointK[p] = points[at++];
        pointLambda[p] = points[at++];
      }
    }
    return { pointStart, pointK, pointLambda };
  }
}

/** Any strict order would do. This one goes by length first. */
function isBefore(key: Uint8Array, source: Uint8Array, from: number, to: number): boolean {
  if (key.length !== to - from) return key.length < to - from;
  for (let i = 0; i < key.length; i++) if (key[i] !== source[from + i]) return key[i] < source[from + i];
  return false;
}

function hashNumbers(numbers: ArrayLike<number>, count: number, seed: number): number {
  let hash = seed;
  for (let i = 0; i < count; i++) hash = hashPair(hash, numbers[i] + 1);
  return hash;
}

function hashPair(first: number, second: number): number {
  const mixed = Math.imul(first ^ (second >>> 16), 0x7feb352d) + second;
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
}
