// The paper's own experiment: FTCS and AFTCS on its two graphs, beside the same search with all layers merged.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createGraph, readGraph } from '../../dist/src/index.js';
import { seeded } from '../../test/support/random.js';
import { dataFolder, graphFile, SMALL_GRAPHS } from '../../test/support/realData.js';
import { printHead, printRow } from '../figures.js';

const EXPONENTS = [-Infinity, -1, 0, 1, 2, Infinity];
const QUERIES_PER_SEED = 300;
const SEEDS = [1, 2];

export async function paper() {
  const columns = [];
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
    const queries = SEEDS.flatMap((seed) => drawQueries(truths, seed));
    columns.push(await meanF1(graph, queries, truths), await meanF1(flattened, queries, truths));
  }
  printHead(['search', ...SMALL_GRAPHS.flatMap((name) => [name, 'flattened'])]);
  for (const search of columns[0].keys()) printRow([search, ...columns.map((means) => means.get(search).toFixed(3))]);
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
    score('AFTCS, p = 1, AUTO', (await graph.attributedCommunity(fixed)).community);
    for (const p of EXPONENTS) {
      score(
        `AFTCS, p = ${p}, MAXIMAL`,
        (await graph.attributedCommunity({ ...fixed, p, within: 'MAXIMAL' })).community,
      );
    }
  }
  return means;
}
