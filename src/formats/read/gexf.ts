import { type DatasetBuilder, DIRECTIONS } from '../build/datasetBuilder.js';
import { Elements, type NodeField } from '../build/elements.js';
import type { ValueType } from '../build/vertexColumn.js';
import type { InputText } from '../input/inputText.js';
import { rootOf, type Tag, XmlParser } from '../input/xml.js';
import type { Format } from './format.js';

export const gexf: Format = { names: ['gexf'], recognises: (head) => rootOf(head) === 'gexf', read: readGexf };

/** What an edge may say in its own tag. */
const EDGE_FIELDS = ['kind', 'label', 'weight', 'start', 'end', 'timestamp'];

async function readGexf(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'GEXF';
  const elements = new Elements(builder);
  /** `node 0` or `edge 0` → the attribute of that id. */
  const declared = new Map<string, NodeField>();
  const defaults = { node: new Map<string, NodeField>(), edge: new Map<string, NodeField>() };
  /** Of the open nodes and edges. Where a value changes over time, the last stands. */
  const values: Map<string, NodeField>[] = [];
  let directed = false;

  const open = ({ name, attributes, parent }: Tag) => {
    if (name === 'graph') directed = attributes.defaultedgetype === 'directed';
    else if (name === 'node' || name === 'edge') values.push(new Map(defaults[name]));
    else if (name === 'attribute') {
      const { id, title = id ?? '', type = 'string' } = attributes;
      const domain = parent?.attributes.class ?? 'node';
      declared.set(`${domain} ${id}`, [title, '', valueType(type)]);
      if (domain === 'edge') elements.declareEdgeField(title);
      else elements.nodeColumn(title, valueType(type));
    } else if (name === 'attvalue') {
      const field = declared.get(`${parent?.parent?.name} ${attributes.for ?? attributes.id}`);
      if (field) values.at(-1)?.set(field[0], [field[0], attributes.value ?? '', field[2]]);
      else builder.drop('values of undeclared keys');
    }
  };
  const close = ({ name, attributes, parent, text, line }: Tag) => {
    if (name === 'default') {
      const domain = parent?.parent?.attributes.class === 'edge' ? 'edge' : 'node';
      const field = declared.get(`${domain} ${parent?.attributes.id}`);
      if (field) defaults[domain].set(field[0], [field[0], text.trim(), field[2]]);
    }
    const fields = name === 'node' || name === 'edge' ? values.pop() : undefined;
    if (!fields) return;
    for (const own of name === 'node' ? ['label'] : EDGE_FIELDS) {
      if (attributes[own] && !fields.has(own)) fields.set(own, [own, attributes[own], 'text']);
    }
    const { id = '', source = '', target = '', type } = attributes;
    if (name === 'node') elements.node(id, [...fields.values()], line);
    else elements.edge(source, target, new Map([...fields].map(([key, field]) => [key, field[1]])), line);
    if (name === 'edge' && (type ? type === 'directed' : directed)) builder.drop(DIRECTIONS);
  };
  await new XmlParser(builder.file.name, { open, close }).read(text.chunks);
  elements.finish();
}

/** A list is written as `a|b` or `[a, b]`, which its values show. */
function valueType(type: string): ValueType | undefined {
  if (type.startsWith('list')) return undefined;
  return /^(integer|long|short|byte|float|double|big\w+)$/.test(type)
    ? 'number'
    : type === 'boolean'
      ? 'boolean'
      : 'text';
}
