// Reads text such as `06/08/2017 14:30` by a pattern in Java's and Unicode's letters, such as `dd/MM/yyyy HH:mm`.
import { instant, midnight, type Span, wholeDay } from '../../core/calendar.js';
import { badInput, quote } from '../../core/error.js';

/** Null for text that the format does not spell. */
export type DateReader = (text: string) => Span | null;

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** A year of two digits lies in the hundred years from this one on, as in POSIX. */
const FIRST_SHORT_YEAR = 1969;

/** Letters → the part of a date that they give, and how text spells it. */
const FIELDS = new Map<string, [part: string, spelling: string]>([
  ['yyyy', ['year', '\\d{4}']],
  ['yy', ['year', '\\d\\d']],
  ['MMMM', ['month', '[a-z]{3,9}']],
  ['MMM', ['month', '[a-z]{3,9}']],
  ...Object.entries({ M: 'month', d: 'day', H: 'hour', h: 'hour', m: 'minute', s: 'second' }).flatMap(
    ([letter, part]) =>
      [letter, letter + letter].map((letters): [string, [string, string]] => [letters, [part, '\\d\\d?']]),
  ),
  ['S', ['fraction', '\\d+']],
  ['a', ['half', '[ap]m']],
  ['X', ['zone', 'Z|[+-]\\d\\d(?::?\\d\\d)?']],
]);
const TOKEN = /'[^']*'|([a-zA-Z])\1*|./gs;

/** Throws, with this `field`, where the format cannot be used. */
export function dateReader(format: string, field?: readonly string[]): DateReader {
  const refuse = (fault: string) => badInput(`The date format ${quote(format)} ${fault}.`, field);
  const tokens = Array.from(format.match(TOKEN) ?? [], (token) => (/^(S+|X+)$/.test(token) ? token[0] : token));
  const isNumber = (token = '') => FIELDS.get(token)?.[1].startsWith('\\d') === true;
  const parts = new Set<string>();
  const pieces = tokens.map((token, i) => {
    if (token === "'") throw refuse('has a quote that is not closed');
    if (!/^[a-zA-Z]/.test(token)) return literal(token[0] === "'" ? token.slice(1, -1) || "'" : token);
    const [part, spelling] = FIELDS.get(token) ?? [];
    if (!part || !spelling)
      throw refuse(
        `has ${quote(token)}. Use yyyy, yy, MM, MMM, dd, HH, hh, mm, ss, SSS, a and X, and put other letters in single quotes`,
      );
    if (parts.has(part)) throw refuse(`gives the ${part} twice`);
    parts.add(part);
    // A leading zero may be missing, except where no separator says where the number ends.
    const packed = isNumber(token) && (isNumber(tokens[i - 1]) || isNumber(tokens[i + 1]));
    return `(?<${part}>${packed ? spelling.replace('?', '') : spelling})`;
  });
  if (!['year', 'month', 'day'].every((part) => parts.has(part)))
    throw refuse('needs a year (yyyy), a month (MM) and a day (dd)');
  if (parts.size > 3 && !parts.has('hour')) throw refuse('gives a time without its hour (HH)');
  if (parts.has('half') !== tokens.some((token) => token[0] === 'h'))
    throw refuse('needs either HH, or hh with `a` for AM and PM');
  // Anything may follow a day. What follows a time could change its meaning.
  const pattern = new RegExp(`^${pieces.join('')}${parts.has('hour') ? '$' : '(?!\\d)'}`, 'i');
  return (text) => {
    const groups = pattern.exec(text.trim())?.groups;
    return groups ? spanOf(groups) : null;
  };
}

function spanOf(parts: Partial<Record<string, string>>): Span | null {
  const { year = '', month = '', day, hour, minute = 0, second = 0, fraction = 0, half, zone = 'Z' } = parts;
  const fullYear = year.length > 2 ? Number(year) : FIRST_SHORT_YEAR + ((Number(year) + 2000 - FIRST_SHORT_YEAR) % 100);
  const monthNumber = Number(month) || 1 + MONTHS.findIndex((name) => name.startsWith(month.toLowerCase()));
  const start = midnight(fullYear, monthNumber, Number(day));
  if (start === null || hour === undefined) return start === null ? null : wholeDay(start);
  if (Number(hour) > (half ? 12 : 23) || Number(minute) > 59 || Number(second) > 59) return null;
  const hours = half ? (Number(hour) % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : Number(hour);
  const zoneMinutes = 60 * Number(zone.slice(1, 3)) + Number(zone.slice(3).replace(':', ''));
  const minutes = 60 * hours + Number(minute) - (zone[0] === '-' ? -zoneMinutes : zoneMinutes);
  return instant(start + 60 * minutes + Number(second), Number(`0.${fraction}`));
}

function literal(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

const YEAR_LAST =
  /^\s*(\d\d?([/-])\d\d?\2\d\d(\d\d)?|\d\d?\.\d\d?\.\d{4}|\d\d?[ -][a-z]{3,9}[ -]\d{4}|[a-z]{3,9} \d\d?, \d{4})(?!\d)/i;

/** Whether this looks like a date whose order as text is not its order in time, such as `06/08/2017`. */
export function looksLikeYearLast(value: unknown): boolean {
  return typeof value === 'string' && YEAR_LAST.test(value);
}
