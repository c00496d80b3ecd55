import { badInput, FirmTrussError, quote } from '../../core/error.js';
import { keyFault, MAX_KEY_LENGTH, MAX_LAYERS, MAX_NAME_LENGTH, nameFault } from '../../core/names.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { AttributeValue, Dataset, PropertyValue } from '../../graph/dataset.js';
import { EdgeList } from '../../graph/edgeList.js';
import { edgeCountByLayer, type Graph, layersOf } from '../../graph/graph.js';
import { KeyTable } from '../../graph/keyTable.js';
import { overlapWarnings } from '../../graph/overlappingLayers.js';
import { columnNamed } from '../infer/columnNames.js';
import type { InputText } from '../input/inputText.js';
import type { Row } from '../input/rows.js';
import { stemOf } from '../input/sourceFile.js';
import { MAX_VERTEX_VALUES } from '../limits.js';
import type { ReadOptions } from '../readOptions.js';
import { type FileReport, figure, type ReadReport } from '../report.js';
import type { TableSamples } from '../tableSample.js';
import { CellKeys } from './cellKeys.js';
import { layerLists } from './layerLists.js';
import { lookAlikes } from './lookAlikes.js';
import { VertexKeys } from './vertexKeys.js';
import { Weights } from './weights.js';

/** Reasons for leaving something out. */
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
  readonly keys = new VertexKeys();
  readonly layers = new KeyTable();
  /** A layer's number in the files → its name. */
  readonly layerNames = new Map<string, string>();
  /** Every column of values that vertices have, and apart from those, the columns read as keys and names. */
  readonly vertexColumns = new Set<string>();
  readonly namingColumns = new Set<string>();
  readonly files: FileReport[] = [];
  readonly notes: string[] = [];
  /** The files in a format for graphs that turned out to list only vertices. */
  readonly withoutEdges = new Set<FileReport>();
  readonly weights = new Weights();
  private readonly keyCells = new CellKeys(this.keys.table);
  private readonly layerCells = new CellKeys(this.layers);
  private readonly edges = new EdgeList();
  private readonly data = new Map<number, Data>();
  private readonly kinds = new Map<string, string>();
  private readonly leftOut = new Map<string, number>();
  private readonly skippedRows: string[] = [];
  private readonly filesByStem = new Map<string, string[]>();
  private valueCount = 0;
  private fileLayer: string | undefined;
  /** The file being read. */
  file!: FileReport;
  /** Whether no other file holds edges. */
  alone = true;
  /** Whether keys and layer names stand as they are written: by `--verbatim`, or in one of our own exports. */
  verbatim: boolean;

  constructor(
    readonly options: ReadOptions,
    fileNames: readonly string[],
    readonly monitor: WorkMonitor,
    readonly samples?: TableSamples,
  ) {
    this.verbatim = options.verbatim === true;
    for (const name of fileNames) {
      const alike = this.filesByStem.get(stemOf(name)) ?? [];
      this.filesByStem.set(stemOf(name), alike);
      alike.push(name);
    }
  }

  begin({ report, file }: InputText): void {
    this.files.push(report);
    this.file = report;
    this.fileLayer = file.layer;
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

  reportColumn(column: string, readAs: string): void {
    this.file.columns.push({ column, readAs: readAs.replace(/^skip$/, 'not read') });
  }

  /** Whether an edge of this weight stays. One without a weight counts as 1. In a matrix, any number but 0 is a tie. */
  keepsWeight(weight: number | undefined, inMatrix = false): boolean {
    const { minWeight } = this.options;
    if (weight !== undefined) this.weights.add(minWeight === undefined && !inMatrix ? weight : 1);
    if (minWeight === undefined || (weight ?? 1) >= minWeight) return true;
    this.drop('edges below --min-weight');
    return false;
  }

  /** The number of the layer with a valid name, old or new. */
  layer(name: string): number {
    return this.bounded(this.layers.add(name));
  }

  link(u: number, v: number, layer: number): void {
    this.edges.add(u, v, layer);
  }

  countLoop(): void {
    this.edges.loops++;
  }

  /** A self-loop makes neither a vertex nor a layer. */
  addEdge(from: string, to: string, layer: string): string | null {
    const fault = keyFault(from) ?? keyFault(to) ?? nameFault('A layer name', layer);
    if (fault) return fault;
    if (from === to) this.edges.loops++;
    else this.edges.add(this.keys.table.add(from), this.keys.table.add(to), this.layer(layer));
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
      return `Vertex ${quote(this.keys.table.key(vertex))} is named both ${quote(data.name)} and ${quote(name)}.`;
    }
    data.name = name;
    return null;
  }

  /** Sets an attribute, or a property where `compared` is false. An attribute has one kind over all vertices. */
  setValue(vertex: number, name: string, value: AttributeValue | boolean, compared: boolean): string | null {
    const data = this.dataOf(vertex);
    const who = () => `Vertex ${quote(this.keys.table.key(vertex))}`;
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
    const { notes } = this;
    for (const [vertex, data] of this.data) if (Object.keys(data).length === 0) this.data.delete(vertex);
    // Two rows of a vertex table are two vertices, however alike their keys.
    const mayJoin = (u: number, v: number) => !this.verbatim && !(this.data.has(u) && this.data.has(v));
    const { keys, renumbered } = this.keys.finish(mayJoin, notes);
    const vertexData = renumbered ? this.joinedData(renumbered) : this.data;
    const { layers, lists } = this.finalLayers();
    let graph = this.edges.toGraph(this.keys.table.size, this.layers.size);
    let { repeats, loops } = this.edges;
    if (renumbered || lists) {
      const edges = regrouped(graph, renumbered, lists);
      graph = edges.toGraph(keys.size, layers.length);
      [repeats, loops] = [repeats + edges.repeats, loops + edges.loops];
    }
    this.drop('weights', this.weights.count);
    const dropped: [string, number][] = [['repeated edges', repeats], ['self-loops', loops], ...this.leftOut];
    const leftOut = dropped.flatMap(([reason, count]) => (count > 0 ? [{ reason, count }] : []));
    const edgeCounts = edgeCountByLayer(graph);
    let isolatedVertexCount = 0;
    for (let v = 0; v < graph.vertexCount; v++) if (graph.arcStart[v] === graph.arcEnd[v]) isolatedVertexCount++;
    return {
      dataset: { graph, keys, layers, vertexData, leftOut },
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
        notes: [
          ...notes,
          ...this.weights.notes(),
          ...lookAlikes('vertices', keys),
          ...lookAlikes('layers', this.layers),
          ...overlapWarnings({ graph, keys, layers }, this.monitor),
        ],
        skippedRows: this.skippedRows,
      },
    };
  }

  /** The layers' names. `lists` is layer → its final layers, and is there only where cells listed several. */
  private finalLayers(): { layers: string[]; lists?: number[][] } {
    const written = [...this.layers];
    const split = this.verbatim ? [] : layerLists(written);
    const example = split.findIndex((names, layer) => names[0] !== written[layer]);
    const table = new KeyTable();
    const lists = example < 0 ? undefined : split.map((names) => names.map((name) => this.bounded(table.add(name))));
    if (lists) this.notes.push(`A cell such as ${quote(written[example])} lists layers. --verbatim makes it one.`);
    // numpy writes every number with an exponent.
    const floats = !this.verbatim && written.every((layer) => /^\d\.\d{18}e\+\d\d$/.test(layer));
    const ids = lists ? [...table] : floats ? written.map((layer) => `${Number(layer)}`) : written;
    const layers = ids.map((layer) => this.layerNames.get(layer) ?? layer);
    if (new Set(layers).size < layers.length) throw badInput('The layer table gives two layers the same name.');
    return { layers, lists };
  }

  /** By final vertex. Where several became one, the first takes the values of the others. */
  private joinedData(renumbered: Int32Array): Map<number, Data> {
    const firsts = new Map<number, number>();
    for (const [vertex, { name, attributes = {}, properties = {} }] of this.data) {
      const first = firsts.get(renumbered[vertex]) ?? vertex;
      firsts.set(renumbered[vertex], first);
      if (first === vertex) continue;
      const fault = [
        name === undefined ? null : this.setName(first, name),
        ...Object.entries(attributes).map(([key, value]) => this.setValue(first, key, value, true)),
        ...Object.entries(properties).map(([key, value]) => this.setValue(first, key, value as AttributeValue, false)),
      ].find(Boolean);
      if (fault) throw badInput(fault);
    }
    return new Map([...firsts].map(([vertex, first]) => [vertex, this.dataOf(first)]));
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

function regrouped(graph: Graph, renumbered: Int32Array | undefined, lists: number[][] | undefined): EdgeList {
  const edges = new EdgeList();
  for (let link = 0; link < graph.linkCount; link++) {
    const [u, v] = [graph.linkFrom[link], graph.linkTo[link]].map((vertex) => renumbered?.[vertex] ?? vertex);
    for (const old of layersOf(graph, link)) for (const layer of lists?.[old] ?? [old]) edges.add(u, v, layer);
  }
  return edges;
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
