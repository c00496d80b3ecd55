import { buildSchema, isEnumType, isIntrospectionType, isSpecifiedScalarType } from 'graphql';
import { beforeAll, describe, expect, test } from 'vitest';
import { typeDefs } from '../../dist/resolvers/index.js';
import { clique } from '../support/graphs.js';
import { startStack, USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

// A made-up office: two teams that share dee, a trio apart, and a stranger.
const EDGES = [
  ...clique(['ann', 'bob', 'cy', 'dee'], ['work', 'lunch']),
  ...clique(['dee', 'eve', 'fay'], ['work']),
  ...clique(['xi', 'yo', 'zed'], ['lunch']),
  ['fay', 'gus', 'work'],
];

const db = freshDatabase();
const SET = `mutation ($graph: String!, $vertices: [VertexInput!]!) { verticesSet(graph: $graph, vertices: $vertices) { changed skipped ${USER_ERRORS} } }`;

beforeAll(async () => {
  for (const graph of ['indexed', 'plain']) {
    await db.stack.createGraph(graph, EDGES, { index: false });
    const skills = { ann: ['go'], bob: ['go'], cy: ['go'], dee: ['go', 'sql'], eve: ['art'], fay: ['art'] };
    const vertices = Object.entries(skills).map(([key, list]) => ({
      key,
      name: `${key} Ölander`,
      attributes: { skills: list },
      properties: { desk: 7 },
    }));
    await db.stack.mutate(SET, { graph, vertices });
  }
  await db.stack.buildIndex('indexed');
});

test('every type, field, argument and value has a description', () => {
  const types = Object.values(buildSchema(typeDefs.join('\n')).getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) =>
    isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {}),
  );
  const all = [...types, ...parts, ...parts.flatMap((part) => part.args ?? [])];
  expect(all.filter((part) => !part.description).map((part) => part.name)).toEqual([]);
});

