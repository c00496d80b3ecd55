// A definition as the form holds it. Null and NaN stand for what is still to be filled in.
import type { Condition, GraphLinkInput, Label, LayerInput, VertexKind } from '../../api/database.js';
import { freeName } from '../../parts/words.js';
import { hopsOf } from './ways.js';

export interface Draft
  extends Pick<GraphLinkInput, 'layers' | 'attributeProperties' | 'shownProperties' | 'indexStorage' | 'follow'> {
  /** Undefined until the user types one. */
  name?: string;
  kinds: VertexKind[];
}

export const EMPTY_DRAFT: Draft = { kinds: [], layers: [], indexStorage: 'MEMORY' };

export function draftOf(input: GraphLinkInput): Draft {
  const { label, keyProperty, nameProperty, nameProperties, where, also = [], layers, ...rest } = input;
  const first = { label, keyProperty, nameProperties: nameProperty ? [nameProperty] : nameProperties, where };
  const withRows = <T extends { where?: Condition[] }>(part: T) => ({ ...part, where: part.where?.flatMap(rowsOf) });
  return { ...rest, kinds: [first, ...also].map(withRows), layers: layers.map(withRows) };
}

/** The form gives each condition one test, or the two of a range. */
function rowsOf({ on, property, dateFormat, atLeast, atMost, ...tests }: Condition): Condition[] {
  const parts = [{ atLeast, atMost }, ...Object.entries(tests).map(([test, operand]) => ({ [test]: operand }))];
  return parts
    .filter((part) => Object.values(part).some((operand) => operand !== undefined))
    .map((part) => ({ on, property, dateFormat, ...part }));
}

/** Undefined while something is still to be filled in. */
export function inputOf(draft: Draft, name: string): GraphLinkInput | undefined {
  const { kinds, layers, shownProperties, ...rest } = draft;
  if (kinds.length === 0 || layers.length === 0 || layers.some(isUnfinished)) return undefined;
  const [{ nameProperties, ...first }, ...also] = kinds.map((kind) => ({
    ...tidied(kind),
    nameProperties: unlessEmpty(kind.nameProperties),
  }));
  const input = {
    ...rest,
    ...first,
    ...(nameProperties?.length === 1 ? { nameProperty: nameProperties[0] } : { nameProperties }),
    name,
    also: unlessEmpty(also),
    layers: layers.map((layer) => ({ ...tidied(layer), name: layer.name.trim() })),
    shownProperties: shownProperties && [...new Set([...alwaysShown(draft), ...shownProperties])],
  };
  return hasGap(input) ? undefined : input;
}

export function isUnfinished(layer: LayerInput): boolean {
  return layer.name.trim() === '' || hopsOf(layer).some(({ types }) => types.length === 0) || hasGap(tidied(layer));
}

function tidied<T extends { where?: Condition[] }>(part: T): T {
  // A list is typed a line at a time, and its empty lines are none of its values.
  const listed = (values: Condition['in']) =>
    values && (unlessEmpty(values.filter((value) => value !== null)) ?? [null]);
  return { ...part, where: unlessEmpty(part.where?.map((condition) => ({ ...condition, in: listed(condition.in) }))) };
}

const unlessEmpty = <T>(list: T[] | undefined) => (list?.length ? list : undefined);

function hasGap(value: unknown): boolean {
  return value === null || Number.isNaN(value) || (typeof value === 'object' && Object.values(value).some(hasGap));
}

/** The properties whose values a client sees anyway. */
export function alwaysShown({ kinds, attributeProperties = [], layers }: Draft): string[] {
  const names = kinds.flatMap(({ nameProperties = [] }) => nameProperties);
  return [...new Set([...names, ...attributeProperties, ...layers.flatMap(({ splitBy }) => splitBy ?? [])])];
}

/** A guess at the key and the name. */
export function kindOf({ name: label, properties }: Label): VertexKind {
  const names = properties.map(({ name }) => name);
  const like = (...patterns: RegExp[]) =>
    patterns.flatMap((pattern) => names.filter((name) => pattern.test(name))).at(0);
  const [first, last] = [like(/^(first|given)_?name$/i), like(/^(last|family|sur)_?name$/i)];
  const whole = like(/^(name|title)$/i) ?? (first && last ? undefined : like(/name$/i));
  return {
    label,
    keyProperty:
      like(/^(id|key|uuid)$/i, /(_id|Id|ID)$/, /^(number|code|serial|e?mail)$/i) ?? whole ?? names[0] ?? 'id',
    nameProperties: whole ? [whole] : first && last ? [first, last] : [],
  };
}

export function freeLayerName(wish: string, layers: LayerInput[]): string {
  return freeName(wish, (name) => layers.some((layer) => layer.name === name));
}
