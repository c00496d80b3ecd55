import { quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { Role } from '../readOptions.js';
import { listed } from '../report.js';
import {
  columnNamed,
  cytoscapeEdgeColumn,
  endColumns,
  isBookkeeping,
  isDirection,
  layerColumn,
  pairsOf,
  plainName,
  weightColumn,
} from './columnNames.js';
import { inferRoles, looksLikeHeader, type PaperHeader, paperHeaderOf } from './inferColumns.js';
import { isComment, isNumeric, type SampleRow, usualWidth } from './sampleRows.js';
import { headerOf, type Table } from './sampleTable.js';

export type Column = Role | 'direction' | 'source name' | 'target name' | 'source (layer) target';

/** How to read the rows of an edge table. */
export interface EdgeLayout {
  readonly format: string;
  readonly columns: readonly Column[];
  readonly header?: readonly string[];
  readonly paperHeader?: PaperHeader;
  /** Whether the first rows hold only numbers. */
  readonly numeric: boolean;
}

/** Under a header, this many rows show what a column holds. */
const ROWS_JUDGED = 500;

/** `alone` says that no other file can hold further layers. */
export function edgeLayoutOf(table: Table, builder: DatasetBuilder, alone: boolean): EdgeLayout {
  const { options } = builder;
  const width = usualWidth(table.rows);
  const numeric = isNumeric(table.rows.slice(table.rows.length > 1 ? 1 : 0));
  const rows = table.rows.filter(({ cells }, i) => i === 0 || !isComment(cells, cells.length === width, numeric));
  const paperHeader = table.kind === 'unknown' ? paperHeaderOf(rows, builder) : undefined;
  const layout = (format: string, columns: readonly Column[], header?: readonly string[]): EdgeLayout => ({
    format,
    columns: options.layerPerFile
      ? columns.map((column) => (/^(target-)?layer$/.test(column) ? 'skip' : column))
      : columns,
    header,
    paperHeader,
    numeric,
  });
  if (paperHeader) return layout("the paper's format", ['layer', 'source', 'target']);

  const named = options.sourceColumn ?? options.targetColumn ?? options.layerColumn;
  const headed =
    table.kind !== 'unknown' || (options.header ?? (named !== undefined || looksLikeHeader(rows, builder)));
  const header = headed ? headerOf(table) : undefined;
  const data = headed ? rows.slice(1) : rows;
  if (options.columns) return layout('edge table', options.columns, header);
  const columns = header && columnsByName(header, data.slice(0, ROWS_JUDGED), builder, alone);
  if (columns) return layout('edge table', columns, header);
  const inferred = inferRoles(data, builder, alone, header);
  return layout(inferred.format, inferred.roles, header);
}

/** Null where the names say nothing of the vertices. */
function columnsByName(
  header: readonly string[],
  rows: readonly SampleRow[],
  builder: DatasetBuilder,
  alone: boolean,
): Column[] | null {
  const { options } = builder;
  const columns: Column[] = header.map(() => 'skip');
  const flagged = (name: string | undefined) => flaggedColumn(header, name, builder);
  const assign = (column: number | undefined, role: Column) => {
    if (column === undefined || column < 0) return;
    if (columns[column] !== 'skip') {
      throw builder.failure(`The column ${quote(header[column])} cannot be both ${columns[column]} and ${role}.`);
    }
    if (header.lastIndexOf(header[column]) !== header.indexOf(header[column])) {
      throw builder.failure(`Two columns are called ${quote(header[column])}. Say what each holds with --columns.`);
    }
    columns[column] = role;
  };
  const values = (column: number) => rows.flatMap(({ cells }) => cells[column] || []);
  const unread = () =>
    header.flatMap((cell, column) => (columns[column] === 'skip' && !isBookkeeping(cell) ? column : []));
  const free = (column: number) => columns[column] === 'skip';

  const ends = endColumns(header);
  assign(flagged(options.sourceColumn) ?? ends?.source, 'source');
  assign(flagged(options.targetColumn) ?? ends?.target, 'target');
  assign(flagged(options.layerColumn), 'layer');
  for (const { source, target, stem } of pairsOf(header)) {
    const layers = stem.startsWith('layer') && !columns.includes('layer');
    const names = /^(name|label)$/.test(stem) && !columns.includes('source name');
    if (!free(source) || !free(target) || !(layers || names)) continue;
    assign(source, layers ? 'layer' : 'source name');
    assign(target, layers ? 'target-layer' : 'target name');
  }
  if (!columns.includes('layer')) {
    const mayBeLayer = (column: number) =>
      free(column) && (plainName(header[column]).startsWith('layer') || !values(column).every(isDirection));
    assign(layerColumn(header, mayBeLayer), 'layer');
  }
  const type = header.findIndex((cell, column) => free(column) && plainName(cell) === 'type');
  if (type >= 0 && values(type).every(isDirection)) assign(type, 'direction');
  if (free(weightColumn(header))) assign(weightColumn(header), 'weight');

  if (!columns.includes('source') && !columns.includes('target')) {
    const rest = unread();
    if (cytoscapeEdgeColumn(header) >= 0 && columns.includes('layer')) {
      assign(cytoscapeEdgeColumn(header), 'source (layer) target');
      return columns;
    }
    if (!columns.includes('layer')) return null;
    if (rest.length === 2) [columns[rest[0]], columns[rest[1]]] = ['source', 'target'];
  }
  if (!columns.includes('source') || !columns.includes('target')) {
    throw builder.failure(
      `Name the two vertex columns with --source-column and --target-column. It has ${quoted(header)}.`,
    );
  }
  if (columns.includes('layer') || options.layerPerFile) return columns;

  const rest = unread().filter((column) => plainName(header[column]) !== 'id' && values(column).length > 0);
  if (alone && rest.length === 1 && isCategory(values(rest[0]), rows.length)) {
    assign(rest[0], 'layer');
    builder.note(
      `${quote(header[rest[0]])} is the only other column, so it is the layer. --layer-per-file ignores it.`,
    );
  } else if (rest.length > 0) {
    builder.note(
      `If ${rest.length > 1 ? 'one of ' : ''}${quoted(rest.map((i) => header[i]))} is the layer, give --layer-column.`,
    );
  }
  return columns;
}

/** The column that a flag names, if the flag is given. */
export function flaggedColumn(
  header: readonly string[],
  name: string | undefined,
  builder: DatasetBuilder,
): number | undefined {
  if (name === undefined) return undefined;
  const column = columnNamed(header, name);
  if (column >= 0) return column;
  throw builder.failure(
    `There is no column ${quote(name)}.${didYouMean(name, header) || ` It has ${quoted(header)}.`}`,
  );
}

/** Words on every row, which repeat: no dates, amounts or remarks. */
function isCategory(values: readonly string[], rowCount: number): boolean {
  return values.length === rowCount && 2 * new Set(values).size <= rowCount && values.every((v) => /^\p{L}/u.test(v));
}

function quoted(names: readonly string[]): string {
  return listed(names.map(quote));
}
