// The view as a URL's fragment. docs/explorer.md lists the parameters, and links that people hold must keep their meaning.
import { formatPeriod, parsePeriod } from './period.js';
import { coherent, KINDS, type Merge, STARTS, type View } from './view.js';

/** What a fragment without `kind` asks for. Release 0.1.0 had no groups, so a query alone means the closest community. */
function impliedKind(hasQuery: boolean, hasP: boolean): View['kind'] {
  return hasP ? 'attributed' : hasQuery ? 'closest' : 'group';
}

/** Whatever is missing or malformed takes its default. */
export function parseView(fragment: string): View {
  const given = new URLSearchParams(fragment.replace(/^#/, ''));
  const all = (name: string) => [...new Set(given.getAll(name))].filter((value) => value !== '');
  const oneOf = <T extends string>(name: string, values: readonly T[]) =>
    values.find((value) => value === given.get(name));
  const whole = (name: string, least: number) => {
    const text = given.get(name) ?? '';
    return /^\d{1,9}$/.test(text) && Number(text) >= least ? Number(text) : null;
  };
  const unlessEmpty = <T>(list: T[]) => (list.length > 0 ? list : undefined);
  const p = Number(given.get('p') || Number.NaN);
  const only = given.has('show');
  const formats = given.getAll('dateFormat');
  return coherent({
    graph: given.get('graph') ?? '',
    query: all('query'),
    kind: oneOf('kind', KINDS) ?? impliedKind(all('query').length > 0, !Number.isNaN(p)),
    k: whole('k', 2),
    lambda: whole('lambda', 1),
    size: whole('size', 2),
    p: Number.isNaN(p) ? 1 : p,
    // Release 0.1.0 wrote no `within`, and started from the whole FirmTruss.
    within: oneOf('within', STARTS) ?? (Number.isNaN(p) ? 'AUTO' : 'MAXIMAL'),
    layers: unlessEmpty(all('layer')) ?? null,
    merged: all('merge').flatMap(parseMerge),
    period: parsePeriod(given.get('period') ?? ''),
    dates: all('date').map((property, i) => ({ property, dateFormat: formats[i] || null })),
    versus: parsePeriod(given.get('versus') ?? ''),
    saved: given.get('saved') || null,
    options: {
      where: unlessEmpty(all('where').flatMap(parseObject)),
      distance: oneOf('distance', ['HOPS']),
      similarity: oneOf('similarity', ['JACCARD']),
      attributes: unlessEmpty(all('attribute')),
    },
    shown: { only, names: all(only ? 'show' : 'hide') },
    selected: all('select').slice(0, 2),
  });
}

export function formatView(view: View): string {
  const { query, kind, dates, options, shown } = view;
  const isAttributed = kind === 'attributed';
  const lists = {
    graph: [view.graph],
    query,
    kind: kind === impliedKind(query.length > 0, isAttributed) ? [] : [kind],
    k: [view.k],
    lambda: [view.lambda],
    size: [view.size],
    p: isAttributed ? [view.p] : [],
    within: isAttributed && view.within !== 'MAXIMAL' ? [view.within] : [],
    layer: view.layers,
    merge: view.merged.map(({ name, layers }) => JSON.stringify([name, ...layers])),
    period: [view.period && formatPeriod(view.period)],
    date: dates.map(({ property }) => property),
    dateFormat: dates.some(({ dateFormat }) => dateFormat) ? dates.map(({ dateFormat }) => dateFormat ?? '') : [],
    versus: [view.versus && formatPeriod(view.versus)],
    saved: [view.saved],
    where: options.where?.map((condition) => JSON.stringify(condition)),
    distance: [options.distance],
    similarity: [options.similarity],
    attribute: options.attributes,
    [shown.only ? 'show' : 'hide']: shown.only && shown.names.length === 0 ? [''] : shown.names,
    select: view.selected,
  };
  const pairs = Object.entries(lists).flatMap(([name, values]) =>
    (values ?? []).filter((value) => value != null).map((value) => [name, String(value)]),
  );
  return `#${new URLSearchParams(pairs)}`;
}

/** A list of the one object that the JSON holds, or of none. */
function parseObject(text: string): object[] {
  try {
    const value = JSON.parse(text);
    return value && typeof value === 'object' ? [value] : [];
  } catch {
    return [];
  }
}

function parseMerge(text: string): Merge[] {
  return parseObject(text)
    .filter(Array.isArray)
    .filter((names) => names.length > 1 && names.every((name) => typeof name === 'string'))
    .map(([name, ...layers]) => ({ name, layers }));
}
