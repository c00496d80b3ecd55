import { finished } from 'node:stream/promises';
import { CsvError, Parser } from 'csv-parse';
import { parse } from 'csv-parse/sync';
import { badInput, FirmTrussError } from '../../core/error.js';
import { MAX_COLUMNS, MAX_ROW_LENGTH, sizeInWords } from '../limits.js';
import { figure } from '../report.js';
import type { InputText } from './inputText.js';

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/** One row of a table, as places in UTF-8 bytes. The object is used again for the next row. */
export class Row {
  /** Where the row starts, from 1. */
  line = 0;
  /** Its cells up to the last that holds something. */
  length = 0;
  bytes: Buffer = Buffer.alloc(0);
  /** Cell → its first byte. */
  readonly start: number[] = [];
  /** Cell → one past its last byte. */
  readonly end: number[] = [];

  text(cell: number): string {
    return cell >= 0 && cell < this.length ? this.bytes.toString('utf8', this.start[cell], this.end[cell]) : '';
  }

  cells(): string[] {
    const cells: string[] = [];
    for (let cell = 0; cell < this.length; cell++) cells.push(this.text(cell));
    return cells;
  }

  /** The text from a cell to the end of the row. */
  rest(cell: number): string {
    return cell < this.length ? this.bytes.toString('utf8', this.start[cell], this.end[this.length - 1]) : '';
  }
}

export interface RowLayout {
  /** For messages. */
  readonly name: string;
  /** One ASCII character. A space stands for any run of spaces and tabs, and a line feed for none. */
  readonly separator: string;
  readonly skipLines: number;
  /** Whether cells hold quotation marks around their text, as Neo4j Browser writes them. */
  readonly innerQuotes?: boolean;
}

/**
 * Calls `visit` with each row that is not empty. Lines end in LF, CRLF or CR, and cells lose the blanks around them.
 * Rows are cut in place, with no string made, until the first quotation mark; csv-parse reads on from there.
 */
export async function splitRows(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  layout: RowLayout,
  visitRow: (row: Row) => void,
): Promise<void> {
  const visit = layout.innerQuotes ? (row: Row) => visitRow(unquoted(row)) : visitRow;
  const splitter = new Splitter(layout, visit);
  let held: Buffer = Buffer.alloc(0);
  let quoted: QuotedRows | undefined;
  for await (const chunk of chunks) {
    if (quoted) {
      quoted.write(chunk);
      continue;
    }
    held = splitter.split(held.length > 0 ? Buffer.concat([held, chunk]) : chunk);
    if (splitter.metQuote) quoted = new QuotedRows(layout, splitter.row, visit).write(held);
    else if (held.length > MAX_ROW_LENGTH) throw tooLong(layout.name, splitter.row.line + 1);
  }
  if (!quoted) {
    const rest = splitter.split(Buffer.concat([held, Buffer.of(LF)]));
    if (splitter.metQuote) quoted = new QuotedRows(layout, splitter.row, visit).write(rest);
  }
  await quoted?.end();
}

/** Calls `visit` with each line that is not empty, without the blanks around it. */
export function splitLines({ chunks, report }: InputText, visit: (text: string, line: number) => void): Promise<void> {
  return splitRows(chunks, { name: report.name, separator: '\n', skipLines: 0 }, (row) => visit(row.text(0), row.line));
}

function unquoted(row: Row): Row {
  const { bytes, start, end } = row;
  for (let cell = 0; cell < row.length; cell++) {
    if (end[cell] - start[cell] < 2 || bytes[start[cell]] !== QUOTE || bytes[end[cell] - 1] !== QUOTE) continue;
    start[cell]++;
    end[cell]--;
  }
  return row;
}

class Splitter {
  readonly row = new Row();
  metQuote = false;
  private readonly separator: number;

  constructor(
    private readonly layout: RowLayout,
    private readonly visit: (row: Row) => void,
  ) {
    this.separator = layout.separator.charCodeAt(0);
  }

  /** Visits the whole lines, and returns what is left. */
  split(bytes: Buffer): Buffer {
    const { row, separator, layout } = this;
    row.bytes = bytes;
    let from = 0;
    for (let to = 0; to < bytes.length; to++) {
      const byte = bytes[to];
      if (byte > CR || (byte !== LF && byte !== CR)) continue;
      if (byte === CR && to + 1 === bytes.length) break;
      if (to - from > MAX_ROW_LENGTH) throw tooLong(layout.name, row.line + 1);
      if (row.line < layout.skipLines) row.length = 0;
      else if (separator === SPACE) cutAtBlanks(row, from, to);
      else if (!cutAtSeparator(row, from, to, separator)) {
        this.metQuote = true;
        break;
      }
      row.line++;
      if (row.length > MAX_COLUMNS) throw tooWide(layout.name, row.line);
      if (row.length > 0) this.visit(row);
      if (byte === CR && bytes[to + 1] === LF) to++;
      from = to + 1;
    }
    return bytes.subarray(from);
  }
}

