// Graphs whose vertices have several labels, on made-up people and companies.
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { namesOf } from '../../dist/src/store/definition.js';
import { PlainLayers } from '../../dist/src/store/layers/plainLayers.js';
import { readEdgesAround, readWholeGraph } from '../../dist/src/store/layers/readEdges.js';
import { findNodes, rescanGraph } from '../../dist/src/store/layers/rescan.js';
import { definitionOf } from '../../dist/src/store/linking/linkInput.js';
import { statement } from '../../dist/src/store/neo4j/statement.js';
import { Store } from '../../dist/src/store/store.js';
import { GraphReader } from '../../dist/src/store/versions/graphReader.js';
import { PREVIEW } from '../support/linkedClub.js';
import { bothWays, GRAPH_LINK, link, shownEdges, unlink } from '../support/linkedModels.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

/** Zoë trades under her own name, and one company is also marked as a person, but has no key of one. */
const TRADE = `
  CREATE (ann:Person {id: 7, name: 'Ann'}), (odd:Person {id: 'Company:x'}), (zoe:Person:Company {id: 'z', no: 9, name: 'Zoë'}),
    (acme:Company {no: 7, title: 'Acme', form: 'Ltd', open: true}), (bolt:Company:Person {no: 'a:1', title: 'Bolt', open: true}),
    (shut:Company {no: 8, open: false}), (:Company {open: true}), (bank:Bank {no: 1}),
    (ann)-[:PAID {amount: 60}]->(acme), (acme)-[:PAID {amount: 40}]->(ann), (acme)-[:PAID {amount: 5}]->(bolt),
    (bolt)-[:PAID {amount: 100}]->(ann), (odd)-[:PAID]->(zoe), (ann)-[:PAID {amount: 500}]->(shut), (bolt)-[:PAID]->(bank)`;
const COMPANIES = {
  label: 'Company',
  keyProperty: 'no',
  nameProperties: ['title', 'form'],
  where: [{ property: 'open', equals: true }],
};
const PAID = { types: ['PAID'] };
const trade = (rest) => ({
  name: 'trade',
  label: 'Person',
  keyProperty: 'id',
  nameProperty: 'name',
  also: [COMPANIES],
  layers: [PAID, { ...PAID, name: 'much', minSum: { property: 'amount', atLeast: 100 } }],
  ...rest,
});
const EDGES = bothWays([
  ['7', 'Company:7', 'PAID'],
  ['7', 'Company:7', 'much'],
  ['7', 'Company:a:1', 'PAID'],
  ['7', 'Company:a:1', 'much'],
  ['Company:7', 'Company:a:1', 'PAID'],
  ['Company:x', 'z', 'PAID'],
]);
const ring = (fields) => `community(query: ["Company:7"], k: 3, lambda: 1) { community { ${fields} } }`;

const connection = inject('neo4j');
const other = otherProgram(connection);
const store = Store.open(connection);
let stack;
beforeAll(async () => {
  stack = await startStack(connection, { limits: { workers: 1 } });
});
beforeEach(async () => {
  await other.wipe();
  await other.run(TRADE);
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await Promise.all([other.close(), store.database.close()]);
});

const traces = () =>
  other.run(
    `MATCH (n) UNWIND keys(n) AS name WITH name WHERE name STARTS WITH 'firmtruss_' RETURN count(*) AS properties`,
  );
const lookupIndexes = async () =>
  (await other.run('SHOW RANGE INDEXES YIELD labelsOrTypes AS labels ORDER BY labels')).flatMap(({ labels }) => labels);