describe.each(['indexed', 'plain'])('on the %s graph', (name) => {
  const graph = (fields) => db.stack.graph(name, fields);
  const indexed = name === 'indexed';

  test('counts, layers and the index', async () => {
    expect(
      await graph(
        'origin label vertexCount linkCount edgeCount layers { name edgeCount } attributeNames index { status maxKByLambda }',
      ),
    ).toEqual({
      origin: 'CREATED',
      label: indexed ? 'Indexed' : 'Plain',
      ...{ vertexCount: 10, linkCount: 13, edgeCount: 19, attributeNames: ['skills'] },
      layers: [
        { name: 'work', edgeCount: 10 },
        { name: 'lunch', edgeCount: 9 },
      ],
      index: indexed ? { status: 'FRESH', maxKByLambda: [4, 4] } : { status: 'NONE', maxKByLambda: null },
    });
  });

  test('a vertex and its links', async () => {
    expect(
      await graph(`vertex(key: "fay") { name properties skyline { k lambda } links(layers: ["work"], first: 2) { totalCount nodes { to { key } } } }
        nobody: vertex(key: "nobody") { key }
        link(from: "bob", to: "ann") { from { key } layers skyline { k lambda } evidence { layer properties } }
        apart: link(from: "ann", to: "zed") { layers }`),
    ).toEqual({
      vertex: {
        name: 'fay Ölander',
        properties: { key: 'fay', name: 'fay Ölander', skills: ['art'], desk: 7 },
        skyline: [{ k: 3, lambda: 1 }],
        links: { totalCount: 3, nodes: [{ to: { key: 'dee' } }, { to: { key: 'eve' } }] },
      },
      nobody: null,
      link: {
        from: { key: 'bob' },
        layers: ['lunch', 'work'],
        skyline: [{ k: 4, lambda: 2 }],
        evidence: [
          { layer: 'lunch', properties: {} },
          { layer: 'work', properties: {} },
        ],
      },
      apart: null,
    });
  });

  test('a link on some layers has the evidence of those alone', async () => {
    const links = 'links(first: 1) { nodes { layers evidence(first: 1) { layer } } }';
    const { community } = await graph(`community(query: ["ann"], k: 4, layers: ["work"]) { community { ${links} } }`);
    expect(community.community.links.nodes).toEqual([{ layers: ['work'], evidence: [{ layer: 'work' }] }]);
  });

  /** Everything in a list, two at a time. `fields` has PAGE in place of the list's paging arguments. */
  async function walk(fields, listOf, node) {
    const items = [];
    for (let after = null, more = true; more; ) {
      const page = `first: 2, after: ${JSON.stringify(after)}) { totalCount edges { cursor node { ${node} } } pageInfo { hasNextPage hasPreviousPage endCursor } }`;
      const { edges, pageInfo, totalCount } = listOf(await graph(fields.replace('PAGE)', page)));
      expect(pageInfo).toMatchObject({ hasPreviousPage: after !== null, endCursor: edges.at(-1).cursor });
      items.push(...edges.map((edge) => edge.node));
      ({ endCursor: after, hasNextPage: more } = pageInfo);
      expect(items.length < totalCount).toBe(more);
    }
    return items;
  }

  test('lists page through everything once', async () => {
    const keys = async (filter) =>
      (await walk(`vertices(${filter} PAGE)`, (data) => data.vertices, 'key')).map(({ key }) => key).join(' ');
    expect(await keys('')).toBe('ann bob cy dee eve fay gus xi yo zed');
    expect(await keys('search: "öLAND"')).toBe('ann bob cy dee eve fay');
    expect(await keys('search: "Y"')).toBe('cy fay yo');
    expect(await keys('firmestAt: 1')).toBe('ann bob cy dee eve fay xi yo zed gus');
    expect(await keys('firmestAt: 2, search: "e "')).toBe('dee');
    const inCommunity = (list) => `community(query: ["eve"], k: 3, lambda: 1) { community { ${list}(PAGE) } }`;
    expect(await walk(inCommunity('vertices'), (data) => data.community.community.vertices, 'key')).toEqual([
      { key: 'dee' },
      { key: 'eve' },
      { key: 'fay' },
    ]);
    const links = await walk(inCommunity('links'), (data) => data.community.community.links, 'from { key } to { key }');
    expect(links.map(({ from, to }) => `${from.key}-${to.key}`)).toEqual(['dee-eve', 'dee-fay', 'eve-fay']);
    expect(
      await walk(
        'firmTrusses(k: 2, lambda: 1, layers: ["lunch"], PAGE)',
        (data) => data.firmTrusses,
        'vertexKeys queryDistance',
      ),
    ).toEqual([
      { vertexKeys: ['ann', 'bob', 'cy', 'dee'], queryDistance: null },
      { vertexKeys: ['xi', 'yo', 'zed'], queryDistance: null },
    ]);
  });

  test('a community with its measures, where k and λ are chosen and nulls mean the defaults', async () => {
    const { community } =
      await graph(`community(query: ["bob", "ann", "bob"], k: null, distance: null, algorithm: null, maxAgeSeconds: null) {
      community { k lambda vertexKeys linkCount edgeCount queryDistance diameter density(beta: null) modularity homophily
        layers { name edgeCount } compare(keys: ["ann", "zed"]) { precision recall } explain(key: "eve") { verdict } export(format: CSV) }
      reason { code } stats { algorithm within ageSeconds } }`);
    expect(community).toEqual({
      community: {
        ...{
          k: 4,
          lambda: 2,
          vertexKeys: ['ann', 'bob', 'cy', 'dee'],
          linkCount: 6,
          edgeCount: 12,
          queryDistance: 1,
          diameter: 1,
          density: 3,
        },
        modularity: expect.closeTo(12 / 19 - (26 / 38) ** 2, 9),
        homophily: expect.closeTo((6 + 6 * Math.SQRT1_2) / 4, 6),
        layers: [
          { name: 'lunch', edgeCount: 6 },
          { name: 'work', edgeCount: 6 },
        ],
        compare: { precision: 0.25, recall: 0.5 },
        explain: { verdict: 'NOT_IN_FIRMTRUSS' },
        export: expect.stringContaining('ann'),
      },
      reason: null,
      stats: { algorithm: indexed ? 'INDEXED_LOCAL' : 'LOCAL', within: null, ageSeconds: 0 },
    });
  });

  test('the other searches', async () => {
    expect(
      await graph(`skyline(query: ["ann", "eve"]) { k lambda }
        onLunch: skyline(query: ["ann"], layers: ["lunch"]) { k lambda }
        maximalFirmTruss(query: ["eve"], k: 3, lambda: 1) { community { vertexCount queryDistance } stats { algorithm } }
        attributedCommunity(query: ["dee"], k: 3, lambda: 1, p: "-Infinity", similarity: JACCARD) { community { vertexKeys homophily } stats { within } }
        weak: community(query: ["ann", "eve"], k: 4, lambda: 1) { reason { code message alternatives { k lambda } } }
        apart: community(query: ["ann", "xi"]) { reason { code alternatives { k } } }`),
    ).toEqual({
      skyline: [{ k: 3, lambda: 1 }],
      onLunch: [{ k: 4, lambda: 1 }],
      maximalFirmTruss: { community: { vertexCount: 6, queryDistance: 2 }, stats: { algorithm: null } },
      attributedCommunity: {
        community: { vertexKeys: ['ann', 'bob', 'cy', 'dee'], homophily: 1.5 },
        stats: { within: 'CLOSEST' },
      },
      weak: {
        reason: {
          code: 'NOT_IN_FIRMTRUSS',
          message: expect.stringContaining('"eve"'),
          alternatives: [{ k: 3, lambda: 1 }],
        },
      },
      apart: { reason: { code: 'NOT_CONNECTED', alternatives: [] } },
    });
  });

  test('one search of a batch fails alone', async () => {
    const { data, errors } = await db.stack.request(
      `{ graph(name: "${name}") { communities(searches: [{ query: ["xi"] }, { query: ["anne"] }, { query: ["gus"], k: 3 }]) { community { vertexCount } } } }`,
    );
    expect(data.graph.communities).toEqual([{ community: { vertexCount: 3 } }, null, { community: null }]);
    expect(errors).toMatchObject([{ path: ['graph', 'communities', 1], extensions: { code: 'BAD_USER_INPUT' } }]);
  });

  test.each([
    ['community(query: [])', /query/],
    ['community(query: ["ann"], k: 1)', /`k`.* 1/],
    ['community(query: ["ann"], lambda: 0)', /`lambda`.* 0/],
    ['community(query: ["anne"], k: 3, lambda: 1)', 'There is no vertex with the key "anne". Did you mean "ann"?'],
    [
      'community(query: ["anne"], k: 3, lambda: 1, algorithm: GLOBAL)',
      'There is no vertex with the key "anne". Did you mean "ann"?',
    ],
    [
      'community(query: ["Bob Ölander"])',
      'There is no vertex with the key "Bob Ölander". The vertex of that name has the key "bob".',
    ],
    ['community(query: ["ann"], layers: ["lunc"])', 'There is no layer "lunc". Did you mean "lunch"?'],
    ['community(query: ["ann"], layers: [])', /`layers` is empty/],
    ['community(query: ["ann"], maxAgeSeconds: -1)', /`maxAgeSeconds`.*-1/],
    [
      'attributedCommunity(query: ["ann"], attributes: ["skill"])',
      'There is no attribute "skill". Did you mean "skills"?',
    ],
    ['vertices(first: -1)', /`first`.*-1/],
    ['vertices(after: "nonsense")', /`after` is not a cursor/],
    ['vertices(firmestAt: 0)', /`firmestAt`.* 0/],
  ])('%s is refused by name', async (field, message) => {
    const error = await db.stack.graphError(name, `${field} { __typename }`);
    expect(error.code).toBe('BAD_USER_INPUT');
    expect(error.message).toMatch(message);
  });
});

