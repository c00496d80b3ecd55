// From what a client sends to a definition, with every check that needs no database.
import { badInput, quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import {
  type Definition,
  type Kinds,
  type LayerDefinition,
  type Sum,
  type VertexKind,
  vertexLabels,
} from '../definition.js';
import { checkGraphName, newGraphId } from '../graphs/lifecycle.js';
import { DEFAULT_MAX_SHARED, isDirect, type PathShape, wayOf } from '../layers/way.js';
import { checkConditions, checkDateFormat, checkOn } from './checkConditions.js';
import { checkLabel, checkName, checkProperties, checkProperty, checkTypes, type Field } from './checkNames.js';

const MOST_HOPS = 6;
const MOST_FURTHER_KINDS = 20;
const MOST_LAYERS = 1000;

/** `T` as GraphQL gives it: what is optional may be null. */
export type Given<T> = T extends readonly (infer Entry)[]
  ? readonly Given<Entry>[]
  : T extends object
    ? { readonly [Name in keyof T]: Given<T[Name]> | (undefined extends T[Name] ? null : never) }
    : T;

type LayerInput = Omit<LayerDefinition, 'name'> & { readonly name?: string };
type CleanInput = Kinds &
  Pick<Definition, 'name'> &
  Partial<Pick<Definition, 'attributeProperties' | 'shownProperties' | 'indexStorage' | 'follow'>> & {
    readonly layers: readonly LayerInput[];
  };

export type LinkInput = Given<CleanInput>;

export function definitionOf(given: LinkInput): Definition {
  const input = withoutNulls<CleanInput>(given);
  const { name, nameProperty, nameProperties = [], attributeProperties = [] } = input;
  checkGraphName(name);
  checkKind(input, []);
  checkFurtherKinds(input);
  if (nameProperty !== undefined) checkProperty(nameProperty, ['nameProperty']);
  if (nameProperty !== undefined && nameProperties.length > 0)
    throw badInput('Give `nameProperty` or `nameProperties`, not both.', ['nameProperties']);
  checkProperties('attribute', attributeProperties, ['attributeProperties']);
  if (input.layers.length === 0 || input.layers.length > MOST_LAYERS)
    throw badInput(`Give 1 to ${MOST_LAYERS} layers, not ${input.layers.length}.`, ['layers']);
  const layers = input.layers.map((layer, i) => layerOf(layer, input, ['layers', `${i}`]));
  checkLayerNames(layers);
  checkShown(input);
  return {
    ...input,
    id: newGraphId(),
    origin: 'LINKED',
    layers,
    attributeProperties,
    indexStorage: input.indexStorage ?? 'NODES',
  };
}

export function withoutNulls<T>(given: Given<T>): T {
  return JSON.parse(JSON.stringify(given, (_, value) => value ?? undefined));
}

function checkKind({ label, keyProperty, nameProperties = [], where = [] }: VertexKind, field: Field): void {
  checkLabel(label, [...field, 'label']);
  checkProperty(keyProperty, [...field, 'keyProperty']);
  checkProperties('property', nameProperties, [...field, 'nameProperties']);
  checkConditions(where, [label], [...field, 'where']);
}

function checkFurtherKinds(kinds: Kinds): void {
  const { also = [] } = kinds;
  if (also.length > MOST_FURTHER_KINDS)
    throw badInput(`Give at most ${MOST_FURTHER_KINDS} further labels, not ${also.length}.`, ['also']);
  for (const [i, kind] of also.entries()) {
    checkKind(kind, ['also', `${i}`]);
    if (vertexLabels(kinds).indexOf(kind.label) <= i)
      throw badInput(`The label ${quote(kind.label)} is given twice.`, ['also', `${i}`, 'label']);
  }
}

function layerOf(input: LayerInput, kinds: Kinds, field: Field): LayerDefinition {
  const { maxShared = DEFAULT_MAX_SHARED, minShared = 1, ...rest } = input;
  const { types, path, through, minCount, minSum, overlap, splitBy, splitEvery, dateFormat, where = [] } = rest;
  const refuse = (part: string, message: string) => badInput(message, [...field, part]);
  if ((types === undefined) === (path === undefined)) throw badInput('Give a layer either `types` or `path`.', field);
  if (types) checkTypes(types, [...field, 'types']);
  if (through !== undefined) checkLabel(through, [...field, 'through']);
  if (path) checkPath(path, vertexLabels(kinds), through, field);
  const name = input.name ?? types?.join('|');
  if (name === undefined) throw refuse('name', 'A layer with `path` needs a `name`.');
  checkName('A layer name', name, [...field, 'name']);
  const layer = { ...rest, name, ...(through !== undefined && { maxShared, minShared }) };

  if (maxShared < 2) throw refuse('maxShared', `\`maxShared\` must be at least 2, but is ${maxShared}.`);
  if (minShared < 1) throw refuse('minShared', `\`minShared\` must be at least 1, but is ${minShared}.`);
  if (minCount !== undefined && minCount < 1)
    throw refuse('minCount', `\`minCount\` must be at least 1, but is ${minCount}.`);
  if (through === undefined && (maxShared !== DEFAULT_MAX_SHARED || minShared !== 1)) {
    const part = minShared === 1 ? 'maxShared' : 'minShared';
    throw refuse(part, `\`${part}\` counts at shared nodes, so it needs \`through\`.`);
  }
  if (overlap) {
    if (path || through === undefined) throw refuse('overlap', '`overlap` needs `types` and `through`.');
    checkProperty(overlap.start, [...field, 'overlap', 'start']);
    checkProperty(overlap.end, [...field, 'overlap', 'end']);
    checkDateFormat(overlap.dateFormat, [...field, 'overlap']);
  }
  if (splitBy !== undefined) {
    checkProperty(splitBy, [...field, 'splitBy']);
    if (through === undefined && !isDirect(layer))
      throw refuse('splitBy', 'On a path, `splitBy` is a property of the shared node, so it needs `through`.');
  } else if (splitEvery) throw refuse('splitEvery', '`splitEvery` needs `splitBy`, the property that holds the date.');
  if (dateFormat !== undefined && !splitEvery)
    throw refuse(
      'dateFormat',
      "A layer's `dateFormat` needs `splitEvery`. A condition and `overlap` each take their own.",
    );
  checkDateFormat(dateFormat, field);
  const way = wayOf(kinds, layer);
  checkConditions(where, [...way.labels.flat(), ...way.types.flat()], [...field, 'where']);
  if (minSum) checkSum(minSum, way, [...field, 'minSum']);
  return layer;
}

function checkSum({ on, property }: Sum, { labels, types }: PathShape, field: Field): void {
  checkProperty(property, [...field, 'property']);
  checkOn(on, [...labels.slice(1, -1).flat(), ...types.flat()], field);
}

function checkPath(
  path: NonNullable<LayerInput['path']>,
  ends: readonly string[],
  through: string | undefined,
  field: Field,
) {
  if (path.length === 0 || path.length > MOST_HOPS)
    throw badInput(`A path has 1 to ${MOST_HOPS} hops, not ${path.length}.`, [...field, 'path']);
  for (const [i, hop] of path.entries()) {
    checkTypes(hop.types, [...field, 'path', `${i}`, 'types']);
    if (hop.label === undefined) continue;
    const labelField = [...field, 'path', `${i}`, 'label'];
    checkLabel(hop.label, labelField);
    if (i === path.length - 1 && !ends.includes(hop.label)) {
      const message = `A path runs all the way to the other vertex, so its last hop reaches ${ends.map(quote).join(' or ')}, not ${quote(hop.label)}.`;
      throw badInput(message, labelField);
    }
  }
  if (through === undefined) return;
  const inner = path.slice(0, -1).flatMap((hop) => hop.label ?? []);
  const refuse = (message: string) => badInput(message, [...field, 'through']);
  if (!inner.includes(through))
    throw refuse(`No hop between the two vertices has the label ${quote(through)}.${didYouMean(through, inner)}`);
  if (path.filter((hop) => hop.label === through).length > 1)
    throw refuse(`${quote(through)} stands more than once on the path, so it does not say which node is shared.`);
}

/** Names, likeness and the names of split layers all tell of a property's values. */
function checkShown(input: CleanInput): void {
  const { shownProperties, nameProperty, nameProperties = [], also = [], attributeProperties = [], layers } = input;
  if (!shownProperties) return;
  for (const [i, property] of shownProperties.entries()) checkProperty(property, ['shownProperties', `${i}`]);
  const check = (property: string | undefined, field: Field) => {
    if (property === undefined || shownProperties.includes(property)) return;
    const message = `Clients would see the values of ${quote(property)} through this, so it must be in \`shownProperties\`.`;
    throw badInput(message, field);
  };
  check(nameProperty, ['nameProperty']);
  for (const [i, property] of nameProperties.entries()) check(property, ['nameProperties', `${i}`]);
  for (const [i, kind] of also.entries()) {
    for (const [j, property] of kind.nameProperties?.entries() ?? [])
      check(property, ['also', `${i}`, 'nameProperties', `${j}`]);
  }
  for (const [i, property] of attributeProperties.entries()) check(property, ['attributeProperties', `${i}`]);
  for (const [i, { splitBy }] of layers.entries()) check(splitBy, ['layers', `${i}`, 'splitBy']);
}

function checkLayerNames(layers: readonly LayerDefinition[]): void {
  const split = layers.filter((layer) => layer.splitBy !== undefined);
  for (const [i, { name }] of layers.entries()) {
    const field = ['layers', `${i}`, 'name'];
    if (layers.findIndex((other) => other.name === name) < i)
      throw badInput(`Two layers are called ${quote(name)}. Give each a \`name\` of its own.`, field);
    const clash = split.find((other) => name.startsWith(`${other.name}:`));
    if (clash) throw badInput(`${quote(name)} could also be a layer that splitting ${quote(clash.name)} makes.`, field);
  }
}
