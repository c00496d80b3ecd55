import { cell } from '../../src/formats/write/csv.js';

/** A list of keys stands in one cell. */
export type Value = string | number | boolean | readonly string[] | null | undefined;

/** With its line break. No cell is one that a spreadsheet would run. */
export function csvRow(values: readonly Value[]): string {
  return `${values.map((value) => cell(Array.isArray(value) ? keyList(value) : String(value ?? ''))).join(',')}\n`;
}

/** With commas between, and quotes around a key that holds one. */
export function keyList(keys: readonly string[]): string {
  return keys.map((key) => (/[,"]/.test(key) ? JSON.stringify(key) : key)).join(', ');
}
