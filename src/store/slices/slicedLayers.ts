// Which layers a slice's conditions apply to, and where on their ways.
import { badInput, quote } from '../../core/error.js';
import type { Memo } from '../../core/memo.js';
import { didYouMean } from '../../core/suggest.js';
import { testOf } from '../conditions/conditions.js';
import { looksLikeYearLast } from '../conditions/dateFormat.js';
import type { Condition, LayerDefinition } from '../definition.js';
import { type Elements, sampleProperties } from '../linking/catalog.js';
import { checkConditions } from '../linking/checkConditions.js';
import type { Store } from '../store.js';
import type { GraphVersion } from '../versions/graphVersion.js';
import { declaredFormats, isAboutDates } from './dateProperties.js';
import { PropertyValues, type Value } from './propertyValues.js';
import { partsOf, type WayParts } from './wayParts.js';

/** The graph's layers, each with those of the conditions whose property it has. */
export async function slicedLayers(
  store: Store,
  version: GraphVersion,
  where: readonly Condition[],
  memo: Memo,
): Promise<LayerDefinition[]> {
  const { definition } = version;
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
    let applies = false;
    for (const [i, way] of parts.entries()) {
      const { ons, having } = await placeOf(condition, way, values);
      if (having.length === 0) continue;
      const usable = comparable(
        condition,
        having.flatMap((elements) => values.first(elements)),
        version,
        definition.layers[i],
      );
      added[i].push(...ons.map((on) => ({ ...usable, on })));
      applies = true;
    }
    if (!applies) throw await noLayerHas(store, version, condition, parts);
  }
  return definition.layers.map((layer, i) =>
    added[i].length > 0 ? { ...layer, where: [...(layer.where ?? []), ...added[i]] } : layer,
  );
}

/** Without `on`, a condition is for the hops that have the property, or if none has, for the nodes between that do. */
async function placeOf(
  { on }: Condition,
  { hops, between, ends }: WayParts,
  values: PropertyValues,
): Promise<{ ons: Condition['on'][]; having: Elements[] }> {
  if (on !== undefined) {
    const named = [...hops, ...between, ...ends].filter(({ names }) => names.includes(on));
    return { ons: [on], having: await values.among(named.map(({ kind }) => ({ kind, names: [on] }))) };
  }
  const tested = await values.among(hops);
  if (tested.length === hops.length) return { ons: [undefined], having: tested };
  const having = tested.length > 0 ? tested : await values.among(between);
  return { ons: [...new Set(having.flatMap(({ names }) => names))], having };
}

/**
 * Dates take the format that their layer gives them, or else the one that the other layers agree on, if it reads them
 * best. A layer is never emptied for want of one.
 */
function comparable(
  condition: Condition,
  values: readonly Value[],
  { definition, now }: GraphVersion,
  layer: LayerDefinition,
): Condition {
  const { property } = condition;
  const own = declaredFormats([layer], property);
  const others = declaredFormats(definition.layers, property).filter((format) => format !== undefined);
  const formats = own.length > 0 ? own : [...(others.length === 1 ? others : []), undefined];
  const isOpen = condition.dateFormat === undefined && isAboutDates(condition);
  const candidates = isOpen ? formats.map((dateFormat) => ({ ...condition, dateFormat })) : [condition];
  const counts = candidates.map((candidate) => {
    const { compares } = testOf(candidate, now);
    return values.filter(([value]) => compares(value)).length;
  });
  if (counts.some((count) => count > 0)) return candidates[counts.indexOf(Math.max(...counts))];
  const holds = [...new Set(values.map(([, type]) => type))].sort().join(' and ');
  const hint = values.some(([value]) => looksLikeYearLast(value)) ? ' Say how they spell dates in `dateFormat`.' : '';
  const message = `In the layer ${quote(layer.name)}, ${quote(property)} holds ${holds} values, and the condition can be compared with none of the first ${values.length}.${hint}`;
  throw badInput(message, ['where']);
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
