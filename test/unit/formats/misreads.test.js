// Files that allow a wrong reading. All are made up.
import { describe, expect, test } from 'vitest';
import { writeGraph } from '../../../src/formats/writeGraph.js';
import { readGraph } from '../../../src/index.js';
import { read, writeFiles } from '../../support/files.js';

const lines = (...rows) => `${rows.join('\n')}\n`;
const PATH = ['a|b|graph', 'b|c|graph'];
const TWO = ['a|b|x', 'a|b|y', 'b|c|x'];

describe('a matrix', () => {
  test.each(
    Object.entries({
      'with its rows in another order': lines(',a,b,c', 'c,0,1,0', 'a,0,1,0', 'b,1,0,1'),
      'of one triangle': lines(',a,b,c', 'a', 'b,2', 'c,,3'),
      'with marks': lines('name;a;b;c', 'a;-;x;', 'b;x;-;x', 'c;;x;-'),
      'below a title, with margins': lines(
        'Ties',
        ',a,b,c,Total',
        'a,0,1,0,1',
        'b,1,0,1,2',
        'c,0,1,0,1',
        'Total,1,2,1,4',
      ),
      'with a row of sums': lines(',a,b,c', 'a,0,1,0', 'b,1,0,1', 'c,0,1,0', 'Total,1,2,1'),
      'with a header only': lines('a,b,c', '0,1,0', '1,0,1', '0,1,0'),
      'with row labels only': lines('a,0,1,0', 'b,1,0,1', 'c,0,1,0'),
      "with R's names for its columns": lines(',V1,V2,V3', 'a,0,1,0', 'b,1,0,1', 'c,0,1,0'),
      "in DL's upper half": lines('dl n=3 format=upperhalf diagonal=absent', 'labels: a,b,c', 'data:', '1 0', '1'),
      "with DL's embedded labels": lines('DL N = 3 labels embedded', 'data:', 'a b c', 'a 0 1 0', 'b 1 0 1', 'c 0 1 0'),
    }),
  )('%s', async (_, content) => expect((await read(content)).edges).toEqual(PATH));

  test.each([
    [lines(',e1,e2,e3', 'a,1,0,1', 'b,1,1,0', 'c,0,1,1'), 'two-mode'],
    [lines(',a,b,c', 'a,0,1,0', 'b,1,0,1'), 'a column "c", but no such row'],
    [lines(',a,b,c', ',1,1,1', 'a,0,1,0', 'b,1,0,1', 'c,0,1,0'), 'line 2: The matrix has a row "", but no such column'],
    [lines(',a,b,c', 'a,0,1,0', 'b,1,0,ca. 1', 'c,0,1,0'), 'line 3: Expected a number in the matrix, not "ca. 1"'],
    [lines('V1,V2,V3,V4', '0,1,0,1', '1,0,1,0', '0,1,1,1'), 'two-mode'],
    [lines('%%MatrixMarket matrix coordinate pattern general', '2 3 1', '1 3'), 'two-mode'],
    [lines('dl nr=2 nc=3', 'data:', '1 0 1', '0 1 1'), 'two-mode'],
    [lines('%%MatrixMarket matrix coordinate pattern general', '3 3 2', '1 3'), '1 entries, but its header says 2'],
    [lines('*Vertices 3', '*Matrix', '0 1 0', '1 0 1'), '6 cells, but its vertices call for 9'],
  ])('is refused: %#', (content, cause) => expect(read(content)).rejects.toThrow(cause));
});

