import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { Truss } from '../../src/firmtruss/truss.js';
import { subgraphOfLinks } from '../../src/graph/subgraph.js';
import { queryDistances, UNREACHED } from '../../src/search/ball.js';
import { closestCommunity, maximalCommunity } from '../../src/search/closest.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { clique, graphOf, listLinks } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

function randomCase(seed, shape) {
  const random = seeded(seed);
  const edges = randomEdges(random, shape ?? { vertices: random.int(8, 30), groups: random.int(4, 12) });
  const links = naive.linksOf(edges);
  const k = random.int(2, 4);
  const lambda = random.pick([1, 1, 2]);
  const firm = naive.verticesOf(naive.firmTruss(links, k, lambda));
  const pool = firm.length > 0 && random.next() < 0.85 ? firm : naive.verticesOf(links);
  const query = [...new Set(Array.from({ length: random.int(1, 3) }, () => random.pick(pool)))];
  return { random, edges, links, search: { query, k, lambda, distance: random.pick(['MULTILAYER', 'HOPS']) } };
}

function trussLinks(named, truss) {
  const { graph, origin } = subgraphOfLinks(named.graph, truss.alive);
  return listLinks({ graph, keys: Array.from(origin, (v) => named.keys.key(v)), layers: named.layers });
}

const plain = ({ community, reason }) =>
  reason ? { reason: reason.code } : { links: listLinks(community), queryDistance: community.queryDistance };

/** The answers of Global, Local, iGlobal and iLocal. */
async function allFour(edges, search, options) {
  const online = new MemorySource(graphOf(edges), unmonitored, options);
  const answers = [];
  for (const source of [online, await online.withIndex()]) {
    for (const approach of ['GLOBAL', 'LOCAL'])
      answers.push(plain(await closestCommunity(source, search, approach, unmonitored)));
  }
  return answers;
}

describe('peeling', () => {
  test('keeps the FirmTruss of the definition through removals, trials and undos', () => {
    for (const seed of seeds(150)) {
      const { random, edges, links, search } = randomCase(seed, { vertices: 14, groups: 8, groupSize: 8 });
      const named = graphOf(edges);
      const truss = new Truss(named.graph, search, unmonitored);
      const kept = new Uint8Array(named.keys.size).fill(1, 0, 1);
      let left = naive.firmTruss(links, search.k, search.lambda);
      for (let step = 0; step < 6; step++) {
        expect(trussLinks(named, truss), `seed ${seed}`).toEqual(left);
        const vertex = random.int(0, named.keys.size - 1);
        const key = named.keys.key(vertex);
        const rest = left.filter((link) => link.from !== key && link.to !== key);
        const after = naive.firmTruss(rest, search.k, search.lambda);
        const gone = truss.tryRemoveVertex(vertex, kept);
        const first = [named.keys.key(0)];
        expect(gone === null).toBe(naive.holds(left, first) && !naive.holds(after, first));
        if (gone && random.next() < 0.4) truss.undo();
        else if (gone) left = after;
      }
    }
  });

  test('gives every member k − 1 neighbours in λ layers', () => {
    let members = 0;
    for (const seed of seeds(60)) {
      const { edges, search } = randomCase(seed);
      const named = graphOf(edges);
      const links = trussLinks(named, new Truss(named.graph, search, unmonitored));
      for (const vertex of naive.verticesOf(links)) {
        const full = named.layers.filter((layer) => naive.neighbours(links, vertex, layer).length >= search.k - 1);
        expect(full.length).toBeGreaterThanOrEqual(search.lambda);
        members++;
      }
    }
    expect(members).toBeGreaterThan(500);
  });
});

test.each(['MULTILAYER', 'HOPS'])('%s distances are those of a search over (vertex, layer) states', (metric) => {
  for (const seed of seeds(100)) {
    const edges = randomEdges(seeded(seed), { vertices: 25, layers: 4, groups: 2, strays: 45 });
    const { graph, keys } = graphOf(edges);
    const expected = naive.distances(naive.linksOf(edges), keys.key(0), metric);
    expect([...queryDistances(graph, [0], metric, unmonitored)]).toEqual(
      [...keys].map((key) => expected.get(key) ?? UNREACHED),
    );
  }
});

