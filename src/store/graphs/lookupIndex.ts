// The Neo4j indexes that find a linked graph's vertices by key, one for each of its labels.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, type FirmTrussError, quote } from '../../core/error.js';
import { RESERVED_PREFIX } from '../../core/names.js';
import type { Database } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';
import type { Keyed } from '../vertices/vertexParts.js';

/** A linked graph's definition, or what its clean-up keeps of that. */
export interface KeyedGraph extends Keyed {
  readonly also?: readonly Keyed[];
}

/** Each needs an index. */
export function keysOf(graph: KeyedGraph): Keyed[] {
  return [graph, ...(graph.also ?? [])].map(({ label, keyProperty }) => ({ label, keyProperty }));
}

/** The index that linking adds where the key has none. Graphs on one label and key share it. */
export function lookupIndexName({ label, keyProperty }: Keyed): string {
  return `${RESERVED_PREFIX}lookup_${createHash('sha256').update(`${label}\0${keyProperty}`).digest('hex').slice(0, 16)}`;
}

export interface KeyIndex extends Keyed {
  /** Its name. Null where the key has none. */
  readonly index: string | null;
  readonly ours: boolean;
}

export async function readKeyIndexes(database: Database, graph: KeyedGraph): Promise<KeyIndex[]> {
  const indexes: KeyIndex[] = [];
  for (const key of keysOf(graph)) {
    const [index = null] = (await keyIndex(database, key)) ?? [];
    indexes.push({ ...key, index, ours: index === lookupIndexName(key) });
  }
  return indexes;
}

/** An index of the user's is never dropped, and makes ours needless. */
export async function changeLookupIndexes(database: Database, graph: KeyedGraph, change: 'DROP' | 'CREATE') {
  for (const [kind, key] of keysOf(graph).entries()) {
    const fault = change === 'CREATE' ? await waitForKeyIndex(database, key, kind) : null;
    if (change === 'DROP' || fault) await dropIndex(database, lookupIndexName(key));
    if (fault) throw fault;
  }
}

/** For the keys that have no index, of ours or of the user's. */
export async function createLookupIndexes(database: Database, graph: KeyedGraph): Promise<void> {
  for (const key of await readKeyIndexes(database, graph))
    if (key.index === null) await createLookupIndex(database, key);
}

function createLookupIndex(database: Database, key: Keyed): Promise<void> {
  const names = { name: lookupIndexName(key), label: key.label, key: key.keyProperty };
  return database.writeUncounted(statement('linked/createLookupIndex', {}, names));
}

/**
 * Drops an index of ours, with its constraint if it has one. It looks first, because
 * a user who may not change the schema is refused even a drop of what does not exist.
 */
export async function dropIndex(database: Database, name: string): Promise<void> {
  const { rows } = await database.readLatest<[boolean]>(statement('cleanup/findIndex', { name }));
  for (const [constrained] of rows)
    await database.writeUncounted(
      statement(constrained ? 'cleanup/dropConstraint' : 'cleanup/dropIndex', {}, { name }),
    );
}

/** Waits until each key's index is online. Returns the fault where Neo4j could not fill one. */
export async function waitForKeyIndexes(database: Database, graph: KeyedGraph): Promise<FirmTrussError | null> {
  for (const [kind, key] of keysOf(graph).entries()) {
    const fault = await waitForKeyIndex(database, key, kind);
    if (fault) return fault;
  }
  return null;
}

async function waitForKeyIndex(database: Database, key: Keyed, kind: number): Promise<FirmTrussError | null> {
  for (let pause = 5; ; pause = Math.min(500, 2 * pause)) {
    const [name, state] = (await keyIndex(database, key)) ?? [];
    if (state === 'ONLINE') return null;
    if (state === 'FAILED') {
      const cause =
        name === lookupIndexName(key) ? 'A key may be too long' : `Drop the failed index ${quote(name ?? '')}`;
      const message = `Neo4j could not index ${quote(key.keyProperty)} of ${quote(key.label)} nodes. ${cause}.`;
      return badInput(message, kind === 0 ? ['keyProperty'] : ['also', `${kind - 1}`, 'keyProperty']);
    }
    // The clearing up after another graph on this key may have dropped it a moment ago.
    if (state === undefined) await createLookupIndex(database, key);
    await sleep(pause);
  }
}

async function keyIndex(database: Database, { label, keyProperty }: Keyed) {
  const query = statement('linked/keyIndexes', { label, key: keyProperty });
  return (await database.readLatest<[name: string, state: string]>(query)).rows.at(0);
}
