// Slices against a naive enumeration of the ways of a graph with the same conditions, on seeded random models.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { clique } from '../support/graphs.js';
import { importFiles } from '../support/importFiles.js';
import { bothWays, link, naiveGraph, randomModel, storeModel } from '../support/linkedModels.js';
import * as naive from '../support/naive.js';
import { randomEdges, seeded } from '../support/random.js';
import { startStack, USER_ERRORS } from '../support/stack.js';
import { freshDatabase } from '../support/storedGraph.js';

const db = freshDatabase({ limits: { workers: 1 } });
const SEEDS = process.env.FIRMTRUSS_TEST_ALL ? 20 : 1;
const LINKS = 'links(first: 1000) { nodes { from { key } to { key } layers } }';

/** The whole response for these fields of each slice of the one before. */
function requestSlice(stack, graph, slices, fields) {
  const declared = slices.map((_, i) => `, $where${i}: [Condition!], $merge${i}: [LayerMerge!]`).join('');
  const nested = slices.reduceRight(
    (inner, _, i) => `slice(where: $where${i}, merge: $merge${i}) { ${inner} }`,
    fields,
  );
  const given = slices.flatMap((slice, i) => Object.entries(slice).map(([name, value]) => [name + i, value]));
  return stack.request(`query ($graph: String!${declared}) { graph(name: $graph) { ${nested} } }`, {
    graph,
    ...Object.fromEntries(given),
  });
}

async function inSlice(graph, slices, fields, stack = db.stack) {
  const { data, errors } = await requestSlice(stack, graph, slices, fields);
  expect(errors).toBeUndefined();
  return slices.reduce((outer) => outer.slice, data.graph);
}

async function refusal(graph, ...slices) {
  const { errors } = await requestSlice(db.stack, graph, slices, 'id');
  expect(errors).toMatchObject([{ extensions: { code: 'BAD_USER_INPUT' } }]);
  return errors[0].message;
}

function mergedEdges(edges, slices) {
  const nameOf = (layer) =>
    slices.reduce((name, { merge = [] }) => merge.find(({ layers }) => layers.includes(name))?.name ?? name, layer);
  return [...new Set(edges.map(([u, v, layer]) => JSON.stringify([...[u, v].sort(), nameOf(layer)])))].map((e) =>
    JSON.parse(e),
  );
}

/** Local reads come first, as a whole graph that has been read would answer them. */
async function expectEdges(graph, slices, edges) {
  const ask = (fields) => inSlice(graph, slices, fields);
  const links = naive.linksOf(edges);
  const skylines = naive.skylines(links);
  let found = 0;
  for (const [i, key] of naive.verticesOf(links).slice(0, 4).entries()) {
    const [k, lambda] = [3 + (i >> 1), 1 + (i % 2)];
    const algorithm = ['LOCAL', 'AUTO', 'INDEXED_LOCAL', 'LOCAL'][i];
    const search = `community(query: ["${key}"], k: ${k}, lambda: ${lambda}, algorithm: ${algorithm})`;
    const { community } = (await ask(`${search} { community { ${LINKS} } }`)).community;
    const shown = community?.links.nodes.map(({ from, to, layers }) => ({ from: from.key, to: to.key, layers }));
    expect(shown).toEqual(naive.closest(links, [key], k, lambda, 'MULTILAYER').links);
    if (shown) found++;
  }
  const { vertices } = await ask(
    'vertices(first: 40) { nodes { key links(first: 40) { nodes { to { key } layers } } } }',
  );
  const around = vertices.nodes.flatMap(({ key, links }) =>
    links.nodes.flatMap(({ to, layers }) => layers.map((layer) => `${key} ${to.key} ${layer}`)),
  );
  expect(around.sort()).toEqual(bothWays(edges));
  for (const [i, { from, to, layers }] of links.slice(0, 4).entries()) {
    const fields = `link(from: "${from}", to: "${to}") { skyline { k lambda } evidence(first: 1000) { layer } }`;
    const { evidence, skyline } = (await ask(fields)).link;
    expect([...new Set(evidence.map(({ layer }) => layer))].sort()).toEqual(layers);
    expect(skyline).toEqual(skylines.get(links[i]));
  }
  const whole = await ask('linkCount edgeCount layers { name edgeCount }');
  expect(whole).toMatchObject({ linkCount: links.length, edgeCount: edges.length });
  for (const { name, edgeCount } of whole.layers)
    expect(edgeCount, name).toBe(edges.filter(([, , layer]) => layer === name).length);
  return found;
}

