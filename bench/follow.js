// What it costs an index to follow other programs' writes by scans, against one sum over the graph's relationships in Neo4j.
//   node bench/follow.js [GRAPH…]
import { setTimeout as sleep } from 'node:timers/promises';
import { link, unlink } from '../test/support/linkedModels.js';
import { graphFile, hasRealData } from '../test/support/realData.js';
import { client, USER_ERRORS } from '../test/support/stack.js';
import { besideWriter } from '../test/support/writer.js';
import { figure, median, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j, withServer } from './harness.js';

const ROUNDS = 3;
const names = process.argv.length > 2 ? process.argv.slice(2) : ['dblp', 'homo'];

if (hasRealData) {
  await withNeo4j(
    async (connection, plain) => {
      printHead(['graph', 'sum, s', 'check / sum', 'beside a writer', 'repair / sum', 'beside a writer']);
      for (const name of names) {
        await importGraph(connection, `bench ${name}`, graphFile(name));
        await withServer(connection, {}, async ({ url }) => {
          const api = client(url);
          const { id, label: readable, layers } = await api.graph(`bench ${name}`, 'id label layers { name }');
          const label = `_FirmTruss_${id}`;
          await measure(api, plain, `bench ${name}`, label, layers[0].name);
          const linked = { label: readable, keyProperty: 'key', indexStorage: 'MEMORY', name: `bench ${name}, linked` };
          await link(api, { ...linked, layers: layers.map((layer) => ({ types: [layer.name] })) });
          await measure(api, plain, linked.name, label, layers[0].name);
          await unlink(api, linked.name);
        });
      }
    },
    { feed: false },
  );
}

/** Polls seldom, as each poll takes its share of the two cores. */
async function build(api, graph) {
  const start = `mutation ($graph: String!) { indexBuild(graph: $graph) { job { id status } ${USER_ERRORS} } }`;
  let { job } = await api.mutate(start, { graph });
  while (job.status === 'QUEUED' || job.status === 'RUNNING') {
    await sleep(100);
    ({ job } = await api.ask('query ($id: ID!) { job(id: $id) { id status } }', { id: job.id }));
  }
  if (job.status !== 'SUCCEEDED') throw new Error(`The build of ${graph} is ${job.status}.`);
}

async function measure(api, plain, graph, label, type) {
  const visit = () => plain.run('CREATE (:Visit)');
  let added = false;
  const ends = `MATCH (a:${label}), (b:${label}) WHERE a.key IN ['1', '2', '3'] AND b.key = '5000'`;
  const change = () => {
    added = !added;
    return plain.run(
      added ? `${ends} CREATE (a)-[:$($type) {bench: true}]->(b)` : `${ends} MATCH (a)-[r {bench: true}]->(b) DELETE r`,
      { type },
    );
  };
  const seconds = async (before, work) => {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await before().then(() => timed(work)));
    return median(times.map(({ milliseconds }) => milliseconds / 1000));
  };
  const follow = (before) => seconds(before, () => build(api, graph));
  await visit();
  await api.buildIndex(graph);
  const sum = await seconds(visit, () => plain.run(`MATCH (a:${label})-[r]->(b:${label}) RETURN sum(id(a) + id(b))`));
  const times = [];
  for (const before of [visit, change])
    times.push(await follow(before), await besideWriter(20, visit, () => follow(before)));
  printRow([graph.replace('bench ', ''), figure(sum), ...times.map((time) => figure(time / sum))]);
}
