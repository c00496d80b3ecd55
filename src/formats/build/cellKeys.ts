import { grown } from '../../graph/arrays.js';
import type { KeyTable } from '../../graph/keyTable.js';
import type { Row } from '../input/rows.js';

const ZERO = 48;
/** The array may have this many entries for each key, and as many as `FREE_ENTRIES` in any case. */
const ENTRIES_PER_KEY = 8;
const FREE_ENTRIES = 2 ** 16;

/**
 * Adds cells to a key table. Large graphs number their vertices, and an array indexed by the number costs one cache
 * miss where the table costs three. Only a number's one plain spelling goes through it, so 007 is still not 7.
 */
export class CellKeys {
  /** Number → its id + 1, or 0 where it has not been looked up. */
  private ids = new Int32Array(16);

  constructor(private readonly table: KeyTable) {}

  add({ bytes, start, end }: Row, cell: number): number {
    const from = start[cell];
    const to = end[cell];
    const number = plainNumber(bytes, from, to);
    if (number >= 0 && number < this.ids.length && this.ids[number] !== 0) return this.ids[number] - 1;
    const id = this.table.addBytes(bytes, from, to);
    if (number >= 0 && number < FREE_ENTRIES + ENTRIES_PER_KEY * this.table.size) {
      this.ids = grown(this.ids, number + 1);
      this.ids[number] = id + 1;
    }
    return id;
  }
}

/** -1 for anything but up to nine digits with no leading zero. The cell is not empty. */
function plainNumber(bytes: Uint8Array, from: number, to: number): number {
  if (to - from > 9 || (bytes[from] === ZERO && to - from > 1)) return -1;
  let number = 0;
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}
