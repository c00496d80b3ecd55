import { quote } from '../../core/error.js';
import { keyFault, nameFault } from '../../core/names.js';
import type { DatasetBuilder } from '../build/datasetBuilder.js';
import { storeColumns, type ValueType, VertexColumn } from '../build/vertexColumn.js';
import { headingOf, isBookkeeping, keyColumn, nameColumn, plainName } from '../infer/columnNames.js';
import { flaggedColumn } from '../infer/edgeSample.js';
import { parseVector } from '../infer/numbers.js';
import { isComment, isTotal, NUMERAL, type SampleRow, usualWidth } from '../infer/sampleRows.js';
import { headerOf, readRows, type Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';
import { counted } from '../report.js';

/** Reads the rows, and returns the step that stores them. That comes after all edges, whose keys it must know. */
export async function readVertexTable(text: InputText, table: Table, builder: DatasetBuilder): Promise<() => void> {
  const { file } = builder;
  const first = table.rows[0].cells;
  const numbers = first.slice(1).map((cell) => NUMERAL.test(cell));
  const bare =
    table.kind === 'unknown' && first[0] !== '' && (numbers.includes(true) || builder.keys.find(first[0]) >= 0);
  if (bare && numbers.length > 0 && !numbers.includes(false)) {
    await readBareVectors(text, table, builder);
    return () => {};
  }
  file.format = 'vertex table';
  const header = bare
    ? Array.from({ length: Math.max(first.length, usualWidth(table.rows)) }, (_, i) =>
        i === 0 ? 'id' : `column${i + 1}`,
      )
    : headerOf(table);
  if (bare) builder.note('It has no header, so the first column is the key, and the others are named by number.');
  const spaced = table.separator === ' ';
  const last = header.length - 1;
  const endsInName = spaced && last > 0 && nameColumn(header, 0) === last;
  const rows: SampleRow[] = [];
  await readRows(text, table, table.rows[0].line + (bare ? 0 : 1), (row) => {
    const cells = row.cells();
    if (isComment(cells, cells.length > 1 || last === 0, false)) return builder.drop('comment lines');
    if (!bare && cells.join() === first.join()) return builder.drop('repeated headers');
    file.rowCount++;
    builder.holdValues(cells.length);
    if (endsInName && cells.length > header.length) cells.splice(last, Infinity, row.rest(last));
    if (spaced ? cells.length === header.length : cells.length <= header.length) rows.push({ line: row.line, cells });
    else
      builder.badRow(row.line, `The header has ${counted(header.length, 'column')}, but this row has ${cells.length}.`);
  });
  return () => storeRows(header, rows, table, text.file.mayBeUnrelated === true, builder);
}

function storeRows(
  header: readonly string[],
  rows: SampleRow[],
  table: Table,
  mayBeUnrelated: boolean,
  builder: DatasetBuilder,
): void {
  const { file, options } = builder;
  if (
    mayBeUnrelated &&
    !rows.some(({ cells }) => [0, keyColumn(header)].some((i) => builder.keys.find(cells[i] ?? '') >= 0)) &&
    !options.keyColumn
  ) {
    file.format = 'a table of no vertex of the graph, so not read';
    return;
  }
  const key = flaggedColumn(header, options.keyColumn, builder) ?? keyOf(header, table, builder);
  const name = flaggedColumn(header, options.nameColumn, builder) ?? nameColumn(header, key);
  builder.namingColumns.add(header[key]).add(header[name] ?? '');
  const lastKey = rows.at(-1)?.cells[key] ?? '';
  if (isTotal(lastKey) && builder.keys.find(lastKey) < 0) {
    builder.drop('total rows');
    rows.pop();
  }
  const byLabel = !options.keyColumn && labelsAreKeys(header, key, name, rows, builder);
  file.columns.push({ column: header[key] || `${key + 1}`, readAs: byLabel ? 'number in the edges' : 'key' });
  if (name >= 0) file.columns.push({ column: header[name], readAs: byLabel ? 'key and name' : 'name' });
  const columns = valueColumns(header, [key, name], builder);
  const { idSpace } = headingOf(header[key]);
  const known = builder.keys.table.size;
  for (const { line, cells } of rows) {
    let fault = keyFault(cells[key] ?? '');
    if (!fault) {
      const { keys } = builder;
      const vertex = byLabel
        ? keys.relabel(cells[key], cells[name])
        : idSpace
          ? keys.addInSpace(cells[key], idSpace)
          : keys.add(cells[key]);
      fault = cells[name] ? builder.setName(vertex, cells[name]) : null;
      if (!fault) for (const [cell, value] of cells.entries()) columns.get(cell)?.add(vertex, value, line);
    }
    if (fault) builder.badRow(line, fault);
  }
  storeColumns([...columns.values()], builder, table.separator === ';' ? undefined : 'point');
  const added = builder.keys.table.size - known;
  if (added > 0) builder.note(`${counted(added, 'key is', 'keys are')} on no edge.`);
}

/** CoMuNe and muxViz number their vertices only for the sake of the format. */
function labelsAreKeys(
  header: readonly string[],
  key: number,
  name: number,
  rows: readonly SampleRow[],
  builder: DatasetBuilder,
): boolean {
  if (!/^nodeid$/i.test(header[key]) || !/^nodelabel$/i.test(header[name] ?? '')) return false;
  const distinct = (column: number) => new Set(rows.map(({ cells }) => cells[column])).size === rows.length;
  const usable = distinct(name) && distinct(key) && rows.every(({ cells }) => !keyFault(cells[name] ?? ''));
  if (usable) builder.note(`Each ${header[name]} is its vertex's key. --key-column ${header[key]} keeps the numbers.`);
  else builder.note('Some labels repeat or are missing, so the numbers stay the keys.');
  return usable;
}

/** By its name, or else the first column that is not just row numbers. */
function keyOf(header: readonly string[], table: Table, builder: DatasetBuilder): number {
  const named = keyColumn(header);
  const onEdges = (column: number) =>
    table.rows.slice(1).filter(({ cells }) => builder.keys.find(cells[column] ?? '') >= 0).length;
  // In `employee,name` and in pandas' `,name`, the first column may be what the edges use.
  if (named === 0 || (named > 0 && (!/name|label/.test(plainName(header[named])) || onEdges(named) >= onEdges(0))))
    return named;
  const column = header[0] === '' && onEdges(1) >= onEdges(0) && header.length > 1 ? 1 : 0;
  if (named < 0 && !builder.options.keyColumn && builder.keys.find(header[column]) >= 0) {
    throw builder.failure(
      'A vertex table needs a header that names its columns, such as id,name,team.',
      table.rows[0].line,
    );
  }
  builder.note(`Column ${column + 1} is taken for the key. --key-column names another.`);
  return column;
}

/** Cell → column. */
function valueColumns(
  header: readonly string[],
  taken: readonly number[],
  builder: DatasetBuilder,
): Map<number, VertexColumn> {
  const columns = new Map<number, VertexColumn>();
  const names = new Set<string>();
  header.forEach((cell, i) => {
    if (taken.includes(i)) return;
    if (isBookkeeping(cell)) {
      builder.file.columns.push({ column: cell || `${i + 1}`, readAs: 'not read' });
      return;
    }
    const { name, type } = headingOf(cell);
    const column = new VertexColumn(name || 'labels', type === undefined ? undefined : neo4jType(type));
    if (names.has(column.name)) throw builder.failure(`Two columns are called ${quote(column.name)}.`);
    names.add(column.name);
    columns.set(i, column);
  });
  return columns;
}

function neo4jType(type: string): ValueType {
  const numeric = /^(int|long|short|byte|float|double)/.test(type);
  if (type.endsWith('[]') || type === 'label') return numeric ? 'vector' : 'keywords';
  return numeric ? 'number' : type === 'boolean' ? 'boolean' : 'text';
}

/** Rows of a key and numbers, with no header: embeddings, as node2vec writes them. */
async function readBareVectors(text: InputText, table: Table, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'attribute vectors';
  builder.vertexColumns.add('vector');
  const [first, second] = table.rows;
  const counts =
    first.cells.length === 2 && second?.cells.length === Number(first.cells[1]) + 1 && second.cells.length > 2;
  if (counts) builder.note(`Line ${first.line} is the header, and counts the vertices and dimensions.`);
  await readRows(text, table, first.line + (counts ? 1 : 0), (row) => {
    builder.file.rowCount++;
    const [key, ...numbers] = row.cells();
    const vector = parseVector(numbers.join(';'));
    const fault =
      typeof vector === 'string'
        ? `The vector of vertex ${quote(key)} ${vector}. A table of other values needs a header.`
        : (keyFault(key) ?? builder.setValue(builder.keys.add(key), 'vector', vector, builder.isAttribute('vector')));
    if (fault) builder.badRow(row.line, fault);
  });
}

/** CoMuNe's `layerID layerLabel`. A label may hold blanks. */
export async function readLayerTable(text: InputText, table: Table, builder: DatasetBuilder): Promise<void> {
  const { file, layerNames } = builder;
  const header = headerOf(table);
  file.format = 'layer table';
  file.columns = header.map((column, i) => ({ column, readAs: ['layer in the edges', 'name'][i] ?? 'not read' }));
  await readRows(text, table, table.rows[0].line + 1, (row) => {
    file.rowCount++;
    const id = row.text(0);
    const name = table.separator === ' ' && header.length === 2 && row.length > 2 ? row.rest(1) : row.text(1);
    const before = layerNames.get(id) ?? name;
    const clash = before === name ? null : `Layer ${quote(id)} is named both ${quote(before)} and ${quote(name)}.`;
    const fault = nameFault('A layer name', name) ?? clash;
    if (fault) builder.badRow(row.line, fault);
    else layerNames.set(id, name);
  });
}
