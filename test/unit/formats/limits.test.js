import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FirmTrussError } from '../../../dist/src/core/error.js';
import { keyFault, nameFault, propertyNameFault } from '../../../dist/src/core/names.js';
import { unmonitored } from '../../../dist/src/core/workMonitor.js';
import { describeReport, parseReadOptions, readDataset } from '../../../dist/src/formats/readDataset.js';
import { fieldFiles } from '../../support/fieldCases.js';
import { read, writeFiles } from '../../support/files.js';
import { seeded } from '../../support/random.js';

const MIB = 2 ** 20;

describe('a limit stops the read early', () => {
  const long = 'x'.repeat(8 * MIB);
  const layers = Array.from({ length: 400_000 }, (_, i) => `a,b,${i}\n`).join('');
  test.each([
    ['a first row', long, {}, "line 1: A table's first row can be 128 KiB long at most."],
    ['a row', `source,target\na,b\n${long}`, {}, 'line 3: The row is longer than the limit of 1 MiB.'],
    ['an open quote', `source,target\na,b\n"${'a,b\n'.repeat(2 * MIB)}`, {}, 'line 3: The row is longer'],
    [
      'columns',
      `source,target\n${'a,'.repeat(20_000)}\n${long}`,
      {},
      'line 2: The row has more than the limit of 16,384 columns.',
    ],
    ['layers', `source,target,layer\n${layers}`, {}, 'at most 65,000 layers'],
    [
      '--max-bytes',
      gzipSync(`source,target\n${'a,b\n'.repeat(MIB)}`),
      { maxBytes: MIB },
      'the limit of 1 MiB (--max-bytes)',
    ],
    [
      'XML entities',
      `<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;${long}`,
      {},
      'declares XML entities',
    ],
    ['XML depth', `<graphml>${'<a>'.repeat(MIB)}`, {}, 'nest 100 deep'],
    ['XML text', `<graphml><desc>${long}`, {}, 'longer than the limit of 1 MiB'],
  ])('%s', async (_, content, options, message) => {
    let bytes = 0;
    const monitor = { spend: (steps) => (bytes += steps), progress() {} };
    const error = await readDataset(writeFiles({ 'big.txt': content }), options, monitor).catch((thrown) => thrown);
    expect([error.code, error.message]).toEqual(['LIMIT_EXCEEDED', expect.stringContaining(message)]);
    expect(bytes).toBeLessThan(2.5 * MIB);
  });

  test('a gzip bomb', async () => {
    const blank = gzipSync('\n'.repeat(4 * MIB));
    const bomb = Buffer.concat([gzipSync('source,target\na,b\n'), ...Array(1000).fill(blank)]);
    let bytes = 0;
    const monitor = { spend: (steps) => (bytes += steps), progress() {} };
    await expect(readDataset(writeFiles({ bomb }), {}, monitor)).rejects.toThrow('unpacks to over 200 times its size');
    expect(bytes).toBeLessThan(20 * MIB);
  });

  test('a monitor that throws', async () => {
    const stop = new FirmTrussError('CANCELLED', 'Stopped.');
    const spend = () => {
      throw stop;
    };
    await expect(readDataset(writeFiles({ a: gzipSync('a b') }), {}, { spend, progress() {} })).rejects.toBe(stop);
  });
});

describe('what is no text', () => {
  test.each([
    [gzipSync('a b\n'.repeat(100)).subarray(0, -6), 'The gzip data is damaged or cut short.'],
    [Buffer.from('PK\x03\x04'), 'This zip archive or workbook cannot be read'],
    ['a b\n\0\0', 'This is not a text file: it holds NUL bytes.'],
    ['', 'The file has no rows.'],
  ])('%#', (content, cause) => expect(read(content)).rejects.toThrow(`graph.txt: ${cause}`));

  test('a message shows the name, never the path', async () => {
    const [{ path }] = writeFiles({ a: '' });
    const message = (at) =>
      readDataset([{ path: at, name: 'upload' }], {}, unmonitored).catch((error) => error.message);
    expect(await message(`${path}-gone`)).toBe('upload: There is no such file.');
    expect(await message(dirname(path))).toBe('upload: This is a folder. Name the files in it.');
  });
});

describe('options', () => {
  test('are parsed from text', () => {
    const given = { columns: 'u v layer', separator: 'tab', 'skip-bad-rows': '', header: 'no', 'max-bytes': '2M' };
    expect(parseReadOptions(given)).toEqual({
      columns: ['source', 'target', 'layer'],
      separator: '\t',
      skipBadRows: true,
      header: false,
      maxBytes: 2 * MIB,
    });
  });

  test.each([
    [{ seperator: ';' }, 'There is no option "seperator". Did you mean "separator"?'],
    [{ siblings: 'true' }, 'There is no option "siblings".'],
    [{ attributes: 'secret.csv' }, 'There is no option "attributes".'],
    [{ format: ['mpx', 'mpx'] }, '--format can be given only once.'],
    [{ columns: 'source,layer' }, '--columns must name a target column'],
    [{ columns: 'u,v', 'layer-column': 'x' }, 'Give either --columns or --layer-column, not both.'],
    [{ 'skip-lines': '-1' }, '--skip-lines takes a whole number, not "-1".'],
    [{ encoding: 'klingon' }, '--encoding takes an encoding such as'],
  ])('%j is refused', (given, message) => expect(() => parseReadOptions(given)).toThrow(message));
});

