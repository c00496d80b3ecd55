import type { DateField, View } from '../state/view.js';
import { inGraph } from './graphs.js';

/** A graph as a view sees it. */
export type Scope = Pick<View, 'graph' | 'merged' | 'period' | 'dates' | 'options'>;

export interface DateProperty extends DateField {
  layers: string[];
}

/** A field with those of its arguments that have a value. `names` are arguments whose values are of an enum. */
export function field(name: string, values: object, names: object = {}): string {
  const written = [...pairs(values, literal), ...pairs(names, String)];
  return written.length > 0 ? `${name}(${written.join(', ')})` : name;
}

/** JSON's strings, numbers and lists are also GraphQL's, but there a key has no quotes. */
function literal(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(literal).join(', ')}]`;
  return value && typeof value === 'object' ? `{${pairs(value, literal).join(', ')}}` : JSON.stringify(value);
}

function pairs(values: object, write: (value: unknown) => string): string[] {
  return Object.entries(values)
    .filter(([name, value]) => value != null && /^\w+$/.test(name))
    .map(([name, value]) => `${name}: ${write(value)}`);
}

/** Null where the scope is the whole graph. */
export function sliceField({ merged, period, dates, options }: Scope): string | null {
  const dated = period
    ? dates.map((date) => ({ ...date, atLeast: period.from || null, atMost: period.to || null }))
    : [];
  const where = [...dated, ...(options.where ?? [])];
  if (where.length + merged.length === 0) return null;
  return field('slice', { where: where.length > 0 ? where : null, merge: merged.length > 0 ? merged : null });
}

export async function inScope<T>(scope: Scope, fields: string, signal?: AbortSignal): Promise<T> {
  const slice = sliceField(scope);
  if (!slice) return inGraph(scope.graph, fields, signal);
  return (await inGraph<{ slice: T }>(scope.graph, `${slice} { ${fields} }`, signal)).slice;
}

export async function listDateProperties(graph: string, signal: AbortSignal): Promise<DateProperty[]> {
  const fields = 'dateProperties { property dateFormat layers }';
  return (await inGraph<{ dateProperties: DateProperty[] }>(graph, fields, signal)).dateProperties;
}

/** This reads every date. */
export async function listDateRanges(graph: string, signal: AbortSignal) {
  type Range = { property: string; earliest: string | null; latest: string | null };
  const fields = 'dateProperties { property earliest latest }';
  return (await inGraph<{ dateProperties: Range[] }>(graph, fields, signal)).dateProperties;
}
