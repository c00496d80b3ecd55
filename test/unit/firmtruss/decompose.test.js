import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { takeCensus } from '../../../src/firmtruss/decomposition/census.js';
import { planFor } from '../../../src/firmtruss/decomposition/plan.js';
import { linkSkyline, maxKByLambda, pointCounts } from '../../../src/firmtruss/skyline.js';
import { readDataset } from '../../../src/formats/readDataset.js';
import { EdgeList } from '../../../src/graph/edgeList.js';
import { clique, graphOf } from '../../support/graphs.js';
import * as naive from '../../support/naive.js';
import { randomEdges, seeded } from '../../support/random.js';
import { expectedDecomposition, graphFile, testedGraphs } from '../../support/realData.js';

const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);

/** Pair → skyline. */
function skylinesByPair({ graph, keys }, skylines = decompose(graph)) {
  const ends = (link) => [keys.key(graph.linkFrom[link]), keys.key(graph.linkTo[link])].sort();
  return Object.fromEntries(Array.from(graph.linkFrom, (_, link) => [ends(link), linkSkyline(skylines, link)]));
}

function naiveSkylinesByPair(edges) {
  const skylines = [...naive.skylines(naive.linksOf(edges))];
  return Object.fromEntries(skylines.map(([{ from, to }, points]) => [[from, to], points]));
}

/** Searched, listed and sorted triangles, each with rows alone, columns alone, and a random mix. */
function everyPlan(graph, random) {
  const mix = Array.from({ length: 50 }, () => (random.next() < 0.5 ? 'row' : 'column'));
  const lists = [{ mostListed: 0 }, { sortsTriangles: false }, { sortsTriangles: true }];
  return lists.flatMap((kind) =>
    [['row'], ['column'], mix].map((directions) => ({ ...planFor(graph), ...kind, directions })),
  );
}

function expectSame(skylines, expected) {
  for (const part of Object.keys(expected)) expect(skylines[part].join()).toBe(expected[part].join());
}

/** Three threads in one: at a random step of one, the next starts on its copy of the job, and runs to its end. */
function interruptingThreads(random, joined) {
  const run = (work, job, count) => {
    let wait = count > 1 ? random.int(0, 40) : -1;
    let others = [];
    const spend = () => {
      if (wait-- !== 0) return;
      joined.add(work.name);
      others = run(work, job, count - 1);
    };
    return [...work(structuredClone(job), { ...unmonitored, spend }), ...others];
  };
  return { most: 3, run };
}

describe('equals the definition, by every plan', () => {
  test.each([
    ['one layer', 20, { layers: 1, groups: 10, groupSize: 8 }],
    ['a few layers', 40, { layers: 4 }],
    ['dense graphs', 15, { layers: 8, vertices: 10, groups: 8, groupSize: 9 }],
    ['more than 64 layers', 2, { layers: 150, vertices: 5, groups: 4 }],
  ])('on %s', (_, seeds, shape) => {
    for (let seed = 0; seed < seeds; seed++) {
      const random = seeded(seed);
      const edges = randomEdges(random, shape);
      const named = graphOf(edges);
      const expected = naiveSkylinesByPair(edges);
      expect(skylinesByPair(named), `seed ${seed}`).toEqual(expected);
      for (const plan of everyPlan(named.graph, random)) {
        expect(skylinesByPair(named, decompose(named.graph, unmonitored, plan)), `seed ${seed}`).toEqual(expected);
      }
    }
  });

  test('on every graph of four vertices and two layers', () => {
    const possible = clique([...'abcd'], ['x', 'y']);
    for (let chosen = 0; chosen < 2 ** possible.length; chosen++) {
      const edges = possible.filter((_, i) => chosen & (1 << i));
      expect(skylinesByPair(graphOf(edges))).toEqual(naiveSkylinesByPair(edges));
    }
  });
});

test('all plans agree on a graph of many slices, with a hub', () => {
  const random = seeded(1);
  const edges = randomEdges(random, { vertices: 9000, layers: 5, groups: 3000, groupSize: 12, strays: 9000 });
  const { graph } = graphOf([...edges, ...names('v', 9000).map((v) => ['hub', v, 'L1'])]);
  const skylines = decompose(graph);
  expect(graph.linkCount).toBeGreaterThan(2 ** 15);
  for (const plan of everyPlan(graph, random)) expectSame(decompose(graph, unmonitored, plan), skylines);
});

test('threads find the same, wherever one overtakes another', () => {
  const joined = new Set();
  for (let seed = 0; seed < 30; seed++) {
    const random = seeded(seed);
    const { graph } = graphOf(randomEdges(random, { vertices: 30, layers: 12, groups: 25, groupSize: 14 }));
    const skylines = decompose(graph);
    const monitor = { ...unmonitored, threads: interruptingThreads(random, joined) };
    for (const plan of [planFor(graph), ...everyPlan(graph, random)]) {
      expectSame(decompose(graph, monitor, { ...plan, countingThreads: 3, peelingThreads: () => 3 }), skylines);
    }
  }
  expect(joined).toEqual(new Set(['countTriangles', 'sweepStaircase']));
});