test('homophily is 0 among members without attributes, and null in a graph without any', async () => {
  const fields = 'community(query: ["xi"]) { community { homophily } }';
  expect((await db.stack.graph('plain', fields)).community.community).toEqual({ homophily: 0 });
  await db.stack.createGraph('bare', EDGES, { index: false });
  expect((await db.stack.graph('bare', fields)).community.community).toEqual({ homophily: null });
});

test('an unknown graph, and an indexed search with no index', async () => {
  expect(await db.stack.graphError('indexd', 'name')).toEqual({
    code: 'BAD_USER_INPUT',
    message: 'There is no graph "indexd". Did you mean "indexed"?',
  });
  expect(
    await db.stack.graphError('plain', 'community(query: ["ann"], algorithm: INDEXED_LOCAL) { __typename }'),
  ).toMatchObject({ code: 'INDEX_NOT_FRESH' });
});

test.each([
  [
    'mutation ($edges: [EdgeInput!]!) { edgesAdd(graph: "plain", edges: $edges) { changed } }',
    { edges: Array(60).fill({ from: 'ann', to: 'bob', layer: 1 }) },
    /Too many errors/,
  ],
  ['query ($name: String = "plain") { graph(name: $name) { name } }', { name: null }, /"name".*must not be null/],
  ['query ($key: ID = "ann") { graph(name: "plain") { skyline(query: [$key]) { k } } }', { key: null }, /"query"/],
  ['query ($on: Boolean = true) { __typename @include(if: $on) }', { on: null }, /"if".*must not be null/],
])('bad variables are the fault of the client in %s', async (query, variables, message) => {
  const { errors } = await db.stack.request(query, variables);
  expect([...new Set(errors.map(({ extensions }) => extensions.code))]).toEqual(['BAD_USER_INPUT']);
  expect(errors.at(-1).message).toMatch(message);
});

