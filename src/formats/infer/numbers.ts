import { quote } from '../../core/error.js';

export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = {
  point: /^[+-]?[1-9](\d{0,2}([,'’ ]\d{3})+|\d?(,\d\d)+,\d{3})(\.\d+)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([.'’ ]\d{3})+(,\d+)?$/,
};

/** A number as a spreadsheet shows it, with or without groups of thousands. NaN where the text is none. */
export function numberOf(cell: string, mark: DecimalMark): number {
  if (mark === 'point' && PLAIN.test(cell)) return Number(cell);
  // Accountants write a negative number as (5) or 5-.
  let text = cell
    .normalize('NFKC')
    .replace(/^[−–]/, '-')
    .replace(/^\(([^()]+)\)$|^([^-]+)-$/, '-$1$2');
  if (GROUPED[mark].test(text)) text = text.replace(mark === 'point' ? /[^\d.+-]/g : /[^\d,+-]/g, '');
  if (mark === 'comma') text = text.includes('.') ? '' : text.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

/** What R, pandas, databases and spreadsheets write for a number that is not known. */
export function isMissing(text: string): boolean {
  return /^(na|n\/a|#(n\/a|div\/0!|value!|ref!|num!|null!|name\?)|<na>|nan|null|none|\\n|[-–—?.])$/i.test(text);
}

/** What a cell of a matrix says of a tie: its weight, 1 for a mark such as `x`, 0 for none, or NaN. */
export function cellValue(text: string): number {
  if (PLAIN.test(text)) return Number(text);
  if (/^(true|t|yes|y|x|✓)$/i.test(text)) return 1;
  if (/^(false|f|no|n|)$/i.test(text) || isMissing(text)) return 0;
  return PLAIN.test(text.replace(',', '.')) ? Number(text.replace(',', '.')) : Number.NaN;
}

/** NaN where the weight is not known. */
export function weightOf(text: string): number {
  return isMissing(text) ? Number.NaN : cellValue(text);
}

export function isNotFinite(text: string): boolean {
  return /^[+-]?(inf|infinity|∞)$/i.test(text);
}

/** The numbers in a list with commas, semicolons or blanks between them, or the end of a sentence on why not. */
export function parseVector(list: string): number[] | string {
  if (list.trim() === '') return 'is empty';
  const items = list.trim().split(list.includes(';') ? ';' : list.includes(',') ? ',' : /\s+/);
  const vector = items
    .map((item) => item.trim().replace(',', '.'))
    .map((item) => (PLAIN.test(item) ? Number(item) : Number.NaN));
  const bad = vector.findIndex((value) => !Number.isFinite(value));
  return bad < 0 ? vector : `holds ${quote(items[bad].trim())}, which is not a finite number`;
}
