// Saved communities, and graphs that are relinked under them. Each test goes on from the one before.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { dumpDatabase } from '../support/databaseDump.js';
import { clique } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import { eventually, startStack, USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

const db = freshDatabase({ limits: { workers: 1 } });
const PAID = { name: 'paid', types: ['PAID'] };
const INPUT = {
  name: 'bank',
  label: 'Account',
  keyProperty: 'id',
  attributeProperties: ['age'],
  layers: [PAID, { name: 'met', types: ['MET'] }],
};
const RELINK = `mutation ($input: GraphLinkInput!) { graphRelink(input: $input) { graph { id } ${USER_ERRORS} } }`;
const RING = 'community(query: ["b"], k: 3, lambda: 1, layers: ["paid"])';

const add = (type, keys, amount = 100) =>
  db.other.run(
    `UNWIND $pairs AS pair
     MERGE (from:Account {id: pair[0], iban: 'GB' + pair[0], age: 30}) MERGE (to:Account {id: pair[1], iban: 'GB' + pair[1], age: 30})
     CREATE (from)-[:${type} {amount: $amount}]->(to)`,
    { pairs: clique([...keys], ['']), amount },
  );

async function save(name, fields) {
  let found = await db.stack.graph('bank', fields);
  while (!found.id) [found] = Object.values(found);
  const mutation = `mutation ($id: ID!, $name: String!) { communitySave(id: $id, name: $name) { cypher ${USER_ERRORS} } }`;
  return db.stack.mutate(mutation, { id: found.id, name });
}

async function saved(fields) {
  const { nodes } = (await second.graph('bank', `savedCommunities { nodes { name ${fields} } }`)).savedCommunities;
  return Object.fromEntries(nodes.map(({ name, ...rest }) => [name, rest]));
}

let second;
beforeAll(async () => {
  await add('PAID', 'abcd');
  await add('PAID', 'bxy', 5);
  await add('MET', 'pqrs');
  await link(db.stack, INPUT);
  await db.stack.buildIndex('bank');
  second = await startStack(db.connection, { limits: { workers: 1 } });
});
afterAll(() => second.close());

test('each is listed with its time and its search, and saving leaves the index fresh', async () => {
  const [{ start }] = await db.other.run('RETURN timestamp() AS start');
  const { cypher } = await save('ring', `${RING} { community { id } }`);
  await save('large', `slice(where: [{ property: "amount", atLeast: 50 }]) { ${RING} { community { id } } }`);
  await save('group', 'group(query: ["p"]) { id }');
  await save('listed', 'firmTrusses(k: 3, lambda: 1, layers: ["met"]) { nodes { id } }');
  await save('alike', 'attributedCommunity(query: ["q"], k: 3, lambda: 1, p: "-Infinity") { community { id } }');
  const all = await saved('kind query k lambda layers slices vertexCount vertexKeys joined left obstacle');
  const same = { k: 3, lambda: 1, slices: [], vertexCount: 4, joined: [], left: [], obstacle: null };
  const ring = { ...same, kind: 'CLOSEST', query: ['b'], layers: ['paid'] };
  const met = { ...same, layers: null, vertexKeys: [...'pqrs'] };
  expect(all).toEqual({
    ring: { ...ring, vertexCount: 6, vertexKeys: [...'abcdxy'] },
    large: { ...ring, vertexKeys: [...'abcd'], slices: [{ where: [{ property: 'amount', atLeast: 50 }] }] },
    group: { ...met, kind: 'GROUP', query: ['p'], k: null, lambda: null },
    listed: { ...met, kind: 'COMPONENT', query: [], layers: ['met'] },
    alike: { ...met, kind: 'ATTRIBUTED', query: ['q'] },
  });
  const more = await saved('savedAt search cypher');
  expect(more.ring.cypher).toBe(cypher);
  expect(more.alike.search).toMatchObject({ query: ['q'], p: '-Infinity', similarity: 'COSINE' });
  expect(Date.parse(more.ring.savedAt)).toBeGreaterThanOrEqual(Number(start));
  expect(await db.stack.graph('bank', 'index { status }')).toEqual({ index: { status: 'FRESH' } });
});

test('tells who has joined and who has left, also where a node has been deleted', async () => {
  await add('PAID', 'bce', 70);
  await add('PAID', 'bdz', 1);
  await add('MET', 'rst');
  await db.other.run('MATCH (account:Account) WHERE account.id IN ["a", "p"] DETACH DELETE account');
  const now = await saved('vertexCount joined left community { vertexKeys } group { vertexKeys }');
  const changed = (vertexCount, joined, left, keys) => ({
    vertexCount,
    joined: [...joined],
    left: [...left],
    community: keys && { vertexKeys: [...keys] },
    group: null,
  });
  expect(now).toMatchObject({
    ring: changed(6, 'ez', 'a', 'bcdexyz'),
    large: changed(4, 'e', 'a', 'bcde'),
    listed: changed(4, 't', 'p', 'qrst'),
    group: changed(4, '', 'pqrs', null),
  });
  await save('group', 'group(query: ["q"]) { id }');
  expect((await saved('left group { vertexKeys }')).group).toEqual({ left: [], group: { vertexKeys: [...'qrst'] } });
});

test('one that the first release saved is listed with what it has', async () => {
  await db.other.run(
    `CREATE (old:FirmTrussCommunity {graph: 'bank', name: 'old', k: 3, lambda: 1, query: ['x']})
     WITH old MATCH (account:Account) WHERE account.id IN ['b', 'x', 'y'] CREATE (old)-[:FIRMTRUSS_MEMBER]->(account)`,
  );
  expect((await saved('savedAt kind query k vertexKeys joined obstacle')).old).toEqual({
    savedAt: null,
    kind: null,
    query: ['x'],
    k: 3,
    vertexKeys: [...'bxy'],
    joined: null,
    obstacle: 'It was saved without its search.',
  });
});

test('a relink that is refused, or that changes nothing, leaves all as it is', async () => {
  await db.stack.createGraph('made', [['a', 'b', 'x']], { index: false });
  await eventually(async () => {
    const { index } = await db.stack.graph('bank', `${RING} { reason { code } } index { status job { id } }`);
    return index.status === 'FRESH' && !index.job;
  });
  const before = await dumpDatabase(db.other);
  const faults = async (input) => (await db.stack.ask(RELINK, { input })).graphRelink.userErrors;
  expect(await faults({ ...INPUT, name: 'bnak' })).toEqual([
    { code: 'NOT_FOUND', message: 'There is no graph "bnak". Did you mean "bank"?', field: ['input', 'name'] },
  ]);
  expect(await faults({ ...INPUT, name: 'made' })).toMatchObject([{ code: 'INVALID', field: ['input', 'name'] }]);
  expect(await faults({ ...INPUT, keyProperty: 'ibna' })).toMatchObject([{ field: ['input', 'keyProperty'] }]);
  const { database } = await db.stack.ask(
    '{ database { bank: definition(graph: "bank") made: definition(graph: "made") } }',
  );
  expect(database).toEqual({ bank: { ...INPUT, indexStorage: 'NODES' }, made: null });
  expect(await faults(database.bank)).toEqual([]);
  expect(await dumpDatabase(db.other)).toEqual(before);
});

test('during a relink, every search on another server has the old answer or the new', async () => {
  const answers = [];
  let relinked = false;
  const searching = ['AUTO', 'INDEXED_LOCAL'].map(async (algorithm) => {
    for (let last = false; !last; ) {
      last = relinked;
      const search = `community(query: ["b"], k: 3, lambda: 1, algorithm: ${algorithm}) { community { vertexKeys } }`;
      const keys = (await second.graph('bank', search)).community.community.vertexKeys.join('');
      answers.push(keys);
      if (last) expect(keys).toBe('bcde');
    }
  });
  await eventually(() => answers.length > 1);
  await save('merged', 'slice(merge: [{ name: "all", layers: ["paid", "met"] }]) { group(query: ["q"]) { id } }');
  const { maxKProperty } = (await db.stack.graph('bank', 'index { maxKProperty }')).index;
  const layers = [{ ...PAID, where: [{ property: 'amount', atLeast: 50 }] }];
  await db.stack.mutate(RELINK, { input: { ...INPUT, layers } }).finally(() => {
    relinked = true;
  });
  await Promise.all(searching);
  expect(new Set(answers)).toEqual(new Set(['bcdexyz', 'bcde']));
  expect(await db.other.run('MATCH (n) WHERE n[$maxKProperty] IS NOT NULL RETURN n', { maxKProperty })).toEqual([]);
  const now = await saved('left obstacle');
  expect(now.merged).toEqual({ left: null, obstacle: 'There is no layer "met" to merge.' });
  expect(now.ring).toEqual({ left: [...'axy'], obstacle: null });
  expect(now.listed).toEqual({ left: null, obstacle: expect.stringMatching(/^There is no layer "met"/) });
});

test('a relink to another key keeps following, the index and saved members, and drops the old lookup index', async () => {
  await db.stack.mutate(`mutation { indexFollow(graph: "bank") { ${USER_ERRORS} } }`);
  await db.stack.mutate(RELINK, { input: { ...INPUT, keyProperty: 'iban' } });
  await eventually(async () => (await second.graph('bank', 'index { status }')).index.status === 'FRESH');
  expect((await second.graph('bank', 'index { followed }')).index.followed).toBe(true);
  const now = await saved('query vertexKeys joined left');
  expect(now.large).toEqual({ query: ['GBb'], vertexKeys: ['GBb', 'GBc', 'GBd', 'a'], joined: ['GBe'], left: ['a'] });
  expect(now.old).toMatchObject({ query: ['GBx'], vertexKeys: ['GBb', 'GBx', 'GBy'] });
  const indexes = await db.other.run("SHOW INDEXES YIELD labelsOrTypes, properties WHERE labelsOrTypes = ['Account']");
  expect(indexes.map(({ properties }) => properties)).toEqual([['iban']]);
});

test('a condition on a property that a relink has hidden is no longer shown', async () => {
  await db.stack.mutate(RELINK, { input: { ...INPUT, shownProperties: ['age'] } });
  expect((await saved('slices')).large).toEqual({ slices: [{ where: [] }] });
});

test('a server that may not write relinks in memory, and lists nothing that another has saved', async () => {
  const reader = await startStack({ ...db.connection, readOnly: true }, { limits: { workers: 1 } });
  onTestFinished(() => reader.close());
  await link(reader, INPUT);
  await reader.buildIndex('bank');
  await reader.mutate(RELINK, { input: { ...INPUT, layers: [PAID] } });
  const fields = `layers { name } savedCommunities { totalCount }
    community(query: ["q"], k: 3, lambda: 1, algorithm: INDEXED_LOCAL) { reason { code } }`;
  expect(await reader.graph('bank', fields)).toEqual({
    layers: [{ name: 'paid' }],
    savedCommunities: { totalCount: 0 },
    community: { reason: { code: 'NOT_IN_FIRMTRUSS' } },
  });
});