test('an id gives its answer on another server, until that search gives another', async () => {
  await db.stack.createGraph('changing', EDGES);
  await db.stack.mutate(SET, {
    graph: 'changing',
    vertices: ['dee', 'eve', 'fay'].map((key) => ({ key, attributes: { age: 30 } })),
  });
  const found = await db.stack.graph(
    'changing',
    `a: community(query: ["eve"], k: 3) { community { id vertexKeys } }
     b: attributedCommunity(query: ["eve"], p: "-Infinity") { community { id vertexKeys } }
     c: firmTrusses(k: 3, lambda: 1) { nodes { id vertexKeys } }`,
  );
  const second = await startStack(db.connection);
  const byId = (id) => second.request('query ($id: ID!) { community(id: $id) { id vertexKeys } }', { id });
  try {
    await db.stack.addEdges('changing', [['xi', 'gus', 'work']]);
    for (const community of [found.a.community, found.b.community, ...found.c.nodes])
      expect(await byId(community.id)).toEqual({ data: { community } });
    await db.stack.addEdges('changing', [['eve', 'fay', 'lunch']]);
    expect((await byId(found.a.community.id)).errors).toMatchObject([{ extensions: { code: 'EXPIRED' } }]);
    expect((await byId('nonsense')).errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
  } finally {
    await second.close();
  }
});

const ODD = [
  'a`b',
  'x\\u0060) DETACH DELETE n //',
  'it\'s "so"',
  ' two  words ',
  'Ünï 图 🙂',
  '{{label}} $keys',
  'ends\\',
  '__proto__',
  '007',
];

test.each([ODD.slice(0, 5).join(''), ODD.slice(5).join('')])('odd text stays text in the graph %j', async (name) => {
  const before = (await db.other.run('MATCH (n) WHERE n.key IS NOT NULL RETURN count(n) AS n'))[0].n;
  await db.stack.createGraph(name, clique(ODD, ODD));
  const properties = Object.fromEntries(ODD.map((text) => [text, text]));
  await db.stack.mutate(SET, { graph: name, vertices: [{ key: ODD[1], properties }] });
  let id;
  for (const algorithm of ['GLOBAL', 'LOCAL', 'INDEXED_LOCAL']) {
    const { community, vertex } = await db.stack.graph(
      name,
      `community(query: ${JSON.stringify(ODD.slice(0, 2))}, layers: ${JSON.stringify(ODD.slice(1))}, algorithm: ${algorithm}) { community { id k lambda vertexKeys } }
       vertex(key: ${JSON.stringify(ODD[1])}) { properties }`,
    );
    expect(community.community).toMatchObject({ k: ODD.length, lambda: ODD.length - 1, vertexKeys: ODD.toSorted() });
    expect(Object.entries(vertex.properties).sort()).toEqual([...Object.entries(properties), ['key', ODD[1]]].sort());
    id = community.community.id;
  }
  const { cypher } = await db.stack.mutate(
    `mutation ($id: ID!, $name: String!) { communitySave(id: $id, name: $name) { cypher ${USER_ERRORS} } }`,
    { id, name },
  );
  expect((await db.other.run(cypher)).map(({ member }) => member.properties.key).sort()).toEqual(ODD.toSorted());
  await db.stack.mutate(`mutation ($name: String!) { graphDelete(name: $name) { ${USER_ERRORS} } }`, { name });
  expect(
    (await db.other.run('MATCH (n) WHERE n.key IS NOT NULL OR n:FirmTrussCommunity RETURN count(n) AS n'))[0].n,
  ).toBe(before);
});
