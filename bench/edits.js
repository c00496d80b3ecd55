// One-edge edits with their index update, against a bare write of one relationship. Build first.
//   node bench/edits.js [--edits 300] [GRAPH…]
// A random edge is removed and then added again. Only edits that change the skyline of some other link are counted.
import { parseArgs } from 'node:util';
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { readDataset } from '../dist/src/formats/readDataset.js';
import { Service } from '../dist/src/service/service.js';
import { seeded } from '../test/support/random.js';
import { expectedDecomposition, graphFile, hasRealData } from '../test/support/realData.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j } from './harness.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { edits: { type: 'string', default: '300' } },
});
const BARE = 'MATCH (a:BenchBare {end: 1}), (b:BenchBare {end: 2}) CREATE (a)-[:BARE]->(b)';

if (hasRealData) {
  await withNeo4j(async (connection, plain) => {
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
    for (const name of positionals.length > 0 ? positionals : ['dblp', 'FAO']) {
      await importGraph(connection, `bench ${name}`, graphFile(name));
      const service = new Service(connection);
      try {
        await measure(service, plain, name);
      } finally {
        await service.close();
      }
    }
    await plain.run('MATCH (n:BenchBare) DETACH DELETE n');
  });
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
