import { badInput, FirmTrussError, quote } from '../../core/error.js';
import { keyFault, MAX_KEY_LENGTH, MAX_LAYERS, MAX_NAME_LENGTH, nameFault } from '../../core/names.js';
import type { AttributeValue, Dataset, PropertyValue } from '../../graph/dataset.js';
import { EdgeList } from '../../graph/edgeList.js';
import { edgeCountByLayer } from '../../graph/graph.js';
import { KeyTable } from '../../graph/keyTable.js';
import { columnNamed } from '../infer/columnNames.js';
import type { Row } from '../input/rows.js';
import { MAX_VERTEX_VALUES } from '../limits.js';
import type { ReadOptions } from '../readOptions.js';
import { type FileReport, figure, type ReadReport } from '../report.js';
import { CellKeys } from './cellKeys.js';
import { lookAlikes } from './lookAlikes.js';

/** Reasons for leaving something out. */
export const WEIGHTS = 'weights';
export const INTER_LAYER = 'inter-layer rows';
export const DIRECTIONS = 'directions';

const MOST_SKIPPED_ROWS_SHOWN = 10;

interface Data {
  name?: string;
  attributes?: Record<string, AttributeValue>;
  properties?: Record<string, PropertyValue>;
}

/** What the readers write to. A method that returns text returns a fault, and has then changed nothing. */
export class DatasetBuilder {
  readonly keys = new KeyTable();
  readonly layers = new KeyTable();
  /** A layer's number in the files → its name. */
  readonly layerNames = new Map<string, string>();
  /** Every column of values that vertices have, and apart from those, the columns read as keys and names. */
  readonly vertexColumns = new Set<string>();
  readonly namingColumns = new Set<string>();
  readonly files: FileReport[] = [];
  readonly notes: string[] = [];
  private readonly keyCells = new CellKeys(this.keys);
  private readonly layerCells = new CellKeys(this.layers);
  private readonly edges = new EdgeList();
  private readonly data = new Map<number, Data>();
  private readonly kinds = new Map<string, string>();
  private readonly leftOut = new Map<string, number>();
  private readonly skippedRows: string[] = [];

  /** Vertex → the key that it gets in the end, in place of the number that the files call it by; and the reverse. */
  private readonly newKeys = new Map<number, string>();
  private readonly relabelled = new Map<string, number>();
  /** Key → its ID space, in files for neo4j-admin. */
  private readonly idSpaces = new Map<string, string>();
  private readonly filesByStem = new Map<string, string[]>();
  private valueCount = 0;
  private fileLayer: string | undefined;
  /** The file being read. */
  file!: FileReport;

  constructor(
    readonly options: ReadOptions,
    fileNames: readonly string[],
  ) {
    for (const name of fileNames) {
      const alike = this.filesByStem.get(stemOf(name)) ?? [];
      this.filesByStem.set(stemOf(name), alike);
      alike.push(name);
    }
  }

  begin(file: FileReport): void {
    this.files.push(file);
    this.file = file;
    this.fileLayer = undefined;
  }

  /** The layer of edges that name none: the file's name, with its folder and ending only where another is alike. */
  layerOfFile(): string {
    if (this.fileLayer !== undefined) return this.fileLayer;
    const { name } = this.file;
    const alike = this.filesByStem.get(stemOf(name)) ?? [];
    if (alike.indexOf(name) !== alike.lastIndexOf(name))
      throw this.failure('Two files of this name would form one layer.');
    this.fileLayer = alike.length > 1 ? name : stemOf(name);
    this.note(`The whole file is the layer ${quote(this.fileLayer)}.`);
    return this.fileLayer;
  }

  /** The vertex with a valid key, old or new. It is made if need be. */
  vertex(key: string): number {
    const known = this.keys.find(key);
    return known >= 0 ? known : (this.relabelled.get(key) ?? this.keys.add(key));
  }

  /** Gives the vertex that the edges call `id` the key `label` in the end, unless they use the label already. */
  relabel(id: string, label: string): number {
    const vertex = this.keys.add(
      this.keys.find(id) < 0 && this.keys.find(label) >= 0 && !/^\d+$/.test(label) ? label : id,
    );
    this.newKeys.set(vertex, label);
    this.relabelled.set(label, vertex);
    return vertex;
  }

