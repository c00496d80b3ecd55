// Random Cypher beside two servers that follow the change feed. Each round ends with every index equal to a fresh build.
// FIRMTRUSS_TEST_COMMITS=100000 makes it the long run, and FIRMTRUSS_TEST_SEED gives another.
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { decompose } from '../../dist/src/firmtruss/decompose.js';
import { packVertex } from '../../dist/src/firmtruss/pack.js';
import { compareIndex, storedPoints } from '../../dist/src/indexing/packs.js';
import { indexedGraphOf } from '../../dist/src/indexing/snapshot.js';
import { readWholeGraph } from '../../dist/src/store/layers/readEdges.js';
import { Store } from '../../dist/src/store/store.js';
import { link } from '../support/linkedModels.js';
import { startNeo4j } from '../support/neo4jServer.js';
import { seeded } from '../support/random.js';
import { HUGE, populate, randomTransaction, SCHEMA } from '../support/randomCypher.js';
import { eventually, otherProgram, startStack } from '../support/stack.js';

const COMMITS = Number(process.env.FIRMTRUSS_TEST_COMMITS ?? 600);
const SEED = Number(process.env.FIRMTRUSS_TEST_SEED ?? 1);
const LONG = COMMITS > 10_000;
const WRITERS = 4;
/** Beside more transactions than this, the servers rest between batches, to leave the writers most of a small machine. */
const MANY = 500;

const small = (on) => ({ on, property: 'size', atMost: 7 });
const LINKED = {
  plain: { layers: [{ types: ['A'] }, { name: 'either', types: ['B', 'C'] }] },
  tested: {
    where: [{ property: 'size', atLeast: 1 }],
    layers: [
      { types: ['A'], where: [small()] },
      { types: ['B', 'C'], name: 'month', splitBy: 'day', splitEvery: 'MONTH', where: [small('P')] },
    ],
  },
  shared: {
    layers: [
      { name: 'few', types: ['A', 'B'], through: 'X', maxShared: 3, where: [small('X'), small('A')] },
      { name: 'kind', types: ['A'], through: 'Y', splitBy: 'kind' },
      { name: 'twice', types: ['A', 'C'], through: 'P', minShared: 2, maxShared: 4 },
      { name: 'met', types: ['B'], through: 'X', overlap: { start: 'start', end: 'end' } },
    ],
  },
  paths: {
    where: [{ property: 'size', atMost: 8 }],
    layers: [
      { name: 'open', path: [{ types: ['B'] }, { types: ['C'] }] },
      {
        name: 'long',
        path: [{ types: ['A'], label: 'Y' }, { types: ['B', 'C'], label: 'X' }, { types: ['A'] }],
        through: 'X',
        maxShared: 4,
        where: [small('Y')],
      },
    ],
  },
  kinds: {
    also: [{ label: 'Y', keyProperty: 'key', where: [{ property: 'kind', in: ['red', 'green'] }] }],
    layers: [
      { name: 'often', types: ['A', 'B'], minCount: 2 },
      { name: 'much', types: ['C'], minSum: { property: 'size', atLeast: 6 } },
      { name: 'via', types: ['A'], through: 'X', maxShared: 5, minSum: { property: 'size', atLeast: 12 } },
    ],
  },
  held: {
    indexStorage: 'MEMORY',
    layers: [
      { types: ['A'], splitBy: 'size' },
      { name: 'few', types: ['B', 'C'], through: 'X', maxShared: 4 },
    ],
  },
};
const GRAPHS = ['created', ...Object.keys(LINKED)];

const random = seeded(SEED);
let neo4j;
let other;
let store;
let servers;
let own;
let scans = 0;
let commits = 0;
/** The most that each graph has had. */
const links = {};

beforeAll(async () => {
  neo4j = await startNeo4j({ small: !LONG, feed: true, javaOptions: ['-Dfirmtruss.feed.kilobytes=4096'] });
  other = otherProgram(neo4j.connection);
  store = Store.open(neo4j.connection);
  servers = [await startStack(neo4j.connection), await startStack(neo4j.connection)];
  const [server] = servers;
  await server.createGraph(
    'created',
    [...'ABC'].map((layer) => ['k0', 'k1', layer]),
  );
  own = `_FirmTruss_${(await server.graph('created', 'id')).id}`;
  for (const statement of SCHEMA) await other.run(statement);
  // Linking wants to see every label, type and property.
  await other.run(`CREATE (p:P:X:Y {id: 'first', key: 'first', size: 1, kind: 'red'}) WITH p UNWIND ['A', 'B', 'C'] AS type
    CREATE (p)-[:$(type) {size: 1, start: 1, end: 2, day: '2024-01-01'}]->(:P:X:Y {id: type, key: type, size: 1, kind: 'red'})`);
  await populate(other, random, own);
  for (const [name, input] of Object.entries(LINKED)) {
    await link(server, { name, label: 'P', keyProperty: 'id', ...input });
    await server.buildIndex(name);
  }
  for (const { service } of servers) {
    const build = service.indexes.build.bind(service.indexes);
    vi.spyOn(service.indexes, 'build').mockImplementation((...args) => ++scans && build(...args));
    service.start();
  }
});

afterAll(async () => {
  for (const server of servers ?? []) await server.close();
  await store?.database.close();
  await other?.close();
  await neo4j?.dispose();
});

