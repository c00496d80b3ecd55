// Other programs' writes, and other servers, beside ours.
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { clique } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { eventually, startStack, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, fromScratch, ownLabel, served, settled } from '../support/storedGraph.js';

const TEAM = clique(['a', 'b', 'c', 'd'], ['work']);
const SEARCH = { query: ['a'], k: 4, lambda: 1 };
/** From the statement with which a build compares, after it has read the graph. */
const COMPARISON = 'IS NOT NULL OR vertex.`firmtruss_maxK`';
const GONE = { reason: 'NOT_IN_FIRMTRUSS' };

const db = freshDatabase();
/** For tests that make an index stale by a write elsewhere. */
const withoutFeed = test.skipIf(db.feed);
let tap;
let tapped;
beforeAll(async () => {
  tap = await boltTap(db.connection);
  tapped = await startStack(tap.connection);
});
afterAll(async () => {
  await tapped.close();
  await tap.close();
});

const status = async (graph, stack = db.stack) => (await stack.graph(graph, 'index { status }')).index.status;
const jobCount = async (graph) =>
  (await db.stack.ask('query ($graph: String) { jobs(graph: $graph) { id } }', { graph })).jobs.length;
const unrelatedWrite = () => db.other.run('CREATE (:Unrelated)');
const cutEdge = (label) => db.other.run(`MATCH (:${label} {key: 'a'})-[r]-(:${label} {key: 'b'}) DELETE r`);
const stats = async (stack, graph, more = '') =>
  (await stack.graph(graph, `community(query: ["a"], k: 2, lambda: 1 ${more}) { stats { algorithm ageSeconds } }`))
    .community.stats;
const packWrites = ({ statements }) => statements.filter((text) => text.includes('SET vertex.`firmtruss_links`'));

test('our own bookkeeping and edits to another graph leave an index fresh', async () => {
  await db.stack.createGraph('neighbour', TEAM);
  await db.stack.createGraph('calm', TEAM);
  await db.stack.addEdges('neighbour', [['a', 'z', 'work']]);
  await db.stack.buildIndex('neighbour');
  const { id } = (await db.stack.graph('calm', 'community(query: ["a"]) { community { id } }')).community.community;
  await db.stack.mutate(`mutation ($id: ID!) { communitySave(id: $id, name: "team") { ${USER_ERRORS} } }`, { id });
  await db.stack.mutate(`mutation { communityUnsave(graph: "calm", name: "team") { ${USER_ERRORS} } }`);
  expect(await status('calm')).toBe('FRESH');
});

withoutFeed('an unrelated write costs a check that writes no pack, and only of a graph in use', async () => {
  const before = await jobCount('neighbour');
  await unrelatedWrite();
  expect(await status('calm')).toBe('STALE');
  const cost = await tap.measure(async () => {
    expect(await stats(tapped, 'calm')).toEqual({ algorithm: 'LOCAL', ageSeconds: 0 });
    await eventually(async () => (await status('calm')) === 'FRESH');
  });
  expect(packWrites(cost)).toEqual([]);
  expect(await stats(tapped, 'calm')).toEqual({ algorithm: 'INDEXED_LOCAL', ageSeconds: 0 });
  expect([await status('neighbour'), await jobCount('neighbour')]).toEqual(['STALE', before]);
});

test('a repair writes only what differs', async () => {
  await db.stack.createGraph('repaired', [...TEAM, ...clique(['far1', 'far2', 'far3'], ['work'])]);
  await cutEdge('Repaired');
  const cost = await tap.measure(() => tapped.buildIndex('repaired'));
  expect(packWrites(cost)).toHaveLength(1);
  expect(packWrites(cost)[0]).not.toContain('far');
  await expectStoredIndex(db, 'repaired', [...TEAM.slice(1), ...clique(['far1', 'far2', 'far3'], ['work'])]);
});

test('a node that loses its key loses its index properties, and is counted as left out', async () => {
  await db.stack.createGraph('nameless', [...TEAM, ['a', 'x', 'work']]);
  await db.other.run('MATCH (n:Nameless {key: "x"}) REMOVE n.key');
  await db.stack.graph('nameless', 'community(query: ["a"], algorithm: INDEXED_LOCAL) { stats { consistent } }');
  expect(await db.other.run('MATCH (n:Nameless) WHERE n.key IS NULL RETURN keys(n) AS names')).toEqual([{ names: [] }]);
  expect(await db.stack.graph('nameless', 'vertexCount leftOut { reason count }')).toEqual({
    vertexCount: 4,
    leftOut: [{ reason: 'nodes without a key', count: 1 }],
  });
});

