// database, preview and graphLink: what they show, what they refuse, and what they leave behind.
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { unwatched } from '../../dist/src/core/watch.js';
import { readEdgesAround, readWholeGraph } from '../../dist/src/store/edges.js';
import { defineLinked } from '../../dist/src/store/linked/linkGraph.js';
import { definitionOf } from '../../dist/src/store/linked/linkInput.js';
import { previewLink } from '../../dist/src/store/linked/preview.js';
import { Store } from '../../dist/src/store/store.js';
import { bothWays, GRAPH_LINK, link, shownEdges, unlink } from '../support/linkedModels.js';
import { otherProgram, startStack, USER_ERRORS } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const store = new Store(connection);
let stack;
beforeAll(async () => {
  stack = await startStack(connection, { limits: { workers: 1 } });
});
beforeEach(() => other.wipe());
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await Promise.all([other.close(), store.database.close()]);
});

const CLUB = `
  CREATE (a:Person {id: 'a', age: 30, big: 9007199254740993, born: date('1994-02-03'), home: point({x: 1, y: 2})}),
    (b:Person {id: 2, age: 40}), (c:Person {id: 'c', age: 50}), (d:Person {id: 'd'}), (keyless:Person {age: 20}),
    (chess:Club {title: 'chess', since: datetime('2020-01-31T23:30[America/New_York]')}), (choir:Club {title: 'choir'}),
    (a)-[:KNOWS {years: 3}]->(b), (b)-[:KNOWS {years: 9}]->(a), (b)-[:KNOWS {years: 5}]->(c), (c)-[:KNOWS {years: 4}]->(a),
    (c)-[:KNOWS]->(d), (a)-[:KNOWS {years: 1}]->(a), (a)-[:KNOWS {years: 1}]->(chess), (a)-[:KNOWS]->(keyless)
  FOREACH (member IN [a, b, c, d, keyless] | CREATE (member)-[:JOINED]->(chess))
  FOREACH (member IN [a, b] | CREATE (member)-[:JOINED]->(choir))`;
const KNOWS = { types: ['KNOWS'] };
const JOINED = { types: ['JOINED'], through: 'Club' };
const people = (rest) => ({ name: 'people', label: 'Person', keyProperty: 'id', layers: [KNOWS, JOINED], ...rest });
const SUMMARY = 'vertexCount linkCount layers { name edgeCount } leftOut { reason count } warnings';
const PREVIEW = `query ($input: GraphLinkInput!) { database { preview(input: $input) { ${SUMMARY} crowded { layer vertexCount properties } } } }`;

const lastCommit = async () => (await store.database.look({ text: 'RETURN 1' })).mark.bookmark;
const read = async (input, work, watch = unwatched) => {
  const run = (runner) => work({ runner, definition: definitionOf(input), now: Date.now(), watch });
  return (await store.database.read(run, { together: true })).value;
};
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

test('a preview writes nothing, and shows what linking then gives', async () => {
  await other.run(CLUB);
  const long = { name: 'long', ...KNOWS, where: [{ property: 'years', atLeast: 3 }] };
  const none = { name: 'none', ...KNOWS, where: [{ property: 'years', atLeast: 99 }] };
  const input = people({
    layers: [
      KNOWS,
      long,
      { ...long, name: 'again' },
      none,
      JOINED,
      { ...JOINED, name: 'small', maxShared: 3 },
      { ...JOINED, name: 'from', splitBy: 'since', splitEvery: 'MONTH', minShared: 2 },
    ],
  });
  const before = await lastCommit();
  const { crowded, ...summary } = (await stack.ask(PREVIEW, { input })).database.preview;
  expect(await lastCommit()).toBe(before);
  expect(summary).toEqual({
    vertexCount: 4,
    linkCount: 6,
    layers: Object.entries({ KNOWS: 4, long: 3, again: 3, none: 0, JOINED: 6, small: 1 }).map(([name, edgeCount]) => ({
      name,
      edgeCount,
    })),
    leftOut: Object.entries({
      'self-loops': 1,
      'repeated edges': 3,
      'nodes without a key': 1,
      'ways in "long" that lack a usable property': 1,
      'ways in "again" that lack a usable property': 1,
      'ways in "none" that lack a usable property': 1,
      'shared nodes in "small" beyond maxShared': 1,
      'ways in "from" that lack a usable property': 2,
      'relationships to nodes of other labels': 1,
    }).map(([reason, count]) => ({ reason, count })),
    warnings: [
      'The layer "none" has no edges.',
      'The layer "JOINED" is made mostly by one shared node, whose 4 vertices give 6 of its 6 edges. A clique is a truss by itself, so a community at λ = 1 may be no more than that node.',
      'The layer "from" has no edges.',
      'The layers "long" and "again" are nearly the same: 3 of their 3 links are in both. They count twice towards λ for one fact.',
    ],
  });
  expect(crowded.filter(({ layer }) => layer === 'small')).toEqual([
    {
      layer: 'small',
      vertexCount: 4,
      properties: { title: 'chess', since: '2020-01-31T23:30:00-05:00[America/New_York]' },
    },
    { layer: 'small', vertexCount: 2, properties: { title: 'choir' } },
  ]);
  await link(stack, input);
  expect(await stack.graph('people', SUMMARY)).toEqual(summary);
});

