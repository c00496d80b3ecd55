// What preview and graphLink show, and what they refuse.
import { afterAll, beforeAll, beforeEach, expect, inject, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { readEdgesAround, readWholeGraph } from '../../dist/src/store/layers/readEdges.js';
import { definitionOf } from '../../dist/src/store/linking/linkInput.js';
import { previewLink } from '../../dist/src/store/linking/preview.js';
import { Store } from '../../dist/src/store/store.js';
import { isVerified } from '../../dist/src/store/versions/graphVersion.js';
import { readDetails } from '../../dist/src/store/vertices/vertices.js';
import { CLUB, JOINED, KNOWS, lastCommit, PREVIEW, people, SUMMARY } from '../support/linkedClub.js';
import { GRAPH_LINK, link } from '../support/linkedModels.js';
import { otherProgram, startStack } from '../support/stack.js';

const connection = inject('neo4j');
const other = otherProgram(connection);
const store = Store.open(connection);
let stack;
beforeAll(async () => {
  stack = await startStack(connection, { limits: { workers: 1 } });
});
beforeEach(() => other.wipe());
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await Promise.all([other.close(), store.database.close()]);
});

const read = async (input, work, monitor = unmonitored) => {
  const run = (runner) => work({ runner, definition: definitionOf(input), now: Date.now(), monitor });
  return (await store.database.read(run, { together: true })).value;
};

test('a preview writes nothing, and shows what linking then gives', async () => {
  await other.run(CLUB);
  const long = { name: 'long', ...KNOWS, where: [{ property: 'years', atLeast: 3 }] };
  const none = { name: 'none', ...KNOWS, where: [{ property: 'years', atLeast: 99 }] };
  const input = people({
    layers: [
      KNOWS,
      long,
      { ...long, name: 'again' },
      none,
      JOINED,
      { ...JOINED, name: 'small', maxShared: 3 },
      { ...JOINED, name: 'from', splitBy: 'since', splitEvery: 'MONTH', minShared: 2 },
    ],
  });
  const before = await lastCommit(store);
  const { crowded, ...summary } = (await stack.ask(PREVIEW, { input })).database.preview;
  expect(await lastCommit(store)).toBe(before);
  expect(summary).toEqual({
    vertexCount: 4,
    linkCount: 6,
    layers: Object.entries({ KNOWS: 4, long: 3, again: 3, none: 0, JOINED: 6, small: 1 }).map(([name, edgeCount]) => ({
      name,
      edgeCount,
    })),
    leftOut: Object.entries({
      'self-loops': 1,
      'repeated edges': 3,
      'nodes without a key': 1,
      'ways in "long" that lack a usable property': 1,
      'ways in "again" that lack a usable property': 1,
      'ways in "none" that lack a usable property': 1,
      'shared nodes in "small" beyond maxShared': 1,
      'ways in "from" that lack a usable property': 2,
      'relationships to nodes of other labels': 1,
    }).map(([reason, count]) => ({ reason, count })),
    warnings: [
      'The layer "none" has no edges.',
      'The layer "JOINED" is made mostly by one shared node, whose 4 vertices give 6 of its 6 edges. A clique is a truss by itself, so a community at λ = 1 may be no more than that node.',
      'The layer "from" has no edges.',
      'The layers "long" and "again" are nearly the same: 3 of their 3 links are in both. They count twice towards λ for one fact.',
      'Most of each of the layers "KNOWS" and "long" lies in "JOINED". If one follows from the other, they count twice towards λ for one fact.',
    ],
  });
  expect(crowded.filter(({ layer }) => layer === 'small')).toEqual([
    {
      layer: 'small',
      vertexCount: 4,
      properties: { title: 'chess', since: '2020-01-31T23:30:00-05:00[America/New_York]' },
    },
    { layer: 'small', vertexCount: 2, properties: { title: 'choir' } },
  ]);
  const bare = await stack.ask(
    'query ($input: GraphLinkInput!) { database { preview(input: $input) { crowded { id } } } }',
    {
      input: {
        ...input,
        nameProperty: null,
        attributeProperties: [],
        shownProperties: [],
        layers: [JOINED],
      },
    },
  );
  expect(new Set(bare.database.preview.crowded.map(({ id }) => id)).size).toBe(2);
  await link(stack, input);
  expect(isVerified(await store.readVersion('people'))).toBe(true);
  expect(await stack.graph('people', SUMMARY)).toEqual(summary);
});

