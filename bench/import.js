// Importing, and searching beside more data. Build first.
//   node bench/import.js            dblp against plain batched Cypher; another graph as an argument
//   node bench/import.js --copies   searches on homo, alone and among ten disjoint copies; another graph as an argument
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { decompose } from '../dist/src/firmtruss/decompose.js';
import { packVertex } from '../dist/src/firmtruss/pack.js';
import { readDataset } from '../dist/src/formats/readDataset.js';
import { layersOf } from '../dist/src/graph/graph.js';
import { packValues } from '../dist/src/indexing/packs.js';
import { expectedCases, graphFile, hasRealData } from '../test/support/realData.js';
import { client } from '../test/support/stack.js';
import { figure, median, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j, withServer } from './harness.js';
import { CACHES, freshen, withFloor } from './searching.js';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { copies: { type: 'boolean' } } });
const BATCH = 10_000;

const folder = mkdtempSync(join(tmpdir(), 'firmtruss-bench-'));
try {
  if (hasRealData) await withNeo4j(values.copies ? amongCopies : againstPlainCypher);
} finally {
  rmSync(folder, { recursive: true });
}

async function againstPlainCypher(connection, plain) {
  const [name = 'dblp'] = positionals;
  // Warms Neo4j up on every way of writing.
  await timeWrites(connection, plain, 'homo', 'WarmUp');
  const { imported, set, bare, indexed, built } = await timeWrites(connection, plain, name, 'Bench');
  printHead([name, 'seconds', 'against plain', 'peak, MiB']);
  for (const [what, { seconds, peak = '' }, baseline] of [
    ['plain `UNWIND … CREATE`', imported, imported],
    ['`import --no-index`', bare, imported],
    ['`import`', indexed, imported],
    ['plain `UNWIND … SET`', set, set],
    ['`indexBuild` after `--no-index`', built, set],
  ]) {
    printRow([what, figure(seconds), (seconds / baseline.seconds).toFixed(2), peak]);
  }
  const [{ bytes }] = await plain.run(
    'MATCH (n:BenchIndexed) RETURN sum(size(n.firmtruss_links) + 8 * size(n.firmtruss_maxK)) AS bytes',
  );
  const fileBytes = gunzipSync(readFileSync(graphFile(name))).length;
  console.log(
    `\nThe index holds ${figure(Number(bytes) / 1e6)} MB, ${figure(Number(bytes) / fileBytes)} times the edge file.`,
  );
}

/** Plain Cypher has its rows in memory, and the index computed, before its clock starts. */
async function timeWrites(connection, plain, name, prefix) {
  const file = graphFile(name);
  const { dataset } = await readDataset([{ path: file, name }], {}, unmonitored);
  const skylines = decompose(dataset.graph);
  const rows = Array.from(dataset.keys, (key, vertex) => [key, ...packValues(packVertex(dataset, skylines, vertex))]);
  const time = async (work) => ({ seconds: (await timed(work)).milliseconds / 1000 });
  const graph = (kind) => `${prefix.toLowerCase()} ${kind}`;
  const bare = await importGraph(connection, graph('bare'), file, '--no-index', '--replace');
  const imported = await time(() => plainImport(plain, dataset, `${prefix}Plain`));
  const indexed = await importGraph(connection, graph('indexed'), file, '--replace');
  const set = await time(() => plainSet(plain, rows, `${prefix}Plain`));
  const built = await withServer(connection, {}, async (server) => ({
    ...(await time(() => client(server.url).buildIndex(graph('bare')))),
    peak: server.peak(),
  }));
  return { imported, set, bare, indexed, built };
}

/** One connection, a key constraint, rows grouped by their first vertex, and all types in one statement. */
async function plainImport({ run }, { graph, keys, layers }, label) {
  // Types of its own, or the change feed would look into each relationship on behalf of the imported graphs.
  const types = layers.map((layer) => `P${layer}`);
  await run(`CREATE CONSTRAINT IF NOT EXISTS FOR (n:${label}) REQUIRE n.key IS UNIQUE`);
  const names = [...keys];
  for (let first = 0; first < names.length; first += 2 * BATCH) {
    await run(`UNWIND $keys AS key CREATE (:${label} {key: key})`, { keys: names.slice(first, first + 2 * BATCH) });
  }
  for (let first = 0; first < graph.linkCount; first += 2 * BATCH) {
    const rows = [];
    for (let link = first; link < Math.min(graph.linkCount, first + 2 * BATCH); link++) {
      if (rows.at(-1)?.[0] !== names[graph.linkFrom[link]]) rows.push([names[graph.linkFrom[link]], []]);
      for (const layer of layersOf(graph, link)) rows.at(-1)[1].push([names[graph.linkTo[link]], types[layer]]);
    }
    const edges = `UNWIND row[1] AS edge MATCH (b:${label} {key: edge[0]}) CREATE (a)-[:$(edge[1])]->(b)`;
    await run(`UNWIND $rows AS row MATCH (a:${label} {key: row[0]}) ${edges}`, { rows });
  }
}

async function plainSet({ run }, rows, label) {
  const text = `UNWIND $rows AS row MATCH (n:${label} {key: row[0]}) SET n.links = row[1], n.maxK = row[2]`;
  for (let first = 0; first < rows.length; first += BATCH) await run(text, { rows: rows.slice(first, first + BATCH) });
}

/** The copies are further components of one graph, which is the harder case: they share its label and its key index. */
async function amongCopies(connection, plain) {
  const [name = 'homo'] = positionals;
  const rows = gunzipSync(readFileSync(graphFile(name)))
    .toString()
    .trim()
    .split('\n')
    .slice(1);
  const file = join(folder, 'copies.csv');
  writeFileSync(file, 'layer,source,target\n');
  for (let copy = 0; copy < 10; copy++) {
    const suffix = copy === 0 ? '' : `.${copy}`;
    writeFileSync(
      file,
      rows.map((row) => row.trim().replace(/(\S+) (\S+) (\S+)/, `$1,$2${suffix},$3${suffix}\n`)).join(''),
      { flag: 'a' },
    );
  }
  const medianOn = (graph) =>
    withServer(connection, CACHES['not cached'], async (server) => {
      await freshen(server, [graph]);
      const cases = expectedCases('closest').flatMap((each) => (each.graph === name ? [{ ...each, graph }] : []));
      await withFloor(server, plain, cases);
      const { floor, times } = await withFloor(server, plain, cases);
      return median(times) / floor;
    });
  await importGraph(connection, `bench ${name}`, graphFile(name));
  const alone = await medianOn(name);
  await importGraph(connection, 'bench copies', file, '--replace');
  const among = await medianOn('copies');
  printHead(['graph', 'alone, median / floor', 'among ten copies', 'ratio']);
  printRow([name, figure(alone), figure(among), (among / alone).toFixed(2)]);
}
