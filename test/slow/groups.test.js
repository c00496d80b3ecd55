import { beforeAll, describe, expect, test } from 'vitest';
import { createGraph } from '../../dist/src/index.js';
import { clique } from '../support/graphs.js';
import { plantedGroups } from '../support/planted.js';
import { USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

// More vertices than one search reads.
const layers = Array(2).fill({ degree: 4, mixing: 0.15 });
const { edges: planted, truths } = plantedGroups({ vertices: 1300, sizes: [10, 40], layers, seed: 3 });
const EDGES = planted.filter(([u, v]) => u !== v).map((edge) => edge.map(String));
const library = createGraph({ edges: EDGES });
const db = freshDatabase();

const SAVE = `mutation ($id: ID!) { communitySave(id: $id, name: "suspects") { cypher ${USER_ERRORS} } }`;
const asList = (values) => JSON.stringify(values.map(String));

beforeAll(async () => {
  await db.stack.createGraph('plain', EDGES, { index: false });
  await db.stack.createGraph('indexed', EDGES);
});

describe.each(['indexed', 'plain'])('the graph that is %s', (graph) => {
  test("gives the library's groups, whatever has been cached", async () => {
    const searches = [
      { query: [truths[0][0]] },
      { query: truths[1].slice(0, 3) },
      { query: [truths[2][0], truths[3][0]] },
      { query: [truths[0][0]], layers: ['1'] },
    ];
    for (const search of [...searches, searches[0]]) {
      const { group } = await db.stack.graph(
        graph,
        `group(query: ${asList(search.query)}, layers: ${search.layers ? asList(search.layers) : null}) {
          vertexCount vertexKeys connected core { k lambda vertexKeys } stats { consistent }
          members(first: 1000) { edges { affinity inCore node { key } } }
          links(first: 1000) { nodes { from { key } to { key } layers } }
        }`,
      );
      const { vertexCount, vertexKeys, connected, core, members, links } = await library.group(search);
      expect(group).toEqual({
        ...{ vertexCount, vertexKeys, connected, stats: { consistent: true } },
        core: core && { k: core.k, lambda: core.lambda, vertexKeys: core.vertexKeys },
        members: { edges: members.map(({ key, ...rest }) => ({ ...rest, node: { key } })) },
        links: { nodes: links().map((link) => ({ ...link, from: { key: link.from }, to: { key: link.to } })) },
      });
    }
  });

  test("pages through the library's top communities, and each id gives its community again", async () => {
    const expected = await library.topCommunities({ maxSize: 30, first: Infinity });
    const page = async (after) =>
      (
        await db.stack.graph(
          graph,
          `topCommunities(maxSize: 30, first: 3, after: ${JSON.stringify(after)}) {
            totalCount pageInfo { endCursor } nodes { id vertexKeys score skyline { k lambda } }
          }`,
        )
      ).topCommunities;
    const first = await page(null);
    const nodes = [...first.nodes, ...(await page(first.pageInfo.endCursor)).nodes];
    expect([first.totalCount, nodes.length]).toEqual([expected.length, 6]);
    for (const [i, { id, ...node }] of nodes.entries()) {
      const one = expected[i];
      expect(node).toEqual({ vertexKeys: one.vertexKeys, score: await one.score(), skyline: one.skyline() });
      const again = await db.stack.ask(
        'query ($id: ID!) { community(id: $id) { vertexKeys score skyline { k lambda } } }',
        { id },
      );
      expect(again.community).toEqual(node);
    }
  });
});

test('members come in pages that repeat no search, and a group can be compared and exported', async () => {
  const query = [truths[4][0]];
  const expected = await library.group({ query });
  const keys = [];
  for (let after = null, more = true; more; ) {
    const { group } = await db.stack.graph(
      'plain',
      `group(query: ${asList(query)}) {
        stats { computeMs } members(first: 7, after: ${JSON.stringify(after)}) { nodes { key } pageInfo { endCursor hasNextPage } }
      }`,
    );
    if (after) expect(group.stats.computeMs).toBe(0);
    keys.push(...group.members.nodes.map(({ key }) => key));
    ({ endCursor: after, hasNextPage: more } = group.members.pageInfo);
  }
  expect(keys).toEqual(expected.members.map(({ key }) => key));

  const fields = `compare(keys: ${asList(truths[4])}) { f1 } export(format: CYTOSCAPE_JSON)`;
  const { group } = await db.stack.graph('plain', `group(query: ${asList(query)}) { ${fields} }`);
  const nodesOf = (text) => JSON.parse(text).elements.nodes.toSorted((a, b) => a.data.id - b.data.id);
  expect(group.compare.f1).toBe(expected.compare(truths[4]).f1);
  expect(nodesOf(group.export)).toEqual(nodesOf(expected.export('CYTOSCAPE_JSON')));
});

test('a group is saved by its id, until the graph gives another', async () => {
  await db.stack.createGraph('small', [
    ...clique(['a', 'b', 'c', 'd'], ['work']),
    ['d', 'guest', 'work'],
    ...clique(['x', 'y', 'z'], ['work']),
  ]);
  const { group } = await db.stack.graph('small', 'group(query: ["a"]) { id vertexKeys core { id vertexKeys } }');
  const { cypher } = await db.stack.mutate(SAVE, { id: group.id });
  const rows = await db.other.run(cypher);
  expect(rows.map(({ member }) => member.properties.key).sort()).toEqual(group.vertexKeys);
  expect(rows[0].community.properties).toMatchObject({ graph: 'small', name: 'suspects', query: ['a'] });
  expect(rows[0].community.properties).not.toHaveProperty('k');

  const BY_ID = 'query ($id: ID!) { community(id: $id) { id vertexKeys } }';
  expect((await db.stack.ask(BY_ID, { id: group.core.id })).community).toEqual(group.core);
  const { errors } = await db.stack.request(BY_ID, { id: group.id });
  expect(errors[0].message).toBe('This is the `id` of a group. Ask `group` for it again.');

  await db.stack.removeEdges('small', [['a', 'b', 'work']]);
  const { communitySave } = await db.stack.ask(SAVE, { id: group.id });
  expect(communitySave.userErrors).toMatchObject([{ message: expect.stringContaining('no longer gives this group') }]);
});

test.each([
  ['group', 'group(query: ["a"]) { id }'],
  ['community', 'community(query: ["a"]) { community { id } }'],
])('a %s that has just changed is saved as it was, only where its age is accepted', async (name, search) => {
  await db.stack.createGraph(name, clique([...'abc'], ['work']), { index: false });
  const { found } = await db.stack.graph(name, `found: ${search}`);
  await db.stack.addEdges(name, clique([...'abcd'], ['work']));
  const save = async (age) => {
    const mutation = `mutation ($id: ID!) { communitySave(id: $id, name: "x", maxAgeSeconds: ${age}) { ${USER_ERRORS} } }`;
    return (await db.stack.ask(mutation, { id: (found.community ?? found).id })).communitySave.userErrors;
  };
  expect(await save(3600)).toEqual([]);
  const { savedCommunities } = await db.stack.graph(name, 'savedCommunities { nodes { vertexKeys joined } }');
  expect(savedCommunities.nodes).toEqual([{ vertexKeys: ['a', 'b', 'c'], joined: ['d'] }]);
  expect(await save(0)).toMatchObject([{ message: expect.stringContaining(`no longer gives this ${name}`) }]);
});

test('the id of an attributed answer that AUTO left whole gives it again, and not the peeled one', async () => {
  const keys = [...'abcdefghijklmnopqrst'];
  await db.stack.createGraph('teams', clique(keys, ['work']));
  await db.stack.mutate(
    `mutation ($vertices: [VertexInput!]!) { verticesSet(graph: "teams", vertices: $vertices) { ${USER_ERRORS} } }`,
    { vertices: keys.map((key) => ({ key, attributes: { team: key === 't' ? 'blue' : 'red' } })) },
  );
  const found = [];
  for (const within of ['AUTO', 'CLOSEST']) {
    const search = `attributedCommunity(query: ["a"], k: 3, lambda: 1, within: ${within}) { community { id vertexCount } }`;
    found.push((await db.stack.graph('teams', search)).attributedCommunity.community);
  }
  expect(found.map(({ vertexCount }) => vertexCount)).toEqual([20, 19]);
  await db.stack.addEdges('teams', [['y', 'z', 'work']]);
  for (const { id, vertexCount } of found) {
    const { community } = await db.stack.ask('query ($id: ID!) { community(id: $id) { vertexCount } }', { id });
    expect(community).toEqual({ vertexCount });
  }
});

test.each([
  ['group(query: ["nobody"]) { id }', 'There is no vertex with the key "nobody".'],
  ['group(query: ["1"], layers: ["none"]) { id }', 'There is no layer "none".'],
  ['group(query: ["1"]) { members(after: "x") { totalCount } }', '`after` is not a cursor of this list.'],
  ['topCommunities(minK: 1) { totalCount }', '`minK` must be a whole number of at least 2, but is 1.'],
])('refuses %s', async (fields, message) => {
  expect(await db.stack.graphError('plain', fields)).toEqual({
    code: 'BAD_USER_INPUT',
    message: expect.stringContaining(message),
  });
});