/** Each writer's statements follow from the seed. How they interleave does not. */
async function write(transactions, writers) {
  const lanes = Array.from({ length: writers }, () => seeded(random.int(0, 2 ** 30)));
  setCheckInterval(transactions > MANY ? 30 : 0);
  await Promise.all(
    lanes.map(async (lane) => {
      for (let i = 0; i < transactions / writers; i++) if (await randomTransaction(other, lane, own)) commits++;
    }),
  );
  setCheckInterval(0);
}

function setCheckInterval(seconds) {
  for (const { service } of servers) service.limits.checkIntervalSeconds = seconds;
}

async function editThroughApi() {
  const key = () => `k${random.int(0, 69)}`;
  for (let i = 0; i < 5; i++) {
    const edges = [1, 2, 3].map(() => [key(), key(), random.pick('ABC')]);
    await random
      .pick(servers)
      [random.pick(['addEdges', 'addEdges', 'removeEdges'])]('created', edges)
      .catch((error) => {
        if (!/CONFLICT|constraint/.test(error.message)) throw error;
      });
  }
}

async function expectFreshBuild(graph, round) {
  const { indexes } = servers[0].service;
  const version = await eventually(async () => {
    const now = await store.readVersion(graph);
    return indexes.usable(now)?.fresh && now;
  });
  const { definition, state } = version;
  const { snapshot, consistent } = indexes.usable(version);
  const { value: found } = await store.database.read(
    async (runner) => {
      const context = { runner, definition, now: version.now, monitor: unmonitored };
      const { named, summary } = await readWholeGraph(context, { layerOrder: (snapshot ?? state.index).layers });
      const fresh = { named, skylines: decompose(named.graph, unmonitored) };
      const wrong = snapshot
        ? differing(fresh, indexedGraphOf(snapshot))
        : [...(await compareIndex(runner, definition, fresh, unmonitored)).packs()].map(([key]) => key);
      return { wrong, summary, points: storedPoints(fresh.skylines) };
    },
    { together: true },
  );
  const countsOf = ({ vertexCount, linkCount, layers, leftOut }) => ({
    ...{ vertexCount, linkCount, layers },
    keyless: leftOut.find(({ kind }) => kind === 'KEYLESS')?.count,
  });
  const points = snapshot ? storedPoints(snapshot.skylines) : state.index.points;
  expect(
    { wrong: found.wrong, points, counts: countsOf(snapshot?.summary ?? state.summary), consistent },
    `${graph} after ${round}`,
  ).toEqual({ wrong: [], points: found.points, counts: countsOf(found.summary), consistent: true });
  return found.summary.linkCount;
}

/** The keys whose packs differ, or that only one of two indexes has. */
function differing(...indexes) {
  const packOf = ({ named, skylines }, key) =>
    named.keys.find(key) < 0 ? null : packVertex(named, skylines, named.keys.find(key)).join();
  const keys = new Set(indexes.flatMap(({ named }) => [...named.keys]));
  return [...keys].filter((key) => packOf(indexes[0], key) !== packOf(indexes[1], key));
}

/** Gives the number of scans that it took. */
async function round(name, work) {
  const before = scans;
  await work();
  for (const graph of GRAPHS) links[graph] = Math.max(links[graph] ?? 0, await expectFreshBuild(graph, name));
  await eventually(() => servers.every(({ service }) => service.load().jobs === 0));
  return scans - before;
}

test('single commits are followed without a scan', async () => {
  await round('linking', () => {});
  for (let i = 0; i < 30; i++) expect(await round(`commit ${i}`, () => write(1, 1)), `commit ${i}`).toBe(0);
  expect(Object.values(links).filter((count) => count < 3)).toEqual([]);
});

test('an overflow and a restart each mean a scan, and then the feed goes on', async () => {
  expect(await round('an overflow', () => Promise.all([overflow(), write(40, 2)]))).toBeGreaterThan(0);
  expect(await round('a restart', restart)).toBeGreaterThan(0);
  expect(await round('a commit after those', () => write(1, 1))).toBe(0);
});

/** A managed transaction is tried again after a deadlock. */
async function overflow() {
  for (const statement of HUGE) await other.driver.executeQuery(statement);
}

async function restart() {
  await write(20, WRITERS);
  await neo4j.kill();
  await neo4j.start();
  await eventually(() => other.run('RETURN 1').catch(() => false));
  await write(20, WRITERS);
}

test(`concurrent writers make ${COMMITS} commits`, { timeout: 120_000 + 100 * COMMITS }, async () => {
  const tally = { rounds: 0, scans: 0 };
  for (commits = 0; commits < COMMITS; tally.rounds++) {
    const name = `round ${tally.rounds} of seed ${SEED}`;
    const writing = () => write(random.pick(LONG ? [4, 8, 20, 40, 6000] : [8, 40, 200]), WRITERS);
    if (LONG && tally.rounds % 50 === 28) await round(`a restart in ${name}`, restart);
    else if (LONG && tally.rounds % 50 === 13)
      await round(`an overflow in ${name}`, () => Promise.all([write(40, WRITERS), overflow()]));
    else if (tally.rounds % 5 === 4)
      await round(`edits in ${name}`, () => Promise.all([write(40, WRITERS), editThroughApi()]));
    else tally.scans += await round(name, writing);
    if (LONG && tally.rounds % 5 === 0) process.stderr.write(`${commits} commits\n`);
  }
  if (LONG) console.log({ commits, ...tally, links });
  // A scan would mend whatever the feed had got wrong.
  expect(tally.scans).toBeLessThan((tally.rounds * GRAPHS.length) / 2);
});
