// An index beside other programs' writes, and a server that may not write.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { readWholeGraph } from '../../dist/src/store/layers/readEdges.js';
import { findNodes, rescanGraph } from '../../dist/src/store/layers/rescan.js';
import { Store } from '../../dist/src/store/store.js';
import { GraphReader } from '../../dist/src/store/versions/graphReader.js';
import { boltTap } from '../support/boltTap.js';
import { firmtruss, serveProcess } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique, listLinks } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';
import { client, eventually, startStack, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, served } from '../support/storedGraph.js';

const TEAM = clique(['a', 'b', 'c', 'd'], ['work']);
const SEARCH = { query: ['a'], k: 4, lambda: 1 };
const db = freshDatabase({ limits: { checkIntervalSeconds: 3600 } });
let tap;
let tapped;
let store;
beforeAll(async () => {
  tap = await boltTap(db.connection);
  tapped = await startStack(tap.connection);
  store = Store.open(tap.connection);
});
afterAll(async () => {
  await store.database.close();
  await tapped.close();
  await tap.close();
});

const cut = (label, from, to) => db.other.run(`MATCH (:${label} {key: $from})-[r]-({key: $to}) DELETE r`, { from, to });
const readerOf = async (graph) => new GraphReader(store, await store.readVersion(graph), unmonitored);
const scan = async (graph) => (await (await readerOf(graph)).read(readWholeGraph)).named;
async function rescan(graph, known) {
  const reader = await readerOf(graph);
  return (await rescanGraph(reader, findNodes(reader, known), unmonitored)).named;
}
/** Only a build that decomposes the whole graph compares every stored property. */
const compares = ({ statements }) => statements.some((text) => text.includes('IS NOT NULL OR vertex.`firmtruss_maxK'));

test('a repair after changed edges and deleted nodes gives the index of a fresh build, on nodes and in memory', async () => {
  const random = seeded(12);
  let edges = randomEdges(random, { vertices: 30, groups: 10 });
  const types = [...new Set(edges.map(([, , layer]) => layer))];
  await db.stack.createGraph('drift', edges);
  const layers = types.map((type) => ({ types: [type] }));
  await link(tapped, { name: 'held', label: 'Drift', keyProperty: 'key', layers, indexStorage: 'MEMORY' });
  await tapped.buildIndex('held');
  for (let step = 0; step < 8; step++) {
    const [[from, to], [near, , layer], [far]] = [random.pick(edges), random.pick(edges), random.pick(edges)];
    await db.other.run('MATCH (a:Drift {key: $near}), (b:Drift {key: $far}) WHERE a <> b MERGE (a)-[:$($layer)]->(b)', {
      ...{ near, far, layer },
    });
    if (near !== far) edges.push([near, far, layer]);
    if (step % 2 === 0) await cut('Drift', from, to);
    else await db.other.run('MATCH (n:Drift {key: $from}) DETACH DELETE n', { from });
    edges = edges.filter(([u, v]) => !([u, v].includes(from) && (step % 2 === 1 || [u, v].includes(to))));

    expect(compares(await tap.measure(() => tapped.buildIndex('drift')))).toBe(false);
    await expectStoredIndex(db, 'drift', edges);
    await tapped.buildIndex('held');
    const skylines = 'index { status } vertices { nodes { key links { nodes { to { key } skyline { k lambda } } } } }';
    expect(await tapped.graph('held', skylines)).toEqual(await db.stack.graph('drift', skylines));
  }
});

