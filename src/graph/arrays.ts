type Integers = Int32Array | Uint16Array | Uint8Array;

/** `array` itself if it holds `length` entries, else a zero-padded copy at least twice as long. */
export function grown<T extends Integers | Float64Array>(array: T, length: number): T {
  if (length <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, array.length * 2));
  larger.set(array);
  return larger;
}

/** `array` in memory that worker threads share, so that posting it copies nothing. */
export function shared<T extends Integers>(array: T): T {
  if (array.buffer instanceof SharedArrayBuffer) return array;
  const copy = new (array.constructor as new (buffer: SharedArrayBuffer) => T)(new SharedArrayBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

/** The bytes held by the typed arrays among an object's own fields. */
export function bytesOf(holder: object): number {
  let bytes = 0;
  for (const value of Object.values(holder)) if (ArrayBuffer.isView(value)) bytes += value.byteLength;
  return bytes;
}

/** The first place in [low, high) of a rising array that holds `value` or more. */
export function lowerBound(sorted: Int32Array, low: number, high: number, value: number): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A stable counting sort of the row numbers 0, 1, … in `rows`, by each row's value, into `sorted`. */
export function sortRows(
  rows: Int32Array,
  sorted: Int32Array,
  value: Int32Array | Uint16Array,
  valueCount: number,
): void {
  const next = new Int32Array(valueCount + 1);
  for (let row = 0; row < rows.length; row++) next[value[row] + 1]++;
  for (let v = 0; v < valueCount; v++) next[v + 1] += next[v];
  for (let i = 0; i < rows.length; i++) sorted[next[value[rows[i]]]++] = rows[i];
}
