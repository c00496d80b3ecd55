// Whether a table is an adjacency matrix.
import { distinctCount, type Rows } from './behaviour.js';
import { plainName } from './columnNames.js';
import { cellValue } from './numbers.js';
import { isTotal, NUMERAL, type SampleRow, startsComment, withoutCommentMark } from './sampleRows.js';
import type { Table } from './sampleTable.js';

export interface MatrixShape {
  /** The line of the first row below any header. */
  readonly line: number;
  readonly size: number;
  /** From the header, unless the rows have the better ones. */
  readonly labels?: readonly string[];
  /** What a row starts with: one of `labels`, the label of its own position, a row number, or a cell. */
  readonly rowStart: 'label' | 'new label' | 'number' | 'cell';
  /** Whether a last column holds the sums of the rows. */
  readonly totals?: boolean;
  /** Otherwise it may be an edge list that happens to be square. */
  readonly sure: boolean;
}

const MOST_TITLES = 10;
/** An edge list without a header has no more columns than this. */
const WIDEST_EDGE_LIST = 5;

/** With `forced`, being square is evidence enough. */
export function matrixShapeOf(table: Table, forced: boolean): MatrixShape | undefined {
  // A matrix has about as many rows as columns, and most tables have far more.
  const top = [...table.titles, ...table.rows.slice(0, MOST_TITLES)];
  if (top.every(({ cells }) => 2 * cells.length + MOST_TITLES < table.rows.length)) return undefined;
  const all = [...table.titles.slice(-MOST_TITLES), ...table.rows];
  for (let at = 0; at < Math.min(all.length - 2, all.length - table.rows.length + MOST_TITLES); at++) {
    const [top, below] = [all[at], all.slice(at + 1)];
    const shape =
      sameLabels(top, below) ?? headed(top, below, table.whole, forced, at <= all.length - table.rows.length);
    if (shape) return shape;
  }
  return bare(table, forced);
}

/** Most rows start with a label of the header, and go on with numbers. The reader names what else is amiss. */
function sameLabels(top: SampleRow, below: readonly SampleRow[]): MatrixShape | undefined {
  const header = withoutCommentMark(top.cells);
  const known = new Set(header.filter((label) => label !== ''));
  const labelled = below.filter(({ cells }) => known.has(cells[0]));
  if (2 * labelled.length <= below.length || header.length < 3) return undefined;
  const starts = labelled.map(({ cells }) => cells[0]);
  // R leaves out the corner, and so does an empty one between blanks.
  const hasCorner = !starts.includes(header[0]) && labelled.every(({ cells }) => cells.length <= header.length);
  const all = header.slice(hasCorner ? 1 : 0);
  const labels = isTotal(all.at(-1) ?? '') ? all.slice(0, -1) : all;
  const cells = labelled.flatMap((row) => row.cells.slice(1));
  const numbers = cells.filter((cell) => !Number.isNaN(cellValue(cell))).length;
  // Small whole numbers meet by chance, so there the corner must stand out.
  const chance = NUMERAL.test(header[0]) && !labelled.every((row) => row.cells.length === header.length + 1);
  if (chance || distinctCount(starts) < Math.max(2, starts.length) || numbers < 0.8 * cells.length) return undefined;
  return { line: below[0].line, size: labels.length, labels, rowStart: 'label', totals: labels !== all, sure: true };
}

