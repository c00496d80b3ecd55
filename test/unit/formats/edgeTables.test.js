import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { describeReport } from '../../../src/formats/readDataset.js';
import { read } from '../../support/files.js';

const CSV = 'source,target,layer\nZoë,Bo €,work\nBo €,Cy,work\nZoë,Cy,lunch\n';
const EDGES = ['Bo €|Cy|work', 'Bo €|Zoë|work', 'Cy|Zoë|lunch'];
const NUMBERED = ['1|2|1', '1|3|2', '2|3|1'];

describe('one table, as people and programs save it', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  test.each(
    Object.entries({
      semicolons: CSV.replaceAll(',', ';'),
      tabs: CSV.replaceAll(',', '\t'),
      pipes: CSV.replaceAll(',', '|'),
      'blanks around cells': CSV.replaceAll(',', ' , '),
      CRLF: CSV.replaceAll('\n', '\r\n'),
      CR: CSV.replaceAll('\n', '\r'),
      'no final line end': CSV.trim(),
      'a byte-order mark': `\ufeff${CSV}`,
      'UTF-16': utf16(`\ufeff${CSV}`),
      'UTF-16, big-endian': utf16(`\ufeff${CSV}`).swap16(),
      'UTF-16 without a mark': utf16(CSV),
      'Windows-1252': Buffer.from(CSV.replaceAll('€', '\x80'), 'latin1'),
      gzip: gzipSync(CSV),
      'all cells quoted': CSV.replace(/[^,\n]+/g, '"$&"'),
      'a quote in the last row only': CSV.replace('lunch\n', '"lunch"'),
      'title rows': `Ties from Zoë to Cy,,\nName,Made up\n\n${CSV}`,
      'empty rows': CSV.replaceAll('\n', '\n\n,,\n'),
      'trailing separators': CSV.replaceAll('\n', ',\n'),
      comments: `# made up\n${CSV}# the end, really, truly\n`,
      "Excel's hint": `sep=;\n${CSV.replaceAll(',', ';')}`,
      capitals: CSV.replace('source,target,layer', 'SOURCE,Target,LAYER'),
      'a total row': `${CSV}Total,,3\n`,
      'a repeated header': CSV + CSV,
      'no header': `${CSV.slice(20)}Cy,Zoë,lunch\n`.replace(
        'Zoë,Cy,lunch',
        'Zoë,Bo €,work\nCy,Bo €,work\nZoë,Cy,lunch',
      ),
      'decimal commas': 'from;to;weight;relation\nZoë;Bo €;0,5;work\nBo €;Cy;1,5;work\nZoë;Cy;2;lunch',
      pandas: ',source,target,layer\n0,Zoë,Bo €,work\n1,Bo €,Cy,work\n2,Zoë,Cy,lunch',
      R: '"from" "to" "layer"\n"1" "Zoë" "Bo €" "work"\n"2" "Bo €" "Cy" "work"\n"3" "Zoë" "Cy" "lunch"',
      Gephi:
        'Source,Target,Type,Kind,Id,Label\nZoë,Bo €,Undirected,work,0,\nBo €,Cy,Undirected,work,1,\nZoë,Cy,Directed,lunch,2,',
      Cytoscape: 'SUID,interaction,name\n1,work,Zoë (work) Bo €\n2,work,Bo € (work) Cy\n3,lunch,Zoë (lunch) Cy',
      'neo4j-admin': CSV.replace('source,target,layer', ':START_ID(P),:END_ID(P),:TYPE'),
      'paired names': CSV.replace('source,target,layer', 'Person A,Person B,Type'),
      'only the layer named': CSV.replace('source,target', 'von,nach'),
    }),
  )('%s', async (_, content) => expect((await read(content)).edges).toEqual(EDGES));

  test('characters and line ends may straddle chunks', async () => {
    for (const last of ['z', '"z"']) {
      const rows = Array.from({ length: 30_000 }, (_, i) => `€${i},😀,${i === 9000 ? last : 'z'}\r\n`).join('');
      expect((await read(`source,target,layer\r\n${rows}`)).report).toMatchObject({
        vertexCount: 30_001,
        layerCount: 1,
      });
      await expect(read(`source,target,layer\r\n${rows}a,b`)).rejects.toThrow('line 30002: The layer is missing');
    }
  });

  test('Windows-1252 is noticed late in a file, and said', async () => {
    const { edges, notes } = await read(
      Buffer.from(`source,target,layer\n${'a,b,x\n'.repeat(50_000)}\xe9,a,x`, 'latin1'),
    );
    expect(edges).toEqual(['a|b|x', 'a|é|x']);
    expect(notes).toContain('read as Windows-1252');
  });

  test('--encoding names any other', async () => {
    const bytes = Buffer.from('source,target,layer\n\xb3,a,x', 'latin1');
    expect((await read(bytes, { encoding: 'windows-1250' })).edges).toEqual(['a|ł|x']);
  });
});

