import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { checkFirmness, checkQuery } from '../../src/search/arguments.js';
import { queryDistances } from '../../src/search/ball.js';
import { maximalCommunity } from '../../src/search/closest.js';
import { compare, density, diameter, modularity } from '../../src/search/measures.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { clique, graphOf, listLinks } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';

async function component(edges) {
  const search = { query: [edges[0][0]], k: 2, lambda: 1, distance: 'HOPS' };
  return (await maximalCommunity(new MemorySource(graphOf(edges), unmonitored), search, unmonitored)).community;
}

describe.each(['MULTILAYER', 'HOPS'])('the %s diameter', (distance) => {
  test('is that of the definition', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const community = await component(randomEdges(seeded(seed), { vertices: 16, groups: 3, strays: 14 }));
      expect(diameter(community, distance, unmonitored), `seed ${seed}`).toBe(
        naive.diameter(listLinks(community), distance),
      );
    }
  });

  test('is the largest of all distances, in small worlds and on long rings', async () => {
    for (let seed = 0; seed < 60; seed++) {
      const random = seeded(seed);
      const vertices = random.int(40, 300);
      const strays = random.pick([0, 3, vertices, 3 * vertices]);
      const community = await component(randomEdges(random, { vertices, groups: vertices, groupSize: 4, strays }));
      const all = queryDistances(community.graph, [...community.keys.keys()], distance, unmonitored);
      expect(diameter(community, distance, unmonitored), `seed ${seed}`).toBe(Math.max(...all));
    }
  });
});

test('density trades edges in each layer against layers', () => {
  const community = graphOf([...clique(['a', 'b', 'c', 'd'], ['full']), ...clique(['a', 'b', 'c'], ['x', 'y'])]);
  expect([0, 1, 2].map((beta) => density(community, beta))).toEqual([6 / 4, 9 / 4, 27 / 4]);
  expect(() => density(community, -1)).toThrow('`beta` must be a number of at least 0, but is -1.');
  expect(() => density(community, 1e4)).toThrow('At `beta` 10000 the density is too large for a number.');
});

test('modularity counts every edge between members, on the layers of the source', async () => {
  const named = graphOf([...clique(['a', 'b', 'c'], ['x', 'y']), ['c', 'd', 'x'], ['d', 'e', 'y'], ['a', 'b', 'z']]);
  const of = (layers) =>
    modularity(new MemorySource(named, unmonitored, { layers }), { keys: [...'abc'] }, unmonitored);
  expect(await of(null)).toBeCloseTo(7 / 9 - (15 / 18) ** 2, 12);
  expect(await of(['x'])).toBeCloseTo(3 / 4 - (7 / 8) ** 2, 12);
});

test('a comparison counts repeats once, and is 0 against nothing', () => {
  expect(compare([...'abcd'], [...'cdde'])).toEqual({
    precision: 2 / 4,
    recall: 2 / 3,
    f1: 4 / 7,
    jaccard: 2 / 5,
    overlap: 2 / 3,
  });
  expect(compare(['a'], [])).toEqual({ precision: 0, recall: 0, f1: 0, jaccard: 0, overlap: 0 });
});

test('arguments are put in order, or refused by value', () => {
  expect(checkQuery(['b', '10', 'b', '9'])).toEqual(['10', '9', 'b']);
  expect(() => checkQuery([])).toThrow('`query` is empty. Give the key of at least one vertex.');
  expect(() => checkFirmness(1)).toThrow('`k` must be a whole number of at least 2, but is 1.');
  expect(() => checkFirmness(null, 1.5)).toThrow('`lambda` must be a whole number of at least 1, but is 1.5.');
  expect(() => checkFirmness(2, 1)).not.toThrow();
});
