import { FirmTrussError } from '../../core/error.js';
import type { InputText } from '../input/inputText.js';
import { type Row, splitRows } from '../input/rows.js';
import { type ReadOptions, SEPARATORS } from '../readOptions.js';
import { keyColumn } from './columnNames.js';
import { findHeader, type TableKind } from './findHeader.js';
import { isNumeric, NUMERAL, type SampleRow, usualWidth, withoutCommentMark } from './sampleRows.js';

/** What the start of a table says of its layout. */
export interface Table {
  readonly separator: string;
  readonly kind: TableKind;
  /** The header, if there is one, and the first rows of data. Titles and comments above them are gone. */
  readonly rows: readonly SampleRow[];
  readonly titles: readonly SampleRow[];
  /** Whether `rows` are all. */
  readonly whole: boolean;
  readonly innerQuotes: boolean;
  /** Whether no-break spaces stand between its cells. */
  readonly noBreakBlanks: boolean;
}

type Trial = Pick<Table, 'separator' | 'kind' | 'rows'> & { readonly titleCount: number };

/** How many lines decide the separator. */
const LINES_COMPARED = 200;

/** Null where the text has no row. `ofVertices` says that the user called it a vertex table. */
export async function sampleTable(text: InputText, options: ReadOptions, ofVertices: boolean): Promise<Table | null> {
  const { name } = text.report;
  const lineEnd = Math.max(text.head.lastIndexOf('\n'), text.head.lastIndexOf('\r'));
  if (!text.whole && lineEnd < 0) {
    throw new FirmTrussError('LIMIT_EXCEEDED', `${name}, line 1: A table's first row can be 128 KiB long at most.`);
  }
  const head = text.whole ? text.head : text.head.slice(0, lineEnd + 1);
  const table = await sampled(head, text, options, ofVertices);
  if (table?.separator !== ' ' || !head.includes('\u00a0')) return table;
  const spaced = await sampled(head.replaceAll('\u00a0', ' '), text, options, ofVertices);
  return spaced && agreement(spaced) > agreement(table) ? { ...spaced, noBreakBlanks: true } : table;
}

/** Calls `visit` with each row from `line` on. */
export function readRows({ chunks, report }: InputText, table: Table, line: number, visit: (row: Row) => void) {
  async function* spaced() {
    for await (const chunk of chunks) yield Buffer.from(chunk.toString().replaceAll('\u00a0', ' '));
  }
  const { separator, innerQuotes } = table;
  const skipLines = Math.max(0, Math.min(line, table.rows[0].line) - 1);
  return splitRows(
    table.noBreakBlanks ? spaced() : chunks,
    { name: report.name, separator, skipLines, innerQuotes },
    (row) => {
      if (row.line >= line) visit(row);
    },
  );
}

async function sampled(
  head: string,
  text: InputText,
  options: ReadOptions,
  ofVertices: boolean,
): Promise<Table | null> {
  const { name, convertedFrom, header = '' } = text.file;
  const excelHint = /^"?sep=([\t -~])"?[,;\t]*[\r\n]/i.exec(head)?.[1];
  const skipLines = Math.max(options.skipLines ?? 0, excelHint ? 1 : 0);
  const stated = convertedFrom ? ',' : (options.separator ?? excelHint);
  const separators = stated
    ? [stated]
    : Object.values(SEPARATORS).filter((mark) => mark === ' ' || (header || head).includes(mark));

  const rowsWith = async (separator: string, body: string, needed: boolean, innerQuotes = false) => [
    ...(await rowsOf(header, { name, separator, skipLines: 0 }, needed)).map(({ cells }) => ({ line: 0, cells })),
    ...(await rowsOf(body, { name, separator, skipLines, innerQuotes }, needed)),
  ];

  const trials: Trial[] = [];
  const top = firstLines(head, skipLines + LINES_COMPARED);
  for (const separator of separators) {
    const rows = await rowsWith(separator, top, separators.length === 1);
    const found = findHeader(rows, separator, options, ofVertices);
    trials.push({ ...found, separator, rows: rows.slice(found.titleCount) });
  }
  const best = bestOf(trials);
  const { separator, kind, titleCount } = best;
  const innerQuotes = !options.verbatim && hasInnerQuotes(best.rows);
  const all = await rowsWith(separator, head, true, innerQuotes);
  const [titles, rows] = [all.slice(0, titleCount), all.slice(titleCount)];
  return rows.length > 0
    ? { separator, kind, rows, titles, whole: text.whole, innerQuotes, noBreakBlanks: false }
    : null;
}

/** Neo4j Browser writes every text with its quotation marks, and numbers without. */
function hasInnerQuotes([header, ...rows]: readonly SampleRow[]): boolean {
  const texts = rows.flatMap(({ cells }) => cells.filter((cell) => !/^([-\d.e]*|null|true|false|[[{].*)$/s.test(cell)));
  return texts.length > 0 && !header.cells[0].startsWith('"') && texts.every((cell) => /^".*"$/s.test(cell));
}

/** The share of the rows that have the usual number of cells. */
export function agreement({ rows }: Pick<Table, 'rows'>): number {
  const width = usualWidth(rows);
  return width < 2 ? 0 : rows.filter(({ cells }) => cells.length === width).length / rows.length;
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

function bestOf(trials: readonly Trial[]): Trial {
  const blanks = trials.find(({ separator }) => separator === ' ');
  const known = trials.filter(({ kind, rows }) => kind !== 'unknown' && rows[0].cells.length > 1);
  const headed = known.find(({ kind }) => kind === 'edges') ?? known[0];
  if (headed) return headed;
  // Among numbers, tabs and spaces mix freely. In `a b 0,5` the comma is a decimal mark.
  const decimals = blanks?.rows.every(({ cells }) => cells.every((cell) => !/[,;|]/.test(cell) || NUMERAL.test(cell)));
  const candidates = trials.filter(({ separator }) => {
    if (!blanks || agreement(blanks) < 0.5) return true;
    return separator === ',' ? !decimals : separator !== '\t' || !isNumeric(blanks.rows);
  });
  // A blank inside a cell is common, and another mark on most rows is not.
  const score = (table: Trial) => (table.separator === ' ' ? agreement(table) / 2 : agreement(table));
  return candidates.reduce((best, table) => (score(table) > score(best) ? table : best));
}

/** The header's cells, in line with the data: R leaves out the heading of its row numbers. */
export function headerOf({ rows }: Table): string[] {
  const width = usualWidth(rows.slice(1));
  const { cells } = rows[0];
  const header = cells[0] === '#' && cells.length === width ? ['', ...cells.slice(1)] : withoutCommentMark(cells);
  const numbered = rows.slice(1, 20).every((row, i) => row.cells[0] === `${i + 1}`);
  return header.length === width - 1 && numbered && keyColumn(header) !== 0 ? ['', ...header] : header;
}
