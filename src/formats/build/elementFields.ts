// What the named fields of nodes and edges mean, in GraphML and in Cytoscape JSON.
import { quote } from '../../core/error.js';
import { keyFault, RESERVED_PREFIX } from '../../core/names.js';
import { didYouMean } from '../../core/suggest.js';
import { columnNamed, isBookkeeping, layerColumn, nameColumn, plainName, weightColumn } from '../infer/columnNames.js';
import { listed } from '../report.js';
import type { DatasetBuilder } from './datasetBuilder.js';
import { storeColumns, type VertexColumn } from './vertexColumn.js';

/** The places among `names` of the layer and of the weight; -1 for none. */
export function edgeFields(names: readonly string[], builder: DatasetBuilder, mayBeLayer?: (field: number) => boolean) {
  const { layerColumn: wanted, layerPerFile } = builder.options;
  const weight = weightColumn(names);
  let layer = layerPerFile ? -1 : wanted === undefined ? layerColumn(names, mayBeLayer) : columnNamed(names, wanted);
  if (wanted !== undefined && layer < 0) {
    throw builder.failure(`The edges have no attribute ${quote(wanted)}.${didYouMean(wanted, names)}`);
  }
  const others = names.filter((name, i) => i !== weight && !isBookkeeping(name) && !name.startsWith(RESERVED_PREFIX));
  if (layer < 0 && !layerPerFile && others.length > 0) {
    // Neo4j and Gephi both write an edge's type as its label.
    layer = names.findIndex((name, i) => /^(edge)?label$/.test(plainName(name)) && (mayBeLayer?.(i) ?? true));
    if (layer < 0) builder.note(`If one of ${listed(others.map(quote))} is the layer, give --layer-column.`);
  }
  names.forEach((column, i) => {
    builder.file.columns.push({
      column: `edge ${column}`,
      readAs: i === layer ? 'layer' : i === weight ? 'weight' : 'not read',
    });
  });
  return { layer, weight };
}

/** Stores the nodes' fields as keys, names, attributes and properties. */
export function storeNodeFields(fields: readonly VertexColumn[], builder: DatasetBuilder): void {
  const names = fields.map((field) => field.name);
  const flagged = (name: string | undefined) => (name === undefined ? -1 : columnNamed(names, name));
  const key = flagged(builder.options.keyColumn);
  const name = flagged(builder.options.nameColumn) >= 0 ? flagged(builder.options.nameColumn) : nameColumn(names, -1);
  const each = (field: number, readAs: string, store: (vertex: number, text: string) => string | null) => {
    if (field < 0) return;
    const { vertices, texts, places } = fields[field];
    builder.namingColumns.add(names[field]);
    builder.file.columns.push({ column: names[field], readAs });
    texts.forEach((text, i) => {
      const fault = store(vertices[i], text);
      if (fault) builder.badRow(places[i], fault);
    });
  };
  each(key, 'key', (vertex, text) => {
    if (!keyFault(text)) builder.relabel(builder.keys.key(vertex), text);
    return keyFault(text);
  });
  // Exports label a vertex that has no name with its key.
  each(name, 'name', (vertex, text) => (text === builder.keys.key(vertex) ? null : builder.setName(vertex, text)));
  storeColumns(
    fields.filter((field, i) => i !== key && i !== name && !isBookkeeping(field.name)),
    builder,
    'point',
  );
}
