import neo4j from 'neo4j-driver';
import { expect, test } from 'vitest';
import { testOf } from '../../dist/src/store/conditions/conditions.js';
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
