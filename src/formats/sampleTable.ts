import { FirmTrussError } from '../core/error.js';
import { columnNamed, cytoscapeEdgeColumn, endColumns, isLayerTable, keyColumn, layerColumn } from './columnNames.js';
import type { InputText } from './inputText.js';
import { type ReadOptions, SEPARATORS } from './readOptions.js';
import { splitRows } from './rows.js';

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
}

/** What the start of a table says of its layout. */
export interface Table {
  readonly separator: string;
  /** By its header; a table without a known one has `unknown`. */
  readonly kind: 'edges' | 'vertices' | 'layers' | 'unknown';
  /** The header, if there is one, and the first rows of data. Titles and comments above them are gone. */
  readonly rows: readonly SampleRow[];
  /** How many titles and comments those were. */
  readonly titleCount: number;
}

/** How far down a header is looked for, and how many lines decide the separator. */
const MOST_TITLES = 40;
const LINES_COMPARED = 200;

export const NUMERAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** Null where the text has no row. `ofVertices` says that the user called it a vertex table. */
export async function sampleTable(text: InputText, options: ReadOptions, ofVertices: boolean): Promise<Table | null> {
  const { name } = text.report;
  const lineEnd = Math.max(text.head.lastIndexOf('\n'), text.head.lastIndexOf('\r'));
  if (!text.whole && lineEnd < 0) {
    throw new FirmTrussError('LIMIT_EXCEEDED', `${name}, line 1: A table's first row can be 128 KiB long at most.`);
  }
  const head = text.whole ? text.head : text.head.slice(0, lineEnd + 1);
  const excelHint = /^"?sep=([\t -~])"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  const skipLines = Math.max(options.skipLines ?? 0, excelHint ? 1 : 0);
  const stated = options.separator ?? excelHint;
  const separators = stated
    ? [stated]
    : Object.values(SEPARATORS).filter((mark) => mark === ' ' || head.includes(mark));

  const trials: Table[] = [];
  const top = firstLines(head, skipLines + LINES_COMPARED);
  for (const separator of separators) {
    const rows = await rowsOf(top, { name, separator, skipLines }, separators.length === 1);
    trials.push(withoutTitles(rows, separator, options, ofVertices));
  }
  const { separator, kind, titleCount } = bestOf(trials);
  const all = await rowsOf(head, { name, separator, skipLines }, true);
  const rows = all.slice(titleCount);
  return rows.length > 0 ? { separator, kind, rows, titleCount } : null;
}

function firstLines(text: string, count: number): string {
  const ends = /[\r\n]\n?/g;
  for (let line = 0; line < count; line++) if (!ends.test(text)) return text;
  return text.slice(0, ends.lastIndex);
}

/** A sample may end inside quotation marks, and a wrong separator may break them, so a fault just ends it. */
async function rowsOf(text: string, layout: Parameters<typeof splitRows>[1], needed: boolean): Promise<SampleRow[]> {
  const rows: SampleRow[] = [];
  try {
    await splitRows([Buffer.from(text)], layout, (row) => rows.push({ line: row.line, cells: row.cells() }));
  } catch (error) {
    if (!(error instanceof FirmTrussError) || (needed && rows.length === 0)) throw error;
  }
  return rows;
}

function withoutTitles(rows: SampleRow[], separator: string, options: ReadOptions, ofVertices: boolean): Table {
  const from = (titleCount: number, kind: Table['kind']) => ({
    separator,
    kind,
    rows: rows.slice(titleCount),
    titleCount,
  });
  const width = usualWidth(rows.filter(({ cells }) => !startsComment(cells[0])));
  const numeric = isNumeric(rows.slice(rows.length >> 1));
  const isTitle = ({ cells }: SampleRow, ofWidth: number) =>
    isComment(cells, ofWidth, numeric) || (separator === ' ' ? cells.length !== ofWidth : cells.length < ofWidth);

  const top = options.header === false && !ofVertices ? [] : rows.slice(0, MOST_TITLES);
  for (const wanted of ofVertices ? ['vertices'] : ['edges', 'layers', 'vertices']) {
    const found = top.findIndex(({ cells }, i) => {
      const header = withoutCommentMark(cells);
      if (header.length === 0 || kindOf(header, options, ofVertices) !== wanted) return false;
      // A sentence may hold "from" and "to", or "name".
      const wordy = separator === ' ' || startsComment(cells[0]) || header.length === 1;
      const fits = header.length === width || (header.length === width - 1 && width > 2) || width === 0;
      if (wordy && !fits && wanted !== 'layers' && !/^nodeid$/i.test(header[0])) return false;
      if (wanted === 'edges' && endColumns(header)?.sure) return true;
      if (
        wanted === 'vertices' &&
        header.length < width - 1 &&
        i + 1 < rows.length &&
        rows[i + 1].cells.length === width
      ) {
        if (keyColumn(rows[i + 1].cells) >= 0) return false;
      }
      return (
        rows.slice(0, i).every((row) => isTitle(row, header.length)) &&
        !looksLikeData(header, rows.slice(i + 1), wanted)
      );
    });
    if (found >= 0) return from(found, wanted as Table['kind']);
  }
  // With no header to go by, a short row may be a broken edge. Only what cannot be one is passed over.
  const isProse = ({ cells }: SampleRow) =>
    isComment(cells, width, numeric) ||
    (separator !== ' ' && cells.length === 1 && width > 2) ||
    (numeric && cells.length !== width && /\p{L}/u.test(cells[0]));
  const first = rows.findIndex((row) => !isProse(row));
  return from(first < 0 ? rows.length : first, 'unknown');
}

