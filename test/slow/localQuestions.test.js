// The choice of k and λ, and skylines, on a graph that has hubs and no index.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createGraph } from '../../src/index.js';
import { boltTap } from '../support/boltTap.js';
import { clique } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import { startStack } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

const range = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);
const [Q, FRIEND, H1, H2, H3, BUSY, GIANT] = range(7);
const LAYER_OF = { CALLED: 'talk', MAILED: 'talk', MET: 'met' };
// Q and a friend make a clique with three hubs. BUSY has many relationships but few edges, and GIANT very many of both.
const RELATIONSHIPS = [
  ...clique([Q, FRIEND, H1, H2, H3], ['CALLED']),
  ...clique([Q, H1, H2], ['MET', 'MAILED']),
  ...[H1, H2, H3].flatMap((hub) => range(1100, 2000 * hub).map((leaf) => [leaf, hub, 'CALLED'])),
  ...clique([10, 11, BUSY], ['MET']),
  ...range(300, 100).flatMap((other) => ['CALLED', 'CALLED', 'MAILED', 'MAILED'].map((type) => [BUSY, other, type])),
  ...range(600).map(() => [BUSY, BUSY, 'MET']),
  ...range(11_000, 20_000).map((leaf) => [GIANT, leaf, 'MET']),
  ...clique([GIANT, 20_000, 20_001], ['MET']),
];
const inMemory = createGraph({ edges: RELATIONSHIPS.map(([from, to, type]) => [from, to, LAYER_OF[type]]) });

const db = freshDatabase();
let tap;
let server;
beforeAll(async () => {
  await db.other.run('CREATE INDEX FOR (person:Person) ON (person.id)');
  const ids = [...new Set(RELATIONSHIPS.flatMap((row) => row.slice(0, 2)))];
  await db.other.run('UNWIND $ids AS id CREATE (:Person {id: toInteger(id)})', { ids });
  await db.other.run('CALL db.awaitIndexes()');
  for (const type of Object.keys(LAYER_OF)) {
    await db.other.run(
      `UNWIND $rows AS row MATCH (a:Person {id: toInteger(row[0])}) MATCH (b:Person {id: toInteger(row[1])}) CREATE (a)-[:${type}]->(b)`,
      { rows: RELATIONSHIPS.filter((row) => row[2] === type) },
    );
  }
  // Neither nodes without a key nor those of another label are neighbours.
  await db.other.run(
    `MATCH (busy:Person {id: ${BUSY}}) UNWIND range(1, 1100) AS i CREATE (busy)-[:MET]->(:Person), (busy)-[:MET]->(:Robot {id: i})`,
  );
  const layers = [
    { name: 'talk', types: ['CALLED', 'MAILED'] },
    { name: 'met', types: ['MET'] },
  ];
  await link(db.stack, { name: 'people', label: 'Person', keyProperty: 'id', layers });
  tap = await boltTap(db.connection);
  server = await startStack(tap.connection);
});
afterAll(async () => {
  await server.close();
  await tap.close();
});

/** Another program's commit leaves no cache of use. */
async function costOf(fields) {
  await db.other.run('CREATE (:Visit)');
  return tap.measure(() => server.graph('people', fields));
}

const argumentsOf = (query, layers) => `query: ${JSON.stringify(query.map(String))}, layers: ${JSON.stringify(layers)}`;
const searchOf = (query, layers = null) =>
  `community(${argumentsOf(query, layers)}) { community { k lambda vertexKeys } stats { consistent } }`;

test.each([
  [[Q], null],
  [[Q], ['talk']],
  [[FRIEND], null],
  [[Q, FRIEND], null],
  [[20_000], null],
  [[20_001], ['met']],
])(
  'the choice and the skyline for %j in %j are those in memory, and leave the hubs in Neo4j',
  async (query, layers) => {
    const { k, lambda, vertexKeys } = (await inMemory.community({ query, layers })).community;
    const { result, bytesRead } = await costOf(
      `${searchOf(query, layers)} skyline(${argumentsOf(query, layers)}) { k lambda }`,
    );
    expect(result.community.community).toEqual({ k, lambda, vertexKeys });
    expect(result.skyline).toEqual(await inMemory.skyline({ query, layers }));
    // One hub’s neighbours take 3,300 bytes.
    expect(bytesRead).toBeLessThan(3300);
  },
);