test('a graph of types alone counts what it leaves out, and takes nulls for defaults', async () => {
  await other.run(CLUB);
  const layer = { ...KNOWS, name: null, path: null, through: null, maxShared: null, minShared: null, where: null };
  await link(
    stack,
    people({ layers: [layer], where: null, nameProperty: null, attributeProperties: null, indexStorage: null }),
  );
  expect(await stack.graph('people', 'origin edgeCount leftOut { count } index { storage }')).toEqual({
    origin: 'LINKED',
    edgeCount: 4,
    leftOut: Array(4).fill({ count: 1 }),
    index: { storage: 'NODES' },
  });
  await other.run("CREATE (:Person {id: '2'})");
  expect(await stack.graphError('people', 'community(query: ["a"], k: 3, lambda: 1) { reason { code } }')).toEqual({
    code: 'BAD_USER_INPUT',
    message: 'The key "id" is not unique among "Person" nodes: several have "2".',
  });
});

test('a node that a read meets twice, as it is being replaced, is no repeated key', async () => {
  await other.run(CLUB);
  const twin = () => other.run("CREATE (:Person {id: 'a', old: true})");
  /** Both nodes are there for the first statement, and only one after it. */
  const besideReplacement = (runner) => {
    const step = (method) => async (query, visit) => {
      const result = await runner[method](query, visit);
      await other.run('MATCH (twin:Person {old: true}) DELETE twin');
      return result;
    };
    return { rows: step('rows'), stream: step('stream') };
  };
  const readers = [
    [async (source) => (await readWholeGraph(source)).summary.vertexCount, 4],
    [async (source) => [...(await readEdgesAround(source, ['a'])).keys()], ['a']],
    [async (source) => [...(await readDetails(source, ['a'])).keys()], ['a']],
  ];
  for (const input of [people({ layers: [KNOWS] }), people()]) {
    for (const [reader, expected] of readers) {
      await twin();
      await expect(read(input, reader)).rejects.toThrow('several have "a"');
      expect(await read(input, (source) => reader({ ...source, runner: besideReplacement(source.runner) }))).toEqual(
        expected,
      );
    }
  }
});

