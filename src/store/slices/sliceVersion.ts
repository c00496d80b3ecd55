// A slice is a version of a graph that is never stored: more conditions on its layers, and other names for some of them.
// Everything reads it as it reads any graph without an index. Its id and its tag are its own, so no cache mixes the two.
import { createHash } from 'node:crypto';
import type { CalendarUnit } from '../../core/calendar.js';
import { badInput, quote } from '../../core/error.js';
import type { Memo } from '../../core/memo.js';
import { mergedNames } from '../../graph/mergeLayers.js';
import { type Definition, type LayerDefinition, mergedName, type Slice, type Summary } from '../definition.js';
import type { Store } from '../store.js';
import { dayOf, type GraphVersion } from '../versions/graphVersion.js';
import { slicedLayers } from './slicedLayers.js';

const MOST_SLICES = 10;
const PERIODS: Record<CalendarUnit, RegExp> = {
  DAY: /^[+-]?\d{4,}-\d\d-\d\d$/,
  WEEK: /^[+-]?\d{4,}-W\d\d$/,
  MONTH: /^[+-]?\d{4,}-\d\d$/,
  QUARTER: /^[+-]?\d{4,}-Q\d$/,
  YEAR: /^[+-]?\d{4,}$/,
};

/** `whole` is not itself a slice. Each of `slices` is taken of the one before. */
export async function sliceVersion(
  store: Store,
  whole: GraphVersion,
  slices: readonly Slice[],
  memo: Memo,
): Promise<GraphVersion> {
  if (slices.length === 0) return whole;
  if (slices.length > MOST_SLICES) throw badInput(`Slices can be nested ${MOST_SLICES} deep, not ${slices.length}.`);
  const { id, name, origin } = whole.definition;
  const where = slices.flatMap((slice) => slice.where ?? []);
  if (where.length > 0 && origin !== 'LINKED') {
    const message = `${quote(name)} is not a linked graph, so its edges have no properties for \`where\` to test. Use \`merge\`, or a search's \`layers\`.`;
    throw badInput(message, ['where']);
  }
  const merged = mergedThrough(slices);
  const named = new Set(whole.definition.layers.map((layer) => layer.name));
  const splits = whole.definition.layers.filter(({ splitBy }) => splitBy !== undefined);
  const gone = [...merged.keys()].find(
    (layer) => !named.has(layer) && !splits.some((split) => couldMake(split, layer)),
  );
  if (gone !== undefined) throw badInput(`There is no layer ${quote(gone)} to merge.`, ['merge']);
  const layers = where.length > 0 ? await slicedLayers(store, whole, where, memo) : whole.definition.layers;
  const seen = JSON.stringify([id, slices, where.length > 0 && layers]);
  const definition: Definition = {
    ...whole.definition,
    id: `${id}-${createHash('sha256').update(seen).digest('hex').slice(0, 24)}`,
    layers,
    indexStorage: 'MEMORY',
    follow: false,
    sliced: { graphId: id, slices, merged },
  };
  const state = { summary: boundsOf(whole.state.summary, definition), verified: null, index: null };
  const version = { ...whole, definition, state };
  // A slice reads properties that the whole graph does not, and only the feed's tag covers those.
  const others = whole.feed ? '' : whole.foreignAtMost;
  const tag = whole.tag && `${whole.tag} ${definition.id} ${others} ${dayOf(version, whole.now)}`;
  return { ...version, tag, whole };
}

/** The same graph or slice as it is now. */
export async function rereadVersion(store: Store, { definition }: GraphVersion, memo: Memo): Promise<GraphVersion> {
  return sliceVersion(store, await store.readVersion(definition.name), definition.sliced?.slices ?? [], memo);
}

/** Whether a slice's conditions may have left out the period that this names. Only a read of the whole graph could tell. */
export function isPeriodIn({ layers, sliced }: Definition, name: string): boolean {
  const mayLack = sliced?.slices.some(({ where }) => where) && !sliced.merged.has(name);
  return mayLack === true && layers.some((layer) => layer.splitEvery !== undefined && couldMake(layer, name));
}

/** Whether some data would give this split a layer of that name. */
function couldMake({ name, splitEvery }: LayerDefinition, layer: string): boolean {
  return layer.startsWith(`${name}:`) && (!splitEvery || PERIODS[splitEvery].test(layer.slice(name.length + 1)));
}

/** A layer of the whole graph → its name after the last slice. */
function mergedThrough(slices: readonly Slice[]): Map<string, string> {
  let merged = new Map<string, string>();
  for (const { merge = [] } of slices) {
    const next = mergedNames(merge);
    const earlier = new Set(merged.values());
    merged = new Map([
      ...[...next].filter(([layer]) => !earlier.has(layer)),
      ...Array.from(merged, ([layer, name]) => [layer, next.get(name) ?? name] as const),
    ]);
  }
  return merged;
}

/** Never shown, as it is never verified. It tells a search which layers there may be, and what a scan would cost. */
function boundsOf(summary: Summary, definition: Definition): Summary {
  const counts = new Map<string, number>();
  for (const { name, edgeCount } of summary.layers) {
    const merged = mergedName(definition, name);
    counts.set(merged, (counts.get(merged) ?? 0) + edgeCount);
  }
  for (const merged of definition.sliced?.merged.values() ?? []) counts.set(merged, counts.get(merged) ?? 0);
  return { ...summary, layers: Array.from(counts, ([name, edgeCount]) => ({ name, edgeCount })) };
}
