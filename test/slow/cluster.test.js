// The failures of a cluster and of Aura, given by proxies in front of one real Neo4j.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { Deadline } from '../../dist/src/runtime/deadline.js';
import { parseBookmark } from '../../dist/src/store/neo4j/bookmark.js';
import { Database } from '../../dist/src/store/neo4j/database.js';
import { boltTap } from '../support/boltTap.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { linksOf } from '../support/naive.js';
import { seeded } from '../support/random.js';
import { startStack, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, served, settled } from '../support/storedGraph.js';

const TEAM = clique(['a', 'b', 'c', 'd'], ['work']);
const [file] = writeFiles({ 'team.csv': ['source,target,layer', ...TEAM].join('\n') }).map(({ path }) => path);
const SEARCH = { query: ['a'], k: 4, lambda: 1 };
const ONE = { text: 'RETURN 1', parameters: {} };
const REPLICATION = 'Neo.TransientError.Cluster.ReplicationFailure';

const db = freshDatabase();
let leader;
let follower;
/** A server that knows the two as a cluster. */
let stack;

function elect(writers, readers) {
  leader.members = follower.members = { writers, readers };
}

function onBoth(onRequest) {
  leader.onRequest = follower.onRequest = onRequest;
}

/** Gives `fault` to the first requests that `matches`. Returns how many of them have had it. */
function failAt(matches, fault, times = 1) {
  const given = { count: 0 };
  onBoth((request) => given.count < times && matches(request) && ++given.count && fault);
  return given;
}

function open(connection) {
  const database = Database.open(connection);
  onTestFinished(() => database.close());
  return database;
}

const relationships = async (label) => (await db.other.run(`MATCH (:${label})-[r]->() RETURN r`)).length;

beforeAll(async () => {
  [leader, follower] = await Promise.all([boltTap(db.connection), boltTap(db.connection)]);
  elect([leader], [follower]);
  stack = await startStack(leader.routed);
  await importFiles(stack, 'team', [file]);
});
afterEach(() => {
  onBoth(undefined);
  elect([leader], [follower]);
});
afterAll(async () => {
  await stack.close();
  await Promise.all([leader.close(), follower.close()]);
});

describe.each([
  ['Neo.TransientError.Transaction.LeaseExpired', 'changing its leader'],
  ['Neo.TransientError.Transaction.LeaderSwitch', 'changing its leader'],
  [REPLICATION, 'lost its majority'],
  ['Neo.ClientError.Cluster.NotALeader', 'not the leader'],
  ['Neo.ClientError.Security.AuthorizationExpired', 'renew the login'],
  ['Neo.TransientError.Request.NoThreadsAvailable', 'too busy'],
  ['Neo.TransientError.Request.ResourceExhaustion', 'too busy'],
  ['Neo.TransientError.Transaction.MaximumTransactionLimitReached', 'too busy'],
  ['Neo.TransientError.General.DatabaseUnavailable', 'cannot be reached'],
  ['Neo.TransientError.Some.LaterCode', 'just now'],
])('%s', (code, words) => {
  test('is tried again, in a read and in a write', async () => {
    const reading = failAt(({ type }) => type === 'RUN', { code });
    expect(await served(stack, 'team', SEARCH)).toEqual({ links: linksOf(TEAM) });
    const writing = failAt(({ type }) => type === 'BEGIN', { code });
    expect(await stack.addEdges('team', [['x', code, 'work']])).toMatchObject({ changed: 1 });
    expect([reading.count, writing.count]).toEqual([1, 1]);
  });

  test('is named where it lasts', async () => {
    const database = open({ ...leader.connection, database: 'neo4j' });
    // The limit is far enough for the failure to come first, and too near for another try.
    const nearly = (deadline) => Object.create(deadline, { millisecondsLeft: { value: 30 } });
    failAt(({ type }) => type === 'RUN', { code }, Infinity);
    await expect(
      Deadline.run({ endsAt: Date.now() + 60_000 }, undefined, (end) => database.within(nearly(end)).readLatest(ONE)),
    ).rejects.toMatchObject({ code: 'DATABASE_UNAVAILABLE', message: expect.stringContaining(words) });
  });
});

describe.each([
  ['a reset connection', { reset: true }],
  ['a replication failure', { code: REPLICATION }],
])('after %s at a commit', (name, fault) => {
  test.each([true, false])('an edit is made and counted once, where the commit was made: %s', async (done) => {
    const before = await relationships('Team');
    const given = failAt(({ type, transaction }) => type === 'COMMIT' && transaction.includes('CREATE'), {
      ...fault,
      done,
    });
    expect(await stack.addEdges('team', [['y', `${name} ${done}`, 'work']])).toMatchObject({ changed: 1, skipped: 0 });
    expect([given.count, await relationships('Team')]).toEqual([1, before + 1]);
  });
});

