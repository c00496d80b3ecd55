// What may happen to an import or a build between its first batch and its last.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { eventually, startStack } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, ownLabel } from '../support/storedGraph.js';

const TEAM = clique([...'abcd'], ['work']);
/** Three batches each of vertices, edges and packs. */
const RING = Array.from({ length: 21_000 }, (_, i) => [`v${i}`, `v${(i + 1) % 21_000}`, `layer${i % 3}`]);
const csv = (edges) => ['source,target,layer', ...edges].join('\n');
const [team, ring] = writeFiles({ 'team.csv': csv(TEAM), 'ring.csv': csv(RING) }).map(({ path }) => path);
const [VERTICES, EDGES, LAST_CHECK] = ['CREATE (vertex', 'CREATE (from)', 'RETURN nodes, relationships'];
const PACKS = 'SET vertex.`firmtruss_links`';
const INTERFERED = {
  code: 'CONFLICT',
  message: expect.stringContaining('Another program deleted some of the new nodes or relationships'),
};

const db = freshDatabase();
let tap;
let stack;
beforeAll(async () => {
  tap = await boltTap(db.connection);
  stack = await startStack(tap.connection);
});
afterEach(() => {
  tap.onStatement = tap.onRequest = undefined;
});
afterAll(async () => {
  await stack.close();
  await tap.close();
});

/** Runs `work` once, with the import's label, before the first statement with this text. */
function before(fragment, work) {
  tap.onStatement = async (text) => {
    if (!text.includes(fragment)) return;
    tap.onStatement = undefined;
    await work(/_FirmTruss_\w+/.exec(text)[0]);
  };
}

const leftOver = () =>
  db.other.run(
    `MATCH (n) WHERE n:_FirmTrussChore OR (n.key IS NOT NULL AND NOT n:Kept) RETURN 1 AS found LIMIT 1
     UNION MATCH (g:_FirmTrussGraph) WHERE g.name <> 'kept' RETURN 2 AS found`,
  );

test.each([
  ['a node before the edges', EDGES, (label) => `MATCH (n:${label} {key: 'c'}) DELETE n`],
  ['a node after them', LAST_CHECK, (label) => `MATCH (n:${label} {key: 'c'}) DETACH DELETE n`],
  ['a relationship', LAST_CHECK, (label) => `MATCH (:${label})-[r]->() WITH r LIMIT 1 DELETE r`],
])('where another program deletes %s, a replace fails and the old graph stays', async (_, fragment, deletion) => {
  await importFiles(stack, 'kept', [team], { replace: true });
  const { id } = await stack.graph('kept', 'id');
  before(fragment, (label) => db.other.run(deletion(label)));
  await expect(importFiles(stack, 'kept', [team], { replace: true })).rejects.toMatchObject(INTERFERED);
  expect([await stack.graph('kept', 'id edgeCount'), await leftOver()]).toEqual([{ id, edgeCount: 6 }, []]);
});

test("no edge goes to another program's node that has a vertex's id", async () => {
  // Neo4j reuses an id when it sees fit. To the import, a node that has changed its label is the same case.
  before(EDGES, (label) => db.other.run(`MATCH (n:${label} {key: 'c'}) REMOVE n:${label}, n.key SET n:Stranger`));
  const committed = [];
  tap.onRequest = ({ type, transaction }) => void (type === 'COMMIT' && committed.push(transaction));
  await expect(importFiles(stack, 'reused', [team])).rejects.toMatchObject(INTERFERED);
  expect([committed.filter((text) => text.includes(EDGES)), await leftOver()]).toEqual([[], []]);
  expect(await db.other.run('MATCH (n:Stranger) RETURN COUNT { (n)--() } AS degree')).toEqual([{ degree: 0n }]);
});

