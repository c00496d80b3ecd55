// A Neo4j that is set up otherwise than the local one: with another plugin that listens to commits, or read-only.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { chooseRoute } from '../../dist/app/neo4j/chooseRoute.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';
import { zip } from '../../dist/app/neo4j/zip.js';
import { serveProcess } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import * as naive from '../support/naive.js';
import { startNeo4j } from '../support/neo4jServer.js';
import { client, eventually, otherProgram, startStack } from '../support/stack.js';
import { served } from '../support/storedGraph.js';

const TEAM = clique(['a', 'b', 'c', 'd'], ['work']);
const STAFF = { name: 'staff', label: 'Staff', keyProperty: 'key', layers: [{ types: ['work'] }] };
const SEARCH = { query: ['a'], k: 4, lambda: 1 };
const CUT = "MATCH (:Staff {key: 'a'})-[edge]-(:Staff {key: 'b'}) DELETE edge";
const JOIN = "MATCH (a:Staff {key: 'a'}), (b:Staff {key: 'b'}) MERGE (a)-[:work]-(b)";
const route = await chooseRoute(chosenVersion(process.env), process.env, console.error);

describe.runIf(route.through === 'Java')('on another Neo4j', () => {
  let folder;
  let neo4j;
  let other;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
    const javac = ['-cp', join(route.jars, '*'), 'com.sun.tools.javac.Main', '-proc:none', '-d', folder];
    const source = join(import.meta.dirname, '../support/Trigger.java');
    execFileSync(route.java.program, [...javac, source]);
    const classes = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]);
    writeFileSync(join(folder, 'trigger.jar'), zip(classes));
    neo4j = await startNeo4j({ feed: true, plugins: [join(folder, 'trigger.jar')] });
    other = otherProgram(neo4j.connection);
    const merge = 'UNWIND $edges AS e MERGE (a:Staff {key: e[0]}) MERGE (b:Staff {key: e[1]}) CREATE (a)-[:work]->(b)';
    await other.run(merge, { edges: TEAM });
  });
  afterAll(async () => {
    await other?.close();
    await neo4j?.dispose();
    rmSync(folder, { recursive: true });
  });

  test('the feed gives way to scans while a trigger is there, and misses nothing that it wrote', async () => {
    const stack = await startStack(neo4j.connection, { limits: { checkIntervalSeconds: 0 } });
    onTestFinished(() => stack.close());
    const index = async () => (await stack.graph('staff', 'index { status changeSource }')).index;
    await link(stack, STAFF);
    await stack.buildIndex('staff');
    expect(await index()).toEqual({ status: 'FRESH', changeSource: 'FEED' });

    // The server does not look until the trigger has gone again.
    await other.run('CALL trigger.add($cut)', { cut: CUT });
    await other.run('CREATE (:Fire)');
    await other.run('CALL trigger.remove()');
    expect(await served(stack, 'staff', SEARCH)).toEqual({ reason: 'NOT_IN_FIRMTRUSS' });
    await eventually(async () => (await index()).status === 'FRESH');
    expect((await stack.graph('staff', 'index { maxKByLambda }')).index.maxKByLambda).toEqual([3]);

    await other.run('CALL trigger.add($join)', { join: JOIN });
    await other.run('CREATE (:Fire)');
    expect(await index()).toEqual({ status: 'STALE', changeSource: 'SCAN' });
    for (const algorithm of ['AUTO', 'INDEXED_LOCAL'])
      expect(await served(stack, 'staff', SEARCH, { algorithm })).toEqual({ links: naive.linksOf(TEAM) });
  });

  test('serve --graphs searches and indexes a database that Neo4j keeps read-only', async () => {
    await other.run(JOIN);
    await neo4j.stop();
    await neo4j.start({ 'server.databases.default_to_read_only': 'true' });
    await eventually(() => other.run('RETURN 1').catch(() => false));
    await expect(other.run('CREATE (:Visit)')).rejects.toThrow(/read-only/);
    const [{ path }] = writeFiles({ 'graphs.json': JSON.stringify([STAFF]) });
    const started = await serveProcess(neo4j.connection, {}, ['--graphs', path]);
    onTestFinished(() => started.child.kill());
    const server = client(started.url);
    await server.buildIndex('staff');
    for (const algorithm of ['LOCAL', 'GLOBAL', 'INDEXED_LOCAL'])
      expect(await served(server, 'staff', SEARCH, { algorithm })).toEqual({ links: naive.linksOf(TEAM) });
    expect(await server.graph('staff', 'index { status storage } group(query: ["a"]) { vertexKeys }')).toEqual({
      index: { status: 'FRESH', storage: 'MEMORY' },
      group: { vertexKeys: ['a', 'b', 'c', 'd'] },
    });
  });
});
