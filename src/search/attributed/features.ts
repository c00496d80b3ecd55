import { badInput, quote } from '../../core/error.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown } from '../../graph/arrays.js';

export type Similarity = 'COSINE' | 'JACCARD';

/** One vertex's attributes as they were stored, not yet checked. */
export type RawAttributes = Readonly<Record<string, unknown>> | undefined;

/**
 * Attributes as sparse vectors. A number is a dimension, a list of numbers is one for each place, and a keyword is
 * one with the value 1. An entry is a dimension where a vertex is not 0. Under the cosine, vectors have length 1.
 */
export interface Features {
  readonly similarity: Similarity;
  readonly vertexCount: number;
  readonly dimensionCount: number;
  /** Vertex → its first entry. A vertex's entries end where the next vertex's start. */
  readonly start: Int32Array;
  /** Entry → its dimension. */
  readonly dimension: Int32Array;
  /** Entry → its value. */
  readonly value: Float64Array;
  /** Whether any value is negative. */
  readonly signed: boolean;
}

/** What an attribute is, as the first vertex that has it shows. */
type Shape = { readonly witness: string } & (
  | { readonly length: number; readonly firstDimension: number; readonly keywords?: undefined }
  | { readonly keywords: Map<string, number> }
);

/** Checks attributes, a vertex at a time. Given in key order, equal attributes make equal features, bit for bit. */
export class FeatureBuilder {
  entryCount = 0;
  private readonly shapes = new Map<string, Shape>();
  private readonly start = [0];
  private dimension = new Int32Array(64);
  private value = new Float64Array(64);
  private dimensionCount = 0;
  private signed = false;

  constructor(
    private readonly similarity: Similarity,
    private readonly monitor: WorkMonitor,
  ) {}

  add(key: string, attributes: RawAttributes): void {
    const first = this.entryCount;
    for (const name of Object.keys(attributes ?? {}).sort()) {
      const given = attributes?.[name];
      if (given == null) continue;
      const items = isList(given) ? given : [given];
      this.monitor.spend(50 + 20 * items.length);
      if (items.length === 0) continue;
      if (typeof items[0] === 'string') this.addKeywords(key, name, items);
      else this.addNumbers(key, name, items);
    }
    if (this.similarity === 'COSINE') normalize(this.value.subarray(first, this.entryCount));
    this.start.push(this.entryCount);
  }

  build(): Features {
    const { similarity, dimensionCount, signed, entryCount } = this;
    const value = this.value.subarray(0, entryCount);
    // Jaccard is the same at any common scale, and its sums must stay finite.
    if (value.some((x) => x > 2 ** 900)) for (let entry = 0; entry < entryCount; entry++) value[entry] /= 2 ** 100;
    const start = Int32Array.from(this.start);
    const dimension = this.dimension.subarray(0, entryCount);
    return { similarity, vertexCount: start.length - 1, dimensionCount, start, dimension, value, signed };
  }

  private addNumbers(key: string, name: string, items: ArrayLike<unknown>): void {
    const { length } = items;
    let shape = this.shapes.get(name);
    if (!shape) {
      shape = { witness: key, length, firstDimension: this.dimensionCount };
      this.shapes.set(name, shape);
      this.dimensionCount += length;
    }
    for (let i = 0; i < length; i++) {
      const item = items[i];
      const x = typeof item === 'bigint' ? Number(item) : item;
      if (typeof x !== 'number') throw unusable(key, name, item, i > 0);
      if (!Number.isFinite(x)) throw fault(key, name, `holds ${x}, but numbers must be finite.`);
      if (x < 0 && this.similarity === 'JACCARD') {
        throw fault(key, name, `holds ${x}, but JACCARD takes no negative values. Use COSINE.`);
      }
      if (x !== 0 && !shape.keywords) this.push(shape.firstDimension + i, x);
    }
    if (shape.keywords) throw fault(key, name, `holds numbers, but that of ${quote(shape.witness)} holds text.`);
    if (shape.length !== length) {
      throw fault(key, name, `has length ${length}, but that of ${quote(shape.witness)} has length ${shape.length}.`);
    }
  }

  private addKeywords(key: string, name: string, items: ArrayLike<unknown>): void {
    const shape = this.shapes.get(name) ?? { witness: key, keywords: new Map<string, number>() };
    this.shapes.set(name, shape);
    const { keywords } = shape;
    if (!keywords) throw fault(key, name, `holds text, but that of ${quote(shape.witness)} holds numbers.`);
    for (const word of [...new Set(Array.from(items))].sort()) {
      if (typeof word !== 'string') throw unusable(key, name, word, true);
      if (!keywords.has(word)) keywords.set(word, this.dimensionCount++);
      this.push(keywords.get(word) as number, 1);
    }
  }

  private push(dimension: number, value: number): void {
    if (this.entryCount === this.value.length) {
      this.monitor.spend(2 * this.entryCount);
      this.dimension = grown(this.dimension, this.entryCount + 1);
      const larger = new Float64Array(this.dimension.length);
      larger.set(this.value);
      this.value = larger;
    }
    this.dimension[this.entryCount] = dimension;
    this.value[this.entryCount++] = value;
    if (value < 0) this.signed = true;
  }
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Scaled by the largest value first, so that no square overflows or vanishes. */
function normalize(vector: Float64Array): void {
  let largest = 0;
  for (let i = 0; i < vector.length; i++) largest = Math.max(largest, Math.abs(vector[i]));
  let squares = 0;
  for (let i = 0; i < vector.length; i++) squares += (vector[i] / largest) ** 2;
  const length = Math.sqrt(squares);
  for (let i = 0; i < vector.length; i++) vector[i] = vector[i] / largest / length;
}

function unusable(key: string, name: string, item: unknown, inList: boolean) {
  const found =
    inList && (typeof item === 'string' || typeof item === 'number')
      ? 'both numbers and text'
      : typeof item === 'object' && item !== null
        ? `${isList(item) ? 'a list of lists' : 'an object'}`
        : String(item);
  return fault(key, name, `holds ${found}. It must be a number, a list of numbers, text or a list of text.`);
}

function fault(key: string, name: string, what: string) {
  return badInput(`The attribute ${quote(name)} of vertex ${quote(key)} ${what}`);
}
