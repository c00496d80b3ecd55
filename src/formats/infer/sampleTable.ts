import { FirmTrussError } from '../../core/error.js';
import type { InputText } from '../input/inputText.js';
import { splitRows } from '../input/rows.js';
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
  /** How many titles and comments those were. */
  readonly titleCount: number;
}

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
    const found = findHeader(rows, separator, options, ofVertices);
    trials.push({ ...found, separator, rows: rows.slice(found.titleCount) });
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

/** The header's cells, in line with the data: R leaves out the heading of its row numbers. */
export function headerOf({ rows }: Table): string[] {
  const width = usualWidth(rows.slice(1));
  const { cells } = rows[0];
  const header = cells[0] === '#' && cells.length === width ? ['', ...cells.slice(1)] : withoutCommentMark(cells);
  const numbered = rows.slice(1, 20).every((row, i) => row.cells[0] === `${i + 1}`);
  return header.length === width - 1 && numbered && keyColumn(header) !== 0 ? ['', ...header] : header;
}
