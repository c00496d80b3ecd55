// SIGKILL for the server and for Neo4j, at chosen statements, and a restore under a running server.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { serveProcess } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import * as naive from '../support/naive.js';
import { startNeo4j } from '../support/neo4jServer.js';
import { client, eventually, otherProgram, startStack, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, served, settled } from '../support/storedGraph.js';

const OLD = clique(['a', 'b', 'c', 'd'], ['work']);
const NEW = clique(['a', 'x', 'y'], ['work']);
const ACKNOWLEDGED = ['a', 'e', 'work'];
const csv = (edges) => ['source,target,layer', ...edges].join('\n');
const [oldFile] = writeFiles({ 'old.csv': csv(OLD) });
const SEARCH = { query: ['a'], k: 3, lambda: 1 };

const db = {};
let neo4j;
let tap;
beforeAll(async () => {
  neo4j = await startNeo4j();
  tap = await boltTap(neo4j.connection);
  db.other = otherProgram(neo4j.connection);
  db.stack = await startStack(neo4j.connection, { limits: { leaseSeconds: 5 } });
  db.stack.service.start();
});
afterAll(async () => {
  await db.stack.close();
  await tap.close();
  await db.other.close();
  await neo4j.dispose();
});

const names = async (prefix) =>
  (await db.stack.ask('{ graphs { name } }')).graphs.map(({ name }) => name).filter((name) => name.startsWith(prefix));

/** Every graph is in its old state or its new one, and in the end no node is left that belongs to none. */
async function expectRecovered(prefix) {
  const states = { built: OLD, early: OLD, edited: [...OLD, ACKNOWLEDGED], late: NEW };
  expect(await names(prefix)).toEqual(Object.keys(states).map((name) => prefix + name));
  for (const [name, edges] of Object.entries(states)) {
    expect(await served(db.stack, prefix + name, SEARCH), name).toEqual({
      links: naive.firmTruss(naive.linksOf(edges), 3, 1),
    });
  }
  await eventually(async () => (await db.other.run('MATCH (chore:_FirmTrussChore) RETURN chore')).length === 0);
  // A job says what became of its graph.
  for (const [name, status] of Object.entries({ fresh: 'FAILED', early: 'FAILED', late: 'SUCCEEDED' })) {
    const { id } = (await db.stack.service.jobs.list({ graph: prefix + name })).find(({ kind }) => kind === 'IMPORT');
    expect((await db.stack.jobEnd(id)).status, name).toBe(status);
  }
  const { graphs } = await db.stack.ask('{ graphs { label vertexCount } }');
  const byLabel = await db.other.run(
    "MATCH (n) WHERE n.key IS NOT NULL RETURN [l IN labels(n) WHERE NOT l STARTS WITH '_'][0] AS label, toFloat(count(*)) AS vertexCount ORDER BY label",
  );
  expect(byLabel).toEqual(graphs);
  for (const [name, edges] of Object.entries(states)) {
    await settled(db.stack, prefix + name);
    await expectStoredIndex(db, prefix + name, edges);
  }
}

/** A server has two threads for jobs, so the work is shared between two. */
async function crashDuringWork(prefix, crash) {
  const processes = await Promise.all([1, 2].map(() => serveProcess(tap.connection, { FIRMTRUSS_LEASE_SECONDS: '5' })));
  onTestFinished(() => {
    for (const { child } of processes) child.kill('SIGKILL');
  });
  const [first, second] = processes.map(({ url }) => client(url));
  for (const name of ['early', 'late', 'edited']) await importFiles(db.stack, prefix + name, [oldFile.path]);
  await importFiles(db.stack, `${prefix}built`, [oldFile.path], { index: false });
  await first.addEdges(`${prefix}edited`, [ACKNOWLEDGED]);

  const upload = ({ url }, name) =>
    fetch(`${url}/import?graph=${prefix}${name}&replace=true&filename=new.csv`, { method: 'POST', body: csv(NEW) });
  await holdAt('CREATE (from)', () => upload(first, 'fresh'));
  await holdAt('CREATE (from)', () => upload(first, 'early'));
  await holdAt('DETACH DELETE node', () => upload(second, 'late'));
  await holdAt('SET vertex.`firmtruss_links`', () =>
    second.mutate(`mutation { indexBuild(graph: "${prefix}built") { ${USER_ERRORS} } }`),
  );
  await holdAt('SET vertex.`firmtruss_links`', () => first.addEdges(`${prefix}edited`, NEW));
  await crash(processes, first);
  await expectRecovered(prefix);
}

/** Resolves once the work has reached a statement with this text, which is never passed on. */
function holdAt(fragment, start) {
  return new Promise((reached) => {
    tap.onStatement = (text) => {
      if (!text.includes(fragment)) return undefined;
      tap.onStatement = undefined;
      reached();
      return new Promise(() => {});
    };
    start().catch(() => {});
  });
}

test('killing the server during an import, a replace, an edit and a build', { timeout: 300_000 }, () =>
  crashDuringWork('one', async (processes) => {
    for (const { child } of processes) child.kill('SIGKILL');
    await Promise.all(processes.map(({ ended }) => ended));
  }),
);

test('killing Neo4j during the same, under servers that go on', { timeout: 300_000 }, () =>
  crashDuringWork('two', async (_, server) => {
    await neo4j.kill();
    for (const stack of [server, db.stack])
      expect(await stack.graphError('twoedited', 'name')).toMatchObject({ code: 'DATABASE_UNAVAILABLE' });
    await neo4j.start();
    expect(await served(server, 'twoearly', SEARCH)).toEqual({ links: naive.linksOf(OLD) });
  }),
);

test('restoring an older dump under a running server', { timeout: 300_000 }, async () => {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-dump-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const restart = async (meanwhile) => {
    await neo4j.stop();
    await meanwhile();
    await neo4j.start();
  };
  const cut = (key) => db.other.run(`MATCH (:Restored {key: 'a'})-[r]-(:Restored {key: '${key}'}) DELETE r`);
  const without = (key) => ({ links: naive.linksOf(OLD.filter((edge) => !edge.includes(key))) });
  await eventually(async () =>
    (await db.stack.ask('{ jobs { status } }')).jobs.every(({ status }) => status !== 'RUNNING' && status !== 'QUEUED'),
  );
  await importFiles(db.stack, 'restored', [oldFile.path], { index: false });
  await restart(() => neo4j.dump(folder));
  await cut('b');
  expect(await served(db.stack, 'restored', SEARCH)).toEqual(without('b'));
  // The hardest case: another write brings every count back to what the server last saw.
  await restart(() => neo4j.load(folder));
  await cut('c');
  expect(await served(db.stack, 'restored', SEARCH)).toEqual(without('c'));
});
