import { FirmTrussError, quote } from '../../core/error.js';
import {
  type ExportSource,
  exportedEdges,
  exportedNames,
  propertiesOf,
  QUERY_FIELD,
  SKYLINE_FIELD,
  vertexSkylineText,
} from './exportSource.js';

/** Marks a string key whose values are all JSON, since GraphML has no lists. */
export const JSON_KEY_PREFIX = 'json';

/** Gephi takes these for its own, and would swallow a property of such a name. */
const OWN_FIELDS = ['id', 'label', 'nodelabel', 'x', 'y', 'z', 'xpos', 'ypos', 'zpos', 'size', 'r', 'g', 'b', 'color'];

interface Key {
  readonly id: string;
  readonly name: string;
  readonly type: string;
}

/** Throws before the first chunk where a text holds a character that XML cannot carry. */
export function writeGraphml(source: ExportSource): Iterable<string> {
  const propertyKeys = keysOfProperties(source);
  for (const text of [...source.keys, ...source.layers, ...propertyKeys.keys()]) refuseUnwritable(text);
  for (const [vertex, { name }] of source.vertexData) {
    refuseUnwritable(name ?? '');
    for (const [, value] of propertiesOf(source, vertex)) refuseUnwritable(textOf(value));
  }
  return document(source, propertyKeys);
}

function* document(source: ExportSource, propertyKeys: Map<string, Key>): Generator<string> {
  const keys = source.keys.map(escaped);
  const layers = source.layers.map(escaped);
  const query = source.query && new Set(source.query);
  yield '<?xml version="1.0" encoding="UTF-8"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n';
  yield declaration('node', { id: 'label', name: 'label', type: 'string' });
  if (query) yield declaration('node', { id: 'query', name: QUERY_FIELD, type: 'boolean' });
  if (source.skylines) yield declaration('node', { id: 'skyline', name: SKYLINE_FIELD, type: 'string' });
  for (const key of propertyKeys.values()) yield declaration('node', key);
  yield declaration('edge', { id: 'layer', name: 'layer', type: 'string' });
  if (source.skylines) yield declaration('edge', { id: 'linkSkyline', name: SKYLINE_FIELD, type: 'string' });
  yield '  <graph id="G" edgedefault="undirected">\n';
  for (let vertex = 0; vertex < source.graph.vertexCount; vertex++) {
    let content = data('label', escaped(source.vertexData.get(vertex)?.name ?? source.keys[vertex]));
    content += data('query', query?.has(source.keys[vertex])) + data('skyline', vertexSkylineText(source, vertex));
    for (const [name, value] of propertiesOf(source, vertex)) {
      content += data((propertyKeys.get(name) as Key).id, escaped(textOf(value)));
    }
    yield `    <node id="${keys[vertex]}">${content}</node>\n`;
  }
  let id = 0;
  for (const { from, to, layer, skyline } of exportedEdges(source)) {
    // Gephi merges parallel edges unless their `label` attributes differ.
    const attributes = `id="e${id++}" source="${keys[from]}" target="${keys[to]}" label="${layers[layer]}"`;
    yield `    <edge ${attributes}>${data('layer', layers[layer])}${data('linkSkyline', skyline)}</edge>\n`;
  }
  yield '  </graph>\n</graphml>\n';
}

function keysOfProperties(source: ExportSource): Map<string, Key> {
  const types = new Map<string, string>();
  for (const vertex of source.vertexData.keys()) {
    for (const [name, value] of propertiesOf(source, vertex)) {
      const type = typeOf(value);
      const before = types.get(name) ?? type;
      const numbers = [type, before].every((one) => one === 'long' || one === 'double');
      types.set(name, before === type ? type : numbers ? 'double' : 'string');
    }
  }
  const names = exportedNames(source, OWN_FIELDS);
  return new Map(
    [...types].map(([property, type], i) => {
      const name = names.get(property) as string;
      return [
        property,
        type === 'json' ? { id: JSON_KEY_PREFIX + i, name, type: 'string' } : { id: `p${i}`, name, type },
      ];
    }),
  );
}

function typeOf(value: unknown): string {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? 'long' : 'double';
  return typeof value === 'object' ? 'json' : typeof value === 'boolean' ? 'boolean' : 'string';
}

function textOf(value: unknown): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}

function declaration(domain: string, { id, name, type }: Key): string {
  return `  <key id="${id}" for="${domain}" attr.name="${escaped(name)}" attr.type="${type}"/>\n`;
}

function data(key: string, xml: string | boolean | undefined): string {
  return xml === undefined ? '' : `<data key="${key}">${xml}</data>`;
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Parsers turn tabs and line ends into something else, unless they are written as references. */
function escaped(text: string): string {
  return text.replace(/[&<>"\t\n\r\u0085\u2028\u2029]/g, (mark) => ENTITIES[mark] ?? `&#${mark.charCodeAt(0)};`);
}

function refuseUnwritable(text: string): void {
  const found = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.exec(text);
  if (!found) return;
  const character = `U+${found[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  const message = `GraphML cannot carry the character ${character} in ${quote(text)}. Export as Cytoscape JSON or CSV.`;
  throw new FirmTrussError('UNSUPPORTED_FORMAT', message);
}
