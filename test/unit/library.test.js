import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, describe, expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { clique } from '../support/graphs.js';

const { createGraph, readGraph, FirmTrussError } = library;
const edges = [
  ...clique(['ann', 'bob', 'cy', 'dee'], ['work', 'lunch']),
  ...clique(['dee', 'eve', 'fay'], ['work']),
  ...clique(['x', 'y', 'z'], ['lunch']),
];
const attributes = {
  ann: { skills: ['go', 'sql'], floor: 1 },
  bob: { skills: ['go'], floor: 1 },
  cy: { skills: ['go', 'sql'], floor: 1 },
  dee: { skills: ['law'], floor: 1 },
  loner: { floor: 2 },
};
const office = () => createGraph({ edges, attributes });
const folder = mkdtempSync(join(tmpdir(), 'firmtruss-library-'));
afterAll(() => rmSync(folder, { recursive: true }));

test('exports three values, and loads no package until a file is read', async () => {
  expect(Object.keys(library).sort()).toEqual(['FirmTrussError', 'createGraph', 'readGraph']);
  const options = { bundle: true, write: false, metafile: true, format: 'esm', platform: 'node', packages: 'external' };
  const { inputs } = (await build({ entryPoints: ['src/index.ts'], ...options })).metafile;
  const loaded = new Set(['src/index.ts']);
  for (const file of loaded) {
    for (const { path, kind } of inputs[file]?.imports ?? []) if (kind === 'import-statement') loaded.add(path);
  }
  expect(loaded).toContain('src/search/choose.ts');
  expect([...loaded].filter((path) => !path.startsWith('src/') && !path.startsWith('.'))).toEqual([]);
});

test('the example in docs/library.md prints what it says', async () => {
  const [, example] = readFileSync('docs/library.md', 'utf8').match(/```js\n(.*?)```/s);
  const printed = [];
  const run = new (async () => {}).constructor('createGraph', 'console', example.replace(/^import .*/, ''));
  await run(createGraph, { log: (...values) => printed.push(values.join(' ')) });
  expect(printed).toEqual(example.match(/(?<=console\.log.*\n\/\/ ).*/g));
});

test('a graph takes edges in either form, numbers as keys, and counts what it drops', () => {
  const graph = createGraph({ edges: new Set([[1, 2, 7], { from: '2', to: '1', layer: '7' }, ['a', 'a', 'loop']]) });
  expect({ ...graph }).toEqual({
    vertexCount: 2,
    linkCount: 1,
    edgeCount: 1,
    layers: [{ name: '7', edgeCount: 1 }],
    attributeNames: [],
    leftOut: [
      { reason: 'repeated edges', count: 1 },
      { reason: 'self-loops', count: 1 },
    ],
  });
});

test('a community is plain data with measures on demand', async () => {
  const { community, reason } = await office().community({ query: ['bob', 'ann', 'bob'] });
  expect(reason).toBeNull();
  expect(JSON.parse(JSON.stringify(community))).toEqual({
    ...{ k: 4, lambda: 2, vertexCount: 4, linkCount: 6, edgeCount: 12, queryDistance: 1 },
    vertexKeys: ['ann', 'bob', 'cy', 'dee'],
    layers: [
      { name: 'lunch', edgeCount: 6 },
      { name: 'work', edgeCount: 6 },
    ],
  });
  expect(community.links()[0]).toEqual({ from: 'ann', to: 'bob', layers: ['lunch', 'work'] });
  expect([community.diameter(), community.density(), community.compare(['ann']).precision]).toEqual([1, 3, 0.25]);
  expect(await community.modularity()).toBeCloseTo(12 / 18 - (26 / 36) ** 2, 12);
  expect(community.homophily({ p: Infinity, similarity: 'JACCARD' })).toBeCloseTo(1 + 2 / 3 + 1 / 4, 12);
  expect((await community.explain('eve')).verdict).toBe('NOT_IN_FIRMTRUSS');
});

test('every algorithm gives the same answer, on the layers asked for', async () => {
  const graph = office();
  for (const algorithm of ['AUTO', 'GLOBAL', 'LOCAL', 'INDEXED_GLOBAL', 'INDEXED_LOCAL', 'AUTO', null]) {
    const keys = async (layers) =>
      (await graph.community({ query: ['dee'], k: 3, lambda: 1, layers, algorithm })).community.vertexKeys;
    expect([(await keys(null)).length, await keys(['lunch'])]).toEqual([6, ['ann', 'bob', 'cy', 'dee']]);
  }
});

test('no community is an answer, with alternatives that work', async () => {
  const graph = office();
  const { community, reason } = await graph.community({ query: ['ann', 'eve'], k: 4, lambda: 2 });
  expect([community, reason.code, await reason.alternatives()]).toEqual([
    null,
    'NOT_IN_FIRMTRUSS',
    [{ k: 3, lambda: 1 }],
  ]);
  expect((await graph.community({ query: ['ann', 'x'] })).reason.code).toBe('NOT_CONNECTED');
  expect((await graph.attributedCommunity({ query: ['loner'] })).reason.message).toBe(
    '"loner" has no edge in these layers.',
  );
});

test('attributed search compares the attributes named, and its answer remembers them', async () => {
  const search = { query: ['ann'], k: 3, lambda: 1 };
  const { community, within } = await office().attributedCommunity({
    ...search,
    attributes: ['skills'],
    similarity: 'JACCARD',
  });
  expect([community.vertexKeys, within, community.homophily()]).toEqual([['ann', 'bob', 'cy'], 'CLOSEST', 4 / 3]);
  expect((await community.explain('dee')).verdict).toBe('DISSIMILAR');
  expect((await office().attributedCommunity({ ...search, attributes: ['floor'] })).community.vertexCount).toBe(4);
});

