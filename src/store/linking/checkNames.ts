// Checks the labels, types and properties that a client's input names.
import { badInput, quote } from '../../core/error.js';
import { nameFault, RESERVED_PREFIX } from '../../core/names.js';
import { isOwnLabel, isOwnType } from '../ownNames.js';

/** The path to a part of the input. */
export type Field = readonly string[];

export function checkTypes(types: readonly string[], field: Field): void {
  if (types.length === 0) throw badInput('Give at least one relationship type.', field);
  for (const [i, type] of types.entries()) {
    checkName('A relationship type', type, [...field, `${i}`]);
    if (isOwnType(type)) throw reserved('relationship type', type, [...field, `${i}`]);
    if (types.indexOf(type) < i) throw badInput(`The type ${quote(type)} is given twice.`, [...field, `${i}`]);
  }
}

export function checkLabel(label: string, field: Field): void {
  checkName('A label', label, field);
  if (isOwnLabel(label)) throw reserved('label', label, field);
}

export function checkProperties(what: string, properties: readonly string[], list: Field): void {
  for (const [i, property] of properties.entries()) {
    const field = [...list, `${i}`];
    checkProperty(property, field);
    if (properties.indexOf(property) < i) throw badInput(`The ${what} ${quote(property)} is given twice.`, field);
  }
}

export function checkProperty(property: string, field: Field): void {
  checkName('A property name', property, field);
  if (property.startsWith(RESERVED_PREFIX)) throw reserved('property', property, field);
}

export function checkName(what: string, name: string, field: Field): void {
  const fault = nameFault(what, name);
  if (fault) throw badInput(fault, field);
}

function reserved(what: string, name: string, field: Field) {
  return badInput(`The ${what} ${quote(name)} is firmtruss's own, and cannot be linked.`, field);
}