test('nodes that come or go with no pack to rewrite are not served from a cache', async () => {
  await db.stack.createGraph('vanishing', [...TEAM, ...clique(['x', 'y', 'z'], ['work'])]);
  const fields = 'firmTrusses(k: 3, lambda: 1) { totalCount } community(query: ["a"], k: 3) { community { k } }';
  expect((await db.stack.graph('vanishing', fields)).firmTrusses.totalCount).toBe(2);
  await db.other.run("MATCH (n:Vanishing) WHERE n.key < 'x' DETACH DELETE n");
  await db.other.run(`CREATE (:${await ownLabel(db.stack, 'vanishing')} {key: 'new'})`);
  await settled(db.stack, 'vanishing');
  expect(await db.stack.graphError('vanishing', fields)).toMatchObject({
    message: expect.stringContaining('no vertex with the key "a"'),
  });
  expect(await db.stack.graph('vanishing', 'firmTrusses(k: 3, lambda: 1) { totalCount }')).toEqual({
    firmTrusses: { totalCount: 1 },
  });
  expect(await served(db.stack, 'vanishing', { query: ['new'], k: 2, lambda: 1 })).toEqual(GONE);

  // A created graph's keys are text, so this node is no vertex for any algorithm.
  await db.other.run(
    `CREATE (n:${await ownLabel(db.stack, 'vanishing')} {key: 4}) WITH n MATCH (m:Vanishing) CREATE (n)-[:work]->(m)`,
  );
  for (const algorithm of ['GLOBAL', 'LOCAL', 'INDEXED_LOCAL']) {
    expect((await served(db.stack, 'vanishing', { query: ['x'], k: 3, lambda: 1 }, { algorithm })).links).toHaveLength(
      3,
    );
  }
  expect(await db.stack.graph('vanishing', 'vertices { totalCount } leftOut { reason count }')).toEqual({
    vertices: { totalCount: 4 },
    leftOut: [{ reason: 'nodes without a key', count: 1 }],
  });
});

withoutFeed('an answer that was new enough for its search is not kept as that of a later state', async () => {
  await db.stack.createGraph('overtaken', TEAM);
  await unrelatedWrite();
  tap.onStatement = async (text) => {
    // The check has read the graph, and takes its lock to store what it found.
    if (!text.includes('SET graph.updated = graph.updated')) return;
    tap.onStatement = undefined;
    await cutEdge('Overtaken');
  };
  const search = 'community(query: ["a"], k: 4, lambda: 1, algorithm: INDEXED_LOCAL) { community { id } }';
  // No background check follows the one that the search waits for.
  const slow = await startStack(tap.connection, { limits: { checkIntervalSeconds: 3600 } });
  onTestFinished(() => slow.close());
  const { community } = (await slow.graph('overtaken', search)).community;
  const { errors } = await slow.request('query ($id: ID!) { community(id: $id) { k } }', community);
  expect(errors).toMatchObject([{ extensions: { code: 'EXPIRED' } }]);
});

withoutFeed('checks are rate-limited, and maxAgeSeconds uses the index meanwhile', async () => {
  await db.stack.createGraph('busy', TEAM);
  const slow = await startStack(db.connection, { limits: { checkIntervalSeconds: 3600 } });
  try {
    const before = await jobCount('busy');
    for (let i = 0; i < 5; i++) {
      await unrelatedWrite();
      expect(await stats(slow, 'busy')).toEqual({ algorithm: 'LOCAL', ageSeconds: 0 });
    }
    expect(await jobCount('busy')).toBe(before);
    await cutEdge('Busy');
    expect(await served(slow, 'busy', SEARCH, { maxAgeSeconds: 600 })).toEqual({ links: naive.linksOf(TEAM) });
    const aged = await stats(slow, 'busy', ', maxAgeSeconds: 600');
    expect(aged.algorithm).toBe('INDEXED_LOCAL');
    expect(aged.ageSeconds).toBeGreaterThan(0);
    expect(await served(slow, 'busy', SEARCH)).toEqual(GONE);
    expect(await served(slow, 'busy', SEARCH, { algorithm: 'INDEXED_GLOBAL' })).toEqual(GONE);
  } finally {
    await slow.close();
  }
});

