import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { Effort, RebuildIsCheaper } from '../../../src/firmtruss/maintenance/effort.js';
import { DamagedIndex, PackWriter } from '../../../src/firmtruss/pack.js';
import { clique } from '../../support/graphs.js';
import { PackedGraph } from '../../support/packedGraph.js';
import { randomEdges, seeded } from '../../support/random.js';
import { graphFile, hasRealData, SMALL_GRAPHS } from '../../support/realData.js';

const SEEDS = Number(process.env.FIRMTRUSS_SEEDS ?? 20);
const names = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const sortedSet = (numbers) => [...new Set(numbers)].sort((a, b) => a - b);

function expectFresh(graph, label) {
  const { packs, points } = graph.freshIndex();
  expect(Object.fromEntries(graph.packs), label).toEqual(Object.fromEntries(packs));
  expect(Object.fromEntries(graph.points), label).toEqual(Object.fromEntries(points));
  const keys = graph.reads.flat();
  expect(new Set(keys).size, label).toBe(keys.length);
}

/** One edge or link that comes or goes, a vertex that goes, or a clique that comes. */
function randomChanges(random, graph, keys, layerCount) {
  const layer = () => random.int(0, layerCount - 1);
  const adding = (from, to, layers) =>
    from === to ? [] : [{ from, to, layers: sortedSet([...graph.layersOf(from, to), ...layers]) }];
  const links = [...graph.links.values()];
  const link = random.pick(links) ?? { from: keys[0], to: keys[1], layers: [] };
  const beside = links.filter(({ from, to }) => from === link.to || to === link.to);
  const near = random.pick(beside.flatMap(({ from, to }) => [from, to])) ?? keys[2];
  const someLayers = Array.from({ length: random.int(1, 2 * layerCount) }, layer);
  const members = Array.from({ length: random.int(3, 6) }, () => random.pick(keys));
  return random.pick([
    () => adding(link.from, link.to, [layer()]),
    () => adding(link.from, near, [layer()]),
    () => adding(link.from, near, someLayers),
    () => adding(random.pick(keys), random.pick(keys), someLayers),
    () => members.flatMap((from) => members.flatMap((to) => adding(from, to, someLayers))),
    () => [{ ...link, layers: link.layers.toSpliced(random.int(0, link.layers.length - 1), 1) }],
    () => [{ ...link, layers: sortedSet(someLayers) }],
    () => [{ ...link, layers: [] }],
    () => (random.next() < 0.4 ? beside.map((gone) => ({ ...gone, layers: [] })) : [link]),
  ])();
}

/** Returns the most rounds that an edit took. */
async function expectFreshAfterRandomEdits(seed, edges, layerCount, steps) {
  const random = seeded(seed);
  const graph = new PackedGraph(edges);
  const keys = [...graph.packs.keys(), 'é', '\u{1f600}', '\uffee'];
  let mostRounds = 0;
  for (let step = 0; step < steps; step++) {
    const batch = random.pick([1, 1, 1, 2, 4, 12]);
    await graph.edit(Array.from({ length: batch }, () => randomChanges(random, graph, keys, layerCount)).flat());
    expectFresh(graph, `seed ${seed}, step ${step}`);
    mostRounds = Math.max(mostRounds, graph.reads.length);
  }
  return mostRounds;
}

