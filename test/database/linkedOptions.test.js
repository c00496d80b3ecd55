// Names, evidence, dates in other formats and the finder, on made-up payments.
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { PREVIEW } from '../support/linkedClub.js';
import { GRAPH_LINK, link } from '../support/linkedModels.js';
import { otherProgram, startStack } from '../support/stack.js';

const PAYMENTS = `
  CREATE (a:Person:Customer {id: 'a', name: 'Jack', surname: 'Powell'}), (b:Person {id: 2, name: 'José', surname: 'Søndergård'}),
    (c:Person {id: 'c', name: '', surname: 'Smith'}), (d:Person {id: 'd'}), (phone:Phone:Device {number: 1}),
    (a)-[:PAID {on: '06/08/2017', by: 'card'}]->(b), (b)-[:PAID {on: '20/07/2017', by: 'cash'}]->(a),
    (c)-[:PAID {on: '30/06/2017', by: 'wire'}]->(b), (c)-[:PAID {on: '01/10/2017', by: 'card'}]->(d),
    (a)-[:USED {from: '30/06/2017', to: '02/07/2017'}]->(phone), (b)-[:USED {from: '01/07/2017', to: '15/07/2017'}]->(phone),
    (c)-[:USED {from: '01/08/2017', to: '03/08/2017'}]->(phone)
  FOREACH (row IN [['1', 'Joanna Smithson'], ['3', 'Annabel Smithers'], ['4', 'Smith Anna'], ['5', 'Anna Smith'], ['6', 'Anna'],
      ['anna', 'Zed'], ['7', 'Bo Annan'], ['8', 'Großmann 😀 Ｏ’Neil'], ['Émile', null]] |
    CREATE (:Named {id: row[0], name: row[1]})-[:PAID]->(phone))`;
const PAID = { types: ['PAID'] };
const DAY_FIRST = 'dd/MM/yyyy';
const payments = (rest) => ({ name: 'payments', label: 'Person', keyProperty: 'id', layers: [PAID], ...rest });

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  await other.wipe();
  await other.run(PAYMENTS);
  stack = await startStack(connection, { limits: { workers: 1 } });
  const layers = [
    PAID,
    { ...PAID, name: 'paper', where: [{ property: 'by', in: ['cash', 'cheque'] }] },
    { types: ['USED'], through: 'Device' },
  ];
  await link(stack, payments({ layers, nameProperties: ['name', 'surname'] }));
  await link(stack, payments({ name: 'named', label: 'Named', nameProperty: 'name' }));
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

const preview = async (rest) => (await stack.ask(PREVIEW, { input: payments(rest) })).database.preview;
const found = async (graph, search, more = '') => {
  const field = `vertices(search: ${JSON.stringify(search)} ${more}) { totalCount nodes { key } }`;
  const { totalCount, nodes } = (await stack.graph(graph, field)).vertices;
  expect(totalCount).toBe(nodes.length);
  return nodes.map(({ key }) => key).join(' ');
};

test('a name is joined from the parts that a node has, and its labels are shown', async () => {
  expect((await stack.graph('payments', 'vertices { nodes { name labels } }')).vertices.nodes).toEqual([
    { name: 'José Søndergård', labels: ['Person'] },
    { name: 'Jack Powell', labels: ['Customer', 'Person'] },
    { name: 'Smith', labels: ['Person'] },
    { name: null, labels: ['Person'] },
  ]);
  expect(await found('payments', 'Jack Powell')).toBe('a');
  const { message } = await stack.graphError('payments', 'community(query: ["Jack Powell"]) { reason { code } }');
  expect(message).toContain('The vertex of that name has the key "a".');
});

test('the finder ignores case, accents and the order of words', async () => {
  for (const search of ['jose', 'JOSÉ', 'jose\u0301', 'sondergard, jos'])
    expect(await found('payments', search)).toBe('2');
  for (const search of ['grossmann', "o'neil 😀"]) expect(await found('named', search)).toBe('8');
  expect(await found('named', 'emi')).toBe('Émile');
  expect(await found('named', 'smith anna')).toBe('1 3 4 5');
  expect(await found('named', ' anna ')).toBe('4 5 6');
  expect(await found('named', '.*')).toBe('');
  expect(await found('named', '')).toBe('1 3 4 5 6 7 8 anna Émile');
});

test('the best matches can come first, also page by page', async () => {
  expect(await found('named', 'anna')).toBe('1 3 4 5 6 7 anna');
  expect(await found('named', 'anna smith', 'bestMatchFirst: true')).toBe('5 4 3 1');
  const keys = [];
  for (let after = null, more = true; more; ) {
    const page = `vertices(search: "anna", bestMatchFirst: true, first: 2, after: ${JSON.stringify(after)})`;
    const { vertices } = await stack.graph('named', `${page} { nodes { key } pageInfo { endCursor hasNextPage } }`);
    keys.push(...vertices.nodes.map(({ key }) => key));
    ({ endCursor: after, hasNextPage: more } = vertices.pageInfo);
  }
  expect(keys.join(' ')).toBe('anna 6 4 5 3 7 1');
  expect(await stack.graphError('named', 'vertices(bestMatchFirst: true, firmestAt: 1) { totalCount }')).toEqual({
    code: 'BAD_USER_INPUT',
    message: '`firmestAt` and `bestMatchFirst` are two orders. Give one of them.',
  });
});

