// Every kind of layer against a naive enumeration of its ways, on seeded random models.
import { afterAll, describe, expect, inject, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { layersOf } from '../../dist/src/graph/graph.js';
import {
  needsTransaction,
  readEdgesAround,
  readEvidence,
  readWholeGraph,
} from '../../dist/src/store/layers/readEdges.js';
import { definitionOf } from '../../dist/src/store/linking/linkInput.js';
import { Store } from '../../dist/src/store/store.js';
import { bothWays, link, naiveGraph, randomModel, shownEdges, storeModel } from '../support/linkedModels.js';
import { seeded } from '../support/random.js';
import { otherProgram, startStack } from '../support/stack.js';

const hop = (types, label) => ({ types: [...types], label });
const SHOP = [hop('A', 'X'), hop('BC', 'Y'), hop('BC', 'X'), hop('A')];
const PERIOD = { start: 'start', end: 'end' };
const big = (on) => ({ on, property: 'size', atLeast: 3 });

const KINDS = {
  types: { types: ['A', 'B'] },
  'types, where': { types: ['A', 'B'], where: [big('A'), { on: 'P', property: 'size', notEquals: 4 }] },
  'types, splitBy': { types: ['A', 'C'], splitBy: 'size' },
  'types, splitEvery': { types: ['A', 'C'], splitBy: 'day', splitEvery: 'MONTH', where: [big()] },
  'one hop': { path: [hop('B')] },
  through: { types: ['A'], through: 'X' },
  'through a vertex': { types: ['A'], through: 'P', where: [big('P')] },
  maxShared: { types: ['A', 'B'], through: 'X', maxShared: 4 },
  'maxShared, where': { types: ['A', 'B'], through: 'X', maxShared: 2, where: [big(), big('X')] },
  minShared: { types: ['A', 'B'], through: 'X', minShared: 2 },
  overlap: { types: ['A', 'B'], through: 'X', overlap: PERIOD },
  'through, splitBy': { types: ['A', 'B'], through: 'X', splitBy: 'kind' },
  everything: { types: ['A', 'B', 'C'], through: 'X', overlap: PERIOD, splitBy: 'kind', maxShared: 7, minShared: 2 },
  path: { path: SHOP },
  'path, through': { path: SHOP, through: 'Y', maxShared: 6 },
  'path, through, where': { path: SHOP, through: 'Y', minShared: 2, where: [big('B'), big('X')] },
  'unlike sides': { path: [hop('A', 'X'), hop('B')], through: 'X', maxShared: 5 },
  'unequal sides': { path: [hop('A', 'X'), hop('B', 'Y'), hop('C')], through: 'Y', maxShared: 5, splitBy: 'kind' },
  'any label': { path: [hop('A'), hop('B'), hop('A')], where: [big()] },
  'six hops': {
    path: [hop('A', 'X'), hop('B'), hop('C', 'Y'), hop('A', 'P'), hop('B', 'X'), hop('C')],
    through: 'Y',
    maxShared: 9,
  },
};
const WHERE = [{ property: 'size', atLeast: 1, atMost: 8 }];
const SEEDS = Number(process.env.FIRMTRUSS_TEST_ALL ? 40 : 4);

const connection = inject('neo4j');
const other = otherProgram(connection);
const store = Store.open(connection);
afterAll(async () => {
  await other.wipe();
  await Promise.all([other.close(), store.database.close()]);
});

const inputOf = (names, where) => ({
  name: 'model',
  label: 'P',
  keyProperty: 'id',
  where,
  layers: names.map((name) => ({ name, ...KINDS[name] })),
});

async function stored(seed) {
  const model = randomModel(seeded(seed));
  await other.wipe();
  await storeModel(other, model);
  return model;
}

async function read(definition, work) {
  const run = (runner) => work({ runner, definition, now: Date.now(), monitor: unmonitored });
  return (await store.database.read(run, { together: needsTransaction(definition) })).value;
}

function edgesOf({ graph, keys, layers }) {
  return Array.from(graph.linkFrom).flatMap((from, at) =>
    Array.from(layersOf(graph, at), (layer) => [keys.key(from), keys.key(graph.linkTo[at]), layers[layer]]),
  );
}

describe('the edges are those of a naive enumeration', () => {
  test('by a whole read, by a local read, and as evidence', async () => {
    const edgeCounts = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, 0]));
    for (let seed = 0; seed < SEEDS; seed++) {
      const model = await stored(seed);
      const random = seeded(seed);
      for (const kind of Object.keys(KINDS)) {
        const input = inputOf([kind], seed % 2 ? WHERE : undefined);
        const definition = definitionOf(input);
        const { keys, edges } = naiveGraph(model, input);
        const expected = bothWays(edges);
        const which = `${kind}, seed ${seed}`;
        edgeCounts[kind] += edges.length;

        const { named } = await read(definition, readWholeGraph);
        expect([...named.keys].sort(), which).toEqual(keys.toSorted());
        expect(bothWays(edgesOf(named)), which).toEqual(expected);

        const wanted = model.nodes.map(({ properties }) => String(properties.id)).filter(() => random.next() < 0.4);
        const around = await read(definition, (source) => readEdgesAround(source, wanted));
        expect([...around.keys()].sort(), which).toEqual(keys.filter((key) => wanted.includes(key)).sort());
        const lines = [...around].flatMap(([key, some]) => some.map((edge) => `${key} ${edge.join(' ')}`));
        expect([...new Set(lines)].sort(), which).toEqual(expected.filter((line) => around.has(line.split(' ')[0])));

        const [from, to] = edges.length > 0 && seed % 3 > 0 ? random.pick(edges) : keys;
        for (const layers of [named.layers, named.layers.slice(1)]) {
          const evidence = await read(definition, (source) => readEvidence(source, { from, to, layers }, 1000));
          expect([...new Set(evidence.map(({ layer }) => `${from} ${to} ${layer}`))].sort(), which).toEqual(
            expected.filter((line) => layers.some((layer) => line === `${from} ${to} ${layer}`)),
          );
        }
      }
    }
    expect(Object.keys(KINDS).filter((kind) => edgeCounts[kind] === 0)).toEqual([]);
  }, 600_000);

  test.each(['NODES', 'MEMORY'])('through the API, without and with an index in %s', async (indexStorage) => {
    const model = await stored(indexStorage.length);
    const input = { ...inputOf(Object.keys(KINDS), WHERE), indexStorage };
    const { keys, edges } = naiveGraph(model, input);
    const stack = await startStack(connection, { limits: { workers: 1 } });
    try {
      await link(stack, input);
      expect(await stack.graph('model', 'vertexCount edgeCount')).toEqual({
        vertexCount: keys.length,
        edgeCount: edges.length,
      });
      expect(await shownEdges(stack, 'model')).toEqual(bothWays(edges));
      await stack.buildIndex('model');
      expect(await stack.graph('model', 'index { status }')).toEqual({ index: { status: 'FRESH' } });
      expect(await shownEdges(stack, 'model')).toEqual(bothWays(edges));
    } finally {
      await stack.close();
    }
  });
});