/** A cell in quotation marks may hold blanks, as R writes it. */
function cutAtBlanks(row: Row, from: number, to: number): void {
  const { bytes, start, end } = row;
  let cells = 0;
  let mayClose = true;
  for (let at = from; at < to; at++) {
    if (isBlank(bytes[at])) continue;
    if (bytes[at] === QUOTE && mayClose) {
      let close = at + 1;
      while (close < to && !(bytes[close] === QUOTE && (close + 1 === to || isBlank(bytes[close + 1])))) close++;
      mayClose = close < to;
      if (mayClose) {
        start[cells] = at + 1;
        end[cells++] = at = close;
        continue;
      }
    }
    start[cells] = at;
    while (at < to && !isBlank(bytes[at])) at++;
    end[cells++] = at;
  }
  row.length = cells;
}

/** False where a cell opens with a quotation mark. */
function cutAtSeparator(row: Row, from: number, to: number, separator: number): boolean {
  const { bytes, start, end } = row;
  row.length = 0;
  for (let at = from, cell = 0; at < to; at++, cell++) {
    let first = at;
    while (at < to && bytes[at] !== separator) at++;
    let last = at;
    while (first < last && isBlank(bytes[first])) first++;
    while (first < last && isBlank(bytes[last - 1])) last--;
    start[cell] = first;
    end[cell] = last;
    if (first === last) continue;
    if (bytes[first] === QUOTE && separator !== LF) return false;
    row.length = cell + 1;
  }
  return true;
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === TAB;
}

class QuotedRows {
  private readonly parser: Parser;
  private readonly dialect;
  private scratch = Buffer.alloc(1024);
  /** Where the next row starts, less the empty lines that the parser has passed over. */
  private linesOfRows: number;
  /** Bytes written since the last row ended. */
  private pending = 0;

  constructor(
    private readonly layout: RowLayout,
    private readonly row: Row,
    private readonly visit: (row: Row) => void,
  ) {
    this.linesOfRows = row.line + 1;
    this.dialect = {
      delimiter: layout.separator,
      record_delimiter: ['\r\n', '\n', '\r'],
      trim: true,
      relax_column_count: true,
      skip_empty_lines: true,
    };
    this.parser = new Parser({
      ...this.dialect,
      relax_quotes: true,
      raw: true,
      on_record: (record) => this.take(record as unknown as { record: string[]; raw: string }),
    });
    this.parser.on('error', () => {}).resume();
  }

  /** No record is passed on, so the parser never waits, and has done its work when `write` returns. */
  write(chunk: Buffer): this {
    if (this.pending > 2 * MAX_ROW_LENGTH) throw tooLong(this.layout.name, this.nextLine);
    this.pending += chunk.length;
    this.parser.write(chunk);
    if (this.parser.errored) throw this.failure(this.parser.errored);
    return this;
  }

  async end(): Promise<void> {
    await finished(this.parser.end()).catch((error) => {
      throw this.failure(error);
    });
  }

  private get nextLine(): number {
    return this.linesOfRows + this.parser.info.empty_lines;
  }

  private take({ record, raw }: { record: string[]; raw: string }): null {
    const { row, layout } = this;
    row.line = this.nextLine;
    if (raw.length > MAX_ROW_LENGTH) throw tooLong(layout.name, row.line);
    if (record.length > MAX_COLUMNS) throw tooWide(layout.name, row.line);
    if (this.scratch.length < 3 * raw.length) this.scratch = Buffer.alloc(6 * raw.length);
    row.bytes = this.scratch;
    row.length = 0;
    let breaks = 0;
    for (let cell = 0, at = 0; cell < record.length; cell++) {
      row.start[cell] = at;
      row.end[cell] = at += this.scratch.write(record[cell], at);
      if (record[cell] !== '') row.length = cell + 1;
      breaks += record[cell].match(/\r\n?|\n/g)?.length ?? 0;
    }
    // A stray quotation mark within a line is harmless. One that swallows the lines after it is not.
    if (breaks > 0) parse(raw, this.dialect);
    if (row.length > 0) this.visit(row);
    this.linesOfRows += breaks + 1;
    this.pending = 0;
    return null;
  }

  private failure(error: Error): Error {
    if (!(error instanceof CsvError) && !('code' in error && String(error.code).includes('QUOTE'))) return error;
    return badInput(`${this.layout.name}, line ${this.nextLine}: A quotation mark is not closed where its cell ends.`);
  }
}

function tooLong(name: string, line: number): FirmTrussError {
  const cause = `The row is longer than the limit of ${sizeInWords(MAX_ROW_LENGTH)}.`;
  return new FirmTrussError('LIMIT_EXCEEDED', `${name}, line ${line}: ${cause}`);
}

function tooWide(name: string, line: number): FirmTrussError {
  const cause = `The row has more than the limit of ${figure(MAX_COLUMNS)} columns.`;
  return new FirmTrussError('LIMIT_EXCEEDED', `${name}, line ${line}: ${cause}`);
}
