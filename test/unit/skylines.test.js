// Skylines without an index, through a source that serves only what was read.
import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { readDataset } from '../../src/formats/readDataset.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { querySkyline } from '../../src/search/querySkyline.js';
import { linkSkylines, vertexSkylines } from '../../src/search/skylines.js';
import { clique, graphOf } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';
import { graphFile, hasRealData, testedGraphs } from '../support/realData.js';
import { lazy, seeds } from '../support/searchCases.js';

const inMemory = (edges) => new MemorySource(graphOf(edges), unmonitored);

/** Triangles in a row, from "0" to the last key. */
function strip(length, layers) {
  return seeds(length - 2).flatMap((i) => clique([`${i}`, `${i + 1}`, `${i + 2}`], layers));
}

test('those of vertices and links are the definition’s, alone or together, wherever hubs begin', async () => {
  for (const seed of seeds(40)) {
    const random = seeded(seed);
    const edges = randomEdges(random, { vertices: 24, layers: 3, groups: 12, groupSize: 7, strays: 10 });
    const links = naive.linksOf(edges);
    const ofLinks = [...naive.skylines(links).values()];
    const keys = naive.verticesOf(links);
    const ofVertices = keys.map((key) =>
      naive.undominated(ofLinks.filter((_, i) => links[i].from === key || links[i].to === key).flat()),
    );
    const pairs = links.map(({ from, to }) => [from, to]);
    const source = () => lazy(inMemory(edges), { hubEdges: random.pick([3, 8, 15, Infinity]) });
    expect(await vertexSkylines(source(), keys, unmonitored), `seed ${seed}`).toEqual(ofVertices);
    expect(await linkSkylines(source(), pairs, unmonitored)).toEqual(ofLinks);
    for (let i = 0; i < keys.length; i += 2) {
      expect(await vertexSkylines(source(), [keys[i]], unmonitored), `seed ${seed}`).toEqual([ofVertices[i]]);
    }
    for (let i = 0; i < pairs.length; i += 4) {
      expect(await linkSkylines(source(), [pairs[i]], unmonitored), `seed ${seed}`).toEqual([ofLinks[i]]);
    }
  }
});

test('those of queries are the index’s, in any range, on graphs that take many rounds to read', async () => {
  let partial = 0;
  for (const seed of seeds(8)) {
    const random = seeded(seed);
    const edges = randomEdges(random, { vertices: 400, layers: 3, groups: 450, groupSize: 8, strays: 60 });
    const source = inMemory(edges);
    const indexed = await source.withIndex();
    for (const size of [1, 2, 2, 3]) {
      const first = random.int(0, edges.length - 1);
      const query = [
        ...new Set(seeds(size).map(() => edges[random.next() < 0.7 ? first : random.int(0, first)][random.int(0, 1)])),
      ];
      const least = { k: random.int(2, 3), lambda: random.int(1, 2) };
      for (const range of [undefined, { least, most: { k: random.int(3, 5), lambda: random.int(2, 3) } }]) {
        const read = lazy(source, { hubEdges: random.pick([10, 25, Infinity]) });
        const expected = await querySkyline(indexed, query, unmonitored, range);
        expect(await querySkyline(read, query, unmonitored, range), `seed ${seed}, ${query}`).toEqual(expected);
        if (read.counts.keys.size < 100) partial++;
      }
    }
  }
  expect(partial).toBeGreaterThan(20);
});

test('a value that hangs on a far link is followed there', async () => {
  // On this tube each link has exactly two triangles, so at k = 4 one cut unravels it all.
  const tube = seeds(200).flatMap((i) => {
    const [here, next] = [i, i + 1].map((ring) => [0, 1, 2, 3].map((j) => `${ring % 200}.${j}`));
    return here.flatMap((key, j) => [here[(j + 1) % 4], next[j], next[(j + 1) % 4]].map((to) => [key, to, 'one']));
  });
  const cut = tube.filter(([from, to]) => from !== '100.0' || to !== '101.0');
  expect(await vertexSkylines(lazy(inMemory(tube)), ['0.0'], unmonitored)).toEqual([[{ k: 4, lambda: 1 }]]);
  expect(await vertexSkylines(lazy(inMemory(cut)), ['0.0'], unmonitored)).toEqual([[{ k: 3, lambda: 1 }]]);
});

describe('what is read', () => {
  const long = strip(3000, ['one', 'two']);

  test('is the neighbourhood, and many keys share it', async () => {
    const source = lazy(inMemory(long));
    const keys = seeds(40).map((i) => `${1000 + i}`);
    expect(await vertexSkylines(source, keys, unmonitored)).toEqual(Array(40).fill([{ k: 3, lambda: 2 }]));
    expect(
      await linkSkylines(
        source,
        [
          ['1000', '1001'],
          ['1000', '1010'],
        ],
        unmonitored,
      ),
    ).toEqual([[{ k: 3, lambda: 2 }], []]);
    expect(source.counts.keys.size).toBeLessThan(60);
    expect(source.counts.rounds).toBeLessThan(6);
    expect(source.counts.scans).toBe(0);
  });

  test('leaves out the hubs that a small vertex is tied to', async () => {
    const hubs = ['h1', 'h2', 'h3'];
    const crowd = hubs.flatMap((hub) => seeds(2000).map((i) => [hub, `${i}`, 'one']));
    const source = lazy(inMemory([...clique(['q', ...hubs], ['one']), ...crowd]));
    expect(await querySkyline(source, ['q'], unmonitored)).toEqual([{ k: 4, lambda: 1 }]);
    expect(source.counts.edges).toBe(6);
  });

  test('is the smaller side of a query that is not connected', async () => {
    const source = lazy(inMemory([...long, ...clique([...'abcd'], ['one'])]));
    expect(await querySkyline(source, ['1000', 'a'], unmonitored)).toEqual([]);
    expect(source.counts.keys.size).toBeLessThan(20);
  });

  test('gives way to a scan once the source finds that cheaper', async () => {
    const source = { ...lazy(inMemory(long)), scanIsCheaper: (edges) => edges > 500 };
    expect(await querySkyline(source, ['0', '2999'], unmonitored)).toEqual([{ k: 3, lambda: 2 }]);
    expect(source.counts.scans).toBe(1);
    expect(source.counts.keys.size).toBeLessThan(200);
  });
});

test.skipIf(!hasRealData).each(testedGraphs.filter((name) => !['FAO', 'ADHD'].includes(name)))(
  'on %s they are those of the decomposition',
  async (name) => {
    const { dataset } = await readDataset([{ path: graphFile(name), name }], {}, unmonitored);
    const { graph, keys } = dataset;
    const source = new MemorySource(dataset, unmonitored);
    const indexed = await source.withIndex();
    const random = seeded(1);
    for (const _ of seeds(3)) {
      const link = random.int(0, graph.linkCount - 1);
      const pair = [keys.key(graph.linkFrom[link]), keys.key(graph.linkTo[link])];
      const read = () => lazy(source, { hubEdges: random.pick([60, Infinity]) });
      expect(await vertexSkylines(read(), pair, unmonitored)).toEqual(await indexed.vertexSkylines(pair));
      expect(await linkSkylines(read(), [pair], unmonitored)).toEqual(await indexed.linkSkylines([pair]));
      expect(await querySkyline(read(), pair, unmonitored)).toEqual(await querySkyline(indexed, pair, unmonitored));
    }
  },
);