function headed(top: SampleRow, below: readonly SampleRow[], whole: boolean, forced: boolean, first: boolean) {
  const header = withoutCommentMark(top.cells);
  const { line } = below[0];
  const isSquare = (size: number) => size > 1 && (whole ? below.length === size : below.length <= size);
  if (header.length === 0 || (!isSquare(header.length) && !isSquare(header.length - 1))) return undefined;
  const rows = below.map(({ cells }) => cells);
  const starts = rows.map((cells) => cells[0]);

  for (const labels of NUMERAL.test(header[0]) ? [header] : [header.slice(1), header]) {
    const size = labels.length;
    const values = isSquare(size) && distinctCount(starts) === rows.length ? valuesIn(rows, 1, size) : undefined;
    if (!values) continue;
    const shape = { line, size, sure: true };
    // R's read.csv turns `1` into `X1`, and `Ann Lee` into `Ann.Lee`.
    const mangled = starts.every(
      (label, i) => plainName(labels[i]).replace(/^x/, '') === plainName(label).replace(/^x/, ''),
    );
    if (size < 3 || !(first || mangled) || !rows.some((cells) => cells.length > size)) continue;
    const regular = forced || hasEvenDiagonal(values);
    if (mangled || (areNumbered(labels) && (regular || isBinary(values))))
      return { ...shape, rowStart: 'new label' as const };
    if (regular && areNumbered(starts) && !NUMERAL.test(labels[0]))
      return { ...shape, labels, rowStart: 'number' as const };
    if (forced || (regular && isSymmetric(values) && !NUMERAL.test(starts[0]) && values.flat().includes(0)))
      return { ...shape, rowStart: 'new label' as const };
  }

  const named = !header.some((cell) => cell === '' || NUMERAL.test(cell)) && !startsComment(top.cells[0]);
  const values = first && (named || areNumbered(header)) && isSquare(header.length) && valuesIn(rows, 0, header.length);
  const size = header.length;
  if (
    !values ||
    !(
      forced ||
      (size > 2 && hasEvenDiagonal(values) && (isBinary(values) || isSymmetric(values) || size > WIDEST_EDGE_LIST))
    )
  )
    return undefined;
  return { line, size, labels: header, rowStart: 'cell' as const, sure: true };
}

function bare({ rows: sample, whole, kind }: Table, forced: boolean): MatrixShape | undefined {
  const rows = sample.map(({ cells }) => cells);
  const skip = rows.every((cells) => !NUMERAL.test(cells[0])) ? 1 : 0;
  const size = rows[0].length - skip;
  if (kind !== 'unknown' || size < (forced ? 2 : 3) || (whole ? rows.length !== size : rows.length > size))
    return undefined;
  const values = rows.every((cells) => cells.length === size + skip) && valuesIn(rows, skip, size);
  if (!values) return undefined;
  const shape = { line: sample[0].line, size, rowStart: skip ? ('new label' as const) : ('cell' as const) };
  const hollow = values.every((row, i) => row[i] === 0);
  const similarities = hasEvenDiagonal(values) && values.flat().some((value) => value % 1 !== 0);
  const symmetric = (hollow || similarities) && isSymmetric(values);
  if (forced || symmetric || (skip ? hollow : isBinary(values) || (size > WIDEST_EDGE_LIST && (hollow || whole))))
    return { ...shape, sure: true };
  return hollow ? { ...shape, sure: false } : undefined;
}

/** Rows of one kind of thing and columns of another, or a matrix that has lost a part. */
export function isTwoMode(rows: Rows, header: readonly string[] | undefined): boolean {
  const width = Math.max(rows[0]?.length ?? 0, header?.length ?? 0);
  const labelled = distinctCount(rows.map((cells) => cells[0])) === rows.length;
  const values = rows.length > 2 && width > 2 && valuesIn(rows, labelled ? 1 : 0, width);
  if (!values) return false;
  const cells = values.flat();
  const sparse = width > WIDEST_EDGE_LIST && 2 * cells.filter((value) => value === 0).length > cells.length;
  return (
    (isBinary(values) && cells.includes(0) && width > 3) ||
    (sparse && distinctCount(rows.map((row) => row[1])) < rows.length / 2)
  );
}

/** Undefined where a row is too long, or holds what is no cell of a matrix. */
function valuesIn(rows: Rows, skip: number, size: number): number[][] | undefined {
  const fits = (cells: readonly string[]) =>
    cells.length <= size + skip && cells.every((cell, i) => i < skip || !Number.isNaN(cellValue(cell)));
  return rows.every(fits) ? rows.map((cells) => cells.slice(skip).map(cellValue)) : undefined;
}

/** `V1`, `V2`, … or `0`, `1`, … */
function areNumbered(labels: readonly string[]): boolean {
  const first = labels[0].endsWith('0') ? 0 : 1;
  return labels.every((label, i) => label.replace(/^(V|X|Var|\.\.\.)/, '') === `${first + i}`);
}

function hasEvenDiagonal(values: readonly number[][]): boolean {
  return [0, 1].some((value) => values.every((row, i) => (row[i] ?? 0) === value));
}

function isBinary(values: readonly number[][]): boolean {
  return values.every((row) => row.every((value) => value === 0 || value === 1));
}

function isSymmetric(values: readonly number[][]): boolean {
  return values.every((row, i) => values.every((other, j) => Math.abs((row[j] ?? 0) - (other[i] ?? 0)) < 1e-9));
}
