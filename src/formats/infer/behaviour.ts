// What the values of a column behave like, whatever it is called.
import { cellValue, isMissing } from './numbers.js';
import { NUMERAL } from './sampleRows.js';

export type Rows = readonly (readonly string[])[];

const MOST_COLUMNS_COMPARED = 30;

/** The cells of a column that hold something. */
export function valuesOf(rows: Rows, column: number): string[] {
  return rows.flatMap((cells) => cells[column] || []);
}

export function distinctCount(values: readonly string[]): number {
  return new Set(values).size;
}

/** How many distinct values two columns have in common. */
export function sharedCount(one: readonly string[], other: readonly string[]): number {
  const known = new Set(one);
  return new Set(other.filter((value) => known.has(value) && !isMissing(value))).size;
}

export function areNumbers(values: readonly string[]): boolean {
  return 2 * values.filter((value) => NUMERAL.test(value)).length > values.length;
}

export function areFractions(values: readonly string[]): boolean {
  return areNumbers(values) && values.some((value) => cellValue(value) < 0 || cellValue(value) % 1 > 0);
}

/** Dates, or seconds or milliseconds since 1970 that fall in our time. */
export function areTimes(values: readonly string[]): boolean {
  const present = values.filter((value) => !isMissing(value));
  const time = /^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}\b|([3-9]\d{8}|[12]\d{9}(\d{3})?)(\.\d+)?$|\d\.\d+e\+0[89]$)/;
  return present.length > 0 && present.every((value) => time.test(value));
}

/** Whether two columns hold when something began and ended. */
export function arePeriods(rows: Rows, start: number, end: number): boolean {
  const values = [...valuesOf(rows, start), ...valuesOf(rows, end)].filter((value) => !isMissing(value));
  const years = values.length > 0 && values.every((value) => /^(1[5-9]|20)\d\d(\.0)?$/.test(value));
  return (years || areTimes(values)) && !rows.some((cells) => Number(cells[start]) > Number(cells[end] || Number.NaN));
}

/** Words on every row, which repeat: no dates, amounts or remarks. */
export function isCategory(values: readonly string[], rowCount: number): boolean {
  return values.length === rowCount && 2 * distinctCount(values) <= rowCount && values.every((v) => /^\p{L}/u.test(v));
}

/** The pairs of columns that draw on one set of values, as an edge's ends do; those with most in common first. */
export function endLikePairs(rows: Rows, columns: readonly number[]): [number, number][] {
  const compared = columns.slice(0, MOST_COLUMNS_COMPARED);
  const values = compared.map((column) => valuesOf(rows, column));
  const pairs = compared.flatMap((a, i) =>
    compared.slice(0, i).flatMap((b, j) => {
      const loops = rows.filter((cells) => cells[a] === cells[b]).length;
      const shared = 2 * loops > rows.length ? 0 : sharedCount(values[i], values[j]);
      return shared > 0 && !areFractions(values[i]) && !areFractions(values[j]) ? [{ a, b, shared }] : [];
    }),
  );
  return pairs.sort((one, other) => other.shared - one.shared).map(({ a, b }) => [b, a]);
}

/** Whether each row is another vertex, and the further columns name others of them, as a survey's answers do. */
export function listsNeighbours(rows: Rows): boolean {
  const keys = valuesOf(rows, 0);
  const namesKeys = (values: string[]) => 2 * sharedCount(keys, values) > Math.max(distinctCount(values), 6);
  return distinctCount(keys) === rows.length && !areNumbers(keys) && [1, 2].every((i) => namesKeys(valuesOf(rows, i)));
}

/** Whether two columns have most of their values in common. */
export function areAlike(one: readonly string[], other: readonly string[]): boolean {
  return 2 * sharedCount(one, other) > Math.max(distinctCount(one), distinctCount(other), 10);
}

/** Whether the rows list a vertex each: the first column never repeats, and the others describe it. */
export function listsVertices(rows: Rows): boolean {
  const [keys, second] = [valuesOf(rows, 0), valuesOf(rows, 1)];
  if (rows.length < 3 || distinctCount(keys) < rows.length) return false;
  if (areNumbers(keys) && areNumbers(second)) return areFractions(second) || 2 * distinctCount(second) <= rows.length;
  return [1, 2].every(
    (column) => areNumbers(valuesOf(rows, column)) || sharedCount(keys, valuesOf(rows, column)) === 0,
  );
}