  /** neo4j-admin lets two kinds of node use the same ids. Read as keys, those would become one vertex. */
  claimIdSpace(key: string, space: string | undefined, line: number): void {
    if (space === undefined) return;
    const before = this.idSpaces.get(key) ?? space;
    if (before !== space) {
      const cause = `The id ${quote(key)} is in the ID spaces ${quote(before)} and ${quote(space)}, but a key names one vertex.`;
      throw this.failure(cause, line);
    }
    this.idSpaces.set(key, space);
  }

  /** Accounts for values of vertices that a reader is about to keep. */
  holdValues(count: number): void {
    this.valueCount += count;
    if (this.valueCount > MAX_VERTEX_VALUES)
      throw this.overLimit(`Vertices can have ${figure(MAX_VERTEX_VALUES)} values in all.`);
  }

  isAttribute(column: string): boolean {
    const wanted = this.options.attributeColumns;
    return wanted === undefined || columnNamed(wanted, column) >= 0;
  }

  /** A fault of the whole file, or of a line that cannot be skipped. */
  failure(cause: string, line?: number): FirmTrussError {
    return badInput(`${this.file.name}${line === undefined ? '' : `, line ${line}`}: ${cause}`);
  }

  overLimit(cause: string, line?: number): FirmTrussError {
    return new FirmTrussError('LIMIT_EXCEEDED', this.failure(cause, line).message);
  }

  /** Stops the read, unless the user asked to skip such rows. `place` is a line, or words such as "edge 3". */
  badRow(place: number | string, cause: string): void {
    const message = `${this.file.name}, ${typeof place === 'number' ? `line ${place}` : place}: ${cause}`;
    if (!this.options.skipBadRows) throw badInput(`${message} (--skip-bad-rows passes over such rows.)`);
    this.drop('bad rows');
    if (this.skippedRows.length < MOST_SKIPPED_ROWS_SHOWN) this.skippedRows.push(message);
  }

  drop(reason: string, count = 1): void {
    if (count > 0) this.leftOut.set(reason, (this.leftOut.get(reason) ?? 0) + count);
  }

  note(text: string): void {
    if (!this.file.notes.includes(text)) this.file.notes.push(text);
  }

  /** A self-loop makes neither a vertex nor a layer. */
  addEdge(from: string, to: string, layer: string): string | null {
    const fault = keyFault(from) ?? keyFault(to) ?? nameFault('A layer name', layer);
    if (fault) return fault;
    if (from === to) this.edges.loops++;
    else this.edges.add(this.keys.add(from), this.keys.add(to), this.bounded(this.layers.add(layer)));
    return null;
  }

  /** `addEdge` for cells of a row, with no string made. `layer` is a cell, or the layer's name in UTF-8. */
  addEdgeCells(row: Row, from: number, to: number, layer: number | Buffer): string | null {
    const inRow = typeof layer === 'number';
    const plain = fits(row, from, MAX_KEY_LENGTH) && fits(row, to, MAX_KEY_LENGTH);
    if (!plain || (inRow ? !fits(row, layer, MAX_NAME_LENGTH) : layer.length > MAX_NAME_LENGTH)) {
      return this.addEdge(row.text(from), row.text(to), inRow ? row.text(layer) : layer.toString());
    }
    if (sameCells(row, from, to)) this.edges.loops++;
    else {
      const u = this.keyCells.add(row, from);
      const v = this.keyCells.add(row, to);
      const id = inRow ? this.layerCells.add(row, layer) : this.layers.addBytes(layer, 0, layer.length);
      this.edges.add(u, v, this.bounded(id));
    }
    return null;
  }

  setName(vertex: number, name: string): string | null {
    const data = this.dataOf(vertex);
    if (name.includes('\0') || !name.isWellFormed()) return `The name ${quote(name)} is not valid text.`;
    if (data.name !== undefined && data.name !== name) {
      return `Vertex ${quote(this.keys.key(vertex))} is named both ${quote(data.name)} and ${quote(name)}.`;
    }
    data.name = name;
    return null;
  }

