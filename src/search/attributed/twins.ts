import type { Features } from './features.js';
import type { Meter } from './totals.js';

/** Vertex → an earlier vertex with the same attributes, or itself. Twins are interchangeable in every score. */
export function twins({ vertexCount, start, dimension, value }: Features, meter: Meter): Int32Array {
  meter.spend(50 * vertexCount + 6 * value.length);
  const same = (u: number, v: number) => {
    const length = start[u + 1] - start[u];
    if (length !== start[v + 1] - start[v]) return false;
    for (let i = 0; i < length; i++) {
      if (dimension[start[u] + i] !== dimension[start[v] + i] || value[start[u] + i] !== value[start[v] + i])
        return false;
    }
    return true;
  };
  // A clash of fingerprints hides some twins, which costs time and nothing else.
  const firstWith = new Map<number, number>();
  return Int32Array.from({ length: vertexCount }, (_, v) => {
    let fingerprint = 0;
    for (let entry = start[v]; entry < start[v + 1]; entry++) {
      const mixed = Math.imul(dimension[entry] + 1, 0x9e3779b1);
      fingerprint += value[entry] * Math.imul(mixed ^ (mixed >>> 15), 0x2c1b3c6d);
    }
    const first = firstWith.get(fingerprint);
    if (first === undefined) firstWith.set(fingerprint, v);
    return first !== undefined && same(first, v) ? first : v;
  });
}
