// Kills servers and Neo4j at random moments of imports, builds, edits and deletes, and checks that nothing is lost.
//
//   npm run build && node scripts/killTest.js [--kills 200] [--from 1] [--seed 1]
//
// It starts a private Neo4j. Each kill has a number, which with the seed gives its random choices, so a long run can be
// made in parts. Every tenth kills Neo4j, and the others a server.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { boltTap } from '../test/support/boltTap.js';
import { serveProcess } from '../test/support/command.js';
import * as naive from '../test/support/naive.js';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { randomEdges, seeded } from '../test/support/random.js';
import { client, eventually, otherProgram, startStack, USER_ERRORS } from '../test/support/stack.js';

const number = (value) => ({ type: 'string', default: String(value) });
const { values } = parseArgs({ options: { kills: number(200), from: number(1), seed: number(1) } });
const [kills, from, seed] = [values.kills, values.from, values.seed].map(Number);

const SMALL = { vertices: 16, layers: 2, groups: 4, groupSize: 5, strays: 4 };
const OWN_LABELS = ['_FirmTrussLedger', '_FirmTrussGraph', '_FirmTrussJob'];
const SETTINGS = { FIRMTRUSS_LEASE_SECONDS: 5, FIRMTRUSS_WORKERS: 1, FIRMTRUSS_LOG_LEVEL: 'error' };
/** A dead server's leases take seconds to run out. So this many rounds, each on a graph of its own, share that wait. */
const ROUNDS_PER_CHECK = 5;
/** For each kind of work, statements of it, each with the most requests after it that the kill may come. */
const MOMENTS = {
  import: { 'CREATE CONSTRAINT': 12, 'task.job IS NOT NULL': 18 },
  replace: { 'CREATE CONSTRAINT': 14, 'task.job IS NOT NULL': 12, 'DELETE relationship': 26 },
  build: { 'CREATE (job': 12, 'RETURN vertex.`key`, vertex.`firmtruss_links`': 9 },
  delete: { 'NOT other:FirmTrussCommunity': 28 },
};

const neo4j = await startNeo4j({ small: true });
const tap = await boltTap(neo4j.connection);
const other = otherProgram(neo4j.connection);
/** Is never killed. It sets things up, and answers the checks. */
const survivor = await startStack(neo4j.connection);
/** By name: the `states` that a graph may be in, each its edges or null, and what was last done to it. */
const graphs = new Map();
const edited = { name: 'edited', kind: 'edit', states: [someEdges(seeded(seed))] };
const tally = {};
let victim;

try {
  await succeeded(survivor, await upload(survivor, edited.name, edited.states[0], true));
  for (let slot = 0; slot < ROUNDS_PER_CHECK; slot++) {
    const graph = { name: `graph${slot}`, states: [slot > 0 ? someEdges(seeded(slot)) : null] };
    if (slot > 0) await succeeded(survivor, await upload(survivor, graph.name, graph.states[0], false));
    graphs.set(graph.name, graph);
  }
  for (let kill = from; kill < from + kills; kill++) {
    victim ??= serveProcess(tap.connection, SETTINGS);
    await round(graphs.get(`graph${kill % ROUNDS_PER_CHECK}`), kill);
    if (kill < from + kills - 1) victim ??= serveProcess(tap.connection, SETTINGS);
    // This takes the graph's lock, and so waits for an edit that Neo4j is still committing.
    await survivor.removeEdges(edited.name, [['no', 'such', 'L1']]);
    await checkGraph(edited);
    if (kill % ROUNDS_PER_CHECK !== 0 && kill < from + kills - 1) continue;
    await checkAll();
    console.log(`Kills ${from} to ${kill} lost nothing (${Math.round(process.uptime())} s).`);
  }
  for (const [what, times] of Object.entries(tally).sort()) console.log(`${times}\t${what}`);
} finally {
  (await victim)?.child.kill('SIGKILL');
  await Promise.all([survivor.close(), tap.close(), other.close()]);
  await neo4j.dispose();
}

/** Starts one piece of work on the graph, beside a stream of edits to another, and kills. */
async function round(graph, kill) {
  const random = seeded(1000 * seed + kill);
  const { url, child, output, ended } = await victim;
  const server = client(url);
  const kinds = graph.states[0] ? ['replace', 'delete', ...(graph.indexed ? [] : ['build', 'build'])] : ['import'];
  Object.assign(graph, { kind: random.pick(kinds), job: undefined });
  const [anchor, most] = random.pick(Object.entries(MOMENTS[graph.kind]));
  let left = random.int(0, most);
  const delay = random.int(0, 6);
  const reached = withResolvers();
  const due = withResolvers();
  let anchored = false;
  tap.onRequest = ({ type, text, transaction }) => {
    anchored ||= text.includes(anchor);
    if (anchored) reached.resolve();
    const ofEdit = transaction.includes(edited.name);
    if (anchored && !ofEdit && (type === 'RUN' || type === 'COMMIT') && left-- === 0) due.resolve();
  };
  let killed = false;
  const working = start(server, graph, random);
  const editing = (async () => {
    // The first edit is slow, as Neo4j plans its statements.
    await edit(server, random);
    await Promise.race([reached.promise, working]);
    while (!killed) await edit(server, random);
  })();
  const outcomes = Promise.allSettled([working, editing]);
  // Work that fails before the kill fails the run.
  await Promise.race([due.promise, working, editing]);
  await sleep(delay);
  killed = true;
  if (kill % 10 === 0) {
    count('kills of Neo4j');
    await neo4j.kill();
    await outcomes;
    await neo4j.start();
    await eventually(async () => (await fetch(`${url}/readyz`)).ok);
  } else {
    count('kills of a server');
    child.kill('SIGKILL');
    victim = undefined;
    await Promise.all([ended, outcomes]);
  }
  assert.ok(output.stderr === '', `The server logged a fault: ${output.stderr}`);
}