describe('without a header', () => {
  test.each([
    ["the paper's format", '2 3 3\n1 1 2\n1\t2 3\n2 1 3\n', {}, NUMBERED],
    ['its header with gaps in the ids', '2 3 9\n1 1 2\n1 2 9\n2 1 9\n', {}, ['1|2|1', '1|9|2', '2|9|1']],
    ['its header under --columns', '2 3 9\n1 1 2\n2 1 9\n', { columns: 'layer,u,v' }, ['1|2|1', '1|9|2']],
    ['its header beside names', '1 3 3\n1 a b\n1 b c\n', {}, ['a|b|1', 'b|c|1']],
    ['a first edge that could be a header', '5 7 9\n1 1 2\n', { columns: 'layer,u,v' }, ['1|2|1', '7|9|5']],
    ['--columns', '1 2 1\n2 3 1\n1 3 2\n', { columns: 'source,target,layer' }, NUMBERED],
    ['--format comune', '1 1 2 1\n1 2 3 1\n2 1 3 1\n', { format: 'comune' }, NUMBERED],
    ['an extended edge list', '1 1 2 1 1\n2 1 3 1 1\n1 1 1 2 1\n1 2 3 2 1\n', {}, NUMBERED],
    ['a layer in the middle', 'a pp b\nb pp c\nc pd a\n', {}, ['a|b|pp', 'a|c|pd', 'b|c|pp']],
    ['named layers of numbered vertices', 'x 1 2\ny 3 4\n', {}, ['1|2|x', '3|4|y']],
    ['weights with decimal commas', 'a b 0,5\nb c 1,5\n', {}, ['a|b|graph', 'b|c|graph']],
    ['SNAP', '# Edges from a to b\n# FromNodeId\tToNodeId\n1\t2\n#2\t3\n', {}, ['1|2|graph']],
    ['keys that look like a header', 'v1,v2,x\nv2,v3,x\n', {}, ['v1|v2|x', 'v2|v3|x']],
    ['hashtags', '#a,#b,x\n#b,#c,x\n', {}, ['#a|#b|x', '#b|#c|x']],
    ['an unknown header over numbers', 'hier dort\n1 2\n2 3\n', {}, ['1|2|graph', '2|3|graph']],
    ['numbers as pandas heads columns', '0,1,2\na,b,x\nb,c,x\n', {}, ['a|b|x', 'b|c|x']],
    ['keys with leading zeros', '1 007 7\n1 7 8\n', { columns: 'layer,u,v' }, ['007|7|1', '7|8|1']],
    ['--header yes', 'wer,wen,wie\na,b,x\nb,c,x\n', { header: 'yes' }, ['a|b|x', 'b|c|x']],
    ['--header no', 'from,to\nto,be\n', { header: 'no' }, ['be|to|graph', 'from|to|graph']],
    ['--separator and --skip-lines', 'a:b\nc:d\n', { separator: ':', 'skip-lines': '1' }, ['c|d|graph']],
  ])('%s', async (_, content, flags, edges) => expect((await read(content, flags)).edges).toEqual(edges));

  test.each([
    [
      'three integer columns',
      '1 2 1\n2 3 1\n1 3 2\n',
      '--columns layer,source,target or --columns source,target,layer',
    ],
    ['a first row that counts nothing', '5 7 9\n1 1 2\n1 2 3\n', '--format paper'],
    ['a layer or a weight', 'a b 1\nb c 2\nc a 1\n', '--columns source,target,weight'],
    ['four integer columns', '1 2 1 5\n2 3 1 5\n3 4 2 5\n', '--columns layer,source,target,weight'],
    ['an unfamiliar first row', 'wer,wen,wie\na,b,x\nb,c,x\n', '--header yes or --header no'],
    ['one column', 'a:b\nb:c\n', '--separator'],
  ])('%s is not guessed', (_, content, flag) => expect(read(content)).rejects.toThrow(flag));
});

