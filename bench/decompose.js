// Times `firmtruss decompose` against the published algorithm in C++, each run in a fresh process. Build first.
//   node bench/decompose.js [--runs 5] [GRAPH…]   the table of ratios
//   node bench/decompose.js --huge                a generated graph of 48 million edges in 24 layers
// Both programs time the decomposition alone. Peak memory is the whole process's, and needs GNU time.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { dataFolder, graphFile, hasRealData } from '../test/support/realData.js';
import { median, printHead, printRow } from './figures.js';
import { writeGraph } from './generator.js';

/** Graph → how many times faster than the baseline we mean to be. */
const TARGETS = { dblp: 3, homo: 3, sacchcere: 6, FAO: 60, ADHD: 60 };
/** The baseline is run no more once it has taken so long on a graph. */
const BASELINE_SECONDS = 20;
const HUGE = { edges: 48_000_000, layers: 24 };
const MAIN = join(import.meta.dirname, '../dist/app/main.js');
const BASELINE = resolve(process.env.FIRMTRUSS_BASELINE ?? join(dataFolder, '../baseline/decompose.cpp'));
const hasGnuTime = spawnSync('time', ['-f', '%M', 'true']).status === 0;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { huge: { type: 'boolean' }, runs: { type: 'string', default: '5' } },
});
if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs takes a positive whole number, not "${values.runs}".`);
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(TARGETS).join(', ')}.`);

const folder = mkdtempSync(join(tmpdir(), 'firmtruss-bench-'));
try {
  if (values.huge) decomposeHuge();
  else if (!existsSync(BASELINE)) console.log('Skipping the decomposition: set FIRMTRUSS_BASELINE to its C++ source.');
  else if (hasRealData) compare(positionals.length > 0 ? positionals : Object.keys(TARGETS), Number(values.runs));
} finally {
  rmSync(folder, { recursive: true });
}

function compare(names, runs) {
  const baseline = join(folder, 'baseline');
  run(process.env.CXX ?? 'g++', ['-O3', '-march=native', '-std=c++17', '-o', baseline, BASELINE]);
  printHead(['graph', 'edges', 'C++', 'firmtruss', 'times faster', 'target', 'on one thread', 'peak, C++ / firmtruss']);
  for (const name of names) {
    const file = plainCopy(graphFile(name));
    const theirs = [];
    const ours = [];
    const alone = [];
    for (let i = 0; i < runs; i++) {
      if (theirs.reduce((sum, { seconds }) => sum + seconds, 0) < BASELINE_SECONDS)
        theirs.push(measure(baseline, [file]));
      ours.push(decompose(file));
      alone.push(decompose(file, '--threads', '1'));
    }
    for (const { skylinePointCount, maxKByLambda } of [...ours, ...alone]) {
      if (!isDeepStrictEqual([skylinePointCount, maxKByLambda], [theirs[0].skylinePoints, theirs[0].maxKByLambda]))
        throw new Error(`The two programs disagree on ${name}.`);
    }
    const times = [theirs, ours, alone].map((results) => median(results.map(({ seconds }) => seconds)));
    const ratio = times[0] / times[1];
    printRow([
      name,
      ours[0].edgeCount.toLocaleString('en'),
      ...times.slice(0, 2).map((seconds) => `${seconds.toFixed(3)} s`),
      ratio.toFixed(1),
      ratio >= TARGETS[name] ? TARGETS[name] : `${TARGETS[name]}, missed`,
      (times[0] / times[2]).toFixed(1),
      [theirs, ours].map((results) => megabytes(median(results.map(({ peakKilobytes }) => peakKilobytes)))).join(' / '),
    ]);
  }
}

function decomposeHuge() {
  const file = join(folder, 'huge.txt');
  writeGraph(file, HUGE);
  const start = performance.now();
  const result = decompose(file);
  printHead(['edges', 'layers', 'vertices', 'largest k', 'largest λ', 'decomposition', 'with reading', 'peak']);
  printRow([
    ...[result.edgeCount, result.layerCount, result.vertexCount].map((count) => count.toLocaleString('en')),
    result.maxKByLambda[0],
    result.maxKByLambda.length,
    `${result.seconds.toFixed(0)} s`,
    `${((performance.now() - start) / 1000).toFixed(0)} s`,
    megabytes(result.peakKilobytes),
  ]);
}

function decompose(file, ...flags) {
  return measure(process.execPath, [MAIN, 'decompose', file, '--json', ...flags]);
}

/** The JSON that the program prints, and its peak memory. */
function measure(program, args) {
  if (!hasGnuTime) return { ...JSON.parse(run(program, args)), peakKilobytes: Number.NaN };
  const report = join(folder, 'peak.txt');
  const output = run('time', ['-f', '%M', '-o', report, program, ...args]);
  return { ...JSON.parse(output), peakKilobytes: Number(readFileSync(report, 'utf8')) };
}

function run(program, args) {
  const { status, error, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${[program, ...args].join(' ')} failed: ${error?.message ?? stderr}`);
  return stdout;
}

/** The baseline does not read gzip. */
function plainCopy(file) {
  if (!file.endsWith('.gz')) return file;
  const copy = join(folder, 'graph.txt');
  writeFileSync(copy, gunzipSync(readFileSync(file)));
  return copy;
}

function megabytes(kilobytes) {
  return Number.isNaN(kilobytes) ? 'unknown' : `${Math.round(kilobytes / 1024).toLocaleString('en')} MiB`;
}
