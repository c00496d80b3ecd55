// What a server's main thread holds, heap and buffers after a full collection, as searches that all differ go by.
//   node bench/memory.js [--searches 20000] [--rows variables,literals,padded]
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { serveProcess } from '../test/support/command.js';
import { client } from '../test/support/stack.js';
import { figure, printHead, printRow } from './figures.js';
import { importGraph, withNeo4j } from './harness.js';

const GRAPH = 'bench memory';
const GROUPS = 4000;
const CLIENTS = 16;
const SETTINGS = { FIRMTRUSS_CACHE_MB: '64', FIRMTRUSS_ANSWER_CACHE_MB: '8' };

// As long as real keys are: V8 copies a short part of a text, but keeps the whole text alive for a longer one.
const keyOf = (group, member) => `customer-${String(group).padStart(6, '0')}-${member}`;
const queryOf = (search) => [keyOf(search % GROUPS, 0), keyOf(search % GROUPS, 1 + (Math.floor(search / GROUPS) % 5))];
const text = (query) => `{ graph(name: "${GRAPH}") { community(query: ${query}, k: 4, lambda: 1) {
  community { id k lambda vertexCount vertexKeys layers { name edgeCount } } reason { code message } } } }`;
const literal = (search) => text(JSON.stringify(queryOf(search)));

const ROWS = {
  variables: {
    share: 1,
    request: (search) => [`query ($query: [ID!]!) ${text('$query')}`, { query: queryOf(search) }],
  },
  literals: { share: 1, request: (search) => [literal(search)] },
  // A twentieth as many, each with 100 KB of other text.
  padded: { share: 1 / 20, request: (search) => [`${literal(search)} # ${'x'.repeat(100_000)}`] },
};

const { values } = parseArgs({
  options: {
    searches: { type: 'string', default: '20000' },
    rows: { type: 'string', default: Object.keys(ROWS).join() },
  },
});

await withNeo4j(async (connection) => {
  await importGroups(connection);
  console.log(
    `MB held, with ${Object.entries(SETTINGS)
      .map((setting) => setting.join('='))
      .join(' and ')}\n`,
  );
  printHead(['Arguments', 'Searches', 'At the start', 'After ¼', 'After ½', 'After ¾', 'At the end']);
  for (const name of values.rows.split(',')) {
    const count = Math.round(values.searches * ROWS[name].share);
    printRow([name, figure(count), ...(await heldAlong(connection, count, ROWS[name].request)).map(figure)]);
  }
});

/** Made-up cliques of six. */
async function importGroups(connection) {
  const rows = ['source,target,layer'];
  for (let group = 0; group < GROUPS; group++) {
    for (let a = 0; a < 6; a++) for (let b = 0; b < a; b++) rows.push(`${keyOf(group, a)},${keyOf(group, b)},buys`);
  }
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  writeFileSync(join(folder, 'edges.csv'), rows.join('\n'));
  await importGraph(connection, GRAPH, join(folder, 'edges.csv')).finally(() => rmSync(folder, { recursive: true }));
}

async function heldAlong(connection, count, request) {
  const NODE_OPTIONS = `--expose-gc --import=${new URL('heapProbe.js', import.meta.url)}`;
  const { child, url, ended } = await serveProcess(connection, { ...SETTINGS, NODE_OPTIONS });
  const server = client(url);
  async function held() {
    child.kill('SIGUSR2');
    const [line] = await once(child.stdout, 'data');
    return /held (\d+)/.exec(line)[1] / 2 ** 20;
  }
  try {
    const megabytes = [await held()];
    for (let quarter = 1, next = 0; quarter <= 4; quarter++) {
      const searchOn = async () => {
        while (next < (count * quarter) / 4) {
          const { graph } = await server.ask(...request(next++));
          if (graph.community.community?.vertexCount !== 6) throw new Error(`A wrong answer: ${JSON.stringify(graph)}`);
        }
      };
      await Promise.all(Array.from({ length: CLIENTS }, searchOn));
      megabytes.push(await held());
    }
    return megabytes;
  } finally {
    child.kill('SIGINT');
    await ended;
  }
}