describe('on random models', () => {
  const hop = (types, label) => ({ types: [...types], label });
  // Only A and B have `start`, and only nodes have `kind`.
  const LAYERS = [
    { name: 'a', types: ['A'] },
    { name: 'ac', types: ['A', 'C'] },
    { name: 'c', types: ['C'] },
    { name: 'month', types: ['A', 'B'], splitBy: 'day', splitEvery: 'MONTH' },
    { name: 'shared', types: ['A', 'B'], through: 'X', maxShared: 5, minShared: 2 },
    { name: 'path', path: [hop('B', 'Y'), hop('C')], where: [{ property: 'size', atLeast: 1 }] },
  ];
  const early = { property: 'start', atMost: 13 };
  const red = { property: 'kind', equals: 'red' };
  const big = { on: 'P', property: 'size', atLeast: 2 };
  const ofB = { on: 'B', property: 'size', atMost: 6 };
  /** What each condition comes to in each layer. */
  const PLACED = new Map([
    [early, { a: early, ac: early, month: early, shared: early, path: { ...early, on: 'B' } }],
    [red, { shared: { ...red, on: 'X' }, path: { ...red, on: 'Y' } }],
    [big, Object.fromEntries(LAYERS.map(({ name }) => [name, big]))],
    [ofB, { month: ofB, shared: ofB, path: ofB }],
  ]);
  const winter = { name: 'winter', layers: ['month:2024-01', 'month:2024-02'] };
  const SLICES = [
    [{ where: [early] }],
    [{ where: [red, ofB] }],
    [{ merge: [winter, { name: 'a', layers: ['a', 'ac', 'shared'] }] }],
    [
      {
        merge: [
          { name: 'a', layers: ['c'] },
          { name: 'c', layers: ['a'] },
        ],
        where: [big],
      },
    ],
    [{ merge: [winter] }, { where: [early] }, { merge: [{ name: 'most', layers: ['winter', 'path', 'c'] }] }],
  ];

  test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('a linked graph, seed %i', async (seed) => {
    const model = randomModel(seeded(seed), { nodeCount: 24, relationshipCount: 260 });
    for (const { type, properties } of model.relationships) if (type === 'C') delete properties.start;
    await db.other.wipe();
    await storeModel(db.other, model);
    const input = { name: 'model', label: 'P', keyProperty: 'id', layers: LAYERS };
    await link(db.stack, input);
    await db.stack.buildIndex('model');
    let found = 0;
    for (const slices of [...SLICES, []]) {
      const where = slices.flatMap((slice) => slice.where ?? []);
      const layers = LAYERS.map((layer) => ({
        ...layer,
        where: [...(layer.where ?? []), ...where.flatMap((condition) => PLACED.get(condition)[layer.name] ?? [])],
      }));
      found += await expectEdges('model', slices, mergedEdges(naiveGraph(model, { ...input, layers }).edges, slices));
    }
    expect(found).toBeGreaterThan(6);
    expect(await db.stack.graph('model', 'index { status }')).toEqual({ index: { status: 'FRESH' } });
  });

  test.each(Array.from({ length: SEEDS }, (_, seed) => seed))('a created graph, seed %i', async (seed) => {
    const edges = randomEdges(seeded(seed), { layers: 4, groups: 10, strays: 40 });
    await db.other.wipe();
    await db.stack.createGraph('made', edges);
    const slices = [{ merge: [{ name: 'L1', layers: ['L1', 'L2', 'L4'] }] }];
    expect(await expectEdges('made', slices, mergedEdges(edges, slices))).toBeGreaterThan(0);
    await db.stack.removeEdges('made', edges.slice(0, 9));
    await expectEdges('made', slices, mergedEdges(edges.slice(9), slices));
    await expectEdges('made', [], edges.slice(9));
  });
});

