// The server under load, on loopback, with a private Neo4j. Build first.
//   node bench/load.js [--seconds 120] [--clients 64] [--graph dblp]
// First many clients search at once; FIRMTRUSS_ANSWER_CACHE_MB=0 makes each of their requests a real search. Then, with
// that cache off, one client's latency is timed on an idle server, and while large work runs. Every answer is checked.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { seeded } from '../test/support/random.js';
import { expectedCases, graphFile } from '../test/support/realData.js';
import { client, USER_ERRORS } from '../test/support/stack.js';

const MAIN = join(import.meta.dirname, '../dist/app/main.js');
/** The share of the clients' searches that have far-apart query vertices, and thousands of members. */
const WIDE_SHARE = 0.05;
const MEMORY_SAMPLES = 12;
const SEARCH = `query ($graph: String!, $query: [ID!]!, $k: Int, $lambda: Int, $distance: Distance, $algorithm: Algorithm) {
  graph(name: $graph) {
    community(query: $query, k: $k, lambda: $lambda, distance: $distance, algorithm: $algorithm) {
      community { vertexKeys queryDistance linkCount edgeCount }
      reason { code }
    }
  }
}`;

const text = (value) => ({ type: 'string', default: value });
const { values } = parseArgs({ options: { seconds: text('120'), clients: text('64'), graph: text('dblp') } });
const [graph, seconds, clients] = [values.graph, Number(values.seconds), Number(values.clients)];
if (!(seconds > 0 && Number.isInteger(clients) && clients > 0))
  throw new Error('Give positive --seconds and --clients.');
const [closest, wide] = ['closest', 'wide'].map((name) => expectedCases(name).filter((c) => c.graph === graph));
if (closest.length === 0) throw new Error(`There are no expected answers for "${graph}". Is FIRMTRUSS_DATA set?`);
const large = wide.length > 0 ? wide : closest;
const small = closest.filter(({ community }) => community?.queryDistance === 1);

/** What went wrong → how often. */
const faults = new Map();
const neo4j = await startNeo4j();
try {
  await withServer({}, async (server) => {
    console.log(`Importing ${graph}, and a copy without an index`);
    // In this order, as an import makes the indexes of other graphs stale.
    await upload(server, 'graph=copy&index=false');
    await upload(server, `graph=${graph}`);
  });
  await withServer({}, crowd);
  await withServer({ FIRMTRUSS_ANSWER_CACHE_MB: '0' }, latencies);
} finally {
  await neo4j.dispose();
}
console.log(faults.size === 0 ? '\nNo wrong answer and no error.' : faults);
process.exitCode = faults.size === 0 ? 0 : 1;

