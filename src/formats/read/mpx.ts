import { quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER } from '../build/datasetBuilder.js';
import { storeColumns, VertexColumn } from '../build/vertexColumn.js';
import type { InputText } from '../input/inputText.js';
import { splitRows } from '../input/rows.js';
import type { Format } from './format.js';

const SECTIONS = 'VERSION|TYPE|LAYERS|(?:ACTOR|VERTEX|NODE|EDGE) ATTRIBUTES|ACTORS|VERTICES|NODES|EDGES';
const SECTION = new RegExp(`^#\\s*(${SECTIONS})(?:\\s+(multiplex|multilayer|[\\d.]+))?$`, 'i');
const FIRST_SECTION = new RegExp(`^#(${SECTIONS})(\\s+multi\\w+)?[ \\t,]*$`);

export const mpx: Format = { name: 'mpx', recognises: isMpx, read: readMpx };

function isMpx(head: string, fileName: string): boolean {
  return /\.mpx(\.gz)?$/i.test(fileName) || FIRST_SECTION.test(/^(?!--)\S.*/m.exec(head)?.[0] ?? '');
}

/** The format of the multinet library. Rows above any section are edges. */
async function readMpx(text: InputText, builder: DatasetBuilder): Promise<void> {
  const { file, options } = builder;
  const network = new Network(builder);
  const layout = { name: file.name, separator: options.separator ?? ',', skipLines: options.skipLines ?? 0 };
  await splitRows(text.chunks, layout, (row) => {
    const cells = row.cells();
    if (cells[0].startsWith('--')) return;
    const fault =
      cells.length === 1 && cells[0].startsWith('#') ? network.open(cells[0], row.line) : network.read(cells, row.line);
    if (fault) builder.badRow(row.line, fault);
  });
  file.format = 'multinet';
  const edge = network.multilayer ? 'source, layer, target, target-layer' : 'source, target, layer';
  file.columns.push({ column: '#EDGES', readAs: `(${edge})` });
  storeColumns(network.attributes, builder, 'point');
}

class Network {
  multilayer = false;
  readonly attributes: VertexColumn[] = [];
  private section = 'EDGES';
  private readonly directed = new Set<string>();
  /** Layer, or '' for all → how many values its edges carry. */
  private readonly edgeValueCounts = new Map<string, number>();

  constructor(private readonly builder: DatasetBuilder) {}

  open(heading: string, line: number): string | null {
    const match = SECTION.exec(heading);
    if (!match) throw this.builder.failure(`multinet has no section ${quote(heading)}.`, line);
    this.section = match[1].toUpperCase();
    return match[2] ? this.read([match[2]], line) : null;
  }

  read(cells: readonly string[], line: number): string | null {
    switch (this.section) {
      case 'TYPE':
        this.multilayer = /^multilayer$/i.test(cells[0]);
        return /^multi(plex|layer)$/i.test(cells[0])
          ? null
          : `The type is multiplex or multilayer, not ${quote(cells[0])}.`;
      case 'LAYERS':
        if (/^directed$/i.test(cells[1] ?? '')) this.directed.add(cells[0]);
        return null;
      case 'ACTOR ATTRIBUTES':
        if (cells.length !== 2) return 'Expected the name and the type of an attribute.';
        this.attributes.push(
          new VertexColumn(cells[0], /^(numeric|double|integer)$/i.test(cells[1]) ? 'number' : 'text'),
        );
        return null;
      case 'EDGE ATTRIBUTES': {
        const layer = cells.length > 2 ? cells[0] : '';
        this.edgeValueCounts.set(layer, (this.edgeValueCounts.get(layer) ?? 0) + 1);
        return null;
      }
      case 'ACTORS':
        return this.readActor(cells, line);
      case 'VERTICES':
      case 'NODES':
        this.builder.drop('attributes of a vertex in one layer', cells.length - 2);
        return this.readActor(cells.slice(0, 1), line);
      case 'EDGES':
        return this.readEdge(cells);
      default:
        return null;
    }
  }

  private readActor([key, ...values]: readonly string[], line: number): string | null {
    const { builder, attributes } = this;
    builder.file.rowCount++;
    if (values.length > attributes.length) {
      return `Actor ${quote(key)} has ${values.length} values, but #ACTOR ATTRIBUTES declares ${attributes.length}.`;
    }
    const fault = keyFault(key);
    if (fault) return fault;
    builder.holdValues(values.length);
    const vertex = builder.vertex(key);
    values.forEach((value, i) => {
      if (value === 'NA') builder.drop('missing values');
      else if (attributes[i].name === (builder.options.nameColumn ?? 'name') && value !== '') {
        builder.namingColumns.add(attributes[i].name);
        const clash = builder.setName(vertex, value);
        if (clash) builder.badRow(line, clash);
      } else attributes[i].add(vertex, value, line);
    });
    return null;
  }

  private readEdge(cells: readonly string[]): string | null {
    const { builder, edgeValueCounts } = this;
    builder.file.rowCount++;
    const width = this.multilayer ? 4 : 3;
    const [from, to, layer] = this.multilayer ? [cells[0], cells[2], cells[1]] : cells;
    const declared = (edgeValueCounts.get('') ?? 0) + (edgeValueCounts.get(layer) ?? 0);
    if (cells.length < width || cells.length > width + declared) {
      const form = this.multilayer ? 'actor,layer,actor,layer' : 'actor,actor,layer';
      return `Expected ${form} and the declared edge attributes, not ${quote(cells.join())}.`;
    }
    if (this.multilayer && layer !== cells[3]) {
      builder.drop(INTER_LAYER);
      return null;
    }
    const fault = builder.addEdge(from, to, builder.options.layerPerFile ? builder.layerOfFile() : layer);
    if (fault) return fault;
    builder.drop('edge attribute values', cells.length - width);
    if (this.directed.has(layer)) builder.drop(DIRECTIONS);
    return null;
  }
}
