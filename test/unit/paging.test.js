import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { pageOf, sortedConnection } from '../../resolvers/paging.js';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';

const SEEDED = { seed: 1, numRuns: 200 };
const context = { service: { limits: DEFAULT_LIMITS } };
const Place = z.array(z.string()).length(2);

const key = fc.oneof(
  fc.constantFrom('', 'a', '7', '007', 'ｶﾅ', '𠮷田', '😀', '"', '\\', '\ud800'),
  fc.string({ unit: 'binary' }),
);
const compare = ([a, b], [c, d]) => (a !== c ? (a < c ? -1 : 1) : b === d ? 0 : b < d ? -1 : 1);
const lists = fc
  .uniqueArray(fc.tuple(key, key), { selector: (item) => JSON.stringify(item), maxLength: 30, size: 'max' })
  .map((list) => list.sort(compare));

const page = (list, first, after) =>
  sortedConnection(
    pageOf(context, { first, after }, 50, Place),
    list.length,
    (i) => list[i],
    (item) => item,
  );

test('pages of any size give every item once, in order', () => {
  const holds = (list, first) => {
    let after = null;
    for (let start = 0; start === 0 || start < list.length; start += first) {
      const { nodes, edges, pageInfo, totalCount } = page(list, first, after);
      expect([nodes, totalCount()]).toEqual([list.slice(start, start + first), list.length]);
      expect(pageInfo()).toEqual({
        hasNextPage: start + first < list.length,
        hasPreviousPage: start > 0,
        startCursor: edges()[0]?.cursor ?? null,
        endCursor: edges().at(-1)?.cursor ?? null,
      });
      after = pageInfo().endCursor;
    }
  };
  fc.assert(fc.property(lists, fc.integer({ min: 1, max: 8 }), holds), SEEDED);
});

test('every cursor goes on from its place in a list that has changed since', () => {
  const holds = (before, now) => {
    for (const { node, cursor } of page(before, 50).edges()) {
      expect(cursor).toMatch(/^[\w-]+$/);
      expect(page(now, 50, cursor).nodes).toEqual(now.filter((item) => compare(item, node) > 0));
    }
  };
  fc.assert(fc.property(lists, lists, holds), SEEDED);
});

test('anything else is refused as no cursor', () => {
  const otherJson = fc.jsonValue().filter((value) => !Place.safeParse(value).success);
  const notCursor = fc.oneof(
    fc.string(),
    otherJson.map((value) => Buffer.from(JSON.stringify(value)).toString('base64url')),
  );
  const holds = (after) => expect(() => page([], 1, after)).toThrow('`after` is not a cursor of this list.');
  fc.assert(
    fc.property(notCursor, (after) => void holds(after)),
    SEEDED,
  );
});
