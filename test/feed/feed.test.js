// What the change feed adds, case by case. random.test.js holds its indexes to fresh builds.
import { afterAll, beforeAll, describe, expect, inject, onTestFinished, test } from 'vitest';
import { boltTap } from '../support/boltTap.js';
import { firmtruss } from '../support/command.js';
import { writeFiles } from '../support/files.js';
import { clique } from '../support/graphs.js';
import { link } from '../support/linkedModels.js';
import * as naive from '../support/naive.js';
import { eventually, startStack } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, ownLabel, served } from '../support/storedGraph.js';

const TEAM = clique(['a', 'b', 'c', 'd'], ['work']);
const SEARCH = { query: ['a'], k: 4, lambda: 1 };
const GONE = { reason: 'NOT_IN_FIRMTRUSS' };
const PACK_WRITE = 'SET vertex.`firmtruss_links';

describe.runIf(inject('feed'))('with the feed', () => {
  const db = freshDatabase();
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

  const run = (...args) => db.other.run(...args);
  const cut = (label, from, to) => run(`MATCH (:${label} {key: $from})-[r]-({key: $to}) DELETE r`, { from, to });
  const status = async (graph, stack = db.stack) => (await stack.graph(graph, 'index { status }')).index.status;
  const jobsOf = async (graph) =>
    (await db.stack.ask('query ($graph: String) { jobs(graph: $graph) { id } }', { graph })).jobs;
  const mentioning = ({ statements }, part) => statements.filter((text) => text.includes(part));
  /** Asks for the index as a search would, until it is fresh. No job may have done that. */
  async function caughtUp(graph, stack = db.stack) {
    const jobs = await jobsOf(graph);
    await eventually(async () => {
      stack.service.indexes.checkSoon(await stack.service.graph(graph));
      return (await status(graph, stack)) === 'FRESH';
    });
    expect(await jobsOf(graph)).toEqual(jobs);
  }
  /** Runs `work` once, before the tapped server's next statement that has this part. */
  function before(part, work) {
    tap.onStatement = async (text) => {
      if (!text.includes(part)) return;
      tap.onStatement = undefined;
      await work();
    };
  }

  test('commits that touch nothing of a graph leave its index fresh, and a search one statement', async () => {
    await db.stack.createGraph('calm', TEAM);
    const fields = 'index { status changeSource } community(query: ["a"]) { stats { algorithm verticesRead } }';
    await eventually(() => db.stack.service.load().jobs === 0);
    await tapped.graph('calm', fields);
    for (const statement of [
      'CREATE (:NeverSeen {key: "a"})-[:work]->(:NeverSeen {key: "b"})',
      'MATCH (a:Calm {key: "a"}), (b:NeverSeen) CREATE (a)-[:work]->(b)',
      'MATCH (a:Calm {key: "a"}), (b:Calm {key: "b"}) CREATE (a)-[:noLayer]->(b) SET a:Star',
      'MATCH (n:Calm) SET n.lastSeen = timestamp()',
      'CREATE INDEX FOR (n:NeverSeen) ON (n.key)',
      // Far more than the feed would keep of a graph.
      'UNWIND range(1, 30000) AS i CREATE (:Bulk {key: i})',
    ]) {
      await run(statement);
      const { statements, result } = await tap.measure(() => tapped.graph('calm', fields));
      expect({ ...result, statements: statements.length }, statement).toEqual({
        index: { status: 'FRESH', changeSource: 'FEED' },
        community: { stats: { algorithm: 'INDEXED_LOCAL', verticesRead: 0 } },
        statements: 1,
      });
    }
  });

  test('a changed attribute leaves the index fresh, and no answer or slice cached', async () => {
    await run('UNWIND $edges AS e MERGE (a:Fan {id: e[0]}) MERGE (b:Fan {id: e[1]}) CREATE (a)-[:MET {year: 1}]->(b)', {
      edges: clique([...'abcde'], ['']),
    });
    const likeA = (id) =>
      run('MATCH (n:Fan) SET n.taste = CASE WHEN n.id IN ["a", "b", $id] THEN [1, 0] ELSE [0, 1] END', { id });
    await likeA('c');
    await link(db.stack, {
      name: 'fans',
      label: 'Fan',
      keyProperty: 'id',
      layers: [{ types: ['MET'] }],
      attributeProperties: ['taste'],
    });
    await db.stack.buildIndex('fans');
    const ask = async () => {
      const { index, found, slice } = await db.stack.graph(
        'fans',
        `index { status } slice(where: [{ property: "year", equals: 1 }]) { edgeCount }
         found: attributedCommunity(query: ["a"], k: 3, lambda: 1) { community { vertexKeys } }`,
      );
      return [index.status, found.community.vertexKeys.join(''), slice.edgeCount];
    };
    expect(await ask()).toEqual(['FRESH', 'abc', 10]);
    await likeA('e');
    expect(await ask()).toEqual(['FRESH', 'abe', 10]);
    await run('MATCH (:Fan {id: "c"})-[r]-() SET r.year = 2');
    expect(await ask()).toEqual(['FRESH', 'abe', 6]);
  });

  test('a write in the graph is followed with no scan, and only around itself', async () => {
    const far = clique(['far1', 'far2', 'far3'], ['work']);
    await db.stack.createGraph('near', [...TEAM, ...far]);
    await cut('Near', 'a', 'b');
    expect(await status('near')).toBe('STALE');
    const cost = await tap.measure(() => served(tapped, 'near', SEARCH, { algorithm: 'INDEXED_LOCAL' }));
    expect(cost.result).toEqual(GONE);
    expect([mentioning(cost, 'LIMIT $sample'), mentioning(cost, PACK_WRITE).length, mentioning(cost, 'far1')]).toEqual([
      [],
      1,
      [],
    ]);
    await expectStoredIndex(db, 'near', [...TEAM.slice(1), ...far]);
  });

  test.each([
    ['Deleted', "MATCH (n:Deleted) WHERE n.key IN ['c', 'd'] DETACH DELETE n", []],
    [
      'Renamed',
      "MATCH (n:Renamed {key: 'c'}) SET n.key = 'x'",
      clique(['a', 'x', 'd'], ['work']).concat(clique(['b', 'x', 'd'], ['work'])),
    ],
  ])('a vertex that is %s while its pack is being written costs no scan', async (graph, statement, edges) => {
    await db.stack.createGraph(graph, TEAM);
    await cut(graph, 'a', 'b');
    before(PACK_WRITE, () => run(statement));
    await caughtUp(graph, tapped);
    expect(tap.onStatement).toBeUndefined();
    await expectStoredIndex(db, graph, edges);
  });

  test('an edge that another program deletes, just before an edit removes both its ends, is counted no more', async () => {
    await db.stack.createGraph('ends', [...TEAM, ['x', 'y', 'work']]);
    await eventually(() => db.stack.service.load().jobs === 0);
    await cut('Ends', 'x', 'y');
    await db.stack.mutate('mutation { verticesRemove(graph: "ends", keys: ["x", "y"]) { userErrors { message } } }');
    await eventually(async () => {
      db.stack.service.indexes.checkSoon(await db.stack.service.graph('ends'));
      return (await status('ends')) === 'FRESH';
    });
    expect(await db.stack.graph('ends', 'vertexCount linkCount')).toEqual({ vertexCount: 4, linkCount: 6 });
  });

  test('the feed takes over from a scan beside which vertices were deleted', async () => {
    await db.stack.createGraph('overlap', [...TEAM, ...clique(['x', 'y', 'z'], ['work'])], { index: false });
    before(PACK_WRITE, () => run("MATCH (n:Overlap) WHERE n.key >= 'x' DETACH DELETE n"));
    await tapped.buildIndex('overlap');
    await caughtUp('overlap');
    await expectStoredIndex(db, 'overlap', TEAM);
  });

  test.each([
    [
      'Doubly',
      "MATCH (a:Doubly {key: 'a'}), (e:Doubly {key: 'e'}) CREATE (a)-[:work]->(e)",
      [...TEAM, ['a', 'e', 'work']],
    ],
    ['Reborn', "MATCH (a:Reborn {key: 'a'}) DETACH DELETE a", TEAM.slice(3)],
  ])('an edit on top of a write that is not yet followed ends right (%s)', async (graph, statement, edges) => {
    await db.stack.createGraph(graph, [...TEAM, ['e', 'f', 'play']]);
    await run(statement);
    await db.stack.addEdges(graph, [['a', 'e', 'play']]);
    await served(db.stack, graph, SEARCH, { algorithm: 'INDEXED_LOCAL' });
    await expectStoredIndex(db, graph, [...edges, ['e', 'f', 'play'], ['a', 'e', 'play']]);
  });

  test('a shared node that stays crowded costs only its new vertex, and one that becomes so loses its edges', async () => {
    const buy = (from, to, item) =>
      run(
        'MERGE (i:Item {id: $item}) WITH i UNWIND range($from, $to) AS n MERGE (b:Buyer {id: "b" + n}) CREATE (b)-[:BUYS]->(i)',
        {
          ...{ from: BigInt(from), to: BigInt(to), item },
        },
      );
    await buy(1, 3000, 'bag');
    await buy(1, 4, 'book');
    const layers = [{ name: 'item', types: ['BUYS'], through: 'Item', maxShared: 4 }];
    await link(db.stack, { name: 'shop', label: 'Buyer', keyProperty: 'id', layers });
    await db.stack.buildIndex('shop');
    const after = async (...order) => {
      await buy(...order);
      await caughtUp('shop');
      const { vertexCount, edgeCount, index } = await db.stack.graph(
        'shop',
        'vertexCount edgeCount index { maxKByLambda }',
      );
      return [vertexCount, edgeCount, index.maxKByLambda];
    };
    // All its 3,000 buyers would be too many for a batch.
    expect(await after(3001, 3001, 'bag')).toEqual([3001, 6, [4]]);
    expect(await after(5, 5, 'book')).toEqual([3001, 0, []]);
  });

  test('a shared node that loses its label in one commit and its relationships in the next takes its edges along', async () => {
    await run("CREATE (club:Club) WITH club UNWIND ['a', 'b', 'c'] AS id CREATE (:Joiner {id: id})-[:IN]->(club)");
    const layers = [{ name: 'club', types: ['IN'], through: 'Club' }];
    await link(db.stack, { name: 'clubs', label: 'Joiner', keyProperty: 'id', layers });
    await db.stack.buildIndex('clubs');
    await run('MATCH (club:Club) REMOVE club:Club');
    await run('MATCH (:Joiner)-[r]-() DELETE r');
    await caughtUp('clubs');
    expect(await db.stack.graph('clubs', 'edgeCount warnings')).toEqual({
      edgeCount: 0,
      warnings: expect.arrayContaining(['The layer "club" has no edges.']),
    });
  });

  test('a commit far from what a search has read needs no second read, and one within it does', async () => {
    await db.stack.createGraph('proven', [...TEAM, ...clique(['x', 'y', 'z'], ['work'])], { index: false });
    const search = async (commit) => {
      await run('MATCH (n:Proven {key: "x"}) SET n.seen = randomUUID()');
      if (commit) before('$keys', commit);
      const cost = await tap.measure(() => served(tapped, 'proven', SEARCH));
      return { answer: cost.result, reads: mentioning(cost, '$keys').length };
    };
    const quiet = await search();
    expect(await search(() => cut('Proven', 'x', 'y'))).toEqual({
      answer: { links: naive.linksOf(TEAM) },
      reads: quiet.reads,
    });
    const disturbed = await search(() => cut('Proven', 'c', 'd'));
    expect([disturbed.answer, disturbed.reads > quiet.reads]).toEqual([GONE, true]);
  });

  test('servers keep every index up to date unasked, and only one writes each change', async () => {
    await db.other.wipe();
    await db.stack.createGraph('kept', TEAM);
    const servers = [await startStack(tap.connection), await startStack(tap.connection)];
    onTestFinished(() => Promise.all(servers.map((server) => server.close())));
    for (const { service } of servers) service.start();
    const cost = await tap.measure(async () => {
      await cut('Kept', 'a', 'b');
      await eventually(
        async () => (await run("MATCH (n:Kept {key: 'a'}) RETURN n.firmtruss_maxK[0] AS k"))[0].k === 3n,
      );
      for (const server of servers) await caughtUp('kept', server);
    });
    expect(mentioning(cost, PACK_WRITE)).toHaveLength(1);
    await expectStoredIndex(db, 'kept', TEAM.slice(1));
  });

  test("a server that may not write follows other programs' writes, and other servers' edits", async () => {
    await db.stack.createGraph('staff', TEAM);
    const reader = await startStack({ ...tap.connection, readOnly: true });
    onTestFinished(() => reader.close());
    await link(reader, { name: 'seen', label: 'Staff', keyProperty: 'key', layers: [{ types: ['work'] }] });
    await reader.buildIndex('seen');
    await run('CREATE (:Unrelated)');
    expect(await reader.graph('seen', 'index { status changeSource }')).toEqual({
      index: { status: 'FRESH', changeSource: 'FEED' },
    });
    const cost = await tap.measure(async () => {
      await cut('Staff', 'a', 'b');
      const first = await served(reader, 'seen', SEARCH, { algorithm: 'INDEXED_LOCAL' });
      await db.stack.addEdges('staff', TEAM);
      return [first, await served(reader, 'seen', SEARCH, { algorithm: 'INDEXED_LOCAL' })];
    });
    expect([cost.result, mentioning(cost, 'LIMIT $sample')]).toEqual([[GONE, { links: naive.linksOf(TEAM) }], []]);
  });

  test('a repeated key fails a check until it is mended', async () => {
    await run('UNWIND $edges AS e MERGE (a:Twin {id: e[0]}) MERGE (b:Twin {id: e[1]}) CREATE (a)-[:work]->(b)', {
      edges: TEAM,
    });
    await link(db.stack, { name: 'twins', label: 'Twin', keyProperty: 'id', layers: [{ types: ['work'] }] });
    await db.stack.buildIndex('twins');
    await run("CREATE (:Twin {id: 'a', twin: true})");
    const indexed = 'community(query: ["a"], k: 4, algorithm: INDEXED_LOCAL) { community { vertexCount } }';
    expect(await db.stack.graphError('twins', indexed)).toEqual({
      code: 'INDEX_NOT_FRESH',
      message: expect.stringContaining('not unique'),
    });
    await run('MATCH (n:Twin {twin: true}) DELETE n');
    expect(await db.stack.graph('twins', indexed)).toEqual({ community: { community: { vertexCount: 4 } } });
  });

  test('an imported graph is watched from before its first node', async () => {
    const [{ path }] = writeFiles({ 'edges.csv': `from,to,layer\n${TEAM.join('\n')}\n` });
    expect((await firmtruss(db.connection, ['import', 'loaded', path]).ended).code).toBe(0);
    await cut(await ownLabel(db.stack, 'loaded'), 'a', 'b');
    await caughtUp('loaded');
    await expectStoredIndex(db, 'loaded', TEAM.slice(1));
  });
});
