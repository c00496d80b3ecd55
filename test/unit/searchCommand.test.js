import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { searchCommand } from '../../app/commands/search.js';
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

async function search(...flags) {
  const said = { stdout: '', stderr: '' };
  const spies = Object.keys(said).map((stream) =>
    vi.spyOn(process[stream], 'write').mockImplementation((text) => {
      said[stream] += text;
      return true;
    }),
  );
  try {
    await searchCommand()
      .exitOverride()
      .parseAsync([edges, ...flags], { from: 'user' });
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
    within: 'MAXIMAL',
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