describe('tampering with our own nodes gives no wrong answer', () => {
  const copy = (label, change = '') => `MATCH (n:${label}) CREATE (copy:${label}) SET copy = properties(n) ${change}`;
  test.each([
    ['Deleted', ['MATCH (n:_FirmTrussLedger) DELETE n']],
    ['Doubled', [copy('_FirmTrussLedger')]],
    ['Swapped', [`${copy('_FirmTrussLedger', ', copy.commits = n.commits - 1')} DELETE n`]],
    ['Copied', [copy('_FirmTrussGraph')]],
    ['Renamed', [copy('_FirmTrussGraph', ", copy.name = n.name + ' copy'")]],
    ['Jobless', ['MATCH (n:_FirmTrussJob) DELETE n']],
    ['Stripped', ['MATCH (n:Stripped) REMOVE n.firmtruss_links']],
  ])('%s', async (graph, statements) => {
    await db.stack.createGraph(graph, TEAM);
    expect((await served(db.stack, graph, SEARCH)).links).toHaveLength(6);
    await cutEdge(graph);
    for (const text of statements) await db.other.run(text);
    await db.stack.addEdges(graph, [['c', 'e', 'work']]);
    for (const algorithm of ['AUTO', 'INDEXED_LOCAL'])
      expect(await served(db.stack, graph, SEARCH, { algorithm })).toEqual(GONE);
    await settled(db.stack, graph);
    await expectStoredIndex(db, graph, [...TEAM.slice(1), ['c', 'e', 'work']]);
    expect((await db.stack.ask('{ graphs { name } }')).graphs.filter(({ name }) => name.startsWith(graph))).toEqual([
      { name: graph },
    ]);
  });

  test('after everything is deleted, the same name starts anew', async () => {
    await db.stack.createGraph('phoenix', TEAM);
    await served(db.stack, 'phoenix', SEARCH);
    await db.other.run('MATCH (n) DETACH DELETE n');
    expect(await db.stack.ask('{ graphs { name } }')).toEqual({ graphs: [] });
    await db.stack.createGraph('phoenix', TEAM.slice(1));
    expect(await served(db.stack, 'phoenix', SEARCH)).toEqual(GONE);
  });
});

describe('a write between two reads of one search', () => {
  // One write moves the team from one layer to another, so a mix of the two states has no triangle.
  const inLayer = (layer) => clique(['a', 'b', 'c', 'd'], [layer]);

  test.each(['LOCAL', 'INDEXED_LOCAL'])(
    'by another of our servers makes %s start again, and in the end wait for its turn',
    async (algorithm) => {
      const graph = `moving ${algorithm}`;
      await db.stack.createGraph(graph, TEAM);
      const edits = [];
      let reads = 0;
      tap.onStatement = async (text) => {
        if (!text.includes('$keys') || ++reads % 2 === 1) return;
        const edit = db.stack.addEdges(graph, clique(['a', 'b', 'c', 'd', `new${edits.length}`], ['work']));
        edits.push(edit);
        // The third has to wait for the search.
        if (edits.length < 3) await edit;
      };
      const answer = await served(tapped, graph, SEARCH, { algorithm });
      tap.onStatement = undefined;
      await Promise.all(edits);
      expect(edits).toHaveLength(3);
      expect(answer).toEqual(
        await fromScratch(
          ['new0', 'new1'].flatMap((key) => clique(['a', 'b', 'c', 'd', key], ['work'])),
          SEARCH,
        ),
      );
    },
  );

  test('by another program makes it start again', async () => {
    await db.stack.createGraph('shifted', [...inLayer('work'), ['y', 'z', 'play']], { index: false });
    let reads = 0;
    tap.onStatement = async (text) => {
      if (text.includes('$keys') && ++reads === 2)
        await db.other.run('MATCH (a:Shifted)-[r:work]->(b) DELETE r CREATE (a)-[:play]->(b)');
    };
    expect(await served(tapped, 'shifted', SEARCH)).toEqual({ links: naive.linksOf(inLayer('play')) });
    tap.onStatement = undefined;
  });
});

test('beside a program that never stops writing, searches answer with true FirmTrusses', async () => {
  const members = [...'abcdefgh'];
  await db.stack.createGraph('storm', clique(members, ['work']));
  let writing = true;
  const writer = (async () => {
    for (let i = 0; writing && i < 20_000; i++) {
      const pair = "MATCH (x:Storm {key: $x}), (y:Storm {key: 'h'})";
      await db.other.run(`${pair} MATCH (x)-[r]-(y) DELETE r`, { x: members[i % 7] });
      await db.other.run(`${pair} CREATE (x)-[:work]->(y)`, { x: members[i % 7] });
    }
  })();
  try {
    for (let i = 0; i < 24; i++) {
      const algorithm = ['AUTO', 'GLOBAL', 'LOCAL', 'INDEXED_LOCAL'][i % 4];
      const { links } = await served(db.stack, 'storm', { query: ['a'], k: 6, lambda: 1 }, { algorithm });
      expect(naive.firmTruss(links, 6, 1)).toEqual(links);
      expect(links.length).toBeGreaterThanOrEqual(21);
    }
  } finally {
    writing = false;
    await writer;
  }
  await settled(db.stack, 'storm');
  await expectStoredIndex(db, 'storm', clique(members, ['work']));
});

