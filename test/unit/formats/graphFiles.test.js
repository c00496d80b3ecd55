import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { pointCounts } from '../../../src/firmtruss/skyline.js';
import { readDataset } from '../../../src/formats/readDataset.js';
import { plain, read } from '../../support/files.js';
import { dataFolder, expectedDecomposition, graphFile, hasRealData, testedGraphs } from '../../support/realData.js';

describe('multinet', () => {
  test('brings actors and their attributes', async () => {
    const { edges, vertices, leftOut } = await read(
      '-- made up\n#TYPE multiplex\n#LAYERS\nx,DIRECTED\n#ACTOR ATTRIBUTES\nage, NUMERIC\nroom,STRING\n' +
        '#EDGE ATTRIBUTES\nx,rank,numeric\n#ACTORS\na,30,12\nc,NA,7\n#EDGES\na,b,x,1\nb,a,y\n',
    );
    expect(edges).toEqual(['a|b|x', 'a|b|y']);
    expect(vertices).toEqual({ a: { attributes: { age: 30, room: '12' } }, c: { attributes: { room: '7' } } });
    expect(leftOut).toEqual({ 'missing values': 1, 'edge attribute values': 1, directions: 1 });
  });

  test('drops inter-layer edges', async () => {
    const { edges, leftOut } = await read('#TYPE\nmultilayer\n#EDGES\na,x,b,x\na,x,b,y\n');
    expect([edges, leftOut]).toEqual([['a|b|x'], { 'inter-layer rows': 1 }]);
  });

  test('does not read four columns as three', async () => {
    await expect(read({ 'a.mpx': 'a,x,b,x\n' })).rejects.toThrow('a.mpx, line 1: Expected actor,actor,layer');
  });
});

describe('GraphML', () => {
  const graphml = (keys, body) =>
    `<?xml version="1.0"?>\n<graphml>${keys}<graph edgedefault="directed">\n${body}</graph></graphml>`;
  const key = (id, domain, name, type, inner = '') =>
    `<key id="${id}" for="${domain}" attr.name="${name}" attr.type="${type}">${inner}</key>`;
  const IGRAPH = graphml(
    key('n', 'node', 'name', 'string') +
      key('a', 'node', 'age', 'int', '<default>1</default>') +
      key('t', 'edge', 'type', 'double', '<default>2</default>'),
    '<edge source="n0" target="n1"><data key="t"> 1.0 </data></edge><edge source="n0" target="n1"/>' +
      '<node id="n0"><data key="n">A &amp; <![CDATA[<B>]]></data><data key="a">30</data></node><node id="n1"><data key="n">C</data></node>',
  );

  test('has types, defaults and names', async () => {
    const { edges, vertices, leftOut } = await read(IGRAPH);
    expect(edges).toEqual(['n0|n1|1', 'n0|n1|2']);
    expect(vertices).toEqual({
      n0: { name: 'A & <B>', attributes: { age: 30 } },
      n1: { name: 'C', attributes: { age: 1 } },
    });
    expect(leftOut).toEqual({ directions: 2 });
  });

  test('takes its keys from an attribute on request', async () => {
    expect((await read(IGRAPH, { 'key-column': 'name' })).edges).toEqual(['A & <B>|C|1', 'A & <B>|C|2']);
    await expect(read(IGRAPH, { 'key-column': 'nmae' })).rejects.toThrow('"nmae". Did you mean "name"?');
  });

  test('has its layer in a label, or in the attribute that a flag names', async () => {
    expect((await read(graphml('', '<edge source="a" target="b" label="KNOWS"/>'))).edges).toEqual(['a|b|KNOWS']);
    const years = graphml(
      key('y', 'edge', 'year', 'int'),
      '<edge source="a" target="b"><data key="y">2020</data></edge>',
    );
    expect((await read(years)).notes).toContain('"year" is the layer, give --layer-column');
    expect((await read(years, { 'layer-column': 'year' })).edges).toEqual(['a|b|2020']);
  });

  test('keeps to its declared encoding', async () => {
    const xml =
      '<?xml version="1.0" encoding="ISO-8859-2"?><graphml><edge source="\xb3" target="a" label="x"/></graphml>';
    expect((await read(Buffer.from(xml, 'latin1'))).edges).toEqual(['a|ł|x']);
  });

  test.each([
    [
      graphml(key('l', 'edge', 'layer', 'string'), '<edge source="a" target="b"/>'),
      'line 3: The edge from "a" to "b" has no "layer"',
    ],
    [graphml('', '<edge source="a"/>'), 'line 3: An edge needs a source and a target.'],
    [IGRAPH.slice(0, -10), 'line 3: The XML is malformed: unclosed tag: graphml'],
    ['<?xml version="1.0"?><svg/>', 'This XML is "svg", not GraphML or GEXF.'],
  ])('is refused: %#', (xml, message) => expect(read(xml)).rejects.toThrow(message));
});

