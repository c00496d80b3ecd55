import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished, test, vi } from 'vitest';
import { createLog } from '../../../dist/app/server/log.js';
import { RULES } from '../../../dist/app/server/rootFields.js';
import { startServer } from '../../../dist/app/server/server.js';
import { dumpDatabase } from '../../support/databaseDump.js';
import { send } from '../../support/http.js';
import { eventually, otherProgram, startStack, USER_ERRORS } from '../../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
const TOKENS = [
  { name: 'sales team', token: 'sales-secret', graphs: ['sales', 'payroll 2', 'new'], write: true },
  { name: 'dashboard', token: 'dashboard-secret', graphs: ['sales'] },
  { name: 'auditor', token: 'auditor-secret', graphs: '*' },
];
const triangle = (a, b, c) => [
  [a, b, 'x'],
  [b, c, 'x'],
  [a, c, 'x'],
];
const CSV = 'source,target,layer\na,b,x\n';
const logged = [];
/** `admin` has no tokens, and shares its service with `server`. */
let admin, server;

beforeAll(async () => {
  await other.wipe();
  admin = await startStack(connection);
  await admin.createGraph('sales', triangle('ann', 'bob', 'cy'));
  await admin.createGraph('payroll', triangle('pat', 'quinn', 'rae'));
  const env = { PORT: '0', FIRMTRUSS_TOKENS_FILE: join(folder, 'tokens.json'), FIRMTRUSS_TOKEN: 'main-secret' };
  writeFileSync(env.FIRMTRUSS_TOKENS_FILE, JSON.stringify(TOKENS));
  const log = createLog(env, { write: (line) => logged.push(JSON.parse(line)) });
  server = await startServer(admin.service, env, { log });
});
afterAll(async () => {
  await server.close();
  await admin.close();
  await other.wipe();
  await other.close();
  rmSync(folder, { recursive: true });
});

const as = (who, path, request) =>
  send(server.url + path, { ...request, headers: { authorization: `Bearer ${who}-secret` } });
const ask = async (query, who = 'sales') => (await as(who, '/graphql', { query })).json;
const mutation = (call, fields = '') => `mutation { ${call} { ${fields} ${USER_ERRORS} } }`;
/** The code and message of a response's error or user error. */
function faultOf({ data, errors }) {
  if (errors) return `${errors[0].extensions.code}: ${errors[0].message}`;
  const [fault] = Object.values(data)[0]?.userErrors ?? [];
  return fault && `${fault.code}: ${fault.message}`;
}
const linkInput = (name, label) =>
  `{ name: "${name}", label: "${label}", keyProperty: "key", layers: [{ types: ["x"] }] }`;

async function idsOf(graph, key) {
  const { community, group } = await admin.graph(
    graph,
    `community(query: ["${key}"], k: 3, lambda: 1) { community { id } } group(query: ["${key}"]) { id }`,
  );
  const { jobs } = await admin.ask(`{ jobs(graph: "${graph}") { id } }`);
  return { graph, key, community: community.community.id, group: group.id, job: jobs[0].id };
}

/** A request for each root field, about one graph. */
const requestsAbout = ({ graph, key, community, group, job }) => ({
  graphs: '{ graphs { name } }',
  viewer: '{ viewer { tokenName graphNames } }',
  graph: `{ graph(name: "${graph}") { name } }`,
  community: `{ community(id: "${community}") { vertexKeys } }`,
  job: `{ job(id: "${job}") { graphName } }`,
  jobs: `{ all: jobs { graphName } some: jobs(graph: "${graph}") { id } }`,
  database: `{ database { labels { name } preview(input: ${linkInput('sales', 'Payroll')}) { vertexCount } } }`,
  graphLink: mutation(`graphLink(input: ${linkInput('new', 'Payroll')})`),
  graphRelink: mutation(`graphRelink(input: ${linkInput(graph, 'Payroll')})`),
  graphCreate: mutation(`graphCreate(name: "${graph}")`),
  edgesAdd: mutation(
    `edgesAdd(graph: "${graph}", edges: [{ from: "y", to: "z", layer: "x" }])`,
    'changed graph { name }',
  ),
  edgesRemove: mutation(`edgesRemove(graph: "${graph}", edges: [{ from: "y", to: "z", layer: "x" }])`, 'skipped'),
  verticesSet: mutation(`verticesSet(graph: "${graph}", vertices: [{ key: "${key}", name: "N" }])`, 'changed'),
  verticesRemove: mutation(`verticesRemove(graph: "${graph}", keys: ["y", "z"])`, 'changed'),
  indexBuild: mutation(`indexBuild(graph: "${graph}")`),
  indexFollow: mutation(`indexFollow(graph: "${graph}", follow: false)`, 'graph { name }'),
  communitySave: mutation(`communitySave(id: "${community}", name: "team")`),
  'communitySave of a group': mutation(`communitySave(id: "${group}", name: "team")`),
  communityUnsave: mutation(`communityUnsave(graph: "${graph}", name: "team")`),
  jobCancel: mutation(`jobCancel(id: "${job}")`, 'job { graphName }'),
  graphDelete: mutation(`graphDelete(name: "${graph}")`, 'deletedName'),
});

