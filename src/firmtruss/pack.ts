// A pack is one vertex's share of the index: its links, each with its layers and skyline. docs/storage.md has the
// layout. Links of one skyline stand together behind their length in bytes, so a search skips those it cannot use.
// The order is canonical, so two packs of the same links are the same bytes.
import { MAX_LAYERS } from '../core/names.js';
import { grown } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { layersOf } from '../graph/graph.js';
import type { Firmness, Skylines } from './skyline.js';

export const PACK_VERSION = 1;
const MOST_BYTES_PER_NUMBER = 5;
/** Up to so many bytes, a loop costs less than a call of `set`. */
const SHORT_COPY = 64;

/** Stored bytes that are not what we wrote. The index is then out of order, and needs a repair. */
export class DamagedIndex extends Error {
  override readonly name = 'DamagedIndex';
}

/** Walks a pack: `while (nextGroup()) while (nextLink()) …`. A group or link that is not read is skipped. */
export class PackReader {
  /** The current group's skyline as k, λ, k, λ, …; only the first `pointCount` pairs count. */
  points = new Int32Array(16);
  pointCount = 0;
  /** Where the current link's neighbour key lies in `bytes`. */
  keyStart = 0;
  keyEnd = 0;
  /** The current link's layers, rising; only the first `layerCount` count. */
  layers = new Uint16Array(16);
  layerCount = 0;
  bytes: Uint8Array = new Uint8Array(0);
  private at = 0;
  private groupEnd = 0;

  /** An empty array stands for a vertex without links. */
  open(bytes: Uint8Array): this {
    if (bytes.length > 0 && bytes[0] !== PACK_VERSION) throw new DamagedIndex(`Unknown pack version ${bytes[0]}.`);
    this.bytes = bytes;
    this.at = this.groupEnd = 1;
    return this;
  }

  nextGroup(): boolean {
    this.at = this.groupEnd;
    if (this.at >= this.bytes.length) return false;
    const count = 2 * this.number();
    if (count > this.bytes.length - this.at) throw new DamagedIndex('A pack is cut short.');
    if (count > this.points.length) this.points = grown(this.points, count);
    const { bytes, points } = this;
    let { at } = this;
    for (let i = 0; i < count; i++) {
      if (at < bytes.length && bytes[at] < 128) points[i] = bytes[at++];
      else {
        points[i] = this.numberAt(at);
        at = this.at;
      }
    }
    this.at = at;
    this.pointCount = count >>> 1;
    const length = this.number();
    this.groupEnd = this.at + length;
    if (this.groupEnd > this.bytes.length) throw new DamagedIndex('A pack is cut short.');
    return true;
  }

  /** The largest k of the current group at λ, or 0. */
  kAt(lambda: number): number {
    for (let i = 0; i < this.pointCount; i++) if (this.points[2 * i + 1] >= lambda) return this.points[2 * i];
    return 0;
  }

  /** The length in bytes of the current group's links that are still to be read. */
  get bytesLeft(): number {
    return this.groupEnd - this.at;
  }

  skyline(): Firmness[] {
    return Array.from({ length: this.pointCount }, (_, i) => ({
      k: this.points[2 * i],
      lambda: this.points[2 * i + 1],
    }));
  }

  nextLink(): boolean {
    if (this.at >= this.groupEnd) return false;
    const keyLength = this.number();
    this.keyStart = this.at;
    this.keyEnd = this.at += keyLength;
    const count = this.number();
    if (count > this.groupEnd - this.at) throw new DamagedIndex('A pack is cut short.');
    if (count > this.layers.length) this.layers = grown(this.layers, count);
    const { bytes, layers } = this;
    let { at } = this;
    for (let i = 0, layer = 0; i < count; i++) {
      if (at < bytes.length && bytes[at] < 128) layer += bytes[at++];
      else {
        layer += this.numberAt(at);
        at = this.at;
      }
      layers[i] = layer;
    }
    this.at = at;
    this.layerCount = count;
    return true;
  }

  /** Whether the current group's points are a skyline: k falls, to no less than 2, as λ rises. */
  hasSkyline(): boolean {
    const { points, pointCount } = this;
    for (let i = 2; i < 2 * pointCount; i += 2) {
      if (points[i] >= points[i - 2] || points[i + 1] <= points[i - 1]) return false;
    }
    return (
      pointCount > 0 && points[1] > 0 && points[2 * pointCount - 2] >= 2 && points[2 * pointCount - 1] <= MAX_LAYERS
    );
  }

  /** Whether the current link's layers rise, and are as many as its largest λ. */
  hasFittingLayers(): boolean {
    const { layers, layerCount } = this;
    for (let i = 1; i < layerCount; i++) if (layers[i] <= layers[i - 1]) return false;
    return layerCount === this.points[2 * this.pointCount - 1];
  }

  private number(): number {
    const { at, bytes } = this;
    if (at >= bytes.length || bytes[at] > 127) return this.numberAt(at);
    this.at++;
    return bytes[at];
  }

  /** Most numbers take one byte, which the loops above read themselves. */
  private numberAt(at: number): number {
    this.at = at;
    let value = 0;
    for (let shift = 0; shift < 29 && this.at < this.bytes.length; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 127) << shift;
      if (byte < 128 && value >= 0) return value;
    }
    throw new DamagedIndex('A pack holds a broken number.');
  }
}

