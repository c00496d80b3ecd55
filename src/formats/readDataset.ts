import { stat } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { badInput, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import type { Watch } from '../core/watch.js';
import type { Dataset } from '../graph/dataset.js';
import { columnNamed } from './columnNames.js';
import { DatasetBuilder } from './datasetBuilder.js';
import { planEdges } from './edgePlan.js';
import { type ByteBudget, type InputText, openText } from './inputText.js';
import { DEFAULT_MAX_BYTES } from './limits.js';
import { isJson, readCytoscape } from './readCytoscape.js';
import { readEdgeTable } from './readEdgeTable.js';
import { isXml, readGraphml } from './readGraphml.js';
import { isMpx, readMpx } from './readMpx.js';
import { type InputFile, type ReadOptions, SEPARATORS } from './readOptions.js';
import { isVectorFile, readVectors } from './readVectors.js';
import { readLayerTable, readVertexTable } from './readVertexTable.js';
import { counted, listed, type ReadReport } from './report.js';
import { sampleTable } from './sampleTable.js';

export { type InputFile, parseReadOptions, type ReadOptions } from './readOptions.js';
export { describeReport, type ReadReport } from './report.js';

/** Why a file is read: the user listed it, it lay beside one that they listed, or it is `--attributes`. */
type Part = 'listed' | 'sibling' | 'attributes';

/** What a shell's `*` picks up in a data set's folder. */
const PAPERWORK = /^(readme|licen[cs]e|copying)(\.(txt|md))?$/i;
const NO_EDGES = /_(nodes|layers|layout)\.txt(\.gz)?$/i;

/** Reads files into one graph, each in the format that its content shows, and says how it understood them. */
export async function readDataset(
  files: readonly InputFile[],
  options: ReadOptions,
  watch: Watch,
): Promise<{ dataset: Dataset; report: ReadReport }> {
  if (files.length === 0) throw badInput('Name at least one file.');
  const isPaperwork = ({ name }: InputFile) => files.length > 1 && PAPERWORK.test(basename(name));
  const data = files.filter((file) => !isPaperwork(file));
  const reading = new Reading(data, options, watch);
  const { builder } = reading;
  for (const file of files) if (isPaperwork(file)) builder.notes.push(`${file.name} was passed over.`);
  for (const file of data) await reading.read(file, 'listed');
  for (const file of await reading.siblings()) await reading.read(file, 'sibling');
  reading.storeVertexTables();
  if (options.attributes) await reading.read(options.attributes, 'attributes');
  reading.storeVertexTables();

  refuseUnusedFlags(builder);
  if (!reading.metEdges) {
    const hint = 'If one is an edge table, name its columns with --source-column and --target-column.';
    const formats = listed(builder.files.map(({ name, format }) => `${name} (${format})`));
    throw badInput(`No file holds edges: ${formats}. ${hint}`);
  }
  watch.progress('Sorting the edges', 0);
  const read = builder.build();
  if (read.report.vertexCount > 0) return read;
  const [skipped] = read.report.skippedRows;
  throw badInput(`No edge was found in ${listed(data.map(({ name }) => name))}.${skipped ? ` ${skipped}` : ''}`);
}

/** A misspelt column must not pass as if it had been used. */
function refuseUnusedFlags({ options, vertexColumns, namingColumns }: DatasetBuilder): void {
  const all = [...namingColumns, ...vertexColumns];
  const missing = (name: string | undefined, among: readonly string[]) =>
    name !== undefined && columnNamed(among, name) < 0;
  const unknown =
    options.attributeColumns?.find((name) => missing(name, [...vertexColumns])) ??
    [options.keyColumn, options.nameColumn].find((name) => missing(name, [...namingColumns]));
  if (unknown !== undefined) throw badInput(`No vertex has a column ${quote(unknown)}.${didYouMean(unknown, all)}`);
}

class Reading {
  readonly builder: DatasetBuilder;
  metEdges = false;
  private readonly budget: ByteBudget;
  /** Whether one file has all the layers. */
  private readonly alone: boolean;
  /** Edge lists of bare numbers, whose names may lie beside them. */
  private readonly numbered: InputFile[] = [];
  private readonly vertexTables: (() => void)[] = [];

  constructor(
    private readonly files: readonly InputFile[],
    private readonly options: ReadOptions,
    private readonly watch: Watch,
  ) {
    this.builder = new DatasetBuilder(
      options,
      files.map((file) => file.name),
    );
    this.budget = { most: options.maxBytes ?? DEFAULT_MAX_BYTES, used: 0 };
    this.alone =
      files.filter(({ name }) => !NO_EDGES.test(name) && !/nodes|vertices/i.test(basename(name))).length <= 1;
  }

  async read(file: InputFile, part: Part): Promise<void> {
    const { builder } = this;
    const text = await openText(file, this.options.encoding, this.budget, this.watch);
    builder.begin(text.report);
    try {
      const reader = part === 'listed' ? this.graphReader(text) : undefined;
      this.metEdges ||= reader !== undefined;
      if (reader) await reader(text, builder);
      else if (isVectorFile(text.head)) await readVectors(text, builder);
      else await this.readTable(file, text, part);
    } finally {
      await text.close();
    }
  }

  storeVertexTables(): void {
    for (const store of this.vertexTables.splice(0)) store();
  }

  /** `X_nodes.txt`, `X_layers.txt` and `X_layout.txt`, for `X.edges` or `X_anything.edges`. */
  async siblings(): Promise<InputFile[]> {
    if (!this.options.siblings) return [];
    const seen = new Set([...this.files, this.options.attributes ?? []].flat().map((file) => resolve(file.path)));
    const found: InputFile[] = [];
    for (const file of this.numbered) {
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

  /** The reader of a format that holds a whole graph. A table beside such a file stays a table, whatever `--format`. */
  private graphReader({ head, report }: InputText) {
    const { format } = this.options;
    const forced = report === this.builder.files[0] ? format : undefined;
    const free = format === undefined;
    if (forced === 'graphml' || ((free || format === 'graphml') && isXml(head))) return readGraphml;
    if (forced === 'cytoscape' || ((free || format === 'cytoscape') && isJson(head))) return readCytoscape;
    const mpx = isMpx(head) || /\.mpx(\.gz)?$/i.test(report.name);
    return forced === 'mpx' || ((free || format === 'mpx') && mpx) ? readMpx : undefined;
  }

  private async readTable(file: InputFile, text: InputText, part: Part): Promise<void> {
    const { builder, options } = this;
    const separator = text.head.includes(options.separator ?? '') ? options.separator : undefined;
    const layout = part === 'listed' ? options : { keyColumn: options.keyColumn, separator };
    const table = await sampleTable(text, layout, part === 'attributes');
    if (!table) {
      if (!text.whole) throw builder.failure('No row was found in the first 128 KiB.');
      if (part === 'attributes' || this.files.length === 1) throw builder.failure('The file has no rows.');
      text.report.format = 'empty';
      return;
    }
    const named = Object.entries(SEPARATORS).find(([, mark]) => mark === table.separator);
    text.report.separator = named?.[0] ?? table.separator;
    if (table.titleCount > 0) {
      builder.note(
        `The table starts on line ${table.rows[0].line}, below ${counted(table.titleCount, 'title or comment line')}.`,
      );
    }
    const edgesByFlag = part === 'listed' && this.files.length === 1 && (options.columns ?? options.sourceColumn);
    if (table.kind === 'layers') await readLayerTable(text, table, builder);
    else if (part === 'attributes' || (table.kind === 'vertices' && !edgesByFlag)) {
      const store = await readVertexTable(text, table, builder);
      this.vertexTables.push(() => {
        builder.file = text.report;
        store();
      });
    } else if (part === 'sibling') text.report.format = 'no nodeID or layerID header, so not read';
    else {
      const plan = planEdges(table, builder, this.alone);
      await readEdgeTable(text, table, plan, builder);
      this.metEdges = true;
      if (plan.numeric) this.numbered.push(file);
    }
    if (part === 'sibling') builder.note('Found beside the edges. --no-siblings leaves it out.');
  }
}
