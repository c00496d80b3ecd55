import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { decompose } from '../../src/firmtruss/decompose.js';
import { attributedCommunity } from '../../src/search/attributed.js';
import { chooseFirmness, findCommunity } from '../../src/search/choose.js';
import { maximalCommunity } from '../../src/search/closest.js';
import { explain } from '../../src/search/explain.js';
import { firmTrussAround, firmTrusses } from '../../src/search/firmTrusses.js';
import { modularity } from '../../src/search/measures.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { alternatives, querySkyline } from '../../src/search/querySkyline.js';
import { clique, graphOf, listLinks } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';
import { plain, randomAttributes, readerOf, searchCase, seeds, sourcesOf } from '../support/searchCases.js';

const DENSE = { vertices: 16, layers: 4, groups: 7, groupSize: 7, strays: 4 };

/** Every (k, λ) that has an answer. */
function answered(links, query) {
  const points = [];
  for (let lambda = 1; naive.maximal(links, query, 2, lambda).links; lambda++) {
    for (let k = 2; naive.maximal(links, query, k, lambda).links; k++) points.push({ k, lambda });
  }
  return points;
}

test("a query's skyline, and the alternatives to a search, are those of the definition", async () => {
  const lengths = new Set();
  for (const seed of seeds(120)) {
    const { random, edges, links, search } = searchCase(seed, seed % 2 ? DENSE : undefined);
    const points = answered(links, search.query);
    const failed = { k: random.int(3, 6), lambda: random.int(1, 4) };
    const weaker = points.filter(({ k, lambda }) => k <= failed.k && lambda <= failed.lambda);
    for (const source of await sourcesOf(edges)) {
      expect(await querySkyline(source, search.query, unmonitored), `seed ${seed}`).toEqual(naive.undominated(points));
      expect(await alternatives(source, search.query, failed, unmonitored)).toEqual(naive.undominated(weaker));
    }
    lengths.add(Math.min(3, naive.undominated(points).length));
  }
  expect(lengths).toEqual(new Set([0, 1, 2, 3]));
});