test('a vertex with many relationships and few edges is no hub', async () => {
  const { statements, result } = await costOf(searchOf([10]));
  expect(result.community.community.vertexKeys).toEqual(['10', '11', '5']);
  expect((await costOf(searchOf([100]))).bytesRead).toBeGreaterThan(1500);
  expect(statements.filter((text) => text.includes('largest'))).toEqual([]);
});

test('a search for one vertex reads it and its neighbours in one statement', async () => {
  const { statements } = await costOf(searchOf([10]));
  expect(statements.filter((text) => text.includes('Person'))).toHaveLength(1);
});

test('a vertex too large for the main thread is read by a worker', async () => {
  const { result } = await costOf(`vertex(key: "${GIANT}") { links(first: 1) { totalCount } }`);
  expect(result.vertex.links.totalCount).toBe(11_000);
});

test('the skylines of a community’s vertices and links are exact, and share their reads', async () => {
  const fields = `community(query: ["${FRIEND}"], k: 5, lambda: 1) { community {
    vertices { nodes { key skyline { k lambda } } } links { nodes { from { key } to { key } skyline { k lambda } } } } }`;
  const { result, statements } = await costOf(fields);
  const { vertices: members, links } = result.community.community;
  const decomposition = inMemory.decompose();
  expect([members.nodes.length, links.nodes.length]).toEqual([5, 10]);
  for (const { key, skyline } of members.nodes) expect(skyline).toEqual(decomposition.vertexSkyline(key));
  for (const { from, to, skyline } of links.nodes) expect(skyline).toEqual(decomposition.linkSkyline(from.key, to.key));
  expect(statements.length).toBeLessThan(15);
});

test('`firmestAt` ranks the vertices that match a search by their exact k', async () => {
  const { result } = await costOf('vertices(search: "20001", firmestAt: 1) { nodes { key skyline { k } } }');
  expect(result.vertices.nodes).toEqual([{ key: '20001', skyline: [{ k: 3 }] }]);
});

test('a link between two hubs that goes during a search is noticed', async () => {
  const [a, b] = [H2, H3].map((id) => `(:Person {id: ${id}})`);
  let amongReads = 0;
  tap.onStatement = async (text) => {
    if (!text.includes('largest')) return;
    // The first commit makes the search confirm what it has read, and the second falls between its two reads.
    if (++amongReads === 1) await db.other.run('CREATE (:Visit)');
    else if (amongReads === 2) await db.other.run(`MATCH ${a}-[call:CALLED]-${b} DELETE call`);
  };
  const { result } = await costOf(searchOf([FRIEND]));
  tap.onStatement = undefined;
  expect(result.community).toMatchObject({ community: { k: 4, lambda: 1 }, stats: { consistent: true } });
});

describe('with a stale index', () => {
  const run = (text) => db.other.run(text);
  const call = (from, to) => `MATCH (a:Person {id: ${from}}), (b:Person {id: ${to}}) MERGE (a)-[:CALLED]-(b)`;
  const cut = (from, to) => `MATCH (:Person {id: ${from}})-[call:CALLED]-(:Person {id: ${to}}) DELETE call`;
  const passes = ({ statements }) => statements.filter((text) => text.includes('largest')).length;
  /** Another program commits before each read of the links among hubs, which is the last read of a pass. */
  async function disturbed(first = 'CREATE (:Visit)') {
    const commits = [first];
    tap.onStatement = (text) => text.includes('largest') && run(commits.pop() ?? 'CREATE (:Visit)');
    return costOf(searchOf([FRIEND])).finally(() => (tap.onStatement = undefined));
  }
  beforeAll(async () => {
    await run(call(H2, H3));
    await db.stack.buildIndex('people');
    // This one has not seen the hubs change, and will not check the index.
    await server.close();
    server = await startStack(tap.connection);
    server.service.indexes.close();
  });

  test('reads that agree with the index are made once more, and not twice', async () => {
    const beside = await disturbed();
    expect(beside.result.community).toMatchObject({ community: { k: 5 }, stats: { consistent: true } });
    expect(passes(beside)).toBe(2);
  });

  test('half of a commit is noticed, even where it makes the reads agree with the index', async () => {
    await run(cut(H2, H3));
    const beside = await disturbed(`${call(H2, H3)} WITH count(*) AS done ${cut(Q, H3)}`);
    expect(beside.result.community.community).toEqual((await costOf(searchOf([FRIEND]))).result.community.community);
    expect(beside.result.community.community.k).toBe(4);
  });
});
