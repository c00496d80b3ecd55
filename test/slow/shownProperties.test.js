import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { PREVIEW } from '../support/linkedClub.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const LINK = `mutation ($input: GraphLinkInput!) { graphLink(input: $input) { ${USER_ERRORS} } }`;
/** A layer for each reader of evidence. */
const LAYERS = [
  { name: 'plain', types: ['KNOWS'] },
  { name: 'tested', types: ['KNOWS'], where: [{ property: 'note', equals: 'secret' }] },
  { name: 'shared', types: ['JOINED'], through: 'Club' },
  { name: 'path', path: [{ types: ['JOINED'] }, { types: ['JOINED'] }] },
];
const people = (rest) => ({ name: 'some', label: 'Person', keyProperty: 'id', layers: LAYERS, ...rest });
const SOME = people({
  nameProperty: 'name',
  attributeProperties: ['age'],
  where: [{ property: 'note', notEquals: 'gone' }],
  shownProperties: ['name', 'age', 'years', 'title'],
});
let stack;

beforeAll(async () => {
  await other.wipe();
  // Made up. Each value that must stay hidden has the word "secret".
  await other.run(`
    CREATE (club:Club {title: 'chess', note: 'secret'}) WITH club UNWIND ['a', 'b', 'c'] AS id
    CREATE (person:Person {id: id, name: toUpper(id), age: 30, note: 'secret-' + id})-[:JOINED]->(club)
    WITH collect(person) AS all UNWIND [0, 1, 2] AS i WITH all[i] AS one, all[(i + 1) % 3] AS next
    CREATE (one)-[:KNOWS {years: 3, note: 'secret'}]->(next)`);
  stack = await startStack(connection);
  for (const input of [SOME, people({ name: 'none', shownProperties: [] }), people({ name: 'all' })])
    await stack.mutate(LINK, { input });
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

const EXPORTS = ['CSV', 'GRAPHML', 'CYTOSCAPE_JSON'].map((format) => `${format}: export(format: ${format})`).join(' ');
const EVERYTHING = `vertex(key: "a") { name properties } link(from: "a", to: "b") { evidence { layer properties } }
  warnings leftOut { reason } group(query: ["a"]) { ${EXPORTS} }
  community(query: ["a"], k: 3, lambda: 1) { community { ${EXPORTS} explain(key: "b") { message } } }`;

test('vertices, evidence and exports have only the properties that are shown', async () => {
  const [some, none, all] = await Promise.all(['some', 'none', 'all'].map((name) => stack.graph(name, EVERYTHING)));
  expect(some.vertex).toEqual({ name: 'A', properties: { name: 'A', age: 30 } });
  expect(Object.fromEntries(some.link.evidence.map(({ layer, properties }) => [layer, properties]))).toEqual({
    plain: { years: 3 },
    tested: { years: 3 },
    shared: { title: 'chess' },
    path: { title: 'chess' },
  });
  expect(some.community.community.GRAPHML).toContain('"age"');
  expect([none.vertex, ...none.link.evidence].map(({ properties }) => properties)).toEqual(Array(5).fill({}));
  expect(JSON.stringify([some, none])).not.toMatch(/secret|note/);
  for (const part of [all.vertex, ...all.link.evidence, all.community.community.GRAPHML, all.group.CYTOSCAPE_JSON])
    expect(JSON.stringify(part)).toContain('secret');
});

test('so have a preview’s crowded nodes', async () => {
  const { crowded } = (await stack.ask(PREVIEW, { input: SOME })).database.preview;
  expect(crowded).toEqual([{ layer: 'shared', vertexCount: 3, properties: { title: 'chess' } }]);
});

test('a request cannot search, compare or be told of another property', async () => {
  const found = (graph, search) => stack.graph(graph, `vertices(search: "${search}") { totalCount }`);
  expect([await found('some', 'secret'), await found('some', 'B')].map(({ vertices }) => vertices.totalCount)).toEqual([
    0, 1,
  ]);
  expect((await stack.graphError('some', 'community(query: ["secret-a"]) { community { k } }')).message).not.toContain(
    '"a"',
  );
  const attributed = 'attributedCommunity(query: ["a"], k: 3, lambda: 1, attributes: ["note"]) { community { k } }';
  expect((await stack.graphError('some', attributed)).message).toMatch(/^There is no attribute "note"\./);
});

test.each([
  [{ nameProperty: 'note' }, ['nameProperty']],
  [{ attributeProperties: ['age', 'note'] }, ['attributeProperties', '1']],
  [{ layers: [{ types: ['KNOWS'], splitBy: 'note' }] }, ['layers', '0', 'splitBy']],
])('%j would show a hidden property, and is refused', async (part, field) => {
  const { graphLink } = await stack.ask(LINK, { input: people({ name: 'bad', shownProperties: ['age'], ...part }) });
  const message = 'Clients would see the values of "note" through this, so it must be in `shownProperties`.';
  expect(graphLink.userErrors).toEqual([{ code: 'INVALID', message, field: ['input', ...field] }]);
});