describe('choosing k and λ', () => {
  test('with one given, the other is the largest that has an answer', async () => {
    for (const seed of seeds(60)) {
      const { edges, links, search } = searchCase(seed, seed % 2 ? DENSE : undefined);
      const points = answered(links, search.query);
      const k = Math.max(2, ...points.filter((point) => point.lambda === search.lambda).map((point) => point.k));
      const lambda = Math.max(1, ...points.filter((point) => point.k === search.k).map((point) => point.lambda));
      for (const source of await sourcesOf(edges)) {
        const find = async (values) =>
          plain(await findCommunity(source, { ...search, ...values }, 'LOCAL', unmonitored));
        expect(await find({ k: null }), `seed ${seed}`).toEqual(await find({ k }));
        expect(await find({ lambda: undefined })).toEqual(await find({ lambda }));
      }
    }
  });

  test('with neither, every source and approach takes the same values, and attributed search takes them too', async () => {
    for (const seed of seeds(80)) {
      const { edges, links, search } = searchCase(seed, seed % 2 ? DENSE : undefined);
      const { query, distance } = search;
      const sources = await sourcesOf(edges);
      const found = [];
      for (const source of sources) {
        for (const approach of ['GLOBAL', 'LOCAL']) {
          found.push(plain(await findCommunity(source, { query, distance }, approach, unmonitored)));
        }
      }
      const { k, lambda } = found[0];
      const expected = { ...naive.closest(links, query, k, lambda, distance), k, lambda };
      expect(found, `seed ${seed}`).toEqual(Array(8).fill(expected));
      const skyline = naive.undominated(answered(links, query));
      if (skyline.length === 0) expect({ k, lambda }).toEqual({ k: 2, lambda: 1 });
      else expect(found[0].links.length).toBeGreaterThan(0);
      if (query.length === 1) expect(k > 2).toBe(skyline.some((point) => point.k > 2));
      if (distance === 'HOPS') continue;
      const attributed = { query, p: 1, similarity: 'COSINE', within: 'CLOSEST' };
      expect(plain(await attributedCommunity(sources[2], attributed, readerOf(new Map()), unmonitored))).toEqual(
        expected,
      );
    }
  });

  test.each([10, 30])('a ring of 5 in two layers is taken over a block of %d in one', async (size) => {
    const block = seeds(size - 1).map((i) => `neighbour${i}`);
    const elsewhere = clique(seeds(40).map(String), ['address']);
    for (const ring of [
      ['q', 'r1', 'r2', 'r3', 'r4'],
      ['q', ...block.slice(0, 4)],
    ]) {
      const edges = [...clique(['q', ...block], ['address']), ...clique(ring, ['device', 'phone']), ...elsewhere];
      const source = new MemorySource(graphOf(edges), unmonitored);
      const { community } = await findCommunity(source, { query: ['q'], distance: 'MULTILAYER' }, 'LOCAL', unmonitored);
      expect([community.k, community.keys.toSorted()]).toEqual([5, ring.toSorted()]);
    }
  });

  test('a k below the skyline is taken where the firmest answer is only the core of a group', async () => {
    const core = [...'abcde'];
    const edges = [...clique(core, ['one']), ...clique([...'abcx'], ['one']), ...clique([...'pqrstuvw'], ['one'])];
    const source = new MemorySource(graphOf(edges), unmonitored);
    const { community } = await findCommunity(source, { query: ['a'], distance: 'MULTILAYER' }, 'LOCAL', unmonitored);
    expect([community.k, community.keys.toSorted()]).toEqual([4, [...core, 'x']]);
  });

  test('a query vertex that is a hub gets the firmest point of its skyline, from every source alike', async () => {
    const fans = seeds(1500).flatMap((i) => clique(['q', `a${i}`, `b${i}`], ['one']));
    const sources = await sourcesOf([...clique(['q', 'x', 'y', 'z'], ['one']), ...fans]);
    for (const source of sources) {
      const { community } = await findCommunity(source, { query: ['q'], distance: 'HOPS' }, 'LOCAL', unmonitored);
      expect(community.keys.toSorted()).toEqual(['q', 'x', 'y', 'z']);
    }
    expect(sources[2].counts.keys.size).toBe(4);
  });

  test('hubs beside the query are members without being read, and their links to each other count', async () => {
    const crowd = ['h1', 'h2', 'h3'].flatMap((hub) => seeds(600).map((i) => [hub, `${hub} ${i}`, 'one']));
    const sources = await sourcesOf([...clique(['q', 'a', 'h1', 'h2', 'h3'], ['one']), ...crowd]);
    for (const query of [['q'], ['a', 'q']]) {
      for (const source of sources) {
        const { community } = await findCommunity(source, { query, distance: 'HOPS' }, 'LOCAL', unmonitored);
        expect([community.k, community.keys.toSorted()]).toEqual([5, ['a', 'h1', 'h2', 'h3', 'q']]);
      }
    }
    expect(sources[3].counts).toMatchObject({ keys: { size: 2 }, scans: 0 });
  });

  test('the choice is the same whatever lies far from the query, and however the graph is numbered', async () => {
    for (const seed of seeds(6)) {
      const random = seeded(seed);
      const spokes = seeds(400).map((i) => [`v${random.int(0, 39)}`, `w${i}`, 'L1']);
      const edges = [...randomEdges(random, { vertices: 40, groups: 40 }), ...spokes];
      const road = clique(['v0', 'r0'], ['L1']).concat(seeds(5).map((i) => [`r${i}`, `r${i + 1}`, 'L1']));
      const far = clique(['r5', ...seeds(60).map(String)], ['L1', 'L2', 'L9']);
      const sources = [...(await sourcesOf([...edges, ...road])), ...(await sourcesOf([...far, ...road, ...edges]))];
      for (const query of [['v3'], ['v3', 'v5'], ['v10', 'v16', 'v22']]) {
        const found = [];
        for (const source of sources) {
          const { k, lambda } = await chooseFirmness(source, { query, distance: 'MULTILAYER' }, unmonitored);
          found.push({ k, lambda });
        }
        expect(found, `seed ${seed}, ${query}`).toEqual(Array(8).fill(found[0]));
      }
      expect(sources[7].counts.scans).toBe(0);
      expect(sources[7].counts.edges).toBeLessThan(far.length);
    }
  });

  test('two neighbours whose triangles join only by a long way round get their own link, not the detour', async () => {
    const keys = seeds(1500).map(String);
    const strip = keys.slice(2).flatMap((key, i) => clique([keys[i], keys[i + 1], key], ['one']));
    const search = { query: ['0', '1499'], distance: 'HOPS' };
    const find = async (edges) => {
      const { community } = await findCommunity(
        new MemorySource(graphOf(edges), unmonitored),
        search,
        'LOCAL',
        unmonitored,
      );
      return [community.k, community.keys.length];
    };
    expect(await find([...strip, ['0', '1499', 'one']])).toEqual([2, 2]);
    expect(await find(strip)).toEqual([3, 1500]);
  });

  test('an unknown key is refused before any decomposition', async () => {
    const source = new MemorySource(graphOf(clique(['ann', 'bob', 'cy'], ['one'])), unmonitored);
    source.withIndex = () => expect.unreachable();
    await expect(findCommunity(source, { query: ['anne'], distance: 'HOPS' }, 'LOCAL', unmonitored)).rejects.toThrow(
      'There is no vertex with the key "anne". Did you mean "ann"?',
    );
  });
});

