import type { Saved } from '../api/saved.js';
import { withMerge } from './layers.js';
import { isDay, type Period } from './period.js';
import { emptyView, type Merge, type View } from './view.js';

type Condition = Record<string, unknown>;

interface Slice {
  where?: Condition[] | null;
  merge?: Merge[] | null;
}

interface Arguments {
  p?: string | number;
  within?: 'CLOSEST' | 'MAXIMAL';
  unpeeled?: boolean;
  distance?: string;
  similarity?: string;
  attributes?: string[] | null;
}

const KIND_OF = {
  GROUP: 'group',
  CLOSEST: 'closest',
  ATTRIBUTED: 'attributed',
  MAXIMAL: 'maximal',
  COMPONENT: 'maximal',
} as const;

/** The search that a community was saved from. Release 0.1.0 kept only its query, k and λ. */
export function savedView(graph: string, saved: Saved, query = saved.query): View {
  const { name, kind, k, lambda, layers } = saved;
  const slices = saved.slices as Slice[];
  const { p = 1, within = 'AUTO', unpeeled, distance, similarity, attributes } = (saved.search ?? {}) as Arguments;
  const merges = slices.flatMap(({ merge }) => merge ?? []);
  const { where, ...dated } = findPeriod(slices.flatMap(({ where }) => where ?? []));
  return {
    ...emptyView(graph),
    ...dated,
    query,
    kind: KIND_OF[kind ?? (saved.query.length > 0 ? 'CLOSEST' : 'COMPONENT')],
    k,
    lambda,
    p: Number(p),
    within: unpeeled ? 'AUTO' : within,
    layers,
    merged: merges.reduce(withMerge, emptyView(graph)).merged,
    saved: name,
    options: {
      where: where.length > 0 ? where : undefined,
      distance: distance === 'HOPS' ? distance : undefined,
      similarity: similarity === 'JACCARD' ? similarity : undefined,
      attributes: attributes ?? undefined,
    },
  };
}

/** The conditions that make one period, and the others. */
function findPeriod(conditions: Condition[]): Pick<View, 'period' | 'dates'> & { where: Condition[] } {
  const periods = conditions.map(periodOf);
  const period = periods.find(Boolean) ?? null;
  const isOfPeriod = (_: Condition, i: number) =>
    period && periods[i]?.from === period.from && periods[i]?.to === period.to;
  return {
    period,
    dates: conditions
      .filter(isOfPeriod)
      .map(({ property, dateFormat }) => ({ property: String(property), dateFormat: (dateFormat as string) ?? null })),
    where: conditions.filter((condition, i) => !isOfPeriod(condition, i)),
  };
}

function periodOf({ property: _, dateFormat: __, atLeast, atMost, ...others }: Condition): Period | null {
  const bounds = [atLeast, atMost].filter((bound) => bound != null);
  const isPeriod = bounds.length > 0 && bounds.every(isDay) && Object.values(others).every((value) => value == null);
  return isPeriod ? { from: String(atLeast ?? ''), to: String(atMost ?? '') } : null;
}