describe('equals a fresh decomposition, byte for byte', () => {
  test.each([
    ['one layer', { layers: 1, vertices: 40, groups: 25, groupSize: 8 }],
    ['dense graphs', { layers: 4, vertices: 14, groups: 8, groupSize: 9 }],
    ['long graphs', { layers: 3, vertices: 60, groups: 50, groupSize: 7 }],
  ])('on %s', async (_, shape) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      await expectFreshAfterRandomEdits(seed, randomEdges(seeded(seed), shape), shape.layers, 12);
    }
  });

  test('with more than 64 layers', async () => {
    for (let seed = 0; seed < SEEDS / 10; seed++) {
      const edges = randomEdges(seeded(seed), { layers: 150, vertices: 12, groups: 8 });
      await expectFreshAfterRandomEdits(seed, edges, 150, 12);
    }
  });

  test('where dense layers span several blocks of 32 vertices', async () => {
    for (let seed = 0; seed < SEEDS / 10; seed++) {
      const random = seeded(seed);
      const edges = clique(names('v', 70), ['a', 'b', 'c', 'd', 'e']).filter(
        ([from, to]) => random.next() < 0.9 - (Number(from.slice(1)) + Number(to.slice(1))) / 150,
      );
      await expectFreshAfterRandomEdits(seed, edges, 5, 8);
    }
  });

  test('where most of the graph stays unread, and changes take several rounds', async () => {
    let mostRounds = 0;
    for (let seed = 0; seed < SEEDS / 10; seed++) {
      const random = seeded(seed);
      const edges = names('', 300).flatMap((_, v) =>
        names('', 14).map(() => [`v${v}`, `v${(v + random.int(1, 11)) % 300}`, `L${random.int(1, 2)}`]),
      );
      mostRounds = Math.max(mostRounds, await expectFreshAfterRandomEdits(seed, edges, 2, 15));
    }
    expect(mostRounds).toBeGreaterThan(2);
  });

  test.runIf(hasRealData).each(SMALL_GRAPHS)('on %s', async (name) => {
    const rows = readFileSync(graphFile(name), 'utf8').trim().split('\n').slice(1);
    const edges = rows.map((row) => row.trim().split(/\s+/)).map(([layer, from, to]) => [from, to, layer]);
    await expectFreshAfterRandomEdits(1, edges, new Set(edges.map((edge) => edge[2])).size, SEEDS);
  });

  test('from nothing and back to nothing', async () => {
    const graph = new PackedGraph([]);
    const pairs = clique(names('v', 40), ['a']);
    await graph.edit(pairs.map(([from, to]) => ({ from, to, layers: [0, 300] })));
    expect([...graph.points]).toEqual([['40,2', 780]]);
    expectFresh(graph);
    await graph.edit(pairs.map(([from, to]) => ({ from, to, layers: [] })));
    expect([graph.packs.size, graph.points.size]).toEqual([0, 0]);
  });

  test('where one more layer lifts a link by many levels', async () => {
    const graph = new PackedGraph(clique(names('v', 9), ['a', 'b']).slice(1));
    const { points } = await graph.edit([{ from: 'v0', to: 'v1', layers: [0, 1] }]);
    expect(points).toEqual([
      { k: 9, lambda: 1, count: -36 },
      { k: 8, lambda: 2, count: -35 },
      { k: 9, lambda: 2, count: 36 },
    ]);
  });
});

/** Each vertex of a ring is joined to the next three, so every link lies in two triangles or more. */
function ring(length) {
  return names('', length).flatMap((_, v) => [1, 2, 3].map((step) => [`v${v}`, `v${(v + step) % length}`, 'a']));
}

/** A triangulated torus: every link lies in exactly two triangles, so the loss of one brings all down. */
function torus(length) {
  const key = (x, y) => `${x % length} ${y % 5}`;
  return names('', 5 * length).flatMap((_, i) => {
    const [x, y] = [Math.floor(i / 5), i % 5];
    return [key(x + 1, y), key(x, y + 1), key(x + 1, y + 1)].map((to) => [key(x, y), to, 'a']);
  });
}

describe('works in proportion to the region affected', () => {
  test('an edit in one of many cliques reads that clique, in two rounds', async () => {
    const graph = new PackedGraph(names('c', 50).flatMap((name) => clique(names(`${name}.`, 6), ['a', 'b'])));
    for (const layers of [[], [0, 1]]) {
      const { packs, linksExamined } = await graph.edit([{ from: 'c7.0', to: 'c7.1', layers }]);
      expect(graph.reads.map((keys) => keys.toSorted())).toEqual([names('c7.', 2), names('c7.', 6).slice(2)]);
      expect([packs.size, linksExamined]).toEqual([6, 15]);
    }
  });

  test('an edge of a clique costs in proportion to its links, rather than to its triangles', async () => {
    const stepsPerLink = async (size) => {
      const graph = new PackedGraph(clique(names('v', size), ['a']));
      let steps = 0;
      const monitor = { spend: (more) => (steps += more), progress() {} };
      for (const layers of [[], [0]]) {
        await graph.edit([{ from: 'v0', to: 'v1', layers }], { monitor });
        expectFresh(graph);
      }
      return steps / graph.links.size;
    };
    expect(await stepsPerLink(160)).toBeLessThan(2 * (await stepsPerLink(40)));
  });

  test('an edit in a long truss stays near', async () => {
    const graph = new PackedGraph(ring(500));
    await graph.edit([{ from: 'v0', to: 'v3', layers: [] }]);
    expect(graph.reads.flat().length).toBeLessThan(20);
    expectFresh(graph);
  });

  test('an edit that changes nothing writes nothing', async () => {
    const graph = new PackedGraph(ring(10));
    const nothing = { packs: new Map(), points: [], linksExamined: 0 };
    const same = [
      { from: 'v1', to: 'v0', layers: [0] },
      { from: 'x', to: 'y', layers: [] },
    ];
    expect(await graph.edit(same)).toEqual(nothing);
    expect(await graph.edit([])).toEqual(nothing);
    expect(graph.reads).toEqual([]);
  });

  test('a change that runs through the whole graph is followed to its end', async () => {
    const graph = new PackedGraph(torus(30));
    await graph.edit([{ from: '0 0', to: '0 1', layers: [] }]);
    expect([...graph.points]).toEqual([['3,1', 449]]);
    await graph.edit([{ from: '0 0', to: '0 1', layers: [0] }]);
    expect([...graph.points]).toEqual([['4,1', 450]]);
    expectFresh(graph);
  });

  test('long packs are read on a guess in smaller numbers than short ones', () => {
    const guesses = [100, 20_000].map((bytes) => {
      const effort = new Effort(1e6, unmonitored);
      effort.spendOnPacks(2, 2 * bytes);
      return effort.keysWorthGuessing(10);
    });
    expect(guesses).toEqual([60, 3]);
  });

  test('gives up where a rebuild is cheaper', async () => {
    const graph = new PackedGraph(torus(400));
    expect(await graph.edit([{ from: '0 0', to: '0 1', layers: [] }], { edgeCount: 6000 })).toBeNull();
  });

  test('reads nothing for a batch as large as the graph', async () => {
    const graph = new PackedGraph(ring(1000));
    const all = [...graph.links.values()].map((link) => ({ ...link, layers: [] }));
    expect(await graph.edit(all, { edgeCount: 3000 })).toBeNull();
    expect(graph.reads).toEqual([]);
  });

  test('gives up before the region takes too much memory, however large the graph', () => {
    const effort = new Effort(1e9, unmonitored);
    effort.spend(100_000, 400 * 2 ** 20);
    expect(() => effort.spend(100_000, 200 * 2 ** 20)).toThrow(RebuildIsCheaper);
  });

  test('stops when the monitor throws', async () => {
    const graph = new PackedGraph(clique(names('v', 40), ['a']));
    const spend = (steps) => {
      if (steps > 0) throw new Error('Stop.');
    };
    const edit = graph.edit([{ from: 'v0', to: 'v1', layers: [] }], { monitor: { spend, progress() {} } });
    await expect(edit).rejects.toThrow('Stop.');
  });
});

