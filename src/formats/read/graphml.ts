import { FirmTrussError, quote } from '../../core/error.js';
import { type DatasetBuilder, DIRECTIONS, INTER_LAYER } from '../build/datasetBuilder.js';
import { Elements, type NodeField } from '../build/elements.js';
import type { ValueType } from '../build/vertexColumn.js';
import { rootOf, type Tag, XmlParser } from '../input/xml.js';
import { MAX_COLUMNS } from '../limits.js';
import { JSON_KEY_PREFIX } from '../write/graphml.js';
import type { Format } from './format.js';

export const graphml: Format = {
  names: ['graphml'],
  recognises: (head) => rootOf(head) !== undefined,
  async read(text, builder) {
    builder.file.format = 'GraphML';
    const document = new GraphmlDocument(builder);
    await new XmlParser(builder.file.name, document).read(text.chunks);
    document.finish();
  },
};

interface Key {
  readonly name: string;
  readonly domain: string;
  readonly type: ValueType;
}

/** yEd's keys for drawing have no name, and its labels lie deep within their data. */
const YED_LABEL: Key = { name: 'label', domain: 'all', type: 'text' };
const GEPHI_DRAWING = ['x', 'y', 'z', 'size', 'r', 'g', 'b'];

class GraphmlDocument {
  private readonly elements: Elements;
  private readonly keys = new Map<string, Key>();
  private readonly defaults = new Map<Key, string>();
  /** The values of the open nodes and edges. */
  private readonly values: Map<Key, string>[] = [];
  /** multinet may write a node for each actor in each layer. */
  private readonly copies = new Map<string, { actor: string; layer: string }>();
  /** How many `data` and `default` elements are open. What lies within one is not GraphML. */
  private foreign = 0;
  private directed = false;
  private graphCount = 0;

  constructor(private readonly builder: DatasetBuilder) {
    this.elements = new Elements(builder);
  }

  open({ name, attributes, parent }: Tag): void {
    const { builder } = this;
    if (!parent && name !== 'graphml')
      throw new FirmTrussError(
        'UNSUPPORTED_FORMAT',
        `${builder.file.name}: This XML is ${quote(name)}, not GraphML or GEXF.`,
      );
    if (name === 'data' || name === 'default') this.foreign++;
    if (this.foreign > 0) return;
    if (name === 'key') this.declare(attributes);
    else if (name === 'node' || name === 'edge') this.values.push(new Map());
    else if (name === 'hyperedge') builder.drop('hyperedges');
    else if (name === 'graph') {
      if (parent?.name === 'graphml' && ++this.graphCount > 1)
        builder.note('The file holds several graphs, which are read as one.');
      this.directed = attributes.edgedefault === 'directed';
    }
  }

  close(tag: Tag): void {
    const { name, attributes, parent, text } = tag;
    const values = this.values.at(-1);
    if (/^(Node|Edge)Label$/.test(name) && text.trim() && !values?.has(YED_LABEL)) values?.set(YED_LABEL, text.trim());
    if (name === 'data' || name === 'default') this.foreign--;
    if (this.foreign > 0) return;
    if (name === 'default' && parent?.name === 'key') {
      const key = this.keys.get(`${parent.attributes.for ?? 'all'} ${parent.attributes.id}`);
      if (key?.name) this.defaults.set(key, key.type === 'text' ? text : text.trim());
    } else if (name === 'data' && (parent?.name === 'node' || parent?.name === 'edge')) {
      const key = this.keys.get(`${parent.name} ${attributes.key}`) ?? this.keys.get(`all ${attributes.key}`);
      if (!key) this.builder.drop('values of undeclared keys');
      else if (key.name) values?.set(key, key.type === 'text' ? text : text.trim());
    } else if (name === 'node') this.addNode(tag, this.takeFields('node'));
    else if (name === 'edge') this.addEdge(tag, this.takeFields('edge'));
  }

  finish(): void {
    const drawing = GEPHI_DRAWING.filter((name) => this.keys.get(`node ${name}`)?.name === name);
    if (drawing.length > 2) this.elements.style.drawing = drawing;
    this.elements.finish();
  }

  private declare(attributes: Tag['attributes']): void {
    const { id = '', for: domain = 'all', 'attr.type': declared = 'string' } = attributes;
    const name = attributes['attr.name'] ?? (attributes['yfiles.type'] ? '' : id);
    let type: ValueType = /^(int|integer|long|float|double)$/.test(declared)
      ? 'number'
      : declared === 'boolean'
        ? 'boolean'
        : 'text';
    if (new RegExp(`^${JSON_KEY_PREFIX}\\d+$`).test(id)) type = 'json';
    if (this.keys.set(`${domain} ${id}`, { name, domain, type }).size > MAX_COLUMNS)
      throw this.builder.overLimit(`A file can declare ${MAX_COLUMNS} keys at most.`);
    if (name && (domain === 'node' || domain === 'all')) this.elements.nodeColumn(name, type);
    if (name && (domain === 'edge' || domain === 'all')) this.elements.declareEdgeField(name);
  }

  /** networkx declares a name once for each type of value that it has. */
  private takeFields(domain: string): NodeField[] {
    const fields = new Map<string, NodeField>();
    for (const [key, text] of [...(this.values.pop() ?? []), ...this.defaults]) {
      if (!fields.has(key.name) && (key.domain === domain || key.domain === 'all'))
        fields.set(key.name, [key.name, text, key.type]);
    }
    return [...fields.values()];
  }

  private addNode({ attributes: { id = '' }, line }: Tag, fields: NodeField[]): void {
    const name = this.keys.has('edge e_type') ? (fields.find(([field]) => field === 'name')?.[1] ?? '') : '';
    const [actor, layer] = [name.slice(0, name.lastIndexOf(':')), name.slice(name.lastIndexOf(':') + 1)];
    const isCopy = name.includes(':') && this.keys.has(`node ${layer}`);
    if (isCopy) this.copies.set(id, { actor, layer });
    this.elements.node(isCopy ? actor : id, isCopy ? fields.filter(([field]) => field !== 'name') : fields, line);
  }

  private addEdge({ attributes, line }: Tag, values: NodeField[]): void {
    const { source = '', target = '', directed, label, id } = attributes;
    const fields = new Map(
      values.map(([name, text, type]) => [name, type === 'number' ? text.replace(/\.0$/, '') : text]),
    );
    if (label && !fields.has('label')) fields.set('label', label);
    if (id && !fields.has('id')) fields.set('id', id);
    const [from, to] = [this.copies.get(source), this.copies.get(target)];
    if (from && to && from.layer !== to.layer) {
      this.builder.drop(INTER_LAYER);
      return;
    }
    if (from) fields.set('e_type', from.layer);
    this.elements.edge(from?.actor ?? source, to?.actor ?? target, fields, line);
    if (directed === undefined ? this.directed : directed === 'true') this.builder.drop(DIRECTIONS);
  }
}
