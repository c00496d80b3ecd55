// A linked graph, and its index, follow the data.
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { bothWays, link, naiveGraph, randomModel, readModel, shownEdges, storeModel } from '../support/linkedModels.js';
import * as naive from '../support/naive.js';
import { seeded } from '../support/random.js';
import { eventually, otherProgram, startStack } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  stack = await startStack(connection, { limits: { workers: 1 } });
});
beforeEach(() => other.wipe());
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

const INPUT = {
  label: 'P',
  keyProperty: 'id',
  where: [{ property: 'size', atLeast: 2 }],
  layers: [
    { name: 'direct', types: ['A', 'B'], where: [{ property: 'size', atMost: 7 }] },
    { name: 'shared', types: ['B', 'C'], through: 'X', maxShared: 5, splitBy: 'kind' },
    {
      name: 'long',
      path: [{ types: ['A'], label: 'Y' }, { types: ['B'], label: 'X' }, { types: ['C'] }],
      through: 'Y',
    },
  ],
};
/** With two labels of vertices, between which a node may move, and with layers that count and add. */
const MIXED = {
  ...INPUT,
  also: [{ label: 'Y', keyProperty: 'place', where: [{ property: 'size', atMost: 7 }] }],
  layers: [
    { name: 'direct', types: ['A', 'B', 'C'], minCount: 2, minSum: { property: 'size', atLeast: 7 } },
    { name: 'shared', types: ['B', 'C'], through: 'X', minCount: 2 },
  ],
};
const STORAGES = ['NODES', 'MEMORY'];
const ONE = 'WITH it ORDER BY it.place SKIP $skip LIMIT 1';
const WRITES = [
  `MATCH (it:P) WHERE it.size >= 2 ${ONE} SET it.size = 0`,
  `MATCH (it:P) WHERE it.size < 2 ${ONE.replace('$skip', '0')} SET it.size = 5`,
  `MATCH (it:X) ${ONE} SET it.kind = 'kind' + $step`,
  `MATCH (it:P) ${ONE} SET it.id = 'renamed' + $step`,
  `MATCH (it:P) ${ONE} MATCH (x:X) CREATE (it)-[:C]->(x)`,
  `MATCH (it:P) WHERE it.id IS NOT NULL ${ONE} REMOVE it.id`,
  `MATCH (it:P) ${ONE} CREATE (copy:P) SET copy = properties(it), copy.id = 100 + $step, copy.size = 5 CREATE (copy)-[:A {size: 1}]->(it)`,
  `MATCH (it:P) ${ONE} REMOVE it:P`,
  `MATCH (it:X) ${ONE} DETACH DELETE it`,
];
const MIXED_WRITES = [
  `MATCH (it:Y&!P) ${ONE} SET it:P, it.id = 'moved' + $step, it.size = 5`,
  `MATCH (it:Y&P) WHERE it.id IS NOT NULL ${ONE.replace('$skip', '0')} REMOVE it.id SET it.size = 5`,
  `MATCH (it:Y) ${ONE} MATCH (it)-[paid]-(:P) SET paid.size = 9 - coalesce(toInteger(paid.size), 0)`,
  `MATCH (it:Y) ${ONE} REMOVE it:Y`,
];
const ROUNDS = process.env.FIRMTRUSS_TEST_ALL ? 3 : 1;

const statusOf = async (graph) => (await stack.graph(graph, 'index { status }')).index.status;

async function search(graph, key, algorithm) {
  const fields = `community(query: ["${key}"], k: 3, lambda: 1, algorithm: ${algorithm}) { community { vertexKeys } }`;
  return (await stack.graph(graph, fields)).community.community?.vertexKeys ?? null;
}

