// What linking adds to the database, and that all of it goes again.
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { defineLinked } from '../../dist/src/store/linking/linkGraph.js';
import { definitionOf } from '../../dist/src/store/linking/linkInput.js';
import { Store } from '../../dist/src/store/store.js';
import { CLUB, people } from '../support/linkedClub.js';
import { bothWays, GRAPH_LINK, link, shownEdges, unlink } from '../support/linkedModels.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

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

const dump = () =>
  Promise.all(
    [
      'MATCH (n) RETURN elementId(n) AS id, labels(n), properties(n) ORDER BY id',
      'MATCH (a)-[r]->(b) RETURN elementId(r) AS id, elementId(a), elementId(b), type(r), properties(r) ORDER BY id',
      'SHOW INDEXES YIELD createStatement RETURN createStatement ORDER BY createStatement',
      'SHOW CONSTRAINTS YIELD createStatement RETURN createStatement ORDER BY createStatement',
    ].map((text) => other.run(text)),
  );
const save = async (graph, query) => {
  const { community } = await stack.graph(
    graph,
    `community(query: ["${query}"], k: 3, lambda: 1) { community { id } }`,
  );
  return stack.mutate(
    `mutation ($id: ID!) { communitySave(id: $id, name: "kept") { cypher ${USER_ERRORS} } }`,
    community.community,
  );
};

test('linking, indexing and saving leave nothing behind, and `database` never shows them', async () => {
  await other.run(CLUB);
  const CATALOG = `{ database {
    labels { name nodeCount properties { name types } }
    relationshipTypes { name relationshipCount from to properties { name types } }
  } }`;
  const [before, { database }] = [await dump(), await stack.ask(CATALOG)];
  expect(database.labels[0]).toEqual({
    name: 'Club',
    nodeCount: 2,
    properties: [
      { name: 'since', types: ['ZONED DATETIME'] },
      { name: 'title', types: ['STRING'] },
    ],
  });
  expect(database.labels[1].properties.at(-1)).toEqual({ name: 'id', types: ['INTEGER', 'STRING'] });
  expect(database.relationshipTypes[1]).toMatchObject({
    relationshipCount: 8,
    from: ['Person'],
    to: ['Club', 'Person'],
  });
  const lookups = () =>
    other.run("SHOW RANGE INDEXES YIELD name, state WHERE name STARTS WITH 'firmtruss_' RETURN state");

  await link(stack, people({ attributeProperties: ['age'] }));
  await link(stack, people({ name: 'older', where: [{ property: 'age', atLeast: 40 }] }));
  expect((await stack.ask(GRAPH_LINK, { input: people() })).graphLink.userErrors).toMatchObject([
    { code: 'ALREADY_EXISTS', field: ['input', 'name'] },
  ]);
  await stack.buildIndex('people');
  await stack.buildIndex('older');
  const saved = await other.run((await save('people', 'a')).cypher);
  expect(saved.map(({ member }) => String(member.properties.id)).sort()).toEqual(['2', 'a', 'c', 'd']);
  expect(await stack.ask(CATALOG)).toEqual({ database });
  expect(
    await stack.graph(
      'people',
      `index { status } vertex(key: "a") { properties } link(from: "a", to: "2") { evidence(first: 3) { layer properties } }
       attributedCommunity(query: ["a"], k: 3, lambda: 1) { community { vertexKeys } }`,
    ),
  ).toEqual({
    index: { status: 'FRESH' },
    vertex: {
      properties: { id: 'a', age: 30, big: '9007199254740993', born: '1994-02-03', home: { srid: 7203, x: 1, y: 2 } },
    },
    link: {
      evidence: expect.toSatisfy(
        (found) =>
          found.length === 3 &&
          found[0].properties.years + found[1].properties.years === 12 &&
          found[2].layer === 'JOINED' &&
          'title' in found[2].properties,
      ),
    },
    attributedCommunity: { community: { vertexKeys: ['2', 'a', 'c'] } },
  });
  for (const edit of [
    'edgesAdd(graph: "people", edges: [{ from: "a", to: "d", layer: "KNOWS" }])',
    'edgesRemove(graph: "people", edges: [{ from: "a", to: "c", layer: "KNOWS" }])',
    'verticesSet(graph: "people", vertices: [{ key: "a", name: "A" }])',
    'verticesRemove(graph: "people", keys: ["a"])',
  ]) {
    expect((await stack.ask(`mutation { edit: ${edit} { userErrors { code } } }`)).edit.userErrors).toEqual([
      { code: 'READ_ONLY' },
    ]);
  }

  await unlink(stack, 'people');
  expect(await lookups()).toEqual([{ state: 'ONLINE' }]);
  expect(await shownEdges(stack, 'older')).toEqual(
    bothWays([
      ['2', 'c', 'KNOWS'],
      ['2', 'c', 'JOINED'],
    ]),
  );
  await unlink(stack, 'older');
  expect(await dump()).toEqual(before);
});

