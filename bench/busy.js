// Searches with k and λ left out, on a quiet database and beside another process that commits. Build first.
//   node bench/busy.js [--seconds N] [dblp] [homo] [shop]
// These rows are without the change feed. --feed gives those with it instead; see busyFeed.js.
// The cache of whole answers is off, and no request accepts an older index.
import { parseArgs } from 'node:util';
import { seeded } from '../test/support/random.js';
import { expectedCases, graphFile, hasRealData } from '../test/support/realData.js';
import { client } from '../test/support/stack.js';
import { measureFeed } from './busyFeed.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { importGraph, timed, withNeo4j, withServer } from './harness.js';
import { CACHES, freshen } from './searching.js';
import { SHOP, stock } from './shop.js';
import { besideWriter, ELSEWHERE } from './writer.js';

const CUSTOMERS = 20_000;
const QUERIES = 300;
/** Queries whose answers have more vertices cost their size, with a writer or without. */
const LARGEST_ANSWER = 1000;
const SEARCH = `query ($graph: String!, $query: [ID!]!) {
  graph(name: $graph) {
    community(query: $query) { community { k lambda vertexKeys } stats { consistent } }
  }
}`;
const GROUP = `query ($graph: String!, $query: [ID!]!) {
  graph(name: $graph) { group(query: $query) { vertexKeys core { vertexKeys } stats { consistent } } }
}`;
const GROUP_QUERIES = 10;

const options = {
  seconds: { type: 'string', default: '20' },
  feed: { type: 'boolean' },
  millions: { type: 'string', default: '1,10' },
};
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const names = positionals.length > 0 ? positionals : hasRealData ? ['dblp', 'homo', 'shop'] : ['shop'];
const phaseMilliseconds = 1000 * Number(values.seconds);

if (values.feed)
  await measureFeed(positionals, { milliseconds: phaseMilliseconds, millions: values.millions.split(',').map(Number) });
else await withNeo4j(measureScans, { feed: false });

async function measureScans(connection, plain) {
  for (const name of names) if (name !== 'shop') await importGraph(connection, `bench ${name}`, graphFile(name));
  printHead([
    'graph',
    'queries',
    'writer',
    'commits a second',
    'searches',
    'median, ms',
    '95th, ms',
    'median / quiet',
    '95th / quiet',
    'consistent',
  ]);
  for (const name of names) {
    await withServer(connection, CACHES.cached, async (server) => {
      const graph = await (name === 'shop' ? shopGraph : importedGraph)(server, plain, name);
      await measure(server, connection, { name, ...graph });
    });
  }
}

/** Its writer adds an edge between two vertices, and removes it again. */
async function importedGraph(server, plain, name) {
  // Only the label that defines the graph has an index on the key.
  const label = `_FirmTruss_${(await client(server.url).graph(`bench ${name}`, 'id')).id}`;
  const [{ type }] = await plain.run(`MATCH (:\`${label}\`)-[edge]->() RETURN type(edge) AS type LIMIT 1`);
  const [{ keys }] = await plain.run(`MATCH (vertex:\`${label}\`) RETURN collect(vertex.key) AS keys`);
  const ends = `MATCH (a:\`${label}\` {key: $from}), (b:\`${label}\` {key: $to})`;
  const listed = expectedCases('closest').flatMap(({ graph, query }) => (graph === name ? [query] : []));
  return {
    keys: keys.sort(),
    groups: {
      'listed, one vertex': listed.filter((query) => query.length === 1),
      'listed, several': listed.filter((query) => query.length > 1),
    },
    edits: [
      `${ends} CREATE (a)-[:\`${type}\` {busy: true}]->(b)`,
      `${ends} MATCH (a)-[edge {busy: true}]->(b) DELETE edge`,
    ],
  };
}