async function answersTo(requests, who) {
  const answers = {};
  for (const [field, query] of Object.entries(requests)) answers[field] = await ask(query, who);
  return answers;
}

test('another team’s graph looks like one that does not exist, and stays as it is', async () => {
  await admin.createGraph('hidden', triangle('h', 'i', 'j'));
  const requests = requestsAbout(await idsOf('hidden', 'h'));
  expect(Object.keys(requests)).toEqual(expect.arrayContaining(Object.values(RULES).flatMap(Object.keys)));
  const uploads = () =>
    Promise.all(
      ['', '&replace'].map(async (more) => (await as('sales', `/import?graph=hidden${more}`, { body: CSV })).refusal),
    );

  const before = await dumpDatabase(other);
  const present = [await answersTo(requests), await uploads()];
  expect(await dumpDatabase(other)).toEqual(before);
  await admin.mutate(mutation('graphDelete(name: "hidden")'));
  expect([await answersTo(requests), await uploads()]).toEqual(present);

  // But for what needs all graphs, these are also the answers that a token for all graphs gets.
  const { graphs, viewer, jobs, database, graphLink, graphRelink, graphCreate, ...rest } = present[0];
  const same = Object.fromEntries(Object.keys(rest).map((field) => [field, requests[field]]));
  expect(await answersTo(same, 'main')).toEqual(rest);
  expect(graphs.data.graphs).toEqual([{ name: 'sales' }]);
  expect(jobs.data).toEqual({ all: [{ graphName: 'sales' }], some: [] });
  expect([database, graphLink, graphRelink, graphCreate].map(faultOf)).toEqual([
    'FORBIDDEN: `database` needs a token for all graphs.',
    'FORBIDDEN: `graphLink` needs a token for all graphs.',
    'FORBIDDEN: `graphRelink` needs a token for all graphs.',
    'FORBIDDEN: This token is not for a graph "hidden", so it cannot make one.',
  ]);
  expect(present[1].map(({ status }) => status)).toEqual([403, 403]);
});

test('all else works on the token’s own graphs, and each write is logged with its name', async () => {
  logged.length = 0;
  const { json } = await as('sales', '/import?graph=new', { body: `${CSV}b,c,x\na,c,x\n` });
  expect((await admin.jobEnd(json.job.id)).status).toBe('SUCCEEDED');
  const { database, graphLink, graphRelink, graphCreate, ...requests } = requestsAbout(await idsOf('new', 'a'));
  const answers = await answersTo({ ...requests, graphCreate });
  expect(Object.values(answers).flatMap((answer) => faultOf(answer) ?? [])).toEqual([]);
  expect(answers.community.data.community.vertexKeys).toEqual(['a', 'b', 'c']);
  expect(answers.job.data.job).toEqual({ graphName: 'new' });
  await ask(mutation('graphDelete(name: "payroll")'));
  await ask(mutation('graphDelete(name: "new")'), 'main');
  await ask(mutation('communitySave(id: "nonsense", name: "team")'));
  await as('sales', '/import?graph=sales', { body: CSV });

  const done = Object.keys({ ...requests, graphCreate }).filter((field) => field.split(' ')[0] in RULES.Mutation);
  const writes = logged.filter(({ msg }) => msg === 'Write');
  expect(writes.map(({ tokenName, write, graph, outcome }) => [tokenName, write, graph, outcome])).toEqual([
    ['sales team', 'import', 'new', 'STARTED'],
    ...done.map((field) => ['sales team', field.split(' ')[0], 'new', 'DONE']),
    ['sales team', 'graphDelete', 'payroll', 'NOT_FOUND'],
    ['FIRMTRUSS_TOKEN', 'graphDelete', 'new', 'DONE'],
    ['sales team', 'communitySave', undefined, 'INVALID'],
    ['sales team', 'import', 'sales', 'ALREADY_EXISTS'],
  ]);
  expect(JSON.stringify(logged)).not.toContain('-secret');
});

test('each token is told what it is, and what it may not do', async () => {
  const refusals = ['MANAGE', 'STORE', 'LINK'].map((action) => `${action}: refusal(action: ${action})`).join(' ');
  const viewer = async (who) =>
    Object.values((await ask(`{ viewer { tokenName graphNames ${refusals} } }`, who)).data.viewer);
  expect(await viewer('main')).toEqual(['FIRMTRUSS_TOKEN', null, null, null, null]);
  expect(await viewer('sales')).toEqual([
    'sales team',
    TOKENS[0].graphs,
    null,
    null,
    'Linking needs a token for all graphs.',
  ]);
  expect(await viewer('auditor')).toEqual(['auditor', null, ...Array(3).fill('This token only reads.')]);
  expect(await admin.ask('{ viewer { tokenName } }')).toEqual({ viewer: { tokenName: null } });
});