test('a rescan by digests gives the graph that a scan does, and reads only around what has changed', async () => {
  await db.other.run(`UNWIND range(0, 299) AS i CREATE (n:Ring {id: i}) WITH collect(n) AS nodes UNWIND range(0, 299) AS i
    WITH nodes[i] AS a, nodes[(i + 1) % 300] AS b, nodes[(i + 2) % 300] AS c CREATE (a)-[:NEXT]->(b), (c)-[:SKIP]->(a)`);
  const layers = [{ types: ['NEXT'] }, { types: ['SKIP'] }];
  await link(db.stack, { name: 'ring', label: 'Ring', keyProperty: 'id', layers });
  let known = await scan('ring');
  const { statements, result } = await tap.measure(() => rescan('ring', known));
  expect([result === known, statements.some((text) => text.includes('$keys'))]).toEqual([true, false]);
  const node = (id, name = 'n') => `(${name}:Ring {id: ${id}})`;
  for (const change of [
    `MATCH ${node(5)}, ${node(90, 'm')} CREATE (m)-[:NEXT]->(n)`,
    `MATCH ${node(10)}-[r:NEXT]->(m) DELETE r CREATE (n)-[:SKIP]->(m)`,
    `MATCH ${node(20)} DETACH DELETE n`,
    `MATCH ${node(30)} SET n.id = 'thirty'`,
    `MATCH ${node(40)}, ${node(140, 'm')} SET n.id = 140, m.id = 40`,
    `MATCH ${node(50)} REMOVE n:Ring`,
    `MATCH ${node(60)} REMOVE n.id`,
    `MATCH ${node(70)} CREATE ${node(1000, 'm')}-[:SKIP]->(n), ${node(1001, 'alone')}`,
    `MATCH ${node(80)}-[r:NEXT]->(m) CREATE (m)-[:NEXT]->(n), (n)-[:NEXT]->(n), (n)-[:OTHER]->(m) WITH n MATCH (n)-[r:SKIP]->() DELETE r`,
  ]) {
    await db.other.run(change);
    const [scanned, rescanned] = [await scan('ring'), await rescan('ring', known)];
    expect(listLinks(scanned), change).not.toEqual(listLinks(known));
    expect([listLinks(rescanned), [...rescanned.keys].sort()], change).toEqual([
      listLinks(scanned),
      [...scanned.keys].sort(),
    ]);
    known = rescanned;
  }
});

test('a search of the whole graph reads only what differs from the last one', async () => {
  await db.other.run(`UNWIND range(0, 6999) AS i CREATE (a:Corner {id: 3 * i})-[:SIDE]->(:Corner {id: 3 * i + 1})
    -[:SIDE]->(:Corner {id: 3 * i + 2})-[:SIDE]->(a)`);
  await link(db.stack, { name: 'triangles', label: 'Corner', keyProperty: 'id', layers: [{ types: ['SIDE'] }] });
  const after = async (write) => {
    await db.other.run(write);
    const { result, rows } = await tap.measure(() =>
      tapped.graph('triangles', 'firmTrusses(k: 3, lambda: 1, first: 1) { totalCount }'),
    );
    return { triangles: result.firmTrusses.totalCount, everyVertex: rows > 21_000 };
  };
  expect(await after('CREATE (:Visit)')).toEqual({ triangles: 7000, everyVertex: true });
  expect(await after('CREATE (:Visit)')).toEqual({ triangles: 7000, everyVertex: false });
  expect(await after('MATCH (:Corner {id: 0})-[side]->() DELETE side')).toEqual({
    triangles: 6999,
    everyVertex: false,
  });
  expect(await after('MATCH (corner:Corner {id: 3}) REMOVE corner.id')).toEqual({
    triangles: 6998,
    everyVertex: false,
  });
});

test('a rescan notices new neighbours whose ids have the same sum, and the same sum of squares', async () => {
  const [{ ids }] = await db.other.run(
    'UNWIND range(0, 299) AS i CREATE (n:Line) SET n.id = id(n) RETURN collect(n.id) AS ids',
  );
  const first = ids.find((id) => [1n, 2n, 3n, 4n, 5n, 6n, 7n].every((step) => ids.includes(id + step)));
  const join = (steps) =>
    db.other.run(
      `MATCH (a:Line {id: $first}) OPTIONAL MATCH (a)-[old]-() DELETE old WITH DISTINCT a
       UNWIND $steps AS step MATCH (b:Line {id: $first + step}) CREATE (a)-[:NEXT]->(b)`,
      { first, steps },
    );
  await join([1n, 5n, 6n]);
  await link(db.stack, { name: 'line', label: 'Line', keyProperty: 'id', layers: [{ types: ['NEXT'] }] });
  const known = await scan('line');
  await join([2n, 3n, 7n]);
  expect(listLinks(await rescan('line', known))).toEqual(listLinks(await scan('line')));
});

