// A pack is one vertex's share of the index: its links, each with its layers and skyline. docs/storage.md has the
// layout. Links of one skyline stand together behind their length in bytes, so a search skips those it cannot use.
// The order is canonical, so two packs of the same links are the same bytes.
import { grown } from '../graph/arrays.js';
import type { NamedGraph } from '../graph/builder.js';
import { layersOf } from '../graph/graph.js';
import { type Firmness, maxKByLambda, type Skylines } from './skyline.js';

export const PACK_VERSION = 1;

/** Stored bytes that are not what we wrote. The index is then out of order, and needs a repair. */
export class DamagedIndex extends Error {
  override readonly name = 'DamagedIndex';
}

/** Walks a pack: `while (nextGroup()) while (nextLink()) …`. A group or link that is not read is skipped. */
export class PackReader {
  /** The current group's skyline as k, λ, k, λ, …; only the first `pointCount` pairs count. */
  readonly points: number[] = [];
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
    this.pointCount = this.number();
    for (let i = 0; i < 2 * this.pointCount; i++) this.points[i] = this.number();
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
    for (let i = 0, layer = 0; i < count; i++) this.layers[i] = layer += this.number();
    this.layerCount = count;
    return true;
  }

  private number(): number {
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

  /** Seven bits a byte, the lowest first; the top bit says that more follow. */
  number(value: number): void {
    if (this.length + 5 > this.bytes.length) this.bytes = grown(this.bytes, this.length + 5);
    for (; value > 127; value >>>= 7) this.bytes[this.length++] = value | 128;
    this.bytes[this.length++] = value;
  }

  append(source: Uint8Array, length: number): void {
    if (this.length + length > this.bytes.length) this.bytes = grown(this.bytes, this.length + length);
    for (let i = 0; i < length; i++) this.bytes[this.length++] = source[i];
  }
}

/** Writes packs. The caller keeps the order: groups by `compareSkylines`, and a group's links by their keys' bytes. */
export class PackWriter {
  private readonly pack = new ByteList();
  private readonly links = new ByteList();

  /** Adds a link to the group under way. */
  link(key: Uint8Array, layers: ArrayLike<number>): void {
    this.links.number(key.length);
    this.links.append(key, key.length);
    this.links.number(layers.length);
    for (let i = 0; i < layers.length; i++) this.links.number(layers[i] - (i === 0 ? 0 : layers[i - 1]));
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

  /** Ends the group under way. `maxK` is its k at λ = 1, 2, …, and may end in zeros. */
  endGroupWith(maxK: readonly number[]): void {
    if (this.pack.length === 0) this.pack.number(PACK_VERSION);
    let count = 0;
    for (let lambda = 1; lambda <= maxK.length; lambda++) if (isPoint(maxK, lambda)) count++;
    this.pack.number(count);
    for (let lambda = 1; lambda <= maxK.length; lambda++) {
      if (!isPoint(maxK, lambda)) continue;
      this.pack.number(maxK[lambda - 1]);
      this.pack.number(lambda);
    }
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

/** Whether the skyline of `maxK`, the k at λ = 1, 2, …, has a point at this λ. */
export function isPoint(maxK: readonly number[], lambda: number): boolean {
  return maxK[lambda - 1] > (lambda < maxK.length ? maxK[lambda] : 0);
}

/** The vertex's largest k at each λ. */
export function maxKOfPack(pack: Uint8Array): number[] {
  const points: Firmness[] = [];
  for (const reader = new PackReader().open(pack); reader.nextGroup(); ) points.push(...reader.skyline());
  return maxKByLambda(points);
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
