// Checks a client's conditions, as far as that needs no database.
import { badInput, quote } from '../../core/error.js';
import { dateReader } from '../conditions/dateFormat.js';
import { dateOfText } from '../conditions/time.js';
import type { Condition } from '../definition.js';
import { checkName, checkProperty, type Field } from './checkNames.js';

const MOST_CONDITIONS = 100;
const MOST_OPERANDS = 10_000;
const OPERATORS = ['equals', 'notEquals', 'atLeast', 'atMost'] as const;

/** `targets` are what `on` may name. */
export function checkConditions(where: readonly Condition[], targets: readonly string[], list: Field): void {
  if (where.length > MOST_CONDITIONS)
    throw badInput(`Give at most ${MOST_CONDITIONS} conditions, not ${where.length}.`, list);
  for (const [i, condition] of where.entries()) {
    const field = [...list, `${i}`];
    const refuse = (part: string, message: string) => badInput(message, [...field, part]);
    const { on, property, in: among, withinDays, dateFormat } = condition;
    checkProperty(property, [...field, 'property']);
    checkOn(on, targets, field);
    const operators = OPERATORS.filter((operator) => condition[operator] !== undefined);
    if (operators.length === 0 && !among && withinDays === undefined)
      throw badInput('A condition needs `equals`, `in`, `notEquals`, `atLeast`, `atMost` or `withinDays`.', field);
    if (withinDays !== undefined && withinDays < 0)
      throw refuse('withinDays', `\`withinDays\` must be at least 0, but is ${withinDays}.`);
    if (among && (among.length === 0 || among.length > MOST_OPERANDS))
      throw refuse('in', `\`in\` takes 1 to ${MOST_OPERANDS} values, not ${among.length}.`);
    checkDateFormat(dateFormat, field);
    for (const operator of operators) checkOperand(operator, condition[operator], condition, [...field, operator]);
    for (const [j, operand] of among?.entries() ?? []) checkOperand('in', operand, condition, [...field, 'in', `${j}`]);
  }
}

function checkOperand(operator: string, operand: unknown, { dateFormat }: Condition, field: Field): void {
  if (typeof operand === 'object')
    throw badInput(`\`${operator}\` takes a number, a text, a date as ISO text, or true or false.`, field);
  const text = String(operand);
  if (dateOfText(text, true)) return;
  if (/^\d{4}-\d\d-\d\d(T[\d:.]+Z?)?$/.test(text)) throw badInput(`There is no date ${quote(text)}.`, field);
  if (dateFormat !== undefined)
    throw badInput(
      `\`dateFormat\` is for stored text. Operands stay ISO, as in "2024-03-05", not ${quote(text)}.`,
      field,
    );
}

/** `owner` is what has the format. */
export function checkDateFormat(format: string | undefined, owner: Field): void {
  if (format === undefined) return;
  checkName('A date format', format, [...owner, 'dateFormat']);
  dateReader(format, [...owner, 'dateFormat']);
}

export function checkOn(on: string | undefined, targets: readonly string[], owner: Field): void {
  if (on === undefined || targets.includes(on)) return;
  const message = `\`on\` can be ${[...new Set(targets)].map(quote).join(' or ')} here, but not ${quote(on)}.`;
  throw badInput(message, [...owner, 'on']);
}
