import { SaxesParser } from 'saxes';
import { FirmTrussError, quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import { type DatasetBuilder, DIRECTIONS, WEIGHTS } from '../build/datasetBuilder.js';
import { edgeFields, storeNodeFields } from '../build/elementFields.js';
import { type ValueType, VertexColumn } from '../build/vertexColumn.js';
import type { InputText } from '../input/inputText.js';
import { MAX_COLUMNS, MAX_ROW_LENGTH, MAX_XML_DEPTH, sizeInWords } from '../limits.js';
import { JSON_KEY_PREFIX } from '../write/graphml.js';
import type { Format } from './format.js';

type Attributes = Readonly<Record<string, string | undefined>>;

interface Key {
  readonly name: string;
  readonly domain: string;
  readonly numeric: boolean;
  readonly column: VertexColumn;
  fallback?: string;
}

/** An open node or edge. */
interface Element {
  readonly attributes: Attributes;
  readonly line: number;
  readonly values: Map<Key, string>;
}

const TOO_LONG = `A tag or text is longer than the limit of ${sizeInWords(MAX_ROW_LENGTH)}.`;

export const graphml: Format = { name: 'graphml', recognises: isXml, read: readGraphml };

function isXml(head: string): boolean {
  return /^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?(graphml|gexf|html)\b)/i.test(head);
}

async function readGraphml(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'GraphML';
  const parser = new SaxesParser();
  const document = new GraphmlDocument(builder);
  const overLimit = (cause: string) => builder.overLimit(cause, parser.line);
  let sinceTag = 0;
  parser.on('error', (error) => {
    throw builder.failure(
      `The XML is malformed: ${error.message.replace(/^\d+:\d+: /, '').slice(0, 200)}`,
      parser.line,
    );
  });
  parser.on('doctype', (doctype) => {
    if (doctype.includes('<!ENTITY')) throw overLimit('The file declares XML entities, which are never expanded.');
  });
  parser.on('opentag', ({ name, attributes }) => {
    sinceTag = 0;
    if (document.path.length === MAX_XML_DEPTH) throw overLimit(`Elements can nest ${MAX_XML_DEPTH} deep at most.`);
    if (document.keys.size > MAX_COLUMNS) throw overLimit(`A file can declare ${MAX_COLUMNS} keys at most.`);
    document.open(name.slice(name.indexOf(':') + 1), attributes, parser.line);
  });
  parser.on('closetag', () => document.close());
  parser.on('text', (content) => document.addText(content));
  parser.on('cdata', (content) => document.addText(content));
  let started = false;
  for await (const chunk of text.chunks) {
    const xml: string = started ? chunk.toString() : chunk.toString().trimStart();
    started ||= xml !== '';
    if (sinceTag > MAX_ROW_LENGTH) throw overLimit(TOO_LONG);
    sinceTag += xml.length;
    parser.write(xml);
  }
  parser.close();
  document.finish();
}

class GraphmlDocument {
  /** The open elements' names; '' for those within `data` or `default`, which mean nothing here. */
  readonly path: string[] = [];
  readonly keys = new Map<string, Key>();
  private readonly elements: Element[] = [];
  private readonly defaults: Key[] = [];
  /** The key being declared, or that of the `data` being read. */
  private key: Key | undefined;
  private text = '';
  private directed = false;
  private graphCount = 0;
  private fields: { layer?: Key; weight?: string } | undefined;

  constructor(private readonly builder: DatasetBuilder) {}

  open(name: string, attributes: Attributes, line: number): void {
    const { builder, path } = this;
    const parent = path.at(-1);
    if (parent === undefined && name !== 'graphml') {
      throw new FirmTrussError('UNSUPPORTED_FORMAT', `${builder.file.name}: This XML is ${quote(name)}, not GraphML.`);
    }
    path.push(parent === '' || parent === 'data' || parent === 'default' ? '' : name);
    switch (path.at(-1)) {
      case 'key':
        this.declare(attributes, line);
        break;
      case 'graph':
        if (parent === 'graphml' && ++this.graphCount > 1)
          builder.note('The file holds several graphs, which are read as one.');
        this.directed = attributes.edgedefault === 'directed';
        break;
      case 'node':
      case 'edge':
        this.elements.push({ attributes, line, values: new Map() });
        break;
      case 'hyperedge':
        builder.drop('hyperedges');
        break;
      case 'data':
        this.key = this.keys.get(`${parent} ${attributes.key}`) ?? this.keys.get(`all ${attributes.key}`);
        if (!this.key && (parent === 'node' || parent === 'edge')) builder.drop('values of undeclared keys');
        this.text = '';
        break;
      case 'default':
        this.text = '';
    }
  }