test('a refused link names the field at fault, and commits nothing', async () => {
  await other.run(CLUB);
  await other.run("CREATE (:Twin {id: 7}), (:Twin {id: '7'})");
  const layer = (rest) => ({ layers: [{ ...KNOWS, ...rest }] });
  const path = (hops, rest) => ({
    layers: [{ name: 'p', path: hops.map((label) => ({ types: ['JOINED'], label })), ...rest }],
  });
  const age = (rest) => ({ where: [{ property: 'age', ...rest }] });
  const before = await lastCommit(store);
  for (const [fault, field, message] of [
    [{ name: '' }, 'name', 'A graph name cannot be empty.'],
    [{ label: 'person' }, 'label', 'No node has the label "person". Did you mean "Person"?'],
    [{ label: '_FirmTrussGraph' }, 'label', 'The label "_FirmTrussGraph" is firmtruss\'s own, and cannot be linked.'],
    [{ keyProperty: 'ID' }, 'keyProperty', 'The "Person" nodes have no property "ID". Did you mean "id"?'],
    [
      { keyProperty: 'born' },
      'keyProperty',
      'The property "born" of "Person" nodes holds DATE values, but a key is text or an integer.',
    ],
    [{ label: 'Twin' }, 'keyProperty', 'The key "id" is not unique among "Twin" nodes: several have "7".'],
    [{ label: 'Twin', ...layer() }, 'keyProperty', /several have "7"/],
    [{ nameProperty: 'firmtruss_links' }, 'nameProperty', /firmtruss's own/],
    [{ attributeProperties: ['age', 'aeg'] }, 'attributeProperties.1', /Did you mean "age"/],
    [{ attributeProperties: ['home'] }, 'attributeProperties.0', /holds POINT values/],
    [age({ withinDays: -1 }), 'where.0.withinDays', /at least 0/],
    [age({ equals: null }), 'where.0', /needs `equals`/],
    [age({ equals: [1, 2] }), 'where.0.equals', /takes a number/],
    [age({ atLeast: '2024-02-30' }), 'where.0.atLeast', 'There is no date "2024-02-30".'],
    [age({ notEquals: true }), 'where.0.property', /holds INTEGER values, and the condition can be compared with none/],
    [{ layers: [] }, 'layers', /Give 1 to/],
    [{ layers: [KNOWS, KNOWS] }, 'layers.1.name', /Two layers are called "KNOWS"/],
    [
      {
        layers: [
          { ...KNOWS, splitBy: 'years' },
          { ...JOINED, name: 'KNOWS:3' },
        ],
      },
      'layers.1.name',
      /splitting "KNOWS"/,
    ],
    [{ layers: [{}] }, 'layers.0', /either `types` or `path`/],
    [layer({ types: [] }), 'layers.0.types', /at least one/],
    [
      layer({ types: ['KNOWS', 'JOINS'] }),
      'layers.0.types.1',
      'No relationship has the type "JOINS". Did you mean "JOINED"?',
    ],
    [layer({ types: ['FIRMTRUSS_MEMBER'] }), 'layers.0.types.0', /firmtruss's own/],
    [layer({ through: 'Clubs' }), 'layers.0.through', /Did you mean "Club"/],
    [layer({ minShared: 2 }), 'layers.0.minShared', /needs `through`/],
    [layer({ through: 'Club', maxShared: 1 }), 'layers.0.maxShared', /at least 2/],
    [layer({ overlap: { start: 'years', end: 'years' } }), 'layers.0.overlap', /needs `types` and `through`/],
    [
      layer({ through: 'Club', overlap: { start: 'years', end: 'year' } }),
      'layers.0.overlap.end',
      /Did you mean "years"/,
    ],
    [layer({ splitEvery: 'DAY' }), 'layers.0.splitEvery', /needs `splitBy`/],
    [layer({ through: 'Club', splitBy: 'title', splitEvery: 'DAY' }), 'layers.0.splitBy', /holds STRING values/],
    [
      layer({ where: [{ on: 'Club', property: 'title', equals: 'x' }] }),
      'layers.0.where.0.on',
      /"Person" or "KNOWS" here/,
    ],
    [path(['Club', null], { name: null }), 'layers.0.name', /needs a `name`/],
    [path(['Club']), 'layers.0.path.0.label', /last hop reaches "Person"/],
    [path(Array(7).fill(null)), 'layers.0.path', /1 to 6 hops/],
    [path(['Club', 'Person', 'Club', null], { through: 'Club' }), 'layers.0.through', /more than once/],
    [path(['Club', null], { through: 'Person' }), 'layers.0.through', /No hop between/],
    [path(['Club', null], { splitBy: 'title' }), 'layers.0.splitBy', /needs `through`/],
  ]) {
    expect((await stack.ask(GRAPH_LINK, { input: people(fault) })).graphLink).toEqual({
      graph: null,
      userErrors: [
        {
          code: 'INVALID',
          field: ['input', ...field.split('.')],
          message: message instanceof RegExp ? expect.stringMatching(message) : message,
        },
      ],
    });
  }
  const { errors } = await stack.request(PREVIEW, { input: people({ label: 'person' }) });
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(['BAD_USER_INPUT']);
  expect(await lastCommit(store)).toBe(before);
});

test('a hub costs no more than maxShared, a large graph is sampled, and one too large is refused', async () => {
  await other.run(
    `CREATE (hub:Club) WITH hub UNWIND range(0, 299) AS pair CREATE (club:Club)
     FOREACH (i IN [0, 1] | CREATE (hub)<-[:JOINED]-(:Person {id: 2 * pair + i})-[:JOINED]->(club))`,
  );
  const input = people({ layers: [{ ...JOINED, maxShared: 10 }] });
  let steps = 0;
  const counting = { ...unmonitored, spend: (some) => (steps += some) };
  expect(await read(input, (source) => readEdgesAround(source, ['0']), counting)).toEqual(
    new Map([['0', [['1', 'JOINED']]]]),
  );
  // A half-way costs 200 steps, and the hub has 600.
  expect(steps).toBeLessThan(200 * 30);

  const whole = await read(input, (source) => previewLink(source, 100));
  expect(whole).toMatchObject({ linkCount: 300, warnings: [] });
  expect(whole.crowded.map(({ vertexCount }) => vertexCount)).toEqual([600, ...Array(9).fill(2)]);
  const sample = await read(input, (source) => previewLink(source, 100, 120));
  expect(sample).toMatchObject({ vertexCount: 600, warnings: [expect.stringMatching(/a sample, down to 10%/)] });
  expect(sample.linkCount).toBeOneOf([30, 31]);

  await expect(
    read(people({ layers: [JOINED] }), (source) => readWholeGraph(source, { megabytes: 1 })),
  ).rejects.toMatchObject({
    code: 'LIMIT_EXCEEDED',
    message: 'With the layer "JOINED", the graph outgrows 1 MB. Lower `maxShared`, or narrow it with `where`.',
  });
});
