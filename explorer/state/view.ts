import type { Period } from './period.js';

export const KINDS = ['group', 'closest', 'maximal', 'attributed'] as const;
export const STARTS = ['AUTO', 'CLOSEST', 'MAXIMAL'] as const;

export interface Merge {
  name: string;
  layers: string[];
}

/** A property that holds dates, and how it spells them if not as ISO does. */
export interface DateField {
  property: string;
  dateFormat: string | null;
}

/** Everything that a shared URL restores. */
export interface View {
  graph: string;
  /** With none, the page lists the top communities. */
  query: string[];
  kind: (typeof KINDS)[number];
  /** Null leaves the value to the server. For the top communities, these are the least values. */
  k: number | null;
  lambda: number | null;
  /** The most members of a top community. */
  size: number | null;
  p: number;
  within: (typeof STARTS)[number];
  /** The layers that are searched, by their names after merging; null is all. */
  layers: string[] | null;
  merged: Merge[];
  period: Period | null;
  /** What a period tests. */
  dates: DateField[];
  /** The answer is compared with that of another period, or else with the saved community of this name. */
  versus: Period | null;
  saved: string | null;
  /** What the page has no control for, and a saved search may have used. */
  options: { where?: object[]; distance?: 'HOPS'; similarity?: 'JACCARD'; attributes?: string[] };
  /** The layers that are drawn: `only` these, or else all but these. */
  shown: { only: boolean; names: string[] };
  /** The keys of what is inspected: none, a vertex, or a link's two ends. */
  selected: string[];
}

export type Change = (change: Partial<View>) => void;

export const ALL_SHOWN: View['shown'] = { only: false, names: [] };

export function emptyView(graph: string): View {
  return {
    graph,
    query: [],
    kind: 'group',
    k: null,
    lambda: null,
    size: null,
    p: 1,
    within: 'AUTO',
    layers: null,
    merged: [],
    period: null,
    dates: [],
    versus: null,
    saved: null,
    options: {},
    shown: ALL_SHOWN,
    selected: [],
  };
}

/** Without the parts that lack what they depend on. */
export function coherent(view: View): View {
  const { kind, k, lambda, query, dates } = view;
  const period = dates.length > 0 ? view.period : null;
  const versus = period && view.versus;
  return {
    ...view,
    kind: kind === 'maximal' && (k === null || lambda === null) ? 'closest' : kind,
    period,
    dates: period ? dates : [],
    versus,
    saved: versus || query.length === 0 ? null : view.saved,
  };
}

export function showing({ only, names }: View['shown']): (layer: string) => boolean {
  const named = new Set(names);
  return (layer) => named.has(layer) === only;
}

/** Other query vertices start afresh: the k and λ that suited those before may have no answer. */
export function withQuery({ query, kind }: View, keys: string[]): Partial<View> {
  const unique = [...new Set(keys)];
  if (unique.length === query.length && unique.every((key) => query.includes(key))) return {};
  const keepsKind = unique.length > 0 && kind !== 'maximal';
  return { query: unique, kind: keepsKind ? kind : 'group', k: null, lambda: null, selected: [] };
}

/** With the k and λ that the server chose, which it may choose otherwise for other data or in a later release. */
export function pinned(view: View, used: { k: number; lambda: number } | null | undefined): View {
  return used && view.kind !== 'group' ? { ...view, k: used.k, lambda: used.lambda } : view;
}

/** For a list of vertices: the one that is selected, and how to select another or let go of it. */
export function selection({ selected }: View, change: Change) {
  const current = selected.length === 1 ? selected[0] : undefined;
  return { current, onPick: (key: string) => change({ selected: key === current ? [] : [key] }) };
}
