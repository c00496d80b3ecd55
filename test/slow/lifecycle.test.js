// How graphs come and go: the import and export commands, graphCreate and graphDelete.
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { firmtruss } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { eventually, startStack, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase } from '../support/storedGraph.js';

const FOUR = clique(['1', '2', '3', '4'], ['1']);
const paper = (edges) => ['2 9 9', ...edges.map(([u, v, layer]) => `${layer} ${u} ${v}`), ''].join('\n');
const [four, three, vectors, broken] = writeFiles({
  'four.txt.gz': gzipSync(paper([...FOUR, ['2', '1', '1'], ['3', '3', '1']])),
  'three.txt': paper(clique(['7', '8', '9'], ['2'])),
  'vectors.txt': '1 [1, 0.5]\n5 [0, 2]\n',
  'broken.txt': `${paper(FOUR)}1 2\n`,
}).map(({ path }) => path);

const db = freshDatabase();
const run = (...args) => firmtruss(db.connection, args).ended;
const graphDelete = async (name, force) =>
  (
    await db.stack.ask(
      `mutation ($name: String!, $force: Boolean) { graphDelete(name: $name, force: $force) { deletedName ${USER_ERRORS} } }`,
      { name, force },
    )
  ).graphDelete;
const contents = async () => ({
  nodes: await db.other.run('MATCH (n) RETURN labels(n) AS labels, n.key AS key ORDER BY labels, key'),
  schema: await db.other.run("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'"),
});

describe('a failed import leaves nothing behind', () => {
  test('a malformed line is named by number', async () => {
    const { code, stderr } = await run('import', 'bad', broken);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/broken\.txt.*\b8\b/)]);
    expect(await contents()).toEqual({ nodes: [], schema: [] });
  });

  test('but for its job, where a client may still ask for that, for an hour', async () => {
    await expect(importFiles(db.stack, 'bad', [broken])).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
    await db.stack.service.tidy();
    expect(await db.stack.ask('{ jobs { status } }')).toEqual({ jobs: [{ status: 'FAILED' }] });
    await db.other.run('MATCH (job:_FirmTrussJob) SET job.created = job.created - 3600001');
    await db.stack.service.tidy();
    expect(await contents()).toEqual({ nodes: [], schema: [] });
  });

  test('Ctrl-C while it writes', async () => {
    const tap = await boltTap(db.connection);
    const command = firmtruss(tap.connection, ['import', 'stopped', four]);
    let statements = 0;
    let written;
    tap.onStatement = async (text) => {
      statements++;
      if (written || !text.includes('CREATE (from)')) return;
      written = (await contents()).nodes.flatMap(({ key }) => key ?? []);
      command.child.kill('SIGINT');
      // The job's heartbeats go on while the edges are held. By the second, the command has seen the signal.
      const before = statements;
      await eventually(() => statements >= before + 2 || command.child.exitCode !== null);
    };
    // Any other failure also exits with 1, and leaves nothing where it comes before the first write.
    const { code, stderr } = await command.ended;
    expect([written, code]).toEqual([['1', '2', '3', '4'], 1]);
    expect(stderr).toMatch(/\nfirmtruss: The job was cancelled\.\n$/);
    await tap.close();
    expect(await contents()).toEqual({ nodes: [], schema: [] });
  });
});

test('an unreachable database is named as such, by a command and by the API', async () => {
  const tap = await boltTap(db.connection);
  await tap.close();
  const { code, stderr } = await firmtruss(tap.connection, ['import', 'g', four]).ended;
  expect([code, stderr]).toEqual([
    1,
    'firmtruss: Neo4j cannot be reached. Check that it is running, and that NEO4J_URI names it.\n',
  ]);
  const stack = await startStack({ ...db.connection, password: 'not the password' });
  expect(await stack.graphError('g', 'name')).toEqual({
    code: 'DATABASE_UNAVAILABLE',
    message: expect.stringContaining('NEO4J_PASSWORD'),
  });
  await stack.close();
});

test("an import writes ordinary nodes, and takes over no label of the user's", async () => {
  await db.other.run("CREATE (:Team {key: '1'})");
  const { code, stdout, stderr } = await run('import', 'team', four, '--attributes', vectors, '--json');
  expect([code, stderr]).toEqual([0, expect.stringContaining('four.txt.gz')]);
  expect(JSON.parse(stdout)).toEqual({
    name: 'team',
    label: 'Team2',
    vertexCount: 5,
    linkCount: 6,
    edgeCount: 6,
    layerCount: 1,
    indexStatus: 'FRESH',
  });
  expect(
    await db.other.run(
      "MATCH (n:Team2 {key: '1'})-[:`1`]-(m) RETURN n.vector AS vector, n.firmtruss_maxK AS maxK, count(m) AS degree",
    ),
  ).toEqual([{ vector: [1, 0.5], maxK: [4n], degree: 3n }]);
  const { leftOut, attributeNames } = await db.stack.graph('team', 'leftOut { count } attributeNames');
  expect([leftOut, attributeNames]).toEqual([[{ count: 1 }, { count: 1 }], ['vector']]);
  await expectStoredIndex(db, 'team', FOUR);
});

