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
const DAY_FIRST = { dateFormat: 'dd/MM/yyyy' };
/** Reads the same from both ends, though its middle is no node. */
const TRANSFER = [hop('A', 'X'), hop('BC', 'X'), hop('A')];
const sum = (atLeast, on) => ({ on, property: 'amount', atLeast });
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
  everything: { types: ['A', 'B', 'C'], through: 'X', overlap: PERIOD, splitBy: 'kind', maxShared: 9, minShared: 2 },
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
  in: { types: ['A', 'B'], where: [{ property: 'size', in: [1, '2', 7] }] },
  dateFormat: { types: ['A', 'B'], where: [{ property: 'on', atLeast: '2024-05-15', ...DAY_FIRST }] },
  quarters: { types: ['A', 'B'], splitBy: 'on', splitEvery: 'QUARTER', ...DAY_FIRST },
  'overlap, dateFormat': { types: ['A', 'B'], through: 'X', overlap: { start: 'on', end: 'until', ...DAY_FIRST } },
  minCount: { types: ['A', 'B', 'C'], minCount: 2 },
  'minCount, splitBy': { types: ['A', 'B', 'C'], minCount: 2, splitBy: 'day', splitEvery: 'MONTH' },
  minSum: { types: ['A', 'B', 'C'], minSum: sum(0.6), where: [big('A')] },
  'minCount or minSum': { types: ['A', 'B', 'C'], minCount: 2, minSum: sum(0.5, 'B') },
  'through, minCount': { types: ['A', 'B'], through: 'X', minCount: 3, maxShared: 8 },
  'through, minSum': { types: ['A', 'B'], through: 'X', minSum: sum(1.5), splitBy: 'kind' },
  'overlap, minCount, minShared': { types: ['A', 'B', 'C'], through: 'X', overlap: PERIOD, minCount: 3, minShared: 2 },
  'path, minCount': { path: TRANSFER, minCount: 2 },
  'path, minSum': { path: TRANSFER, minSum: sum(0.8, 'B') },
  'sides that overlap, minCount': { path: [hop('AB', 'X'), hop('BC')], through: 'X', minCount: 3 },
  'path, through, minSum': { path: SHOP, through: 'Y', minSum: sum(1.2, 'X'), minCount: 9 },
};
/** For graphs whose vertices have these labels too. */
const FURTHER_KINDS = {
  'to a label': { path: [hop('AB', 'Y')], minCount: 1 },
  'path to a label': { path: [hop('AB', 'X'), hop('AB', 'Y')], through: 'X', maxShared: 9, minCount: 2 },
  'where on a label': { types: ['A', 'B'], where: [big('Y')] },
};
const ALSO = [
  { label: 'Y', keyProperty: 'code' },
  { label: 'X', keyProperty: 'id' },
];
const ALL_KINDS = { ...KINDS, ...FURTHER_KINDS };
const WHERE = [{ property: 'size', atLeast: 1, atMost: 8 }];
const SEEDS = Number(process.env.FIRMTRUSS_TEST_ALL ? 40 : 4);

const connection = inject('neo4j');
const other = otherProgram(connection);
const store = Store.open(connection);
afterAll(async () => {
  await other.wipe();
  await Promise.all([other.close(), store.database.close()]);
});

const inputOf = (names, where, also) => ({
  name: 'model',
  label: 'P',
  keyProperty: 'id',
  where,
  also: also ? [{ ...ALSO[0], where: where && [big()] }, ALSO[1]] : undefined,
  layers: names.map((name) => ({ name, ...ALL_KINDS[name] })),
});

async function stored(seed) {
  const random = seeded(seed);
  const model = randomModel(random);
  for (const { properties } of [...model.nodes, ...model.relationships])
    if (random.next() < 0.9) properties.amount = random.pick([Number, String])(random.int(-2, 9) / 10);
  for (const [i, { labels, properties }] of model.nodes.entries()) {
    if (labels.includes('Y') && random.next() < 0.9) properties.code = random.pick([`X:${i}`, `0${i}`, BigInt(i)]);
    if (properties.id === `n${i}`) properties.id = `${random.pick('nXY')}:n${i}`;
  }
  for (const { properties } of model.relationships.filter(() => random.next() < 0.9)) {
    const month = random.int(1, 7);
    properties.on = `${random.int(10, 28)}/0${month}/2024`;
    properties.until = `${random.int(10, 28)}/0${month + random.int(0, 2)}/2024`;
  }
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
    const edgeCounts = Object.fromEntries(Object.keys(ALL_KINDS).map((kind) => [kind, 0]));
    for (let seed = 0; seed < SEEDS; seed++) {
      const model = await stored(28 + seed);
      const random = seeded(seed);
      const also = seed % 2 === 1;
      // Neo4j takes long to plan, so the first four seeds share their statements, and try `also` on a third of the kinds.
      const some = Object.keys(KINDS).filter((_, place) => !also || seed >= 4 || place % 3 === 1);
      for (const [place, kind] of [...some, ...Object.keys(also ? FURTHER_KINDS : {})].entries()) {
        const input = inputOf([kind], (place + (seed >> 2)) % 3 === 2 ? WHERE : undefined, also);
        const definition = definitionOf(input);
        const { keys, edges } = naiveGraph(model, input);
        const expected = bothWays(edges);
        const which = `${kind}, seed ${seed}`;
        edgeCounts[kind] += edges.length;

        const { named } = await read(definition, readWholeGraph);
        expect([...named.keys].sort(), which).toEqual(keys.toSorted());
        expect(bothWays(edgesOf(named)), which).toEqual(expected);

        const wanted = model.nodes
          .flatMap(({ properties: { id, code } }) => [`${id}`, `X:${id}`, `Y:${code}`])
          .filter(() => random.next() < 0.4);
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
    expect(Object.keys(ALL_KINDS).filter((kind) => edgeCounts[kind] === 0)).toEqual([]);
  }, 600_000);

  test.each([
    ['NODES', true],
    ['MEMORY', false],
  ])('through the API, without and with an index in %s', async (indexStorage, also) => {
    const model = await stored(indexStorage.length);
    const kinds = Object.keys(KINDS).filter((_, place) => place % 3 === Number(!also));
    const input = { ...inputOf(kinds, WHERE, also), indexStorage };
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