class ByteList {
  bytes = new Uint8Array(256);
  length = 0;

  number(value: number): void {
    this.reserve(MOST_BYTES_PER_NUMBER);
    this.length = writeNumber(this.bytes, this.length, value);
  }

  /** Their count, the first, and then the difference to each next. */
  rising(values: ArrayLike<number>, start: number, count: number): void {
    this.reserve(MOST_BYTES_PER_NUMBER * (1 + count));
    const { bytes } = this;
    let at = writeNumber(bytes, this.length, count);
    for (let i = start, last = 0; i < start + count; last = values[i++]) at = writeNumber(bytes, at, values[i] - last);
    this.length = at;
  }

  append(source: Uint8Array, length: number): void {
    this.reserve(length);
    const { bytes, length: start } = this;
    if (length > SHORT_COPY) bytes.set(source.subarray(0, length), start);
    else for (let i = 0; i < length; i++) bytes[start + i] = source[i];
    this.length += length;
  }

  private reserve(more: number): void {
    if (this.length + more > this.bytes.length) this.bytes = grown(this.bytes, this.length + more);
  }
}

/** Seven bits a byte, the lowest first; the top bit says that more follow. Returns where the number ends. */
function writeNumber(bytes: Uint8Array, at: number, value: number): number {
  for (; value > 127; value >>>= 7) bytes[at++] = value | 128;
  bytes[at] = value;
  return at + 1;
}

/** Writes packs. The caller keeps the order: groups by `compareSkylines`, and a group's links by their keys' bytes. */
export class PackWriter {
  private readonly pack = new ByteList();
  private readonly links = new ByteList();

  /** Adds a link to the group under way. Its layers are `count` of `layers`, from `start` on. */
  link(key: Uint8Array, layers: ArrayLike<number>, start = 0, count = layers.length): void {
    this.links.number(key.length);
    this.links.append(key, key.length);
    this.links.rising(layers, start, count);
  }

  /** Ends the group under way, whose skyline is that of `link` in `skylines`. */
  endGroup({ pointStart, pointK, pointLambda }: Skylines, link: number): void {
    if (this.pack.length === 0) this.pack.number(PACK_VERSION);
    this.pack.number(pointStart[link + 1] - pointStart[link]);
    for (let p = pointStart[link]; p < pointStart[link + 1]; p++) {
      this.pack.number(pointK[p]);
      this.pack.number(pointLambda[p]);
    }
    this.moveLinks();
  }

  /** Ends the group under way. The first `pointCount` pairs of `points` are its skyline, as k, λ, k, λ, …. */
  endGroupWith(points: ArrayLike<number>, pointCount: number): void {
    if (this.pack.length === 0) this.pack.number(PACK_VERSION);
    this.pack.number(pointCount);
    for (let i = 0; i < 2 * pointCount; i++) this.pack.number(points[i]);
    this.moveLinks();
  }

  finish(): Uint8Array {
    const bytes = this.pack.bytes.slice(0, this.pack.length);
    this.pack.length = 0;
    return bytes;
  }

  private moveLinks(): void {
    this.pack.number(this.links.length);
    this.pack.append(this.links.bytes, this.links.length);
    this.links.length = 0;
  }
}

const reader = new PackReader();
const writer = new PackWriter();

export function packVertex({ graph, keys }: NamedGraph, skylines: Skylines, vertex: number): Uint8Array {
  const { arcTo, arcLink } = graph;
  const arcs: number[] = [];
  for (let arc = graph.arcStart[vertex]; arc < graph.arcEnd[vertex]; arc++) arcs.push(arc);
  arcs.sort((a, b) => compareSkylines(skylines, arcLink[a], arcLink[b]) || keys.compareBytes(arcTo[a], arcTo[b]));
  for (let i = 0; i < arcs.length; i++) {
    const link = arcLink[arcs[i]];
    writer.link(keys.keyBytes(arcTo[arcs[i]]), layersOf(graph, link));
    if (i + 1 === arcs.length || compareSkylines(skylines, link, arcLink[arcs[i + 1]]) !== 0)
      writer.endGroup(skylines, link);
  }
  return writer.finish();
}

/** The vertex's largest k at each λ. */
export function maxKOfPack(pack: Uint8Array): number[] {
  const maxK: number[] = [];
  for (reader.open(pack); reader.nextGroup(); ) {
    const { points, pointCount } = reader;
    for (let i = 0; i < 2 * pointCount; i += 2) {
      while (maxK.length < points[i + 1]) maxK.push(0);
      if (points[i] > maxK[points[i + 1] - 1]) maxK[points[i + 1] - 1] = points[i];
    }
  }
  for (let i = maxK.length - 2; i >= 0; i--) maxK[i] = Math.max(maxK[i], maxK[i + 1]);
  return maxK;
}

/** Point by point, the larger k first and then the larger λ; where one skyline starts the other, the longer first. */
export function compareSkylines({ pointStart, pointK, pointLambda }: Skylines, a: number, b: number): number {
  let p = pointStart[a];
  let q = pointStart[b];
  for (; p < pointStart[a + 1] && q < pointStart[b + 1]; p++, q++) {
    const order = pointK[q] - pointK[p] || pointLambda[q] - pointLambda[p];
    if (order !== 0) return order;
  }
  return pointStart[b + 1] - q - (pointStart[a + 1] - p);
}
