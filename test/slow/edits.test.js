import { describe, expect, test } from 'vitest';
import { clique } from '../support/graphs.js';
import { randomEdges, seeded } from '../support/random.js';
import { eventually, USER_ERRORS } from '../support/stack.js';
import { expectStoredIndex, freshDatabase, fromScratch, ownLabel, served, settled } from '../support/storedGraph.js';

const db = freshDatabase();

const mutation = (name, argument, type) => async (graph, value) => {
  const text = `mutation ($graph: String!, $value: ${type}) { ${name}(graph: $graph, ${argument}: $value) { changed skipped graph { vertexCount } ${USER_ERRORS} } }`;
  return (await db.stack.ask(text, { graph, value }))[name];
};
const edgesAdd = mutation('edgesAdd', 'edges', '[EdgeInput!]!');
const verticesSet = mutation('verticesSet', 'vertices', '[VertexInput!]!');
const verticesRemove = mutation('verticesRemove', 'keys', '[ID!]!');
const sameEdge = (a) => (b) => a[2] === b[2] && ((a[0] === b[0] && a[1] === b[1]) || (a[0] === b[1] && a[1] === b[0]));

test.each([1, 2, 3])(
  'after each of a random run of edits (seed %i), answers and the stored index are those of a fresh build',
  async (seed) => {
    const { stack, other } = db;
    const random = seeded(seed);
    const graph = `random ${seed}`;
    const keys = Array.from({ length: 14 }, (_, i) => `v${i}`);
    let edges = [...clique(['v0', 'v1'], ['L1', 'L2', 'L3']), ...randomEdges(random, { vertices: 14, groups: 7 })];
    await stack.createGraph(graph, edges);
    const label = await ownLabel(stack, graph);
    const someEdges = (count) =>
      Array.from({ length: count }, () => [random.pick(keys), random.pick(keys), `L${random.int(1, 3)}`]);
    const cypherAdd = `UNWIND $added AS e MERGE (a:${label} {key: e[0]}) MERGE (b:${label} {key: e[1]}) CREATE (a)-[:$(e[2])]->(b)`;
    const cypherRemove = `MATCH (:${label} {key: $gone[0]})-[r]-(:${label} {key: $gone[1]}) WHERE type(r) = $gone[2] DELETE r`;
    const ours = [
      async () => {
        const added = someEdges(random.pick([1, 1, 3, 25]));
        const before = new Set(edges.map(([u, v, layer]) => `${[u, v].sort()} ${layer}`));
        const fresh = new Set(added.filter(([u, v]) => u !== v).map(([u, v, layer]) => `${[u, v].sort()} ${layer}`));
        const changed = [...fresh].filter((edge) => !before.has(edge)).length;
        expect(await stack.addEdges(graph, added)).toMatchObject({ changed, skipped: added.length - changed });
        edges.push(...added.filter(([u, v]) => u !== v));
      },
      async () => {
        const gone = [...Array.from({ length: random.pick([1, 1, 8]) }, () => random.pick(edges)), ...someEdges(1)];
        await stack.removeEdges(graph, gone);
        edges = edges.filter((edge) => !gone.some(sameEdge(edge)));
      },
      async () => {
        const gone = [random.pick(keys), random.pick(keys)];
        expect((await verticesRemove(graph, gone)).userErrors).toEqual([]);
        edges = edges.filter(([u, v]) => !gone.includes(u) && !gone.includes(v));
      },
    ];
    const theirs = [
      async () => {
        const added = someEdges(3);
        await other.run(cypherAdd, { added });
        edges.push(...added.filter(([u, v]) => u !== v));
      },
      // A rewiring, which may leave every count as it was.
      async () => {
        const gone = random.pick(edges);
        const added = [[gone[0], random.pick(keys.filter((key) => key !== gone[0])), gone[2]]];
        await other.run(`CALL () { ${cypherRemove} } ${cypherAdd}`, { gone, added });
        edges = [...edges.filter((edge) => !sameEdge(gone)(edge)), ...added];
      },
      async () => {
        const [key] = random.pick(edges);
        await other.run(`MATCH (n:${label} {key: $key}) DETACH DELETE n`, { key });
        edges = edges.filter((edge) => edge[0] !== key && edge[1] !== key);
      },
      () =>
        other.run(`MATCH (n:${label} {key: $key}) SET n.firmtruss_links = 'junk', n.firmtruss_maxK = [99]`, {
          key: random.pick(edges)[0],
        }),
    ];

    for (let step = 0; step < 24; step++) {
      const foreign = random.next() < 0.35;
      if (edges.length < 25) await ours[0]();
      // Another program's write, alone or between two of ours.
      const sandwiched = foreign && random.next() < 0.5;
      if (!foreign || sandwiched) await random.pick(ours)();
      if (foreign) await random.pick(theirs)();
      if (sandwiched) await ours[0]();
      expect((await stack.graph(graph, 'index { status }')).index.status).toBe(foreign ? 'STALE' : 'FRESH');
      const search = {
        query: [random.pick(edges)[0], random.pick(edges)[1]].slice(random.int(0, 1)),
        k: random.int(2, 4),
        lambda: random.int(1, 2),
      };
      const expected = await fromScratch(edges, { ...search, query: [...new Set(search.query)] });
      for (const algorithm of ['AUTO', 'GLOBAL', 'INDEXED_LOCAL'])
        expect(await served(stack, graph, search, { algorithm }), `step ${step}`).toEqual(expected);
      await settled(stack, graph);
      await expectStoredIndex(db, graph, edges);
    }
  },
);