test.each([2 ** 14 - 1, 2 ** 14, 2 ** 15 + 1])('a link may have %i triangles in a layer', (count) => {
  // The pages of a book go when λ is raised, all but those of a second layer, and the supports are counted anew.
  const pages = names('p', count).flatMap((page, i) =>
    [...'ab'].flatMap((end) => (i < 3 ? ['x', 'y'] : ['x']).map((layer) => [end, page, layer])),
  );
  const { graph } = graphOf([...pages, ['a', 'b', 'x'], ['a', 'b', 'y']]);
  for (const plan of everyPlan(graph, seeded(1))) {
    expect(pointCounts(decompose(graph, unmonitored, plan))).toEqual([
      { k: 3, lambda: 1, count: 2 * (count - 3) },
      { k: 3, lambda: 2, count: 7 },
    ]);
  }
});

test('on one layer, k is the plain trussness', () => {
  const edges = [...clique([...'abcde'], ['L']), ...clique([...'exy'], ['L']), ['y', 'z', 'L']];
  const skylines = skylinesByPair(graphOf(edges));
  expect(['a,e', 'e,x', 'y,z'].map((pair) => skylines[pair])).toEqual([5, 3, 2].map((k) => [{ k, lambda: 1 }]));
});

test('a skyline falls in k as it rises in λ, up to the number of layers', () => {
  const { graph } = graphOf(randomEdges(seeded(3), { vertices: 60, layers: 90, groups: 40, groupSize: 14 }));
  const skylines = decompose(graph);
  for (let link = 0; link < graph.linkCount; link++) {
    const skyline = linkSkyline(skylines, link);
    expect(skyline).toEqual(naive.undominated(skyline));
    expect(skyline.at(-1).lambda).toBe(graph.edgeStart[link + 1] - graph.edgeStart[link]);
  }
});

test('λ goes beyond 16-bit signed numbers', () => {
  const { graph } = graphOf(clique([...'abc'], names('L', 40_000)));
  expect(pointCounts(decompose(graph))).toEqual([{ k: 3, lambda: 40_000, count: 3 }]);
});

test('triangles are kept up to the limit, and counted beyond it', () => {
  const { graph } = graphOf(clique(names('v', 30), ['a']));
  const [within, beyond] = [4060, 4059].map((mostKept) => takeCensus(graph, mostKept, unmonitored));
  expect(within.pieces.reduce((sum, piece) => sum + piece.length / 3, 0)).toBe(4060);
  expect(beyond).toMatchObject({ pieces: null, triangleCount: 4060 });
  expect(new Set(beyond.support)).toEqual(new Set([28]));
});

test('triangles that come too fast are let go early, and still counted', () => {
  const list = new EdgeList();
  for (let u = 0; u < 370; u++) for (let v = 0; v < u; v++) list.add(u, v, 0);
  for (let v = 0; v < 200_000; v++) list.add(v, v + 1, 1);
  const triangleCount = (370 * 369 * 368) / 6;
  const census = takeCensus(list.toGraph(200_001, 2), triangleCount, unmonitored);
  expect([census.pieces, census.triangleCount]).toEqual([null, triangleCount]);
});

test('reports work in small steps, and progress that rises within each phase', () => {
  const { graph } = graphOf(randomEdges(seeded(2), { vertices: 200, layers: 6, groups: 30, groupSize: 70 }));
  const spent = [];
  const phases = {};
  const progress = (phase, fraction) => {
    phases[phase] = [...(phases[phase] ?? []), fraction];
  };
  decompose(graph, { spend: (steps) => spent.push(steps), progress });
  expect(spent.reduce((sum, steps) => sum + steps)).toBeGreaterThan(2_000_000);
  expect(Math.max(...spent)).toBeLessThan(100_000);
  expect(Object.keys(phases)).toEqual(['Counting triangles', 'Peeling']);
  for (const fractions of Object.values(phases)) {
    expect([0, ...fractions, 1]).toEqual([0, ...fractions, 1].toSorted((a, b) => a - b));
  }
});

test.for(testedGraphs)('gives the known figures of %s', async (name) => {
  const { graph } = (await readDataset([{ path: graphFile(name), name }], {}, unmonitored)).dataset;
  const points = pointCounts(decompose(graph));
  expect({
    edges: graph.edgeCount,
    pairs: graph.linkCount,
    skylinePoints: points.reduce((sum, { count }) => sum + count, 0),
    sumOfKTimesLambda: points.reduce((sum, { k, lambda, count }) => sum + k * lambda * count, 0),
    maxKByLambda: maxKByLambda(points),
  }).toEqual(expectedDecomposition(name));
});
