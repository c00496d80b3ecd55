import { quote } from '../core/error.js';
import { keyFault, nameFault } from '../core/names.js';
import { didYouMean } from '../core/suggest.js';
import { columnNamed, headingOf, isBookkeeping, keyColumn, nameColumn, plainName } from './columnNames.js';
import type { DatasetBuilder } from './datasetBuilder.js';
import type { InputText } from './inputText.js';
import { parseVector } from './numbers.js';
import { counted, figure } from './report.js';
import { type Row, splitRows } from './rows.js';
import { headerOf, isComment, NUMERAL, type SampleRow, type Table } from './sampleTable.js';
import { storeColumns, type ValueType, VertexColumn } from './vertexColumn.js';

/** Reads the rows, and returns the step that stores them. That comes after all edges, whose keys it must know. */
export async function readVertexTable(text: InputText, table: Table, builder: DatasetBuilder): Promise<() => void> {
  const { file, options } = builder;
  file.format = 'vertex table';
  if (
    table.kind === 'unknown' &&
    table.rows[0].cells.slice(1).some((cell) => NUMERAL.test(cell)) &&
    table.rows[0].cells[0] !== ''
  ) {
    await readBareVectors(text, table, builder);
    return () => {};
  }
  const header = headerOf(table);
  const flagged = (name: string | undefined) => {
    const column = name === undefined ? undefined : columnNamed(header, name);
    if (name === undefined || column !== -1) return column;
    throw builder.failure(`There is no column ${quote(name)}.${didYouMean(name, header)}`);
  };
  const key = flagged(options.keyColumn) ?? keyOf(header, table, builder);
  const name = flagged(options.nameColumn) ?? nameColumn(header, key);
  const [keyName, labelName] = [header[key], header[name] ?? ''].map((cell) => cell.toLowerCase());
  const comune = keyName === 'nodeid' && labelName === 'nodelabel';

  const rows: SampleRow[] = [];
  await eachRow(text, table, true, builder, (row) => {
    const cells = row.cells();
    if (
      isComment(cells, Math.min(cells.length, header.length), false) ||
      (cells.length === 1 && header.length > 1 && /^[#%]/.test(cells[0]))
    ) {
      return builder.drop('comment lines');
    }
    if (cells.join() === table.rows[0].cells.join()) return builder.drop('repeated headers');
    file.rowCount++;
    if (table.separator === ' ' && name === header.length - 1 && cells.length > header.length)
      cells.splice(name, Infinity, row.rest(name));
    const fits = table.separator === ' ' ? cells.length === header.length : cells.length <= header.length;
    const fault = fits
      ? keyFault(cells[key] ?? '')
      : `The header has ${counted(header.length, 'column')}, but this row has ${cells.length}.`;
    if (fault) builder.badRow(row.line, fault);
    else rows.push({ line: row.line, cells });
  });

  return () => {
    const labels = new Set(rows.map(({ cells }) => cells[name] ?? ''));
    const byLabel =
      comune && !options.keyColumn && labels.size === rows.length && [...labels].every((label) => !keyFault(label));
    if (byLabel)
      builder.note(`Each ${header[name]} is its vertex's key. --key-column ${header[key]} keeps the numbers.`);
    else if (comune && !options.keyColumn)
      builder.note('Some labels repeat or are missing, so the numbers stay the keys.');
    file.columns.push({ column: header[key] || `${key + 1}`, readAs: byLabel ? 'number in the edges' : 'key' });
    if (name >= 0) file.columns.push({ column: header[name], readAs: byLabel ? 'key and name' : 'name' });
    const columns = valueColumns(header, [key, name], builder);
    const known = builder.keys.size;
    const vertices = new Set<number>();
    const { idSpace } = headingOf(header[key]);
    for (const { line, cells } of rows) {
      builder.claimIdSpace(cells[key], idSpace, line);
      const vertex = byLabel ? builder.relabel(cells[key], cells[name]) : builder.vertex(cells[key]);
      vertices.add(vertex);
      const fault = cells[name] ? builder.setName(vertex, cells[name]) : null;
      if (fault) builder.badRow(line, fault);
      else for (const [cell, column] of columns) column.add(vertex, cells[cell] ?? '', line);
    }
    storeColumns([...columns.values()], builder, table.separator === ';' ? undefined : 'point');
    const added = builder.keys.size - known;
    if (added > 0)
      builder.note(
        `${figure(added)} of its ${counted(vertices.size, 'key')} ${added === 1 ? 'is' : 'are'} on no edge.`,
      );
  };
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
  if (named < 0 && builder.keys.find(header[column]) >= 0) {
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
  await eachRow(text, table, counts, builder, (row) => {
    builder.file.rowCount++;
    const [key, ...numbers] = row.cells();
    const vector = parseVector(numbers.join(';'));
    const fault =
      typeof vector === 'string'
        ? `The vector of vertex ${quote(key)} ${vector}. A table of other values needs a header.`
        : (keyFault(key) ?? builder.setValue(builder.vertex(key), 'vector', vector, builder.isAttribute('vector')));
    if (fault) builder.badRow(row.line, fault);
  });
}

/** CoMuNe's `layerID layerLabel`. A label may hold blanks. */
export async function readLayerTable(text: InputText, table: Table, builder: DatasetBuilder): Promise<void> {
  const { file, layerNames } = builder;
  const header = headerOf(table);
  file.format = 'layer table';
  file.columns = header.map((column, i) => ({ column, readAs: ['layer in the edges', 'name'][i] ?? 'not read' }));
  await eachRow(text, table, true, builder, (row) => {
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

function eachRow(
  text: InputText,
  table: Table,
  headed: boolean,
  builder: DatasetBuilder,
  visit: (row: Row) => void,
): Promise<void> {
  const { line } = table.rows[0];
  return splitRows(text.chunks, { name: builder.file.name, separator: table.separator, skipLines: line - 1 }, (row) => {
    if (!headed || row.line > line) visit(row);
  });
}