describe('on a ring that pays in turn', () => {
  const INPUT = {
    name: 'bank',
    label: 'Account',
    keyProperty: 'id',
    attributeProperties: ['age'],
    shownProperties: ['age', 'on'],
    layers: [{ name: 'paid', types: ['PAID'], splitBy: 'on', splitEvery: 'MONTH' }],
  };
  const merge = [{ name: 'Q1', layers: ['paid:2024-01', 'paid:2024-02', 'paid:2024-03'] }];
  const QUARTER = [{ where: [{ property: 'on', atLeast: '2024-01-01', atMost: '2024-03-31' }], merge }];
  const RING = 'community(query: ["a"], k: 4, lambda: 1)';
  const members = (first, count) => Array.from({ length: count }, (_, i) => `${first}${i}`);

  test('has a ring in the quarter that no month has, and reads only around it', async () => {
    const payments = [
      ...clique([...'abcd'], ['']).map(([from, to], i) => [from, to, `2024-0${1 + (i % 3)}-15`]),
      ...clique([...'aefg'], ['2024-04-01']),
      ...members('far', 300).map((key, i) => [key, `far${(i + 1) % 300}`, '2024-02-02']),
    ];
    await db.other.wipe();
    await db.other.run(
      `UNWIND $payments AS row MERGE (from:Account {id: row[0], age: 30}) MERGE (to:Account {id: row[1], age: 30})
       CREATE (from)-[:PAID {on: date(row[2]), secret: 1}]->(to)`,
      { payments },
    );
    await link(db.stack, INPUT);
    await db.stack.buildIndex('bank');
    const fields = `${RING} { community { vertexKeys } stats { verticesRead } }`;
    const { community, stats } = (await inSlice('bank', QUARTER, fields)).community;
    expect(community.vertexKeys).toEqual([...'abcd']);
    expect(stats.verticesRead).toBe(4);
    expect((await db.stack.graph('bank', fields)).community.community.vertexKeys).toEqual([...'aefg']);
  });

  test('answers every field as a graph does that is linked with its conditions', async () => {
    const layers = [{ name: 'Q1', types: ['PAID'], where: QUARTER[0].where }];
    await link(db.stack, { ...INPUT, name: 'quarter', layers });
    const community = `{ k lambda vertexKeys layers { name edgeCount } diameter density modularity score homophily
      skyline { k lambda } explain(key: "e") { verdict message } export(format: GRAPHML) }`;
    const fields = `origin label vertexCount linkCount edgeCount layers { name edgeCount } attributeNames warnings
      vertex(key: "a") { properties skyline { k lambda } links(layers: ["Q1"]) { totalCount } }
      vertices(firmestAt: 1, first: 5) { totalCount nodes { key } }
      link(from: "a", to: "b") { layers evidence { layer properties } } outside: link(from: "a", to: "e") { layers }
      skyline(query: ["a"]) { k lambda } community(query: ["a"], algorithm: GLOBAL) { community ${community} }
      communities(searches: [{ query: ["b"], layers: ["Q1"] }, { query: ["b"], k: 5 }]) {
        community { vertexKeys } reason { message alternatives { k lambda } }
      }
      attributedCommunity(query: ["a"]) { community ${community} }
      maximalFirmTruss(query: ["a"], k: 3, lambda: 1) { community { vertexKeys } }
      firmTrusses(k: 2, lambda: 1) { totalCount nodes { vertexCount } } topCommunities { nodes ${community} }
      group(query: ["a"]) { vertexKeys export(format: CSV) core { vertexKeys } }
      index { status ageSeconds followed job { id } maxKByLambda }`;
    expect(await inSlice('bank', QUARTER, fields)).toEqual(await db.stack.graph('quarter', fields));
  });

  test('gives ids and cursors that work on another server, until the answer changes', async () => {
    const second = await startStack(db.connection, { limits: { workers: 1 } });
    onTestFinished(() => second.close());
    const fields = `id vertex(key: "a") { id } group(query: ["a"]) { id }
      ${RING} { community { id vertices(first: 2) { pageInfo { endCursor } } } }`;
    const slice = await inSlice('bank', QUARTER, fields);
    expect(await inSlice('bank', QUARTER, fields, second)).toEqual(slice);
    const whole = await db.stack.graph('bank', fields);
    expect([slice.id === whole.id, slice.vertex.id === whole.vertex.id]).toEqual([false, false]);

    const { id, vertices } = slice.community.community;
    const page = () =>
      second.request(
        'query ($id: ID!, $after: String) { community(id: $id) { id vertices(after: $after) { nodes { key } } } }',
        { id, after: vertices.pageInfo.endCursor },
      );
    expect((await page()).data.community).toEqual({ id, vertices: { nodes: [{ key: 'c' }, { key: 'd' }] } });
    for (const saved of [id, slice.group.id]) {
      const { cypher } = await second.mutate(
        `mutation ($id: ID!) { communitySave(id: $id, name: "ring") { cypher ${USER_ERRORS} } }`,
        { id: saved },
      );
      expect((await db.other.run(cypher)).map(({ member }) => member.properties.id).sort()).toEqual([...'abcd']);
    }
    const move = (day) =>
      db.other.run('MATCH (:Account {id: "a"})-[paid]->(:Account {id: "b"}) SET paid.on = date($day)', { day });
    await move('2023-12-31');
    expect((await page()).errors).toMatchObject([{ extensions: { code: 'EXPIRED' } }]);
    await move('2024-01-15');
    expect((await page()).data.community.id).toBe(id);
  });

  test('cannot test a hidden property, nor can an id that is made by hand', async () => {
    const hidden = (property) => refusal('bank', { where: [{ property, equals: 1 }] });
    expect(await hidden('secret')).toBe('The graph "bank" shows no property "secret".');
    expect(await hidden('secrets')).toBe('The graph "bank" shows no property "secrets".');
    const { id } = (await inSlice('bank', QUARTER, `${RING} { community { id } }`)).community.community;
    const parts = JSON.parse(Buffer.from(id, 'base64url'));
    parts[4][0].where.push({ property: 'secret', equals: 1 });
    const { errors } = await db.stack.request('query ($id: ID!) { community(id: $id) { k } }', {
      id: Buffer.from(JSON.stringify(parts)).toString('base64url'),
    });
    expect(errors).toMatchObject([{ extensions: { code: 'EXPIRED' } }]);
  });

  test('merges a month that has come since the last full read', async () => {
    await db.other.run(
      'MATCH (a:Account {id: "a"}), (b:Account {id: "b"}) CREATE (a)-[:PAID {on: date("2024-05-01")}]->(b)',
    );
    const spring = [{ merge: [{ name: 'Q2', layers: ['paid:2024-04', 'paid:2024-05'] }] }];
    expect((await inSlice('bank', spring, 'layers { name edgeCount }')).layers).toContainEqual({
      name: 'Q2',
      edgeCount: 7,
    });
  });

  const one = (name, ...layers) => ({ name, layers });
  test.each([
    [{ where: [{ property: 'age', atLeast: 1 }] }, /^No layer has a property "age"\..* say `on: "Account"`\.$/],
    [{ where: [{ property: 'on' }] }, /^A condition needs/],
    [{ where: [{ on: 'OWES', property: 'on', withinDays: 3 }] }, /^`on` can be "Account" or "PAID" here/],
    [{ where: [{ property: 'on', atLeast: '2024-02-30' }] }, /^There is no date "2024-02-30"/],
    [{ where: [{ property: 'on', equals: true }] }, /^In the layer "paid", "on" holds DATE values, and the condition/],
    [{ merge: [one('Q', 'paid:2024-1')] }, /^There is no layer "paid:2024-1"\. Did you mean/],
    [{ merge: [one('Q')] }, /^Name at least one layer/],
    [{ merge: [one('', 'paid:2024-01')] }, /^A layer name cannot be empty/],
    [{ merge: [one('paid:2024-02', 'paid:2024-01')] }, /^There is a layer "paid:2024-02" already/],
    [{ merge: [one('P', 'paid:2024-01'), one('Q', 'paid:2024-01')] }, /cannot be in both "P" and "Q"/],
    [{ merge: [one('Q', 'paid:2024-01'), one('Q', 'paid:2024-02')] }, /^Two merged layers are called "Q"/],
  ])('refuses %j', async (slice, message) => expect(await refusal('bank', slice)).toMatch(message));

  test('refuses a layer that an outer slice has merged, and conditions on a created graph', async () => {
    expect(await refusal('bank', { merge }, { merge })).toMatch(/^There is no layer "paid:2024-01"/);
    await db.stack.createGraph('made', [['a', 'b', 'x']], { index: false });
    expect(await refusal('made', { where: QUARTER[0].where })).toMatch(/is not a linked graph/);
  });

  test('works on a server that may not write', async () => {
    const reader = await startStack({ ...db.connection, readOnly: true }, { limits: { workers: 1 } });
    onTestFinished(() => reader.close());
    await link(reader, INPUT);
    const { community } = await inSlice('bank', QUARTER, `${RING} { community { id vertexKeys } }`, reader);
    expect(community.community.vertexKeys).toEqual([...'abcd']);
    const again = await reader.ask('query ($id: ID!) { community(id: $id) { id vertexKeys } }', community.community);
    expect(again).toEqual(community);
  });
});

