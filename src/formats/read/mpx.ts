import { quote } from '../../core/error.js';
import { keyFault, nameFault } from '../../core/names.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER } from '../build/datasetBuilder.js';
import { EdgeRules } from '../build/edgeRules.js';
import { storeColumns, VertexColumn } from '../build/vertexColumn.js';
import { weightColumn } from '../infer/columnNames.js';
import { flaggedColumn } from '../infer/edgeSample.js';
import type { InputText } from '../input/inputText.js';
import { splitRows } from '../input/rows.js';
import { MAX_COLUMNS } from '../limits.js';
import type { Format } from './format.js';

const SECTIONS = 'VERSION|TYPE|LAYERS|(?:ACTOR|VERTEX|NODE|EDGE) ATTRIBUTES|ACTORS|VERTICES|NODES|EDGES';
const SECTION = new RegExp(`^#\\s*(${SECTIONS})(?:\\s+(multiplex|multilayer|[\\d.]+))?$`, 'i');
const FIRST_SECTION = new RegExp(`^#(${SECTIONS})(\\s+(multi\\w+|[\\d.]+))?[ \\t,]*$`);

export const mpx: Format = { names: ['mpx'], recognises: isMpx, read: readMpx };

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
  network.joinSets();
  storeColumns(network.attributes, builder, 'point');
}

class Network {
  multilayer = false;
  readonly attributes: VertexColumn[] = [];
  private section = 'EDGES';
  private readonly directed = new Set<string>();
  /** The attributes that hold sets: vertex → its values, which come a row each. */
  private readonly sets = new Map<VertexColumn, Map<number, Set<string>>>();
  /** The values that edges carry, in order. Those of all layers have the layer ''. */
  private readonly edgeValues: { layer: string; name: string }[] = [];
  private readonly rules = new Map<string, { rules: EdgeRules; count: number }>();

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
        this.declare(cells[0], cells[1].toLowerCase());
        return null;
      case 'EDGE ATTRIBUTES':
        if (this.edgeValues.length === MAX_COLUMNS)
          throw this.builder.overLimit(`Edges can have ${MAX_COLUMNS} attributes at most.`);
        this.edgeValues.push({ layer: cells.length > 2 ? cells[0] : '', name: cells.at(-2) ?? '' });
        return null;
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

  joinSets(): void {
    for (const [column, sets] of this.sets)
      for (const [vertex, values] of sets) column.add(vertex, JSON.stringify([...values]), '#ACTORS');
  }

  private declare(name: string, type: string): void {
    const isSet = type.endsWith('set');
    const column = new VertexColumn(name, isSet ? 'json' : /^(numeric|double|integer)$/.test(type) ? 'number' : 'text');
    this.attributes.push(column);
    if (isSet) this.sets.set(column, new Map());
  }

  private rulesOf(layer: string): { rules: EdgeRules; count: number } {
    const known = this.rules.get(layer);
    if (known) return known;
    const { builder } = this;
    builder.monitor.spend(this.edgeValues.length);
    const own = (name: string) => this.edgeValues.flatMap((value) => (value.layer === name ? value.name : []));
    const names = [...own(layer), ...own('')];
    const weight = flaggedColumn(names, builder.options.weightColumn, builder) ?? weightColumn(names);
    const columns = names.map((_, i) => (i === weight ? 'weight' : 'skip'));
    const found = { rules: new EdgeRules(names, columns, builder), count: names.length };
    this.rules.set(layer, found);
    return found;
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
    const vertex = builder.keys.add(key);
    values.forEach((value, i) => {
      const sets = this.sets.get(attributes[i]);
      if (value === 'NA') builder.drop('missing values');
      else if (sets) sets.set(vertex, (sets.get(vertex) ?? new Set<string>()).add(value));
      else if (attributes[i].name === (builder.options.nameColumn ?? 'name') && value !== '') {
        builder.namingColumns.add(attributes[i].name);
        const clash = builder.setName(vertex, value);
        if (clash) builder.badRow(line, clash);
      } else attributes[i].add(vertex, value, line);
    });
    return null;
  }

  private readEdge(cells: readonly string[]): string | null {
    const { builder } = this;
    builder.file.rowCount++;
    const width = this.multilayer ? 4 : 3;
    const [from, to, layer] = this.multilayer ? [cells[0], cells[2], cells[1]] : cells;
    const { rules, count } = this.rulesOf(layer ?? '');
    if (cells.length < width || cells.length > width + count) {
      const form = this.multilayer ? 'actor,layer,actor,layer' : 'actor,actor,layer';
      return `Expected ${form} and the declared edge attributes, not ${quote(cells.join())}.`;
    }
    if (this.multilayer && layer !== cells[3]) {
      builder.drop(INTER_LAYER);
      return null;
    }
    const layers = nameFault('A layer name', layer) ?? rules.layersOf((i) => cells[width + i] ?? '', layer);
    const fault = typeof layers === 'string' ? layers : layers.map((name) => builder.addEdge(from, to, name))[0];
    if (fault) return fault;
    builder.drop('edge attribute values', cells.length - width);
    if (this.directed.has(layer)) builder.drop(DIRECTIONS);
    return null;
  }
}