describe('layers', () => {
  test('each file without a layer column is one', async () => {
    const { edges } = await read({
      'x/work.csv': 'Source,Target,Type\na,b,Undirected',
      'lunch.tsv.gz': gzipSync('a\tc\n'),
    });
    expect(edges).toEqual(['a|b|work', 'a|c|lunch']);
  });

  test('files of one name stay apart', async () => {
    expect((await read({ '2020/e.txt': 'a b', '2021/e.txt': 'a b' })).edges).toEqual([
      'a|b|2020/e.txt',
      'a|b|2021/e.txt',
    ]);
  });

  test('flags name the columns', async () => {
    const content = 'id,who,whom,year\n1,a,b,2020\n2,b,c,2021\n';
    const flags = { 'source-column': 'who', 'target-column': 'Whom' };
    expect((await read(content, flags)).notes).toContain('If "year" is the layer, give --layer-column.');
    expect((await read(content, { ...flags, 'layer-column': 'year' })).edges).toEqual(['a|b|2020', 'b|c|2021']);
    await expect(read(content, { ...flags, 'layer-column': 'yaer' })).rejects.toThrow('Did you mean "year"?');
    await expect(read(content)).rejects.toThrow('--source-column and --target-column');
  });

  test('the only other column of words is the layer, unless --layer-per-file', async () => {
    const content = 'source,target,channel\na,b,mail\nb,c,mail\n';
    expect((await read(content)).edges).toEqual(['a|b|mail', 'b|c|mail']);
    expect((await read({ one: content, other: 'id,age\na,3' })).edges).toEqual(['a|b|mail', 'b|c|mail']);
    expect((await read({ one: content, other: 'c d' })).edges).toEqual(['a|b|one', 'b|c|one', 'c|d|other']);
    expect((await read(content, { 'layer-per-file': '' })).edges).toEqual(['a|b|graph', 'b|c|graph']);
  });

  test('a layer at each end marks inter-layer rows', async () => {
    const { edges, leftOut } = await read('node_from,layer_from,node_to,layer_to\na,x,b,x\na,x,c,y\n');
    expect([edges, leftOut]).toEqual([['a|b|x'], { 'inter-layer rows': 1 }]);
  });
});

describe('the report', () => {
  test('says what was read and what was dropped', async () => {
    const { report } = await read('source,target,layer,weight,since\n007,7,x,2,\n7,007,x,0,\nb,b,y,,\n7,b,x,,2020\n');
    expect(describeReport(report).split('\n')).toEqual([
      'graph.txt: edge table, UTF-8, comma-separated, 4 rows',
      '  columns: source → source, target → target, layer → layer, weight → weight, since → not read',
      'Graph: 3 vertices, 2 edges on 2 links, 1 layer',
      'Layers: x (2)',
      'Left out: repeated edges (1), self-loops (1), weights (2)',
      'Note: A weight of 0 or less still makes an edge: 1 row. --min-weight 1 leaves just those out.',
    ]);
  });

  test('points at keys and layers that only look alike', async () => {
    const { notes } = await read('source,target,layer\nA B,7,work\nA\u00a0B,7.0,Work\n');
    expect(notes).toContain('"A B" and "A\\u00a0B" look alike, but are different vertices; so are 1 more.');
    expect(notes).toContain('"work" and "Work" look alike, but are different layers.');
  });

  test('cannot steer a terminal', async () => {
    expect(describeReport((await read('source,target,layer\na,b,\x1b[2J')).report)).toContain('Layers: \\u001b[2J');
  });
});

describe('a row that cannot be read', () => {
  test.each([
    ['1 3 3\n1 1 2\n\n1 2\n1 2 3\n', 'line 4: Expected 3 columns (layer, source, target), but found 2: "1 2".'],
    ['1 3 3\n1 1 2\n1 two 3\n1 2 3\n', 'line 3: The paper\'s format holds whole numbers, but the source is "two".'],
    ['source,target,layer\nLee, Ann,b,x\n', 'line 2: Expected 3 columns (source, target, layer), but found 4'],
    ['source,target,layer\n"a\r\nb",c,x\n,c,x\n', 'line 4: The source is missing'],
    [`source,target\n${'k'.repeat(1025)},b\n`, 'line 2: A vertex key can have 1024 characters'],
    ['source,target\r\n"a",b\r\n\r\n \r\n,\r\nc\r\n', 'line 6: The target is missing'],
    ['source,target\na,b\n"c,d\ne,f\n', 'line 3: A quotation mark is not closed'],
    ['source,target\na,b\n"c,d\n"e",f\n', 'line 3: A quotation mark is not closed'],
  ])('stops the read: %#', (content, message) => expect(read(content)).rejects.toThrow(`graph.txt, ${message}`));

  test('is skipped on request, and leaves no vertex', async () => {
    const { dataset, report } = await read('source,target,layer\na,b,x\nc,d\n5" disk,a,x\n', { 'skip-bad-rows': '' });
    expect([...dataset.keys]).toEqual(['a', 'b', '5" disk']);
    expect(report.skippedRows).toEqual(['graph.txt, line 3: The layer is missing in "c,d".']);
  });

  test('a file with no edge is no graph', () =>
    expect(read('source,target\n')).rejects.toThrow('No edge was found in graph.txt.'));
});
