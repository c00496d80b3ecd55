import { isDeepStrictEqual } from 'node:util';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import { keyFault } from '../core/names.js';
import { type Definition, namesOf } from '../store/definition.js';
import type { Transaction } from '../store/neo4j/database.js';
import { statement } from '../store/neo4j/statement.js';
import { keyIn, toAttribute, toStored } from '../store/neo4j/values.js';
import { byKey } from '../store/vertices/uniqueKeys.js';
import { layerNames } from './edges.js';
import { type Apply, type LinkEdit, pairOf } from './effect.js';
import { attributeKind, type CheckedVertices, checkVertices, kindsDiffer, type VertexInput } from './vertexInput.js';

export function setVertices(vertices: readonly VertexInput[]): Apply {
  const checked = checkVertices(vertices);
  const { values } = checked;
  const names = [...new Set([...values.values()].flatMap((given) => [...given.keys()]))];
  return async (transaction, old) => {
    await checkAgainstStored(transaction, old, checked);
    const query = statement('edit/readVertices', { keys: [...values.keys()], names }, namesOf(old));
    const stored = await byKey(transaction, old, await transaction.rows<[string, string[], unknown[]]>(query));
    const column = new Map(names.map((name, i) => [name, i]));
    // A value that is stored already still changes its vertex where it now becomes an attribute.
    const promoted = new Set([...checked.attributes.keys()].filter((name) => !old.attributeProperties.includes(name)));
    const rows: object[] = [];
    for (const [key, given] of values) {
      const [, labels = [old.label, old.readableLabel ?? old.label], had] = stored.get(key) ?? [];
      const entries = [...given].map(([name, value]) => [name, toStored(value)] as const);
      const same = had && entries.every(([name, value]) => isDeepStrictEqual(value, had[column.get(name) ?? 0]));
      if (same && !entries.some(([name, value]) => value !== null && promoted.has(name))) continue;
      rows.push({ ...Object.fromEntries(entries), key });
      transaction.touch(labels);
    }
    transaction.send(statement('edit/setVertices', { rows }, namesOf(old)));
    const attributeProperties = [...new Set([...old.attributeProperties, ...checked.attributes.keys()])];
    return {
      changed: rows.length,
      verticesAdded: values.size - stored.size,
      definition: { ...old, attributeProperties },
    };
  };
}

/** Attributes and properties are both node properties, so a name is one or the other throughout a graph. */
async function checkAgainstStored(
  transaction: Transaction,
  definition: Definition,
  checked: CheckedVertices,
): Promise<void> {
  for (const [name, { key, field }] of checked.properties) {
    if (!definition.attributeProperties.includes(name)) continue;
    throw badInput(
      `${quote(name)} is an attribute of this graph, so vertex ${quote(key)} must give it under \`attributes\`.`,
      field,
    );
  }
  for (const [name, first] of checked.attributes) {
    const except = [...checked.values].filter(([, given]) => given.has(name)).map(([key]) => key);
    const [other] = await transaction.rows<[unknown, unknown]>(
      statement('edit/sampleProperty', { name, except }, namesOf(definition)),
    );
    if (!other) continue;
    const key = String(other[0]);
    if (!definition.attributeProperties.includes(name)) {
      throw badInput(
        `${quote(name)} is a plain property of vertex ${quote(key)}, so it cannot also be an attribute.`,
        first.field,
      );
    }
    const kind = attributeKind(toAttribute(other[1]));
    if (kind !== null && kind !== first.kind) throw kindsDiffer(name, first, { key, kind });
  }
}

export function removeVertices(given: readonly string[]): Apply {
  given.forEach((key, i) => {
    const fault = keyFault(key);
    if (fault) throw badInput(fault, ['keys', String(i)]);
  });
  const keys = [...new Set(given)];
  return async (transaction, definition) => {
    const known = layerNames(definition);
    const names = namesOf(definition);
    const rows = await transaction.rows<[string, string[], [string, unknown, boolean][]]>(
      statement('edit/inspectVertices', { keys }, names),
    );
    const links = new Map<string, LinkEdit & { before: string[] }>();
    for (const [from, labels, relationships] of rows) {
      transaction.touch(
        labels,
        relationships.map(([type]) => type),
      );
      for (const [type, other, saved] of relationships) {
        const to = keyIn(definition, other);
        if (saved) continue;
        if (to === null || !known.has(type)) {
          const message = `Vertex ${quote(from)} has a ${quote(type)} relationship that is not one of the graph's edges. Delete that first.`;
          const scoped = `Vertex ${quote(from)} has a relationship that is not one of the graph's edges.`;
          throw new FirmTrussError('IN_USE', message, ['keys', String(given.indexOf(from))], scoped);
        }
        if (to === from) continue;
        const link = links.get(pairOf(from, to)) ?? { from, to, before: [] as string[], after: [] };
        if (!link.before.includes(type)) link.before.push(type);
        links.set(pairOf(from, to), link);
      }
    }
    const last = statement('edit/removeVertices', { keys }, names);
    const removed = rows.map(([key]) => key);
    return { changed: rows.length, verticesAdded: -rows.length, removed, links: [...links.values()], definition, last };
  };
}
