// `firmtruss link`, `graphs` and `delete`. Each test goes on from the one before.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { firmtruss } from '../support/command.js';
import { dumpDatabase } from '../support/databaseDump.js';
import { CLUB, KNOWS, people } from '../support/linkedClub.js';
import { otherProgram, startStack } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
const run = (...args) => firmtruss(connection, args).ended;
function link(inputs, ...flags) {
  const path = join(folder, 'graphs.json');
  writeFileSync(path, JSON.stringify(inputs));
  return run('link', path, ...flags);
}
let untouched;

beforeAll(async () => {
  await other.wipe();
  await other.run(CLUB);
  untouched = await dumpDatabase(other);
});
afterAll(async () => {
  await other.wipe();
  await other.close();
  rmSync(folder, { recursive: true });
});

test('a file with a fault links nothing, and the fault is placed', async () => {
  expect(await link([people(), people({ name: 'typo', label: 'Persn' })])).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/graph 2, at label: No node has the label "Persn"\. Did you mean "Person"\?\n$/),
  });
  expect(await dumpDatabase(other)).toEqual(untouched);
  expect(await run('graphs')).toEqual({ code: 0, stdout: '', stderr: expect.stringMatching(/^There are no graphs/) });
});

test('link defines each graph, and builds the index of a followed one', async () => {
  const inMemory = people({ name: 'two\nlines', layers: [KNOWS], indexStorage: 'MEMORY' });
  expect(await link([people({ follow: true }), inMemory])).toEqual({
    code: 0,
    stdout: 'Linked "people": 4 vertices, 10 edges, 2 layers.\nLinked "two\\nlines": 4 vertices, 4 edges, 1 layer.\n',
    stderr: expect.stringContaining('"people" leaves out 1: nodes without a key\n'),
  });
  const [{ indexed }] = await other.run(
    "MATCH (n:Person) WHERE any(name IN keys(n) WHERE name STARTS WITH 'firmtruss_links') RETURN count(n) AS indexed",
  );
  expect(indexed).toBe(4n);
});

test('link --replace changes what differs, and builds its index anew', async () => {
  const definitions = () => other.run('MATCH (g:_FirmTrussGraph) RETURN g.definition AS definition ORDER BY g.name');
  const before = await definitions();
  const inMemory = people({ name: 'two\nlines', layers: [KNOWS], indexStorage: 'MEMORY' });
  const fewer = people({ layers: [KNOWS] });
  expect((await link([fewer])).stderr).toContain('There is already a graph "people".');
  expect((await link([fewer, { ...inMemory, label: 'Persn' }], '--replace')).stderr).toContain('graph 2, at label');
  expect(await definitions()).toEqual(before);
  const { stdout } = await link([fewer, inMemory], '--replace', '--json');
  expect(JSON.parse(stdout)[0]).toMatchObject({ layerCount: 1, indexStatus: 'FRESH' });
  expect((await definitions())[1]).toEqual(before[1]);
  expect((await link([people()], '--replace')).stdout).toBe('Linked "people": 4 vertices, 10 edges, 2 layers.\n');
});

test('export merges layers', async () => {
  const { stdout } = await run('export', 'people', '--merge', 'all=KNOWS,JOINED');
  const rows = stdout.trim().split(/\r?\n/).slice(1);
  expect(rows.map((row) => row.split(',')[2])).toEqual(Array(6).fill('all'));
});

test('graphs gives current counts, and lists a graph that cannot be read too', async () => {
  await other.run("CREATE (:Person {id: 'e'})");
  expect((await run('graphs')).stdout.split('\n')).toEqual([
    'NAME            ORIGIN  LABEL   INDEX   VERTICES  EDGES  LAYERS',
    'people          LINKED  Person  STALE          5     10       2',
    'two\\u000alines  LINKED  Person  MEMORY         5      4       1',
    '',
  ]);
  await other.run("CREATE (:Person {id: 'e'})");
  const { code, stdout, stderr } = await run('graphs', '--json');
  expect([code, stderr]).toEqual([1, expect.stringContaining('"people" cannot be counted.')]);
  expect(JSON.parse(stdout).map(({ name, vertexCount }) => [name, vertexCount])).toEqual([
    ['people', undefined],
    ['two\nlines', undefined],
  ]);
  expect(await run('graphs', '--json', '--no-counts')).toEqual({ code: 0, stdout, stderr: '' });
  await other.run("MATCH (n:Person {id: 'e'}) DELETE n");
});

test('delete leaves linked data as it was, and needs --force for nodes in use', async () => {
  const stack = await startStack(connection);
  await stack.createGraph('office', [['a', 'b', 'x']], { index: false }).finally(() => stack.close());
  await other.run("MATCH (a:Office {key: 'a'}), (club:Club) CREATE (a)-[:VISITS]->(club)");
  expect(await run('delete', 'ofice')).toMatchObject({
    code: 2,
    stderr: 'firmtruss: There is no graph "ofice". Did you mean "office"?\n',
  });
  expect(await run('delete', 'office')).toMatchObject({ code: 1, stderr: expect.stringContaining('"VISITS"') });
  expect(await run('delete', 'office', '--force')).toEqual({ code: 0, stdout: 'Deleted "office".\n', stderr: '' });
  expect((await run('delete', 'people')).stdout).toBe('Deleted "people". Its nodes and relationships stay.\n');
  await run('delete', 'two\nlines');
  expect(await dumpDatabase(other)).toEqual(untouched);
});
