// How long one request keeps a server from answering others: the slowest /healthz meanwhile.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { figure, median, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j, withServer } from './harness.js';
import { CACHES, freshen } from './searching.js';

const LONG = 'x'.repeat(15_000_000);
const ROUNDS = 3;

const CLIQUE = 1500;
const HUB = 100_000;

const search = (declared, given) =>
  `query ${declared} { graph(name: "bench hub") { community(query: ${given}) { community { k } } } }`;
const KEY = search('($v: ID!)', '[$v]');
const EDGES = 'mutation ($v: [EdgeInput!]!) { edgesAdd(graph: "bench hub", edges: $v) { changed } }';

const STRINGS = {
  'a literal': { query: search('', `["${LONG}"]`) },
  'a literal within FIRMTRUSS_MAX_QUERY_KB': { query: search('', `["${LONG.slice(0, 1_000_000)}"]`) },
  'a variable': { query: KEY, variables: { v: LONG } },
  'a variable, not ASCII': { query: KEY, variables: { v: '图'.repeat(LONG.length / 3) } },
  'a variable that should be a number': { query: search('($v: Int)', '["a"], k: $v'), variables: { v: LONG } },
  'a variable that should be an enum': {
    query: search('($v: Distance)', '["a"], distance: $v'),
    variables: { v: LONG },
  },
  'a field of an incomplete input': { query: EDGES, variables: { v: [{ from: LONG }] } },
  'the name of a field of an input': { query: EDGES, variables: { v: [{ [LONG]: 1 }] } },
  'the name of the operation': { query: KEY, operationName: LONG },
};

const inGraph = (name, fields) => ({ query: `{ graph(name: "bench ${name}") { ${fields} } }` });
const REQUESTS = {
  ...Object.fromEntries(Object.entries(STRINGS).map(([name, content]) => [`15 MB as ${name}`, content])),
  'the GraphML of a 1,500-clique': inGraph(
    'clique',
    'community(query: ["0"], k: 3, lambda: 1) { community { export(format: GRAPHML) } }',
  ),
  ...Object.fromEntries(
    ['LOCAL', 'AUTO'].map((algorithm) => [
      `${algorithm} beside a hub of 100,000`,
      inGraph('hub', `community(query: ["1"], k: 3, lambda: 1, algorithm: ${algorithm}) { community { vertexCount } }`),
    ]),
  ),
};

const range = (count) => Array.from({ length: count }, (_, i) => i);
const GRAPHS = {
  clique: () => range(CLIQUE).flatMap((v) => range(v).map((u) => `${u},${v},a`)),
  hub: () => range(HUB).flatMap((v) => [`hub,${v},a`, ...(v % 2 === 1 ? [`${v - 1},${v},a`] : [])]),
};

await withNeo4j(async (connection) => {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  for (const [name, rows] of Object.entries(GRAPHS)) {
    writeFileSync(join(folder, 'edges.csv'), `source,target,layer\n${rows().join('\n')}`);
    await importGraph(connection, `bench ${name}`, join(folder, 'edges.csv'));
  }
  rmSync(folder, { recursive: true });
  await withServer(connection, CACHES['not cached'], async (server) => {
    const { url } = server;
    await freshen(server, Object.keys(GRAPHS));
    printHead(['The request', 'Status', 'Slowest /healthz, ms']);
    for (const [name, content] of Object.entries(REQUESTS)) {
      const body = Buffer.from(JSON.stringify(content));
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) rounds.push(await beside(url, send(`${url}/graphql`, body)));
      printRow([name, rounds[0].status, figure(median(rounds.map(({ slowest }) => slowest)))]);
    }
  });
});

async function beside(url, answered) {
  let status;
  let slowest = 0;
  answered.then((code) => (status = code));
  while (!status) slowest = Math.max(slowest, (await timed(() => send(`${url}/healthz`))).milliseconds);
  return { status, slowest };
}

function send(url, body) {
  return new Promise((resolve, reject) => {
    const options = { method: body ? 'POST' : 'GET', headers: { 'content-type': 'application/json' } };
    request(url, options, (response) => response.resume().on('end', () => resolve(response.statusCode)))
      .on('error', reject)
      .end(body);
  });
}
