import { expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { attributedCommunity } from '../../src/search/attributed.js';
import { closestCommunity, maximalCommunity } from '../../src/search/closest.js';
import { describeNoCommunity, explain } from '../../src/search/explain.js';
import { firmTrussAround } from '../../src/search/firmTrusses.js';
import { clique } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import * as definition from '../support/naiveAttributed.js';
import { randomAttributes, readerOf, searchCase, seeds, sourcesOf } from '../support/searchCases.js';

const SEARCHES = {
  CLOSEST: (source, search) => closestCommunity(source, search, 'LOCAL', unmonitored),
  MAXIMAL: (source, search) => maximalCommunity(source, search, unmonitored),
  COMPONENT: (source, search) => firmTrussAround(source, search, search.query[0], unmonitored),
  ATTRIBUTED: (source, search, read) => attributedCommunity(source, search, read, unmonitored),
};

/** Key → verdict, by the definitions. */
function verdicts(links, search, members, attributes) {
  const { kind, query, k, lambda, distance, within } = search;
  const firm = naive.verticesOf(naive.firmTruss(links, k, lambda));
  const maximal = naive.maximal(links, [query[0]], k, lambda).links;
  const closest = (kind === 'CLOSEST' || within === 'CLOSEST') && naive.closest(links, query, k, lambda, distance);
  const like = definition.likeness(attributes, search.similarity);
  const peeled = kind === 'ATTRIBUTED' ? definition.peel(closest ? closest.links : maximal, search, like) : null;
  return (key) => {
    if (members.includes(key)) return 'MEMBER';
    if (!firm.includes(key)) return 'NOT_IN_FIRMTRUSS';
    if (!naive.holds(maximal, [key])) return 'NOT_CONNECTED';
    if (peeled?.fates.has(key)) return peeled.fates.get(key) === 'PICKED' ? 'DISSIMILAR' : 'LOST_SUPPORT';
    const from = naive.distances(maximal, key, distance);
    return query.some((q) => from.get(q) > closest.queryDistance) ? 'TOO_FAR' : 'LOST_SUPPORT';
  };
}

const THIN = { vertices: 20, groups: 14, groupSize: 4, strays: 10 };
const ALWAYS = ['MEMBER', 'NOT_IN_FIRMTRUSS', 'NOT_CONNECTED'];

test.each([
  ['CLOSEST', undefined, ['TOO_FAR', 'LOST_SUPPORT']],
  ['MAXIMAL', undefined, []],
  ['COMPONENT', undefined, []],
  ['ATTRIBUTED', 'MAXIMAL', ['DISSIMILAR', 'LOST_SUPPORT']],
  ['ATTRIBUTED', 'CLOSEST', ['TOO_FAR', 'DISSIMILAR', 'LOST_SUPPORT']],
])('verdicts on a %s answer (within %s) are those of the definitions', async (kind, within, others) => {
  const seen = new Set();
  for (const seed of seeds(40)) {
    const { random, edges, links, search: fixed } = searchCase(seed, seed % 2 ? THIN : undefined);
    if (seed % 2) Object.assign(fixed, { k: 3, lambda: 1 });
    const search = { ...fixed, kind, within, p: random.pick([1, 0, -Infinity]), similarity: 'COSINE' };
    if (kind === 'ATTRIBUTED') search.distance = 'MULTILAYER';
    const attributes = randomAttributes(random, naive.verticesOf(links), 'vectors');
    const sources = await sourcesOf(edges);
    const { community } = await SEARCHES[kind](sources[0], search, readerOf(attributes));
    if (!community) continue;
    const expected = verdicts(links, search, community.keys, attributes);
    for (const key of naive.verticesOf(links)) {
      const [online, indexed, lazy, lazyOnline] = await Promise.all(
        sources.map((source) => explain(source, search, community, key, readerOf(attributes), unmonitored)),
      );
      expect([online.verdict, indexed.verdict], `seed ${seed}, ${key}`).toEqual([expected(key), expected(key)]);
      expect([lazy, lazyOnline]).toEqual([indexed, online]);
      expect(indexed.message).toContain(online.message);
      seen.add(online.verdict);
    }
    if (kind !== 'ATTRIBUTED') expect(sources[3].counts.scans).toBe(0);
  }
  expect(seen).toEqual(new Set([...ALWAYS, ...others]));
});

test('messages give the numbers', async () => {
  const both = ['calls', 'mail'];
  const edges = [
    ...clique(['q', 'a', 'b', 'c'], both),
    ...clique(['b', 'c', 'far', 'farther'], both),
    ...clique(['q', 'a', 'b', 'weak'], ['calls']),
    ...clique(['w', 'x', 'y', 'z'], both),
    ...clique(['q', 'near', 'far', 'farther'], both).filter(([u, v]) => u !== 'q' || v !== 'farther'),
    ...clique(['m', 'n', 'o'], both),
  ];
  const [, source] = await sourcesOf(edges);
  const search = { kind: 'CLOSEST', query: ['q'], k: 4, lambda: 2, distance: 'MULTILAYER' };
  const { community } = await SEARCHES.CLOSEST(source, search);
  const why = async (key) => (await explain(source, search, community, key, readerOf(new Map()), unmonitored)).message;
  expect(await Promise.all(['q', 'a', 'weak', 'near', 'farther', 'x'].map(why))).toMatchInlineSnapshot(`
    [
      ""q" is a query vertex, with 4 links in the community. Its best link, to "a", has 2 layers with 2 or more triangles (2 needed).",
      ""a" is a member, with 3 links in the community. Its best link, to "b", has 2 layers with 2 or more triangles (2 needed). It is at distance 1 from the query; the farthest member is at 1.",
      ""weak" is not in the (4, 2)-FirmTruss: its best link, to "a", has 1 of the 2 layers needed with 2 or more triangles.",
      ""near" is not in the (4, 2)-FirmTruss: its best link, to "far", has 2 layers with 2 or more triangles (2 needed). But too many of those triangles rest on links that fall short themselves. At this lambda it reaches k = 3.",
      ""farther" is in the (4, 2)-FirmTruss, but at distance 2 from the query vertex "q". The closest community lies within 1.",
      ""x" has 3 links in the (4, 2)-FirmTruss, but no path there to this community.",
    ]
  `);
  await expect(why('nobody')).rejects.toThrow('There is no vertex with the key "nobody".');
});

test('messages on an attributed answer give the similarities', async () => {
  const [source] = await sourcesOf([
    ...clique(['q', 'a', 'b', 'odd'], ['one']),
    ...clique(['b', 'odd', 'tail'], ['one']),
  ]);
  const read = readerOf(new Map([...['q', 'a', 'b'].map((key) => [key, { x: 1 }]), ['tail', { x: 1, y: 9 }]]));
  const search = { kind: 'ATTRIBUTED', query: ['q'], k: 3, lambda: 1, distance: 'MULTILAYER' };
  Object.assign(search, { p: 1, similarity: 'COSINE', within: 'MAXIMAL' });
  const { community } = await SEARCHES.ATTRIBUTED(source, search, read);
  const why = async (key) => (await explain(source, search, community, key, read, unmonitored)).message;
  expect(await Promise.all(['a', 'odd', 'tail'].map(why))).toMatchInlineSnapshot(`
    [
      ""a" is a member, with 2 links in the community. Its best link, to "b", has 1 layer with 1 or more triangles (1 needed). It is at distance 1 from the query; the farthest member is at 1. Its mean similarity to the other members is 1; between all members it is 1.",
      ""odd" was peeled away as the best one to remove for homophily. Of the 5 candidates, 0 went before it. Its mean similarity to the members is 0; between all members it is 1.",
      ""tail" lost its last firm link when "odd" was peeled away for homophily. Its mean similarity to the members is 0.11; between all members it is 1.",
    ]
  `);
});

test('a no-answer is put into words', () => {
  const reasons = [
    [2, 1],
    [2, 3],
    [5, 1],
  ].flatMap(([k, lambda]) => [
    { code: 'NOT_IN_FIRMTRUSS', k, lambda, outside: 'ann' },
    { code: 'NOT_CONNECTED', k, lambda },
  ]);
  expect(reasons.map(describeNoCommunity)).toMatchInlineSnapshot(`
    [
      ""ann" has no edge in these layers.",
      "No path joins all the query vertices in these layers.",
      ""ann" is not in the (2, 3)-FirmTruss, where every link exists in at least 3 layers.",
      "Each query vertex is in the (2, 3)-FirmTruss, but no connected part of it holds them all.",
      ""ann" is not in the (5, 1)-FirmTruss, where every link lies in 3 or more triangles in at least 1 layer.",
      "Each query vertex is in the (5, 1)-FirmTruss, but no connected part of it holds them all.",
    ]
  `);
});
