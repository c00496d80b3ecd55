/** Everything that a shared URL restores. docs/explorer.md lists the parameters. */
export interface View {
  graph: string;
  query: string[];
  /** Null leaves the value to the server. */
  k: number | null;
  lambda: number | null;
  attributed: boolean;
  p: number;
  /** The layers that are searched; null is all. */
  layers: string[] | null;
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
    k: null,
    lambda: null,
    attributed: false,
    p: 1,
    layers: null,
    shown: ALL_SHOWN,
    selected: [],
  };
}

export function showing({ only, names }: View['shown']): (layer: string) => boolean {
  const named = new Set(names);
  return (layer) => named.has(layer) === only;
}

/** Whatever is missing or malformed takes its default. */
export function parseView(fragment: string): View {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const all = (name: string) => [...new Set(given.getAll(name))].filter((value) => value !== '');
  const whole = (name: string, least: number) => {
    const text = given.get(name) ?? '';
    return /^\d{1,9}$/.test(text) && Number(text) >= least ? Number(text) : null;
  };
  const p = Number(given.get('p') || Number.NaN);
  const only = given.has('show');
  return {
    graph: given.get('graph') ?? '',
    query: all('query'),
    k: whole('k', 2),
    lambda: whole('lambda', 1),
    attributed: !Number.isNaN(p),
    p: Number.isNaN(p) ? 1 : p,
    layers: all('layer').length > 0 ? all('layer') : null,
    shown: { only, names: all(only ? 'show' : 'hide') },
    selected: all('select').slice(0, 2),
  };
}

export function formatView({ graph, query, k, lambda, attributed, p, layers, shown, selected }: View): string {
  const lists = {
    graph: [graph],
    query,
    k: [k],
    lambda: [lambda],
    p: attributed ? [p] : [],
    layer: layers ?? [],
    [shown.only ? 'show' : 'hide']: shown.only && shown.names.length === 0 ? [''] : shown.names,
    select: selected,
  };
  const pairs = Object.entries(lists).flatMap(([name, values]) =>
    values.filter((value) => value !== null).map((value) => [name, String(value)]),
  );
  return `#${new URLSearchParams(pairs)}`;
}

/** Other query vertices start afresh: the k and λ that suited those before may have no answer. */
export function withQuery(keys: string[]): Partial<View> {
  return { query: [...new Set(keys)], k: null, lambda: null, selected: [] };
}