test('evidence says who paid whom, from either end of the link', async () => {
  const [{ card, cash, phone }] = await other.run(
    `MATCH ()-[cash {by: 'cash'}]->()-[card {by: 'card'}]->(), (phone:Phone)
     RETURN elementId(card) AS card, elementId(cash) AS cash, elementId(phone) AS phone`,
  );
  const paid = { type: 'PAID', labels: null };
  const expected = [
    { ...paid, layer: 'PAID', from: 'a', to: '2', elementId: card },
    { ...paid, layer: 'PAID', from: '2', to: 'a', elementId: cash },
    { ...paid, layer: 'paper', from: '2', to: 'a', elementId: cash },
    { layer: 'USED', type: null, from: null, to: null, labels: ['Device', 'Phone'], elementId: phone },
  ];
  for (const ends of ['from: "a", to: "2"', 'from: "2", to: "a"']) {
    const { link } = await stack.graph(
      'payments',
      `link(${ends}) { evidence { layer type from to labels elementId } }`,
    );
    expect(link.evidence).toHaveLength(expected.length);
    expect(link.evidence).toEqual(expect.arrayContaining(expected));
  }
});

test('conditions, splits and periods read dates by their format', async () => {
  const { layers, warnings } = await preview({
    layers: [
      { ...PAID, name: 'late', where: [{ property: 'on', atLeast: '2017-08-01', dateFormat: DAY_FIRST }] },
      { ...PAID, splitBy: 'on', splitEvery: 'QUARTER', dateFormat: DAY_FIRST },
      { types: ['USED'], through: 'Phone', overlap: { start: 'from', end: 'to', dateFormat: DAY_FIRST } },
    ],
  });
  expect(layers.map(({ name, edgeCount }) => `${name} ${edgeCount}`)).toEqual([
    'late 2',
    'PAID:2017-Q2 1',
    'PAID:2017-Q3 1',
    'PAID:2017-Q4 1',
    'USED 1',
  ]);
  expect(warnings.filter((warning) => warning.includes('dateFormat'))).toEqual([]);
});

test('a range on day-first text is warned of, without naming a hidden property', async () => {
  const layers = [{ ...PAID, where: [{ property: 'on', atLeast: '15/07/2017' }] }];
  const advice =
    'meets text that looks like dates with the year last, and cannot put it in order of time. Give the condition a `dateFormat`, such as "dd/MM/yyyy", and ISO operands.';
  expect((await preview({ layers })).warnings).toEqual([`In the layer "PAID", a range on "on" ${advice}`]);
  await link(stack, payments({ name: 'hidden', layers, shownProperties: [] }));
  expect((await stack.graph('hidden', 'warnings')).warnings).toEqual([`In the layer "PAID", a range ${advice}`]);
});

test('what cannot work is refused, with the field at fault', async () => {
  const layer = (rest) => ({ layers: [{ ...PAID, ...rest }] });
  const on = (rest) => layer({ where: [{ property: 'on', ...rest }] });
  const overlap = { start: 'from', end: 'to' };
  for (const [fault, field, message] of [
    [{ nameProperty: 'name', nameProperties: ['surname'] }, 'nameProperties', /not both/],
    [{ nameProperties: ['name', 'surnam'] }, 'nameProperties.1', /Did you mean "surname"/],
    [{ nameProperties: ['name', 'name'] }, 'nameProperties.1', /given twice/],
    [{ nameProperties: ['name', 'surname'], shownProperties: ['name'] }, 'nameProperties.1', /`shownProperties`/],
    [on({ in: [] }), 'layers.0.where.0.in', /1 to 10000 values, not 0/],
    [on({ in: ['a', ['b']] }), 'layers.0.where.0.in.1', /takes a number/],
    [on({ in: [true] }), 'layers.0.where.0.property', /compared with none/],
    [on({ atLeast: '2017-07-15' }), 'layers.0.where.0.property', /say how in `dateFormat`/],
    [on({ atLeast: '15/07/2017', dateFormat: DAY_FIRST }), 'layers.0.where.0.atLeast', /stay ISO/],
    [
      on({ atLeast: '2017-07-15', dateFormat: 'dd.MM.yyyy' }),
      'layers.0.where.0.property',
      /none is a date in the format/,
    ],
    [on({ atLeast: '2017-07-15', dateFormat: 'DD/MM/YYYY' }), 'layers.0.where.0.dateFormat', /has "DD"/],
    [layer({ splitBy: 'on', dateFormat: DAY_FIRST }), 'layers.0.dateFormat', /needs `splitEvery`/],
    [layer({ splitBy: 'on', splitEvery: 'DAY' }), 'layers.0.splitBy', /say how in `dateFormat`/],
    [
      layer({ types: ['USED'], through: 'Phone', overlap: { ...overlap, dateFormat: 'dd/MM' } }),
      'layers.0.overlap.dateFormat',
      /needs a year/,
    ],
  ]) {
    expect(
      (await stack.ask(GRAPH_LINK, { input: payments({ name: 'refused', ...fault }) })).graphLink.userErrors,
    ).toEqual([{ code: 'INVALID', field: ['input', ...field.split('.')], message: expect.stringMatching(message) }]);
  }
});
