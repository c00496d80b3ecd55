import { quote } from '../../core/error.js';
import { keyFault, nameFault } from '../../core/names.js';
import { grown } from '../../graph/arrays.js';
import { KeyTable } from '../../graph/keyTable.js';
import type { Column } from '../infer/edgeSample.js';
import { cellValue } from '../infer/numbers.js';
import { findValueColumns, roleOfLateField } from '../infer/valueColumns.js';
import { MAX_COLUMNS } from '../limits.js';
import type { DatasetBuilder } from './datasetBuilder.js';
import { EdgeRules } from './edgeRules.js';
import { type NodeStyle, storeNodes } from './storeNodes.js';
import { type ValueType, VertexColumn } from './vertexColumn.js';

/** A line, or words such as "edge 3". */
type Place = number | string;
export type Fields = ReadonlyMap<string, string>;
export type NodeField = readonly [name: string, text: string, type?: ValueType];
type Edge = [from: string, to: string, fields: Fields, place: Place, layer?: string];

/** So many edges show what their fields hold. */
const EDGES_JUDGED = 2000;

/**
 * What a format of nodes and edges writes to. It finds the layer among the edges' fields, and the key and the name
 * among the nodes', so that a reader has only its syntax to know. Nodes and edges may come in any order.
 */
export class Elements {
  /** The file's own ids. Until `finish`, a vertex is its number here. */
  readonly ids = new KeyTable();
  private readonly nodeColumns = new Map<string, VertexColumn>();
  /** The edges as a table: the two ends, and then each field. */
  private readonly header = ['', ''];
  private readonly edgeFields = new Set<string>();
  private readonly columns: Column[] = ['source', 'target'];
  private waiting: Edge[] = [];
  private rules: EdgeRules | undefined;
  /** From, to and layer of each edge. */
  private edges = new Int32Array(48);
  private size = 0;

  constructor(
    private readonly builder: DatasetBuilder,
    readonly style: NodeStyle = {},
  ) {}

  /** A field whose values are of several types is text. */
  nodeColumn(name: string, type?: ValueType): VertexColumn {
    const column = this.nodeColumns.get(name) ?? new VertexColumn(name, type);
    if (column.type !== type) column.type = 'text';
    this.bound(this.nodeColumns.set(name, column).size);
    return column;
  }

  declareEdgeField(name: string): void {
    if (this.edgeFields.has(name)) return;
    this.bound(this.edgeFields.add(name).size);
    this.columns.push(this.rules ? roleOfLateField(name, this.columns, this.builder) : 'skip');
    this.header.push(name);
    if (this.rules && this.columns.at(-1) !== 'skip')
      this.rules = new EdgeRules(this.header, this.columns, this.builder);
  }

  node(id: string, fields: readonly NodeField[], place: Place): void {
    const { builder } = this;
    builder.file.rowCount++;
    const fault = keyFault(id);
    if (fault) builder.badRow(place, fault);
    else {
      builder.holdValues(fields.length);
      const vertex = this.ids.add(id);
      for (const [name, text, type] of fields) this.nodeColumn(name, type).add(vertex, text, place);
    }
  }

  /** `layer` is for an edge whose fields name none. Without it, that is the file's. */
  edge(...edge: Edge): void {
    this.builder.file.rowCount++;
    this.builder.monitor.spend(100);
    for (const name of edge[2].keys()) this.declareEdgeField(name);
    if (this.rules) this.add(this.rules, edge);
    else if (this.waiting.push(edge) === EDGES_JUDGED) this.judge();
  }

  /** A cell of a matrix, which is an edge unless it is 0 or empty. */
  cell(from: string, to: string, text: string, place: Place, layer?: string): void {
    const value = text === '0' ? 0 : cellValue(text);
    if (Number.isNaN(value)) this.builder.badRow(place, `Expected a number in the matrix, not ${quote(text)}.`);
    else if (value !== 0) this.edge(from, to, new Map([['weight', `${value}`]]), place, layer);
  }

  finish(): void {
    const { builder, header, columns } = this;
    if (!this.rules && this.waiting.length > 0) this.judge();
    for (let i = 2; i < header.length; i++) builder.reportColumn(`edge ${header[i]}`, columns[i]);
    const vertices = storeNodes(this.ids, [...this.nodeColumns.values()], this.style, builder);
    const { edges } = this;
    for (let at = 0; at < this.size; at += 3) builder.link(vertices[edges[at]], vertices[edges[at + 1]], edges[at + 2]);
  }

  private judge(): void {
    const { builder, header, columns, waiting } = this;
    const rows = waiting
      .slice(0, Math.ceil((50 * EDGES_JUDGED) / header.length))
      .map(([from, to, fields]) => [from, to, ...header.slice(2).map((name) => fields.get(name) ?? '')]);
    findValueColumns({ header, rows, columns, isTable: false }, builder);
    const rules = new EdgeRules(header, columns, builder);
    [this.rules, this.waiting] = [rules, []];
    for (const edge of waiting) this.add(rules, edge);
  }

  private add(rules: EdgeRules, edge: Edge): void {
    const fault = this.faultOrAdd(rules, edge);
    if (fault) this.builder.badRow(edge[3], fault);
  }

  private faultOrAdd(rules: EdgeRules, [from, to, fields, , usual]: Edge): string | null {
    const { builder, header, ids } = this;
    if (from === '' || to === '') return 'An edge needs a source and a target.';
    const needed = header[this.columns.indexOf('layer')];
    if (needed !== undefined && !fields.get(needed) && !usual)
      return `The edge from ${quote(from)} to ${quote(to)} has no ${quote(needed)}, which is the layer.`;
    const layers = keyFault(from) ?? keyFault(to) ?? rules.layersOf((i) => fields.get(header[i]) ?? '', usual);
    if (typeof layers === 'string') return layers;
    const fault = layers.map((layer) => nameFault('A layer name', layer)).find(Boolean);
    if (fault) return fault;
    for (const layer of layers) {
      if (from === to) builder.countLoop();
      else {
        this.edges = grown(this.edges, this.size + 3);
        for (const value of [ids.add(from), ids.add(to), builder.layer(layer)]) this.edges[this.size++] = value;
      }
    }
    return null;
  }

  private bound(fieldCount: number): void {
    if (fieldCount > MAX_COLUMNS) throw this.builder.overLimit(`Elements can have ${MAX_COLUMNS} fields at most.`);
  }
}
