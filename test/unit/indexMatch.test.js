import { expect, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { decompose } from '../../dist/src/firmtruss/decompose.js';
import { packVertex } from '../../dist/src/firmtruss/pack.js';
import { GraphBuilder } from '../../dist/src/graph/builder.js';
import { matchesIndex } from '../../dist/src/service/execution/indexMatch.js';
import { PackCache } from '../../dist/src/service/execution/packCache.js';
import { randomEdges, seeded } from '../support/random.js';

const edgesAt = (edges, key) =>
  edges.flatMap(([from, to, layer]) => (from === key ? [[to, layer]] : to === key ? [[from, layer]] : []));
const spelled = (rows) => rows.map(String).sort().join(' ');

function indexOf(edges) {
  const builder = new GraphBuilder([]);
  for (const [from, to, layer] of edges)
    builder.edges.add(builder.keys.add(from), builder.keys.add(to), builder.layer(layer));
  const named = builder.build();
  const skylines = decompose(named.graph, unmonitored);
  const packOf = (key) => (named.keys.find(key) < 0 ? undefined : packVertex(named, skylines, named.keys.find(key)));
  return { layers: named.layers, get: async (keys) => keys.map(packOf) };
}

/** An edge comes, goes, or moves to another layer, which may be a new one. */
function changed(random, edges) {
  const gone = random.pick(edges);
  const [from, to] = [random.pick(edges)[0], random.pick(edges)[1]];
  const come = random.pick([
    [],
    [[gone[0], gone[1], random.pick(['L1', 'L9'])]],
    from === to ? [] : [[from, to, 'L2']],
  ]);
  const all = [...edges.filter((edge) => edge !== gone || random.next() < 0.3), ...come];
  return [...new Map(all.map(([u, v, layer]) => [[u, v].sort() + layer, [...[u, v].sort(), layer]])).values()];
}

test('reads match an index exactly where it would have given the same', async () => {
  const verdicts = { packs: [0, 0], hubs: [0, 0], among: [0, 0] };
  for (let seed = 0; seed < 400; seed++) {
    const random = seeded(seed);
    const before = randomEdges(random, { vertices: 8 }).map(([u, v, layer]) => [...[u, v].sort(), layer]);
    const now = changed(random, before);
    const index = indexOf(before);
    const keys = [...new Set([1, 2, 3, 4].map(() => random.pick(before)[random.int(0, 1)]))];
    const layers = random.pick([null, ['L1', 'L2', 'L9']]);
    const inLayers = (edges) => edges.filter((edge) => layers?.includes(edge[2]) ?? true);
    const check = async (kind, held, expected) => {
      const all = { packs: new Map(), layers: [], partial: [], ...held };
      expect(await matchesIndex(all, index, unmonitored), `${kind}, seed ${seed}`).toBe(expected);
      verdicts[kind][Number(expected)]++;
    };

    // Layers are numbered as they are met, and so otherwise than in the index.
    const cache = PackCache.open(new Map(), '', ['L3']);
    const packs = new Map(keys.map((key) => [key, cache.packEdges(edgesAt(now, key))]));
    const isSame = (key) => spelled(edgesAt(before, key)) === spelled(edgesAt(now, key));
    await check('packs', { packs, layers: cache.layers }, keys.every(isSame));

    const degree = (edges) => edgesAt(inLayers(edges), keys[0]).length;
    const hub = { keys: [keys[0]], layers, mostEdges: Math.max(0, degree(now) - 1) };
    await check('hubs', { partial: [hub] }, degree(before) > hub.mostEdges);

    const among = (edges) => inLayers(edges).filter(([u, v]) => keys.includes(u) && keys.includes(v));
    const mostEdges = random.pick([3, Infinity]);
    const read = { keys, layers, mostEdges, edges: among(now).slice(0, mostEdges + 1) };
    const bothOver = Math.min(among(before).length, among(now).length) > mostEdges;
    await check('among', { partial: [read] }, bothOver || spelled(among(before)) === spelled(among(now)));
  }
  expect(
    Object.values(verdicts)
      .flat()
      .filter((count) => count < 10),
  ).toEqual([]);
});

test('an index says nothing of a key that is no vertex, or of a vertex without links', async () => {
  const index = indexOf([['a', 'b', 'L']]);
  for (const [key, pack] of [
    ['a', undefined],
    ['c', undefined],
    ['c', new Uint8Array(0)],
  ])
    expect(await matchesIndex({ packs: new Map([[key, pack]]), layers: [], partial: [] }, index, unmonitored)).toBe(
      false,
    );
});