  addText(content: string): void {
    const name = this.path.at(-1);
    if (name === 'data' || name === 'default') this.text += content;
    if (this.text.length > MAX_ROW_LENGTH) throw this.builder.overLimit(TOO_LONG);
  }

  close(): void {
    const { key, path } = this;
    const name = path.pop();
    const parent = path.at(-1);
    const text = key?.column.type === 'text' ? this.text : this.text.trim();
    if (name === 'default' && key && parent === 'key') {
      key.fallback = text;
      this.defaults.push(key);
    } else if (name === 'data' && key && (parent === 'node' || parent === 'edge'))
      this.elements.at(-1)?.values.set(key, text);
    else if (name === 'node' || name === 'edge') {
      const element = this.elements.pop() as Element;
      this.builder.file.rowCount++;
      const fault = name === 'node' ? this.addNode(element) : this.addEdge(element);
      if (fault) this.builder.badRow(element.line, fault);
    }
  }

  finish(): void {
    storeNodeFields(
      this.keysFor('node').map((key) => key.column),
      this.builder,
    );
  }

  private keysFor(domain: string): Key[] {
    return [...this.keys.values()].filter((key) => key.name !== '' && (key.domain === domain || key.domain === 'all'));
  }

  private declare(attributes: Attributes, line: number): void {
    const { id = '', for: domain = 'all', 'attr.type': type = 'string' } = attributes;
    if (this.fields && domain !== 'node') throw this.builder.failure('A key is declared after the first edge.', line);
    // yEd's keys for drawing have no name.
    const name = attributes['attr.name'] ?? (attributes['yfiles.type'] ? '' : id);
    const numeric = /^(int|integer|long|float|double)$/.test(type);
    let valueType: ValueType = numeric ? 'number' : type === 'boolean' ? 'boolean' : 'text';
    if (new RegExp(`^${JSON_KEY_PREFIX}\\d+$`).test(id)) valueType = 'json';
    this.key = { name, domain, numeric, column: new VertexColumn(name, valueType) };
    this.keys.set(`${domain} ${id}`, this.key);
  }

  private addNode({ attributes: { id = '' }, values, line }: Element): string | null {
    const fault = keyFault(id);
    if (fault) return fault;
    this.builder.holdValues(values.size + this.defaults.length);
    const vertex = this.builder.vertex(id);
    for (const [key, text] of values) key.column.add(vertex, text, line);
    for (const key of this.defaults) {
      if (key.domain !== 'edge' && !values.has(key)) key.column.add(vertex, key.fallback ?? '', line);
    }
    return null;
  }

  private addEdge({ attributes, values }: Element): string | null {
    const { builder } = this;
    const { source, target, directed, label } = attributes;
    if (source === undefined || target === undefined) return 'An edge needs a source and a target.';
    if (!this.fields) {
      const names = [...new Set(this.keysFor('edge').map((key) => key.name))];
      // Gephi declares a label whether or not its edges have one.
      const mayBeLayer = (i: number) => !/label/i.test(names[i]) || this.valueNamed(names[i], values) !== undefined;
      const { layer, weight } = edgeFields(names, builder, mayBeLayer);
      this.fields = { layer: this.keysFor('edge').find((key) => key.name === names[layer]), weight: names[weight] };
    }
    const { layer: key, weight } = this.fields;
    const byLabel = builder.options.layerPerFile ? undefined : label;
    let layer = key ? (this.valueNamed(key.name, values) ?? key.fallback) : byLabel;
    if (key && !layer) {
      return `The edge from ${quote(source)} to ${quote(target)} has no ${quote(key.name)}, which is the layer.`;
    }
    if (!key && layer) builder.note("An edge's label is its layer.");
    if (key?.numeric) layer = layer?.replace(/\.0$/, '');
    const fault = builder.addEdge(source, target, layer || builder.layerOfFile());
    if (fault) return fault;
    if (weight && this.valueNamed(weight, values) !== undefined) builder.drop(WEIGHTS);
    if (directed === undefined ? this.directed : directed === 'true') builder.drop(DIRECTIONS);
    return null;
  }

  /** networkx declares a name once for each type of value that it has. */
  private valueNamed(name: string, values: ReadonlyMap<Key, string>): string | undefined {
    for (const [key, text] of values) if (key.name === name) return text;
    return undefined;
  }
}
