import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { searchCommand } from '../../app/commands/search.js';
import { topCommand } from '../../app/commands/top.js';
import { clique } from '../support/graphs.js';

const folder = mkdtempSync(join(tmpdir(), 'firmtruss-search-'));
afterAll(() => rmSync(folder, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

function table(name, rows) {
  writeFileSync(join(folder, name), rows.map((row) => `${row.map((cell) => `"${cell}"`)}\n`).join(''));
  return join(folder, name);
}

const edges = table('edges.csv', [
  ['source', 'target', 'layer'],
  ...clique(['ann', 'bob', 'Lee, Cy', 'dee'], ['work', 'lunch, late']),
  ...clique(['dee', 'eve', 'fay'], ['work']),
]);
const teams = table('teams.csv', [
  ['key', 'team'],
  ...['ann', 'bob', 'Lee, Cy'].map((key) => [key, 'red']),
  ['dee', 'blue'],
]);

const search = (...flags) => run(searchCommand(), flags);
const top = (...flags) => run(topCommand(), flags);

async function run(command, flags) {
  const said = { stdout: '', stderr: '' };
  const spies = Object.keys(said).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      said[stream] += text;
      return true;
    }),
  );
  try {
    await command.exitOverride().parseAsync([edges, ...flags], { from: 'user' });
    return { ...said, code: process.exitCode ?? 0 };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

const json = async (...flags) => JSON.parse((await search(...flags, '--json')).stdout);

test('prints a community for a person', async () => {
  const { stdout, code } = await search('--query', 'ann, bob', '--explain', 'eve', '--compare', 'ann,eve');
  expect(code).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "A (4, 2)-FirmTruss: 4 vertices, 6 links, 12 edges
    Members: "Lee, Cy", ann, bob, dee
    Layers: lunch, late (6), work (6)
    Measures: query distance 1, diameter 1, density 3, modularity 0.04889
    Against the given group: precision 0.25, recall 0.5, f1 0.3333, jaccard 0.2, overlap 0.5
    NOT_IN_FIRMTRUSS: "eve" is not in the (4, 2)-FirmTruss: its best link, to "dee", has 0 of the 2 layers needed with 2 or more triangles.
    "
  `);
});

test("prints JSON in the API's names, and takes a key or a layer that holds a comma", async () => {
  expect(
    await json('--key', 'Lee, Cy', '--layer', 'lunch, late', '-k', '3', '--distance', 'hops', '--beta', '0'),
  ).toEqual({
    community: {
      ...{ k: 3, lambda: 1, vertexCount: 4, linkCount: 6, edgeCount: 6, queryDistance: 1 },
      vertexKeys: ['Lee, Cy', 'ann', 'bob', 'dee'],
      layers: [{ name: 'lunch, late', edgeCount: 6 }],
      ...{ diameter: 1, density: 1.5, modularity: 0 },
    },
    reason: null,
  });
});

test('no community is exit code 3, with a reason and alternatives', async () => {
  const flags = ['-q', 'ann', '-q', 'eve', '-k', '4', '--lambda', '2', '--algorithm', 'indexed-global'];
  const { stdout, code } = await search(...flags);
  expect([code, stdout.split('\n')[1]]).toEqual([3, 'These (k, λ) have one: (3, 1)']);
  expect(await json(...flags)).toMatchObject({
    community: null,
    reason: { code: 'NOT_IN_FIRMTRUSS', alternatives: [{ k: 3, lambda: 1 }] },
  });
  expect(await search(...flags, '--export', 'csv')).toMatchObject({ code: 3, stdout: '' });
  expect((await search('-q', 'eve', '--layer', 'lunch, late', '--skyline')).code).toBe(3);
});

test('runs the other kinds of search', async () => {
  const fixed = ['-q', 'ann', '-k', '3', '--lambda', '1'];
  expect(await json('-q', 'ann', '--skyline')).toEqual({ skyline: [{ k: 4, lambda: 2 }] });
  expect((await json(...fixed, '--maximal')).community.vertexCount).toBe(6);
  expect((await search(...fixed, '--export', 'csv')).stdout.trim().split('\n')).toHaveLength(1 + 12);
  expect(await json(...fixed, '--attributes', teams, '-p', '-inf')).toMatchObject({
    community: { vertexKeys: ['Lee, Cy', 'ann', 'bob'], homophily: 2 },
    within: 'CLOSEST',
  });
  vi.stubEnv('FIRMTRUSS_MAX_ATTRIBUTED_WORK', '10');
  await expect(search(...fixed, '--attributes', teams, '--attributed')).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
  });
});

test.each([
  [[], 'Name the vertices to search around'],
  [['-q', 'ann', '-k', '1'], '`k` must be a whole number of at least 2, but is 1.'],
  [['-q', 'ann', '--lambda', 'two'], 'It takes a number.'],
  [['-q', 'ann', '--distance', 'far'], 'It takes multilayer, hops.'],
  [['-q', 'ann', '--maximal'], '--maximal needs -k and --lambda.'],
  [['-q', 'ann', '--skyline', '-k', '3'], 'cannot be used with'],
  [['-q', 'ann', '--layers', ''], '`layers` is empty.'],
  [['-q', 'ann', '--attributed'], 'The graph has no attributes to compare.'],
  [['-q', 'Lee, Cy'], 'There is no vertex with the key'],
])('refuses %j', async (flags, message) => {
  await expect(search(...flags)).rejects.toThrow(message);
});

function lines(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test('--group prints the members by affinity, and their core', async () => {
  const { group } = await json('--query', 'ann', '--group', '--compare', 'ann,bob');
  expect(group).toMatchObject({ connected: true, core: { k: 4, lambda: 2 }, compare: { recall: 1 } });
  expect(group.members[0]).toEqual({ key: 'ann', affinity: 1, inCore: true });
  const { stdout } = await search('--query', 'ann', '--group');
  expect(stdout).toContain('Members, closest first: ann, ');
  expect(stdout).toContain('Core, a (4, 2)-FirmTruss: "Lee, Cy", ann, bob, dee');
  expect((await search('--query', 'ann,eve', '--group', '--layer', 'lunch, late')).code).toBe(3);
});

test('--queries gives a row for each line, with the reason where it fails', async () => {
  const queries = lines('queries.txt', '\ufeffann bob\r\n\r\n"Lee, Cy",dee\neve\n=nobody\nann\tdee\n');
  const truth = lines('truth.txt', 'eve fay\nann,bob,"Lee, Cy"\n');
  const { stdout, stderr, code } = await search('--queries', queries, '--truth', truth, '--lambda', '2', '--csv');
  const four = '"Lee, Cy", ann, bob, dee';
  const rows = parse(stdout, { columns: true });
  expect(
    rows.map((row) => [row.line, row.query, row.k, row.truthLine, row.precision, row.reason, row.vertexKeys]),
  ).toEqual([
    ['1', 'ann, bob', '4', '2', '0.75', '', four],
    ['3', '"Lee, Cy", dee', '4', '2', '0.75', '', four],
    ['4', 'eve', '', '1', '0', 'NOT_IN_FIRMTRUSS', ''],
    ['5', "'=nobody", '', '', '', 'BAD_USER_INPUT', ''],
    ['6', 'ann, dee', '4', '2', '0.75', '', four],
  ]);
  expect(rows[3].message).toBe('There is no vertex with the key "=nobody".');
  expect(stderr).toContain('5 queries, 2 without an answer. Mean F1 0.643, over the 4 with a known group.');
  expect(code).toBe(0);
  expect((await json('--queries', queries, '--group')).map(({ coreK }) => coreK)).toEqual([4, 4, 3, null, 4]);
});

test('what would fail every row fails the command', async () => {
  const queries = lines('one.txt', 'ann\n');
  await expect(search('--queries', queries, '--layers', 'wrok')).rejects.toThrow('There is no layer "wrok"');
  await expect(search('--queries', lines('blank.txt', '\n'))).rejects.toThrow('is empty');
  await expect(search('--queries', lines('open.txt', '"ann\n'))).rejects.toThrow('Quote Not Closed');
  await expect(search('--queries', join(folder, 'none.txt'))).rejects.toThrow('There is no such file');
});

test('top lists the strongest communities', async () => {
  expect((await top()).stdout).toBe('1. score 3.10, 4 vertices at (4, 2): "Lee, Cy", ann, bob, dee\n');
  expect(parse((await top('--csv', '--max-size', '4', '--layers', 'work')).stdout, { columns: true })).toMatchObject([
    { rank: '1', k: '4', skyline: '(4, 1)', vertexCount: '4' },
  ]);
  expect(await top('--min-k', '5', '--json')).toMatchObject({ stdout: '{"communities":[]}\n', code: 3 });
});

test('--merge gives layers a name that --layers then takes', async () => {
  const flags = ['--merge', 'job=work', '--layers', 'job', '--json'];
  const { community } = JSON.parse((await search('--query', 'eve', ...flags)).stdout);
  expect(community.layers.map(({ name }) => name)).toEqual(['job']);
  expect(JSON.parse((await top(...flags)).stdout).communities[0].layers[0].name).toBe('job');
  await expect(search('--query', 'eve', '--merge', 'job=wrok')).rejects.toThrow('Did you mean "work"?');
});