test('the FirmTrusses of a graph come largest first, then by least key, in any pages', async () => {
  let most = 0;
  for (const seed of seeds(50)) {
    const { random, edges, links, search } = searchCase(seed, { vertices: 80, groups: 14, groupSize: 4 });
    const { k, lambda } = search;
    const expected = [];
    for (const key of naive.verticesOf(naive.firmTruss(links, k, lambda))) {
      if (!expected.some((truss) => naive.holds(truss, [key])))
        expected.push(naive.maximal(links, [key], k, lambda).links);
    }
    expected.sort((a, b) => naive.verticesOf(b).length - naive.verticesOf(a).length);
    most = Math.max(most, expected.length);
    for (const source of await sourcesOf(edges)) {
      const page = { skip: random.int(0, 4), count: random.int(0, 6) };
      const { communities, totalCount } = await firmTrusses(source, { k, lambda }, page, unmonitored);
      expect(totalCount).toBe(expected.length);
      expect(communities.map(listLinks), `seed ${seed}`).toEqual(expected.slice(page.skip, page.skip + page.count));
      for (const community of communities) {
        const again = await firmTrussAround(source, { k, lambda }, community.keys[0], unmonitored);
        expect(plain(again)).toEqual({ links: listLinks(community), k, lambda, queryDistance: null });
      }
    }
  }
  expect(most).toBeGreaterThan(7);
});

test('every kind of search on some layers equals that search on a graph of just those layers', async () => {
  let answers = 0;
  for (const seed of seeds(80)) {
    const { random, edges, links, search } = searchCase(seed, DENSE);
    const named = graphOf(edges);
    const layers = named.layers.filter((_, i) => i !== seed % named.layers.length && random.next() < 0.9);
    const subset = edges.filter(([, , layer]) => layers.includes(layer));
    const keys = naive.verticesOf(naive.linksOf(subset));
    if (!search.query.every((q) => keys.includes(q))) continue;
    const read = readerOf(randomAttributes(random, naive.verticesOf(links), 'mixed'));
    const { query, distance } = search;
    const [key, p] = [random.pick(keys), random.pick([-Infinity, 0, 1, 2])];
    const everything = async (source) => {
      const { community } = await findCommunity(source, search, 'LOCAL', unmonitored);
      if (community) answers++;
      return [
        plain(await findCommunity(source, search, 'GLOBAL', unmonitored)),
        community && plain({ community }),
        community && (await modularity(source, community, unmonitored)),
        community && (await explain(source, { ...search, kind: 'CLOSEST' }, community, key, read, unmonitored)),
        plain(await findCommunity(source, { query, distance }, 'LOCAL', unmonitored)),
        plain(await maximalCommunity(source, search, unmonitored)),
        plain(
          await attributedCommunity(source, { ...search, p, similarity: 'COSINE', within: 'AUTO' }, read, unmonitored),
        ),
        await querySkyline(source, query, unmonitored),
        await alternatives(source, query, { k: 5, lambda: 2 }, unmonitored),
        (await firmTrusses(source, search, { skip: 0, count: 9 }, unmonitored)).communities.map(listLinks),
      ];
    };
    const expected = await everything(new MemorySource(graphOf(subset), unmonitored));
    for (const skylines of [undefined, decompose(named.graph)]) {
      const source = new MemorySource(named, unmonitored, { layers, skylines });
      if (!source.indexed) expect(await everything(source), `seed ${seed}`).toEqual(expected);
    }
  }
  expect(answers).toBeGreaterThan(120);
});
