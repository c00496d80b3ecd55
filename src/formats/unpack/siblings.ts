// Files that others refer to: by a muxViz config, or by CoMuNe's way of naming them.
import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { badInput, quote } from '../../core/error.js';
import { startOf } from '../input/bytes.js';
import { baseName, type SourceFile } from '../input/sourceFile.js';
import type { InputFile } from '../readOptions.js';

const isFile = async (path: string) => (await stat(path).catch(() => null))?.isFile() === true;

/** `X_nodes.txt`, `X_layers.txt` and `X_layout.txt`, for `X.edges` or `X_anything.edges`. */
export async function siblingsOf(edgeFiles: readonly InputFile[], given: readonly InputFile[]): Promise<InputFile[]> {
  const seen = new Set(given.map((file) => resolve(file.path)));
  const found: InputFile[] = [];
  for (const file of edgeFiles) {
    for (const ending of [/\.edges(\.gz)?$/i, /_[^_/\\]*\.edges(\.gz)?$/i].filter((end) => end.test(file.path))) {
      for (const suffix of ['nodes', 'layers', 'layout'].flatMap((what) => [`_${what}.txt`, `_${what}.txt.gz`])) {
        const path = file.path.replace(ending, suffix);
        if (seen.has(resolve(path))) continue;
        seen.add(resolve(path));
        if (await isFile(path)) found.push({ path, name: file.name.replace(ending, suffix) });
      }
    }
  }
  return found;
}

/**
 * Puts the files that a muxViz config names in its place. Its rows are `edges;label;layout`, or for an extended edge
 * list `edges;layers;layout`. Their paths are those of another machine, so a file is found by its last name: among
 * those given, or where `onDisk`, beside the config.
 */
export async function followConfigs(files: readonly SourceFile[], onDisk: boolean): Promise<SourceFile[]> {
  const result = new Map<unknown, SourceFile>(files.map((file) => [file, file]));
  const known = new Map(files.map((file) => [baseName(file.name), file]));
  for (const config of files) {
    const rows = await configRows(config);
    if (rows.length > 0) result.delete(config);
    const add = async (path: string, needed: boolean, facts: Partial<SourceFile>) => {
      const base = baseName(path);
      const beside = { path: join(dirname(config.path), base), name: join(dirname(config.name), base) };
      const file = known.get(base) ?? (onDisk && (await isFile(beside.path)) ? beside : undefined);
      if (!file && needed)
        throw badInput(`${config.name}: This muxViz config names ${quote(base)}. Give that file too.`);
      if (!file) return;
      if (needed && result.get(file)?.format)
        throw badInput(
          `${config.name}: Two files are called ${quote(base)}. List the layers' files without the config.`,
        );
      known.set(base, file);
      result.set(file, { ...file, mayBeUnrelated: false, ...facts });
    };
    for (const [edges, label = '', layout = ''] of rows) {
      const extended = rows.length === 1 && /\.(txt|csv)$/i.test(label);
      await add(edges, true, { format: 'muxviz', layer: extended ? undefined : label || undefined });
      for (const table of extended ? [label, layout] : [layout]) await add(table, false, {});
    }
  }
  return [...result.values()];
}

/** None where the file is no config. */
async function configRows(file: SourceFile): Promise<string[][]> {
  const text = (await startOf(file)).toString();
  const ending = /config/i.test(baseName(file.name)) ? /\.\w+$/ : /\.edges$/;
  if (text.length >= 2 ** 16 || !text.includes(';')) return [];
  const rows = (text.match(/\S.*/g) ?? []).map((line) => line.split(';').map((cell) => cell.trim()));
  return rows.every((cells) => cells.length > 1 && cells.length <= 3 && ending.test(cells[0])) ? rows : [];
}
