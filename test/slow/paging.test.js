// Every connection gives each item once and in order, whatever the keys and the size of a page.
import { beforeAll, describe, expect, test } from 'vitest';
import { clique } from '../support/graphs.js';
import { seeded } from '../support/random.js';
import { USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

/** Code points and UTF-16 units put these in different orders. */
const CHARACTERS = [...'a0é图\ud7ff\ue000ｶ（\uffff\u{10000}😀𠮷\u{10ffff}'];
const REPORTED = ['ann', 'ｶﾅ', '（株）x', '𠮷田', '😀'];

const db = freshDatabase();
const random = seeded(14);
const randomKey = () => {
  // Neo4j stores short and long text differently.
  const start = random.pick(['', '', 'a', 'a'.repeat(70)]);
  return start + Array.from({ length: random.int(1, 3) }, () => random.pick(CHARACTERS)).join('');
};
const keys = [...new Set([...REPORTED, ...Array.from({ length: 45 }, randomKey)])];
const [hub] = keys;
/** Cliques of several sizes in `work`, and a star in `post`. */
const groups = [keys.slice(0, 7), keys.slice(7, 12), keys.slice(12, 17), keys.slice(17, 22), keys.slice(22, 25)];
const edges = [
  ...groups.flatMap((group) => clique(group, ['work'])),
  ...keys.slice(1).map((key) => [hub, key, 'post']),
];
const sizeAround = (key) => groups.find((group) => group.includes(key))?.length ?? 2;
const inOrder = (a, b) => (a < b ? -1 : Number(a > b));

beforeAll(async () => {
  await db.stack.createGraph('indexed', edges);
  await db.stack.createGraph('plain', edges, { index: false });
  const layers = '[{ types: ["work"] }, { types: ["post"] }]';
  await db.stack.mutate(
    `mutation { graphLink(input: { name: "linked", label: "Plain", keyProperty: "key", layers: ${layers} }) { ${USER_ERRORS} } }`,
  );
  await db.stack.buildIndex('indexed');
});

/** `around` puts the connection in its place in the graph's fields. Pages take turns among `graphs`. */
async function walk(graphs, around, field, selection) {
  const found = [];
  for (let after = null, more = true; more; ) {
    const page = `page: ${field}first: ${random.pick([1, 1, 2, 7])}, after: ${JSON.stringify(after)})`;
    let data = await db.stack.graph(
      random.pick(graphs),
      around(`${page} { nodes { ${selection} } totalCount pageInfo { hasNextPage endCursor } }`),
    );
    while (!data.nodes) [data] = Object.values(data);
    found.push(...data.nodes);
    ({ endCursor: after, hasNextPage: more } = data.pageInfo);
    expect(more).toBe(found.length < data.totalCount);
  }
  return found;
}

const inGraph = (page) => page;
const keysOf = (nodes) => nodes.map(({ key }) => key);

test.each(['indexed', 'linked'])('the vertices of the %s graph', async (graph) => {
  expect(keysOf(await walk([graph], inGraph, 'vertices(', 'key'))).toEqual(keys.toSorted());
  expect(keysOf(await walk([graph], inGraph, 'vertices(search: "a", ', 'key'))).toEqual(
    // Without a name, any part of the key matches.
    keys.filter((key) => (graph === 'linked' ? key.includes('a') : key.startsWith('a'))).sort(),
  );
});

test('ranked vertices, where a cursor holds with the index and without', async () => {
  expect(keysOf(await walk(['indexed', 'plain'], inGraph, 'vertices(firmestAt: 1, ', 'key'))).toEqual(
    keys.toSorted((a, b) => sizeAround(b) - sizeAround(a) || inOrder(a, b)),
  );
});

test('the saved communities', async () => {
  const { id } = (await db.stack.graph('plain', `group(query: ["${hub}"]) { id }`)).group;
  const names = keys.slice(0, 9);
  for (const name of names)
    await db.stack.mutate(
      `mutation ($id: ID!, $name: String!) { communitySave(id: $id, name: $name) { ${USER_ERRORS} } }`,
      { id, name },
    );
  await db.other.run('MATCH (c:FirmTrussCommunity) WHERE c.name IN $old REMOVE c.savedAt', { old: names.slice(2) });
  await db.other.run('MATCH (c:FirmTrussCommunity {name: $name}) SET c.savedAt = datetime({year: 2020})', {
    name: hub,
  });
  const saved = await walk(['plain'], inGraph, 'savedCommunities(', 'name');
  expect(saved.map(({ name }) => name)).toEqual([names[1], hub, ...names.slice(2).sort()]);
});

describe('with the index and without', () => {
  const graphs = ['indexed', 'plain'];
  const community = (page) => `community(query: ["${hub}"], k: 7, lambda: 1) { community { ${page} } }`;

  test("a vertex's links", async () => {
    const links = await walk(graphs, (page) => `vertex(key: "${hub}") { ${page} }`, 'links(', 'to { key }');
    expect(links.map(({ to }) => to.key)).toEqual(keys.slice(1).sort());
  });

  test("a community's vertices and links", async () => {
    const members = groups[0].toSorted();
    expect(keysOf(await walk(graphs, community, 'vertices(', 'key'))).toEqual(members);
    const links = await walk(graphs, community, 'links(', 'from { key } to { key }');
    expect(links.map(({ from, to }) => [from.key, to.key])).toEqual(
      members.flatMap((from, i) => members.slice(i + 1).map((to) => [from, to])),
    );
  });

  test("a group's members, and the top communities", async () => {
    const group = (fields) => `group(query: ["${keys[8]}"]) { ${fields} }`;
    const whole = await db.stack.graph(
      'plain',
      `${group('members { nodes { key } }')} topCommunities(maxSize: 7) { nodes { vertexKeys } }`,
    );
    expect(keysOf(whole.group.members.nodes)).toEqual(expect.arrayContaining(groups[1]));
    expect(await walk(graphs, group, 'members(', 'key')).toEqual(whole.group.members.nodes);
    expect(whole.topCommunities.nodes).toHaveLength(groups.length);
    expect(await walk(graphs, inGraph, 'topCommunities(maxSize: 7, ', 'vertexKeys')).toEqual(
      whole.topCommunities.nodes,
    );
  });

  test('the FirmTrusses', async () => {
    const trusses = await walk(graphs, inGraph, 'firmTrusses(k: 3, lambda: 1, ', 'vertexKeys');
    expect(trusses.map(({ vertexKeys }) => vertexKeys)).toEqual(
      groups.map((group) => group.toSorted()).sort((a, b) => b.length - a.length || inOrder(a[0], b[0])),
    );
  });
});