test('a graph of types alone counts what it leaves out, and takes nulls for defaults', async () => {
  await other.run(CLUB);
  const layer = { ...KNOWS, name: null, path: null, through: null, maxShared: null, minShared: null, where: null };
  await link(
    stack,
    people({ layers: [layer], where: null, nameProperty: null, attributeProperties: null, indexStorage: null }),
  );
  expect(await stack.graph('people', 'origin edgeCount leftOut { count } index { storage }')).toEqual({
    origin: 'LINKED',
    edgeCount: 4,
    leftOut: Array(4).fill({ count: 1 }),
    index: { storage: 'NODES' },
  });
});

test('a refused link names the field at fault, and commits nothing', async () => {
  await other.run(CLUB);
  await other.run("CREATE (:Twin {id: 7}), (:Twin {id: '7'})");
  const layer = (rest) => ({ layers: [{ ...KNOWS, ...rest }] });
  const path = (hops, rest) => ({
    layers: [{ name: 'p', path: hops.map((label) => ({ types: ['JOINED'], label })), ...rest }],
  });
  const age = (rest) => ({ where: [{ property: 'age', ...rest }] });
  const before = await lastCommit();
  for (const [fault, field, message] of [
    [{ name: '' }, 'name', 'A graph name cannot be empty.'],
    [{ label: 'person' }, 'label', 'No node has the label "person". Did you mean "Person"?'],
    [{ label: '_FirmTrussGraph' }, 'label', 'The label "_FirmTrussGraph" is firmtruss\'s own, and cannot be linked.'],
    [{ keyProperty: 'ID' }, 'keyProperty', 'The "Person" nodes have no property "ID". Did you mean "id"?'],
    [
      { keyProperty: 'born' },
      'keyProperty',
      'The property "born" of "Person" nodes holds DATE values, but a key is text or an integer.',
    ],
    [{ label: 'Twin' }, 'keyProperty', 'The key "id" is not unique among "Twin" nodes: several have "7".'],
    [{ label: 'Twin', ...layer() }, 'keyProperty', /several have "7"/],
    [{ nameProperty: 'firmtruss_links' }, 'nameProperty', /firmtruss's own/],
    [{ attributeProperties: ['age', 'aeg'] }, 'attributeProperties.1', /Did you mean "age"/],
    [{ attributeProperties: ['home'] }, 'attributeProperties.0', /holds POINT values/],
    [age({ withinDays: -1 }), 'where.0.withinDays', /at least 0/],
    [age({ equals: null }), 'where.0', /needs `equals`/],
    [age({ equals: [1, 2] }), 'where.0.equals', /takes a number/],
    [age({ atLeast: '2024-02-30' }), 'where.0.atLeast', 'There is no date "2024-02-30".'],
    [age({ notEquals: true }), 'where.0.property', /holds INTEGER values, and the condition can be compared with none/],
    [{ layers: [] }, 'layers', /Give 1 to/],
    [{ layers: [KNOWS, KNOWS] }, 'layers.1.name', /Two layers are called "KNOWS"/],
    [
      {
        layers: [
          { ...KNOWS, splitBy: 'years' },
          { ...JOINED, name: 'KNOWS:3' },
        ],
      },
      'layers.1.name',
      /splitting "KNOWS"/,
    ],
    [{ layers: [{}] }, 'layers.0', /either `types` or `path`/],
    [layer({ types: [] }), 'layers.0.types', /at least one/],
    [
      layer({ types: ['KNOWS', 'JOINS'] }),
      'layers.0.types.1',
      'No relationship has the type "JOINS". Did you mean "JOINED"?',
    ],
    [layer({ types: ['FIRMTRUSS_MEMBER'] }), 'layers.0.types.0', /firmtruss's own/],
    [layer({ through: 'Clubs' }), 'layers.0.through', /Did you mean "Club"/],
    [layer({ minShared: 2 }), 'layers.0.minShared', /needs `through`/],
    [layer({ through: 'Club', maxShared: 1 }), 'layers.0.maxShared', /at least 2/],
    [layer({ overlap: { start: 'years', end: 'years' } }), 'layers.0.overlap', /needs `types` and `through`/],
    [
      layer({ through: 'Club', overlap: { start: 'years', end: 'year' } }),
      'layers.0.overlap.end',
      /Did you mean "years"/,
    ],
    [layer({ splitEvery: 'DAY' }), 'layers.0.splitEvery', /needs `splitBy`/],
    [layer({ through: 'Club', splitBy: 'title', splitEvery: 'DAY' }), 'layers.0.splitBy', /holds STRING values/],
    [
      layer({ where: [{ on: 'Club', property: 'title', equals: 'x' }] }),
      'layers.0.where.0.on',
      /"Person" or "KNOWS" here/,
    ],
    [path(['Club', null], { name: null }), 'layers.0.name', /needs a `name`/],
    [path(['Club']), 'layers.0.path.0.label', /last hop reaches "Person"/],
    [path(Array(7).fill(null)), 'layers.0.path', /1 to 6 hops/],
    [path(['Club', 'Person', 'Club', null], { through: 'Club' }), 'layers.0.through', /more than once/],
    [path(['Club', null], { through: 'Person' }), 'layers.0.through', /No hop between/],
    [path(['Club', null], { splitBy: 'title' }), 'layers.0.splitBy', /needs `through`/],
  ]) {
    expect((await stack.ask(GRAPH_LINK, { input: people(fault) })).graphLink).toEqual({
      graph: null,
      userErrors: [
        {
          code: 'INVALID',
          field: ['input', ...field.split('.')],
          message: message instanceof RegExp ? expect.stringMatching(message) : message,
        },
      ],
    });
  }
  const { errors } = await stack.request(PREVIEW, { input: people({ label: 'person' }) });
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(['BAD_USER_INPUT']);
  expect(await lastCommit()).toBe(before);
});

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
  const dying = new Store(connection);
  const uncounted = dying.database.uncounted.bind(dying.database);
  dying.database.uncounted = async (query) => {
    await uncounted(query);
    if (query.text.includes('CREATE RANGE INDEX')) dying.database.write = () => Promise.reject(new Error('Dead.'));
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
  const keys = [odd('a'), odd('b'), '__proto__'];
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

test('a hub costs no more than maxShared, a large graph is sampled, and one too large is refused', async () => {
  await other.run(
    `CREATE (hub:Club) WITH hub UNWIND range(0, 299) AS pair CREATE (club:Club)
     FOREACH (i IN [0, 1] | CREATE (hub)<-[:JOINED]-(:Person {id: 2 * pair + i})-[:JOINED]->(club))`,
  );
  const input = people({ layers: [{ ...JOINED, maxShared: 10 }] });
  let steps = 0;
  const counting = { ...unwatched, spend: (some) => (steps += some) };
  expect(await read(input, (source) => readEdgesAround(source, ['0']), counting)).toEqual(
    new Map([['0', [['1', 'JOINED']]]]),
  );
  // A half-way costs 200 steps, and the hub has 600.
  expect(steps).toBeLessThan(200 * 30);

  const whole = await read(input, (source) => previewLink(source, 100));
  expect(whole).toMatchObject({ linkCount: 300, warnings: [] });
  expect(whole.crowded.map(({ vertexCount }) => vertexCount)).toEqual([600, ...Array(9).fill(2)]);
  const sample = await read(input, (source) => previewLink(source, 100, 120));
  expect(sample).toMatchObject({ vertexCount: 600, warnings: [expect.stringMatching(/a sample, down to 10%/)] });
  expect(sample.linkCount).toBeOneOf([30, 31]);

  await expect(
    read(people({ layers: [JOINED] }), (source) => readWholeGraph(source, { megabytes: 1 })),
  ).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: 'With the layer "JOINED", the graph outgrows 1 MB. Lower `maxShared`, or narrow it with `where`.',
  });
});
