import { badInput } from '../core/error.js';
import { compareKeys } from '../core/names.js';

/** The query in key order and without repeats, so that equal searches look equal. */
export function checkQuery(keys: readonly string[]): string[] {
  if (keys.length === 0) throw badInput('`query` is empty. Give the key of at least one vertex.', ['query']);
  return [...new Set(keys)].sort(compareKeys);
}

/** Either may be left out, to be chosen. */
export function checkFirmness(k?: number | null, lambda?: number | null): void {
  checkAtLeast('k', k, 2);
  checkAtLeast('lambda', lambda, 1);
}

function checkAtLeast(name: string, value: number | null | undefined, least: number): void {
  if (value == null || (Number.isSafeInteger(value) && value >= least)) return;
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw badInput(`\`${name}\` must be a whole number of at least ${least}, but is ${shown}.`, [name]);
}
