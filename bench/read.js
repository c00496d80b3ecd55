// Whether reading takes linear time: one graph against several copies of it, side by side in one file.
// node bench/read.js [FILE in the paper's format] [COPIES]. Without a file, a made-up graph of dblp's size is used.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { unmonitored } from '../dist/src/core/workMonitor.js';
import { readDataset } from '../dist/src/formats/readDataset.js';
import { layersOf } from '../dist/src/graph/graph.js';
import { seeded } from '../test/support/random.js';

const read = (path) => readDataset([{ path, name: path }], {}, unmonitored);

if (process.argv[2] === '--measure') {
  const { report } = await read(process.argv[3]);
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const seconds = (userCPUTime + systemCPUTime) / 1e6;
  console.log(JSON.stringify({ edges: report.edgeCount, seconds, megabytes: Math.round(maxRSS / 1024) }));
} else {
  const [file, copies = '10'] = process.argv.slice(2);
  const rows = file ? await rowsOf(file) : madeUpRows();
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-bench-'));
  try {
    const [one, many] = [1, Number(copies)].map((times) => {
      const path = join(folder, `${times}.txt`);
      write(path, rows, times);
      // A process each, so that peak memory and compiled code are its own.
      return JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--measure', path]));
    });
    for (const { edges, seconds, megabytes } of [one, many]) {
      console.log(`${edges} edges: ${seconds.toFixed(2)} s of CPU, ${megabytes} MB at most`);
    }
    console.log(`${copies} times the edges took ${(many.seconds / one.seconds).toFixed(1)} times as long.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function rowsOf(path) {
  const { graph } = (await read(path)).dataset;
  return Array.from(graph.linkFrom).flatMap((u, link) =>
    Array.from(layersOf(graph, link), (layer) => [layer, u, graph.linkTo[link]]),
  );
}

function madeUpRows() {
  const random = seeded(1);
  return Array.from({ length: 1e6 }, () => [random.int(0, 9), random.int(0, 5e5), random.int(0, 5e5)]);
}

/** Each copy has vertices of its own. */
function write(path, rows, times) {
  const layers = rows.reduce((most, [layer]) => Math.max(most, layer + 1), 0);
  const vertices = rows.reduce((most, [, u, v]) => Math.max(most, u + 1, v + 1), 0);
  writeFileSync(path, `${layers} ${vertices * times} ${vertices * times}\n`);
  for (let copy = 0; copy < times; copy++) {
    const first = copy * vertices + 1;
    appendFileSync(path, rows.map(([layer, u, v]) => `${layer + 1} ${first + u} ${first + v}\n`).join(''));
  }
}
