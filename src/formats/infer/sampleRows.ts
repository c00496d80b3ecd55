// What can be said of a table's first rows, whatever they hold.

export interface SampleRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export const NUMERAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;

/** The most common number of cells; the larger on a tie. */
export function usualWidth(rows: readonly Pick<SampleRow, 'cells'>[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** Whether most rows hold only numbers, comments aside. */
export function isNumeric(sample: readonly SampleRow[]): boolean {
  const rows = withoutComments(sample);
  return 2 * rows.filter(({ cells }) => cells.every((cell) => NUMERAL.test(cell))).length > rows.length;
}

/** Where every row starts like a comment, the keys are hashtags. */
export function withoutComments(rows: readonly SampleRow[]): readonly SampleRow[] {
  const plain = rows.filter(({ cells }) => !startsComment(cells[0]));
  return plain.length > 0 ? plain : rows.filter(({ cells }) => !isComment(cells, true, false));
}

export function startsComment(cell: string): boolean {
  return cell.startsWith('#') || cell.startsWith('%');
}

/** `#tag` may be a key, so it starts a comment only among numbers, or in a row that does not `fit` the table. */
export function isComment(cells: readonly string[], fit: boolean, numeric: boolean): boolean {
  return startsComment(cells[0]) && (numeric || !fit || /^[#%]+(\s|$)/.test(cells[0]));
}

/** What a spreadsheet's last row starts with. */
export function isTotal(cell: string): boolean {
  return /^((grand )?totals?|sum):?$/i.test(cell);
}

/** SNAP writes its header as a comment. */
export function withoutCommentMark(cells: readonly string[]): string[] {
  if (!startsComment(cells[0])) return [...cells];
  const first = cells[0].replace(/^[#%]+\s*/, '');
  return first === '' ? cells.slice(1) : [first, ...cells.slice(1)];
}
