// Which layers a slice's conditions apply to, and where on their ways.
import { badInput, quote } from '../../core/error.js';
import type { Memo } from '../../core/memo.js';
import { didYouMean } from '../../core/suggest.js';
import { testOf } from '../conditions/conditions.js';
import type { Condition, LayerDefinition } from '../definition.js';
import { type Elements, sampleProperties } from '../linking/catalog.js';
import { checkConditions } from '../linking/linkInput.js';
import type { Store } from '../store.js';
import type { GraphVersion } from '../versions/graphVersion.js';
import { PropertyValues } from './propertyValues.js';
import { partsOf, type WayParts } from './wayParts.js';

/** The graph's layers, each with those of the conditions whose property it has. */
export async function slicedLayers(
  store: Store,
  version: GraphVersion,
  where: readonly Condition[],
  memo: Memo,
): Promise<LayerDefinition[]> {
  const { definition, now } = version;
  const parts = definition.layers.map((layer) => partsOf(definition, layer));
  const targets = parts.flatMap(({ hops, between, ends }) => [...ends, ...between, ...hops]);
  checkConditions(
    where,
    targets.flatMap(({ names }) => names),
    ['where'],
  );
  for (const { property } of where) {
    if (definition.shownProperties?.includes(property) !== false) continue;
    const message = `The graph ${quote(definition.name)} shows no property ${quote(property)}.`;
    throw badInput(message + didYouMean(property, definition.shownProperties), ['where']);
  }

  const added = parts.map((): Condition[] => []);
  for (const condition of where) {
    const values = new PropertyValues(store, version, condition.property, memo);
    for (const [i, way] of parts.entries()) added[i].push(...(await placed(condition, way, values)));
    if (values.found.length === 0) throw await noLayerHas(store, version, condition, parts);
    const { compares } = testOf(condition, now);
    if (values.found.some(([value]) => compares(value))) continue;
    const holds = [...new Set(values.found.map(([, type]) => type))].sort().join(' and ');
    const message = `The property ${quote(condition.property)} holds ${holds} values, and the condition can be compared with none of the first ${values.found.length}.`;
    throw badInput(message, ['where']);
  }
  return definition.layers.map((layer, i) =>
    added[i].length > 0 ? { ...layer, where: [...(layer.where ?? []), ...added[i]] } : layer,
  );
}

/** Without `on`, a condition is for the hops that have the property, or if none has, for the nodes between that do. */
async function placed(
  condition: Condition,
  { hops, between, ends }: WayParts,
  values: PropertyValues,
): Promise<Condition[]> {
  const { on } = condition;
  if (on !== undefined) {
    const named = [...hops, ...between, ...ends].filter(({ names }) => names.includes(on));
    return (await values.among(named.map(({ kind }) => ({ kind, names: [on] })))).length > 0 ? [condition] : [];
  }
  const tested = await values.among(hops);
  if (tested.length === hops.length) return [condition];
  const elements = tested.length > 0 ? tested : await values.among(between);
  return [...new Set(elements.flatMap(({ names }) => names))].map((name) => ({ ...condition, on: name }));
}

async function noLayerHas(
  { database }: Store,
  { definition: { shownProperties } }: GraphVersion,
  { on, property }: Condition,
  parts: readonly WayParts[],
): Promise<Error> {
  const all = parts.flatMap(({ hops, between, ends }) => [...ends, ...between, ...hops]);
  const distinct = new Map(all.map((elements): [string, Elements] => [JSON.stringify(elements), elements]));
  const known = new Set<string>();
  let hint = '';
  for (const elements of distinct.values()) {
    const { value } = await database.read((runner) => sampleProperties(runner, elements));
    for (const { name } of value) {
      if (name === property) hint ||= ` To test it there, say \`on: ${quote(elements.names[0])}\`.`;
      else if (shownProperties?.includes(name) ?? true) known.add(name);
    }
  }
  const lacking = on === undefined ? 'No layer has a property' : `${quote(on)} has no property`;
  const advice = hint ? ` Something else on the layers' ways has.${hint}` : didYouMean(property, known);
  return badInput(`${lacking} ${quote(property)}.${advice}`, ['where']);
}
