import { randomUUID } from 'node:crypto';
import { FirmTrussError, quote } from '../../core/error.js';
import type { Definition, GraphState, Summary } from '../definition.js';
import { addCleanup, type Cleanup, removalOf } from '../jobs/cleanup.js';
import type { Transaction } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';
import type { Store } from '../store.js';
import { rekeySaved } from './savedCommunities.js';

export function refuseUnlessLinked({ origin, name }: Definition): void {
  if (origin === 'LINKED') return;
  const message = `${quote(name)} was imported or created here, so it has no link to change. Link under another name.`;
  throw new FirmTrussError('BAD_USER_INPUT', message, ['name']);
}

/**
 * Puts a definition in the place of the linked graph of its name. Its id and stamp are new, so no server takes what it
 * knows of the old graph for the new one's. Returns the task that removes the old index.
 */
export async function replaceLinked(
  store: Store,
  transaction: Transaction,
  definition: Definition,
  summary: Summary,
): Promise<Cleanup> {
  const { name } = definition;
  const old = await store.lock(transaction, { name });
  refuseUnlessLinked(old.definition);
  await rekeySaved(transaction, old.definition, definition);
  // The node stays, so that whoever waits for its lock gets it.
  store.records.update(transaction, { definition, state: stateAfter(old.state, summary), stamp: randomUUID() });
  transaction.send(statement('graphs/forgetIndexedAt', { name }));
  transaction.send(statement('jobs/forget', { graph: name }));
  return addCleanup(transaction, removalOf(old.definition));
}

/** A graph that had an index has a stale one, which nobody reads. So searches wait for its build, or start one. */
export function stateAfter({ index }: GraphState, summary: Summary): GraphState {
  return { summary, verified: null, index: index?.points ? { layers: [], points: index.points, whole: false } : null };
}
