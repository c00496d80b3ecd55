// Made-up data, and the calls that have a release store one of everything. `scripts/recordRelease.js` runs it.
import { USER_ERRORS } from './stack.js';

const clique = (keys, layers) =>
  keys.flatMap((from, i) => keys.slice(i + 1).flatMap((to) => layers.map((layer) => [from, to, layer])));
const TEAMS = [
  ...clique(['ann', 'bob', 'cy', 'Ünï 图'], ['work', 'lunch']),
  ...clique(['cy', 'dee', 'eve'], ['work']),
  ...clique(['007', '7', '😀'], ['work']),
];
const TRIANGLE = clique(['a', 'b', 'c'], ['x']);
const csv = (edges) => `source,target,layer\n${edges.map((edge) => `${edge}\n`).join('')}`;
const PEOPLE =
  'id,name,desk,skills\nann,Ann,4,go\nbob,Bob,4,go\ncy,Cy,4,go\nÜnï 图,Uni,4,go\ndee,Dee,9,sql\nsolo,Solo,1,c\n';

const USERS_DATA = `
  CREATE (film:Film {title: 'One', year: 2001}), (old:Film {title: 'Old', year: 1950}), (tea:Product {name: 'tea'})
  WITH * UNWIND range(1, 5) AS id
  CREATE (p:Person {id: id, name: 'Person ' + id, active: id < 5, tags: ['a'], vector: [1.5, 0.5]}),
    (p)-[:PLAYS_IN {start: id, end: id + 2}]->(film), (p)-[:PLAYS_IN {start: 0, end: 0}]->(old),
    (p)-[:PLACED]->(:Order)-[:HOLDS]->(tea)
  WITH collect(p) AS people UNWIND people AS a UNWIND people AS b WITH a, b WHERE a.id < b.id
  CREATE (a)-[:CALLED {kind: CASE b.id WHEN 4 THEN 'home' ELSE 'work' END, on: date({year: 2024, month: 1 + b.id / 4})}]->(b)`;

const PURCHASE = [
  { types: ['PLACED'], label: 'Order' },
  { types: ['HOLDS'], label: 'Product' },
  { types: ['HOLDS'] },
  { types: ['PLACED'] },
];
const EVERY_LAYER = [
  { types: ['CALLED'] },
  { name: 'kind', types: ['CALLED'], splitBy: 'kind', where: [{ property: 'kind', notEquals: 'none' }] },
  {
    name: 'month',
    types: ['CALLED'],
    splitBy: 'on',
    splitEvery: 'MONTH',
    where: [{ property: 'on', atMost: '2024-12-31' }],
  },
  {
    name: 'film',
    types: ['PLAYS_IN'],
    through: 'Film',
    splitBy: 'title',
    where: [{ on: 'Film', property: 'year', atLeast: 2000 }],
  },
  { name: 'twice', types: ['PLAYS_IN'], through: 'Film', minShared: 2, maxShared: 10 },
  { name: 'together', types: ['PLAYS_IN'], through: 'Film', minShared: 2, overlap: { start: 'start', end: 'end' } },
  { name: 'path', path: PURCHASE },
  { name: 'product', path: PURCHASE, through: 'Product', splitBy: 'name' },
];
const PEOPLE_LINK = { label: 'Person', keyProperty: 'id', nameProperty: 'name', layers: [{ types: ['CALLED'] }] };

const link = (server, input) =>
  server.mutate(`mutation ($input: GraphLinkInput!) { graphLink(input: $input) { ${USER_ERRORS} } }`, {
    input: { ...PEOPLE_LINK, ...input },
  });
const remove = (server, name) => server.request(`mutation { graphDelete(name: "${name}") { deletedName } }`);

async function upload(server, parameters, edges, attributes) {
  const body = new FormData();
  body.append('file', new Blob([edges]), 'edges.csv');
  if (attributes) body.append('attributes', new Blob([attributes]), 'people.csv');
  return (await (await fetch(`${server.url}/import?${parameters}`, { method: 'POST', body })).json()).job.id;
}

/** Graphs of every origin and layer kind, with their indexes, ended jobs and saved communities. */
export async function fillDatabase(server, other) {
  await server.jobEnd(await upload(server, 'graph=imported', csv(TEAMS), PEOPLE));
  await server.jobEnd(await upload(server, 'graph=imported&replace=true', '2 9 9\n1 1 2\n1 2\n'));
  await server.jobEnd(await upload(server, 'graph=unindexed&index=false', csv(TRIANGLE)));
  await server.createGraph('created', [...TEAMS, ['ann', 'eve', 'gone']]);
  await server.removeEdges('created', [['ann', 'eve', 'gone']]);
  await server.mutate(`mutation { verticesSet(graph: "created", vertices: [
    { key: "ann", name: "Ann", attributes: { vector: [0.5, 2] }, properties: { remote: true } }]) { ${USER_ERRORS} } }`);
  await server.mutate(`mutation { graphCreate(name: "empty") { ${USER_ERRORS} } }`);

  await other.run(USERS_DATA);
  const where = [{ property: 'active', equals: true }];
  await link(server, { name: 'linked', where, layers: EVERY_LAYER, attributeProperties: ['tags', 'vector'] });
  await link(server, {
    name: 'recent',
    layers: [{ types: ['CALLED'], where: [{ property: 'on', withinDays: 36500 }] }],
  });
  await link(server, { name: 'in memory', indexStorage: 'MEMORY' });
  await link(server, { name: 'unlinked' });
  for (const name of ['linked', 'recent', 'in memory', 'unlinked']) await server.buildIndex(name);
  for (const name of ['deleted', 'half built']) await server.createGraph(name, TRIANGLE, { index: false });

  for (const [graph, key] of Object.entries({ imported: 'ann', linked: '1' })) {
    const { community } = await server.graph(
      graph,
      `community(query: ["${key}"], k: 4, lambda: 2) { community { id } }`,
    );
    await server.mutate(`mutation { communitySave(id: "${community.community.id}", name: "team") { ${USER_ERRORS} } }`);
  }
}

