import { quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { Elements } from '../build/elements.js';
import { TWO_MODE } from '../infer/edgeColumns.js';
import type { InputText } from '../input/inputText.js';
import { splitLines } from '../input/rows.js';
import { figure } from '../report.js';
import type { Format } from './format.js';

const BANNER = /^\s*%%? ?MatrixMarket\s+matrix\s+(coordinate|array)\s+\w+\s+([\w-]+)/i;

export const matrixMarket: Format = { recognises: (head) => BANNER.test(head), read: readMatrixMarket };

async function readMatrixMarket(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'Matrix Market';
  const [, layout, symmetry] = (BANNER.exec(text.head) as string[]).map((word) => word.toLowerCase());
  const elements = new Elements(builder);
  // An array goes down each column, and a symmetric one starts at the diagonal, or just below it.
  const topOf = (column: number) => (symmetry === 'general' ? 1 : symmetry.startsWith('skew') ? column + 1 : column);
  let [row, column] = [topOf(1), 1];
  let [size, expected, count] = [0, 0, 0];
  await splitLines(text, (content, line) => {
    if (content.startsWith('%')) return;
    const words = content.split(/\s+/);
    const [first, second, third] = words.map(Number);
    if (size === 0) {
      if (!(first > 0 && second > 0))
        throw builder.failure(`Expected the size of the matrix, not ${quote(content)}.`, line);
      if (first !== second) throw builder.failure(TWO_MODE, line);
      size = first;
      expected =
        layout === 'coordinate' ? third : symmetry === 'general' ? size * size : (size * (size + 3 - 2 * row)) / 2;
      return;
    }
    count++;
    if (layout === 'array') {
      elements.cell(`${row}`, `${column}`, words[0], line);
      row = row < size ? row + 1 : topOf(++column);
    } else if (![first, second].every((id) => Number.isInteger(id) && id >= 1 && id <= size))
      builder.badRow(line, `Expected a row and a column from 1 to ${size}, not ${quote(content)}.`);
    else if (words.length === 2) elements.edge(`${first}`, `${second}`, new Map(), line);
    else elements.cell(`${first}`, `${second}`, words[2], line);
  });
  if (count !== expected)
    throw builder.failure(`The matrix has ${figure(count)} entries, but its header says ${figure(expected || 0)}.`);
  elements.finish();
}
