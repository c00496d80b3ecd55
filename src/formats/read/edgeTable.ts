import { quote } from '../../core/error.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER, sameCells, WEIGHTS } from '../build/datasetBuilder.js';
import { headingOf } from '../infer/columnNames.js';
import type { Column, EdgeLayout } from '../infer/edgeColumns.js';
import { PAPER_HINT, type PaperHeader, THREE_COLUMNS } from '../infer/inferColumns.js';
import { isComment, isTotal } from '../infer/sampleRows.js';
import type { Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';
import { type Row, splitRows } from '../input/rows.js';
import { counted, figure, listed } from '../report.js';
import { CSV_EXPORT_COLUMNS, unguarded } from '../write/csv.js';

const [HASH, PERCENT, MINUS, ZERO, NINE] = [35, 37, 45, 48, 57];

export async function readEdgeTable(
  text: InputText,
  table: Table,
  layout: EdgeLayout,
  builder: DatasetBuilder,
): Promise<void> {
  const { file } = builder;
  file.format = layout.format;
  file.columns = Array.from({ length: Math.max(layout.columns.length, layout.header?.length ?? 0) }, (_, i) => ({
    column: layout.header?.[i] || `${i + 1}`,
    readAs: (layout.columns[i] ?? 'skip').replace('skip', 'not read'),
  }));
  const rows = new EdgeRows(table, layout, builder);
  const first = builder.keys.size === 0;
  let atHeader = layout.header !== undefined || layout.paperHeader !== undefined;
  await splitRows(
    text.chunks,
    { name: file.name, separator: table.separator, skipLines: table.rows[0].line - 1 },
    (row) => {
      if (atHeader) atHeader = false;
      else rows.read(row);
    },
  );
  rows.finish();
  if (layout.paperHeader) checkPaperHeader(layout.paperHeader, table, first, builder);
}

/** The hot path: a plain row makes no string and no object. Cells are -1 where the table has no such column. */
class EdgeRows {
  private readonly source: number;
  private readonly target: number;
  private readonly layer: number | Buffer;
  private readonly targetLayer: number;
  private readonly weight: number;
  private readonly direction: number;
  private readonly fewest: number;
  private readonly most: number;
  /** One of our own, whose cells are guarded against spreadsheets. */
  private readonly exported: boolean;
  /** Whether rows need more than their bytes. */
  private readonly asText: boolean;
  private readonly integersOnly: boolean;
  private readonly headerStart: Buffer | undefined;
  private readonly counts = { weights: 0, notPositive: 0, directions: 0, interLayer: 0 };

  constructor(
    private readonly table: Table,
    private readonly layout: EdgeLayout,
    private readonly builder: DatasetBuilder,
  ) {
    const { columns, header } = layout;
    [this.source, this.target] = [this.at('source'), this.at('target')];
    [this.targetLayer, this.weight, this.direction] = [
      this.at('target-layer'),
      this.at('weight'),
      this.at('direction'),
    ];
    this.layer = columns.includes('layer') ? this.at('layer') : Buffer.from(builder.layerOfFile());
    this.most = Math.max(columns.length, header?.length ?? 0);
    // Between blanks an empty cell cannot be seen, and the cells after it would shift.
    const optional = table.separator === ' ' ? /^weight$/ : /^(weight|skip|direction)$| name$/;
    this.fewest = columns.findLastIndex((column) => !optional.test(column)) + 1;
    this.exported = CSV_EXPORT_COLUMNS.every((name, i) => header?.[i] === name);
    const spaced = header?.some((cell) => headingOf(cell).idSpace !== undefined) ?? false;
    this.asText = this.exported || spaced || this.source < 0 || columns.includes('source name');
    this.integersOnly = layout.paperHeader?.integers === true && !builder.options.columns;
    this.headerStart = header && Buffer.from(table.rows[0].cells[0]);
  }

  read(row: Row): void {
    const { builder, counts } = this;
    if (this.isNoData(row)) return;
    builder.file.rowCount++;
    let fault = this.shapeFault(row);
    if (fault && isTotal(row.text(0)) && row.text(this.target) === '') {
      builder.drop('total rows');
      return;
    }
    if (!fault && this.targetLayer >= 0 && !sameCells(row, this.layer as number, this.targetLayer)) {
      counts.interLayer++;
      return;
    }
    fault ??= this.asText ? this.addAsText(row) : builder.addEdgeCells(row, this.source, this.target, this.layer);
    if (fault) {
      builder.badRow(row.line, fault);
      return;
    }
    if (this.direction >= 0 && /^directed$/i.test(row.text(this.direction))) counts.directions++;
    if (this.weight < 0 || this.weight >= row.length || row.start[this.weight] === row.end[this.weight]) return;
    counts.weights++;
    const first = row.bytes[row.start[this.weight]];
    if (first === MINUS || (first === ZERO && Number(row.text(this.weight).replace(',', '.')) === 0))
      counts.notPositive++;
  }

  finish(): void {
    const { builder, counts } = this;
    builder.drop(INTER_LAYER, counts.interLayer);
    builder.drop(WEIGHTS, counts.weights);
    builder.drop(DIRECTIONS, counts.directions);
    if (counts.notPositive > 0)
      builder.note(`A weight of 0 or less still makes an edge: ${counted(counts.notPositive, 'row')}.`);
  }

  private at(column: Column): number {
    return this.layout.columns.indexOf(column);
  }

  private isNoData(row: Row): boolean {
    const { headerStart } = this;
    const first = row.start[0] < row.end[0] ? row.bytes[row.start[0]] : undefined;
    if ((first === HASH || first === PERCENT) && !this.exported) {
      if (isComment(row.cells(), row.length >= this.fewest && row.length <= this.most, this.layout.numeric)) {
        this.builder.drop('comment lines');
        return true;
      }
    }
    if (!headerStart || first !== headerStart[0] || row.end[0] - row.start[0] !== headerStart.length) return false;
    const { cells } = this.table.rows[0];
    if (row.length !== cells.length || !cells.every((cell, i) => row.text(i) === cell)) return false;
    this.builder.drop('repeated headers');
    return true;
  }

  private shapeFault(row: Row): string | null {
    const { columns } = this.layout;
    if (row.length > this.most || (row.length < this.fewest && this.table.separator === ' ')) {
      const names = listed(this.layout.header ?? columns);
      return `Expected ${this.most} columns (${names}), but found ${row.length}: ${this.shown(row)}.`;
    }
    for (let cell = 0; cell < this.fewest; cell++) {
      const empty = cell >= row.length || row.start[cell] === row.end[cell];
      if (empty && /^(source|target|layer|target-layer)$/.test(columns[cell])) {
        return `The ${columns[cell]} is missing in ${this.shown(row)}.`;
      }
      if (this.integersOnly && !isInteger(row, cell)) {
        return `The paper's format holds whole numbers, but the ${columns[cell]} is ${quote(row.text(cell))}.`;
      }
    }
    return null;
  }

  private shown(row: Row): string {
    return quote(row.cells().join(this.table.separator));
  }

  private addAsText(row: Row): string | null {
    const { builder } = this;
    const text = (cell: number) => (this.exported ? unguarded(row.text(cell)) : row.text(cell));
    const layer = typeof this.layer === 'number' ? text(this.layer) : this.layer.toString();
    if (this.source < 0) {
      const name = text(this.at('source (layer) target'));
      const ends = name.split(typeof this.layer === 'number' ? ` (${layer}) ` : / \([^()]*\) /);
      return ends.length === 2
        ? builder.addEdge(ends[0], ends[1], layer)
        : `Expected "a (${layer}) b", not ${quote(name)}.`;
    }
    const [from, to] = [text(this.source), text(this.target)];
    builder.claimIdSpace(from, headingOf(this.layout.header?.[this.source] ?? '').idSpace, row.line);
    builder.claimIdSpace(to, headingOf(this.layout.header?.[this.target] ?? '').idSpace, row.line);
    const fault = builder.addEdge(from, to, layer);
    if (fault || from === to) return fault;
    for (const [key, name] of [
      [from, text(this.at('source name'))],
      [to, text(this.at('target name'))],
    ]) {
      const clash = name === '' ? null : builder.setName(builder.keys.add(key), name);
      if (clash) builder.drop('second names of a vertex');
    }
    return null;
  }
}

function isInteger({ bytes, start, end }: Row, cell: number): boolean {
  for (let at = start[cell]; at < end[cell]; at++) if (bytes[at] < ZERO || bytes[at] > NINE) return false;
  return true;
}

/** The builder's counts are this file's only where it is the `first` with edges. */
function checkPaperHeader(header: PaperHeader, table: Table, first: boolean, builder: DatasetBuilder): void {
  const { keys, layers } = builder;
  const { cells, line } = table.rows[0];
  if (!header.sure) {
    const signs = [layers.size === header.layers, keys.size === header.vertices, keys.find(cells[2]) >= 0];
    const within = !first || (layers.size <= header.layers && keys.size <= header.vertices);
    if (!within || signs.filter(Boolean).length < 2) {
      if (!builder.options.columns) throw builder.failure(`${THREE_COLUMNS} ${PAPER_HINT}`);
      builder.file.format = 'edge table';
      builder.file.rowCount++;
      const fault = builder.addEdge(
        cells[1],
        cells[2],
        builder.options.layerPerFile ? builder.layerOfFile() : cells[0],
      );
      if (fault) builder.badRow(line, fault);
      return;
    }
  }
  const says = `${counted(header.layers, 'layer')} and ${counted(header.vertices, 'vertex', 'vertices')}`;
  const differs = first && (layers.size !== header.layers || keys.size !== header.vertices);
  const found = differs ? `; the edges have ${figure(layers.size)} and ${figure(keys.size)}` : '';
  builder.note(`Line ${line} is the header, and counts ${says}${found}.`);
}