/** Its writer has a customer order what another has, and cancels that again. */
async function shopGraph(server, plain) {
  if ((await plain.run('MATCH (customer:Customer) RETURN customer.id LIMIT 1')).length === 0) {
    await stock(plain, 0, CUSTOMERS);
    const link = 'mutation ($input: GraphLinkInput!) { graphLink(input: $input) { userErrors { message } } }';
    const { userErrors } = (await server.ask(link, { input: { ...SHOP, name: 'bench shop' } })).graphLink;
    if (userErrors.length > 0) throw new Error(userErrors[0].message);
  }
  const customer = 'MATCH (customer:Customer {id: toInteger($from)})';
  return {
    keys: Array.from({ length: CUSTOMERS }, (_, id) => String(id)),
    groups: {},
    edits: [
      `${customer} MATCH (:Customer {id: toInteger($to)})-->(:Order)-->(product:Product) WHERE product.id >= 0
       WITH customer, product LIMIT 1 CREATE (customer)-[:PLACED]->(:Order {busy: true})-[:CONTAINS]->(product)`,
      `${customer} MATCH (customer)-->(order:Order {busy: true}) DETACH DELETE order`,
    ],
  };
}

async function measure(server, connection, { name, keys, groups: listed, edits }) {
  const search = async (query) => (await server.ask(SEARCH, { graph: `bench ${name}`, query })).graph.community;
  const random = seeded(1);
  const draw = (count) => Array.from({ length: count }, () => [random.pick(keys)]);
  const groups = Object.entries({ 'random vertex': draw(QUERIES), ...listed }).map(([title, queries]) => ({
    title,
    queries,
    search,
  }));
  const searchGroup = async (query) => {
    const { stats, ...community } = (await server.ask(GROUP, { graph: `bench ${name}`, query })).graph.group;
    return { community, stats };
  };
  groups.push({
    title: '`group`, random vertex',
    queries: groups[0].queries.slice(0, GROUP_QUERIES),
    search: searchGroup,
  });

  // Both JIT compilers need thousands of requests, on other queries: beside a writer, and with the index.
  const warmUp = async () => {
    for (const end = performance.now() + phaseMilliseconds / 2; performance.now() < end; ) await search(draw(1)[0]);
  };
  await freshen(server, [name]);
  await besideWriter({ connection }, warmUp);
  await freshen(server, [name]);
  await warmUp();
  for (const group of groups) {
    const cases = [];
    for (const query of group.queries) {
      const { milliseconds, result } = await timed(() => group.search(query));
      if ((result.community?.vertexKeys.length ?? 0) <= LARGEST_ANSWER) cases.push({ query, milliseconds, ...result });
    }
    Object.assign(group, { cases, quiet: median(cases.map(({ milliseconds }) => milliseconds)) });
    report(name, group, 'none', 0, cases);
    report(name, group, 'none, asked again', 0, (await rounds([group], 0, true))[0]);
  }

  const written = draw(10 * QUERIES).flat();
  for (const [writer, statements] of Object.entries({ elsewhere: ELSEWHERE, 'in the graph': edits })) {
    let runs;
    const rate = await besideWriter({ connection, statements, keys: written }, async () => {
      runs = await rounds(groups, phaseMilliseconds, writer === 'elsewhere');
    });
    for (const [i, group] of groups.entries()) report(name, group, writer, rate, runs[i]);
  }
}

/** Whole rounds of all groups, until the time is up. Where the graph is `unchanged`, so must the answers be. */
async function rounds(groups, milliseconds, unchanged) {
  const runs = groups.map(() => []);
  const end = performance.now() + milliseconds;
  do {
    for (const [i, { cases, search }] of groups.entries()) {
      for (const { query, community } of cases) {
        const run = await timed(() => search(query));
        if (unchanged && JSON.stringify(run.result.community) !== JSON.stringify(community))
          throw new Error(`Another answer for ${query} than with the index.`);
        runs[i].push({ milliseconds: run.milliseconds, stats: run.result.stats });
      }
    }
  } while (performance.now() < end);
  return runs;
}

function report(name, { title, quiet }, writer, rate, runs) {
  const times = runs.map(({ milliseconds }) => milliseconds);
  const both = [median(times), percentile(times, 0.95)];
  const consistent = runs.filter(({ stats }) => stats.consistent).length / runs.length;
  const figures = [...both, ...both.map((time) => time / quiet)].map(figure);
  printRow([name, title, writer, Math.round(rate), runs.length, ...figures, `${figure(100 * consistent)}%`]);
}