test('a small edit writes a few packs, and a huge one rebuilds; both leave the index fresh', async () => {
  let edges = randomEdges(seeded(7), { vertices: 1500, groups: 900, groupSize: 7 });
  await db.stack.createGraph('large', edges);
  const edit = (kind, rows) =>
    db.stack.service.changes.edit('large', { kind, items: rows.map(([from, to, layer]) => ({ from, to, layer })) });
  const small = await edit('edgesRemove', edges.slice(0, 1));
  expect(small.work.rebuilt).toBe(false);
  expect(small.work.verticesWritten).toBeLessThan(20);
  const huge = await edit(
    'edgesRemove',
    edges.filter((_, i) => i % 2 === 0),
  );
  expect(huge.work.rebuilt).toBe(true);
  edges = edges.filter((_, i) => i % 2 === 1);
  await expectStoredIndex(db, 'large', edges);
});

test("a new layer takes in the user's own relationships of that type", async () => {
  await db.stack.createGraph('adopting', clique(['a', 'b', 'c'], ['L1']));
  await db.other.run("MATCH (a:Adopting {key: 'a'}), (n:Adopting) WHERE n <> a CREATE (a)-[:OWN]->(n)");
  await settled(db.stack, 'adopting');
  await db.stack.addEdges('adopting', [['b', 'c', 'OWN']]);
  expect((await served(db.stack, 'adopting', { query: ['a'], k: 3, lambda: 2 })).links).toHaveLength(3);
});

