// The Neo4j index that finds a linked graph's vertices by key.
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { badInput, type FirmTrussError, quote } from '../../core/error.js';
import { RESERVED_PREFIX } from '../../core/names.js';
import type { Definition } from '../definition.js';
import type { Database } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';

type Keyed = Pick<Definition, 'label' | 'keyProperty'>;

/** The index that linking adds where the key has none. Graphs on one label and key share it. */
export function lookupIndexName({ label, keyProperty }: Keyed): string {
  return `${RESERVED_PREFIX}lookup_${createHash('sha256').update(`${label}\0${keyProperty}`).digest('hex').slice(0, 16)}`;
}

/** Ours or the user's. */
export async function hasKeyIndex(database: Database, graph: Keyed): Promise<boolean> {
  return (await keyIndex(database, graph)) !== undefined;
}

export interface KeyIndex extends Keyed {
  /** Its name. Null where the key has none. */
  readonly index: string | null;
  readonly ours: boolean;
}

export async function readKeyIndex(database: Database, { label, keyProperty }: Keyed): Promise<KeyIndex> {
  const [index = null] = (await keyIndex(database, { label, keyProperty })) ?? [];
  return { label, keyProperty, index, ours: index === lookupIndexName({ label, keyProperty }) };
}

/** An index of the user's is never dropped, and makes ours needless. */
export async function changeLookupIndex(database: Database, graph: Keyed, change: 'DROP' | 'CREATE'): Promise<void> {
  if (change === 'DROP') return dropIndex(database, lookupIndexName(graph));
  const fault = await waitForKeyIndex(database, graph);
  if (!fault) return;
  await dropIndex(database, lookupIndexName(graph));
  throw fault;
}

export function createLookupIndex(database: Database, graph: Keyed): Promise<void> {
  const names = { name: lookupIndexName(graph), label: graph.label, key: graph.keyProperty };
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

/** Waits until the key's index is online. Returns the fault where Neo4j could not fill it. */
export async function waitForKeyIndex(database: Database, graph: Keyed): Promise<FirmTrussError | null> {
  for (let pause = 5; ; pause = Math.min(500, 2 * pause)) {
    const [name, state] = (await keyIndex(database, graph)) ?? [];
    if (state === 'ONLINE') return null;
    if (state === 'FAILED') {
      const cause =
        name === lookupIndexName(graph) ? 'A key may be too long' : `Drop the failed index ${quote(name ?? '')}`;
      const message = `Neo4j could not index ${quote(graph.keyProperty)} of ${quote(graph.label)} nodes. ${cause}.`;
      return badInput(message, ['keyProperty']);
    }
    // The clearing up after another graph on this key may have dropped it a moment ago.
    if (state === undefined) await createLookupIndex(database, graph);
    await sleep(pause);
  }
}

async function keyIndex(database: Database, { label, keyProperty }: Keyed) {
  const query = statement('linked/keyIndexes', { label, key: keyProperty });
  return (await database.readLatest<[name: string, state: string]>(query)).rows.at(0);
}
