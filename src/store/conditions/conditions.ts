// The one place where a condition meets a stored value.
import type { Condition } from '../definition.js';
import { numberOf } from './numberOf.js';
import { DAY_SECONDS, dateOf, dateOfText, type Span } from './time.js';

/** Null where the value is missing, or of a kind that the condition cannot judge. */
export type Verdict = boolean | null;

export interface Test {
  judge(value: unknown): Verdict;
  /** Whether the value is of a kind that every part of the condition can be compared with. */
  compares(value: unknown): boolean;
}

/** Where a stored value stands against an operand: below 0, at 0 or above. Null where the two cannot be compared. */
type Comparison = (value: unknown) => number | null;

/** `now` is in milliseconds. */
export function testOf({ equals, notEquals, atLeast, atMost, withinDays }: Condition, now: number): Test {
  const parts: [Comparison, (order: number | null) => Verdict][] = [];
  const known = (holds: (order: number) => boolean) => (order: number | null) => (order === null ? null : holds(order));
  if (equals !== undefined) parts.push([comparison(equals, false), known((order) => order === 0)]);
  // What cannot be compared with the operand is certainly not equal to it.
  if (notEquals !== undefined) parts.push([comparison(notEquals, false), (order) => order !== 0]);
  if (atLeast !== undefined) parts.push([comparison(atLeast, true), known((order) => order >= 0)]);
  if (atMost !== undefined) parts.push([comparison(atMost, true), known((order) => order <= 0)]);
  if (withinDays !== undefined) {
    const since = DAY_SECONDS * (Math.floor(now / 1000 / DAY_SECONDS) - withinDays);
    parts.push([withDate([since, since]), known((order) => order >= 0)]);
  }
  return {
    judge: (value) => (value === null ? null : allOf(parts, ([compare, holds]) => holds(compare(value)))),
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

function comparison(operand: unknown, ordered: boolean): Comparison {
  if (typeof operand === 'boolean') return (value) => (typeof value === 'boolean' ? order(+value, +operand) : null);
  const date = typeof operand === 'string' && dateOfText(operand, true);
  if (date) return withDate(date);
  const number = numberOf(operand);
  return (value) => {
    // Two texts are equal only letter for letter: "007" is not "7".
    if (typeof operand === 'string' && typeof value === 'string' && (number === null || !ordered))
      return order(value, operand);
    const stored = numberOf(value);
    return number === null || stored === null ? null : order(stored, number);
  };
}

/** A day and a moment in it count as equal. */
function withDate([start, end]: Span): Comparison {
  return (value) => {
    const stored = dateOf(value);
    return stored && (stored[1] < start ? -1 : stored[0] > end ? 1 : 0);
  };
}

function order<T extends string | number | bigint>(a: T, b: T): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