describe('vertices', () => {
  const properties = async (key) =>
    (await db.stack.graph('people', `vertex(key: "${key}") { properties }`)).vertex?.properties;

  test('are merged: what is not given stays, and null removes', async () => {
    await db.stack.createGraph('people', [['a', 'b', 'L1']]);
    const ann = { key: 'a', name: 'Ann', attributes: { age: 30, taste: [0.5, 1] }, properties: { remote: true } };
    expect(await verticesSet('people', [ann, { key: 'b' }, { key: 'c' }])).toEqual({
      changed: 2,
      skipped: 1,
      graph: { vertexCount: 3 },
      userErrors: [],
    });
    expect(await verticesSet('people', [ann])).toMatchObject({ changed: 0, skipped: 1 });
    await verticesSet('people', [{ key: 'a', attributes: { age: null }, properties: { desk: 4 } }]);
    expect(await properties('a')).toEqual({ key: 'a', name: 'Ann', taste: [0.5, 1], remote: true, desk: 4 });
    expect(await db.other.run("MATCH (n:People {key: 'a'}) RETURN n.desk AS desk")).toEqual([{ desk: 4n }]);
  });

  test('a property that all its vertices give again under `attributes` becomes one, with its values', async () => {
    await db.stack.createGraph('promoted', [['a', 'b', 'L1']]);
    const given = (group) => ['a', 'b'].map((key, rank) => ({ key, [group]: { rank } }));
    await verticesSet('promoted', given('properties'));
    expect(await verticesSet('promoted', given('attributes'))).toMatchObject({ changed: 2, userErrors: [] });
    expect(await db.stack.graph('promoted', 'attributeNames')).toEqual({ attributeNames: ['rank'] });
    expect(await verticesSet('promoted', given('attributes'))).toMatchObject({ changed: 0, skipped: 2 });
  });

  test.each([
    [
      { attributes: { taste: [1, 2, 3] } },
      '"taste" is a vector of length 3 for vertex "bad", but a vector of length 2 for vertex "a".',
    ],
    [{ attributes: { taste: [1, 'NaN'] } }, /"taste" of vertex "bad" must be a finite number/],
    [{ attributes: { desk: 1 } }, /"desk" is a plain property of vertex "a"/],
    [{ properties: { taste: 1 } }, /"taste" is an attribute of this graph/],
    [{ properties: { nested: { a: 1 } } }, /"nested" of vertex "bad" must be/],
    [{ properties: { firmtruss_links: 'x' } }, /reserved/],
    [{ attributes: [1, 2] }, /must be an object/],
  ])('%j is refused, and nothing of its edit is kept', async (bad, message) => {
    const { userErrors, changed } = await verticesSet('people', [{ key: 'good' }, { key: 'bad', ...bad }]);
    expect(userErrors).toEqual([
      { code: 'INVALID', message: expect.stringMatching(message), field: ['vertices', '1', Object.keys(bad)[0]] },
    ]);
    expect([changed, await properties('good')]).toEqual([0, undefined]);
  });

  test("are not removed with a relationship of the user's own", async () => {
    // Even one that is committed only while the removal is under way.
    const session = db.other.driver.session({ database: db.connection.database });
    const theirs = session.beginTransaction();
    await theirs.run("MATCH (n:People {key: 'b'}) SET n.seen = true CREATE (n)-[:OWNS]->(:Car)");
    const removal = verticesRemove('people', ['a', 'b']);
    await eventually(
      async () => (await db.other.run("SHOW TRANSACTIONS YIELD status WHERE status STARTS WITH 'Blocked'")).length > 0,
    );
    await theirs.commit();
    await session.close();
    expect((await removal).userErrors).toMatchObject([{ code: 'IN_USE', field: ['keys', '1'] }]);
    expect(await verticesRemove('people', ['a', 'a', 'nobody'])).toMatchObject({
      changed: 1,
      skipped: 2,
      graph: { vertexCount: 2 },
    });
  });
});

test('a bad edge or an unknown graph changes nothing', async () => {
  const good = { from: 'x', to: 'y', layer: 'L1' };
  expect(await edgesAdd('people', [good, { ...good, layer: '' }])).toEqual({
    ...{ changed: 0, skipped: 0, graph: null },
    userErrors: [{ code: 'INVALID', message: 'A layer name cannot be empty.', field: ['edges', '1', 'layer'] }],
  });
  expect((await edgesAdd('peeple', [good])).userErrors).toEqual([
    { code: 'NOT_FOUND', message: 'There is no graph "peeple". Did you mean "people"?', field: ['graph'] },
  ]);
  expect(await db.stack.graph('people', 'vertex(key: "x") { key }')).toEqual({ vertex: null });
});
