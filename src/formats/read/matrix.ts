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
  // A spreadsheet's margins are no vertex.
  const end = isTotal(labels.at(-1) ?? '') ? size - 1 : size;
  let [rowCount, ties] = [0, 0];
  await readRows(text, table, shape.line, (row) => {
    const position = rowStart === 'label' ? positions.get(row.text(0)) : rowCount;
    if (position === undefined || ++rowCount > size) throw builder.failure(TWO_MODE, row.line);
    if (
      row.length > size + skip ||
      (table.separator === ' ' &&
        row.length < size + skip &&
        row.length - skip !== position + 1 &&
        row.length - skip !== position)
    )
      throw builder.failure(
        `The row ${quote(row.text(0))} has ${row.length - skip} cells, but the matrix has ${size} columns.`,
        row.line,
      );
    if (position >= end) return;
    const label = rowStart === 'new label' ? row.text(0) : labels[position];
    elements.node(`${position + 1}`, label ? [['label', label]] : [], row.line);
    const before = builder.file.rowCount;
    for (let column = 0; column < Math.min(end, row.length - skip); column++) {
      if (column !== position) elements.cell(`${position + 1}`, `${column + 1}`, row.text(column + skip), row.line);
    }
    ties += builder.file.rowCount - before;
  });
  if (rowCount < size) throw builder.failure(TWO_MODE);
  elements.finish();
  builder.file.rowCount = rowCount;
  if (ties === end * (end - 1) && builder.options.minWeight === undefined)
    builder.note('No cell is 0, so every pair is linked. --min-weight keeps the strong ties.');
}