test('a node is of the first label whose key it has, and is listed, found and exported as such', async () => {
  const { preview } = (await stack.ask(PREVIEW, { input: trade() })).database;
  expect(preview).toMatchObject({ vertexCount: 5, linkCount: 4 });
  expect(Object.fromEntries(preview.leftOut.map(({ reason, count }) => [reason, count]))).toEqual({
    'repeated edges': 1,
    'nodes without a key': 1,
    'ways in "much" that lack a usable property': 1,
    'relationships to nodes of other labels': 1,
  });
  await link(stack, trade());
  const listed = [];
  for (let after = null, more = true; more; ) {
    const fields = '{ totalCount nodes { key name labels } pageInfo { endCursor hasNextPage } }';
    const { vertices } = await stack.graph('trade', `vertices(first: 2, after: ${JSON.stringify(after)}) ${fields}`);
    expect(vertices.totalCount).toBe(5);
    listed.push(...vertices.nodes);
    ({ endCursor: after, hasNextPage: more } = vertices.pageInfo);
  }
  expect(listed).toEqual([
    { key: '7', name: 'Ann', labels: ['Person'] },
    { key: 'Company:7', name: 'Acme Ltd', labels: ['Company'] },
    { key: 'Company:a:1', name: 'Bolt', labels: ['Company', 'Person'] },
    { key: 'Company:x', name: null, labels: ['Person'] },
    { key: 'z', name: 'Zoë', labels: ['Company', 'Person'] },
  ]);
  const absent = ['Company:9', 'Company:8', 'Company:07', 'Person:7', 'a:1', `Company:${'9'.repeat(30)}`];
  const asked = await stack.graph('trade', absent.map((key, i) => `v${i}: vertex(key: "${key}") { key }`).join(' '));
  expect(Object.values(asked)).toEqual(absent.map(() => null));
  for (const [wanted, meant] of Object.entries({ 'a:1': '"Company:a:1"?', 'Person:7': '"7"?', Bolt: '"Company:a:1".' }))
    expect((await stack.graphError('trade', `skyline(query: ["${wanted}"]) { k }`)).message).toContain(meant);

  const found = async (search) =>
    (await stack.graph('trade', `vertices(search: "${search}") { nodes { key } }`)).vertices.nodes.map(
      ({ key }) => key,
    );
  expect(await Promise.all(['7', 'company:7', 'ltd acme'].map(found))).toEqual([
    ['7', 'Company:7'],
    ['Company:7'],
    ['Company:7'],
  ]);
  const { community } = await stack.graph('trade', ring('export(format: CYTOSCAPE_JSON)'));
  const acme = JSON.parse(community.community.export).elements.nodes.find(({ data }) => data.id === 'Company:7');
  expect(acme.data).toMatchObject({ name: 'Acme Ltd', title: 'Acme', form: 'Ltd' });
  const { link: paid } = await stack.graph(
    'trade',
    'link(from: "Company:a:1", to: "7") { evidence { layer from to } }',
  );
  expect(paid.evidence).toEqual(['PAID', 'much'].map((layer) => ({ layer, from: 'Company:a:1', to: '7' })));
});

test('each label has its lookup index, its index properties and its saved members, and all of that goes again', async () => {
  await link(stack, trade());
  await link(stack, { name: 'firms', label: 'Company', keyProperty: 'no', layers: [PAID] });
  expect(await lookupIndexes()).toEqual(['Company', 'Person']);
  const lookUp = statement('index/readPacks', { keys: ['7'] }, namesOf(definitionOf(trade())));
  const { summary } = await other.driver.executeQuery(`EXPLAIN ${lookUp.text}`, lookUp.parameters);
  const leaves = ({ operatorType, children }) => (children.length > 0 ? children.flatMap(leaves) : operatorType);
  expect(leaves(summary.plan).join()).toMatch(/^NodeIndexSeek\S*,NodeIndexSeek[^,]*$/);

  await stack.buildIndex('trade');
  expect(await traces()).toEqual([{ properties: 10n }]);
  expect(await shownEdges(stack, 'trade')).toEqual(EDGES);
  const { community } = await stack.graph('trade', ring('id'));
  const save = `mutation ($id: ID!) { communitySave(id: $id, name: "ring") { cypher ${USER_ERRORS} } }`;
  const members = await other.run((await stack.mutate(save, community.community)).cypher);
  expect(members.map(({ member: { properties } }) => properties.title ?? properties.name).sort()).toEqual([
    'Acme',
    'Ann',
    'Bolt',
  ]);
  await unlink(stack, 'trade');
  expect([await traces(), await lookupIndexes()]).toEqual([[{ properties: 0n }], ['Company']]);
  await link(stack, trade());
  await unlink(stack, 'firms');
  expect(await lookupIndexes()).toEqual(['Company', 'Person']);
});