test('a key that the user has indexed gets no second index, and MEMORY writes on no node', async () => {
  await other.run(CLUB);
  await other.run('CREATE CONSTRAINT FOR (person:Person) REQUIRE person.id IS UNIQUE');
  const before = await dump();
  await link(stack, people({ indexStorage: 'MEMORY' }));
  await stack.buildIndex('people');
  const [nodes, ...rest] = await dump();
  expect([nodes.filter((node) => !node['labels(n)'][0].startsWith('_FirmTruss')), ...rest]).toEqual(before);
  await unlink(stack, 'people');
  expect(await dump()).toEqual(before);
});

test('a link that fails or dies after making the lookup index does not leave it', async () => {
  await other.run(CLUB);
  await other.run('CREATE (:Long {id: $id})', { id: 'x'.repeat(20_000) });
  const before = await dump();
  const { graphLink } = await stack.ask(GRAPH_LINK, { input: people({ label: 'Long' }) });
  expect(graphLink.userErrors).toMatchObject([{ message: expect.stringMatching(/A key may be too long/) }]);
  expect(await dump()).toEqual(before);

  // This store loses Neo4j for good once the index is made.
  const dying = Store.open(connection);
  const uncounted = dying.database.writeUncounted.bind(dying.database);
  dying.database.writeUncounted = async (query) => {
    await uncounted(query);
    if (query.text.includes('CREATE RANGE INDEX')) dying.database.write = () => Promise.reject(new Error('Dead.'));
    dying.uncancellable = () => dying;
  };
  await expect(defineLinked(dying, definitionOf(people()), {})).rejects.toThrow('Dead.');
  await dying.database.close();
  expect((await dump())[2]).toHaveLength(before[2].length + 1);
  await stack.service.tidy();
  expect(await dump()).toEqual(before);
});

test('any text can be a label, a type, a property or a key', async () => {
  const odd = (word) => `${word} \`'" \\u0060) {{label}} $x // 名前 🙂`;
  const [Person, Club, KNOWS, JOINED, id, size] = ['Person', 'Club', 'KNOWS', 'JOINED', 'id', 'size'].map(odd);
  const keys = [odd('a').repeat(60), '', '__proto__'];
  await other.run(
    `CREATE (club:$($Club)) SET club[$size] = $size
     WITH club UNWIND $keys AS key CREATE (person:$($Person))-[:$($JOINED)]->(club) SET person[$id] = key, person[$size] = 1
     WITH collect(person) AS all WITH all[0] AS a, all[1] AS b CREATE (a)-[knows:$($KNOWS)]->(b) SET knows[$size] = 2`,
    { Person, Club, KNOWS, JOINED, id, size, keys },
  );
  const before = await dump();
  const { database } = await stack.ask(
    '{ database { labels { name nodeCount } relationshipTypes { to properties { name } } } }',
  );
  expect(database).toEqual({
    labels: [
      { name: Club, nodeCount: 1 },
      { name: Person, nodeCount: 3 },
    ],
    relationshipTypes: [
      { to: [Club], properties: [] },
      { to: [Person], properties: [{ name: size }] },
    ],
  });
  const where = [{ property: size, atLeast: 1 }];
  const layers = [
    { types: [KNOWS], where },
    { name: 'club', types: [JOINED], through: Club, splitBy: size },
  ];
  await link(stack, { name: odd('graph'), label: Person, keyProperty: id, nameProperty: id, where, layers });
  const edges = bothWays([
    [keys[0], keys[1], KNOWS],
    ...keys.map((key, i) => [key, keys[(i + 1) % 3], `club:${size}`]),
  ]);
  expect(await shownEdges(stack, odd('graph'))).toEqual(edges);
  await stack.buildIndex(odd('graph'));
  expect(await shownEdges(stack, odd('graph'))).toEqual(edges);
  expect(await other.run((await save(odd('graph'), '__proto__')).cypher)).toHaveLength(3);
  await unlink(stack, odd('graph'));
  expect(await dump()).toEqual(before);
});