describe('damaged files end in a sound graph or a clear error', () => {
  const SAMPLES = [
    '2 4 4\n1 1 2\n1 2 3\n2 1 3\n2 3 4\n',
    '1 1 2 1 0.5\n2 1 3 1 1\n1 1 1 2 1\n',
    'Title\nSource;Target;Type;layer;weight\n"a";"b;c";Directed;x;0,5\na;d;Undirected;y;1\n',
    'a,b,x\nb,c,x\nc,a,y\n',
    'SUID,interaction,name\n1,pp,a (pp) b\n',
    "source,target,layer,kind,type,source_name,target_name\n'=a,b,x,x,Undirected,A,B\n",
    'id,name,age,tags,v\na,Ann,"1,5",x;y,"[1, 2]"\nb,Bo,2,[\'z\'],"[3, 4]"\n',
    ':ID(P),n:int,v:float[],:LABEL\na,1,1;2,A;B\n',
    'nodeID nodeLabel\n1 a\n2 b\n',
    'layerID layerLabel\n1 x\n2 y\n',
    'a [1, 2]\nb [0.5, 3]\n',
    '#TYPE\nmultiplex\n#ACTOR ATTRIBUTES\nage,NUMERIC\n#ACTORS\na,1\n#VERTICES\na,x\n#EDGES\na,b,x\n',
    '<?xml version="1.0"?><graphml><key id="l" for="edge" attr.name="layer"><default>y</default></key>' +
      '<key id="json0" for="node" attr.name="v"/><key id="n" attr.name="n" attr.type="int"/><graph><node id="a">' +
      '<data key="json0">[1]</data><data key="n">1</data></node><edge source="a" target="b"><data key="l">x</data></edge></graph></graphml>',
    '{"elements":{"nodes":[{"data":{"id":"a","name":"A","v":[1,2],"t":["x"]}}],"edges":[{"data":{"source":"a","target":"b","layer":"x"}}]}}',
  ];
  const PIECES = [
    ...',;\t "\n\r#%[]{}<>&-.0\xe9\xff',
    'key',
    'name',
    'layer',
    'null',
    '999999999',
    '*',
    'NA',
    '1e999',
    '\\u0000',
    '\\ud800',
    '&#0;',
    '',
  ];
  const FLAGS = [
    ...[{}, {}, {}, {}, { 'skip-bad-rows': '' }, { 'skip-bad-rows': '' }, { header: 'yes' }, { header: 'no' }],
    ...['paper', 'comune', 'muxviz', 'mpx', 'graphml', 'json', 'matrix', 'dl', 'dot', 'gml', 'pajek'].map((format) => ({
      format,
    })),
    ...[{ columns: 'u,layer,v,target-layer', 'skip-bad-rows': '' }, { 'layer-per-file': '' }, { 'key-column': 'name' }],
    ...[{ 'layer-column': 'layer' }, { 'attribute-columns': '' }, { separator: 'space' }, { 'skip-lines': '1' }],
    ...[{ 'min-weight': '1' }, { 'split-by': 'weight', 'split-every': 'week' }, { 'layer-columns': 'work' }],
  ];

  const FIELD = fieldFiles().map(({ name, content }) => [name, content.toString('latin1')]);

  /** Some formats are known by their file's name. Where bytes are only overwritten, a container stays in one piece. */
  function damaged(random) {
    let [name, text] = random.next() < 0.25 ? ['sample', random.pick(SAMPLES)] : random.pick(FIELD);
    const binary = text.includes('\0');
    for (let edits = random.int(0, 4); edits > 0; edits--) {
      const [at, from] = [random.int(0, text.length), random.int(0, text.length)];
      const piece = random.next() < 0.7 ? random.pick(PIECES) : text.slice(from, from + random.int(1, 30));
      const cut = binary ? piece.length : random.pick([0, 0, 1, 1, 3, 10, 1000]);
      text = text.slice(0, at) + piece + text.slice(at + cut);
    }
    return [name, random.next() < 0.05 ? gzipSync(text) : Buffer.from(text, 'latin1')];
  }

  const rounds = Number(process.env.FIRMTRUSS_FUZZ_ROUNDS ?? 1000);
  test(`${rounds} seeded cases`, { timeout: 0 }, async () => {
    let graphs = 0;
    for (let seed = 0; seed < rounds; seed++) {
      const random = seeded(seed);
      const [name, content] = damaged(random);
      const files = { ...(random.next() < 0.3 && { one: SAMPLES[0] }), [name]: content };
      const attributes = random.next() < 0.1 ? damaged(random)[1] : undefined;
      const result = await read(files, { ...random.pick(FLAGS), attributes }).catch((error) => error);
      if (result instanceof Error) {
        expect(result, `seed ${seed}: ${result.stack}`).toBeInstanceOf(FirmTrussError);
        expect(result.message, `seed ${seed}`).not.toMatch(/undefined|\[object|firmtruss-files/);
        continue;
      }
      graphs++;
      const { keys, layers, vertexData } = result.dataset;
      const values = [...vertexData.values()].flatMap((data) =>
        Object.entries({ ...data.attributes, ...data.properties }),
      );
      const faults = [
        ...[...keys].map(keyFault),
        ...layers.map((layer) => nameFault('A layer', layer)),
        ...values.map(([name]) => propertyNameFault(name)),
        ...values.flatMap(([, value]) => value).map((item) => typeof item === 'number' && !Number.isFinite(item)),
      ];
      expect(faults.filter(Boolean), `seed ${seed}`).toEqual([]);
      expect(describeReport(result.report), `seed ${seed}`).not.toContain('undefined');
    }
    expect(graphs).toBeGreaterThan(rounds / 10);
  });
});
