// Searches end to end over HTTP, against the floor of one `RETURN 1` plus one `{ __typename }`. Build first.
//   node bench/search.js [--algorithms] [GRAPH…]
// The cache of whole answers is off throughout, so every request is a search. "Not cached" turns off the others too.
import { parseArgs } from 'node:util';
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { readDataset } from '../dist/src/formats/readDataset.js';
import { MultilayerGraph } from '../dist/src/library/multilayerGraph.js';
import { firmtruss } from '../test/support/command.js';
import { expectedCases, graphFile, hasRealData } from '../test/support/realData.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j, withServer } from './harness.js';
import { CACHES, freshen, search, group as searchGroup, withFloor } from './searching.js';

const ALGORITHMS = ['AUTO', 'INDEXED_LOCAL', 'INDEXED_GLOBAL', 'LOCAL', 'GLOBAL'];
/** Whole-graph reads take seconds each, so the comparison of algorithms takes this many searches of a group. */
const SAMPLE = 3;
const HUBS = 5;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { algorithms: { type: 'boolean' } } });
const names = positionals.length > 0 ? positionals : ['dblp', 'homo', 'FAO'];

if (hasRealData) {
  await withNeo4j(async (connection, plain) => {
    const graphs = [];
    for (const name of names) {
      await importGraph(connection, `bench ${name}`, graphFile(name));
      graphs.push({ name, groups: await groupsOf(name) });
    }
    await withServer(connection, {}, (server) => freshen(server, names));
    await (values.algorithms ? compareAlgorithms : compareWithFloor)(connection, plain, graphs);
  });
}

async function groupsOf(name) {
  const [closest, wide] = ['closest', 'wide'].map((file) => expectedCases(file).filter(({ graph }) => graph === name));
  const { dataset } = await readDataset([{ path: graphFile(name), name }], {}, unmonitored);
  const { graph, keys } = dataset;
  const degree = (v) => graph.arcEnd[v] - graph.arcStart[v];
  const hubs = [...graph.arcEnd.keys()].sort((a, b) => degree(b) - degree(a)).slice(0, HUBS);
  const groups = {
    closest,
    'no answer': closest.filter(({ reason }) => reason),
    hubs: hubs.map((hub) => ({ graph: name, query: [keys.key(hub)], k: 4, lambda: 1 })),
    wide,
    group: values.algorithms || name === 'FAO' ? [] : await groupCases(new MultilayerGraph(dataset), closest),
  };
  return Object.entries(groups).filter(([, cases]) => cases.length > 0);
}

/** The same queries for `group`, with the library's answers. */
async function groupCases(library, cases) {
  const expected = [];
  for (const { query } of cases) expected.push((await library.group({ query })).vertexKeys);
  return cases.map(({ graph, query }, i) => ({ graph, query, expected: expected[i], run: searchGroup }));
}

async function compareWithFloor(connection, plain, graphs) {
  printHead([
    'graph',
    'queries',
    'neighbourhood',
    'floor, ms',
    'median, ms',
    'median / floor',
    '95th / floor',
    'median / decomposition',
    'server peak, MiB',
  ]);
  for (const { name, groups } of graphs) {
    const runs = [];
    for (let i = 0; i < 3; i++)
      runs.push(JSON.parse((await firmtruss(connection, ['decompose', graphFile(name), '--json']).ended).stdout));
    const decomposition = 1000 * median(runs.map(({ seconds }) => seconds));
    for (const [cache, settings] of Object.entries(CACHES)) {
      await withServer(connection, settings, async (server) => {
        const measure = async (group, cases) => {
          const { floor, times } = await withFloor(server, plain, cases);
          const ratios = [median(times) / floor, percentile(times, 0.95) / floor].map(figure);
          const share = group === 'wide' ? figure(median(times) / decomposition) : '';
          printRow([name, group, cache, figure(floor), figure(median(times)), ...ratios, share, server.peak()]);
        };
        for (const [group, cases] of groups) await measure(group, cases);
      });
    }
  }
}

async function compareAlgorithms(connection, plain, graphs) {
  printHead(['graph', 'queries', 'neighbourhood', ...ALGORITHMS, 'AUTO / best', 'AUTO / GLOBAL']);
  for (const [cache, settings] of Object.entries(CACHES)) {
    for (const { name, groups } of graphs) {
      await withServer(connection, settings, async (server) => {
        await withFloor(server, plain, groups[0][1]);
        for (const [group, all] of groups) {
          const cases = all.filter((_, i) => i % Math.ceil(all.length / SAMPLE) === 0);
          const times = ALGORITHMS.map(() => []);
          for (const each of cases) {
            for (const [i, algorithm] of ALGORITHMS.entries()) times[i].push(await steadyTime(server, each, algorithm));
          }
          const [auto, ...four] = times.map(median);
          printRow([name, group, cache, ...[auto, ...four, auto / Math.min(...four), auto / four[3]].map(figure)]);
        }
      });
    }
  }
}

/** The median of as many runs as fit in 0.4 s, at least one, and at most nine. */
async function steadyTime(server, each, algorithm) {
  const times = [];
  for (let total = 0; total < 400 && times.length < 9; total += times.at(-1)) {
    times.push((await timed(() => search(server, each, algorithm))).milliseconds);
  }
  return median(times);
}
