import { expect, test } from 'vitest';
import { createGraph } from '../../src/index.js';
import { clique } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { plantedRings } from '../support/planted.js';
import { searchCase, seeds } from '../support/searchCases.js';

const named = (prefix, count) => seeds(count).map((i) => `${prefix}${i}`);
const edgeCount = (links) => links.reduce((sum, { layers }) => sum + layers.length, 0);
const LEVELS = seeds(8).flatMap((k) => seeds(3).map((lambda) => ({ k: k + 2, lambda: lambda + 1 })));

/** The connected parts, each as its links. */
function partsOf(links) {
  const parts = [];
  for (let rest = links; rest.length > 0; rest = rest.filter((link) => !parts.at(-1).includes(link))) {
    const keys = new Set([rest[0].from]);
    for (const key of keys) for (const { from, to } of rest) if (from === key || to === key) keys.add(from).add(to);
    parts.push(rest.filter(({ from }) => keys.has(from)));
  }
  return parts;
}

function naiveTop(all, { minK, minLambda, maxSize }) {
  const candidates = LEVELS.filter(({ k, lambda }) => k >= minK && lambda >= minLambda).flatMap(({ k, lambda }) =>
    partsOf(naive.firmTruss(all, k, lambda)).map((links) => {
      const keys = naive.verticesOf(links);
      const volume = edgeCount(keys.flatMap((key) => all.filter(({ from, to }) => from === key || to === key)));
      return { k, lambda, keys, links, score: ((2 * edgeCount(links)) / (volume + 5)) * lambda ** 2 };
    }),
  );
  const byKey = (a, b) => (a.keys[0] > b.keys[0]) - (a.keys[0] < b.keys[0]);
  candidates.sort(
    (a, b) => b.score - a.score || b.keys.length - a.keys.length || byKey(a, b) || b.lambda - a.lambda || b.k - a.k,
  );
  const listed = [];
  for (const one of candidates.filter(({ keys }) => keys.length <= maxSize)) {
    const repeats = (better) => 2 * one.keys.filter((key) => better.keys.includes(key)).length >= one.keys.length;
    if (!listed.some(repeats)) listed.push(one);
  }
  return listed;
}

test('lists what the definition gives, with the skyline of each', async () => {
  let listed = 0;
  for (const seed of seeds(60)) {
    const { edges, links, random } = searchCase(seed, { vertices: 40, groups: 10 });
    const options = { minK: random.int(2, 3), minLambda: random.pick([1, 1, 2]), maxSize: random.pick([5, 10, 100]) };
    const layers = seed % 3 === 0 ? [edges[0][2]] : undefined;
    const expected = naiveTop(layers ? naive.linksOf(edges.filter((edge) => edge[2] === layers[0])) : links, options);
    const found = await createGraph({ edges }).topCommunities({ ...options, layers, first: Infinity });
    const described = found.map(async (one) => ({
      ...{ k: one.k, lambda: one.lambda, keys: one.vertexKeys },
      ...{ links: one.links(), score: await one.score() },
    }));
    expect(await Promise.all(described), `seed ${seed}`).toEqual(expected);
    for (const [i, { links: own, keys }] of expected.entries()) {
      const holds = ({ k, lambda }) =>
        partsOf(naive.firmTruss(own, k, lambda)).some((part) => naive.verticesOf(part).length === keys.length);
      expect(found[i].skyline(), `seed ${seed}`).toEqual(naive.undominated(LEVELS.filter(holds)));
    }
    listed += found.length;
  }
  expect(listed).toBeGreaterThan(150);
});

test('in one layer, a tight group comes before a lone triangle, and a search gives the same score', async () => {
  const seven = named('c', 7);
  const graph = createGraph({
    edges: [...clique(named('a', 3), ['one']), ...clique(seven, ['one']), ['c0', 'z', 'one']],
  });
  const [first, second, ...rest] = await graph.topCommunities();
  expect([first.vertexKeys, first.skyline(), second.vertexCount, rest]).toEqual([seven, [{ k: 7, lambda: 1 }], 3, []]);
  const { community } = await graph.community({ query: ['c1'], k: 7, lambda: 1 });
  expect([await first.score(), await community.score()]).toEqual(Array(2).fill(42 / 48));
});

test('planted rings come before the crowds', async () => {
  const shape = { vertices: 3000, layers: 3, degree: 2, crowds: 60, crowdSizes: [15, 30] };
  const { edges, truths } = plantedRings({ ...shape, rings: 20, sizes: [5, 10], density: 0.95, seed: 5 });
  const top = await createGraph({ edges }).topCommunities();
  expect(top).toHaveLength(20);
  expect(truths.filter((ring) => top.some((one) => one.compare(ring).f1 > 0.8)).length).toBeGreaterThanOrEqual(18);
});

test.each([
  [{ minK: 1 }, '`minK` must be a whole number of at least 2, but is 1.'],
  [{ minLambda: 0 }, '`minLambda` must be a whole number of at least 1, but is 0.'],
  [{ maxSize: 1.5 }, '`maxSize` must be a whole number of at least 2, but is 1.5.'],
  [{ first: -1 }, '`first` must be a whole number of at least 0, but is -1.'],
])('refuses %o', async (options, message) => {
  const graph = createGraph({ edges: clique(named('a', 3), ['one']) });
  await expect(graph.topCommunities(options)).rejects.toMatchObject({ code: 'BAD_USER_INPUT', message });
});