test('skylines, whole FirmTrusses and the decomposition', async () => {
  const graph = office();
  expect(await graph.skyline({ query: ['ann'], layers: ['work'] })).toEqual([{ k: 4, lambda: 1 }]);
  expect((await graph.maximalFirmTruss({ query: ['ann'], k: 3, lambda: 1 })).community.vertexCount).toBe(6);
  expect((await graph.firmTrusses({ k: 3, lambda: 1 })).map((truss) => truss.vertexCount)).toEqual([6, 3]);
  const index = graph.decompose();
  expect([index.maxKByLambda, index.skylinePointCount]).toEqual([[4, 4], 12]);
  expect([index.vertexSkyline('dee'), index.linkSkyline('eve', 'dee'), index.linkSkyline('ann', 'x')]).toEqual([
    [{ k: 4, lambda: 2 }],
    [{ k: 3, lambda: 1 }],
    [],
  ]);
});

test.each(['CSV', 'GRAPHML', 'CYTOSCAPE_JSON'])(
  'a community exported as %s is read back with its links',
  async (format) => {
    const { community } = await office().maximalFirmTruss({ query: ['ann'], k: 3, lambda: 1 });
    const path = join(folder, format);
    writeFileSync(path, community.export(format));
    const [again] = await (await readGraph(path)).firmTrusses({ k: 3, lambda: 1 });
    expect(again.links()).toEqual(community.links());
  },
);

test('an export is the same in whatever order the edges came', async () => {
  const exportOf = async (given) =>
    (await createGraph({ edges: given }).community({ query: ['dee'], k: 3, lambda: 1 })).community.export('GRAPHML');
  expect(await exportOf(edges.toReversed())).toBe(await exportOf(edges));
});

describe('misuse', () => {
  const query = ['ann'];
  test.each([
    [() => createGraph(edges), 'Expected an object of options (edges, attributes), but got an array.'],
    [() => createGraph({ edges: [['a', 'b']] }), 'Edge 1: `layer` must be text or a number, but is undefined.'],
    [() => createGraph({ edges: [edges[0], ['', 'b', 'c']] }), 'Edge 2: A vertex key cannot be empty.'],
    [() => createGraph({ edges, attributes: { a: [1] } }), 'The attributes of "a" must have names'],
    [() => createGraph({ edges }).attributedCommunity({ query }), 'The graph has no attributes to compare.'],
    [() => readGraph('edges.csv', { format: 'xls' }), 'not "xls"'],
    [() => office().community({ query: 'ann' }), '`query` must be an array, but is "ann".'],
    [() => office().community({ query, lamda: 2 }), 'There is no option "lamda". Did you mean "lambda"?'],
    [() => office().community({ query, k: '3' }), '`k` must be a whole number of at least 2, but is "3".'],
    [
      () => office().community({ query, distance: 'hops' }),
      '`distance` must be one of MULTILAYER, HOPS, but is "hops".',
    ],
    [() => office().community({ query, layers: ['wrk'] }), 'There is no layer "wrk". Did you mean "work"?'],
    [() => office().community({ query: ['anne'] }), 'There is no vertex with the key "anne". Did you mean "ann"?'],
    [() => office().attributedCommunity({ query, attributes: ['skill'] }), 'Did you mean "skills"?'],
    [() => office().attributedCommunity({ query, workLimit: 0 }), '`workLimit` must be a number above 0, but is 0.'],
    [() => office().maximalFirmTruss({ query, k: 3 }), 'This search needs both `k` and `lambda`.'],
  ])('%# is refused with its cause', async (call, message) => {
    const error = await (async () => call())().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(FirmTrussError);
    expect(error).toMatchObject({ code: 'BAD_USER_INPUT', message: expect.stringContaining(message) });
  });
});

test('a slice is the graph whose merged layers had one name from the start', async () => {
  const months = clique([...'abcd'], ['']).map(([from, to], i) => [from, to, ['jan', 'feb', 'mar'][i % 3]]);
  const all = [...months, ['a', 'b', 'mar'], ['a', 'e', 'apr']];
  const graph = createGraph({ edges: all, attributes });
  const slice = graph.slice({ merge: [{ name: 'Q1', layers: ['mar', 'jan', 'feb'] }] });
  const renamed = createGraph({
    edges: all.map(([u, v, layer]) => [u, v, layer === 'apr' ? layer : 'Q1']),
    attributes,
  });
  expect({ ...slice, leftOut: [] }).toEqual({ ...renamed, leftOut: [] });
  const search = { query: ['a'], k: 4, lambda: 1 };
  expect((await slice.community(search)).community.links()).toEqual(
    (await renamed.community(search)).community.links(),
  );
  expect((await graph.community(search)).community).toBeNull();
  expect(slice.slice({ merge: [{ name: 2024, layers: ['Q1', 'apr'] }] }).layers).toEqual([
    { name: '2024', edgeCount: 7 },
  ]);
  expect(() => slice.slice({ merge: [{ name: 'H1', layers: ['jan'] }] })).toThrow(/^There is no layer "jan"/);
  expect(() => graph.slice({ where: [] })).toThrow('There is no option "where".');
  expect(() => graph.slice({})).toThrow('`merge` must be an array, but is undefined.');
});
