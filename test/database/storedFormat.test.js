import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { parseBookmark } from '../../src/store/neo4j/bookmark.js';
import { clique } from '../support/graphs.js';
import { USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase } from '../support/storedGraph.js';

const text = readFileSync(new URL('../fixtures/format-1.json', import.meta.url), 'utf8');
const fixture = JSON.parse(text, (_, value) => (value?.int === undefined ? value : BigInt(value.int)));
const OFFICE = [
  ...clique(['ann', 'bob', 'cy', 'Ünï 图'], ['work', 'lunch']),
  ...clique(['cy', 'dee', 'eve'], ['work']),
];

const db = freshDatabase();
const packs = () =>
  db.other.run(
    "MATCH (n) UNWIND keys(n) AS name WITH n, name WHERE name STARTS WITH 'firmtruss_' RETURN n[name] AS value ORDER BY elementId(n), name",
  );

beforeAll(async () => {
  for (const statement of fixture.schema) await db.other.run(statement);
  await db.other.run(
    `UNWIND $nodes AS node CREATE (n:$(node.labels)) SET n = node.properties
     WITH collect(n) AS made UNWIND $relationships AS r
     WITH made[toInteger(r[0])] AS a, r[1] AS type, made[toInteger(r[2])] AS b CREATE (a)-[:$(type)]->(b)`,
    fixture,
  );
});

test('a database of format version 1 opens whole, and its indexes need no rewriting', async () => {
  const stored = await packs();
  const members = (query) =>
    `community(query: ["${query}"], algorithm: INDEXED_LOCAL) { community { k lambda vertexKeys layers { name } } }`;
  expect(
    await db.stack.graph('office', `label attributeNames vertex(key: "ann") { properties } ${members('dee')}`),
  ).toEqual({
    label: 'Office',
    attributeNames: ['skills'],
    vertex: { properties: { key: 'ann', name: 'Ann', skills: ['go'], desk: 4 } },
    community: { community: { k: 3, lambda: 1, vertexKeys: ['cy', 'dee', 'eve'], layers: [{ name: 'work' }] } },
  });
  expect(await db.stack.graph('cast', `origin ${members('1')}`)).toEqual({
    origin: 'LINKED',
    community: { community: { k: 3, lambda: 1, vertexKeys: ['1', '2', '3'], layers: [{ name: 'film:Made-up' }] } },
  });
  expect(await packs()).toEqual(stored);
  expect(
    await db.stack.ask('query ($answerId: ID!) { community(id: $answerId) { vertexCount } }', {
      answerId: fixture.answerId,
    }),
  ).toEqual({ community: { vertexCount: 4 } });
  const job = fixture.nodes.find(({ labels }) => labels.includes('_FirmTrussJob')).properties;
  expect(await db.stack.jobEnd(job.id)).toMatchObject({ status: 'SUCCEEDED', progress: 1 });
});

test('it can be edited, and its chores and saved communities are understood', async () => {
  await db.stack.addEdges('office', [['bob', 'dee', 'work']]);
  await expectStoredIndex(db, 'office', [...OFFICE, ['bob', 'dee', 'work']]);
  await db.stack.mutate(`mutation { communityUnsave(graph: "office", name: "team") { ${USER_ERRORS} } }`);
  await db.stack.service.tidy();
  expect(await db.other.run("MATCH (n) WHERE n.key = 'left over' OR n:FirmTrussCommunity RETURN n")).toEqual([]);
});

test('a newer version is refused by name, and left as it is', async () => {
  const refusal = (what) => ({
    code: 'UNSUPPORTED_FORMAT',
    message: `${what} is stored in format version 2, and this release reads up to version 1. Upgrade firmtruss.`,
  });
  await db.other.run("MATCH (g:_FirmTrussGraph {name: 'office'}) SET g.format = 2");
  expect(await db.stack.graphError('office', 'name')).toEqual(refusal('The graph "office"'));
  await expect(db.stack.addEdges('office', [['x', 'y', 'work']])).rejects.toThrow('UNSUPPORTED_FORMAT');
  await db.other.run('MATCH (l:_FirmTrussLedger) SET l.format = 2');
  expect(await db.stack.graphError('cast', 'name')).toEqual(refusal('This database'));
  expect(await db.other.run("MATCH (n {key: 'x'}) RETURN n")).toEqual([]);
});

test.each([
  ['05', 5],
  ['c90100', 256],
  ['ca00010000', 65_536],
  ['cb0000000100000000', 2 ** 32],
  ['c901', null],
  ['8161', null],
])('the bookmark with the number %s is read as %s', (digits, number) => {
  const uuid = 'ab'.repeat(16);
  const bookmark = `FB:${Buffer.from(`91cc10${uuid}${digits}90`, 'hex').toString('base64')}`;
  expect(parseBookmark(bookmark)).toEqual({ text: bookmark, number, database: number === null ? null : uuid });
});
