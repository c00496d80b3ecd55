import type { SampleRow } from './infer/sampleRows.js';
import type { FileReport } from './report.js';

/** The top of a listed table, from which a person can tell what its columns hold. */
export interface TableSample {
  name: string;
  /** With the header, if there is one. */
  rows: string[][];
  /** Null where the read did not get so far, or took the table for no list of edges. */
  hasHeader: boolean | null;
  /** What each column was read as, as in the report; none where the read did not get so far. */
  roles: string[];
}

const MOST_TABLES = 100;
const MOST_ROWS = 7;
const MOST_COLUMNS = 100;
const LONGEST_CELL = 60;

/** Kept apart from the report, as they are needed most where a read fails. */
export class TableSamples {
  private readonly byFile = new Map<FileReport, Pick<TableSample, 'rows' | 'hasHeader'>>();

  add(file: FileReport, rows: readonly SampleRow[]): void {
    if (this.byFile.size === MOST_TABLES) return;
    this.byFile.set(file, { rows: rows.slice(0, MOST_ROWS).map(({ cells }) => shortened(cells)), hasHeader: null });
  }

  /** Once the file is known to list edges. */
  setHeader(file: FileReport, header: readonly string[] | undefined): void {
    const sample = this.byFile.get(file);
    if (!sample) return;
    sample.hasHeader = header !== undefined;
    if (header) sample.rows[0] = shortened(header);
  }

  list(): TableSample[] {
    return [...this.byFile].map(([{ name, columns }, sample]) => ({
      name,
      ...sample,
      roles: sample.hasHeader === null ? [] : columns.slice(0, MOST_COLUMNS).map(({ readAs }) => readAs),
    }));
  }
}

function shortened(cells: readonly string[]): string[] {
  return cells
    .slice(0, MOST_COLUMNS)
    .map((cell) => (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL).toWellFormed()}…` : cell));
}