async function withServer(settings, work) {
  const { uri, username, password } = neo4j.connection;
  const database = { NEO4J_URI: uri, NEO4J_USERNAME: username, NEO4J_PASSWORD: password, NEO4J_DATABASE: '' };
  const open = { HOST: '127.0.0.1', PORT: '0', FIRMTRUSS_TOKEN: '', FIRMTRUSS_READ_TOKEN: '' };
  const child = spawn(process.execPath, [MAIN, 'serve'], {
    cwd: tmpdir(),
    env: { ...process.env, ...database, ...open, FIRMTRUSS_LOG_LEVEL: 'warn', ...settings },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  try {
    const [greeting] = await Promise.race([once(child.stdout, 'data'), exited]);
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(greeting)?.[0];
    if (!url) throw new Error('The server did not start.');
    await work(client(url));
  } finally {
    child.kill('SIGINT');
    await exited;
  }
}

async function upload(server, parameters) {
  const body = readFileSync(graphFile(graph));
  const { job, errors } = await (await fetch(`${server.url}/import?${parameters}`, { method: 'POST', body })).json();
  if (errors) throw new Error(errors[0].message);
  await succeeded(server, job.id);
}

async function succeeded(server, id) {
  for (;;) {
    await sleep(500);
    const { job } = await server.ask('query ($id: ID!) { job(id: $id) { status error } }', { id });
    if (job.status === 'SUCCEEDED') return;
    if (job.status !== 'QUEUED' && job.status !== 'RUNNING') throw new Error(job.error ?? job.status);
  }
}

/** Returns the milliseconds until the answer was here. */
async function search(server, { query, k, lambda, distance, community, reason }, algorithm = 'AUTO') {
  const started = performance.now();
  const { data, errors } = await server.request(SEARCH, { graph, query, k, lambda, distance, algorithm });
  const milliseconds = performance.now() - started;
  const { vertices, queryDistance, linkCount, edgeCount } = community ?? {};
  const expected = community
    ? { community: { vertexKeys: vertices, queryDistance, linkCount, edgeCount }, reason: null }
    : { community: null, reason: { code: reason } };
  const fault = errors
    ? `${errors[0].extensions.code}: ${errors[0].message}`
    : !isDeepStrictEqual(data.graph.community, expected) && `A wrong answer for ${query}, k ${k}, λ ${lambda}`;
  if (fault) faults.set(fault, (faults.get(fault) ?? 0) + 1);
  return milliseconds;
}

async function crowd(server) {
  console.log(`\n${clients} clients for ${seconds} s, on a server that has just started`);
  const times = { closest: [], wide: [] };
  const answers = () => times.closest.length + times.wide.length;
  const started = performance.now();
  const elapsed = () => (performance.now() - started) / 1000;
  async function searchOn(_, seed) {
    const random = seeded(seed);
    while (elapsed() < seconds) {
      const isWide = wide.length > 0 && random.next() < WIDE_SHARE;
      times[isWide ? 'wide' : 'closest'].push(await search(server, random.pick(isWide ? wide : closest)));
    }
  }
  async function watchMemory() {
    for (let sample = 1; sample <= MEMORY_SAMPLES; sample++) {
      await sleep(Math.max(0, 1000 * ((sample * seconds) / MEMORY_SAMPLES - elapsed())));
      const metrics = await (await fetch(`${server.url}/metrics`)).text();
      const megabytes = (name) => Math.round(new RegExp(`^${name} (\\S+)`, 'm').exec(metrics)[1] / 2 ** 20);
      const [resident, heap] = ['process_resident_memory_bytes', 'nodejs_heap_size_used_bytes'].map(megabytes);
      console.log(
        `  ${elapsed().toFixed(0).padStart(4)} s  ${resident} MB resident, ${heap} MB heap, ${answers()} answers`,
      );
    }
  }
  await Promise.all([watchMemory(), ...Array.from({ length: clients }, searchOn)]);
  console.log(`${Math.round(answers() / elapsed())} answers a second`);
  console.table({ closest: summary(times.closest), wide: summary(times.wide) });
}

async function latencies(server) {
  const timed = (work) => async () => {
    const started = performance.now();
    await work();
    return performance.now() - started;
  };
  const probes = {
    '/healthz': timed(async () => (await fetch(`${server.url}/healthz`)).json()),
    '{ __typename }': timed(() => server.ask('{ __typename }')),
    'small search': (round) => search(server, small[round % small.length]),
  };
  async function probeDuring(work) {
    const times = Object.fromEntries(Object.keys(probes).map((name) => [name, []]));
    await repeatDuring(work, async (round) => {
      for (const [name, ask] of Object.entries(probes)) times[name].push(await ask(round));
      await sleep(5);
    });
    return times;
  }
  const globalSearchesDuring = (work) =>
    repeatDuring(work, (round) => search(server, large[round % large.length], 'GLOBAL'));
  async function buildIndex() {
    const { job } = await server.mutate(`mutation { indexBuild(graph: "copy") { job { id } ${USER_ERRORS} } }`);
    await succeeded(server, job.id);
  }

  const aWhile = () => sleep(1000 * Math.min(10, seconds));
  await probeDuring(aWhile());
  const phases = {
    idle: await probeDuring(aWhile()),
    'Global searches': await probeDuring(globalSearchesDuring(aWhile())),
    'Global searches and an index build': await probeDuring(globalSearchesDuring(buildIndex())),
  };
  for (const name of Object.keys(probes)) {
    const idle = summary(phases.idle[name]);
    const rows = Object.entries(phases).map(([phase, times]) => {
      const row = summary(times[name]);
      return [phase, { ...row, 'median / idle': rounded(row['median ms'] / idle['median ms']) }];
    });
    console.log(`\n${name}`);
    console.table(Object.fromEntries(rows));
  }
}

async function repeatDuring(work, step) {
  let over = false;
  const ended = work.finally(() => {
    over = true;
  });
  async function repeat() {
    for (let round = 0; !over; round++) await step(round);
  }
  await Promise.all([ended, repeat()]);
}

function summary(times) {
  const sorted = Float64Array.from(times).sort();
  const at = (share) => rounded(sorted[Math.floor(share * (sorted.length - 1))]);
  return { count: sorted.length, 'median ms': at(0.5), 'p99 ms': at(0.99), 'most ms': at(1) };
}

function rounded(value) {
  return Math.round(100 * value) / 100;
}