describe('layers', () => {
  const graphml = (keys, body) => `<graphml>${keys}<graph>${body}</graph></graphml>`;
  const yEd = (what, text) =>
    `<data key="d"><y:Shape><y:${what}Label>${text}<y:Model/></y:${what}Label></y:Shape></data>`;

  test.each(
    Object.entries({
      'counts in a column each': lines('from,to,x,y', 'a,b,3,0', 'b,c,2,0', 'b,a,0,4'),
      'marks in a column each, beside what describes the ends': lines(
        'from,to,from_team,to_team,x,y',
        'a,b,p,q,x,',
        'b,c,q,q,x,',
        'b,a,q,p,,x',
      ),
      "R's names for columns that have none": lines('V1,V2,V3', 'x,a,b', 'y,a,b', 'x,b,c'),
      'a key that is an end': lines('name,friend,type', 'a,b,x', 'b,a,y', 'b,c,x'),
      'a list of edges for each': '{"x":[{"from":"a","to":"b"},{"from":"b","to":"c"}],"y":[{"from":"a","to":"b"}]}',
      'lists in a cell': lines('from,to,layer', `a,b,"['x', 'y']"`, `b,c,"['x']"`),
      "a multigraph's keys":
        '{"nodes":[],"links":[{"source":"a","target":"b","key":"x"},{"source":"a","target":"b","key":"y"},{"source":"b","target":"c","key":"x"}]}',
      "DOT's defaults and subgraphs": 'graph { /* c */ edge [label=x] b -- {a; c:n}\n "a" -- b [label="y"] }',
      "Pajek's prefixes": lines(
        '*Vertices 3',
        '1 a',
        '2 b',
        '3 c',
        '*Arcs :1 "x"',
        '*Arcs :2 "y"',
        '*Edges',
        '1: 1 2',
        '2: 1 2',
        '1: 2 3',
      ),
      "a Pajek project's networks": lines(
        '*Network x',
        '*Vertices 3',
        '1 a',
        '2 b',
        '3 c',
        '*Edgeslist',
        '2 1 3',
        '*Partition p',
        '*Vertices 3',
        '1',
        '1',
        '2',
        '*Network y',
        '*Vertices 2',
        '1 b',
        '2 a',
        '*Edges',
        '1 2',
      ),
      'a Markdown table in a fence': lines(
        '```',
        '| from | to | layer |',
        '|---|:--|--|',
        '| a | b | x |',
        '| a | b | y |',
        '| b | c | x |',
        '```',
      ),
      'no-break spaces': lines('source target layer', 'a b x', 'a b y', 'b c x').replaceAll(' ', '\u00a0'),
      'NaN in JSON':
        '[{"from":"a","to":"b","layer":"x","w":NaN},{"from":"a","to":"b","layer":"y"},{"from":"b","to":"c","layer":"x"}]',
    }),
  )('%s', async (_, content) => expect((await read(content)).edges).toEqual(TWO));

  test('a mark within a name is no list', async () => {
    const { edges } = await read(lines('from,to,layer', 'a,b,Fruit', 'a,b,"Fruit, dried"', 'a,b,p;q'));
    expect(edges).toEqual(['a|b|Fruit', 'a|b|Fruit, dried', 'a|b|p;q']);
  });

  test("yEd's labels are names and layers", async () => {
    const body = `<node id="n0">${yEd('Node', 'Ann')}</node><edge source="n0" target="n1">${yEd('Edge', 'x')}</edge>`;
    const { edges, vertices } = await read(graphml('<key id="d" yfiles.type="graphics"/>', body));
    expect([edges, vertices]).toEqual([['n0|n1|x'], { n0: { name: 'Ann' } }]);
  });

  test("multinet's node for each actor and layer is one vertex", async () => {
    const keys =
      '<key id="x" for="node"/><key id="y" for="node"/><key id="n" for="node" attr.name="name"/><key id="e_type" for="edge"/>';
    const nodes = ['a:x', 'b:x', 'a:y', 'b:y'].map((name, i) => `<node id="${i}"><data key="n">${name}</data></node>`);
    const edges = ['01', '23', '02'].map(([u, v]) => `<edge source="${u}" target="${v}"/>`);
    const found = await read(graphml(keys, nodes.join('') + edges.join('')));
    expect([found.edges, found.leftOut]).toEqual([TWO.slice(0, 2), { 'inter-layer rows': 1 }]);
  });

  test("Gephi's drawing is not compared, and our exports keep clear of its names", async () => {
    const keys = ['x', 'y', 'size'].map(
      (name) => `<key id="${name}" for="node" attr.name="${name}" attr.type="float"/>`,
    );
    const { dataset, vertices } = await read(
      graphml(keys.join(''), '<node id="a"><data key="x">1</data></node><edge source="a" target="b"/>'),
    );
    expect(vertices).toEqual({ a: { properties: { x: 1 } } });
    const written = [...writeGraph('GRAPHML', { ...dataset, keys: [...dataset.keys] })].join('');
    expect((await read(written)).vertices).toEqual({ a: { attributes: { x_: 1 } } });
  });
});

