import { quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { InputText } from '../input/inputText.js';
import type { Role } from '../readOptions.js';
import { listed } from '../report.js';
import { bareLayoutOf, undecided } from './bareColumns.js';
import {
  areFractions,
  areNumbers,
  distinctCount,
  endLikePairs,
  listsNeighbours,
  type Rows,
  sharedCount,
  valuesOf,
} from './behaviour.js';
import {
  amountColumn,
  cytoscapeEdgeColumn,
  endColumns,
  isBookkeeping,
  layerColumn,
  pairsOf,
  weightColumn,
} from './columnNames.js';
import { assignRole, type Column, type EdgeSample, flaggedColumn } from './edgeSample.js';
import { looksLikeHeader } from './findHeader.js';
import { isTwoMode } from './matrixShape.js';
import { type PaperHeader, paperHeaderOf } from './paperHeader.js';
import { isComment, isNumeric, usualWidth } from './sampleRows.js';
import { agreement, headerOf, type Table } from './sampleTable.js';
import { findValueColumns } from './valueColumns.js';

/** How to read the rows of an edge table. */
export interface EdgeLayout {
  readonly format: string;
  readonly columns: readonly Column[];
  readonly header?: readonly string[];
  readonly paperHeader?: PaperHeader;
  /** Whether the first rows hold only numbers. */
  readonly numeric: boolean;
  /** Whether the two ends are numbered apart, each from 1. */
  readonly twoMode?: boolean;
}

/** More than a sample holds, unless its header is far wider than its rows. */
const CELLS_JUDGED = 200_000;

export const TWO_MODE =
  'It is a two-mode matrix, or not square: its rows and its columns are not the same vertices. ' +
  'Edges between two kinds of vertex form no triangle, so first project it onto one kind.';

export function edgeLayoutOf(text: InputText, table: Table, builder: DatasetBuilder): EdgeLayout {
  const { options } = builder;
  const width = usualWidth(table.rows);
  const numeric = isNumeric(table.rows.slice(table.rows.length > 1 ? 1 : 0));
  const rows = table.rows.filter(({ cells }, i) => i === 0 || !isComment(cells, cells.length === width, numeric));
  const konect = /^\s*% ?(sym|asym|bip)\b/.exec(text.head)?.[1];
  const paperHeader = table.kind === 'unknown' && !konect ? paperHeaderOf(rows, builder) : undefined;
  const layout = (format: string, columns: readonly Column[], header?: readonly string[]): EdgeLayout => ({
    format,
    columns: options.layerPerFile
      ? columns.map((column) => (/^(target-)?layer$/.test(column) ? 'skip' : column))
      : columns,
    header,
    paperHeader,
    numeric,
    twoMode: konect === 'bip',
  });
  const named = options.sourceColumn ?? options.targetColumn ?? options.layerColumn ?? options.layerColumns;
  const flagged = named !== undefined || options.columns !== undefined || options.format !== undefined;
  if (!flagged && table.kind === 'unknown' && !paperHeader?.sure && !konect) refuseRagged(table, builder);
  if (paperHeader || konect) builder.samples?.setHeader(builder.file, paperHeader && rows[0].cells);
  if (paperHeader) return layout("the paper's format", ['layer', 'source', 'target']);
  if (konect) return layout('KONECT', options.columns ?? ['source', 'target', 'weight', 'time']);

  if (!flagged && !endColumns(rows[0].cells)?.sure) refuseNeighbourColumns(table, builder);
  const headed =
    table.kind !== 'unknown' ||
    (options.header ?? ((named ?? options.weightColumn) !== undefined || looksLikeHeader(rows, builder)));
  const header = headed ? headerOf(table) : undefined;
  builder.samples?.setHeader(builder.file, header);
  if (options.columns) return layout('edge table', options.columns, header);
  const data = rows.slice(headed ? 1 : 0).map(({ cells }) => cells);
  if (!flagged && !(header && endColumns(header)?.sure) && isTwoMode(data, header)) throw builder.failure(TWO_MODE);

  const byName = (guess: boolean) =>
    header &&
    columnsByName(
      { header, rows: data.slice(0, CELLS_JUDGED / header.length), columns: header.map(() => 'skip'), isTable: true },
      guess,
      builder,
    );
  const columns = byName(header !== undefined && Math.max(amountColumn(header), weightColumn(header)) >= 0);
  if (columns) return layout('edge table', columns, header);
  const bare = columnsByRows(text, data, header, builder);
  const found = bare?.columns ?? (width > 3 && byName(true));
  if (found) return layout(bare?.format ?? 'edge table', found, header);
  const dataWidth = usualWidth(rows.slice(headed ? 1 : 0));
  throw undecided(
    data.filter((cells) => cells.length === dataWidth),
    builder,
  );
}

/** Rows of many lengths are no table, and to skip those that do not fit would give a wrong graph. */
function refuseRagged(table: Table, builder: DatasetBuilder): void {
  const rows = table.rows.map(({ cells }) => cells);
  if (rows.length < 5 || agreement(table) > 0.7 || new Set(rows.map((cells) => cells.length)).size < 3) return;
  const sif =
    sharedCount(valuesOf(rows, 0), valuesOf(rows, 1)) === 0 && 2 * distinctCount(valuesOf(rows, 1)) <= rows.length;
  const reading = sif
    ? 'a vertex, a layer and its neighbours, give --format sif'
    : 'a vertex and its neighbours, give --format adjlist';
  throw builder.failure(`Its rows differ in length, so it is no edge table. If each row is ${reading}.`);
}

function refuseNeighbourColumns({ rows: [top, ...below] }: Table, builder: DatasetBuilder): void {
  const rows = below.map(({ cells }) => cells);
  if (!listsNeighbours(rows)) return;
  const headed = sharedCount(top.cells, rows.flat()) === 0;
  const asList = `--format adjlist${headed ? ` --skip-lines ${top.line}` : ''}`;
  throw builder.failure(
    `Three or more of its columns hold vertices. If each row is a vertex and its neighbours, give ${asList}. Otherwise say what each column holds with --columns.`,
  );
}

function columnsByRows(text: InputText, data: Rows, header: readonly string[] | undefined, builder: DatasetBuilder) {
  const { options, file } = builder;
  const width = usualWidth(data.map((cells) => ({ cells })));
  const rows = data.filter((cells) => cells.length === width);
  const skipped: Role[] = header?.[0] === '' ? ['skip'] : [];
  const columns = Array.from({ length: width }, (_, i) => rows.map((cells) => cells[i])).slice(skipped.length);
  if (columns.length < 2) {
    const cause =
      'Its rows have one column, and an edge needs two. If they have an unusual separator, give --separator.';
    throw builder.failure(data.length === 0 ? 'The file has a header and no rows.' : cause);
  }
  const context = {
    format: text.file.format ?? options.format,
    name: file.name.replace(/\.gz$/i, ''),
    isLayer: !builder.alone || options.layerPerFile === true,
  };
  const found = bareLayoutOf(columns, context);
  if (!found) return undefined;
  if (found.why) builder.note(`No header says what the columns hold, but ${found.why}. --columns overrides this.`);
  const thirds = width === 2 ? valuesOf(data, 2) : [];
  const someWeights =
    areFractions(thirds) || (thirds.length > 1 && areNumbers(thirds) && distinctCount(valuesOf(data, 0)) < data.length);
  const roles: Role[] = [...skipped, ...found.roles.slice(0, columns.length)];
  return { format: found.format, columns: someWeights ? [...roles, 'weight' as const] : roles };
}

/** Undefined where the names say nothing of the edges. With `guess`, the values may show which are the vertices. */
function columnsByName(sample: EdgeSample, guess: boolean, builder: DatasetBuilder): Column[] | undefined {
  const { header, rows, columns } = sample;
  const { options } = builder;
  const assign = (column: number | undefined, role: Column) => assignRole(sample, column, role, builder);
  const layer = flaggedColumn(header, options.layerColumn, builder) ?? layerColumn(header);
  const others = header.flatMap((cell, i) =>
    isBookkeeping(cell) || i === layer || i === weightColumn(header) ? [] : i,
  );
  const words = others.filter((column) => !areNumbers(valuesOf(rows, column)));
  const alike = () => endLikePairs(rows, words);

  // Vertices may be numbered as years are, so `from` and `to` stand unless there are better columns.
  const ends = endColumns(header, rows) ?? (alike().length === 0 ? endColumns(header) : undefined);
  assign(flaggedColumn(header, options.sourceColumn, builder) ?? ends?.source, 'source');
  assign(flaggedColumn(header, options.targetColumn, builder) ?? ends?.target, 'target');
  if (!columns.includes('source') && !columns.includes('target')) {
    const needed = layer >= 0 || options.layerColumns !== undefined || endColumns(header) !== undefined;
    const pair =
      layer >= 0 && others.length === 2 ? others : (needed || guess) && alike().length === 1 ? alike()[0] : undefined;
    if (cytoscapeEdgeColumn(header) >= 0 && layer >= 0) assign(cytoscapeEdgeColumn(header), 'source (layer) target');
    else if (pair) {
      [columns[pair[0]], columns[pair[1]]] = ['source', 'target'];
      if (pair !== others)
        builder.note(
          'The two columns that share their values are the vertices. --source-column and --target-column name others.',
        );
    } else if (!needed) return undefined;
  }
  if (!columns.includes('source (layer) target') && !(columns.includes('source') && columns.includes('target'))) {
    const [pair] = endLikePairs(rows, others);
    const example = pair
      ? `, as in --source-column ${quote(header[pair[0]])} --target-column ${quote(header[pair[1]])}`
      : '';
    throw builder.failure(
      `Name the two vertex columns with --source-column and --target-column${example}. It has ${listed(header.map(quote))}.`,
    );
  }
  for (const { source, target, stem } of pairsOf(header)) {
    const layers =
      stem.startsWith('layer') && !columns.includes('layer') && !(options.layerColumn ?? options.layerColumns);
    const names = /^(name|label|preferredname)$/.test(stem) && !columns.includes('source name');
    if (columns[source] !== 'skip' || columns[target] !== 'skip' || !(layers || names)) continue;
    assign(source, layers ? 'layer' : 'source name');
    assign(target, layers ? 'target-layer' : 'target name');
  }
  findValueColumns(sample, builder);
  return columns;
}
