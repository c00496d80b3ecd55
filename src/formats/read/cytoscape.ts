import { FirmTrussError, quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import { type DatasetBuilder, WEIGHTS } from '../build/datasetBuilder.js';
import { edgeFields, storeNodeFields } from '../build/elementFields.js';
import { type ValueType, VertexColumn } from '../build/vertexColumn.js';
import type { InputText } from '../input/inputText.js';
import { MAX_COLUMNS, MAX_JSON_BYTES, sizeInWords } from '../limits.js';
import type { Format } from './format.js';

type Fields = Readonly<Record<string, unknown>>;

const TYPES: Record<string, ValueType> = { number: 'number', boolean: 'boolean', object: 'json' };

export const cytoscape: Format = { name: 'cytoscape', recognises: isJson, read: readCytoscape };

function isJson(head: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*[{\]])/.test(head);
}

/** What Cytoscape saves as `.cyjs`, and the forms that Cytoscape.js takes as `elements`. */
async function readCytoscape(text: InputText, builder: DatasetBuilder): Promise<void> {
  builder.file.format = 'Cytoscape JSON';
  const { nodes, edges } = elementsOf(await parsed(text, builder), builder);
  builder.file.rowCount = nodes.length + edges.length;

  const columns = [...fieldTypes(nodes, ['id'], builder)].map(([name, type]) => new VertexColumn(name, type));
  const byName = new Map(columns.map((column) => [column.name, column]));
  for (const [i, node] of nodes.entries()) {
    const [key, place] = [scalar(node.id), `node ${i + 1}`];
    const fault = keyFault(key);
    if (fault) {
      builder.badRow(place, fault);
      continue;
    }
    const vertex = builder.vertex(key);
    for (const [name, value] of Object.entries(node)) byName.get(name)?.add(vertex, textOf(value, builder), place);
  }

  const names = [...fieldTypes(edges, ['id', 'source', 'target'], builder).keys()];
  const { layer, weight } = edgeFields(names, builder);
  edges.forEach((edge, i) => {
    const name = layer < 0 ? builder.layerOfFile() : scalar(edge[names[layer]]);
    const fault =
      name === ''
        ? `The edge has no ${quote(names[layer])}, which is the layer.`
        : builder.addEdge(scalar(edge.source), scalar(edge.target), name);
    if (fault) builder.badRow(`edge ${i + 1}`, fault);
    else if (weight >= 0 && edge[names[weight]] != null) builder.drop(WEIGHTS);
  });
  storeNodeFields(columns, builder);
}

async function parsed(text: InputText, builder: DatasetBuilder): Promise<unknown> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of text.chunks) {
    bytes += chunks[chunks.push(chunk) - 1].length;
    if (bytes <= MAX_JSON_BYTES) continue;
    throw builder.overLimit(`JSON can be ${sizeInWords(MAX_JSON_BYTES)} at most. CSV and GraphML can be larger.`);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch (error) {
    throw builder.failure(`The JSON is malformed: ${(error as Error).message}`);
  }
}

function elementsOf(json: unknown, builder: DatasetBuilder): { nodes: Fields[]; edges: Fields[] } {
  const elements = fieldsOf(json).elements ?? json;
  const dataOf = (element: unknown) => fieldsOf(fieldsOf(element).data ?? element);
  if (Array.isArray(elements)) {
    const all = elements.map(dataOf);
    const isEdge = (data: Fields, i: number) =>
      fieldsOf(elements[i]).group === 'edges' ||
      (fieldsOf(elements[i]).group !== 'nodes' && 'source' in data && 'target' in data);
    return { nodes: all.filter((data, i) => !isEdge(data, i)), edges: all.filter(isEdge) };
  }
  const { nodes = [], edges } = fieldsOf(elements);
  if (Array.isArray(nodes) && Array.isArray(edges)) return { nodes: nodes.map(dataOf), edges: edges.map(dataOf) };
  const cause = 'This JSON is not in Cytoscape\'s form, which has "elements" with "nodes" and "edges".';
  throw new FirmTrussError('UNSUPPORTED_FORMAT', `${builder.file.name}: ${cause}`);
}

function fieldsOf(value: unknown): Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Fields) : {};
}

/** A field whose values are of several types is text. */
function fieldTypes(
  elements: readonly Fields[],
  except: readonly string[],
  builder: DatasetBuilder,
): Map<string, ValueType> {
  const types = new Map<string, ValueType>();
  for (const element of elements) {
    for (const [name, value] of Object.entries(element)) {
      if (value === null || except.includes(name)) continue;
      const type = TYPES[typeof value] ?? 'text';
      types.set(name, (types.get(name) ?? type) === type ? type : 'text');
    }
    if (types.size > MAX_COLUMNS) throw builder.overLimit(`Elements can have ${MAX_COLUMNS} fields at most.`);
  }
  return types;
}

function scalar(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function textOf(value: unknown, builder: DatasetBuilder): string {
  try {
    return value === null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);
  } catch {
    throw builder.failure('A value is nested too deeply.');
  }
}