describe('FTCS', () => {
  test('all four algorithms give the answer of the definition', async () => {
    const kinds = new Set();
    for (const seed of seeds(300)) {
      const { edges, links, search } = randomCase(seed);
      const expected = naive.closest(links, search.query, search.k, search.lambda, search.distance);
      kinds.add(expected.reason ?? Math.min(expected.queryDistance, 4));
      expect(await allFour(edges, search), `seed ${seed}`).toEqual(Array(4).fill(expected));
    }
    expect(kinds).toEqual(new Set(['NOT_IN_FIRMTRUSS', 'NOT_CONNECTED', 1, 2, 3, 4]));
  });

  test('they agree on long, thin graphs, where Local skips bounds', async () => {
    let farthest = 0;
    for (const seed of seeds(150)) {
      const random = seeded(seed);
      const edges = randomEdges(random, {
        vertices: 150,
        layers: 2,
        groups: 170,
        groupSize: 5,
        strays: random.pick([0, 10]),
      });
      const query = [...new Set([random.pick(edges)[0], random.pick(edges)[0]])];
      const [global, ...others] = await allFour(edges, {
        query,
        k: random.int(3, 4),
        lambda: 1,
        distance: 'MULTILAYER',
      });
      expect(others, `seed ${seed}`).toEqual(Array(3).fill(global));
      farthest = Math.max(farthest, global.queryDistance ?? 0);
    }
    expect(farthest).toBeGreaterThan(20);
  });

  test('the maximal FirmTruss is the same by peeling and by the index', async () => {
    for (const seed of seeds(100)) {
      const { edges, links, search } = randomCase(seed);
      const expected = naive.maximal(links, search.query, search.k, search.lambda);
      if (expected.links) expected.queryDistance = naive.queryDistance(expected.links, search.query, search.distance);
      const online = new MemorySource(graphOf(edges), unmonitored);
      for (const source of [online, await online.withIndex()]) {
        expect(plain(await maximalCommunity(source, search, unmonitored)), `seed ${seed}`).toEqual(expected);
      }
    }
  });

  test('against every set of links of a tiny graph: least query distance, largest, and within the diameter bound', async () => {
    let answered = 0;
    for (const seed of seeds(60)) {
      const { edges, links, search } = randomCase(seed, { vertices: 6, layers: 2, groups: 3, groupSize: 3, strays: 4 });
      if (links.length > 10) continue;
      const { query, k, lambda, distance } = search;
      const trusses = seeds(2 ** links.length)
        .map((bits) => links.filter((_, i) => (bits >> i) & 1))
        .filter((set) => naive.holds(set, query) && naive.firmTruss(set, k, lambda).length === set.length)
        .map((set) => ({ set, far: naive.queryDistance(set, query, distance) }))
        .filter(({ far }) => far < Infinity);
      const [answer] = await allFour(edges, search);
      expect(answer.reason !== undefined).toBe(trusses.length === 0);
      if (answer.reason) continue;
      answered++;
      const [best] = trusses.sort((a, b) => a.far - b.far || b.set.length - a.set.length);
      expect(answer).toEqual({ links: best.set, queryDistance: best.far });
      const optimum = Math.min(...trusses.map(({ set }) => naive.diameter(set, distance)));
      expect(naive.diameter(answer.links, distance)).toBeLessThanOrEqual(2 * optimum + (distance === 'HOPS' ? 0 : 1));
    }
    expect(answered).toBeGreaterThan(25);
  });

  test('two triangles in different layers need the + 1 of the multilayer guarantee', async () => {
    const edges = [...clique(['q', 'a', 'b'], ['one']), ...clique(['q', 'c', 'd'], ['two'])];
    const [answer] = await allFour(edges, { query: ['q'], k: 3, lambda: 1, distance: 'MULTILAYER' });
    expect(naive.diameter(answer.links, 'MULTILAYER')).toBe(3);
  });

  test('a λ above the number of layers has no answer, and layers past the 64th count', async () => {
    const edges = clique(['a', 'b', 'c'], seeds(70).map(String));
    const search = { query: ['a'], k: 3, distance: 'MULTILAYER' };
    expect((await allFour(edges, { ...search, lambda: 70 })).map((answer) => answer.links.length)).toEqual([
      3, 3, 3, 3,
    ]);
    expect(await allFour(edges, { ...search, lambda: 71 })).toEqual(Array(4).fill({ reason: 'NOT_IN_FIRMTRUSS' }));
  });
});
