// Times the preview of layers that keep few pairs, at a made-up shared node that very many vertices reach.
// Usage: node bench/pairs.js [VERTICES] [LAYER…]
import { startStack } from '../test/support/stack.js';
import { timed, withNeo4j } from './harness.js';

const [count = 50_000, ...chosen] = process.argv.slice(2);
const VERTICES = Number(count);
const RUNS = 3;
const VISITS = { types: ['BENCH_VISITED'], through: 'BenchPlace', maxShared: VERTICES };

/** Each with its links for every two vertices. Those two also share a place of their own, at different times. */
const LAYERS = {
  // Reads all the ways, and leaves the hub out. It is what the others are compared with.
  'no hub': [{ maxShared: VERTICES - 1 }, 1],
  minShared: [{ minShared: 2 }, 1],
  minCount: [{ minCount: 2 }, 1],
  minSum: [{ minSum: { property: 'spent', atLeast: 30 } }, 1],
  overlap: [{ overlap: { start: 'at', end: 'at' } }, 0],
};
const PREVIEW = 'query ($input: GraphLinkInput!) { database { preview(input: $input) { linkCount } } }';

async function measure(stack, name) {
  const [options, linksPerCouple] = LAYERS[name];
  const input = { name: 'pairs', label: 'BenchVisitor', keyProperty: 'id', layers: [{ ...VISITS, ...options }] };
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    const { milliseconds, result } = await timed(() => stack.ask(PREVIEW, { input }));
    const { linkCount } = result.database.preview;
    if (linkCount !== (linksPerCouple * VERTICES) / 2) throw new Error(`${name} gives ${linkCount} links.`);
    times.push(milliseconds);
  }
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

await withNeo4j(async (connection, other) => {
  await other.run('MATCH (old:BenchVisitor|BenchPlace) CALL (old) { DETACH DELETE old } IN TRANSACTIONS');
  await other.run('CREATE (:BenchPlace)');
  await other.run(
    `MATCH (hub:BenchPlace) WITH collect(hub)[0] AS hub UNWIND range(0, $couples - 1) AS couple
     CALL (hub, couple) {
       CREATE (home:BenchPlace)
       FOREACH (id IN [2 * couple, 2 * couple + 1] |
         CREATE (hub)<-[:BENCH_VISITED {at: id, spent: 10}]-(:BenchVisitor {id: id})-[:BENCH_VISITED {at: id, spent: 10}]->(home))
     } IN TRANSACTIONS`,
    { couples: BigInt(VERTICES / 2) },
  );
  const stack = await startStack(connection, { limits: { workers: 1 } });
  try {
    const rows = [];
    for (const layer of ['no hub', ...(chosen.length > 0 ? chosen : Object.keys(LAYERS).slice(1))]) {
      const milliseconds = await measure(stack, layer);
      const ratio = milliseconds / (rows[0]?.ms ?? milliseconds);
      rows.push({ layer, ms: Math.round(milliseconds), 'times no hub': +ratio.toFixed(1) });
    }
    console.table(rows);
  } finally {
    await stack.close();
  }
});