describe('on dates of every spelling', () => {
  const input = {
    name: 'dates',
    label: 'P',
    keyProperty: 'id',
    layers: [
      { name: 'called', types: ['CALLED'] },
      { name: 'crime', types: ['PARTY_TO'], through: 'Crime' },
      { name: 'due', types: ['OWES'], splitBy: 'due', splitEvery: 'MONTH', dateFormat: 'MM/dd/yyyy' },
    ],
  };

  test('lists those that can be told, with their formats and ranges', async () => {
    await db.other.wipe();
    await db.other.run(
      `CREATE (a:P {id: 'a', born: date('1990-01-01')}), (b:P {id: 'b'}), (c:P {id: 'c'}),
       (a)-[:CALLED {at: datetime('2024-03-01T23:30-05:00'), time: 1289241911.7, amount: 1289241911, text: '2020-05-06 10:00'}]->(b),
       (b)-[:CALLED {at: date('2023-01-05'), time: '1453684323', unclear: '01/02/2020', text: '2019-12-31', vector: [1, 2]}]->(c),
       (a)-[:CALLED {text: 'unknown'}]->(c),
       (a)-[:PARTY_TO]->(:Crime {day: '6/08/2017 10:00'})<-[:PARTY_TO]-(b),
       (b)-[:PARTY_TO]->(:Crime {day: '15/07/2017'})<-[:PARTY_TO]-(c),
       (a)-[:OWES {due: '03/04/2021'}]->(b), (b)-[:OWES {due: '04/03/2021'}]->(c)`,
    );
    await link(db.stack, input);
    const { dateProperties } = await db.stack.graph(
      'dates',
      'dateProperties { property dateFormat layers earliest latest }',
    );
    expect(dateProperties.map(Object.values)).toEqual([
      ['at', null, ['called'], '2023-01-05', '2024-03-02'],
      ['day', 'dd/MM/yyyy', ['crime'], '2017-07-15', '2017-08-06'],
      ['due', 'MM/dd/yyyy', ['due'], '2021-03-04', '2021-04-03'],
      ['text', null, ['called'], '2019-12-31', '2020-05-06'],
      ['time', null, ['called'], '2010-11-08', '2016-01-25'],
    ]);
    await link(db.stack, { ...input, name: 'shown', shownProperties: ['due'] });
    expect((await db.stack.graph('shown', 'dateProperties { property }')).dateProperties).toEqual([
      { property: 'due' },
    ]);
  });

  test('takes a format from the condition or the definition, and says where one is missing', async () => {
    const august = { property: 'day', atLeast: '2017-08-01' };
    const where = [
      { ...august, dateFormat: 'dd/MM/yyyy' },
      { property: 'due', atLeast: '2021-04-01' },
    ];
    expect((await inSlice('dates', [{ where }], 'layers { name edgeCount }')).layers.map(Object.values)).toEqual([
      ['called', 3],
      ['crime', 1],
      ['due:2021-04', 1],
    ]);
    expect(await refusal('dates', { where: [august] })).toMatch(/Say how they spell dates in `dateFormat`\.$/);
    const { warnings } = await inSlice('dates', [{ where: [{ ...august, atLeast: '15/07/2017' }] }], 'warnings');
    expect(warnings).toContainEqual(expect.stringContaining('dateFormat'));
  });

  test('reads each layer’s dates as that layer does', async () => {
    const DAYS = {
      DMY: ['dd/MM/yyyy', '08/06/2017', '06/08/2017', '2017-08-25'],
      MDY: ['MM/dd/yyyy', '06/08/2017', '08/06/2017', '08/25/2017'],
      YMD: ['yyyyMMdd', 20170608n, 20170806n, '20170825'],
    };
    await db.other.run(
      `UNWIND $rows AS row UNWIND range(1, 3) AS i
       CREATE (:Q {id: row[0] + i})-[:$(row[0]) {date: row[1][i]}]->(:Q {id: row[0] + -i})`,
      { rows: Object.entries(DAYS) },
    );
    const layers = Object.entries(DAYS).map(([name, [dateFormat]]) => ({
      ...{ name, types: [name] },
      ...{ splitBy: 'date', splitEvery: 'MONTH', dateFormat },
    }));
    await link(db.stack, { name: 'spellings', label: 'Q', keyProperty: 'id', layers });
    const where = [{ property: 'date', atLeast: '2017-07-15' }];
    const found = await inSlice('spellings', [{ where }], 'layers { name edgeCount } dateProperties { dateFormat }');
    expect(found).toEqual({
      layers: Object.keys(DAYS).map((name) => ({ name: `${name}:2017-08`, edgeCount: 2 })),
      dateProperties: [{ dateFormat: null }],
    });
  });

  test('gives the evidence of merged layers once, and an id that comes back the same', async () => {
    const layers = ['any', 'also'].map((name) => ({ name, types: ['CALLED'] }));
    layers.push({ name: 'tested', types: ['CALLED'], where: [{ property: 'text', notEquals: 'x' }] });
    await link(db.stack, { ...input, name: 'twice', layers });
    const merge = [{ name: 'all', layers: ['any', 'also', 'tested'] }];
    const where = [{ property: 'text', notEquals: 'x', in: ['unknown'] }];
    for (const slice of [{ merge }, { merge, where }]) {
      const fields = `link(from: "a", to: "c") { evidence { layer type } }
        community(query: ["a"], k: 2, lambda: 1) { community { id } }`;
      const { link: found, community } = await inSlice('twice', [slice], fields);
      expect(found.evidence).toEqual([{ layer: 'all', type: 'CALLED' }]);
      const again = await db.stack.ask('query ($id: ID!) { community(id: $id) { id } }', community.community);
      expect(again).toEqual(community);
    }
  });

  test('a month that the conditions have emptied can still be named', async () => {
    await db.other.run("MATCH (a:P {id: 'a'}), (c:P {id: 'c'}) CREATE (a)-[:OWES {due: '05/05/2021'}]->(c)");
    const search = (layer) =>
      `community(query: ["a"], k: 3, lambda: 1, layers: ["called", "due:2021-03", "${layer}"]) { reason { code } }`;
    const slices = [{ where: [{ property: 'due', equals: '2021-04-03' }] }];
    expect(await inSlice('dates', slices, search('due:2021-05'))).toEqual({ community: { reason: null } });
    const { errors } = await requestSlice(db.stack, 'dates', slices, search('due:2021-5'));
    expect(errors[0].message).toMatch(/^There is no layer "due:2021-5"/);
  });
});