describe('vertices', () => {
  const gml = (...names) =>
    `graph [ ${names.map((name, i) => `node [ id ${i} label "${name}" ]`).join(' ')} edge [ source 0 target 1 ] ]`;
  const igraph = (...names) =>
    `<graphml><key id="name" for="node"/>${names.map((name, i) => `<node id="n${i}"><data key="name">${name}</data></node>`).join('')}<edge source="n0" target="n1"/></graphml>`;

  test.each([
    [{ x: igraph('a', 'b'), y: igraph('a', 'b') }, ['n0|n1|x', 'n0|n1|y']],
    [{ x: igraph('a', 'b'), y: igraph('c', 'a') }, ['a|b|x', 'a|c|y']],
    [{ x: igraph('a', 'b'), y: 'from,to\nb,c\n' }, ['a|b|x', 'b|c|y']],
    [{ x: gml('1', '0'), y: gml('Zo&#235;', '1') }, ['0|1|x', '1|Zoë|y']],
    [{ x: '1 2.0\n', y: '2 1e+05\n' }, ['100000|2|y', '1|2|x']],
    [{ x: '1.0 2.0\n' }, ['1.0|2.0|x']],
    [{ x: '1.1 1.10\n1 1.0\n' }, ['1.1|1.10|x', '1|1.0|x']],
    [{ x: '"from","to"\n"NA","DE"\n' }, ['DE|NA|x']],
    [{ x: ':START_ID(A),:END_ID(B)\n1,2\n' }, ['1|2|x']],
    [{ x: ':START_ID(A),:END_ID(B)\n1,1\n' }, ['A:1|B:1|x']],
    [{ x: '[{"from":9007199254740993,"to":9007199254740992}]' }, ['9007199254740992|9007199254740993|x']],
  ])('keys: %#', async (files, edges) => expect((await read(files)).edges).toEqual(edges));

  test('a table without a header describes the vertices of the other files', async () => {
    const people = lines('a,G1,NA', 'b,NA,PhD', 'c,G1,PhD', 'd,G2,NA');
    const { edges, vertices } = await read({ people, graph: lines('from,to', 'a,b', 'b,c') });
    expect([edges, vertices.c]).toEqual([PATH, { attributes: { column2: 'G1', column3: 'PhD' } }]);
  });

  test('a format that is not read does not pass for a table', () =>
    expect(read(lines('1 Ann', '2 Bo', '#', '1 2'))).rejects.toThrow('This is TGF, which cannot be read.'));

  test('an unknown key leads to the vertex of that name', async () => {
    const [{ path }] = writeFiles({ x: igraph('Ann', 'Bo') });
    const graph = await readGraph(path);
    await expect(graph.community({ query: ['bo'] })).rejects.toThrow('The vertex of that name has the key "n1".');
  });

  test('an empty vertex table adds nothing', async () => {
    for (const attributes of ['', 'id,age\n']) expect((await read('a b\nb c\n', { attributes })).edges).toEqual(PATH);
  });

  test("multinet's sets come a row each", async () => {
    const { vertices } = await read(
      lines('#ACTOR ATTRIBUTES', 'age,NUMERIC', 'tags,STRINGSET', '#ACTORS', 'a,3,p', 'a,3,q', '#EDGES', 'a,b,x'),
    );
    expect(vertices).toEqual({ a: { attributes: { age: 3, tags: ['p', 'q'] } } });
  });
});

