import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { firmnessMap } from '../../../app/commands/decompose.js';
import { progressBar } from '../../../app/progressBar.js';
import { READ_OPTIONS } from '../../../src/formats/readOptions.js';
import { writeFiles } from '../../support/files.js';

const root = join(import.meta.dirname, '../../..');
const MAIN = join(root, 'dist/app/main.js');
const manual = readFileSync(join(root, 'docs/files.md'), 'utf8');
const [{ path }] = writeFiles({
  'ties.csv': 'source,target,layer,weight\na,b,work,1\nb,c,work,1\na,c,work,2\nb,a,work,1\na,b,lunch,1\n',
  'people.csv': 'id;name;age;team\na;Ann;30;red\nb;Bob;41;red\nc;Cy;29;blue\n',
  'bare.txt': '1 2 1\n2 3 1\n1 3 2\n',
  'vectors.txt': 'z [1]\n',
});
const cwd = dirname(path);
const run = (...words) => spawnSync(process.execPath, [MAIN, ...words], { cwd, encoding: 'utf8' });

describe('firmtruss decompose', () => {
  test('takes a whole number of threads', () => {
    expect(run('decompose', 'ties.csv', '--threads', '3').stdout).toContain('Firmest (k, λ): (3, 1) (2, 2)');
    expect(run('decompose', 'ties.csv', '--threads', '0').stderr).toContain('It takes a whole number, 1 or more.');
  });

  test('prints JSON on stdout, and the report on stderr', () => {
    const { status, stdout, stderr } = run('decompose', 'ties.csv', '--attributes', 'vectors.txt', '--json');
    expect([status, JSON.parse(stdout)]).toEqual([
      0,
      {
        vertexCount: 3,
        linkCount: 3,
        edgeCount: 4,
        layerCount: 2,
        maxKByLambda: [3, 2],
        skylinePointCount: 4,
        seconds: expect.any(Number),
      },
    ]);
    expect(stderr).toContain('Graph: 3 vertices (and 1 without an edge)');
  });

  test('--dry-run prints the report that the manual shows, and no more', () => {
    const shown = /```text\n([^`]*)```/.exec(manual)[1];
    expect(run('decompose', 'ties.csv', 'people.csv', '--dry-run')).toMatchObject({
      status: 0,
      stdout: shown,
      stderr: '',
    });
  });

  test('flags reach the reader', () => {
    const { stdout } = run(
      'decompose',
      'bare.txt',
      '--columns',
      'source,target,layer',
      '--skip-bad-rows',
      '--dry-run',
      '--json',
    );
    expect(JSON.parse(stdout).layers).toEqual([
      { name: '1', edgeCount: 2 },
      { name: '2', edgeCount: 1 },
    ]);
  });

  test('the map has a row for each step', () => {
    expect(firmnessMap([5, 3, 3, ...Array(361).fill(2)]).split('\n')).toEqual([
      '    λ  k    has a FirmTruss',
      '    1  2–5  ████',
      '  2–3  2–3  ██',
      '4–364  2    █',
    ]);
    expect(firmnessMap([5000]).split('\n')[1].length).toBeLessThan(80);
  });
});

describe('firmtruss', () => {
  test('bad input exits with 2 and one line', () => {
    expect(run('decompose', 'gone.csv')).toMatchObject({
      status: 2,
      stdout: '',
      stderr: 'firmtruss: gone.csv: There is no such file.\n',
    });
  });

  test.each([[['decompose']], [['decompose', 'ties.csv', '--jsno']], [['decomposee']], [[]]])(
    'bad usage exits with 2: %j',
    (words) => {
      expect(run(...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--help') });
    },
  );

  test('--version and --help are results', () => {
    const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    expect(run('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
    expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('Exit codes:') });
  });

  test('a closed pipe ends it quietly', async () => {
    const child = spawn(process.execPath, [MAIN, 'decompose', 'ties.csv', '--dry-run'], { cwd });
    child.stdout.destroy();
    const [[status], errors] = await Promise.all([once(child, 'close'), child.stderr.toArray()]);
    expect([status, errors]).toEqual([0, []]);
  });

  test('the manual has every reading flag', () => {
    expect(READ_OPTIONS.filter(({ name }) => !manual.includes(`\`--${name}\``))).toEqual([]);
  });
});

describe('the progress bar', () => {
  function shown(isTTY, times) {
    const written = [];
    let time = 0;
    const bar = progressBar({ isTTY, columns: 36, write: (text) => written.push(text) }, () => time);
    for (time of times) bar.progress('Peeling', 0.5);
    bar.clear();
    return written;
  }

  test.skipIf(process.env.TERM === 'dumb')('waits, draws within the terminal, and clears itself', () => {
    expect(shown(true, [100])).toEqual([]);
    expect(shown(true, [100, 500, 510])).toEqual([`\r${'█'.repeat(12)}${'░'.repeat(12)}  50% Peeli\x1b[K`, '\r\x1b[K']);
  });

  test('is a rare, plain line in a log', () => expect(shown(false, [500, 11_000, 12_000])).toEqual(['Peeling: 50%\n']));
});