test('a layer that lies in another is warned of by a preview, a link, a slice and an import', async () => {
  const edges = [...clique([...'abcdef'], ['any']), ...clique([...'abc'], ['high'])];
  const warning = expect.stringMatching(/^Most of the layer "high" lies in "any": 3 of its 3 links\./);
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'edges.csv'), ['source,target,layer', ...edges].join('\n'));
  await db.other.wipe();
  await importFiles(db.stack, 'rated', [join(folder, 'edges.csv')]);
  expect((await db.stack.ask('{ jobs { report } }')).jobs.at(-1).report).toContain('Note: Most of the layer "high"');
  expect(await db.stack.graph('rated', 'warnings')).toEqual({ warnings: [warning] });
  await db.other.run('CREATE (:Unrelated)');
  expect(await db.stack.graph('rated', 'warnings')).toEqual({ warnings: [warning] });
  expect(await inSlice('rated', [{ merge: [{ name: 'any', layers: ['any', 'high'] }] }], 'warnings')).toEqual({
    warnings: [],
  });

  const input = {
    name: 'linked',
    label: 'Rated',
    keyProperty: 'key',
    layers: [{ types: ['any'] }, { types: ['high'] }],
  };
  const { database } = await db.stack.ask(
    'query ($input: GraphLinkInput!) { database { preview(input: $input) { warnings } } }',
    { input },
  );
  await link(db.stack, input);
  expect([database.preview, await db.stack.graph('linked', 'warnings')]).toEqual(
    Array(2).fill({ warnings: [warning] }),
  );
});
