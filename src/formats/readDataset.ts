import { extname } from 'node:path';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import type { Dataset } from '../graph/dataset.js';
import { DatasetBuilder } from './build/datasetBuilder.js';
import { columnNamed } from './infer/columnNames.js';
import { ByteBudget } from './input/bytes.js';
import { type InputText, NOT_TEXT, openText } from './input/inputText.js';
import { baseName, type SourceFile } from './input/sourceFile.js';
import { type FileReader, type Part, recognise } from './read/recognise.js';
import type { InputFile, ReadOptions } from './readOptions.js';
import { listed, type ReadReport } from './report.js';
import type { TableSamples } from './tableSample.js';
import { joinParts } from './unpack/partFiles.js';
import { followConfigs, siblingsOf } from './unpack/siblings.js';
import { Unpacker } from './unpack/unpacker.js';

export { type InputFile, parseReadOptions, type ReadOptions } from './readOptions.js';
export { describeReport, type ReadReport } from './report.js';

/** What is kept of a reader once it has run. */
type FileRead = { readonly file: SourceFile } & Pick<FileReader, 'holdsEdges' | 'numbered' | 'afterEdges'>;
type OpenFile = { readonly text: InputText; readonly reader: FileReader };

/** What a shell's `*` picks up in a data set's folder, or in one that GDS exported. */
const PAPERWORK =
  /^(readme|licen[cs]e|copying)(\.(txt|md))?$|^(graph_info|graph-capabilities|[\w-]+-schema|\w+-mappings)\.csv$|^(_SUCCESS|\.userinfo)$/i;

/** Reads files into one graph, each in the format that its content shows, and says how it understood them. */
export async function readDataset(
  files: readonly InputFile[],
  options: ReadOptions,
  monitor: WorkMonitor,
  samples?: TableSamples,
): Promise<{ dataset: Dataset; report: ReadReport }> {
  const unpacker = new Unpacker(options, monitor);
  try {
    const plain: SourceFile[] = [];
    for (const file of files) plain.push(...(await unpacker.unpack(file)));
    const attributes = options.attributes ? await unpacker.unpack(options.attributes) : [];
    const isPaperwork = ({ name }: InputFile) => plain.length > 1 && PAPERWORK.test(baseName(name));
    const parts = await joinParts(plain.filter((file) => !isPaperwork(file)));
    const data = await followConfigs(parts, options.siblings === true);
    const passedOver = [...plain.filter(isPaperwork).map(({ name }) => name), ...unpacker.passedOver];
    if (data.length === 0)
      throw badInput(
        `Name at least one file with edges.${passedOver.length > 0 ? ` Passed over: ${listed(passedOver)}.` : ''}`,
      );

    const builder = new DatasetBuilder(
      options,
      data.map(({ name }) => name),
      monitor,
      samples,
    );
    if (passedOver.length > 0)
      builder.notes.push(`${listed(passedOver)} ${passedOver.length > 1 ? 'were' : 'was'} passed over.`);
    await readInto(builder, data, attributes);
    monitor.progress('Sorting the edges', 0);
    const read = builder.build();
    const { vertexCount, edgeCount, skippedRows, leftOut } = read.report;
    if (vertexCount > 0 && (edgeCount > 0 || options.minWeight === undefined)) return read;
    const cause =
      skippedRows[0] ?? (leftOut.length > 0 ? `Left out: ${listed(leftOut.map(({ reason }) => reason))}.` : '');
    throw badInput(`No edge was found in ${listed(data.map(({ name }) => name))}. ${cause}`.trim());
  } finally {
    await unpacker.removeFiles();
  }
}

async function readInto(builder: DatasetBuilder, data: readonly SourceFile[], attributes: readonly SourceFile[]) {
  const { options } = builder;
  const budget = new ByteBudget(options);
  const listedFiles = await readAll(data, 'listed', budget, builder);
  if (!listedFiles.some(({ holdsEdges }) => holdsEdges)) {
    const hint = 'If one is an edge table, name its columns with --source-column and --target-column.';
    const formats = listed(builder.files.map(({ name, format }) => `${name} (${format})`));
    const causes = builder.notes.join(' ');
    throw badInput(`No file holds edges${formats ? `: ${formats}. ${hint}` : '.'} ${causes}`.trim());
  }
  const numbered = listedFiles.flatMap(({ file, numbered }) => (options.siblings && numbered ? file : []));
  const siblings = await siblingsOf(numbered, [...data, ...attributes]);
  const tables = [...listedFiles, ...(await readAll(siblings, 'sibling', budget, builder))];
  for (const table of tables) table.afterEdges?.();
  for (const table of await readAll(attributes, 'attributes', budget, builder)) table.afterEdges?.();
  refuseUnusedFlags(builder);
}

/** How an edge table is read depends on whether it is the only one, so files wait, open, until that is known. */
async function readAll(
  files: readonly SourceFile[],
  part: Part,
  budget: ByteBudget,
  builder: DatasetBuilder,
): Promise<FileRead[]> {
  const done: FileRead[] = [];
  const open = new Set<InputText>();
  const [waiting, undecided]: OpenFile[][] = [[], []];
  let withEdges = 0;
  const read = async ({ text, reader: first }: OpenFile) => {
    builder.begin(text);
    builder.alone = withEdges <= 1;
    const { read, holdsEdges, numbered, afterEdges } = first.decide?.() ?? first;
    await read?.();
    done.push({
      file: text.file,
      holdsEdges: holdsEdges && !builder.withoutEdges.has(text.report),
      numbered,
      afterEdges,
    });
    open.delete(text);
    await text.close();
  };
  /** A file of an archive that is in no format of ours is passed over. One that is, and is faulty, stops the read. */
  const unlessForeign = (file: SourceFile) => (error: unknown) => {
    const foreign =
      error instanceof FirmTrussError && (error.code === 'UNSUPPORTED_FORMAT' || error.message.endsWith(NOT_TEXT));
    if (!foreign || !file.mayBeUnrelated || (builder.file?.name === file.name && builder.file.rowCount > 0))
      throw error;
    if (builder.file?.name === file.name) builder.files.pop();
    builder.notes.push(`Passed over ${error.message}`);
  };
  try {
    for (const file of files) {
      const text = await openText(file, builder.options.encoding, budget, builder.monitor).catch(unlessForeign(file));
      if (!text) continue;
      open.add(text);
      const place = { likeFirst: extname(file.name) === extname(files[0].name), only: files.length === 1 };
      const reader = await recognise(text, builder, part, place);
      (reader.decide ? undecided : waiting).push({ text, reader });
      if (reader.holdsEdges === true || reader.numbered) withEdges++;
      for (const next of withEdges > 1 ? waiting.splice(0) : []) await read(next).catch(unlessForeign(next.text.file));
    }
    for (const next of [...waiting, ...undecided]) await read(next).catch(unlessForeign(next.text.file));
  } finally {
    for (const text of open) await text.close();
  }
  return done;
}

/** A misspelt column must not pass as if it had been used. */
function refuseUnusedFlags({ options, vertexColumns, namingColumns, weights }: DatasetBuilder): void {
  if (options.minWeight !== undefined && weights.count === 0)
    throw badInput('--min-weight needs weights, and no edge has one. --weight-column names their column.');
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
