/** ISO days, both included. An empty one leaves that end open. */
export interface Period {
  from: string;
  to: string;
}

const DAY_MS = 86_400_000;
const MONTHS = new Intl.DateTimeFormat('en', { month: 'short', timeZone: 'UTC' });
const MOST_CHOICES = 240;

const dayAt = (time: number) => new Date(time).toISOString().slice(0, 10);
const addDays = (day: string, count: number) => dayAt(Date.parse(day) + count * DAY_MS);
const daysIn = ({ from, to }: Period) => (Date.parse(to) - Date.parse(from)) / DAY_MS + 1;
/** Months are counted from the start of the year 0. */
const monthOf = (day: string) => 12 * Number(day.slice(0, 4)) + Number(day.slice(5, 7)) - 1;
const firstDayOf = (month: number) => dayAt(new Date(0).setUTCFullYear(0, month));
const months = (first: number, count: number): Period => ({
  from: firstDayOf(first),
  to: addDays(firstDayOf(first + count), -1),
});

export function isDay(text: unknown): text is string {
  return typeof text === 'string' && /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);
}

export const formatPeriod = ({ from, to }: Period): string => `${from}..${to}`;

export function parsePeriod(text: string): Period | null {
  const [from, to] = text.split('..');
  const isSound = [from, to].every((day) => day === '' || isDay(day)) && (to === '' ? from !== '' : from <= to);
  return isSound ? { from, to } : null;
}

/** 0 where it is not made of whole months. */
function monthsIn({ from, to }: Period): number {
  return from.endsWith('-01') && to && addDays(to, 1).endsWith('-01') ? monthOf(to) - monthOf(from) + 1 : 0;
}

export function periodName(period: Period): string {
  const { from, to } = period;
  const monthName = (day: string) => `${MONTHS.format(new Date(day))} ${day.slice(0, 4)}`;
  const dayName = (day: string) => `${Number(day.slice(8))} ${monthName(day)}`;
  if (!from || !to) return from ? `from ${dayName(from)}` : `until ${dayName(to)}`;
  const [count, month] = [monthsIn(period), monthOf(from) % 12];
  if (count === 12 && month === 0) return from.slice(0, 4);
  if (count === 3 && month % 3 === 0) return `${from.slice(0, 4)} Q${month / 3 + 1}`;
  return [...new Set([from, to].map(count > 0 ? monthName : dayName))].join(' – ');
}

/** The period of the same length just before or after it. One that is open at an end has none. */
export function neighbour(period: Period, step: -1 | 1): Period | null {
  if (!period.from || !period.to) return null;
  const [count, days] = [monthsIn(period), step * daysIn(period)];
  const moved =
    count > 0
      ? months(monthOf(period.from) + step * count, count)
      : { from: addDays(period.from, days), to: addDays(period.to, days) };
  return parsePeriod(formatPeriod(moved));
}

export function isEarlier(a: Period, b: Period): boolean {
  return a.from === b.from ? (a.to || '9999') < (b.to || '9999') : a.from < b.from;
}

/** The years, quarters, months and days that touch `range`, the latest first. A unit of which there are too many has none. */
export function periodsIn(range: Period): Record<string, Period[]> {
  const listed = (count: number, before: (steps: number) => Period) =>
    Array.from({ length: count > MOST_CHOICES ? 0 : count }, (_, steps) => before(steps));
  const ofMonths = (length: number) => {
    const [first, last] = [range.from, range.to].map((day) => Math.floor(monthOf(day) / length));
    return listed(last - first + 1, (steps) => months((last - steps) * length, length));
  };
  const days = listed(daysIn(range), (steps) => ({ from: addDays(range.to, -steps), to: addDays(range.to, -steps) }));
  return { Years: ofMonths(12), Quarters: ofMonths(3), Months: ofMonths(1), Days: days };
}