test.each([true, false])('each commit of an import fails once, and was made: %s', async (done) => {
  const seen = new Set();
  // What a transaction says, without its random values.
  const kindOf = (transaction) => transaction.match(/CYPHER 5 [ -~]{30}/g)?.join();
  onBoth(({ type, transaction }) => {
    if (type !== 'COMMIT' || seen.has(kindOf(transaction))) return undefined;
    seen.add(kindOf(transaction));
    return { reset: true, done };
  });
  await importFiles(stack, `twice ${done}`, [file]);
  onBoth(undefined);
  expect(seen.size).toBeGreaterThan(7);
  expect(await relationships(done ? 'TwiceTrue' : 'TwiceFalse')).toBe(TEAM.length);
  expect(await db.other.run('MATCH (task:_FirmTrussChore) RETURN task')).toEqual([]);
  await settled(db.stack, `twice ${done}`);
  await expectStoredIndex(db, `twice ${done}`, TEAM);
});

test('a commit that the ledger cannot account for is not repeated, and its error says so', async () => {
  const before = await relationships('Team');
  onBoth(async ({ type, text }) => {
    if (type === 'COMMIT') return { reset: true, done: true };
    if (text.includes('ledger.commits, ledger.stamp')) return { code: 'Neo.DatabaseError.General.UnknownError' };
  });
  await expect(stack.addEdges('team', [['y', 'unsure', 'work']])).rejects.toThrow('so it may have been made');
  expect(await relationships('Team')).toBe(before + 1);
});

test.each(['routed', 'connection'])(
  'no request fails while connections are reset, on a %s address',
  async (address) => {
    const server = await startStack(leader[address]);
    onTestFinished(() => server.close());
    const random = seeded(2);
    await db.stack.createGraph(address, TEAM);
    let resets = 0;
    let untilNext = 0;
    onBoth(() => {
      if (untilNext-- > 0) return undefined;
      resets++;
      untilNext = random.pick([0, 1, 2, 3, 30, 40, 50, 60]) + (resets % 2 === 0 ? 40 : 0);
      return { reset: true, done: random.next() < 0.5 };
    });
    const added = [];
    while (resets < 16) {
      added.push(['z', `z${added.length}`, 'work']);
      expect(await server.addEdges(address, added.slice(-1))).toMatchObject({ changed: 1 });
      expect(await served(server, address, SEARCH, { algorithm: 'GLOBAL' })).toEqual({ links: linksOf(TEAM) });
    }
    onBoth(undefined);
    await settled(db.stack, address);
    await expectStoredIndex(db, address, [...TEAM, ...added]);
  },
);

test.each([true, false])('a connection that breaks while no statement runs, after the first: %s', async (later) => {
  const tap = await boltTap(db.connection);
  onTestFinished(() => tap.close());
  const database = open({ ...tap.connection, database: 'neo4j' });
  for (const how of ['resetAndDestroy', 'end']) {
    let runs = 0;
    tap.onRequest = ({ type }) => type === 'BEGIN' && !later && runs === 1 && { reset: true };
    const rows = await database.withLocks(async (transaction) => {
      runs++;
      if (later) await transaction.rows(ONE);
      if (later && runs === 1) tap.hangUp(how);
      await new Promise((resolve) => setTimeout(resolve, 100));
      return transaction.rows(ONE);
    });
    expect([rows, runs]).toEqual([[[1n]], 2]);
  }
});

test('without a leader reads go on, from a server that has the last edit, and an edit waits for the election', async () => {
  const server = await startStack(leader.routed);
  onTestFinished(() => server.close());
  await server.addEdges('team', [['y', 'before', 'work']]);
  elect([], [follower]);
  leader.onRequest = ({ type }) =>
    (type === 'RUN' || type === 'BEGIN') && { code: 'Neo.ClientError.Cluster.NotALeader' };
  const unmarked = [];
  follower.onRequest = ({ type, text }) => void (type === 'RUN' && !text.includes('FB:') && unmarked.push(text));
  const edit = server.addEdges('team', [['y', 'after', 'work']]);
  expect(await server.graph('team', 'a: vertex(key: "before") { key } b: vertex(key: "after") { key }')).toEqual({
    a: { key: 'before' },
    b: null,
  });
  // A read would mend this, if it could.
  await db.other.run('MATCH (ledger:_FirmTrussLedger) DELETE ledger');
  expect(await served(server, 'team', SEARCH)).toEqual({ links: linksOf(TEAM) });
  expect([(await fetch(`${server.url}/readyz`)).status, unmarked]).toEqual([200, []]);
  elect([follower], [follower]);
  expect(await edit).toMatchObject({ changed: 1 });
});

