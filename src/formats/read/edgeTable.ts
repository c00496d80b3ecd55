import { quote } from '../../core/error.js';
import { keyFault, nameFault } from '../../core/names.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER, sameCells } from '../build/datasetBuilder.js';
import { EdgeRules } from '../build/edgeRules.js';
import { headingOf } from '../infer/columnNames.js';
import { type EdgeLayout, edgeLayoutOf } from '../infer/edgeColumns.js';
import type { Column } from '../infer/edgeSample.js';
import { weightOf } from '../infer/numbers.js';
import { checkPaperHeader } from '../infer/paperHeader.js';
import { isComment, isTotal } from '../infer/sampleRows.js';
import { readRows, type Table } from '../infer/sampleTable.js';
import type { InputText } from '../input/inputText.js';
import type { Row } from '../input/rows.js';
import { listed } from '../report.js';
import { CSV_EXPORT_COLUMNS, unguarded } from '../write/csv.js';

const [HASH, PERCENT, ZERO, NINE] = [35, 37, 48, 57];

/** What R, pandas, databases and spreadsheets write where a vertex is missing. */
const NO_VERTEX = /^(NA|NaN|nan|null|NULL|None|<NA>|#N\/A|\\N)$/;
const NO_VERTEX_STARTS = Buffer.from('Nn<#\\');

export async function readEdgeTable(text: InputText, table: Table, builder: DatasetBuilder): Promise<void> {
  const layout = edgeLayoutOf(text, table, builder);
  const { columns, header, paperHeader } = layout;
  const names = Array.from(
    { length: Math.max(columns.length, header?.length ?? 0) },
    (_, i) => header?.[i] || `${i + 1}`,
  );
  builder.file.format = layout.format;
  for (const [i, name] of names.entries()) builder.reportColumn(name, columns[i] ?? 'skip');
  if (layout.twoMode) builder.note('Its two columns number different kinds of vertex, so its edges form no triangle.');
  const rows = new EdgeRows(
    table,
    layout,
    new EdgeRules(names, columns, builder),
    mayHoldNA(text, table, layout),
    builder,
  );
  const first = builder.keys.table.size === 0;
  await readRows(text, table, table.rows[0].line + (header || paperHeader ? 1 : 0), (row) => rows.read(row));
  if (paperHeader) checkPaperHeader(paperHeader, table.rows[0], first, builder);
}

/** Whether NA is a key: R then quotes it, and among the codes of countries it is Namibia. */
function mayHoldNA({ head }: InputText, { rows }: Table, { columns }: EdgeLayout): boolean {
  const source = columns.indexOf('source');
  return (
    head.includes('"NA"') || (rows.length > 10 && rows.slice(1).every(({ cells }) => /^[A-Z]{2}$/.test(cells[source])))
  );
}

/** The hot path: a plain row makes no string and no object. Cells are -1 where the table has no such column. */
class EdgeRows {
  private readonly source: number;
  private readonly target: number;
  /** Its cell, or its name in UTF-8 once a row has needed it. */
  private layer: number | Buffer;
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
  /** Of the source and the target, where each is numbered apart. */
  private readonly idSpaces: readonly (string | undefined)[];

  constructor(
    private readonly table: Table,
    private readonly layout: EdgeLayout,
    private readonly rules: EdgeRules,
    private readonly mayHoldNA: boolean,
    private readonly builder: DatasetBuilder,
  ) {
    const { columns, header } = layout;
    [this.source, this.target] = [this.at('source'), this.at('target')];
    [this.targetLayer, this.weight, this.direction] = [
      this.at('target-layer'),
      this.at('weight'),
      this.at('direction'),
    ];
    this.layer = this.at('layer');
    this.most = Math.max(columns.length, header?.length ?? 0);
    // Between blanks an empty cell cannot be seen, and the cells after it would shift.
    const optional = table.separator === ' ' ? /^(weight|time)$/ : /^(weight.*|time|skip|direction|layer.+)$| name$/;
    this.fewest = columns.findLastIndex((column) => !optional.test(column)) + 1;
    this.exported = CSV_EXPORT_COLUMNS.every((name, i) => header?.[i] === name);
    builder.verbatim ||= this.exported;
    this.idSpaces = layout.twoMode
      ? ['left', 'right']
      : [this.source, this.target].map((cell) => headingOf(header?.[cell] ?? '').idSpace);
    this.asText =
      this.exported ||
      !rules.plain ||
      this.idSpaces.some(Boolean) ||
      this.source < 0 ||
      columns.includes('source name');
    this.integersOnly = layout.paperHeader?.integers === true && !builder.options.columns;
    this.headerStart = header && Buffer.from(table.rows[0].cells[0]);
  }

  read(row: Row): void {
    const { builder } = this;
    if (this.isNoData(row)) return;
    builder.file.rowCount++;
    let fault = this.shapeFault(row);
    if (fault && isTotal(row.text(0)) && row.text(this.target) === '') {
      builder.drop('total rows');
      return;
    }
    if (!fault && this.targetLayer >= 0 && !sameCells(row, this.layer as number, this.targetLayer)) {
      builder.drop(INTER_LAYER);
      return;
    }
    if (!this.integersOnly) fault ??= this.missingEnd(row, this.source) ?? this.missingEnd(row, this.target);
    fault ??= this.asText ? this.addAsText(row) : this.addAsBytes(row);
    if (fault) builder.badRow(row.line, fault);
    else if (this.direction >= 0 && /^directed$/i.test(row.text(this.direction))) builder.drop(DIRECTIONS);
  }

  private addAsBytes(row: Row): string | null {
    const { builder, weight } = this;
    if (this.layer === -1) this.layer = Buffer.from(builder.layerOfFile());
    const fault = builder.addEdgeCells(row, this.source, this.target, this.layer);
    if (fault || weight < 0 || weight >= row.length || row.start[weight] === row.end[weight]) return fault;
    // Only a weight below 1 is worth the making of a string.
    const large = row.bytes[row.start[weight]] !== ZERO && isInteger(row, weight);
    builder.keepsWeight(large ? 1 : weightOf(row.text(weight)));
    return null;
  }

  private missingEnd(row: Row, cell: number): string | null {
    const first = row.bytes[row.start[cell]];
    if (cell < 0 || (first >= ZERO && first <= NINE) || row.end[cell] - row.start[cell] > 4) return null;
    if (!NO_VERTEX_STARTS.includes(first) || this.builder.verbatim) return null;
    const text = row.text(cell);
    if (!NO_VERTEX.test(text) || (text === 'NA' && this.mayHoldNA)) return null;
    return `The ${this.layout.columns[cell]} is missing (${text}). If ${quote(text)} is a vertex, give --verbatim.`;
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
    let ends = [text(this.source), text(this.target)];
    if (this.source < 0) {
      const [name, layer] = [text(this.at('source (layer) target')), text(this.at('layer'))];
      ends = name.split(layer ? ` (${layer}) ` : / \([^()]*\) /);
      if (ends.length !== 2) return `Expected "a (${layer}) b", not ${quote(name)}.`;
    }
    const layers = keyFault(ends[0]) ?? keyFault(ends[1]) ?? this.rules.layersOf(text);
    if (typeof layers === 'string') return layers;
    const fault = layers.map((layer) => nameFault('A layer name', layer)).find(Boolean);
    if (fault || layers.length === 0) return fault ?? null;
    if (ends[0] === ends[1] && this.idSpaces[0] === this.idSpaces[1]) {
      builder.countLoop();
      return null;
    }
    const [from, to] = ends.map((key, end) => builder.keys.addInSpace(key, this.idSpaces[end], this.layout.twoMode));
    for (const layer of layers) builder.link(from, to, builder.layer(layer));
    for (const [vertex, name] of [
      [from, text(this.at('source name'))],
      [to, text(this.at('target name'))],
    ] as const) {
      const clash = name === '' ? null : builder.setName(vertex, name);
      if (clash) builder.drop('second names of a vertex');
    }
    return null;
  }
}

function isInteger({ bytes, start, end }: Row, cell: number): boolean {
  for (let at = start[cell]; at < end[cell]; at++) if (bytes[at] < ZERO || bytes[at] > NINE) return false;
  return true;
}
