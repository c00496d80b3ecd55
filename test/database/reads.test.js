// What a search costs Neo4j, counted on the wire.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { graphFile, hasRealData } from '../support/realData.js';
import { startStack } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

// A chain of 600 cliques of five, with weak leaves on its start; a wheel of 500; and a triangle.
const range = (count) => Array.from({ length: count }, (_, i) => i);
const EDGES = [
  ...range(600).flatMap((i) =>
    clique(
      range(5).map((j) => `c${4 * i + j}`),
      ['a', 'b'],
    ),
  ),
  ...range(30).map((i) => ['c1', `leaf${i}`, 'a']),
  ...range(499).flatMap((i) => clique(['hub', `w${i}`, `w${(i + 1) % 499}`], ['a'])),
  ...clique(['t1', 't2', 't3'], ['a']),
];

const db = freshDatabase();
let tap;
beforeAll(async () => {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  writeFileSync(join(folder, 'edges.csv'), ['source,target,layer', ...EDGES].join('\n'));
  await importFiles(db.stack, 'g', [join(folder, 'edges.csv')]);
  rmSync(folder, { recursive: true });
  tap = await boltTap(db.connection);
});
afterAll(() => tap.close());

/** The cost of each of these requests in turn, on a server that has just started. */
async function afterRestart(graph, ...requests) {
  const server = await startStack(tap.connection, { limits: { timeoutSeconds: 600 } });
  try {
    const costs = [];
    for (const fields of requests) costs.push(await tap.measure(() => server.graph(graph, fields)));
    return costs;
  } finally {
    await server.close();
  }
}

const search = (query, k, algorithm = 'AUTO') =>
  `community(query: ${JSON.stringify(query)}, k: ${k}, lambda: 1, algorithm: ${algorithm}) { community { vertexCount } reason { code } stats { algorithm verticesRead } }`;
const verticesRead = (cost) => cost.result.community.stats.verticesRead;
const writes = (cost) => cost.statements.filter((text) => /\b(SET|CREATE|DELETE|REMOVE)\b/.test(text));

test('Local reads far less than Global, and iLocal no more than Local', async () => {
  const [[global], [local], [indexed]] = [
    await afterRestart('g', search(['c1', 'c6'], 4, 'GLOBAL')),
    await afterRestart('g', search(['c1', 'c6'], 4, 'LOCAL')),
    await afterRestart('g', search(['c1', 'c6'], 4, 'INDEXED_LOCAL')),
  ];
  for (const cost of [global, local, indexed]) expect(cost.result.community.community).toEqual({ vertexCount: 9 });
  expect(global.rows).toBeGreaterThan(2900);
  expect(local.rows).toBeLessThan(global.rows / 30);
  expect(indexed.rows).toBeLessThanOrEqual(local.rows);
  // A row may hold many vertices, so rows alone could flatter.
  expect(local.bytesRead).toBeLessThan(global.bytesRead / 30);
  expect(indexed.bytesRead).toBeLessThanOrEqual(local.bytesRead);
  expect([global, local, indexed].map(verticesRead)).toEqual([2934, 39, 9]);
});

test('after a restart the first indexed search writes nothing and reads a neighbourhood, and the next only looks', async () => {
  const [first, otherK] = await afterRestart('g', search(['c41'], 4), search(['c41'], 3));
  expect(first.result.community.stats).toEqual({ algorithm: 'INDEXED_LOCAL', verticesRead: 5 });
  expect(writes(first)).toEqual([]);
  expect(first.bytesRead).toBeLessThan(db.feed ? 3000 : 2500);
  expect(otherK.statements).toHaveLength(1);
});

test('a search with no answer stops early, with or without the index', async () => {
  const [outside] = await afterRestart('g', search(['c1', 'leaf3'], 3));
  expect(outside.result.community).toMatchObject({ reason: { code: 'NOT_IN_FIRMTRUSS' }, stats: { verticesRead: 2 } });
  const [apart] = await afterRestart('g', search(['hub', 't1'], 3));
  expect(apart.result.community).toMatchObject({ reason: { code: 'NOT_CONNECTED' }, stats: { verticesRead: 4 } });
  const [online] = await afterRestart('g', search(['c1000'], 6, 'LOCAL'));
  expect(online.result.community.reason.code).toBe('NOT_IN_FIRMTRUSS');
  expect(verticesRead(online)).toBeLessThan(30);
});

test('500 members with their properties and skylines take a handful of statements, and a second page no search', async () => {
  const members = (first) => `community(query: ["hub"], k: 3, lambda: 1) { stats { verticesRead computeMs } community {
    vertices(first: ${first}) { nodes { key name properties skyline { k lambda } links { totalCount } } }
    links(first: ${first}) { nodes { skyline { k } to { name } } } } }`;
  const [, all, again] = await afterRestart('g', 'name', members(500), members(10));
  const { nodes } = all.result.community.community.vertices;
  expect(nodes).toHaveLength(500);
  expect(nodes[1]).toEqual({
    key: 'w0',
    name: null,
    properties: { key: 'w0' },
    skyline: [{ k: 3, lambda: 1 }],
    links: { totalCount: 3 },
  });
  expect(all.statements.length).toBeLessThanOrEqual(5);
  expect(again.result.community.stats).toEqual({ verticesRead: 0, computeMs: 0 });
});

test('the same search from many clients at once is run once', async () => {
  const server = await startStack(db.connection);
  const answers = await Promise.all(range(20).map(() => server.graph('g', search(['c81'], 4))));
  await server.close();
  expect(answers.map(({ community }) => community.community)).toEqual(Array(20).fill({ vertexCount: 5 }));
  expect(answers.map(({ community }) => community.stats.verticesRead).filter(Boolean)).toEqual([5]);
});

test('a batch shares its reads', async () => {
  const searches = range(40).map((i) => `{ query: ["c${4 * (i % 4) + 1}"], k: ${2 + (i % 3)}, lambda: 1 }`);
  const [, batch] = await afterRestart('g', 'name', `communities(searches: [${searches}]) { community { k } }`);
  expect(batch.result.communities.map(({ community }) => community.k)).toEqual(range(40).map((i) => 2 + (i % 3)));
  // A look, one read of all query vertices, and at most one more for each of the 12 distinct searches, which alone take two.
  expect(batch.statements.length).toBeLessThanOrEqual(14);
});

test.runIf(hasRealData && process.env.FIRMTRUSS_TEST_ALL)(
  'the same holds on dblp',
  { timeout: 1_800_000 },
  async () => {
    await importFiles(db.stack, 'dblp', [graphFile('dblp')]);
    const costs = [];
    for (const algorithm of ['AUTO', 'LOCAL', 'GLOBAL'])
      costs.push(...(await afterRestart('dblp', search(['11337'], 5, algorithm))));
    const [indexed, local, global] = costs;
    expect(indexed.result.community.stats.algorithm).toBe('INDEXED_LOCAL');
    expect(writes(indexed)).toEqual([]);
    expect(verticesRead(indexed)).toBeLessThanOrEqual(verticesRead(local));
    expect(indexed.rows).toBeLessThanOrEqual(local.rows);
    expect(local.rows).toBeLessThan(global.rows / 1000);
  },
);