test('when one connection fails, the clean-up waits for the commit of the other', async () => {
  const events = [];
  let started = 0;
  tap.onRequest = async ({ type, text, transaction }) => {
    if (type === 'RUN' && text.includes('REMOVE task.job')) events.push('clean-up');
    if (type === 'RUN' && text.includes(VERTICES) && ++started === 2) {
      await eventually(() => events.includes('held'));
      events.push('failed');
      return { code: 'Neo.ClientError.Transaction.Terminated' };
    }
    if (type === 'RESET' && events.at(-1) === 'failed') events.push('noticed');
    if (type !== 'COMMIT' || !transaction.includes(VERTICES)) return undefined;
    events.push('held');
    await eventually(() => events.includes('noticed'));
    // Some round trips, in which a clean-up that did not wait would begin.
    for (let i = 0; i < 20; i++) await db.other.run('RETURN 1');
    events.push('committed');
  };
  await expect(importFiles(stack, 'failed', [ring], { index: false })).rejects.toMatchObject({ code: 'CONFLICT' });
  expect([events, started, await leftOver()]).toEqual([['held', 'failed', 'noticed', 'committed', 'clean-up'], 2, []]);
});

test('batches that deadlock, or whose commits go unanswered, are written once and to the right nodes', async () => {
  const faults = {
    [VERTICES]: [
      { reset: true, done: false },
      { reset: true, done: true },
    ],
    [EDGES]: [{ code: 'Neo.TransientError.Transaction.DeadlockDetected' }, { reset: true, done: true }],
  };
  tap.onRequest = ({ type, transaction }) =>
    type === 'COMMIT' && faults[Object.keys(faults).find((text) => transaction.includes(text))]?.shift();
  await importFiles(stack, 'ring', [ring]);
  expect(Object.values(faults).flat()).toEqual([]);
  const stored = await db.other.run(
    `MATCH (a:Ring:${await ownLabel(stack, 'ring')})-[r]->(b:Ring) RETURN a.key AS a, b.key AS b, type(r) AS layer`,
  );
  const spelled = (edges) => edges.map((edge) => edge.toSorted().join()).sort();
  expect(spelled(stored.map(Object.values))).toEqual(spelled(RING));
  await expectStoredIndex(db, 'ring', RING);
});

test('an import needs no check to be fresh, and with the feed not even beside a writer', async () => {
  if (db.feed) before(EDGES, () => db.other.run('CREATE (:Elsewhere)-[:work]->(:Elsewhere)'));
  await importFiles(stack, 'quiet', [team]);
  expect((await stack.service.jobs.list({ graph: 'quiet' })).map(({ kind }) => kind)).toEqual(['IMPORT']);
  await expectStoredIndex(db, 'quiet', TEAM);
});

test('an edge that another program adds meanwhile gets into the index', async () => {
  before(EDGES, (label) => db.other.run(`MATCH (a:${label} {key: 'a'}) CREATE (a)-[:work]->(:${label} {key: 'e'})`));
  await importFiles(stack, 'joined', [team]);
  await expectStoredIndex(db, 'joined', [...TEAM, ['a', 'e', 'work']]);
});

test('a build that another has taken over commits no pack', async () => {
  await importFiles(stack, 'taken', [ring], { index: false });
  const takeOver = `MATCH (g:_FirmTrussGraph {name: 'taken'})
    SET g.state = replace(g.state, '"builder":"', '"builder":"another '), g.revision = randomUUID()`;
  let locks = 0;
  let taken;
  // The build claims the index before it reads and before it writes. The later locks are its batches'.
  tap.onStatement = (text) => {
    if (text.includes('SET graph.updated = graph.updated') && ++locks > 2) taken ??= db.other.run(takeOver);
    return taken;
  };
  await expect(stack.buildIndex('taken')).rejects.toThrow('CANCELLED');
  expect(await db.other.run('MATCH (n:Taken) RETURN count(n.firmtruss_links) AS packs')).toEqual([{ packs: 0n }]);
});

test('a build that edits overtake twice writes all its batches in one transaction', async () => {
  const added = [];
  const batchesByCommit = [];
  tap.onStatement = async (text) => {
    if (!text.includes('[(vertex)-[edge') || added.length === 2) return;
    added.push(['v0', `v${2 + added.length}`, 'layer0']);
    await db.stack.addEdges('taken', added.slice(-1));
  };
  tap.onRequest = ({ type, transaction }) => {
    if (type === 'COMMIT' && transaction.includes(PACKS)) batchesByCommit.push(transaction.split(PACKS).length - 1);
  };
  await stack.buildIndex('taken');
  expect(batchesByCommit).toEqual([3]);
  await expectStoredIndex(db, 'taken', [...RING, ...added]);
});