describe('Cytoscape JSON', () => {
  const nodes = [{ data: { id: '1', name: 'Ann', SUID: 1, selected: false, tags: ['x'], age: 3, staff: true } }];
  const edges = [{ data: { source: '1', target: 2, interaction: 'pp' } }];

  test.each([[{ elements: { nodes, edges } }], [{ nodes, edges }], [[...edges, ...nodes]]])('form %#', async (json) => {
    const found = await read(JSON.stringify(json));
    expect(found.edges).toEqual(['1|2|pp']);
    expect(found.vertices).toEqual({
      1: { name: 'Ann', attributes: { tags: ['x'], age: 3 }, properties: { staff: true } },
    });
  });

  test('other JSON is refused', () => expect(read('{"title": "x"}')).rejects.toThrow('This JSON has no "nodes"'));
});

describe.skipIf(!hasRealData)('real files', () => {
  const open = (paths) =>
    readDataset(
      paths.map((path) => ({ path, name: path })),
      { siblings: true },
      unmonitored,
    );
  const at = (name) => {
    const path = join(dataFolder, 'formats', name);
    return open(name.endsWith('/') ? readdirSync(path).map((file) => join(path, file)) : [path]);
  };

  test.each([
    ['multinet/aucs.mpx', 61, 620, 5],
    ['multinet/florentine.mpx', 15, 35, 2],
    ['multinet/monastery.mpx', 18, 407, 10],
    ['multinet/book.mpx', 8, 30, 4],
    ['comune/CS-Aarhus_multiplex.edges', 61, 620, 5],
    ['comune/Lazega-Law-Firm_multiplex.edges', 71, 1659, 3],
    ['comune/london_transport_multiplex.edges', 369, 441, 3],
    ['comune/london_transport_raw.edges', 369, 503, 13],
    ['graphml/CS-Aarhus.graphml', 61, 620, 5],
    ['muxviz/StarWars/', 91, 495, 6],
    ['gephi-csv/', 796, 3909, 5],
    ['py3plex/multiedgelist2.txt', 46, 521, 4],
  ])('%s', async (name, ...counts) => {
    const { report } = await at(name);
    expect([report.vertexCount - report.isolatedVertexCount, report.edgeCount, report.layerCount]).toEqual(counts);
  });

  test('the three forms of the Aarhus network have one decomposition', async () => {
    const forms = await Promise.all(
      ['multinet/aucs.mpx', 'comune/CS-Aarhus_multiplex.edges', 'graphml/CS-Aarhus.graphml'].map(at),
    );
    const [first, ...others] = forms.map(({ dataset }) => pointCounts(decompose(dataset.graph)));
    expect(first.length).toBeGreaterThan(10);
    expect(others).toEqual([first, first]);
    expect(plain(forms[1]).edges).toEqual(plain(forms[0]).edges);
  });

  for (const graph of testedGraphs) {
    test(graph, async () => {
      const { edges, pairs } = expectedDecomposition(graph);
      expect((await open([graphFile(graph)])).report).toMatchObject({ edgeCount: edges, linkCount: pairs });
    });
  }
});
