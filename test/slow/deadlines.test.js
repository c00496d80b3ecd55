// Work beside a Neo4j that has gone silent on some connections.
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { stackForTest } from '../support/http.js';
import { link } from '../support/linkedModels.js';
import { eventually, USER_ERRORS } from '../support/stack.js';
import { freshDatabase, served } from '../support/storedGraph.js';

const KEYS = Array.from({ length: 12 }, (_, i) => `v${i}`);
const db = freshDatabase();
let tap;
beforeAll(async () => {
  tap = await boltTap(db.connection);
  await db.stack.createGraph('team', clique(KEYS, ['work']));
});
afterEach(() => (tap.onStatement = undefined));
afterAll(() => tap.close());

/** Never passes on the first `most` statements that hold this text. Returns them as they come. */
function swallow(fragment, most = Infinity) {
  const lost = [];
  tap.onStatement = (text) => text.includes(fragment) && lost.length < most && new Promise(() => lost.push(text));
  return lost;
}

async function serverWith(limits) {
  const server = await stackForTest(tap.connection, { limits: { workers: 1 } });
  await server.graph('team', 'name');
  Object.assign(server.service.limits, limits);
  return server;
}
const search = (key) => `community(query: ["${key}"], k: 3, lambda: 1) { community { vertexCount } }`;
const addEdge = (server, to, options) =>
  server.request(
    `mutation { edgesAdd(graph: "team", edges: [{ from: "v0", to: "${to}", layer: "work" }]) { changed } }`,
    {},
    options,
  );
const codeOf = ({ errors }) => errors?.[0].extensions.code;

test('hung reads block no other search', async () => {
  const server = await serverWith({});
  const lost = swallow('$keys', 10);
  const leave = new AbortController();
  for (const key of KEYS.slice(1, 11))
    server.request(`{ graph(name: "team") { ${search(key)} } }`, {}, { signal: leave.signal }).catch(() => {});
  await eventually(() => lost.length === 10, 30);
  expect(await server.graph('team', search('v0'))).toEqual({ community: { community: { vertexCount: 12 } } });
  leave.abort();
});

test.each([
  ['details', 'keys(vertex)', 'vertex(key: "v1") { name }'],
  ['evidence', 'properties(edge)', 'link(from: "v1", to: "v2") { evidence { layer } }'],
  ['a list', 'ORDER BY rank', 'vertices { nodes { key } }'],
  ['jobs', '_FirmTrussJob', 'index { job { id } }'],
])('reading %s ends at the time limit', async (_, fragment, fields) => {
  const server = await serverWith({ timeoutSeconds: 1.5 });
  const lost = swallow(fragment);
  expect(await server.graphError('team', fields)).toEqual({
    code: 'TIMEOUT',
    message: expect.stringMatching(/\(FIRMTRUSS_TIMEOUT_SECONDS\)\. Neo4j had not answered by then[^.]*\.$/),
  });
  expect(lost).toEqual([expect.stringContaining('tx_timeout')]);
});

test('an edit on a lost connection ends at the time limit, changes nothing, and lets the next one in', async () => {
  const server = await serverWith({ timeoutSeconds: 1.5 });
  swallow('ledger.commits + 1', 1);
  expect(codeOf(await addEdge(server, 'lost'))).toBe('TIMEOUT');
  // Neo4j never hears of that connection again, so only the timeout that it was sent frees the graph's lock.
  server.service.limits.timeoutSeconds = 60;
  expect((await addEdge(server, 'next')).data.edgesAdd.changed).toBe(1);
  expect(await server.graph('team', 'vertex(key: "lost") { key }')).toEqual({ vertex: null });
});

test('edits wait in a bounded queue, which a client can leave', async () => {
  const server = await serverWith({ maxQueued: 1 });
  let release;
  tap.onStatement = (text) => text.includes('UNWIND $keys') && !release && new Promise((go) => (release = go));
  const first = addEdge(server, 'first');
  await eventually(() => release);
  const waiting = () => server.service.runner.lockQueues.get('team').length - 1;
  const leave = new AbortController();
  addEdge(server, 'left', { signal: leave.signal }).catch(() => {});
  await eventually(() => waiting() === 1);
  expect((await addEdge(server, 'refused')).errors[0].message).toContain('FIRMTRUSS_MAX_QUEUED');
  leave.abort();
  await eventually(() => waiting() === 0);
  release();
  expect(codeOf(await first)).toBeUndefined();
  expect(await server.graph('team', 'vertex(key: "left") { key }')).toEqual({ vertex: null });
});

test('a job is cancelled while it waits for a thread, and while it waits for Neo4j', async () => {
  const server = await serverWith({});
  const lost = swallow('CREATE (vertex:');
  const files = writeFiles({ 'edges.csv': 'source,target,layer\na,b,work' });
  const options = { replace: false, force: false, index: false };
  const jobs = [];
  for (const graph of ['one', 'two', 'three']) {
    jobs.push((await server.service.changes.import({ graph, files, read: {}, options })).job);
    await eventually(() => lost.length === Math.min(2, jobs.length));
  }
  const status = async ({ id }) =>
    (await server.ask('query ($id: ID!) { job(id: $id) { status } }', { id })).job.status;
  const cancel = ({ id }) => server.mutate(`mutation ($id: ID!) { jobCancel(id: $id) { ${USER_ERRORS} } }`, { id });
  await cancel(jobs[2]);
  expect(await Promise.all(jobs.map(status))).toEqual(['RUNNING', 'RUNNING', 'CANCELLED']);
  for (const job of jobs.slice(0, 2)) {
    await cancel(job);
    expect((await server.jobEnd(job.id)).status).toBe('CANCELLED');
  }
});

test('a key that is too long is refused before anything is read', async () => {
  const server = await serverWith({});
  const key = 'x'.repeat(1025);
  const { result, statements } = await tap.measure(() => server.graphError('team', search(key)));
  expect(result).toEqual({ code: 'BAD_USER_INPUT', message: expect.stringContaining('can have 1024 characters') });
  expect(statements.filter((text) => text.includes(key))).toEqual([]);
});

test('indexes in memory are bounded: the one used least recently goes, and one too large is refused', async () => {
  const input = { label: 'Team', keyProperty: 'key', layers: [{ types: ['work'] }], indexStorage: 'MEMORY' };
  const server = await stackForTest(db.connection, { limits: { memoryIndexMegabytes: 0.006 } });
  for (const name of ['older', 'newer']) await link(server, { ...input, name });
  for (const name of ['older', 'newer']) await server.buildIndex(name);
  const status = async (name) => (await server.graph(name, 'index { status }')).index.status;
  expect([await status('older'), await status('newer')]).toEqual(['STALE', 'FRESH']);
  const again = await served(server, 'older', { query: ['v1'], k: 3, lambda: 1 }, { algorithm: 'INDEXED_LOCAL' });
  expect(again.links).toHaveLength(66);
  server.service.limits.memoryIndexMegabytes = 0.001;
  await expect(server.buildIndex('newer')).rejects.toThrow('FIRMTRUSS_MEMORY_INDEX_MB');
});
