import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { parse } from 'graphql';
import { expect, test } from 'vitest';
import { DocumentCache } from '../../../app/server/documentCache.ts';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const BUDGET = 4 * 2 ** 20;

function heapUsed() {
  collect();
  return process.memoryUsage().heapUsed;
}

test.each([
  [
    'searches',
    2000,
    (i) => `{ graph(name: "g") { community(query: ["${i}"], k: 4) { community { id vertexKeys } } } }`,
  ],
  ['bare fields', 300, (i) => `{ a${i} ${'a '.repeat(200)}}`],
  ['long comments', 300, (i) => `{ a${i} } # ${'图'.repeat(50_000)}`],
])('%s stay within the budget, the latest kept', async (_, count, textOf) => {
  const cache = new DocumentCache(BUDGET);
  const before = heapUsed();
  for (let i = 0; i < count; i++) await cache.set(`${i}`, parse(textOf(i)));
  expect(heapUsed() - before).toBeLessThan(1.25 * BUDGET);
  expect([cache.holds(textOf(0)), await cache.get('0')]).toEqual([false, undefined]);
  expect([cache.holds(textOf(count - 1)), (await cache.get(`${count - 1}`)).kind]).toEqual([true, 'Document']);
});

test('a key that outlives its query does not keep the text alive', async () => {
  const cache = new DocumentCache(0);
  const keys = [];
  const before = heapUsed();
  for (let i = 0; i < 200; i++) {
    const text = `{ vertex(key: "a key of some length ${i}") } # ${'x'.repeat(100_000)}`;
    const document = parse(text);
    await cache.set(`${i}`, document);
    expect(cache.holds(text)).toBe(false);
    keys.push(document.definitions[0].selectionSet.selections[0].arguments[0].value.value);
  }
  expect(heapUsed() - before).toBeLessThan(BUDGET);
  expect(keys[7]).toBe('a key of some length 7');
});