/** Work to cut short: a part of the statement at which its server is killed, and how to start it. */
export const CRASHES = [
  ['= row[1]', (server) => server.request('mutation { indexBuild(graph: "half built") { job { id } } }')],
  ['CREATE (from)', (server) => upload(server, 'graph=half imported', csv(TRIANGLE))],
  ['REMOVE chore.job', (server) => upload(server, 'graph=unlabelled', csv(TRIANGLE))],
  ['REMOVE chore.job', (server) => remove(server, 'deleted')],
  ['REMOVE chore.job', (server) => remove(server, 'unlinked')],
].map(([statement, start]) => ({ statement, start }));

const COMMUNITY = `k lambda vertexKeys layers { name edgeCount } links { nodes { from { key } to { key } layers } }`;
const GRAPH = `id name origin label vertexCount linkCount edgeCount layers { name edgeCount } attributeNames
  vertices { nodes { id key name properties } }`;
const INDEX = 'index { storage maxKByLambda skylinePointCount maxKProperty }';

/** Queries whose answers any later release must give too. Most hold an id or a cursor that this one gave out. */
export async function lastingQueries(server) {
  const queries = [];
  const inGraph = (graph, fields) => queries.push(`{ graph(name: "${graph}") { ${fields} } }`);
  for (const graph of ['unindexed', 'empty']) inGraph(graph, `${GRAPH} ${INDEX}`);
  for (const [graph, key] of Object.entries({
    imported: 'ann',
    created: 'ann',
    linked: '1',
    recent: '1',
    'in memory': '1',
  })) {
    for (const algorithm of ['LOCAL', 'INDEXED_LOCAL']) {
      inGraph(
        graph,
        `community(query: ["${key}"], k: 3, lambda: 1, algorithm: ${algorithm}) { community { ${COMMUNITY} } }`,
      );
    }
    inGraph(graph, `${GRAPH} ${INDEX} skyline(query: ["${key}"]) { k lambda }`);
  }

  const { firmTrusses, ...searches } = await server.graph(
    'imported',
    `closest: community(query: ["dee"], k: 3, lambda: 1, layers: ["work"], distance: HOPS) { community { id } }
       maximalFirmTruss(query: ["ann", "eve"], k: 3, lambda: 1) { community { id } }
       attributedCommunity(query: ["ann"], k: 4, lambda: 2, p: "-Infinity", similarity: JACCARD) { community { id } }
       firmTrusses(k: 3, lambda: 1) { nodes { id } }`,
  );
  const ids = [...Object.values(searches).map(({ community }) => community), ...firmTrusses.nodes].map(({ id }) => id);
  for (const id of ids) queries.push(`{ community(id: "${id}") { ${COMMUNITY} } }`);

  const [graph, community] = ['graph(name: "imported")', `community(id: "${ids[1]}")`];
  for (const [parents, list, fields] of [
    [[graph], 'vertices(', 'key'],
    [[graph], 'vertices(search: "e", ', 'key'],
    [[graph], 'vertices(firmestAt: 1, ', 'key'],
    [[graph], 'firmTrusses(k: 3, lambda: 1, ', 'vertexKeys'],
    [[graph, 'vertex(key: "cy")'], 'links(', 'to { key }'],
    [[community], 'vertices(', 'key'],
    [[community], 'links(', 'from { key } to { key }'],
  ]) {
    const within = (text) => parents.reduceRight((inner, parent) => `{ ${parent} ${inner} }`, `{ ${text} }`);
    const firstPage = await server.ask(within(`${list}first: 1) { pageInfo { endCursor } }`));
    const [, cursor] = /"endCursor":(".*?")/.exec(JSON.stringify(firstPage));
    queries.push(within(`${list}after: ${cursor}) { nodes { ${fields} } }`));
  }

  for (const { id } of (await server.ask('{ jobs(graph: "imported") { id } }')).jobs) {
    queries.push(`{ job(id: "${id}") { kind graphName status progress error report } }`);
  }
  return queries;
}

const post = (path, type, body) => ({ path, method: 'POST', headers: { 'content-type': type }, body });
const READING = `format=table&columns=source,target,layer&header=true&separator=comma&decimal=point&encoding=utf-8&skip-lines=0&skip-bad-rows=true&max-bytes=1000`;

export const ROUTE_REQUESTS = [
  ...['/', '/graphiql/', '/healthz', '/readyz', '/metrics', '/nowhere'].map((path) => ({ path })),
  { path: '/graphql?query={__typename}', headers: { 'content-type': 'application/json' } },
  { path: '/graphql', headers: { accept: 'text/html' } },
  post('/graphql', 'application/json', '{"query":"{ __typename }"}'),
  post(`/import?dry-run=true&filename=edges.csv&${READING}`, 'text/csv', csv(TRIANGLE)),
  post('/import?graph=imported', 'text/csv', csv(TRIANGLE)),
  post('/import?graph=uploaded&replace=true&force=true&index=false', 'text/csv', csv(TRIANGLE)),
];