  /** Sets an attribute, or a property where `compared` is false. An attribute has one kind over all vertices. */
  setValue(vertex: number, name: string, value: AttributeValue | boolean, compared: boolean): string | null {
    const data = this.dataOf(vertex);
    const who = () => `Vertex ${quote(this.keys.key(vertex))}`;
    for (const values of [data.attributes, data.properties]) {
      if (!values || !Object.hasOwn(values, name)) continue;
      if (JSON.stringify(values[name]) === JSON.stringify(value)) return null;
      return `${who()} has two different values of ${quote(name)}.`;
    }
    if (!compared || typeof value === 'boolean') {
      data.properties = withValue(data.properties, name, value);
      return null;
    }
    const kind = kindOf(value);
    const usual = this.kinds.get(name) ?? kind;
    if (kind !== usual) return `${who()} has ${kind} as ${quote(name)}, but the vertices before it have ${usual}.`;
    this.kinds.set(name, kind);
    data.attributes = withValue(data.attributes, name, value);
    return null;
  }

  build(): { dataset: Dataset; report: ReadReport } {
    const layers = [...this.layers].map((layer) => this.layerNames.get(layer) ?? layer);
    const graph = this.edges.toGraph(this.keys.size, layers.length);
    const keys = this.finalKeys();
    if (new Set(layers).size < layers.length) throw badInput('The layer table gives two layers the same name.');
    for (const [vertex, data] of this.data) if (Object.keys(data).length === 0) this.data.delete(vertex);
    const dropped: [string, number][] = [
      ['repeated edges', this.edges.repeats],
      ['self-loops', this.edges.loops],
      ...this.leftOut,
    ];
    const leftOut = dropped.flatMap(([reason, count]) => (count > 0 ? [{ reason, count }] : []));
    const edgeCounts = edgeCountByLayer(graph);
    let isolatedVertexCount = 0;
    for (let v = 0; v < graph.vertexCount; v++) if (graph.arcStart[v] === graph.arcEnd[v]) isolatedVertexCount++;
    return {
      dataset: { graph, keys, layers, vertexData: this.data, leftOut },
      report: {
        files: this.files,
        vertexCount: graph.vertexCount,
        isolatedVertexCount,
        linkCount: graph.linkCount,
        edgeCount: graph.edgeCount,
        layerCount: graph.layerCount,
        layers: layers.map((name, layer) => ({ name, edgeCount: edgeCounts[layer] })),
        attributes: [...this.kinds].map(([name, kind]) => ({ name, kind: kind.replace(/^a /, '') })),
        leftOut,
        notes: [...this.notes, ...lookAlikes('vertices', keys), ...lookAlikes('layers', this.layers)],
        skippedRows: this.skippedRows,
      },
    };
  }

  private finalKeys(): KeyTable {
    if (this.newKeys.size === 0) return this.keys;
    const keys = new KeyTable();
    for (let vertex = 0; vertex < this.keys.size; vertex++) {
      const key = this.newKeys.get(vertex) ?? this.keys.key(vertex);
      if (keys.add(key) !== vertex) throw badInput(`Two vertices would have the key ${quote(key)}. See --key-column.`);
    }
    return keys;
  }

  private dataOf(vertex: number): Data {
    const data = this.data.get(vertex) ?? {};
    this.data.set(vertex, data);
    return data;
  }

  private bounded(layer: number): number {
    if (layer < MAX_LAYERS) return layer;
    throw this.overLimit(
      `A graph can have at most ${figure(MAX_LAYERS)} layers. Is the right column read as the layer?`,
    );
  }
}

function stemOf(name: string): string {
  const base = name.slice(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  return base.replace(/\.gz$/i, '').replace(/\.[a-z]\w{0,7}$/i, '') || base || 'layer';
}

function fits(row: Row, cell: number, most: number): boolean {
  return cell < row.length && row.end[cell] > row.start[cell] && row.end[cell] - row.start[cell] <= most;
}

export function sameCells({ bytes, start, end }: Row, a: number, b: number): boolean {
  const length = end[a] - start[a];
  if (length !== end[b] - start[b]) return false;
  for (let i = length - 1; i >= 0; i--) if (bytes[start[a] + i] !== bytes[start[b] + i]) return false;
  return true;
}

function kindOf(value: AttributeValue): string {
  if (typeof value === 'number') return 'a number';
  return typeof value !== 'string' && typeof value[0] === 'number' ? `a vector of ${value.length}` : 'keywords';
}

/** Plain assignment would lose a column called `__proto__`. */
function withValue<T>(values: Record<string, T> = {}, name: string, value: T): Record<string, T> {
  if (name !== '__proto__') values[name] = value;
  else Object.defineProperty(values, name, { value, enumerable: true, writable: true, configurable: true });
  return values;
}