test('an aged index that was edited on top of a missed write does not claim one state', async () => {
  await db.stack.createGraph('layered', [
    ['a', 'b', 'work'],
    ['a', 'c', 'work'],
  ]);
  const aged = 'community(query: ["a"], k: 3, maxAgeSeconds: 600) { community { vertexCount } stats { consistent } }';
  await cut('Layered', 'a', 'b');
  await db.stack.addEdges('layered', [['b', 'c', 'work']]);
  expect((await db.stack.graph('layered', aged)).community).toEqual({
    community: { vertexCount: 3 },
    stats: { consistent: false },
  });
  await db.stack.buildIndex('layered');
  await db.stack.addEdges('layered', [['a', 'b', 'work']]);
  await db.stack.graph('layered', aged);
  await db.other.run('CREATE (:Unrelated)');
  expect((await db.stack.graph('layered', aged)).community).toEqual({
    community: { vertexCount: 3 },
    stats: { consistent: true },
  });
});

test('a search on named layers of a split leaves out a layer that appears while it reads', async () => {
  const period = (year, ids) =>
    db.other.run(
      'UNWIND $pairs AS p MERGE (a:Trader {id: p[0]}) MERGE (b:Trader {id: p[1]}) CREATE (a)-[:PAID {year: $year}]->(b)',
      { pairs: clique(ids, ['']), year },
    );
  await period('old', ['a', 'b', 'c']);
  await link(tapped, {
    name: 'split',
    label: 'Trader',
    keyProperty: 'id',
    layers: [{ types: ['PAID'], splitBy: 'year' }],
  });
  tap.onStatement = async (text) => {
    if (!text.includes('$keys')) return;
    tap.onStatement = undefined;
    await period('new', ['a', 'x', 'y']);
  };
  const fields = 'community(query: ["a"], k: 3, lambda: 1, layers: ["PAID:old"]) { community { vertexKeys } }';
  expect((await tapped.graph('split', fields)).community.community.vertexKeys).toEqual(['a', 'b', 'c']);
  expect(tap.onStatement).toBeUndefined();
});

test.each([
  ['Wiped', "MATCH (n:Wiped {key: 'a'}) SET n = {key: 'a'}"],
  ['Halved', "MATCH (n:Halved {key: 'a'}) REMOVE n.firmtruss_maxK"],
  ['Swapped', "MATCH (n:Swapped {key: 'a'}), (m:Swapped {key: 'e'}) SET n.firmtruss_links = m.firmtruss_links"],
])('a check mends index properties that were %s', async (graph, statement) => {
  const edges = [...TEAM, ['d', 'e', 'work']];
  await db.stack.createGraph(graph, edges);
  await db.other.run(statement);
  await db.stack.buildIndex(graph);
  await expectStoredIndex(db, graph, edges);
});

test.skipIf(db.feed)('a stale index says which vertices to read with the query, and nothing else', async () => {
  const join = (ids) =>
    db.other.run('MERGE (club:Club) WITH club UNWIND $ids AS id CREATE (:Fan {id: id})-[:JOINED]->(club)', { ids });
  await join(['a', 'b', 'c', 'd']);
  const layers = [{ name: 'club', types: ['JOINED'], through: 'Club' }];
  await link(db.stack, { name: 'fans', label: 'Fan', keyProperty: 'id', layers });
  await db.stack.buildIndex('fans');
  const server = await startStack(tap.connection);
  onTestFinished(() => server.close());
  server.service.indexes.close();
  async function search() {
    const fields = 'community(query: ["a"]) { community { vertexKeys } }';
    const { result, statements } = await tap.measure(() => server.graph('fans', fields));
    return [result.community.community.vertexKeys, statements.filter((text) => text.includes('JOINED')).length];
  }
  await db.other.run('CREATE (:Visit)');
  expect(await search()).toEqual([['a', 'b', 'c', 'd'], 1]);
  await db.other.run("MATCH (:Fan {id: 'd'})-[joined]->() DELETE joined");
  await join(['e']);
  expect(await search()).toEqual([['a', 'b', 'c', 'e'], 2]);
});

