import type { Operand, Property } from '../../api/database.js';

/** What typed text stands for: a number or a truth value, unless the property is text or it stands in double quotes. */
export function operandOf(text: string, property: Property | undefined): Operand {
  if (text === '') return null;
  if (/^".*"$/.test(text)) return text.slice(1, -1);
  const isText = property?.types.every((type) => type.includes('STRING'));
  if (!isText && (text === 'true' || text === 'false')) return text === 'true';
  const isNumber = Number.isFinite(Number(text)) && String(Number(text)) === text;
  return isNumber && !isText ? Number(text) : text;
}

export function textOf(operand: Operand | undefined, property: Property | undefined): string {
  if (typeof operand !== 'string') return String(operand ?? '');
  return operandOf(operand, property) === operand ? operand : `"${operand}"`;
}

export const isTemporal = (property: Property | undefined): boolean =>
  Boolean(property?.types.every((type) => type.includes('DATE')));

/** Whether a date in it would be text, whose format the server may have to be told. */
export const mayBeText = (property: Property | undefined): boolean =>
  property?.types.some((type) => type.includes('STRING')) ?? true;
