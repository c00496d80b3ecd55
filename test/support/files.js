import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { readDataset } from '../../dist/src/formats/readDataset.js';
import { parseReadOptions } from '../../dist/src/formats/readOptions.js';
import { listLinks } from './graphs.js';

const root = mkdtempSync(join(tmpdir(), 'firmtruss-files-'));
afterAll(() => rmSync(root, { recursive: true }));

/** Writes { name: content } into a new folder, and returns the files as the reader takes them. */
export function writeFiles(contents) {
  const folder = mkdtempSync(join(root, 'f'));
  return Object.entries(contents).map(([name, content]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return { path, name };
  });
}

/** Reads one file's content, or { name: content }. `flags` are as on the command line, with the `attributes` file's content. */
export async function read(contents, { attributes, ...flags } = {}) {
  const single = typeof contents === 'string' || Buffer.isBuffer(contents);
  const options = parseReadOptions(flags);
  if (attributes !== undefined) [options.attributes] = writeFiles({ 'attributes.txt': attributes });
  return plain(await readDataset(writeFiles(single ? { 'graph.txt': contents } : contents), options, unmonitored));
}

/** A read as tests compare it: edges as sorted `from|to|layer`, and the vertices' data by key. */
export function plain({ dataset, report }) {
  const edges = listLinks(dataset).flatMap(({ from, to, layers }) => layers.map((layer) => `${from}|${to}|${layer}`));
  return {
    dataset,
    report,
    edges: edges.sort(),
    vertices: Object.fromEntries([...dataset.vertexData].map(([vertex, data]) => [dataset.keys.key(vertex), data])),
    leftOut: Object.fromEntries(report.leftOut.map(({ reason, count }) => [reason, count])),
    notes: [...report.files.flatMap((file) => file.notes), ...report.notes].join('\n'),
  };
}
