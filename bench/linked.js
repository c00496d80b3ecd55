// Links the made-up shop of shop.js, and times its reads.
// Usage: node bench/linked.js [CUSTOMERS]. It starts a throw-away Neo4j.
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { readEdgesAround, readWholeGraph } from '../dist/src/store/layers/readEdges.js';
import { definitionOf } from '../dist/src/store/linking/linkInput.js';
import { Store } from '../dist/src/store/store.js';
import { link, unlink } from '../test/support/linkedModels.js';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { otherProgram, startStack } from '../test/support/stack.js';
import { GROUP, MAX_SHARED, SHOP, stock } from './shop.js';

const CUSTOMERS = Number(process.argv[2] ?? 20_000);

/** What one would write by hand: it skips the hubs, but lets Neo4j list the pairs. */
const BY_HAND = `
  MATCH (product:Product)
  WHERE COUNT { MATCH (product)--(:Order)--(customer:Customer) RETURN DISTINCT customer } <= ${MAX_SHARED}
  MATCH (a:Customer)-[:PLACED]-(x:Order)-[:CONTAINS]-(product)-[:CONTAINS]-(y:Order)-[:PLACED]-(b:Customer)
  WHERE a.id < b.id AND x <> y
  RETURN a.id, collect(DISTINCT b.id) AS others`;

async function median(runs, work) {
  const times = [];
  for (let run = -1; run < runs; run++) {
    const started = performance.now();
    await work(run + 1);
    if (run >= 0) times.push(performance.now() - started);
  }
  return times.sort((a, b) => a - b)[runs >> 1];
}

async function measure(connection, other, customers) {
  const store = Store.open(connection);
  const stack = await startStack(connection, { limits: { timeoutSeconds: 600 } });
  const source = (runner) => ({ runner, definition: definitionOf(SHOP), now: Date.now(), monitor: unmonitored });
  const read = async (work) => (await store.database.read((runner) => work(source(runner)), { together: true })).value;
  const key = (run) => String((run * 7 * GROUP) % customers);
  try {
    await link(stack, SHOP);
    let links;
    let linksByHand;
    const whole = await median(3, async () => {
      links = (await read(readWholeGraph)).summary.linkCount;
    });
    const byHand = await median(1, async () => {
      linksByHand = (await other.run(BY_HAND)).reduce((sum, { others }) => sum + others.length, 0);
    });
    if (links !== linksByHand) throw new Error(`${links} links, but ${linksByHand} by hand.`);
    const around = await median(31, (run) => read((edges) => readEdgesAround(edges, [key(run)])));
    const search = (run) =>
      stack.graph('shop', `community(query: ["${key(run)}"], k: 4, lambda: 1) { community { id } }`);
    const online = await median(11, search);
    await stack.buildIndex('shop');
    const indexed = await median(11, search);
    await unlink(stack, 'shop');
    return {
      customers,
      links,
      'whole read, ms': Math.round(whole),
      'by hand / whole read': +(byHand / whole).toFixed(1),
      'one vertex, ms': +around.toFixed(1),
      'search, ms': +online.toFixed(1),
      'whole read / search': Math.round(whole / online),
      'search / indexed search': +(online / indexed).toFixed(1),
    };
  } finally {
    await Promise.all([stack.close(), store.database.close()]);
  }
}

const server = await startNeo4j();
const other = otherProgram(server.connection);
try {
  const quarter = GROUP * Math.ceil(CUSTOMERS / 4 / GROUP);
  await stock(other, 0, quarter);
  const small = await measure(server.connection, other, quarter);
  await stock(other, quarter, CUSTOMERS);
  console.table([small, await measure(server.connection, other, CUSTOMERS)]);
} finally {
  await other.close();
  await server.dispose();
}
