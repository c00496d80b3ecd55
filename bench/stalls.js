// How long a request with a 15 MB string keeps a server from answering others: the slowest /healthz meanwhile.
import { request } from 'node:http';
import { figure, median, printHead, printRow } from './figures.js';
import { timed, withNeo4j, withServer } from './harness.js';

const LONG = 'x'.repeat(15_000_000);
const ROUNDS = 5;

// No such graph exists, so this is the cost of reading, validating and costing alone.
const search = (declared, given) =>
  `query ${declared} { graph(name: "bench none") { community(query: ${given}) { community { k } } } }`;
const KEY = search('($v: ID!)', '[$v]');
const EDGES = 'mutation ($v: [EdgeInput!]!) { edgesAdd(graph: "bench none", edges: $v) { changed } }';

const REQUESTS = {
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

await withNeo4j((connection) =>
  withServer(connection, {}, async ({ url }) => {
    printHead(['The string is', 'Status', 'Slowest /healthz, ms']);
    for (const [name, content] of Object.entries(REQUESTS)) {
      const body = Buffer.from(JSON.stringify(content));
      const rounds = [];
      for (let round = 0; round < ROUNDS; round++) rounds.push(await beside(url, send(`${url}/graphql`, body)));
      printRow([name, rounds[0].status, figure(median(rounds.map(({ slowest }) => slowest)))]);
    }
  }),
);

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
