// How well searches with no k and λ recover known communities: mean F1, beside the same search on the flattened graph.
// Usage: npm run bench:quality [-- SEED…]. docs/concepts.md has the figures.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGraph, readGraph } from '../dist/src/index.js';
import { seeded } from '../test/support/random.js';
import { dataFolder, expectedCases, graphFile, hasRealData, SMALL_GRAPHS } from '../test/support/realData.js';

const EXPONENTS = [-Infinity, -1, 0, 1, 2, Infinity];
const QUERIES_PER_SEED = 300;
// The rule was tuned on the queries of seed 7001, and on no others.
const seeds = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1, 2];

if (!hasRealData) process.exit(1);
for (const name of SMALL_GRAPHS) {
  const beside = (suffix) => join(dataFolder, 'graphs', `${name}_${suffix}.txt`);
  const truths = linesOf(beside('communities')).map((line) => line.split(/\s+/));
  const graph = await readGraph(graphFile(name), { attributes: beside('attributes') });
  const flattened = createGraph({
    edges: linesOf(graphFile(name))
      .slice(1)
      .map((line) => [...line.split(/\s+/).slice(1), 'all']),
    attributes: new Map(
      linesOf(beside('attributes')).map((line) => [
        line.split(' ')[0],
        { vector: JSON.parse(line.replace(/^\S+/, '')) },
      ]),
    ),
  });
  const sets = {
    listed: expectedCases('quality').filter((one) => one.graph === name),
    fresh: seeds.flatMap((seed) => drawQueries(truths, seed)),
  };

  const table = {};
  for (const [set, queries] of Object.entries(sets)) {
    for (const [column, searched] of [
      [set, graph],
      [`${set}, flattened`, flattened],
    ]) {
      for (const [search, f1] of await meanF1(searched, queries, truths)) {
        table[search] = { ...table[search], [column]: Number(f1.toFixed(3)) };
      }
    }
  }
  console.log(
    `\n${name}: ${sets.listed.length} listed queries, and ${sets.fresh.length} fresh ones from seeds ${seeds}`,
  );
  console.table(table);
}

function linesOf(path) {
  return readFileSync(path, 'utf8')
    .split('\n')
    .flatMap((line) => line.trim() || []);
}

/** 1 to 10 vertices of one true community, which is drawn by its size. */
function drawQueries(truths, seed) {
  const random = seeded(seed);
  const bySize = truths.flatMap((members, truth) => members.map(() => truth));
  return Array.from({ length: QUERIES_PER_SEED }, () => {
    const truth = random.pick(bySize);
    const size = Math.min(truths[truth].length, random.int(1, 10));
    const query = new Set();
    while (query.size < size) query.add(random.pick(truths[truth]));
    return { query: [...query], truth };
  });
}

/** Search → mean F1. A query with no community scores 0. */
async function meanF1(graph, queries, truths) {
  const means = new Map();
  for (const { query, truth } of queries) {
    const score = (search, found) =>
      means.set(search, (means.get(search) ?? 0) + found.compare(truths[truth]).f1 / queries.length);
    const { community } = await graph.community({ query });
    if (!community) continue;
    score('FTCS', community);
    // Attributed search would choose the same values again.
    const fixed = { query, k: community.k, lambda: community.lambda };
    for (const p of EXPONENTS) score(`AFTCS, p = ${p}`, (await graph.attributedCommunity({ ...fixed, p })).community);
    score('AFTCS, p = 1, CLOSEST', (await graph.attributedCommunity({ ...fixed, within: 'CLOSEST' })).community);
  }
  return means;
}
