import { quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import type { ReadOptions } from '../readOptions.js';
import { listed } from '../report.js';
import { columnNamed, cytoscapeEdgeColumn, endColumns, isLayerTable, keyColumn, layerColumn } from './columnNames.js';
import {
  isComment,
  isNumeric,
  NUMERAL,
  type SampleRow,
  startsComment,
  usualWidth,
  withoutCommentMark,
  withoutComments,
} from './sampleRows.js';

/** What a header says that its table lists. */
export type TableKind = 'edges' | 'vertices' | 'layers' | 'unknown';

const MOST_TITLES = 40;

/** Finds a header with familiar names, or else the first row of data, and counts the titles and comments above it. */
export function findHeader(
  rows: readonly SampleRow[],
  separator: string,
  options: ReadOptions,
  ofVertices: boolean,
): { kind: TableKind; titleCount: number } {
  const plain = withoutComments(rows);
  const width = usualWidth(plain);
  const numeric = isNumeric(plain.slice(plain.length >> 1));
  const headers =
    options.header === false ? [] : rows.slice(0, MOST_TITLES).map(({ cells }) => withoutCommentMark(cells));
  const kinds = headers.map((header) => kindOf(header, options, ofVertices));

  const isHeader = (at: number) => {
    const header = headers[at];
    // A sentence may hold "from" and "to", or "name". CoMuNe's labels hold blanks, so its rows are of any width.
    const wordy = separator === ' ' || startsComment(rows[at].cells[0]) || header.length === 1;
    const fits = header.length === width || (header.length === width - 1 && width > 2) || width === 0;
    if (wordy && !fits && !/^(node|layer)id$/i.test(header[0])) return false;
    if (kinds[at] === 'edges' && endColumns(header)?.sure) return true;
    // `Name,Staff list` above `id,name,team` is a title.
    if (
      header.length < width &&
      headers.some((later, i) => i > at && kinds[i] === kinds[at] && later.length >= width)
    ) {
      return false;
    }
    const isTitle = ({ cells }: SampleRow) =>
      startsComment(cells[0]) || (separator === ' ' ? cells.length !== header.length : filled(cells) < filled(header));
    if (!rows.slice(0, at).every(isTitle)) return false;
    return kinds[at] !== 'edges' || !looksLikeData(header, rows.slice(at + 1));
  };
  for (const kind of ['edges', 'layers', 'vertices'] as const) {
    const titleCount = kinds.findIndex((found, at) => found === kind && isHeader(at));
    if (titleCount >= 0) return { kind, titleCount };
  }

  // With no header to go by, a short row may be a broken edge. Only what cannot be one is passed over.
  const first = rows.findIndex(({ cells }) => {
    if (isComment(cells, cells.length === width, numeric)) return false;
    if (separator !== ' ' && cells.length === 1 && width > 2) return false;
    return !(numeric && cells.length !== width && /\p{L}/u.test(cells[0]));
  });
  return { kind: 'unknown', titleCount: first < 0 ? rows.length : first };
}

function filled(cells: readonly string[]): number {
  return cells.filter((cell) => cell !== '').length;
}

function kindOf(header: readonly string[], options: ReadOptions, ofVertices: boolean): TableKind {
  if (header.length === 0) return 'unknown';
  const has = (name: string | undefined) => name !== undefined && columnNamed(header, name) >= 0;
  const keyed = has(options.keyColumn) || keyColumn(header) >= 0;
  if (ofVertices) return keyed ? 'vertices' : 'unknown';
  if (has(options.sourceColumn) && has(options.targetColumn)) return 'edges';
  if (endColumns(header) || cytoscapeEdgeColumn(header) >= 0) return 'edges';
  if (isLayerTable(header)) return 'layers';
  if (keyed) return 'vertices';
  return header.length > 2 && (has(options.layerColumn) || layerColumn(header) >= 0) ? 'edges' : 'unknown';
}

/** `v1,v2,work` and `u,v,1` have the form of a header, but the rows below are just like them. */
function looksLikeData(header: readonly string[], below: readonly SampleRow[]): boolean {
  const source = header[endColumns(header)?.source ?? -1];
  const stem = source?.endsWith('1') ? source.slice(0, -1) : undefined;
  if (source !== undefined && source.length > 1 && stem === undefined) return false;
  const seen = new Set(below.flatMap(({ cells }) => (cells.join() === header.join() ? [] : cells)));
  if (layerColumn(header) >= 0) return seen.has(header[layerColumn(header)]);
  if (header.some((cell) => NUMERAL.test(cell) || (cell !== '' && seen.has(cell)))) return true;
  return stem !== undefined && [...seen].some((cell) => cell.startsWith(stem) && NUMERAL.test(cell.slice(stem.length)));
}

/** For a first row with no familiar name in it. */
export function looksLikeHeader(rows: readonly SampleRow[], builder: DatasetBuilder): boolean {
  const [{ cells, line }, ...below] = rows;
  if (below.length === 0) return false;
  // pandas numbers the columns that have no name.
  if (cells.length > 2 && cells.every((cell, i) => cell === (i === 0 ? '' : `${i - 1}`))) return true;
  const series = cells
    .filter((cell) => cell !== '')
    .every((cell, i) => /^(V|X|[Cc]ol(umn)?|field)_?(\d+)$/.exec(cell)?.[3] === `${i + 1}`);
  if (series && cells.length > 2 && !below.some((row) => row.cells.some((cell) => /^[VX]\d+$/.test(cell)))) return true;
  const overWords = below.every((row) => !row.cells.slice(0, 2).some((cell) => NUMERAL.test(cell)));
  if (overWords && cells.every((cell, i) => cell === `${i}`)) return true;
  if (cells.some((cell) => NUMERAL.test(cell))) return false;
  const overNumbers = (column: number) => below.every((row) => NUMERAL.test(row.cells[column] ?? '0'));
  if (
    isNumeric(below) ||
    cells.some((cell, column) => cell !== '' && column < usualWidth(below) && overNumbers(column))
  )
    return true;
  const seen = new Set(below.flatMap((row) => row.cells));
  const numberedLikeData = cells.some(
    (cell, i) => /\d/.test(cell) && below.every((row) => /\d/.test(row.cells[i] ?? '0')),
  );
  if (below.length < 2 || numberedLikeData || cells.some((cell) => seen.has(cell))) return false;
  throw builder.failure(
    `${listed(cells.map(quote))} may be a header or an edge. Give --header yes or --header no.`,
    line,
  );
}
