import { badInput, quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import { testOf } from '../conditions/conditions.js';
import { looksLikeYearLast } from '../conditions/dateFormat.js';
import { momentOf, withFormat } from '../conditions/time.js';
import { type Condition, type LayerDefinition, type VertexKind, vertexLabels } from '../definition.js';
import { ALL } from '../layers/layerReader.js';
import { amountOf } from '../layers/threshold.js';
import { layerNamer, type PathShape, wayOf } from '../layers/way.js';
import { statement } from '../neo4j/statement.js';
import { keyOf, toAttribute } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import { type Elements, patternOf, readNames, sampleProperties } from './catalog.js';
import type { Field } from './checkNames.js';

/** Nearly always one of the first values is usable. Only where none is are all of them read. */
const FIRST_VALUES = 100n;

/** A property that a definition names, and what it must hold somewhere. */
interface Need {
  readonly among: readonly Elements[];
  readonly property: string;
  readonly field: Field;
  /** `fault` ends the sentence about a property with no usable value. */
  readonly usable?: { test(value: unknown): boolean; readonly fault: string };
  /** How it is said to spell dates. */
  readonly dateFormat?: string;
}

/** Refuses labels, types and properties that the database does not have, or has in a form that cannot serve. */
export async function checkAgainstData(context: ReadContext): Promise<void> {
  const { runner, definition, now } = context;
  const { label, nameProperty, also = [], attributeProperties, layers } = definition;
  const names = await readNames(runner);
  const checkLabel = (name: string | undefined, field: Field) => {
    if (name !== undefined && !names.labels.includes(name))
      throw badInput(`No node has the label ${quote(name)}.${didYouMean(name, names.labels)}`, field);
  };
  const checkTypes = (types: readonly string[], field: Field) => {
    const i = types.findIndex((type) => !names.types.includes(type));
    if (i < 0) return;
    const message = `No relationship has the type ${quote(types[i])}.${didYouMean(types[i], names.types)}`;
    throw badInput(message, [...field, 'types', `${i}`]);
  };
  checkLabel(label, ['label']);
  for (const [i, kind] of also.entries()) checkLabel(kind.label, ['also', `${i}`, 'label']);
  for (const [i, { types = [], path = [], through }] of layers.entries()) {
    checkTypes(types, ['layers', `${i}`]);
    for (const [j, hop] of path.entries()) {
      checkTypes(hop.types, ['layers', `${i}`, 'path', `${j}`]);
      checkLabel(hop.label, ['layers', `${i}`, 'path', `${j}`, 'label']);
    }
    checkLabel(through, ['layers', `${i}`, 'through']);
  }

  const attribute = { test: isAttribute, fault: 'but an attribute is a number, a text, or a list of either' };
  const needs: Need[] = [
    ...needsOfKind(definition, [], now),
    ...(nameProperty === undefined ? [] : [{ among: [nodes(label)], property: nameProperty, field: ['nameProperty'] }]),
    ...also.flatMap((kind, i) => needsOfKind(kind, ['also', `${i}`], now)),
    ...attributeProperties.map((property, i) => ({
      among: vertexLabels(definition).map(nodes),
      property,
      field: ['attributeProperties', `${i}`],
      usable: attribute,
    })),
    ...layers.flatMap((layer, i) => needsOfLayer(layer, wayOf(definition, layer), ['layers', `${i}`], now)),
  ];
  for (const need of needs) await check(context, need);
}

function needsOfKind(kind: VertexKind, field: Field, now: number): Need[] {
  const { label, keyProperty, nameProperties = [], where = [] } = kind;
  const among = [nodes(label)];
  const key = { test: (value: unknown) => keyOf(value) !== null, fault: 'but a key is text or an integer' };
  return [
    { among, property: keyProperty, field: [...field, 'keyProperty'], usable: key },
    ...nameProperties.map((property, i) => ({ among, property, field: [...field, 'nameProperties', `${i}`] })),
    ...where.map((condition, i) => needOfCondition(condition, among, [...field, 'where', `${i}`], now)),
  ];
}

function needsOfLayer(layer: LayerDefinition, way: PathShape, field: Field, now: number): Need[] {
  const { through, minSum, overlap, splitBy, splitEvery, dateFormat, where = [] } = layer;
  const types = [...new Set(way.types.flat())];
  const needs = where.map((condition, i) => {
    const { on } = condition;
    const among =
      on === undefined
        ? [relationships(types)]
        : [
            ...(way.labels.flat().includes(on) ? [nodes(on)] : []),
            ...(types.includes(on) ? [relationships([on])] : []),
          ];
    return needOfCondition(condition, among, [...field, 'where', `${i}`], now);
  });
  if (minSum) {
    const { on, property } = minSum;
    const named = (name: string) => name === (on ?? name);
    const between = [...new Set(way.labels.slice(1, -1).flat())];
    needs.push({
      among: [...(types.some(named) ? [relationships(types.filter(named))] : []), ...between.filter(named).map(nodes)],
      property,
      field: [...field, 'minSum', 'property'],
      usable: { test: (value) => amountOf(value) !== null, fault: 'but a sum needs numbers' },
    });
  }
  for (const end of overlap ? (['start', 'end'] as const) : []) {
    const timeOf = withFormat(overlap?.dateFormat, momentOf);
    needs.push({
      among: [relationships(types)],
      property: overlap?.[end] as string,
      field: [...field, 'overlap', end],
      usable: { test: (value) => timeOf(value) !== null, fault: 'but a period needs dates, times or numbers' },
      dateFormat: overlap?.dateFormat,
    });
  }
  if (splitBy !== undefined) {
    const layerNames = layerNamer(layer);
    needs.push({
      among: [through === undefined ? relationships(types) : nodes(through)],
      property: splitBy,
      field: [...field, 'splitBy'],
      usable: splitEvery && {
        test: (value) => layerNames(value).length > 0,
        fault: 'but `splitEvery` needs dates, ISO text or epoch seconds',
      },
      dateFormat,
    });
  }
  return needs;
}

function needOfCondition(condition: Condition, among: readonly Elements[], field: Field, now: number): Need {
  const usable = {
    test: testOf(condition, now).compares,
    fault: 'and the condition can be compared with none of them',
  };
  return {
    among,
    property: condition.property,
    field: [...field, 'property'],
    usable,
    dateFormat: condition.dateFormat,
  };
}

async function check({ runner, monitor }: ReadContext, need: Need): Promise<void> {
  const { among, property, field, usable, dateFormat } = need;
  const types = new Set<string>();
  let yearLast = false;
  for (const limit of [FIRST_VALUES, ALL]) {
    for (const elements of among) {
      let found = false;
      const query = statement('linked/storedValues', { property, limit }, { elements: patternOf(elements) });
      await runner.stream<[unknown, string]>(query, ([value, type]) => {
        monitor.spend(100);
        types.add(type);
        yearLast ||= looksLikeYearLast(value);
        found ||= usable?.test(value) ?? true;
      });
      if (found) return;
    }
    if (types.size === 0) break;
  }
  const owners = among.map(({ kind, names }) => `${names.map(quote).join(' or ')} ${kind}`).join(' and ');
  if (types.size > 0) {
    const holds = [...types].sort().join(' and ');
    const fault = dateFormat === undefined ? usable?.fault : `and none is a date in the format ${quote(dateFormat)}`;
    const hint =
      yearLast && dateFormat === undefined
        ? ' Where text holds dates, say how in `dateFormat`, such as "dd/MM/yyyy".'
        : '';
    throw badInput(`The property ${quote(property)} of ${owners} holds ${holds} values, ${fault}.${hint}`, field);
  }
  const known: string[] = [];
  for (const elements of among) known.push(...(await sampleProperties(runner, elements)).map(({ name }) => name));
  throw badInput(`The ${owners} have no property ${quote(property)}.${didYouMean(property, known)}`, field);
}

function isAttribute(value: unknown): boolean {
  return [toAttribute(value)].flat().every((entry) => typeof entry === 'number' || typeof entry === 'string');
}

function nodes(label: string): Elements {
  return { kind: 'nodes', names: [label] };
}

function relationships(types: readonly string[]): Elements {
  return { kind: 'relationships', names: types };
}
