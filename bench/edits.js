// One-edge edits with their index update, against a bare write of one relationship. Build first.
//   node bench/edits.js [--edits 300] [--clique 1500] [GRAPH… | clique]
// A random edge is removed and then added again. Only edits that change the skyline of some other link are counted.
// In a clique one edge changes every pack, so that edit is held against reading and writing them all.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { readDataset } from '../dist/src/formats/readDataset.js';
import { packBatches, packWrite, readPacks } from '../dist/src/indexing/packs.js';
import { Service } from '../dist/src/service/service.js';
import { Store } from '../dist/src/store/store.js';
import { seeded } from '../test/support/random.js';
import { expectedDecomposition, graphFile, hasRealData } from '../test/support/realData.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j } from './harness.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { edits: { type: 'string', default: '300' }, clique: { type: 'string', default: '1500' } },
});
const BARE = 'MATCH (a:BenchBare {end: 1}), (b:BenchBare {end: 2}) CREATE (a)-[:BARE]->(b)';
const CLIQUE_RUNS = 3;

const names = positionals.length > 0 ? positionals : ['dblp', 'FAO', 'clique'];
const realGraphs = hasRealData ? names.filter((name) => name !== 'clique') : [];
if (realGraphs.length > 0 || names.includes('clique')) {
  await withNeo4j(async (connection, plain) => {
    if (realGraphs.length > 0) await measureRealGraphs(connection, plain);
    if (names.includes('clique')) await measureClique(connection, Number(values.clique));
  });
}

async function withService(connection, work) {
  const service = new Service(connection);
  await work(service).finally(() => service.close());
}

async function measureRealGraphs(connection, plain) {
  printHead([
    'graph',
    'edits',
    'bare write, ms',
    'median, ms',
    'median / bare',
    '99th / bare',
    'links examined, median',
    '99th',
    'rebuilds',
  ]);
  await plain.run('CREATE (:BenchBare {end: 1}), (:BenchBare {end: 2})');
  for (const name of realGraphs) {
    await importGraph(connection, `bench ${name}`, graphFile(name));
    await withService(connection, (service) => measure(service, plain, name));
  }
  await plain.run('MATCH (n:BenchBare) DETACH DELETE n');
}

async function measure(service, { driver }, name) {
  const { graph, keys, layers } = (await readDataset([{ path: graphFile(name), name }], {}, unmonitored)).dataset;
  const random = seeded(1);
  const run = async (count, seconds) => {
    const [edits, bare] = [[], []];
    for (const end = performance.now() + 1000 * seconds; edits.length < count && performance.now() < end; ) {
      const edge = random.int(0, graph.edgeCount - 1);
      const link = graph.edgeStart.findLastIndex((first) => first <= edge);
      const items = [
        {
          from: keys.key(graph.linkFrom[link]),
          to: keys.key(graph.linkTo[link]),
          layer: layers[graph.edgeLayer[edge]],
        },
      ];
      for (const kind of ['edgesRemove', 'edgesAdd']) {
        const { milliseconds, result } = await timed(() => service.changes.edit(`bench ${name}`, { kind, items }));
        if (result.work.verticesWritten > 2) edits.push({ milliseconds, ...result.work });
        const session = driver.session({ database: process.env.NEO4J_DATABASE || 'neo4j' });
        bare.push((await timed(() => session.run(BARE))).milliseconds);
        await session.close();
      }
    }
    return { edits, bare: median(bare) };
  };
  await run(2000, 15);
  const { edits, bare } = await run(Number(values.edits), 30);

  const { points } = (await service.graph(`bench ${name}`)).state.index;
  const sum = points.reduce((total, [k, lambda, count]) => total + k * lambda * count, 0);
  if (sum !== expectedDecomposition(name).sumOfKTimesLambda)
    throw new Error(`The index of ${name} did not come back to what it was.`);
  const [times, examined] = ['milliseconds', 'linksExamined'].map((field) => edits.map((edit) => edit[field]));
  const figures = [bare, median(times), median(times) / bare, percentile(times, 0.99) / bare].map(figure);
  printRow([
    name,
    edits.length,
    ...figures,
    median(examined),
    percentile(examined, 0.99),
    edits.filter((edit) => edit.rebuilt).length,
  ]);
}

async function measureClique(connection, size) {
  const name = `bench clique of ${size}`;
  const keys = Array.from({ length: size }, (_, v) => `v${v}`);
  await importClique(connection, name, keys);
  const store = Store.open(connection);
  const { definition } = await store.readVersion(name);
  const readAll = (runner) => readPacks(runner, definition, keys);
  const rewrite = (packs) =>
    store.database.write(async (transaction) => {
      await readAll(transaction);
      for (const rows of packBatches(definition, packs)) transaction.send(packWrite(definition, rows));
    });
  const linkCount = (size * (size - 1)) / 2;
  const edits = [
    { kind: 'edgesRemove', points: [[size - 1, 1, linkCount - 1]], times: [] },
    { kind: 'edgesAdd', points: [[size, 1, linkCount]], times: [] },
  ];
  const floor = [];
  await withService(connection, async (service) => {
    for (let run = 0; run < CLIQUE_RUNS; run++) {
      const states = [];
      for (const { kind, points, times } of edits) {
        const items = [{ from: keys[run], to: keys.at(-1), layer: 'a' }];
        times.push((await timed(() => service.changes.edit(name, { kind, items }))).milliseconds);
        if (!isDeepStrictEqual((await service.graph(name)).state.index.points, points))
          throw new Error(`The index of the clique is wrong after ${kind}.`);
        states.push((await store.database.read(readAll)).value);
      }
      for (const packs of states) floor.push((await timed(() => rewrite(packs))).milliseconds);
    }
  }).finally(() => store.database.close());
  console.log();
  printHead([`one edge of a ${size}-clique`, 'seconds', 'against rewriting every pack']);
  for (const { kind, times } of [{ kind: 'rewriting every pack', times: floor }, ...edits])
    printRow([kind, figure(median(times) / 1000), figure(median(times) / median(floor))]);
}

async function importClique(connection, name, keys) {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-bench-'));
  try {
    const rows = keys.flatMap((from, v) => keys.slice(v + 1).map((to) => `${from},${to},a\n`));
    writeFileSync(join(folder, 'clique.csv'), `source,target,layer\n${rows.join('')}`);
    await importGraph(connection, name, join(folder, 'clique.csv'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