test('readers who accept its age keep the previous index during a repair, also inside their answers', async () => {
  await db.stack.createGraph('kept', TEAM);
  const { id } = (await db.stack.graph('kept', 'community(query: ["a"], k: 4) { community { id } }')).community
    .community;
  await cut('Kept', 'a', 'b');
  const old = { skyline: [{ k: 4, lambda: 1 }] };
  let seen;
  tap.onStatement = async (text) => {
    if (!text.includes('SET vertex.`firmtruss_links`')) return;
    seen = await db.stack
      .ask(
        `query ($id: ID!) { community(id: $id, maxAgeSeconds: 600) { linkCount } graph(name: "kept") {
          index { status ageSeconds changeSource }
          community(query: ["a"], k: 4, maxAgeSeconds: 600) { community { vertices(first: 1) { nodes { skyline { k lambda } } } } }
          firmTrusses(k: 4, lambda: 1, maxAgeSeconds: 600) { totalCount }
          vertices(firmestAt: 1, first: 1, maxAgeSeconds: 600) { nodes { skyline { k lambda } } }
          vertex(key: "a", maxAgeSeconds: 600) { skyline { k lambda } }
          link(from: "a", to: "b", maxAgeSeconds: 600) { skyline { k lambda } }
          now: link(from: "a", to: "b") { layers } } }`,
        { id },
      )
      .catch((error) => error);
  };
  await tapped.buildIndex('kept');
  tap.onStatement = undefined;
  expect(seen).toEqual({
    community: { linkCount: 6 },
    graph: {
      index: {
        status: 'STALE',
        ageSeconds: expect.toSatisfy((age) => age > 0),
        changeSource: db.feed ? 'FEED' : 'SCAN',
      },
      community: { community: { vertices: { nodes: [old] } } },
      firmTrusses: { totalCount: 1 },
      ...{ vertices: { nodes: [old] }, vertex: old, link: old, now: null },
    },
  });
  expect(await db.stack.graph('kept', 'index { ageSeconds }')).toEqual({ index: { ageSeconds: 0 } });
});

// The feed would say what had changed during each scan.
test.skipIf(db.feed)('an index that could not be confirmed says so in its answers, until a check can', async () => {
  const pairs = Array.from({ length: 2000 }, (_, i) => [`x${i}`, `y${i}`, 'work']);
  await db.stack.createGraph('flowing', [...TEAM, ...pairs]);
  let scans = 0;
  tap.onStatement = (text) => text.includes('LIMIT $sample') && cut('Flowing', `x${scans}`, `y${scans++}`);
  await db.other.run('CREATE (:Unrelated)');
  await tapped.buildIndex('flowing');
  tap.onStatement = undefined;
  const stats = 'community(query: ["a"], k: 4, maxAgeSeconds: 600) { stats { algorithm consistent } }';
  expect((await db.stack.graph('flowing', stats)).community.stats).toEqual({
    algorithm: 'INDEXED_LOCAL',
    consistent: false,
  });
  await tapped.buildIndex('flowing');
  expect((await db.stack.graph('flowing', stats)).community.stats).toEqual({
    algorithm: 'INDEXED_LOCAL',
    consistent: true,
  });
});

