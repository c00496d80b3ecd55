import type { LeftOut } from '../graph/dataset.js';

/** How one file was understood. */
export interface FileReport {
  name: string;
  format: string;
  /** `Excel sheet` or `Parquet`, for a table that was not text. */
  convertedFrom?: string;
  gzip: boolean;
  encoding: string;
  separator?: string;
  /** Each column or attribute: its header or its number from 1, and what it was read as. */
  columns: { column: string; readAs: string }[];
  /** Rows or elements with data, the dropped ones included. */
  rowCount: number;
  /** Each choice that the reader made, with the flag that changes it. */
  notes: string[];
}

export interface ReadReport {
  files: FileReport[];
  /** With those that have no edge. */
  vertexCount: number;
  isolatedVertexCount: number;
  linkCount: number;
  edgeCount: number;
  layerCount: number;
  layers: { name: string; edgeCount: number }[];
  attributes: { name: string; kind: string }[];
  leftOut: LeftOut[];
  /** On the files together. */
  notes: string[];
  /** The first few of the rows that `skipBadRows` passed over, each with its file, line and cause. */
  skippedRows: string[];
}

const MOST_LISTED = 12;

/** The report for a person: lines, without a final line break. */
export function describeReport(report: ReadReport): string {
  const { vertexCount, isolatedVertexCount, layers, attributes, leftOut } = report;
  const lines = report.files.flatMap(describeFile);
  const vertices = counted(vertexCount - isolatedVertexCount, 'vertex', 'vertices');
  const isolated = isolatedVertexCount > 0 ? ` (and ${figure(isolatedVertexCount)} without an edge)` : '';
  const edges = `${counted(report.edgeCount, 'edge')} on ${counted(report.linkCount, 'link')}`;
  lines.push(`Graph: ${vertices}${isolated}, ${edges}, ${counted(report.layerCount, 'layer')}`);
  if (layers.length > 0) lines.push(`Layers: ${listed(layers.map((l) => `${l.name} (${figure(l.edgeCount)})`))}`);
  if (attributes.length > 0) lines.push(`Attributes: ${listed(attributes.map((a) => `${a.name} (${a.kind})`))}`);
  lines.push(`Left out: ${leftOut.map(({ reason, count }) => `${reason} (${figure(count)})`).join(', ') || 'nothing'}`);
  lines.push(...report.skippedRows.map((row) => `  skipped ${row}`));
  lines.push(...report.notes.map((note) => `Note: ${note}`));
  return lines.map(printable).join('\n');
}

function describeFile(file: FileReport): string[] {
  const facts = [
    file.format,
    file.gzip ? 'gzip' : '',
    file.convertedFrom ?? file.encoding,
    file.separator && `${file.separator}-separated`,
  ];
  const columns = file.columns.map(({ column, readAs }) => `${column} → ${readAs}`);
  return [
    `${file.name}: ${facts.filter(Boolean).join(', ')}, ${counted(file.rowCount, 'row')}`,
    ...(columns.length > 0 ? [`  columns: ${listed(columns)}`] : []),
    ...file.notes.map((note) => `  note: ${note}`),
  ];
}

export function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join(', ') + (more > 0 ? ` and ${figure(more)} more` : '');
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

export function figure(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A file's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
