// The one place where a condition meets a stored value.
import type { Condition } from '../definition.js';
import { looksLikeYearLast } from './dateFormat.js';
import { numberOf } from './numberOf.js';
import { DAY_SECONDS, dateOfText, type Span, type TimeOf, withFormat } from './time.js';

/** Null where the value is missing, or of a kind that the condition cannot judge. */
export type Verdict = boolean | null;

export interface Test {
  judge(value: unknown): Verdict;
  /** Whether the value is of a kind that every part of the condition can be compared with. */
  compares(value: unknown): boolean;
  /** The condition's property, once a range has been judged on text that needs a `dateFormat`. Until then, none. */
  misread(): string[];
}

/** Where a stored value stands against an operand: below 0, at 0 or above. Null where the two cannot be compared. */
type Comparison = (value: unknown) => number | null;

/** `now` is in milliseconds. */
export function testOf(condition: Condition, now: number): Test {
  const { property, equals, notEquals, atLeast, atMost, withinDays, dateFormat } = condition;
  const dateOf = withFormat(dateFormat);
  const parts: [Comparison, (order: number | null) => Verdict][] = [];
  const known = (holds: (order: number) => boolean) => (order: number | null) => (order === null ? null : holds(order));
  if (equals !== undefined) parts.push([comparison(equals, false, dateOf), known((order) => order === 0)]);
  if (condition.in !== undefined) parts.push([membership(condition.in, dateOf), known((order) => order === 0)]);
  // What cannot be compared with the operand is certainly not equal to it.
  if (notEquals !== undefined) parts.push([comparison(notEquals, false, dateOf), (order) => order !== 0]);
  if (atLeast !== undefined) parts.push([comparison(atLeast, true, dateOf), known((order) => order >= 0)]);
  if (atMost !== undefined) parts.push([comparison(atMost, true, dateOf), known((order) => order <= 0)]);
  if (withinDays !== undefined) {
    const since = DAY_SECONDS * (Math.floor(now / 1000 / DAY_SECONDS) - withinDays);
    parts.push([withDate([since, since], dateOf), known((order) => order >= 0)]);
  }
  const mayMisread = dateFormat === undefined && (atLeast ?? atMost ?? withinDays) !== undefined;
  let misread = false;
  return {
    judge(value) {
      misread ||= mayMisread && looksLikeYearLast(value);
      return value === null ? null : allOf(parts, ([compare, holds]) => holds(compare(value)));
    },
    misread: () => (misread ? [property] : []),
    compares: (value) => parts.every(([compare]) => compare(value) !== null),
  };
}

/** False if any is, or else null if any is. */
export function allOf<T>(items: readonly T[], judge: (item: T, index: number) => Verdict): Verdict {
  let all: Verdict = true;
  for (let i = 0; i < items.length; i++) {
    const verdict = judge(items[i], i);
    if (verdict === false) return false;
    if (verdict === null) all = null;
  }
  return all;
}

function comparison(operand: unknown, ordered: boolean, dateOf: TimeOf): Comparison {
  if (typeof operand === 'boolean') return (value) => (typeof value === 'boolean' ? order(+value, +operand) : null);
  const date = typeof operand === 'string' && dateOfText(operand, true);
  if (date) return withDate(date, dateOf);
  const number = numberOf(operand);
  return (value) => {
    // Two texts are equal only letter for letter: "007" is not "7".
    if (typeof operand === 'string' && typeof value === 'string' && (number === null || !ordered))
      return order(value, operand);
    const stored = numberOf(value);
    return number === null || stored === null ? null : order(stored, number);
  };
}

/** 0 where `equals` would hold for one of the operands. It looks them up, as a list may be long. */
function membership(operands: readonly unknown[], dateOf: TimeOf): Comparison {
  const dates: Span[] = [];
  const [booleans, texts, numbers, numericTexts] = Array.from({ length: 4 }, () => new Set<unknown>());
  for (const operand of operands) {
    const date = typeof operand === 'string' && dateOfText(operand, true);
    if (date) dates.push(date);
    else if (typeof operand === 'boolean') booleans.add(operand);
    else if (typeof operand !== 'string') numbers.add(numberKey(operand));
    else {
      texts.add(operand);
      if (numberOf(operand) !== null) numericTexts.add(numberKey(operand));
    }
  }
  /** Null where there is nothing to compare. */
  const has = (some: Set<unknown>, value: unknown) => (some.size === 0 || value === null ? null : some.has(value));
  return (value) => {
    const number = numberKey(value);
    const date = dates.length > 0 ? dateOf(value) : null;
    const verdicts = [
      typeof value === 'boolean' ? has(booleans, value) : has(numbers, number),
      typeof value === 'string' ? has(texts, value) : has(numericTexts, number),
      date && dates.some((operand) => orderInTime(date, operand) === 0),
    ];
    return verdicts.includes(true) ? 0 : verdicts.includes(false) ? 1 : null;
  };
}

/** The same for equal numbers, however they are stored. */
function numberKey(value: unknown): number | bigint | null {
  const number = numberOf(value);
  return Number.isInteger(number) ? BigInt(number as number) : number;
}

function withDate(operand: Span, dateOf: TimeOf): Comparison {
  return (value) => {
    const stored = dateOf(value);
    return stored && orderInTime(stored, operand);
  };
}

/** A day and a moment in it count as equal. */
function orderInTime(a: Span, b: Span): number {
  return a[1] < b[0] ? -1 : a[0] > b[1] ? 1 : 0;
}

function order<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