test.each([
  ['one label', INPUT, WRITES],
  ['two labels', MIXED, MIXED_WRITES],
])(
  'graphs of %s, indexed on the nodes and in memory, follow writes in plain Cypher',
  async (_, input, writes) => {
    const steps = ROUNDS * writes.length;
    const random = seeded(7);
    const start = randomModel(random, { nodeCount: 36, relationshipCount: 260 });
    // Element ids depend on what earlier tests have deleted, so they cannot say which node a step changes.
    for (const [place, node] of start.nodes.entries()) node.properties.place = BigInt(place);
    await storeModel(other, start);
    for (const name of STORAGES) await link(stack, { ...input, name, indexStorage: name });
    for (const name of STORAGES) await stack.buildIndex(name);
    expect(await Promise.all(STORAGES.map(statusOf))).toEqual(['FRESH', 'FRESH']);
    const states = new Set();
    let found = 0;
    for (let step = 0; step < steps; step++) {
      const write = writes[step % writes.length];
      const before = await readModel(other);
      await other.run(write, { skip: BigInt(random.int(0, 5)), step: BigInt(step) });
      const model = await readModel(other);
      expect(model, `${write} must change something`).not.toEqual(before);
      const { keys, edges } = naiveGraph(model, input);
      states.add(bothWays(edges).join());
      const [key] = random.pick(edges);
      const closest = naive.closest(naive.linksOf(edges), [key], 3, 1, 'MULTILAYER');
      const expected = closest.links ? naive.verticesOf(closest.links) : null;
      if (expected) found++;
      const excluded = model.nodes.find(
        ({ labels, properties: { id } }) => labels.includes('P') && id && !keys.includes(`${id}`),
      );
      for (const name of STORAGES) {
        expect(await statusOf(name), `${name}, step ${step}`).toBe('STALE');
        expect(await search(name, key, 'AUTO')).toEqual(expected);
        await eventually(async () => (await statusOf(name)) === 'FRESH');
        expect(await search(name, key, 'INDEXED_LOCAL')).toEqual(expected);
        expect(await search(name, key, 'INDEXED_GLOBAL')).toEqual(expected);
        expect(await shownEdges(stack, name)).toEqual(bothWays(edges));
        expect(
          await stack.graph(name, `vertexCount edgeCount vertex(key: "${excluded.properties.id}") { key }`),
        ).toEqual({
          vertexCount: keys.length,
          edgeCount: edges.length,
          vertex: null,
        });
      }
    }
    expect(states.size).toBeGreaterThan(steps / 2);
    expect(found).toBeGreaterThan(steps / 2);
  },
  600_000,
);

test('our own edits to a created graph reach the graphs that are linked over its nodes, and no other', async () => {
  await other.run("CREATE (:Apart {id: 'p'})-[:met]->(:Apart {id: 'q'})");
  await stack.createGraph(
    'team',
    [
      ['a', 'b', 'met'],
      ['b', 'c', 'met'],
    ],
    { index: false },
  );
  await other.run(
    "MATCH (a:Team {key: 'a'}), (d:Team {key: 'c'}) CREATE (:Fan {id: 'x'})-[:LIKES]->(a), (:Fan {id: 'y'})-[:LIKES]->(d)",
  );
  const types = ['met'];
  await link(stack, { name: 'twice', label: 'Team', keyProperty: 'key', layers: [{ types, through: 'Team' }] });
  await link(stack, {
    name: 'fans',
    label: 'Fan',
    keyProperty: 'id',
    layers: [{ name: 'near', path: [{ types: ['LIKES'] }, { types }, { types: ['LIKES'] }] }],
  });
  await link(stack, { name: 'apart', label: 'Apart', keyProperty: 'id', layers: [{ types }] });
  for (const name of ['twice', 'fans', 'apart']) await stack.buildIndex(name);
  expect([await shownEdges(stack, 'twice'), await shownEdges(stack, 'fans')]).toEqual([
    bothWays([['a', 'c', 'met']]),
    [],
  ]);

  await stack.addEdges('team', [['a', 'c', 'met']]);
  expect(await Promise.all(['twice', 'fans', 'apart'].map(statusOf))).toEqual(['STALE', 'STALE', 'FRESH']);
  expect(await shownEdges(stack, 'twice')).toHaveLength(6);
  expect(await shownEdges(stack, 'fans')).toEqual(bothWays([['x', 'y', 'near']]));
  await stack.ask('mutation { verticesRemove(graph: "team", keys: ["b"]) { changed } }');
  expect(await shownEdges(stack, 'twice')).toEqual([]);
});

test('searches answer beside a program that keeps deleting and making shared nodes', async () => {
  await other.run(
    `CREATE (club:Club {size: 1}) WITH club UNWIND range(1, 30) AS id CREATE (person:Person {id: id})
     FOREACH (_ IN CASE WHEN id <= 4 THEN [1] ELSE [] END | CREATE (person)-[:JOINED]->(club))`,
  );
  const layers = [
    {
      types: ['JOINED', 'JOINED_TOO'],
      through: 'Club',
      where: [
        { on: 'Club', property: 'size', atLeast: 1 },
        { on: 'JOINED_TOO', property: 'size', atLeast: 1 },
      ],
    },
  ];
  const churn = () =>
    other.run(
      `CALL () { MATCH (old:Club {size: 2}) DETACH DELETE old }
       UNWIND range(1, 10) AS round CREATE (club:Club {size: 2})
       WITH club MATCH (person:Person) CREATE (person)-[:JOINED_TOO {size: 1}]->(club)`,
    );
  await churn();
  await link(stack, { name: 'busy', label: 'Person', keyProperty: 'id', layers });
  let writing = true;
  const writer = (async () => {
    while (writing) await churn();
  })();
  try {
    for (let round = 0; round < (process.env.FIRMTRUSS_TEST_ALL ? 200 : 10); round++)
      expect(await search('busy', '1', round % 2 ? 'LOCAL' : 'GLOBAL')).toEqual(
        expect.arrayContaining(['1', '2', '3', '4']),
      );
  } finally {
    writing = false;
    await writer;
  }
});