async function start(server, graph, random) {
  const { name, kind } = graph;
  if (kind === 'delete')
    return change(graph, null, () => server.mutate(`mutation { graphDelete(name: "${name}") { ${USER_ERRORS} } }`));
  if (kind === 'build') {
    const { job } = await server.mutate(`mutation { indexBuild(graph: "${name}") { job { id } ${USER_ERRORS} } }`);
    graph.job = job.id;
    return succeeded(server, job.id);
  }
  const edges = someEdges(random);
  return change(graph, edges, async () => {
    graph.job = await upload(server, name, edges, random.next() < 0.25);
    await succeeded(server, graph.job);
  });
}

function edit(server, random) {
  const some = someEdges(random, { groups: 1, strays: 2 });
  const others = edited.states[0].filter((edge) => !some.some((given) => String(given) === String(edge)));
  if (random.next() < 0.6) return change(edited, others, () => server.removeEdges(edited.name, some));
  return change(edited, [...others, ...some], () => server.addEdges(edited.name, some));
}

/** `next` is possible from when it is asked for, and the only state once that is acknowledged. */
async function change(graph, next, work) {
  graph.states.push(next);
  await work();
  graph.states = [next];
}

async function checkAll() {
  const { service } = survivor;
  while ((await service.jobs.list({})).some(({ status }) => /QUEUED|RUNNING/.test(status))) await sleep(300);
  await service.tidy();
  for (const graph of graphs.values()) if (graph.kind) await checkGraph(graph);
  const owned = (await survivor.ask('{ graphs { id } }')).graphs.map(({ id }) => `_FirmTruss_${id}`).sort();
  const strays = 'MATCH (node) WHERE none(label IN labels(node) WHERE label IN $labels) RETURN labels(node) AS labels';
  assert.deepEqual(await other.run(strays, { labels: [...owned, ...OWN_LABELS] }), []);
  const indexes = await other.run("SHOW INDEXES YIELD name, type WHERE type <> 'LOOKUP'");
  assert.deepEqual(indexes.map(({ name }) => name).sort(), owned);
}

async function checkGraph(graph) {
  const { name, kind, states, job } = graph;
  const said = (what) => `${name}, after its ${kind}: ${what}`;
  const found = (await survivor.ask('{ graphs { name label index { status } } }')).graphs.find((g) => g.name === name);
  // Through the readable label, which every node must have.
  const stored = 'MATCH (a)-[r]->(b) WHERE $label IN labels(a) AND $label IN labels(b) RETURN a.key, b.key, type(r)';
  const edges = found ? (await other.run(stored, { label: found.label })).map(Object.values).map(ordered) : null;
  const text = (list) => String(list?.map(ordered).sort());
  const state = states.findLastIndex((possible) => text(possible) === text(edges));
  assert.ok(state >= 0, said(`it has ${text(edges)}, and should have ${states.map(text).join(' or ')}`));
  const indexed = Boolean(found) && found.index.status !== 'NONE';
  const made = kind === 'build' ? indexed : state === states.length - 1;
  const { status } = job ? await survivor.jobEnd(job) : {};
  if (job) assert.equal(status === 'SUCCEEDED', made, said(`its job says ${status}`));
  const acknowledged = kind !== 'build' && states.length === 1;
  count(`${kind}: ${acknowledged ? 'acknowledged before the kill' : made ? 'made' : 'not made'}`);
  Object.assign(graph, { states: [edges], indexed, kind: graph === edited ? kind : undefined });
  if (indexed) await checkIndex(name, edges);
}

/** Reads the index as the kill left it: at this age, no check or repair comes first. */
async function checkIndex(name, edges) {
  const links = naive.linksOf(edges);
  const { vertices } = await survivor.graph(
    name,
    'vertices(maxAgeSeconds: 1000000) { nodes { key links { nodes { to { key } layers skyline { k lambda } } } } }',
  );
  const served = vertices.nodes.flatMap(({ key, links: { nodes } }) =>
    nodes.filter(({ to }) => key < to.key).map(({ to, ...link }) => ({ from: key, to: to.key, ...link })),
  );
  const skylines = naive.skylines(links);
  assert.deepEqual(
    served,
    links.map((link) => ({ ...link, skyline: skylines.get(link) })),
  );
}

async function upload({ url }, name, edges, index) {
  const body = ['source,target,layer', ...edges].join('\n');
  const address = `${url}/import?graph=${name}&replace=true&index=${index}&filename=edges.csv`;
  return (await (await fetch(address, { method: 'POST', body })).json()).job.id;
}

async function succeeded(server, id) {
  for (;;) {
    await sleep(400);
    const { job } = await server.ask('query ($id: ID!) { job(id: $id) { status error } }', { id });
    if (!/QUEUED|RUNNING/.test(job.status)) return assert.equal(job.status, 'SUCCEEDED', job.error);
  }
}

function someEdges(random, sizes) {
  return randomEdges(random, { ...SMALL, ...sizes }).map(ordered);
}

function ordered([a, b, layer]) {
  return [...[a, b].sort(), layer];
}

function count(what) {
  tally[what] = (tally[what] ?? 0) + 1;
}

function withResolvers() {
  const made = {};
  made.promise = new Promise((resolve) => Object.assign(made, { resolve }));
  return made;
}
