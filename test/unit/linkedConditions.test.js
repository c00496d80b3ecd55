import neo4j from 'neo4j-driver';
import { expect, test } from 'vitest';
import { testOf } from '../../dist/src/store/conditions/conditions.js';
import { dateReader } from '../../dist/src/store/conditions/dateFormat.js';
import { dateOf, periodName } from '../../dist/src/store/conditions/time.js';

const { Date: Day, DateTime, LocalDateTime, Duration } = neo4j.types;
const NOW = Date.parse('2024-03-10T15:00:00Z');
const seconds = (text) => BigInt(Date.parse(text) / 1000);

// [condition, values that meet it, values that fail it, values that it cannot judge]
test.each([
  [{ equals: 7 }, [7n, 7, '7', '7.0', ' 007'], [8n, '7.5'], [null, '', 'seven', '0x7', true, [7n], Number.NaN]],
  [{ equals: '7' }, [7n, '7'], ['007', 'seven', 8], [true]],
  [{ equals: '9007199254740993' }, [9007199254740993n], [9007199254740992n, 2 ** 53], []],
  [{ equals: false }, [false], [true], [0n, 'false']],
  [{ notEquals: 'closed' }, ['open', 'Closed', 1n], ['closed'], [null]],
  [{ atLeast: 100, atMost: 200 }, [100n, '150', 200], [99.9, '1e3', Infinity], ['many', new Day(2024n, 3n, 5n)]],
  [{ atLeast: '100' }, ['1000', 100n], ['99'], ['many']],
  [{ atLeast: 'b' }, ['b', 'ba'], ['a', 'B'], [5n]],
  [
    { equals: '2024-03-05' },
    [
      new Day(2024n, 3n, 5n),
      new LocalDateTime(2024n, 3n, 5n, 23n, 59n, 59n, 999_000_000n),
      new LocalDateTime(2024n, 3n, 5n, 23n, 59n, 59n, 999_999_999n),
      '2024-03-05T23:59:59.9999999Z',
      new DateTime(2024n, 3n, 6n, 0n, 30n, 0n, 0n, 3600n),
      '2024-03-05 at noon',
      '2024-03-04T23:30:00-05:00',
      '2024-03-05 00:00:00',
      seconds('2024-03-05T00:00Z'),
    ],
    ['2024-03-06', '2024-03-05T23:30-0500', seconds('2024-03-06T00:00Z'), seconds('2024-03-04T23:59:59Z')],
    ['5 March 2024', '2024-02-30', '2024-03-055', 1000n * seconds('2024-03-05T12:00Z'), new Duration(0n, 1n, 0n, 0n)],
  ],
  [{ atMost: '2024-03-05' }, ['2024-03-05T23:59:59Z', '1960-01-01'], ['2024-03-06T00:00Z'], []],
  [{ atLeast: '2024-03-05T12:00+02:00' }, ['2024-03-05', '2024-03-05T10:00Z'], ['2024-03-05T09:59:59.9Z'], []],
  [{ withinDays: 5 }, ['2024-03-05T00:00Z', '2024-03-05', '2024-04-01'], ['2024-03-04T23:59:59Z', '2024-03-04'], ['x']],
  [{ atLeast: '2024-03-06' }, ['2024-03-06T00:00:00.000000001Z'], ['2024-03-05T23:59:59.999999999Z'], []],
  [{ atLeast: '9999-12-31' }, ['9999-12-31'], ['9999-12-30'], []],
  [
    { in: [7, 'x', '08', true] },
    [7n, '7.0', 'x', '08', 8, true],
    ['8', 'X', 9n, false],
    [null, [7n], new Day(2024n, 3n, 5n)],
  ],
  [{ in: [1.5, '9007199254740993'] }, ['1.50', 9007199254740993n], [9007199254740992n, 2 ** 53], [true]],
  [{ in: ['2024-03-05', '2024-04-01'] }, ['2024-04-01T10:00Z', new Day(2024n, 3n, 5n)], ['2024-03-06'], ['x']],
  [
    { atLeast: '2017-07-15', dateFormat: 'dd/MM/yyyy' },
    ['06/08/2017', '6/8/2017', ' 15/07/2017 09:00', '2017-08-06', new Day(2017n, 8n, 6n)],
    ['14/07/2017', '31/12/2016'],
    ['31/06/2017', '08/13/2017', '06/08/17', '06/08/20171', '06-08-2017', seconds('2018-01-01T00:00Z'), true],
  ],
  [{ in: ['2017-08-06'], dateFormat: 'yyyyMMdd' }, [20170806n, '20170806'], [20170807n], [2017086n, 20170899n]],
  [{ withinDays: 5, dateFormat: 'M/d/yy' }, ['3/5/24', '1/1/68'], ['3/4/24', '1/1/69'], []],
  [{ withinDays: 0 }, ['2024-03-10T01:00Z'], ['2024-03-09'], []],
])('%j', (condition, meeting, failing, unusable) => {
  const { judge } = testOf({ property: 'p', ...condition }, NOW);
  expect([meeting, failing, unusable].map((values) => values.map(judge))).toEqual([
    meeting.map(() => true),
    failing.map(() => false),
    unusable.map(() => null),
  ]);
});

