// Stored values as times, in seconds since 1970. A value without a zone is in UTC.
import { isDate, isDateTime, isLocalDateTime, isLocalTime, isTime } from 'neo4j-driver';
import { dateOfSeconds, dateOfText, instant, midnight, type Span, wholeDay } from '../../core/calendar.js';
import { dateReader } from './dateFormat.js';
import { numberOf } from './numberOf.js';

export { DAY_SECONDS, dateOfText, periodName, type Span } from '../../core/calendar.js';

/** Null for a value that is no time. */
export type TimeOf = (value: unknown) => Span | null;

/** A temporal value with a date, text that starts with an ISO date, or epoch seconds. Null for anything else. */
export function dateOf(value: unknown): Span | null {
  const number = numberOf(value);
  if (number !== null) return dateOfSeconds(Number(number));
  if (typeof value === 'string') return dateOfText(value, false);
  if (typeof value !== 'object' || value === null) return null;
  if (!isDate(value) && !isDateTime(value) && !isLocalDateTime(value)) return null;
  const day = midnight(Number(value.year), Number(value.month), Number(value.day));
  if (day === null) return null;
  return 'hour' in value ? timeOn(day, value) : wholeDay(day);
}

/** An end of a period: a date, a time of day, or any number. */
export function momentOf(value: unknown): Span | null {
  const number = numberOf(value);
  if (number !== null) return instant(Number(number));
  const isTimeOfDay = typeof value === 'object' && value !== null && (isTime(value) || isLocalTime(value));
  return isTimeOfDay ? timeOn(0, value) : dateOf(value);
}

/**
 * Reads text and integers by the format, where there is one, and other values as `otherwise` does. ISO text is still
 * understood, but no number is taken for seconds: 20170899 is a slip of the pen, and no moment in 1970.
 */
export function withFormat(format: string | undefined, otherwise: TimeOf = dateOf): TimeOf {
  if (format === undefined) return otherwise;
  const read = dateReader(format);
  return (value) =>
    typeof value === 'object' ? otherwise(value) : (read(String(value)) ?? dateOfText(String(value), false));
}

function timeOn(day: number, time: object): Span {
  const { hour, minute, second, nanosecond, timeZoneOffsetSeconds } = time as Record<string, bigint | undefined>;
  const whole = 3600 * Number(hour) + 60 * Number(minute) + Number(second) - Number(timeZoneOffsetSeconds ?? 0);
  return instant(day + whole, Number(nanosecond) / 1e9);
}
