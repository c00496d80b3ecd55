// How the benchmarks time searches.
import { client } from '../test/support/stack.js';
import { median } from './figures.js';
import { timed } from './harness.js';

export const CACHES = {
  'not cached': { FIRMTRUSS_ANSWER_CACHE_MB: '0', FIRMTRUSS_CACHE_MB: '0' },
  cached: { FIRMTRUSS_ANSWER_CACHE_MB: '0' },
};

const SEARCH = `query ($graph: String!, $query: [ID!]!, $k: Int, $lambda: Int, $distance: Distance, $algorithm: Algorithm) {
  graph(name: $graph) {
    community(query: $query, k: $k, lambda: $lambda, distance: $distance, algorithm: $algorithm) {
      community { vertexKeys }
      reason { code }
    }
  }
}`;
const GROUP = `query ($graph: String!, $query: [ID!]!) {
  graph(name: $graph) { group(query: $query) { vertexKeys core { vertexKeys } } }
}`;
/** Both JIT compilers need thousands of requests. Each phase ends at its count or its time, after one whole round. */
const WARM_UP = { searches: 4000, milliseconds: 12_000 };
const NEW_CASES = { searches: 500, milliseconds: 1500 };
const MEASURED = { searches: 1000, milliseconds: 3000 };
const warm = new WeakSet();

/** One line of an expected-answers file, on the graph `bench NAME`. Throws where the answer is another. */
export async function search(server, { graph, query, k, lambda, distance, community, reason }, algorithm = 'AUTO') {
  const found = (await server.ask(SEARCH, { graph: `bench ${graph}`, query, k, lambda, distance, algorithm })).graph
    .community;
  const keys = found.community?.vertexKeys;
  const right = community
    ? keys?.length === community.vertices.length && keys.every((key, i) => key === community.vertices[i])
    : !reason || reason === found.reason?.code;
  if (!right) throw new Error(`A wrong answer for ${JSON.stringify({ graph, query, k, lambda, algorithm })}`);
}

/** The group around a case's query. Throws where its members are not `expected`. */
export async function group(server, { graph, query, expected }) {
  const { vertexKeys } = (await server.ask(GROUP, { graph: `bench ${graph}`, query })).graph.group;
  if (String(vertexKeys) !== String(expected)) throw new Error(`A wrong group for ${JSON.stringify({ graph, query })}`);
}

/** Each case's median time, and the median floor, which is taken between the searches. */
export async function withFloor(server, plain, cases) {
  await rounds(server, plain, cases, warm.has(server) ? NEW_CASES : WARM_UP);
  warm.add(server);
  return rounds(server, plain, cases, MEASURED);
}

async function rounds(server, plain, cases, { searches, milliseconds }) {
  const [floors, times] = [[], cases.map(() => [])];
  for (const end = performance.now() + milliseconds; floors.length < searches && performance.now() < end; ) {
    for (const [i, each] of cases.entries()) {
      times[i].push((await timed(() => (each.run ?? search)(server, each))).milliseconds);
      floors.push(await floor(server, plain));
    }
  }
  return { floor: median(floors), times: times.map(median) };
}

export async function floor(server, { driver }) {
  const session = driver.session({ database: process.env.NEO4J_DATABASE || 'neo4j' });
  const { milliseconds } = await timed(async () => {
    await session.run('RETURN 1');
    await server.ask('{ __typename }');
  });
  await session.close();
  return milliseconds;
}

/** Importing one graph makes the indexes of the others stale. */
export async function freshen({ url }, names) {
  const api = client(url);
  for (const name of names) {
    if ((await api.graph(`bench ${name}`, 'index { status }')).index.status !== 'FRESH')
      await api.buildIndex(`bench ${name}`);
  }
}