test.each([
  ['2024-03-05', '2024-03-05 2024-W10 2024-03 2024'],
  ['2021-01-03T23:59Z', '2021-01-03 2020-W53 2021-01 2021'],
  ['2021-01-04', '2021-01-04 2021-W01 2021-01 2021'],
  ['2024-12-30', '2024-12-30 2025-W01 2024-12 2024'],
  ['2024-01-01T00:30+01:00', '2023-12-31 2023-W52 2023-12 2023'],
  ['2023-12-31T23:59:59.999999999Z', '2023-12-31 2023-W52 2023-12 2023'],
  ['9999-12-31T23:59:59.9999999', '9999-12-31 9999-W52 9999-12 9999'],
  ['1969-12-28', '1969-12-28 1969-W52 1969-12 1969'],
])('%s falls in %s', (date, names) => {
  expect(['DAY', 'WEEK', 'MONTH', 'YEAR'].map((unit) => periodName(dateOf(date), unit)).join(' ')).toBe(names);
});

test('a quarter starts in January, April, July and October, in UTC', () => {
  const dates = ['2024-01-01', '2024-03-31T23:59Z', '2024-03-31T23:59-01:00', '2024-09-30', '2024-10-01', '1969-12-31'];
  expect(dates.map((date) => periodName(dateOf(date), 'QUARTER')).join(' ')).toBe(
    '2024-Q1 2024-Q1 2024-Q2 2024-Q3 2024-Q4 1969-Q4',
  );
});

test('`in` is `equals` for any of its operands', () => {
  const operands = [7, '7', '007', 7.5, 'x', true, '2024-03-05', '9007199254740993'];
  const values = [...operands, 7n, 8, ' 7', 'y', false, 9007199254740993n, seconds('2024-03-05T10:00Z'), [7n], null];
  for (const pair of operands.flatMap((a) => operands.map((b) => [a, b]))) {
    const any = (value) => {
      const verdicts = pair.map((equals) => testOf({ equals }, NOW).judge(value));
      return verdicts.includes(true) || (verdicts.includes(false) ? false : null);
    };
    expect(values.map(testOf({ in: pair }, NOW).judge), `${pair}`).toEqual(values.map(any));
  }
});

test.each([
  ['dd.MM.yyyy HH:mm', '06.08.2017 14:30', '2017-08-06T14:30Z'],
  ['dd.MM.yyyy HH:mm', '06x08x2017 14:30', null],
  ['dd.MM.yyyy HH:mm', '06.08.2017 02:30 PM', null],
  ['dd.MM.yyyy HH:mm', '06.08.2017 24:00', null],
  ['MMM d, yyyy h:mm a', 'Aug 6, 2017 12:05 am', '2017-08-06T00:05Z'],
  ['MMM d, yyyy h:mm a', 'SEPTEMBER 6, 2017 12:05 PM', '2017-09-06T12:05Z'],
  ['d MMMM yyyy', '6 Augend 2017', null],
  ["dd/MM/yyyy 'at' HH:mm:ss.SSS XXX", '06/08/2017 at 14:30:15.25 -05:30', '2017-08-06T20:00:15.250Z'],
  ['ddMMyyHHmmX', '0608171430+02', '2017-08-06T12:30Z'],
])('%s reads %s as %s', (format, text, time) => {
  expect(dateReader(format)(text)?.[0] ?? null).toBe(time && Date.parse(time) / 1000);
});

test.each([
  ['DD/MM/YYYY', 'has "DD". Use yyyy, yy, MM'],
  ['dd/mm/yyyy', 'needs a year (yyyy), a month (MM) and a day (dd).'],
  ['dd/MM/yyyy HH:MM', 'gives the month twice.'],
  ['dd/MM/yyyy hh:mm', 'needs either HH, or hh with `a` for AM and PM.'],
  ['dd/MM/yyyy mm', 'gives a time without its hour (HH).'],
  ["dd/MM/yyyy 'at", 'has a quote that is not closed.'],
  ['', 'needs a year'],
])('the format %j is refused', (format, message) => {
  expect(() => dateReader(format)).toThrow(message);
});

test('a range notices text that looks like a date with its year last', () => {
  const misread = (condition, value) => {
    const test = testOf({ property: 'p', ...condition }, NOW);
    test.judge(value);
    return test.misread().length > 0;
  };
  const dates = ['06/08/2017', '8/6/17 10:00', '06.08.2017', '06-Aug-2017', 'Aug 6, 2017'];
  const others = ['2017-08-06', '2017/08/06', '1.2.10', '12-34-56789', 'b', 5n];
  expect([...dates, ...others].filter((value) => misread({ atLeast: '15/07/2017' }, value))).toEqual(dates);
  expect(misread({ equals: '06/08/2017' }, '06/08/2017')).toBe(false);
  expect(misread({ atMost: '2017-07-15', dateFormat: 'dd/MM/yyyy' }, '06/08/2017')).toBe(false);
});
