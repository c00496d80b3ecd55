import { badInput, quote } from '../core/error.js';
import { compareKeys, MAX_KEY_LENGTH } from '../core/names.js';

/** The query in key order and without repeats, so that equal searches look equal. */
export function checkQuery(keys: readonly string[]): string[] {
  if (keys.length === 0) throw badInput('`query` is empty. Give the key of at least one vertex.', ['query']);
  for (const key of keys) checkKeyLength(key, 'query');
  return [...new Set(keys)].sort(compareKeys);
}

/** No vertex has a longer key, and looking for one of megabytes would take seconds. */
export function checkKeyLength(key: string, field: string): void {
  if (key.length <= MAX_KEY_LENGTH) return;
  throw badInput(`A vertex key can have ${MAX_KEY_LENGTH} characters, but ${quote(key)} has ${key.length}.`, [field]);
}

/** Either may be left out, to be chosen. */
export function checkFirmness(k?: number | null, lambda?: number | null): void {
  checkAtLeast('k', k, 2);
  checkAtLeast('lambda', lambda, 1);
}

export function checkAtLeast(name: string, value: number | null | undefined, least: number): void {
  if (value == null || (Number.isSafeInteger(value) && value >= least)) return;
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw badInput(`\`${name}\` must be a whole number of at least ${least}, but is ${shown}.`, [name]);
}