describe('damaged packs', () => {
  const packOf = ([k, lambda], links) => {
    const writer = new PackWriter();
    for (const [key, layers] of links) writer.link(Buffer.from(key), layers);
    writer.endGroup({ pointStart: [0, 1], pointK: [k], pointLambda: [lambda] }, 0);
    return Buffer.from(writer.finish()).toString('hex');
  };
  const to = (keys, layers = [0]) => [...keys].map((key) => [key, layers]);

  test.each([
    ['a missing pack', '', 'lacks a link that a neighbour has'],
    ['a link on one side', packOf([4, 1], to('adx')), 'lacks a link that a neighbour has'],
    ['other layers', packOf([4, 1], to('abd', [1])), 'differs from that of "a" on their link'],
    ['another skyline', packOf([3, 1], to('abd')), 'differs from that of "a" on their link'],
    ['a loop', packOf([4, 1], to('abcd')), 'holds a loop or a repeated link'],
    ['a repeated link', packOf([4, 1], to('abdd')), 'holds a loop or a repeated link'],
    ['a λ without its layers', packOf([4, 2], to('abd')), 'holds layers that misfit their skyline'],
    ['a huge λ', packOf([4, 2 ** 30], to('abd')), 'holds a skyline that is none'],
  ])('%s is named', async (_, pack, fault) => {
    const graph = new PackedGraph(clique([...'abcd'], ['L']));
    graph.packs.set('c', pack);
    const edit = graph.edit([{ from: 'a', to: 'b', layers: [] }]);
    await expect(edit).rejects.toThrow(new DamagedIndex(`The pack of "c" ${fault}.`));
  });

  test('a huge k that both ends agree on is named', async () => {
    const graph = new PackedGraph([]);
    graph.packs.set('a', packOf([2 ** 30, 1], to('b'))).set('b', packOf([2 ** 30, 1], to('a')));
    const edit = graph.edit([{ from: 'a', to: 'b', layers: [0, 1] }]);
    await expect(edit).rejects.toThrow(new DamagedIndex('The pack of "a" has too few links for its k.'));
  });

  test('any changed byte ends in an answer or in DamagedIndex', async () => {
    const random = seeded(5);
    const graph = new PackedGraph(randomEdges(random, { vertices: 10 }));
    const { packs, links } = graph;
    const keys = [...packs.keys()];
    const failures = [];
    for (let trial = 0; trial < 1000; trial++) {
      Object.assign(graph, { packs: new Map(packs), links: new Map(links) });
      const key = random.pick(keys);
      const bytes = Buffer.from(packs.get(key), 'hex');
      bytes[random.int(0, bytes.length - 1)] = random.pick([0, 1, 2, 127, 255, random.int(0, 255)]);
      graph.packs.set(key, bytes.toString('hex'));
      await graph.edit(randomChanges(random, graph, keys, 3)).catch((error) => failures.push(error));
    }
    expect(failures.length).toBeGreaterThan(100);
    expect(failures.filter((error) => !(error instanceof DamagedIndex))).toEqual([]);
  });
});