function kindOf(header: readonly string[], options: ReadOptions, ofVertices: boolean): Table['kind'] {
  const has = (name: string | undefined) => name !== undefined && columnNamed(header, name) >= 0;
  if (!ofVertices) {
    if (has(options.sourceColumn) || has(options.targetColumn)) return 'edges';
    if (endColumns(header) || cytoscapeEdgeColumn(header) >= 0) return 'edges';
    if (isLayerTable(header)) return 'layers';
  }
  if (has(options.keyColumn) || keyColumn(header) >= 0) return 'vertices';
  return !ofVertices && header.length > 2 && (has(options.layerColumn) || layerColumn(header) >= 0)
    ? 'edges'
    : 'unknown';
}

/** `v1,v2,work` has the form of a header, but its cells come again below. */
function looksLikeData(header: readonly string[], below: readonly SampleRow[], kind: string): boolean {
  if (kind !== 'edges') return false;
  const names = new Set(header.filter((cell) => cell !== '' && !NUMERAL.test(cell)));
  const others = below.filter(({ cells }) => cells.join() !== header.join());
  const ends = endColumns(header);
  const numbered = ends && /\d$/.test(header[ends.source]) ? header[ends.source].slice(0, -1) : undefined;
  const isSibling = (cell: string) =>
    numbered !== undefined && cell.startsWith(numbered) && /^\d+$/.test(cell.slice(numbered.length));
  const vague = !ends || header[ends.source].length === 1 || numbered !== undefined;
  if (!vague) return false;
  if (ends && layerColumn(header) >= 0 && !others.some(({ cells }) => cells.includes(header[layerColumn(header)])))
    return false;
  return (
    header.some((cell) => NUMERAL.test(cell)) ||
    others.some(({ cells }) => cells.some((cell) => names.has(cell) || isSibling(cell)))
  );
}

function bestOf(trials: readonly Table[]): Table {
  const blanks = trials.find(({ separator }) => separator === ' ');
  const known = trials.filter(({ kind, rows }) => kind !== 'unknown' && rows[0].cells.length > 1);
  const headed = known.find(({ kind }) => kind === 'edges') ?? known[0];
  if (headed) return headed;
  const agreement = ({ rows }: Table) => {
    const width = usualWidth(rows);
    return width < 2 ? 0 : rows.filter(({ cells }) => cells.length === width).length / rows.length;
  };
  // Among numbers, tabs and spaces mix freely. In `a b 0,5` the comma is a decimal mark.
  const decimals = blanks?.rows.every(({ cells }) => cells.every((cell) => !/[,;|]/.test(cell) || NUMERAL.test(cell)));
  const candidates = trials.filter(({ separator }) => {
    if (!blanks || agreement(blanks) < 0.5) return true;
    return separator === ',' ? !decimals : separator !== '\t' || !isNumeric(blanks.rows);
  });
  // A blank inside a cell is common, and another mark on most rows is not.
  const score = (table: Table) => (table.separator === ' ' ? agreement(table) / 2 : agreement(table));
  return candidates.reduce((best, table) => (score(table) > score(best) ? table : best));
}

/** The most common number of cells; the larger on a tie. */
export function usualWidth(rows: readonly SampleRow[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Whether most rows hold only numbers. */
export function isNumeric(rows: readonly SampleRow[]): boolean {
  return 2 * rows.filter(({ cells }) => cells.every((cell) => NUMERAL.test(cell))).length > rows.length;
}

function startsComment(cell: string): boolean {
  return cell.startsWith('#') || cell.startsWith('%');
}

/** `#tag` may be a key, so it starts a comment only where the row cannot be data. */
export function isComment(cells: readonly string[], width: number, numeric: boolean): boolean {
  return startsComment(cells[0]) && (numeric || cells.length !== width || /^[#%]+(\s|$)/.test(cells[0]));
}

/** SNAP writes its header as a comment. */
export function withoutCommentMark(cells: readonly string[]): string[] {
  if (!startsComment(cells[0])) return [...cells];
  const first = cells[0].replace(/^[#%]+\s*/, '');
  return first === '' ? cells.slice(1) : [first, ...cells.slice(1)];
}

/** The header's cells, in line with the data: R leaves out the heading of its row numbers. */
export function headerOf({ rows }: Table): string[] {
  const width = usualWidth(rows.slice(1));
  const { cells } = rows[0];
  const header = cells[0] === '#' && cells.length === width ? ['', ...cells.slice(1)] : withoutCommentMark(cells);
  const numbered = rows.slice(1, 20).every((row, i) => row.cells[0] === `${i + 1}`);
  return header.length === width - 1 && numbered && keyColumn(header) !== 0 ? ['', ...header] : header;
}