test('each read from a follower waits for the latest commit', async () => {
  const reads = [];
  follower.onRequest = ({ type, text }) => {
    if (/RUN|BEGIN/.test(type) && text.includes('mode\x81r') && !text.includes('db.info')) reads.push(text);
  };
  const input = '{ name: "linked", label: "Team", keyProperty: "key", layers: [{ types: ["work"] }] }';
  const steps = [
    () => stack.service.changes.checkImport('team', { replace: true }),
    () => stack.ask('{ database { labels { nodeCount } } }'),
    () => stack.ask(`{ database { preview(input: ${input}) { vertexCount } } }`),
    () => stack.mutate(`mutation { graphLink(input: ${input}) { ${USER_ERRORS} } }`),
    () => served(stack, 'linked', SEARCH),
  ];
  for (const step of steps) {
    const session = db.other.driver.session();
    await session.run('CREATE (:Noise)');
    const [bookmark] = session.lastBookmarks();
    await session.close();
    reads.length = 0;
    await step();
    const numberIn = (text) => parseBookmark(/FB:[\w+/]+=*/.exec(text)?.[0] ?? '').number;
    expect(reads.length).toBeGreaterThan(0);
    expect(reads.filter((text) => !(numberIn(text) >= numberIn(bookmark)))).toEqual([]);
  }
});

test("Aura's size cap fails an import with Aura's words, and leaves nothing", async () => {
  const message = 'You have exceeded the logical size limit of 400000 relationships in your database.';
  failAt(({ type, transaction }) => type === 'COMMIT' && transaction.includes('CREATE (from)'), {
    code: 'Neo.ClientError.Transaction.TransactionHookFailed',
    message,
  });
  const nodes = () => db.other.run('MATCH (n) WHERE n.key IS NOT NULL OR n:_FirmTrussChore RETURN count(n)');
  const before = await nodes();
  await expect(importFiles(stack, 'large', [file])).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: `The database is full. ${message}`,
  });
  expect(await nodes()).toEqual(before);
});

test('a read-only database is not taken for a change of leader', async () => {
  failAt(({ type }) => type === 'RUN', { code: 'Neo.ClientError.General.ForbiddenOnReadOnlyDatabase' });
  await expect(open({ ...leader.routed, database: 'neo4j' }).writeUncounted(ONE)).rejects.toMatchObject({
    code: 'FORBIDDEN',
  });
});

test('an idle connection is tested before use, and an old one is replaced', async () => {
  const tap = await boltTap(db.connection);
  onTestFinished(() => tap.close());
  const database = open({ ...tap.connection, database: 'neo4j' });
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => vi.useRealTimers());
  const firstRequestAfter = async (seconds) => {
    await database.readLatest(ONE);
    // The connection is back in the pool once Neo4j has answered the driver's RESET.
    await new Promise((resolve) => setTimeout(resolve, 200));
    vi.setSystemTime(Date.now() + 1000 * seconds);
    const requests = [];
    tap.onRequest = ({ type }) => void requests.push(type);
    await database.readLatest(ONE);
    return requests.find((type) => type !== undefined);
  };
  expect([await firstRequestAfter(1), await firstRequestAfter(60), await firstRequestAfter(200)]).toEqual([
    'RUN',
    'RESET',
    'HELLO',
  ]);
});

test('every statement names its language, which a release with Cypher 25 is given as the default', async () => {
  const [{ versions }] = await db.other.run(
    "CALL dbms.components() YIELD name, versions WHERE name = 'Neo4j Kernel' RETURN versions",
  );
  if (!versions[0].startsWith('5.')) {
    const setDefault = (version) =>
      db.other.run(`CYPHER 25 ALTER DATABASE neo4j SET DEFAULT LANGUAGE CYPHER ${version}`);
    const [{ defaultLanguage }] = await db.other.run('SHOW DATABASE neo4j YIELD defaultLanguage');
    await setDefault(25);
    onTestFinished(() => setDefault(defaultLanguage.split(' ')[1]));
    await vi.waitFor(async () => expect(await db.other.run('LET one = 1 RETURN one')).toEqual([{ one: 1n }]), 30_000);
  }
  // The two languages read a backslash in a name differently.
  const edges = clique(['a', 'b', 'c', 'd'], ['back\\u0060slash`']);
  const { statements } = await leader.measure(async () => {
    await stack.createGraph('pinned', edges);
    expect(await served(stack, 'pinned', SEARCH, { algorithm: 'LOCAL' })).toEqual({ links: linksOf(edges) });
    await stack.mutate(`mutation { graphDelete(name: "pinned") { ${USER_ERRORS} } }`);
  });
  expect(statements.length).toBeGreaterThan(30);
  expect(statements.filter((text) => !text.slice(0, 16).includes('CYPHER 5 '))).toEqual([]);
});

test.each(['bolt', 'neo4j'])("a %s address with a web server's port is named as the cause", async (scheme) => {
  const web = createServer().listen(0, '127.0.0.1');
  await once(web, 'listening');
  const database = Database.open({ uri: `${scheme}://127.0.0.1:${web.address().port}`, username: 'a', password: 'b' });
  onTestFinished(() => database.close().then(() => web.close()));
  await expect(database.databaseName()).rejects.toMatchObject({
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('Bolt port'),
  });
});