test('exports of a graph and of a community import again as the same', async () => {
  const file = `${three}.graphml`;
  writeFileSync(file, 'older');
  symlinkSync(file, `${three}.link.graphml`);
  expect(await run('export', 'team', '-o', `${three}.link.graphml`)).toMatchObject({ code: 0, stdout: '' });
  expect(readFileSync(file, 'utf8')).toContain('[[4,1]]');
  await importFiles(db.stack, 'again', [file]);
  await expectStoredIndex(db, 'again', FOUR);
  expect((await db.stack.graph('again', 'vertex(key: "5") { properties }')).vertex.properties).toEqual({
    key: '5',
    vector: [0, 2],
  });
  const [community, none] = await Promise.all([
    run('export', 'team', '--query', '1', '-k', '3'),
    run('export', 'team', '--query', '5'),
  ]);
  await importFiles(db.stack, 'community', [writeFiles({ 'community.csv': community.stdout })[0].path]);
  await expectStoredIndex(db, 'community', FOUR);
  expect(none).toMatchObject({ code: 3, stdout: '', stderr: expect.stringContaining('"5"') });
  for (const name of ['again', 'community']) await graphDelete(name);
});

test("replacing needs the flag, and force where a relationship of the user's would go", async () => {
  await expect(importFiles(db.stack, 'team', [three])).rejects.toMatchObject({ code: 'ALREADY_EXISTS' });
  await expect(importFiles(db.stack, 'team', [broken], { replace: true })).rejects.toMatchObject({
    code: 'BAD_USER_INPUT',
  });
  await db.other.run("MATCH (own:Team), (n:Team2 {key: '2'}) CREATE (own)-[:LEADS]->(n)");
  await expect(importFiles(db.stack, 'team', [three], { replace: true })).rejects.toMatchObject({
    code: 'IN_USE',
    message: expect.stringContaining('"LEADS"'),
  });
  expect((await db.stack.graph('team', 'edgeCount')).edgeCount).toBe(6);
  await importFiles(db.stack, 'team', [three], { replace: true, force: true });
  await expectStoredIndex(db, 'team', clique(['7', '8', '9'], ['2']));
  expect(await db.other.run('MATCH (n:Team2) RETURN n.key AS key ORDER BY key')).toEqual([
    { key: '7' },
    { key: '8' },
    { key: '9' },
  ]);
});

test('graphCreate refuses a bad or taken name, also from two servers at once', async () => {
  const second = await startStack(db.connection);
  const create = async (stack, name) =>
    (await stack.ask(`mutation ($name: String!) { graphCreate(name: $name) { ${USER_ERRORS} } }`, { name })).graphCreate
      .userErrors;
  expect(await create(db.stack, '')).toEqual([
    { code: 'INVALID', message: 'A graph name cannot be empty.', field: ['name'] },
  ]);
  expect(await create(db.stack, 'team')).toMatchObject([{ code: 'ALREADY_EXISTS', field: ['name'] }]);
  const raced = await Promise.all([create(db.stack, 'raced'), create(second, 'raced')]);
  await second.close();
  expect(raced.flat()).toMatchObject([{ code: 'ALREADY_EXISTS' }]);
  expect(await graphDelete('raced')).toEqual({ deletedName: 'raced', userErrors: [] });
});

test("graphDelete needs force where a relationship of the user's would go, and leaves only the user's nodes", async () => {
  await db.other.run("MATCH (own:Team), (n:Team2 {key: '7'}) CREATE (own)-[:LEADS]->(n)");
  expect((await graphDelete('team')).userErrors).toMatchObject([{ code: 'IN_USE', field: ['force'] }]);
  expect((await graphDelete('teem')).userErrors).toEqual([
    { code: 'NOT_FOUND', message: 'There is no graph "teem". Did you mean "team"?', field: ['name'] },
  ]);
  expect(await graphDelete('team', true)).toEqual({ deletedName: 'team', userErrors: [] });
  expect(await contents()).toEqual({ nodes: [{ labels: ['Team'], key: '1' }], schema: [] });
});

test("a constraint of the user's that keeps a readable label off holds up no other graph", async () => {
  const [twins] = writeFiles({ 'twins.csv': 'id,name\n7,Sam\n8,Sam\n' }).map(({ path }) => path);
  const labelled = async (label) => (await db.other.run(`MATCH (n:${label}) RETURN n`)).length;
  await importFiles(db.stack, 'strict', [three]);
  await db.other.run('CREATE CONSTRAINT names FOR (n:Strict) REQUIRE n.name IS UNIQUE');
  await importFiles(db.stack, 'strict', [three], { replace: true, force: true, attributes: twins });
  await importFiles(db.stack, 'bystander', [three]);
  expect([await labelled('Strict'), await labelled('Bystander'), await graphDelete('bystander')]).toEqual([
    0,
    3,
    { deletedName: 'bystander', userErrors: [] },
  ]);
  await db.other.run('DROP CONSTRAINT names');
  await db.stack.service.tidy();
  expect(await labelled('Strict')).toBe(3);
});

test("a graph of 3,500 layers is deleted, though one transaction for that overflows the tests' Neo4j", async () => {
  const edges = Array.from({ length: 3500 }, (_, i) => clique(['a', 'b', 'c', `v${i % 200}`], [`layer ${i}`])).flat();
  const [{ path }] = writeFiles({ 'layers.csv': ['source,target,layer', ...edges].join('\n') });
  const before = await contents();
  await importFiles(db.stack, 'layers', [path], { index: false });
  expect(await graphDelete('layers')).toEqual({ deletedName: 'layers', userErrors: [] });
  const keyed = ({ nodes, schema }) => [nodes.filter(({ key }) => key !== null), schema];
  expect(keyed(await contents())).toEqual(keyed(before));
});
