// The rows of busy.js that need the change feed. Build first.
//   node bench/busy.js --feed [--seconds N] [--millions 1,10] [elsewhere] [edge] [behind] [writer]
import { setTimeout as sleep } from 'node:timers/promises';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { seeded } from '../test/support/random.js';
import { graphFile, hasRealData } from '../test/support/realData.js';
import { client, eventually, otherProgram } from '../test/support/stack.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { vertexCountOf } from './generator.js';
import { generatedName, importGenerated, importGraph, timed, withNeo4j, withServer } from './harness.js';
import { CACHES, floor } from './searching.js';
import { besideWriter, ELSEWHERE } from './writer.js';

const QUERIES = 300;
const EDGES_ADDED = 30;
const SEARCH = `query ($graph: String!, $query: [ID!]!, $k: Int, $lambda: Int) {
  graph(name: $graph) {
    community(query: $query, k: $k, lambda: $lambda) { community { vertexKeys } stats { algorithm verticesRead consistent } }
  }
}`;
const INDEX = 'query ($graph: String!) { graph(name: $graph) { index { status ageSeconds changeSource } } }';
const JOBS = 'query ($graph: String!) { jobs(graph: $graph) { id } }';

export async function measureFeed(rows, { milliseconds, millions }) {
  const wants = (row) => rows.length === 0 || rows.includes(row);
  const onDblp = Object.entries({ elsewhere, behind }).filter(([row]) => hasRealData && wants(row));
  const sizes = wants('edge') ? millions : [];
  printHead(['with the feed', 'graph', 'found']);
  if (onDblp.length + sizes.length > 0) {
    await withNeo4j(async (connection, plain) => {
      if (onDblp.length > 0) await importGraph(connection, 'bench dblp', graphFile('dblp'));
      for (const size of sizes) await importGenerated(connection, plain, size * 1e6);
      await withServer(connection, CACHES.cached, async (server) => {
        for (const [, row] of onDblp) await row(await open(server, plain, 'bench dblp'), connection, milliseconds);
        for (const size of sizes) await addedEdge(await open(server, plain, generatedName(size * 1e6)), size * 1e6);
      });
    });
  }
  if (wants('writer')) await writersCommits(milliseconds);
}

/** Waits until the feed keeps its index. */
async function open(server, plain, graph) {
  const { id, layers } = await client(server.url).graph(graph, 'id layers { name }');
  const index = async () => (await server.ask(INDEX, { graph })).graph.index;
  if ((await index()).changeSource !== 'FEED') throw new Error('This Neo4j has no change feed.');
  const fresh = () => eventually(async () => (await index()).status === 'FRESH', 3600);
  await plain.run('CREATE (:Visit)');
  await fresh();
  const search = async (query, more) => (await server.ask(SEARCH, { graph, query, ...more })).graph.community;
  return {
    plain,
    label: `\`_FirmTruss_${id}\``,
    layer: layers[0].name,
    index,
    fresh,
    search,
    jobs: async () => (await server.ask(JOBS, { graph })).jobs.map(({ id }) => id),
    floor: () => floor(server, plain),
  };
}

async function someKeys({ plain, label }, count) {
  const [{ keys }] = await plain.run(`MATCH (vertex:${label}) RETURN collect(vertex.key) AS keys`);
  const random = seeded(1);
  keys.sort();
  return Array.from({ length: count }, () => random.pick(keys));
}

async function repeat(milliseconds, step) {
  for (let i = 0, end = performance.now() + milliseconds; performance.now() < end; i++) await step(i);
}

/**
 * Turns alternate, so that the machine's swings fall on both. The writer shares the machine, so a bare round trip is
 * timed after each search, to show what that costs by itself. Its process takes a while to warm up.
 */
