import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { Watch } from '../core/watch.js';
import type { Dataset } from '../graph/dataset.js';
import { DatasetBuilder } from './build/datasetBuilder.js';
import { columnNamed } from './infer/columnNames.js';
import { type InputText, openText } from './input/inputText.js';
import { DEFAULT_MAX_BYTES } from './limits.js';
import { type FileReader, type Part, recognise } from './read/recognise.js';
import type { InputFile, ReadOptions } from './readOptions.js';
import { listed, type ReadReport } from './report.js';

export { type InputFile, parseReadOptions, type ReadOptions } from './readOptions.js';
export { describeReport, type ReadReport } from './report.js';

/** What is kept of a reader once it has run. */
type FileRead = { readonly file: InputFile } & Omit<FileReader, 'read'>;

/** What a shell's `*` picks up in a data set's folder. */
const PAPERWORK = /^(readme|licen[cs]e|copying)(\.(txt|md))?$/i;

/** Reads files into one graph, each in the format that its content shows, and says how it understood them. */
export async function readDataset(
  files: readonly InputFile[],
  options: ReadOptions,
  watch: Watch,
): Promise<{ dataset: Dataset; report: ReadReport }> {
  const isPaperwork = ({ name }: InputFile) => files.length > 1 && PAPERWORK.test(basename(name));
  const data = files.filter((file) => !isPaperwork(file));
  if (data.length === 0) throw badInput('Name at least one file with edges.');
  const builder = new DatasetBuilder(
    options,
    data.map(({ name }) => name),
  );
  builder.notes.push(...files.filter(isPaperwork).map(({ name }) => `${name} was passed over.`));
  const budget = { most: options.maxBytes ?? DEFAULT_MAX_BYTES, used: 0, setting: options.maxBytesSetting };
  const open = (file: InputFile) => openText(file, options.encoding, budget, watch);

  const listedFiles = await readAll(data, 'listed', open, builder);
  if (!listedFiles.some(({ holdsEdges }) => holdsEdges)) {
    const hint = 'If one is an edge table, name its columns with --source-column and --target-column.';
    const formats = listed(builder.files.map(({ name, format }) => `${name} (${format})`));
    throw badInput(`No file holds edges: ${formats}. ${hint}`);
  }
  const numbered = listedFiles.flatMap(({ file, numbered }) => (options.siblings && numbered ? file : []));
  const siblings = await siblingsOf(numbered, options.attributes ? [...files, options.attributes] : files);
  const tables = [...listedFiles, ...(await readAll(siblings, 'sibling', open, builder))];
  for (const table of tables) table.afterEdges?.();
  const attributes = await readAll(options.attributes ? [options.attributes] : [], 'attributes', open, builder);
  for (const table of attributes) table.afterEdges?.();
  refuseUnusedFlags(builder);

  watch.progress('Sorting the edges', 0);
  const read = builder.build();
  if (read.report.vertexCount > 0) return read;
  const [skipped] = read.report.skippedRows;
  throw badInput(`No edge was found in ${listed(data.map(({ name }) => name))}.${skipped ? ` ${skipped}` : ''}`);
}

/** How an edge table is read depends on whether it is the only one, so files wait, open, until that is known. */
async function readAll(
  files: readonly InputFile[],
  part: Part,
  open: (file: InputFile) => Promise<InputText>,
  builder: DatasetBuilder,
): Promise<FileRead[]> {
  const done: FileRead[] = [];
  const waiting: { text: InputText; file: InputFile; reader: FileReader }[] = [];
  let withEdges = 0;
  try {
    for (const [i, file] of files.entries()) {
      const text = await open(file);
      const reader = await recognise(text, builder, part, { first: i === 0, only: files.length === 1 }).catch(
        async (error) => {
          await text.close();
          throw error;
        },
      );
      waiting.push({ file, text, reader });
      if (reader.holdsEdges) withEdges++;
      while (waiting.length > 0 && (withEdges > 1 || i === files.length - 1)) {
        const [next] = waiting;
        const { read, ...rest } = next.reader;
        builder.begin(next.text.report);
        await read(withEdges === 1);
        done.push({ file: next.file, ...rest });
        await waiting.shift()?.text.close();
      }
    }
  } finally {
    for (const { text } of waiting) await text.close();
  }
  return done;
}

/** `X_nodes.txt`, `X_layers.txt` and `X_layout.txt`, for `X.edges` or `X_anything.edges`. */
async function siblingsOf(edgeFiles: readonly InputFile[], given: readonly InputFile[]): Promise<InputFile[]> {
  const seen = new Set(given.map((file) => resolve(file.path)));
  const found: InputFile[] = [];
  for (const file of edgeFiles) {
    for (const ending of [/\.edges(\.gz)?$/i, /_[^_/\\]*\.edges(\.gz)?$/i].filter((end) => end.test(file.path))) {
      for (const suffix of ['nodes', 'layers', 'layout'].flatMap((what) => [`_${what}.txt`, `_${what}.txt.gz`])) {
        const path = file.path.replace(ending, suffix);
        if (seen.has(resolve(path))) continue;
        seen.add(resolve(path));
        if ((await stat(path).catch(() => null))?.isFile())
          found.push({ path, name: file.name.replace(ending, suffix) });
      }
    }
  }
  return found;
}

/** A misspelt column must not pass as if it had been used. */
function refuseUnusedFlags({ options, vertexColumns, namingColumns }: DatasetBuilder): void {
  const missing = (name: string | undefined, among: Set<string>) =>
    name !== undefined && columnNamed([...among], name) < 0;
  const unknown =
    options.attributeColumns?.find((name) => missing(name, vertexColumns)) ??
    [options.keyColumn, options.nameColumn].find((name) => missing(name, namingColumns));
  if (unknown === undefined) return;
  throw badInput(
    `No vertex has a column ${quote(unknown)}.${didYouMean(unknown, [...namingColumns, ...vertexColumns])}`,
  );
}
