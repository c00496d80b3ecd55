import { quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import type { KeyTable } from '../../graph/keyTable.js';
import { columnNamed, isBookkeeping, nameColumn } from '../infer/columnNames.js';
import type { DatasetBuilder } from './datasetBuilder.js';
import { storeColumns, type VertexColumn } from './vertexColumn.js';

/** What a format knows of its nodes. */
export interface NodeStyle {
  /** The format numbers its nodes only for its own sake, so their names are the keys if all differ. */
  numbered?: boolean;
  /** The fields that say how a node is drawn. Attributed search should not compare those. */
  drawing?: readonly string[];
}

/** Stores one file's nodes, and their fields as keys, names, attributes and properties. Returns id → vertex. */
export function storeNodes(
  ids: KeyTable,
  fields: readonly VertexColumn[],
  { numbered, drawing = [] }: NodeStyle,
  builder: DatasetBuilder,
): number[] {
  const { keyColumn, attributeColumns } = builder.options;
  const names = fields.map((field) => field.name);
  const flagged = (name: string | undefined) => fields[name === undefined ? -1 : columnNamed(names, name)];
  const key: VertexColumn | undefined = flagged(keyColumn);
  const name: VertexColumn | undefined = flagged(builder.options.nameColumn) ?? fields[nameColumn(names, -1)];
  const keepsIds = keyColumn === 'id' && !key;
  if (keepsIds) builder.namingColumns.add('id');

  // networkx writes a node's own key as its label, beside any name.
  const label = numbered ? fields.find((field) => field.name === 'label') : undefined;
  const identity = label && distinctNames(label, ids).size === ids.size ? label : name;
  const byName = identity && !key && !keepsIds && (numbered || names.includes('SUID') || arePositions([...ids]));
  const fullKeys = key ? flaggedKeys(key, builder) : byName ? distinctNames(identity, ids) : new Map<number, string>();
  const namesAreKeys = byName && numbered && fullKeys.size === ids.size;
  if (byName && !namesAreKeys && fullKeys.size < ids.size && (numbered || !builder.alone))
    builder.note('Some names repeat or are missing, so the ids stay the keys.');
  const vertices = [...ids].map((id, node) => {
    const fullKey = fullKeys.get(node);
    if (fullKey === undefined) return builder.keys.add(id);
    return namesAreKeys ? builder.keys.table.add(fullKey) : builder.keys.addLocal(id, fullKey, key !== undefined);
  });

  const keyField = namesAreKeys ? identity : key;
  for (const [field, readAs] of [[keyField, 'key'] as const, [name, 'name'] as const]) {
    if (!field) continue;
    builder.namingColumns.add(field.name);
    builder.reportColumn(field.name, readAs);
  }
  name?.texts.forEach((text, i) => {
    // Exports label a vertex that has no name with its key.
    const fault = text === ids.key(name.vertices[i]) ? null : builder.setName(vertices[name.vertices[i]], text);
    if (fault) builder.badRow(name.places[i], fault);
  });
  const values = fields.filter((field) => field !== keyField && field !== name && !isBookkeeping(field.name));
  for (const field of values) {
    field.vertices = field.vertices.map((node) => vertices[node]);
    field.shownOnly = !attributeColumns && drawing.includes(field.name);
  }
  storeColumns(values, builder, 'point');
  return vertices;
}

/** igraph's and yEd's `n0`, multinet's addresses, or the numbers from 0 or 1 without a gap. */
function arePositions(ids: readonly string[]): boolean {
  return (
    ids.every((id) => /^(n\d+(::n\d+)*|0x[\da-f]+)$/.test(id)) ||
    ids.every((id) => /^\d+$/.test(id) && Number(id) <= ids.length)
  );
}

/** Node → its name, where no other node has that. Unless all have one, a name must not be an id either. */
function distinctNames({ vertices, texts }: VertexColumn, ids: KeyTable): Map<number, string> {
  const owners = new Map<string, number>();
  for (const [i, text] of texts.entries())
    owners.set(text, (owners.get(text) ?? vertices[i]) === vertices[i] ? vertices[i] : -1);
  const named = new Map(
    [...owners].flatMap(([text, node]) => (node < 0 || keyFault(text) ? [] : [[node, text] as const])),
  );
  return named.size === ids.size ? named : new Map([...named].filter(([, text]) => ids.find(text) < 0));
}

function flaggedKeys({ vertices, texts, places }: VertexColumn, builder: DatasetBuilder): Map<number, string> {
  const owners = new Map<string, number>();
  texts.forEach((text, i) => {
    if ((owners.get(text) ?? vertices[i]) !== vertices[i])
      throw builder.failure(`Two vertices would have the key ${quote(text)}. See --key-column.`);
    const fault = keyFault(text);
    if (fault) builder.badRow(places[i], fault);
    else owners.set(text, vertices[i]);
  });
  return new Map([...owners].map(([text, node]) => [node, text]));
}
