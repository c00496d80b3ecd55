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

export const firmness = ({ k, lambda }: { k: number; lambda: number }): string => `k = ${k}, λ = ${lambda}`;

export const affinityText = (affinity: number): string => affinity.toFixed(affinity < 0.1 ? 3 : 2);
