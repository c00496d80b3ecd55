import { quote } from '../../core/error.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { Elements } from '../build/elements.js';
import { TWO_MODE } from '../infer/edgeColumns.js';
import type { MatrixShape } from '../infer/matrixShape.js';
import { isTotal } from '../infer/sampleRows.js';
import { readRows, type Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';

/** An adjacency matrix, with or without labels. A cell is an edge unless it is 0 or empty. */
export async function readMatrix(
  text: InputText,
  table: Table,
  shape: MatrixShape,
  builder: DatasetBuilder,
): Promise<void> {
  const { size, labels = [], rowStart } = shape;
  if (!shape.sure) {
    const columns = ['source', 'target', 'weight', 'skip', 'skip'].slice(0, size).join();
    throw builder.failure(
      `It may be an adjacency matrix or an edge list. Give --format matrix or --columns ${columns}.`,
    );
  }
  builder.file.format = 'adjacency matrix';
  if (labels.length === 0 && rowStart === 'cell')
    builder.note('It has no labels, so its vertices are numbered from 1.');
  const elements = new Elements(builder, { numbered: true });
  const positions = new Map(labels.map((label, i) => [label, i]));
  const skip = rowStart === 'cell' ? 0 : 1;
  const width = skip + size + (shape.totals ? 1 : 0);
  const seen = new Set<number>();
  let [rowCount, ties] = [0, 0];
  await readRows(text, table, shape.line, (row) => {
    if (isTotal(row.text(0)) && !positions.has(row.text(0))) return builder.drop('total rows');
    const position = rowStart === 'label' ? positions.get(row.text(0)) : rowCount;
    if (position === undefined)
      throw builder.failure(`The matrix has a row ${quote(row.text(0))}, but no such column.`, row.line);
    if (++rowCount > size) throw builder.failure(TWO_MODE, row.line);
    // Between blanks an empty cell cannot be seen, so a short row must end at the diagonal.
    const fits = table.separator !== ' ' || [width, skip + position, skip + position + 1].includes(row.length);
    if (row.length > width || !fits)
      throw builder.failure(`The row has ${row.length - skip} cells, but the matrix has ${size} columns.`, row.line);
    seen.add(position);
    const label = rowStart === 'new label' ? row.text(0) : labels[position];
    elements.node(`${position + 1}`, label ? [['label', label]] : [], row.line);
    const before = builder.file.rowCount;
    for (let column = 0; column < Math.min(size, row.length - skip); column++) {
      if (column !== position) elements.cell(`${position + 1}`, `${column + 1}`, row.text(column + skip), row.line);
    }
    ties += builder.file.rowCount - before;
  });
  const rowless = labels.find((_, i) => !seen.has(i));
  if (rowless !== undefined) throw builder.failure(`The matrix has a column ${quote(rowless)}, but no such row.`);
  if (rowCount < size) throw builder.failure(TWO_MODE);
  elements.finish();
  builder.file.rowCount = rowCount;
  if (ties === size * (size - 1) && builder.options.minWeight === undefined)
    builder.note('No cell is 0, so every pair is linked. --min-weight keeps the strong ties.');
}
