import { parse } from 'csv-parse/sync';
import cytoscape from 'cytoscape';
import graphology from 'graphology';
import graphml from 'graphology-graphml';
import { describe, expect, test } from 'vitest';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { writeGraph } from '../../../src/formats/writeGraph.js';
import { read } from '../../support/files.js';
import { clique, graphOf, listLinks } from '../../support/graphs.js';
import { seeded } from '../../support/random.js';

const FORMATS = ['CSV', 'GRAPHML', 'CYTOSCAPE_JSON'];
const TEXTS = [
  ...['=1+1', '+a', '-5', '@b', ' =c', "'", "'t Hooft", "'=d", "''=d", '"', 'a"b', '"q"\nr', 'a,b', 'a;=b', 'a|b'],
  ...[
    'line\nbreak',
    'cr\rlf\r\n',
    '\ttab',
    ' lead',
    'trail ',
    ' ',
    '\u00a0',
    '\ufeffx',
    '# no comment',
    '%',
    '007',
    '7',
  ],
  ...['<&>]]>', '&amp;', 'source', 'target', 'e0', '__proto__', 'NA', 'Ωμέγα', '日本語', 'עברית', '😀', '\u2028', '\\'],
];

function sourceOf(edges, more) {
  const named = graphOf(edges);
  return { ...named, keys: [...named.keys], vertexData: new Map(), skylines: decompose(named.graph), ...more };
}
const written = (format, source) => [...writeGraph(format, source)].join('');
const sorted = (edges) => edges.map(([u, v, layer]) => JSON.stringify([[u, v].sort(), layer])).sort();

const EDGES = TEXTS.flatMap((text, i) => [
  [text, 'hub', text],
  [text, 'hub', TEXTS[(i + 1) % TEXTS.length]],
]);
const AWKWARD = sourceOf(EDGES, {
  vertexData: new Map(TEXTS.map((text, i) => [i, { name: `${text}!` }])),
  query: ['=1+1'],
});

describe.each(FORMATS)('%s', (format) => {
  test('reads back with its keys, layers and names', async () => {
    const { dataset } = await read(written(format, AWKWARD));
    expect(listLinks(dataset)).toEqual(listLinks(AWKWARD));
    for (const [vertex, data] of AWKWARD.vertexData) {
      expect(dataset.vertexData.get(dataset.keys.find(AWKWARD.keys[vertex]))).toEqual(data);
    }
  });

  test('reads back whatever the text', async () => {
    const random = seeded(7);
    const text = () => Array.from({ length: random.int(1, 3) }, () => random.pick(TEXTS)).join('');
    for (let round = 0; round < 60; round++) {
      const source = sourceOf(Array.from({ length: random.int(1, 4) }, () => [`${text()}.`, text(), text()]));
      expect(listLinks((await read(written(format, source))).dataset)).toEqual(listLinks(source));
    }
  });
});

test('no CSV cell can start a formula', () => {
  const cells = parse(written('CSV', AWKWARD)).flat();
  expect(cells).toContain("'=1+1");
  expect(cells.filter((cell) => /^(\s*[=+\-@]|[\t\r])/.test(cell))).toEqual([]);
});

test("another program's apostrophes stay", async () => {
  expect((await read("source,target,layer\n'=a,=a,x")).edges).toEqual(["'=a|=a|x"]);
});

test('graphology reads the GraphML', () => {
  // graphology keeps neighbours in plain objects.
  const edges = EDGES.filter((edge) => !edge.includes('__proto__'));
  const graph = graphml.parse(graphology.MultiGraph, written('GRAPHML', sourceOf(edges)));
  expect(sorted(graph.mapEdges((_, { layer }, u, v) => [u, v, layer]))).toEqual(sorted(edges));
});

test('Cytoscape.js reads the JSON', () => {
  // It takes no id that is all blanks.
  const edges = EDGES.filter(([key]) => key.trim() !== '');
  const cy = cytoscape({ elements: JSON.parse(written('CYTOSCAPE_JSON', sourceOf(edges))).elements });
  const found = cy.edges().map((edge) => [edge.source().id(), edge.target().id(), edge.data('layer')]);
  expect(sorted(found)).toEqual(sorted(edges));
});

describe('what is known of vertices', () => {
  const properties = { age: 30, vector: [1, 0.5], tags: ['x'], staff: true, id: 'own', none: null, deep: { a: 1 } };
  const source = sourceOf(clique(['a', 'b', 'c'], ['x', 'y']), {
    vertexData: new Map([
      [0, { name: 'Ann', properties }],
      [1, { properties: { age: 0.5, loose: [1, 'a'], ragged: [1] } }],
      [2, { properties: { loose: [[1]], ragged: [1, 2] } }],
    ]),
    query: ['a'],
  });

  test.each(FORMATS.slice(1))('%s reads back', async (format) => {
    const { vertices } = await read(written(format, source));
    expect(vertices).toEqual({
      a: {
        name: 'Ann',
        attributes: { age: 30, vector: [1, 0.5], tags: ['x'], id_: 'own' },
        properties: { staff: true, deep: '{"a":1}' },
      },
      b: { attributes: { age: 0.5 }, properties: { loose: '[1,"a"]', ragged: '[1]' } },
      c: { properties: { loose: '[[1]]', ragged: '[1,2]' } },
    });
  });

  test('GraphML declares labels, types, skylines and the query', () => {
    const graph = graphml.parse(graphology.MultiGraph, written('GRAPHML', source));
    expect(graph.getNodeAttributes('a')).toMatchObject({
      label: 'Ann',
      age: 30,
      firmtruss_query: true,
      firmtruss_skyline: '[[3,2]]',
    });
    expect(graph.getEdgeAttributes('e0')).toMatchObject({ layer: 'x', firmtruss_skyline: '[[3,2]]' });
  });
});

test('a character that XML cannot carry is refused at once, and the other formats carry it', async () => {
  const source = sourceOf([['a\x01', 'b', 'x']]);
  expect(() => writeGraph('GRAPHML', source)).toThrow('GraphML cannot carry the character U+0001 in "a\\u0001".');
  for (const format of ['CSV', 'CYTOSCAPE_JSON'])
    expect((await read(written(format, source))).edges).toEqual(['a\x01|b|x']);
});