test('two servers that edit, build and search at once give only answers of committed states', async () => {
  await db.stack.createGraph('shared', TEAM, { index: false });
  const extra = (i) => clique(['a', `p${i}`, `q${i}`, `r${i}`], ['work']);
  let left = 2;
  const writers = [db.stack, tapped].map(async (server, lane) => {
    for (let i = lane; i < 30; i += 2) {
      if (i === 4 + lane) await server.mutate(`mutation { indexBuild(graph: "shared") { ${USER_ERRORS} } }`);
      await server.addEdges('shared', extra(i));
    }
    left--;
  });
  const searchers = [db.stack, tapped].map(async (server) => {
    do {
      const { links } = await served(server, 'shared', SEARCH);
      // Each edit adds a whole group, and a server's edits land in order.
      const groups = naive.verticesOf(links).flatMap((key) => (key[0] === 'p' ? [Number(key.slice(1))] : []));
      expect(links).toEqual(naive.linksOf([...TEAM, ...groups.flatMap(extra)]));
      expect(groups.filter((i) => i >= 2 && !groups.includes(i - 2))).toEqual([]);
    } while (left > 0);
  });
  await Promise.all([...writers, ...searchers]);
  await eventually(async () => (await status('shared')) === 'FRESH');
  await expectStoredIndex(db, 'shared', [...TEAM, ...Array.from({ length: 30 }, (_, i) => extra(i)).flat()]);
});

describe('jobs', () => {
  const BUILD = `mutation ($graph: String!) { indexBuild(graph: $graph) { job { id kind } ${USER_ERRORS} } }`;

  /** Starts a build on `server`, and holds it just before it compares and writes, until `release`. */
  async function heldBuild(server, graph) {
    let release;
    const held = new Promise((reached) => {
      tap.onStatement = (text) => {
        if (!text.includes(COMPARISON)) return undefined;
        reached();
        return new Promise((resolve) => (release = resolve));
      };
    });
    const { job } = await server.mutate(BUILD, { graph });
    await held;
    tap.onStatement = undefined;
    return { job, release };
  }

  test("one server builds at a time, and the other sees that job's progress and cancels it", async () => {
    await db.stack.createGraph('built', TEAM, { index: false });
    const { job, release } = await heldBuild(tapped, 'built');
    expect((await db.stack.mutate(BUILD, { graph: 'built' })).job).toEqual(job);
    await eventually(async () => (await db.stack.graph('built', 'index { job { progress } }')).index.job.progress > 0);
    expect(await db.stack.graph('built', 'index { status job { id status } }')).toEqual({
      index: { status: 'BUILDING', job: { id: job.id, status: 'RUNNING' } },
    });
    await db.stack.mutate(`mutation ($id: ID!) { jobCancel(id: $id) { ${USER_ERRORS} } }`, job);
    expect(await db.stack.jobEnd(job.id)).toMatchObject({ status: 'CANCELLED', error: null });
    release();
    expect(await status('built')).toBe('NONE');
    expect((await served(db.stack, 'built', SEARCH)).links).toHaveLength(6);
  });

  test("a dead builder's lease expires, and what it writes on waking is refused", async () => {
    await db.stack.createGraph('leased', TEAM, { index: false });
    const { job, release } = await heldBuild(tapped, 'leased');
    await db.other.run('MATCH (job:_FirmTrussJob {id: $id}) SET job.leaseUntil = 1', job);
    expect(await db.stack.jobEnd(job.id)).toMatchObject({
      status: 'FAILED',
      error: expect.stringContaining('stopped'),
    });
    await db.stack.removeEdges('leased', TEAM.slice(0, 1));
    await db.stack.buildIndex('leased');
    release();
    await eventually(() => tapped.service.load().jobs === 0);
    await settled(db.stack, 'leased');
    await expectStoredIndex(db, 'leased', TEAM.slice(1));
  });
});

test('a routing address gives the same answers', async () => {
  await db.stack.createGraph('routed', TEAM);
  const routed = await startStack({ ...db.connection, uri: db.connection.uri.replace(/^bolt/, 'neo4j') });
  try {
    expect((await served(routed, 'routed', SEARCH)).links).toHaveLength(6);
    await cutEdge('Routed');
    for (const algorithm of ['AUTO', 'GLOBAL', 'INDEXED_LOCAL'])
      expect(await served(routed, 'routed', SEARCH, { algorithm })).toEqual(GONE);
  } finally {
    await routed.close();
  }
});

test('a revision outlasts reads, and changes with every write', async () => {
  await db.stack.createGraph('watched', TEAM, { index: false });
  const revision = () => eventually(async () => (await db.stack.graph('watched', 'revision')).revision);
  const seen = [await revision()];
  await stats(db.stack, 'watched');
  expect(await revision()).toBe(seen[0]);
  await db.stack.addEdges('watched', [['a', 'z', 'work']]);
  seen.push(await revision());
  await cutEdge((await db.stack.graph('watched', 'label')).label);
  seen.push(await revision());
  expect(new Set(seen).size).toBe(3);
});
