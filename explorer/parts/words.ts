import type { Firmness } from '../api/graphs.js';

const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const ROUNDED = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

export const number = (value: number): string => (Math.abs(value) >= 100 ? WHOLE : ROUNDED).format(value);

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${number(count)} ${count === 1 ? one : many}`;

export function duration(ms: number): string {
  if (ms < 1) return '< 1 ms';
  return ms < 1000 ? `${Math.round(ms)} ms` : `${number(ms / 1000)} s`;
}

/** A property's value. Long lists, such as embeddings, are cut short. */
export function valueText(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === 'object' ? JSON.stringify(value) : String(value);
  const shown = value.slice(0, 12).map(valueText).join(', ');
  return value.length > 12 ? `${shown}, … (${counted(value.length, 'value')})` : shown;
}

/** The first few names, and how many of `total` are left out. */
export function listed(names: string[], most: number, total = names.length): string {
  const shown = names.slice(0, most);
  return shown.length < total ? `${shown.join(', ')} and ${number(total - shown.length)} more` : shown.join(', ');
}

export const firmness = ({ k, lambda }: Firmness): string => `k = ${k}, λ = ${lambda}`;

export const affinityText = (affinity: number): string => affinity.toFixed(affinity < 0.1 ? 3 : 2);

export function byteSize(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return power === 0 ? counted(bytes, 'byte') : `${number(bytes / 1024 ** power)} ${['KB', 'MB', 'GB'][power - 1]}`;
}

/** A graph's name, with a mark for each character that would not be seen. */
export function graphLabel(name: string): string {
  return name.replace(/^ +| +$| {2,}|[^\S ]|[\p{Cc}\u200b\u2060\u2800\u3164]/gu, (unseen) => '␣'.repeat(unseen.length));
}

export const exponentText = (p: number): string => String(p).replace('Infinity', '∞').replace('-', '−');

export function demandOf({ k, lambda }: Firmness): string {
  const layers = lambda === 1 ? 'at least one layer' : `each of at least ${lambda} layers`;
  const demand = k === 2 ? 'exist' : `lie in ${k - 2} or more triangles`;
  return `every link must ${demand} in ${layers}`;
}

/** With a number, where it is taken. */
export function freeName(wish: string, isTaken: (name: string) => boolean): string {
  let name = wish;
  for (let n = 2; isTaken(name); n++) name = `${wish} ${n}`;
  return name;
}
