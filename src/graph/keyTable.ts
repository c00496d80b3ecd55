import { bytesOf, grown, shared } from './arrays.js';

/** A key table as plain data, which crosses threads. */
export interface KeyTableData {
  size: number;
  seed: number;
  /** All keys in UTF-8, one after the other. */
  bytes: Uint8Array;
  /** Vertex → where its key starts in `bytes`. */
  start: Int32Array;
  /** Open-addressed hash slots: vertex + 1, or 0 where free. */
  slots: Int32Array;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
let scratch = new Uint8Array(256);

/**
 * Turns text keys into dense integers, in order of first sight. Keys stay UTF-8 bytes, so that a file or a packed
 * index is read without making a string for each mention, and millions of keys cost the garbage collector nothing.
 */
export class KeyTable {
  constructor(
    private readonly data: KeyTableData = {
      size: 0,
      seed: (Math.random() * 2 ** 31) | 0,
      bytes: new Uint8Array(64),
      start: new Int32Array(16),
      slots: new Int32Array(16),
    },
  ) {}

  get size(): number {
    return this.data.size;
  }

  get byteSize(): number {
    return bytesOf(this.data);
  }

  add(key: string): number {
    const length = encodeToScratch(key);
    return this.addBytes(scratch, 0, length);
  }

  /** The vertex with this key, or -1. */
  find(key: string): number {
    if (!key.isWellFormed()) return -1;
    const length = encodeToScratch(key);
    return this.data.slots[this.slotOf(scratch, 0, length)] - 1;
  }

  /** The vertex whose key is these bytes, or -1. */
  findBytes(key: Uint8Array): number {
    return this.data.slots[this.slotOf(key, 0, key.length)] - 1;
  }

  /** Adds the key held in `source[from, to)`, which must be valid UTF-8. */
  addBytes(source: Uint8Array, from: number, to: number): number {
    const data = this.data;
    const slot = this.slotOf(source, from, to);
    if (data.slots[slot] !== 0) return data.slots[slot] - 1;
    const vertex = data.size++;
    let at = data.start[vertex];
    if (at + to - from > data.bytes.length) data.bytes = grown(data.bytes, at + to - from);
    if (vertex + 2 > data.start.length) data.start = grown(data.start, vertex + 2);
    for (let i = from; i < to; i++) data.bytes[at++] = source[i];
    data.start[vertex + 1] = at;
    data.slots[slot] = vertex + 1;
    if (2 * data.size > data.slots.length) this.rehash();
    return vertex;
  }

  key(vertex: number): string {
    const { bytes, start } = this.data;
    const end = start[vertex + 1];
    // Short ASCII keys are the rule, and a call of the decoder costs more than this loop.
    if (end - start[vertex] > 12) return decoder.decode(this.keyBytes(vertex));
    let text = '';
    for (let i = start[vertex]; i < end; i++) {
      if (bytes[i] > 127) return decoder.decode(this.keyBytes(vertex));
      text += String.fromCharCode(bytes[i]);
    }
    return text;
  }

  keyBytes(vertex: number): Uint8Array {
    return this.data.bytes.subarray(this.data.start[vertex], this.data.start[vertex + 1]);
  }

  /** Whether `allowed`, byte → 1 or 0, allows all of the key. */
  isMadeOf(vertex: number, allowed: Uint8Array): boolean {
    const { bytes, start } = this.data;
    for (let i = start[vertex]; i < start[vertex + 1]; i++) if (allowed[bytes[i]] === 0) return false;
    return true;
  }

  /** Orders two vertices by the bytes of their keys. */
  compareBytes(u: number, v: number): number {
    const { bytes, start } = this.data;
    let i = start[u];
    let j = start[v];
    for (; i < start[u + 1] && j < start[v + 1]; i++, j++) if (bytes[i] !== bytes[j]) return bytes[i] - bytes[j];
    return start[u + 1] - i - (start[v + 1] - j);
  }

  *[Symbol.iterator](): IterableIterator<string> {
    for (let vertex = 0; vertex < this.size; vertex++) yield this.key(vertex);
  }

  /** The table in shared memory. Nothing may be added to a table made from it. */
  share(): KeyTableData {
    const { size, seed, bytes, start, slots } = this.data;
    return {
      size,
      seed,
      bytes: shared(bytes.subarray(0, start[size])),
      start: shared(start.subarray(0, size + 1)),
      slots: shared(slots),
    };
  }

  /** The slot that holds the key, or the free one where it belongs. */
  private slotOf(source: Uint8Array, from: number, to: number): number {
    const { bytes, start, slots, seed } = this.data;
    const mask = slots.length - 1;
    for (let slot = hashBytes(source, from, to, seed) & mask; ; slot = (slot + 1) & mask) {
      const entry = slots[slot];
      if (entry === 0) return slot;
      let at = start[entry - 1];
      if (start[entry] - at !== to - from) continue;
      let i = from;
      while (i < to && bytes[at++] === source[i]) i++;
      if (i === to) return slot;
    }
  }

  private rehash(): void {
    const data = this.data;
    data.slots = new Int32Array(4 * data.slots.length);
    for (let vertex = 0; vertex < data.size; vertex++) {
      data.slots[this.slotOf(data.bytes, data.start[vertex], data.start[vertex + 1])] = vertex + 1;
    }
  }
}

export function hashBytes(source: Uint8Array, from: number, to: number, seed: number): number {
  let hash = seed;
  for (let i = from; i < to; i++) hash = Math.imul(hash ^ source[i], 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d);
  return hash ^ (hash >>> 13);
}

function encodeToScratch(key: string): number {
  if (3 * key.length > scratch.length) scratch = new Uint8Array(6 * key.length);
  for (let i = 0; i < key.length; i++) {
    const unit = key.charCodeAt(i);
    if (unit > 127) return encoder.encodeInto(key, scratch).written;
    scratch[i] = unit;
  }
  return key.length;
}