describe('weights and times', () => {
  const CALLS = lines('from,to,weight,at', 'a,b,0.5,2024-03-04', 'b,c,2,2024-03-10T23:30-01:00', 'a,c,,1709510400');
  test.each([
    [CALLS, { 'min-weight': '1' }, ['a|c|graph', 'b|c|graph']],
    [
      CALLS,
      { 'split-by': 'at', 'split-every': 'week' },
      ['a|b|graph:2024-W10', 'a|c|graph:2024-W10', 'b|c|graph:2024-W11'],
    ],
    [lines('from,to,layer,year', 'a,b,x,2020'), { 'split-by': 'year' }, ['a|b|x:2020']],
    [
      lines('1 2 1709510400', '2 3 1712188800'),
      { 'split-by': 'time', 'split-every': 'month' },
      ['1|2|graph:2024-03', '2|3|graph:2024-04'],
    ],
    [
      lines('1 2 1709510400', '2 3 1712188800'),
      { 'split-by': 'time', 'split-every': 'quarter' },
      ['1|2|graph:2024-Q1', '2|3|graph:2024-Q2'],
    ],
    [lines(',a,b,c', 'a,1,.9,.1', 'b,.9,1,.8', 'c,.1,.8,1'), { 'min-weight': '0.5' }, PATH],
    [lines('#EDGE ATTRIBUTES', 'weight,NUMERIC', '#EDGES', 'a,b,x,1', 'b,c,x,5'), { 'min-weight': '2' }, ['b|c|x']],
  ])('%#', async (content, flags, edges) => expect((await read(content, flags)).edges).toEqual(edges));

  test.each([
    ['a b\n', { 'min-weight': '1' }, '--min-weight needs weights'],
    [CALLS, { 'min-weight': '9' }, 'Left out: edges below --min-weight'],
    [CALLS, { 'split-by': 'from', 'split-every': 'day' }, 'line 2: "a" is neither a date'],
    [CALLS, { 'split-every': 'day' }, '--split-every needs --split-by'],
  ])('refused: %#', (content, flags, cause) => expect(read(content, flags)).rejects.toThrow(cause));
});

describe('advice, when followed, gives the right graph', () => {
  const flagsOf = (advice) =>
    Object.fromEntries(
      [...advice.matchAll(/--([a-z-]+)(?: "?([^" -][^" ]*))?/g)].map(([, name, value = '']) => [name, value]),
    );
  const RING = ['1|2|graph', '1|4|graph', '2|3|graph', '3|4|graph'];

  test.each([
    [lines('0 2 3', '5 0 0', '0 0 0'), '--format matrix', ['1|2|graph', '1|3|graph']],
    [lines('1 2 7 8 9', '2 3 7 9 9', '3 4 8 8 9', '4 1 8 9 7'), '--columns source,target,weight,skip,skip', RING],
    [lines('1 2 4', '2 3', '3 4 2 2', '4 1', '1'), '--format adjlist', RING],
    [lines('a x b', 'b x a c', 'a y b b b', 'c x b b', 'b y a'), '--format sif', TWO],
    [lines('from,to,x,y', 'a,b,3,1', 'b,c,2,0', 'a,c,0,0'), '--layer-columns "x,y"', TWO],
    [lines('from,to,x,y', 'a,b,3,1', 'b,c,0,0'), '--layer-per-file', PATH],
    [lines('from,to', 'a,None'), '--verbatim', ['None|a|graph']],
    [lines('from,to,weight', 'a,b,1e-3', 'b,c,4', 'a,c,0'), '--min-weight 0.001', PATH],
  ])('%#', async (content, advice, edges) => {
    const said = await read(content).then(
      ({ notes }) => notes,
      ({ message }) => message,
    );
    expect(said).toContain(advice);
    expect((await read(content, flagsOf(advice))).edges).toEqual(edges);
  });

  test('the answers of a survey', async () => {
    const survey = lines('who,friend1,friend2', 'a,b,c', 'b,c,d', 'c,d,e', 'd,e,a', 'e,a,b');
    await expect(read(survey)).rejects.toThrow('--format adjlist --skip-lines 1');
    expect((await read(survey, { format: 'adjlist', 'skip-lines': '1' })).report).toMatchObject({
      vertexCount: 5,
      edgeCount: 10,
    });
  });

  test('numbers that may be groups or edges', async () => {
    const [ties, other] = [lines('1 2', '2 3', '3 4', '4 1', '4 5', '1 3'), lines('1 1', '2 1', '3 2', '4 2', '5 2')];
    await expect(read({ ties, other })).rejects.toThrow('Give it as --attributes, or give --format table');
    expect((await read({ ties, other }, { format: 'table' })).report.layerCount).toBe(2);
    expect((await read({ ties }, { attributes: other })).vertices[5]).toEqual({ attributes: { vector: [2] } });
  });
});
