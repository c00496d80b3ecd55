// Whether a question about one vertex costs more in a larger graph. Build first.
//   node bench/scale.js [MILLIONS…]    made-up graphs of so many million edges, by default 1 and 48
// All are in one Neo4j without the change feed, and take turns, so that the machine's swings fall on each alike.

import { seeded } from '../test/support/random.js';
import { client } from '../test/support/stack.js';
import { figure, median, percentile, printHead, printRow } from './figures.js';
import { vertexCountOf } from './generator.js';
import { generatedName, importGenerated, timed, withNeo4j, withServer } from './harness.js';
import { CACHES } from './searching.js';

const QUESTIONS = {
  community: { count: 200, fields: 'community(query: $query) { community { vertexKeys } }' },
  group: { count: 20, fields: 'group(query: $query) { vertexKeys core { vertexKeys } }' },
};
const ROUNDS = 3;
/** A stale index is left so, and the searches go without it. */
const SETTINGS = { ...CACHES['not cached'], FIRMTRUSS_CHECK_INTERVAL_SECONDS: '86400' };

const sizes = (process.argv.length > 2 ? process.argv.slice(2) : [1, 48]).map((millions) => 1e6 * millions);

await withNeo4j(
  async (connection, plain) => {
    printHead(['edges', 'import with index, s', 'its peak, MiB']);
    for (const edges of sizes) {
      const cost = await importGenerated(connection, plain, edges);
      if (cost) printRow([figure(edges), figure(cost.seconds), cost.peak]);
    }
    await withServer(connection, SETTINGS, async ({ url }) => {
      for (const name of sizes.map(generatedName))
        if ((await client(url).graph(name, 'index { status }')).index.status !== 'FRESH')
          await client(url).buildIndex(name);
    });
    await withServer(connection, SETTINGS, async (server) => {
      console.log();
      printHead(['question', 'index', 'edges', 'median, ms', '95th, ms', 'median / first', 'server peak, MiB']);
      const withIndex = await measure(server, 'FRESH');
      await plain.run('CREATE (:Visit)');
      if ((await measure(server, 'STALE')) !== withIndex) throw new Error('Other answers without the index.');
    });
  },
  { feed: false },
);

/** Gives the answers, as one text. */
async function measure(server, status) {
  const answers = [];
  for (const [question, { count, fields }] of Object.entries(QUESTIONS)) {
    const text = `query ($graph: String!, $query: [ID!]!) { graph(name: $graph) { ${fields} } }`;
    const graphs = [];
    for (const edges of sizes) graphs.push({ edges, keys: await someKeys(server, edges, count), times: [] });
    for (let round = 0; round < ROUNDS; round++) {
      for (let i = 0; i < count; i++) {
        for (const { edges, keys, times } of graphs) {
          const run = await timed(() => server.ask(text, { graph: generatedName(edges), query: [keys[i]] }));
          // The first round warms up.
          if (round > 0) times.push(run.milliseconds);
          else answers.push(run.result);
        }
      }
    }
    for (const { edges, times } of graphs) {
      const { index } = await client(server.url).graph(generatedName(edges), 'index { status }');
      if (index.status !== status) throw new Error(`The index is ${index.status}, and should be ${status}.`);
      const ratio = (median(times) / median(graphs[0].times)).toFixed(2);
      const both = [median(times), percentile(times, 0.95)].map(figure);
      printRow([question, status, figure(edges), ...both, ratio, server.peak()]);
    }
  }
  return JSON.stringify(answers);
}

/** A few numbers have no edge, and so are no vertex. */
async function someKeys({ url }, edges, count) {
  const random = seeded(1);
  const keys = [];
  while (keys.length < count) {
    const key = String(random.int(1, vertexCountOf(edges)));
    if ((await client(url).graph(generatedName(edges), `vertex(key: "${key}") { key }`)).vertex) keys.push(key);
  }
  return keys;
}
