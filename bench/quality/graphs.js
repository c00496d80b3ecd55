// Graphs with known groups. Each has `truths`, and `queries` of one and of three members of a `truth`.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { createGraph } from '../../dist/src/index.js';
import { plantedGroups, plantedRings, plantedViews } from '../../test/support/planted.js';
import { seeded } from '../../test/support/random.js';
import { dataFolder } from '../../test/support/realData.js';

const linesOf = (bytes) => bytes.toString().trim().split('\n');
const wordsOf = (bytes) => linesOf(bytes).map((line) => line.trim().split(/\s+/));

/** Those of the data folder. `f1` has the figures that other methods reached on the same queries. */
export function* listedGraphs(wanted = () => true) {
  const path = (file) => join(dataFolder, 'groups', file);
  for (const line of linesOf(readFileSync(path('queries.jsonl')))) {
    const { graph: name, planted, f1, queries } = JSON.parse(line);
    const hasAttributes = existsSync(path(`${name}.attrs.json`));
    if (!wanted({ name, hasAttributes })) continue;
    const edges = wordsOf(gunzipSync(readFileSync(path(`${name}.edges.gz`)))).map(([layer, u, v]) => [u, v, layer]);
    const attributes = new Map(
      hasAttributes ? Object.entries(JSON.parse(readFileSync(path(`${name}.attrs.json`)))) : [],
    );
    const truths = wordsOf(readFileSync(path(`${name}.truth`)));
    yield { name, planted, f1, queries, truths, graph: createGraph({ edges, attributes }) };
  }
}

const alike = (count, degree, mixing) => Array(count).fill({ degree, mixing });

/** No constant was chosen on these shapes or seeds. */
const MADE_UP = {
  'one layer, groups of 8 to 40': () =>
    plantedGroups({ vertices: 3000, sizes: [8, 40], layers: alike(1, 10, 0.25), seed: 11 }),
  '100,000 vertices, groups of 10 to 150': () =>
    plantedGroups({ vertices: 100_000, sizes: [10, 150], layers: alike(3, 5, 0.3), seed: 12 }),
  'groups of 300 to 900': () =>
    plantedGroups({ vertices: 12_000, sizes: [300, 900], layers: alike(2, 10, 0.2), seed: 13 }),
  '20 sparse layers': () => plantedGroups({ vertices: 1500, sizes: [20, 100], layers: alike(20, 1, 0.45), seed: 14 }),
  'hubs, and half the layers noise': () =>
    plantedGroups({
      vertices: 6000,
      sizes: [15, 90],
      layers: [...alike(2, 8, 0.2), ...alike(2, 8, 1)],
      skew: 1,
      seed: 15,
    }),
  'nearest neighbours in two views': () =>
    plantedViews({ groups: 15, sizes: [40, 160], layers: 2, nearest: 8, dimensions: 16, noise: 0.7, seed: 16 }),
  'rings among large crowds': () =>
    plantedRings({
      ...{ vertices: 30_000, layers: 4, degree: 2, crowds: 200, crowdSizes: [20, 60] },
      ...{ rings: 100, sizes: [5, 14], density: 0.8, seed: 17 },
    }),
  'rings in a small graph': () =>
    plantedRings({
      ...{ vertices: 600, layers: 3, degree: 2, crowds: 25, crowdSizes: [4, 15] },
      ...{ rings: 20, sizes: [4, 9], density: 0.9, seed: 18 },
    }),
  'rings in one layer': () =>
    plantedRings({
      ...{ vertices: 8000, layers: 1, degree: 2, crowds: 1000, crowdSizes: [3, 4] },
      ...{ rings: 80, sizes: [6, 16], density: 0.85, seed: 19 },
    }),
};
const QUERIES_OF_EACH_SIZE = 50;

export function* madeUpGraphs(wanted = () => true) {
  for (const [name, make] of Object.entries(MADE_UP)) {
    if (!wanted({ name })) continue;
    const { edges, truths: all } = make();
    const linked = new Set(edges.flatMap(([u, v]) => (u === v ? [] : [u, v])));
    const truths = all.map((members) => members.filter((v) => linked.has(v)));
    const bySize = truths.flatMap((members, truth) => members.map(() => truth));
    const random = seeded(1);
    const queries = Array.from({ length: 2 * QUERIES_OF_EACH_SIZE }, (_, i) => {
      const truth = random.pick(bySize);
      const query = new Set();
      while (query.size < (i % 2 === 0 ? 1 : 3)) query.add(random.pick(truths[truth]));
      return { query: [...query], truth };
    });
    yield { name, queries, truths, graph: createGraph({ edges }) };
  }
}