async function elsewhere(graph, connection, milliseconds) {
  const keys = await someKeys(graph, QUERIES);
  const runs = { warmUp: [], quiet: [], busy: [] };
  const turn = (name, time) =>
    repeat(time, async (i) => {
      const run = await timed(() => graph.search([keys[i % keys.length]]));
      runs[name].push({ ...run, floor: await graph.floor() });
    });
  const beside = (name, time) =>
    besideWriter({ connection: { database: 'neo4j', ...connection }, perSecond: 200 }, async () => {
      await turn('warmUp', milliseconds / 4);
      await turn(name, time);
    });
  await beside('warmUp', milliseconds / 2);
  const rates = [];
  for (let i = 0; i < 2; i++) {
    await turn('quiet', milliseconds / 4);
    rates.push(await beside('busy', milliseconds / 4));
  }
  const medians = (part) => [runs.quiet, runs.busy].map((some) => median(some.map((run) => run[part])));
  const [[quiet, busy], [quietFloor, busyFloor]] = [medians('milliseconds'), medians('floor')];
  const stats = runs.busy.map(({ result }) => result.stats);
  const cached = stats.filter(({ algorithm, verticesRead }) => algorithm === 'INDEXED_LOCAL' && verticesRead === 0);
  printRow([
    `${Math.round(median(rates))} commits a second elsewhere`,
    'dblp',
    `${cached.length} of ${stats.length} searches from the index's caches; median ${figure(busy)} ms, ${(busy / quiet).toFixed(2)} times the quiet one (the floor: ${(busyFloor / quietFloor).toFixed(2)} times)`,
  ]);
}

/** A new vertex has an edge to one end of a random edge. The edge that is timed, to the other end, makes its k 3. */
async function addedEdge(graph, edges) {
  const { plain, label, index, fresh } = graph;
  const random = seeded(1);
  const times = [];
  while (times.length < EDGES_ADDED) {
    const key = String(random.int(1, vertexCountOf(edges)));
    const [other] = await plain.run(
      `MATCH (a:${label} {key: $key})-[edge]-(b) WITH a, b, type(edge) AS type LIMIT 1
       CREATE (:${label} {key: 'added'})-[:$(type)]->(a) RETURN b.key AS key, type`,
      { key },
    );
    if (!other) continue;
    await fresh();
    // The server asks the feed at a steady rate, and the commit may fall anywhere between two of those.
    await sleep(random.int(200, 400));
    const added = `MATCH (added:${label} {key: 'added'})`;
    await plain.run(`${added} MATCH (b:${label} {key: $key}) CREATE (added)-[:$($type)]->(b)`, other);
    const isShown = async () => (await plain.run(`${added} RETURN added.firmtruss_maxK[0] AS k`))[0].k === 3n;
    const { milliseconds } = await timed(async () => {
      while (!(await isShown()) || (await index()).status !== 'FRESH') await sleep(5);
    });
    times.push(milliseconds);
    await plain.run(`${added} DETACH DELETE added`);
  }
  await fresh();
  printRow([
    'one edge, until FRESH and in `firmtruss_maxK`',
    `${edges / 1e6} million edges`,
    `median ${figure(median(times))} ms, slowest ${figure(Math.max(...times))} ms`,
  ]);
}