test('a followed graph is kept right for Cypher without any search, and says since when', async () => {
  await db.stack.createGraph('followed', TEAM, { index: false });
  const follow = `mutation ($on: Boolean) { indexFollow(graph: "followed", follow: $on) { graph { index { followed } } ${USER_ERRORS} } }`;
  expect((await tapped.mutate(follow)).graph.index.followed).toBe(true);
  const seenByCypher = async () =>
    (
      await db.other.run(`MATCH (n:Followed {key: 'a'}), (g:_FirmTrussGraph {name: 'followed'})
        RETURN toFloat(n.firmtruss_maxK[0]) AS k, toFloat(g.indexedAt.epochMillis) AS at, toFloat(timestamp()) AS now`)
    )[0];
  await eventually(async () => (await seenByCypher()).k === 4);
  const before = await seenByCypher();
  await cut('Followed', 'a', 'b');
  const after = await eventually(() => seenByCypher().then((seen) => seen.k === 3 && seen));
  expect([before.at <= before.now, before.now <= after.at, after.at <= after.now]).toEqual([true, true, true]);
  expect((await tapped.mutate(follow, { on: false })).graph.index.followed).toBe(false);
});

describe('serve --graphs', () => {
  const input = { name: 'staff', label: 'Staff', keyProperty: 'key', layers: [{ types: ['work'] }] };
  const fileOf = (graphs) => writeFiles({ 'graphs.json': JSON.stringify(graphs) })[0].path;
  beforeAll(async () => {
    await eventually(() => tapped.service.load().jobs === 0);
    await db.other.wipe();
    await db.other.run(
      'UNWIND $edges AS e MERGE (a:Staff {key: e[0]}) MERGE (b:Staff {key: e[1]}) CREATE (a)-[:work]->(b)',
      {
        edges: TEAM,
      },
    );
  });
  async function lastCommit() {
    const session = db.other.driver.session();
    await session.run('RETURN 1');
    await session.close();
    return session.lastBookmarks();
  }

  test('searches, indexes and follows writes, and commits nothing', async () => {
    const before = await lastCommit();
    const started = await serveProcess(db.connection, { FIRMTRUSS_CHECK_INTERVAL_SECONDS: '0' }, [
      '--graphs',
      fileOf([input]),
    ]);
    onTestFinished(() => started.child.kill());
    const server = client(started.url);
    const advice = 'CREATE RANGE INDEX `Staff_key` IF NOT EXISTS FOR (vertex:`Staff`) ON (vertex.`key`)';
    expect(started.output.stderr).toContain(advice);
    expect(await served(server, 'staff', SEARCH)).toEqual({ links: naive.linksOf(TEAM) });
    await server.buildIndex('staff');
    expect(await server.graph('staff', 'edgeCount warnings index { status storage maxKByLambda }')).toEqual({
      edgeCount: 6,
      warnings: [expect.stringContaining(advice)],
      index: { status: 'FRESH', storage: 'MEMORY', maxKByLambda: [4] },
    });
    await link(server, { ...input, name: 'second' });
    await server.mutate(`mutation { graphDelete(name: "second") { ${USER_ERRORS} } }`);
    expect(await server.ask('{ graphs { name } jobs { kind status } }')).toEqual({
      graphs: [{ name: 'staff' }],
      jobs: [{ kind: 'INDEX', status: 'SUCCEEDED' }],
    });
    const { errors } = await server.request('mutation { graphCreate(name: "new") { graph { name } } }');
    expect(errors).toMatchObject([{ extensions: { code: 'FORBIDDEN' }, message: expect.stringContaining('--graphs') }]);
    expect(await lastCommit()).toEqual(before);

    await cut('Staff', 'a', 'b');
    for (const algorithm of ['AUTO', 'INDEXED_LOCAL'])
      expect(await served(server, 'staff', SEARCH, { algorithm })).toEqual({ reason: 'NOT_IN_FIRMTRUSS' });
  });

  test.each([
    [
      [{ ...input, lable: 'Staff' }],
      'graph 1: Field "lable" is not defined by type "GraphLinkInput". Did you mean "label"',
    ],
    [
      [input, { ...input, name: 'b', label: 'Staf' }],
      'graph 2, at label: No node has the label "Staf". Did you mean "Staff"?',
    ],
  ])('a fault in the file stops the start, and names its place (%#)', async (graphs, message) => {
    const { code, stderr } = await firmtruss(db.connection, ['serve', '--graphs', fileOf(graphs)], { PORT: '0' }).ended;
    expect([code > 0, stderr]).toEqual([true, expect.stringContaining(message)]);
  });
});
