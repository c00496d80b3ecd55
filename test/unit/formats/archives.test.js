import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { packTar } from 'modern-tar';
import { afterAll, afterEach, expect, test, vi } from 'vitest';
import { fieldCases, fieldFiles } from '../../support/fieldCases.js';
import { read } from '../../support/files.js';

const temporary = mkdtempSync(join(tmpdir(), 'firmtruss-test-'));
for (const name of ['TMPDIR', 'TEMP']) vi.stubEnv(name, temporary);
afterEach(() => expect(readdirSync(temporary)).toEqual([]));
afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(temporary, { recursive: true });
});

const EDGES = 'source,target\na,b\nb,c\n';
const fixture = (name) => fieldFiles(fieldCases.filter(({ folder }) => folder === name))[0].content;

async function tar(files) {
  const entries = Object.entries(files).map(([name, body]) => ({ header: { name, size: body.length }, body }));
  return Buffer.from(await packTar(entries));
}

test('unrelated files are passed over, and named', async () => {
  const archive = await tar({
    'set/work.csv': EDGES,
    'set/people.csv': 'who,team\na,red\nb,red\nc,blue\n',
    'set/README': 'Made up.',
    'set/notes.txt': 'We made this up.\nPlease do not cite it in a talk.\nThanks\n',
    'set/counts.csv': 'year,count\n2001,4\n2002,9\n2003,17\n',
    'set/codebook.csv': 'name,meaning\nsource,who\n',
    'set/about.json': '{"title":"Made up"}',
    'set/blob.bin': '\0\0',
  });
  const { edges, vertices, report, notes } = await read({ 'set.tgz': gzipSync(archive) });
  expect([edges, report.vertexCount, vertices.c]).toEqual([
    ['a|b|work', 'b|c|work'],
    3,
    { attributes: { team: 'blue' } },
  ]);
  for (const name of ['README', 'about.json', 'blob.bin']) expect(notes).toContain(name);
  expect(report.files.filter(({ format }) => format.endsWith('not read'))).toHaveLength(3);
});

test('an edge file that is faulty or unclear is not passed over', async () => {
  const beside = async (content) => read({ 'a.tar': await tar({ 'x.csv': EDGES, 'y.txt': content }) });
  await expect(beside(`${EDGES}c\n`)).rejects.toThrow('a.tar/y.txt, line 4: The target is missing');
  await expect(beside('1 2 1\n2 3 1\n1 3 2\n3 1 2\n')).rejects.toThrow('a.tar/y.txt: The file does not say');
});

test('a workbook may lie in an archive', async () => {
  const { report } = await read(await tar({ 'ties.xlsx': fixture('xlsx-sheet-per-layer') }));
  expect(report.layers.map(({ name }) => name).sort()).toEqual(['lunch', 'work']);
});

test.each(['zip-comune', 'xlsx-one-sheet', 'parquet', 'tar-or-bz2'])('--max-bytes holds within %s', (name) =>
  expect(read(fixture(name), { 'max-bytes': '200' })).rejects.toThrow('larger than the limit of 200 bytes'),
);

test('a bomb is refused, also in a file that would be passed over', async () => {
  const bomb = gzipSync(await tar({ 'a.pdf': Buffer.alloc(20 * 2 ** 20), 'x.csv': EDGES }));
  await expect(read(bomb)).rejects.toThrow('unpacks to over 200 times its size');
});

test('archives do not nest without end', async () => {
  let archive = EDGES;
  for (let depth = 0; depth < 4; depth++) archive = await tar({ inner: archive });
  await expect(read(archive)).rejects.toThrow('Archives can nest 3 deep at most.');
});

test('an archive that is cut short is refused', async () => {
  await expect(read((await tar({ 'x.csv': EDGES })).subarray(0, 520))).rejects.toThrow(
    'This tar archive cannot be read',
  );
});

test('a muxViz config finds no file on disk unless siblings are allowed', () =>
  expect(read({ 'config.txt': '/data/a.edges;work;\n' })).rejects.toThrow('names "a.edges". Give that file too.'));

test('damaged Parquet that the library would decode for ever is refused', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  let outcome;
  read(readFileSync(join(import.meta.dirname, '../../fixtures/endless.parquet'))).catch((error) => {
    outcome = error.message;
  });
  while (!outcome) vi.advanceTimersByTime(await setTimeout(100, 1000));
  vi.useRealTimers();
  expect(outcome).toBe('graph.txt: This Parquet file cannot be read (its decoding does not end).');
});