/** Beside the writer, a triangle is opened and closed in turn, and each search just after must show that. */
async function behind(graph, connection, milliseconds) {
  const { plain, label, layer, index, fresh, search } = graph;
  const type = `\`${layer}\``;
  const ends = `MATCH (a:${label} {key: $from}), (b:${label} {key: $to})`;
  const statements = [
    `${ends} CREATE (a)-[:${type} {busy: true}]->(b)`,
    `${ends} MATCH (a)-[edge {busy: true}]->(b) DELETE edge`,
  ];
  // An edge that came and went within one batch would cost nothing. These close triangles, and stay.
  const closing = `MATCH (a:${label} {key: $from})
    OPTIONAL MATCH (a)-[first]-()-[second]-(b) WHERE type(first) = type(second) AND a <> b AND NOT (a)--(b)
    WITH a, b, type(first) AS type LIMIT 1 MATCH (other:${label} {key: $to})
    WITH a, coalesce(b, other) AS b, coalesce(type, '${layer}') AS type CREATE (a)-[:$(type) {busy: true}]->(b)`;
  const keys = await someKeys(graph, 10_000);
  await plain.run(
    `CREATE (:${label} {key: 'p'})-[:${type}]->(:${label} {key: 'q'})-[:${type}]->(:${label} {key: 'r'})`,
  );
  await fresh();
  const earlierJobs = await graph.jobs();
  const ages = [];
  let [answers, current] = [0, 0];
  const probe = async () => {
    const i = answers;
    await plain.run(statements[i % 2], { from: 'p', to: 'r' });
    const { community, stats } = await search(['p'], { k: 3, lambda: 1 });
    answers++;
    if (stats.consistent && (community !== null) === (i % 2 === 0)) current++;
    await search([keys[i % keys.length]]);
    ages.push((await index()).ageSeconds);
    await sleep(50);
  };
  let coldAges;
  const rate = await besideWriter({ connection, statements: [closing], keys, perSecond: 100 }, async () => {
    // Neo4j has yet to plan a batch's statements, and neither JIT compiler has seen one.
    await repeat(milliseconds / 2, probe);
    coldAges = ages.splice(0);
    await repeat(milliseconds, probe);
  });
  const scans = (await graph.jobs()).filter((id) => !earlierJobs.includes(id)).length;
  await plain.run(`MATCH (vertex:${label}) WHERE vertex.key IN ['p', 'q', 'r'] DETACH DELETE vertex`);
  await plain.run(`MATCH (a:${label})-[edge {busy: true}]->() WHERE a.key IN $keys DELETE edge`, { keys });
  await fresh();
  printRow([
    `${Math.round(rate)} commits a second in the graph`,
    'dblp',
    `the index is ${figure(median(ages))} s behind, ${figure(percentile(ages, 1))} s at most (${figure(percentile(coldAges, 1))} s while warming up), with ${scans} scans; ${current} of ${answers} answers current`,
  ]);
}

/** Two Neo4js with the same graph, of which one watches it, take turns. No server runs meanwhile. */
async function writersCommits(milliseconds) {
  const edges = 20_000;
  const sides = [];
  try {
    for (const feed of [false, true]) {
      const neo4j = await startNeo4j({ feed });
      const plain = otherProgram({ ...neo4j.connection, database: 'neo4j' });
      sides.push({ neo4j, plain });
      await importGenerated(neo4j.connection, plain, edges);
      const [{ definition }] = await plain.run('MATCH (graph:_FirmTrussGraph) RETURN graph.definition AS definition');
      sides.at(-1).label = JSON.parse(definition).label;
    }
    const joining = (label) => `UNWIND $pairs AS pair MATCH (a:${label} {key: pair[0]}), (b:${label} {key: pair[1]})`;
    const inGraph = (label) => [
      `${joining(label)} CREATE (a)-[:\`1\` {busy: true}]->(b)`,
      `${joining(label)} MATCH (a)-[edge:\`1\` {busy: true}]->(b) DELETE edge`,
    ];
    for (const [title, count, statementsOf] of [
      ['one node elsewhere', 0, () => ELSEWHERE],
      ['one edge', 1, inGraph],
      ['1,000 edges', 1000, inGraph],
    ]) {
      const random = seeded(1);
      const key = () => String(random.int(1, vertexCountOf(edges)));
      const times = sides.map(() => []);
      for (const measured of [false, false, true]) {
        await repeat(milliseconds / 2, async (i) => {
          const pairs = Array.from({ length: count }, () => [key(), key()]);
          for (const side of i % 2 === 0 ? [0, 1] : [1, 0]) {
            const { plain, label } = sides[side];
            const both = await timed(async () => {
              for (const text of statementsOf(label)) await plain.run(text, { pairs });
            });
            if (measured) times[side].push(both.milliseconds / 2);
          }
        });
      }
      const [without, withFeed] = times.map(median);
      printRow([
        `the writer's commits: ${title}`,
        `${edges} edges`,
        `${figure(withFeed)} ms, ${(withFeed / without).toFixed(2)} times those without the extension`,
      ]);
    }
  } finally {
    for (const { neo4j, plain } of sides) await plain.close().then(neo4j.dispose);
  }
}