test('errors suggest only the token’s graphs', async () => {
  const named = (name) => `{ graph(name: "${name}") { name } }`;
  expect(faultOf(await ask(named('sale')))).toBe('BAD_USER_INPUT: There is no graph "sale". Did you mean "sales"?');
  expect(faultOf(await ask(named('payrol'), 'dashboard'))).toBe('BAD_USER_INPUT: There is no graph "payrol".');
  // This one is the token's, but has not been made.
  expect(faultOf(await ask(named('payroll 2'), 'auditor'))).toContain('Did you mean "payroll"?');
  const requests = requestsAbout({ graph: 'payroll 2', key: 'a' });
  for (const field of ['graph', 'edgesAdd', 'indexBuild', 'indexFollow', 'communityUnsave', 'graphDelete'])
    expect(faultOf(await ask(requests[field])), field).toMatch(/: There is no graph "payroll 2"\.$/);

  const { runner } = admin.service;
  const toWorker = vi.spyOn(runner, 'onMainThread').mockResolvedValue(undefined);
  onTestFinished(() => toWorker.mockRestore());
  expect(faultOf(await ask(requests.edgesAdd))).toBe('NOT_FOUND: There is no graph "payroll 2".');
  expect(toWorker).toHaveBeenCalled();
});

test('a cursor of another graph is only a place in the token’s own', async () => {
  const { vertices } = await admin.graph('payroll', 'vertices(first: 1) { pageInfo { endCursor } }');
  const { data } = await ask(
    `{ graph(name: "sales") { vertices(after: "${vertices.pageInfo.endCursor}") { nodes { key } } } }`,
  );
  expect(data.graph.vertices.nodes).toEqual([]);
});

test('metrics and the database need all graphs, and writes need `write`', async () => {
  const statuses = (who) =>
    Promise.all([
      as(who, '/metrics'),
      as(who, '/import?dry-run', { body: CSV }),
      as(who, '/graphql', { query: mutation('jobCancel(id: "none")') }),
    ]).then((responses) => responses.map(({ status }) => status));
  expect(await statuses('sales')).toEqual([403, 200, 200]);
  expect(await statuses('dashboard')).toEqual([403, 403, 403]);
  expect(await statuses('auditor')).toEqual([200, 403, 403]);
  expect(await statuses('wrong')).toEqual([401, 401, 401]);
  const { data } = await ask('{ graphs { name } database { labels { name } } }', 'auditor');
  expect(data.graphs).toEqual([{ name: 'payroll' }, { name: 'sales' }]);
  expect(data.database.labels).toContainEqual({ name: 'Payroll' });
});

test('nodes that something else depends on cannot be removed, and it is not named', async () => {
  const IN_USE =
    'The nodes of "sales" are in use outside that graph. Removing them takes force, and a token for all graphs.';
  const replace = async (more = '') => (await as('sales', `/import?graph=sales&replace${more}`, { body: CSV })).refusal;
  async function expectRefusals(secret) {
    expect(faultOf(await ask(mutation('graphDelete(name: "sales")')))).toBe(`IN_USE: ${IN_USE}`);
    expect(await replace()).toEqual({ status: 409, code: 'IN_USE', message: IN_USE });
    expect(faultOf(await ask(mutation('graphDelete(name: "sales")'), 'main'))).toContain(secret);
  }

  await other.run("MATCH (ann:Sales {key: 'ann'}) CREATE (ann)-[:SUSPECTED_OF]->(:Case)");
  await expectRefusals('SUSPECTED_OF');
  expect(faultOf(await ask(mutation('verticesRemove(graph: "sales", keys: ["ann"])')))).toBe(
    'IN_USE: Vertex "ann" has a relationship that is not one of the graph\'s edges.',
  );
  await other.run('MATCH (case:Case) DETACH DELETE case');

  // Linked once the import has passed its first check, so that the refusal is a job's.
  const { background } = admin.service.runner;
  const run = background.run.bind(background);
  const late = vi.spyOn(background, 'run').mockImplementationOnce(async (...task) => {
    await admin.mutate(mutation(`graphLink(input: ${linkInput('watchlist', 'Sales')})`));
    return run(...task);
  });
  onTestFinished(() => late.mockRestore());
  const { json } = await as('sales', '/import?graph=sales&replace', { body: CSV });
  const jobError = async () => (await ask(`{ job(id: "${json.job.id}") { error } }`)).data.job.error;
  expect(await eventually(jobError, 20)).toBe(IN_USE);
  await expectRefusals('watchlist');

  const FORCE = '`force` needs a token for all graphs.';
  expect(faultOf(await ask(mutation('graphDelete(name: "sales", force: true)')))).toBe(`FORBIDDEN: ${FORCE}`);
  expect(await replace('&force')).toEqual({ status: 403, code: 'FORBIDDEN', message: FORCE });
  expect(await admin.graph('watchlist', 'vertexCount')).toEqual({ vertexCount: 3 });
});
