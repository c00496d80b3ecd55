import { quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { Dataset } from './dataset.js';

/** What to say after a key that no vertex has. Where the keys are positions such as `n0`, people ask by name. */
export function suggestVertex(
  wanted: string,
  { keys, vertexData }: Pick<Dataset, 'keys'> & Partial<Pick<Dataset, 'vertexData'>>,
): string {
  const lower = wanted.toLowerCase();
  for (const [vertex, { name }] of vertexData ?? []) {
    const key = name?.toLowerCase() === lower ? keys.key(vertex) : undefined;
    if (key !== undefined && key !== name) return ` The vertex of that name has the key ${quote(key)}.`;
  }
  return didYouMean(wanted, keys);
}