test('plain layers are read around hubs, and by their digests, across the labels', async () => {
  const input = trade({ also: [{ ...COMPANIES, where: null }], layers: [PAID] });
  await link(stack, input);
  const reader = new GraphReader(store, await store.readVersion('trade'), unmonitored);
  const hubs = [];
  const bound = { mostEdges: 2, layers: null };
  const around = await reader.read((context) =>
    readEdgesAround(context, ['Company:7'], {
      hubs: { ...bound, found: (key) => hubs.push(key) },
      withNeighbours: true,
    }),
  );
  expect([[...around.keys()].sort(), hubs]).toEqual([['Company:7', 'Company:a:1'], ['7']]);
  const among = await reader.read((context) => new PlainLayers(context).readAmong(['7', 'Company:8', 'z'], bound));
  expect(among).toEqual([['7', 'Company:8', 'PAID']]);

  await other.run('UNWIND range(100, 199) AS i CREATE (:Person {id: i})-[:PAID]->(:Company {no: i})');
  const { named } = await reader.read(readWholeGraph);
  await other.run('MATCH (a:Person {id: 100}), (b:Company {no: 101}) CREATE (a)-[:PAID]->(b), (:Company)');
  const { summary } = await rescanGraph(reader, findNodes(reader, named), unmonitored);
  expect(summary).toMatchObject({ vertexCount: 206, linkCount: 106 });
  expect(summary.leftOut.filter(({ reason }) => reason.includes('key')).map(({ count }) => count)).toEqual([2]);
});

test('a server that may not write reads them too, and names the index that each label lacks', async () => {
  await other.run('CREATE INDEX FOR (person:Person) ON (person.id)');
  await other.run('CALL db.awaitIndexes()');
  const reader = await startStack({ ...connection, readOnly: true }, { limits: { workers: 1 } });
  try {
    await link(reader, trade());
    await reader.buildIndex('trade');
    expect(await shownEdges(reader, 'trade')).toEqual(EDGES);
    const { warnings } = await reader.graph('trade', 'warnings');
    expect(warnings.filter((warning) => warning.includes('range index'))).toEqual([
      expect.stringContaining('FOR (vertex:`Company`) ON (vertex.`no`)'),
    ]);
    expect(await traces()).toEqual([{ properties: 0n }]);
  } finally {
    await reader.close();
  }
});

test('what cannot work is refused, with the field at fault', async () => {
  await other.run("CREATE (:Twin {id: 'Company:7', name: 'Twin'})");
  const also = (rest) => ({ also: [{ ...COMPANIES, ...rest }] });
  const layer = (rest) => ({ layers: [{ ...PAID, ...rest }] });
  const sum = (rest) => layer({ minSum: { property: 'amount', atLeast: 1, ...rest } });
  for (const [fault, field, message] of [
    [also({ label: 'Person', where: null }), 'also.0.label', /"Person" is given twice/],
    [also({ label: 'Compny' }), 'also.0.label', /Did you mean "Company"/],
    [also({ keyProperty: 'open' }), 'also.0.keyProperty', /holds BOOLEAN values/],
    [also({ nameProperties: ['titel'] }), 'also.0.nameProperties.0', /Did you mean "title"/],
    [also({ where: [{ on: 'Person', property: 'open', equals: true }] }), 'also.0.where.0.on', /"Company" here/],
    [{ shownProperties: ['name', 'title'] }, 'also.0.nameProperties.1', /`shownProperties`/],
    [{ label: 'Twin' }, 'also', /^The keys of "Twin" and "Company" nodes are not unique: several have "Company:7"/],
    [
      layer({ name: 'p', types: null, path: [{ ...PAID, label: 'Bank' }] }),
      'layers.0.path.0.label',
      /"Person" or "Company"/,
    ],
    [layer({ minCount: 0 }), 'layers.0.minCount', /at least 1/],
    [sum({ property: 'amont' }), 'layers.0.minSum.property', /Did you mean "amount"/],
    [sum({ on: 'Person' }), 'layers.0.minSum.on', /can be "PAID" here/],
    [
      layer({ through: 'Company', minSum: { property: 'title', atLeast: 1 } }),
      'layers.0.minSum.property',
      /needs numbers/,
    ],
  ]) {
    expect((await stack.ask(GRAPH_LINK, { input: trade(fault) })).graphLink.userErrors).toEqual([
      { code: 'INVALID', field: ['input', ...field.split('.')], message: expect.stringMatching(message) },
    ]);
  }
});
