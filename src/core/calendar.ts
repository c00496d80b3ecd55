// Dates as seconds since 1970, and the periods that hold them. A date without a zone is in UTC.

export type CalendarUnit = 'DAY' | 'WEEK' | 'MONTH' | 'QUARTER' | 'YEAR';

/** Both ends included. A bare date spans its whole day, and anything else one instant. */
export type Span = readonly [start: number, end: number];

export const DAY_SECONDS = 86_400;
/** The year 10000. A larger number is no count of seconds, and most likely one of milliseconds. */
const LAST_SECOND = 253_402_300_800;
const ISO =
  /^(\d{4})-(\d\d)-(\d\d)(?!\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d+)?)?(?:Z| ?([+-])(\d\d)(?::?(\d\d))?)?)?/;

export function dateOfSeconds(seconds: number): Span | null {
  return Math.abs(seconds) < LAST_SECOND ? instant(seconds) : null;
}

/** With `whole`, nothing may follow the date and its time. */
export function dateOfText(text: string, whole: boolean): Span | null {
  const match = ISO.exec(text);
  if (!match || (whole && match[0] !== text)) return null;
  const [, year, month, date, hour, minute, second = 0, fraction = 0, sign, zoneHours = 0, zoneMinutes = 0] = match;
  const day = midnight(Number(year), Number(month), Number(date));
  if (day === null) return null;
  if (hour === undefined) return wholeDay(day);
  const offset = (sign === '-' ? -60 : 60) * (60 * Number(zoneHours) + Number(zoneMinutes));
  return instant(day + 3600 * Number(hour) + 60 * Number(minute) - offset + Number(second), Number(fraction));
}

/**
 * `2024-03-05`, `2024-W10`, `2024-03`, `2024-Q1` or `2024`. Weeks are ISO 8601's: from Monday, and in the year of their
 * Thursday.
 */
export function periodName([start]: Span, unit: CalendarUnit): string {
  const day = Math.floor(start / DAY_SECONDS);
  const dateAt = (days: number) => new Date(1000 * DAY_SECONDS * days).toISOString().split('T')[0];
  if (unit === 'QUARTER') return `${dateAt(day).slice(0, -6)}-Q${Math.ceil(Number(dateAt(day).slice(-5, -3)) / 3)}`;
  if (unit !== 'WEEK') return dateAt(day).slice(0, { DAY: undefined, MONTH: -3, YEAR: -6 }[unit]);
  // Day 0 was a Thursday.
  const thursday = 7 * Math.floor((day + 3) / 7);
  const year = dateAt(thursday).slice(0, -6);
  const week = 1 + Math.floor((thursday - (midnight(Number(year), 1, 1) ?? 0) / DAY_SECONDS) / 7);
  return `${year}-W${String(week).padStart(2, '0')}`;
}

/** A double is too coarse for nanoseconds, and would round 23:59:59.999999999 into the next day. */
export function instant(seconds: number, fraction = 0): Span {
  const time = fraction === 0 ? seconds : Math.min(seconds + fraction, justBefore(seconds + 1));
  return [time, time];
}

export function wholeDay(day: number): Span {
  return [day, justBefore(day + DAY_SECONDS)];
}

function justBefore(second: number): number {
  return second - Math.max(1e-6, Math.abs(second) * Number.EPSILON);
}

/** Null where there is no such day. */
export function midnight(year: number, month: number, day: number): number | null {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && Math.abs(year) < 10_000 ? date.getTime() / 1000 : null;
}
