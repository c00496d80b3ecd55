// The steps of linking. Until `defineLinked`, nothing is written, so a link that is refused leaves no trace.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { type Definition, indexProperties, type Summary } from '../definition.js';
import { defineGraph, deleteGraph, newGraphId } from '../graphs/lifecycle.js';
import { createLookupIndexes, waitForKeyIndexes } from '../graphs/lookupIndex.js';
import { replaceLinked } from '../graphs/relink.js';
import { addCleanup, type Cleanup, removalOf, runCleanup, withdrawCleanup } from '../jobs/cleanup.js';
import { needsTransaction, readWholeGraph } from '../layers/readEdges.js';
import type { Transaction } from '../neo4j/database.js';
import type { Store } from '../store.js';
import { type GraphVersion, verificationAt } from '../versions/graphVersion.js';
import { checkAgainstData } from './checkAgainstData.js';

/** Checks the definition against the data, and reads the whole graph. */
export async function surveyLink(
  store: Store,
  definition: Definition,
  megabytes: number,
  monitor: WorkMonitor,
): Promise<Summary> {
  const { value } = await store.database.read(
    async (runner) => {
      const context = { runner, definition, now: Date.now(), monitor };
      await checkAgainstData(context);
      return (await readWholeGraph(context, { megabytes })).summary;
    },
    { together: true },
  );
  return value;
}

/**
 * The summary is stored unproven: the new names and the lookup index are commits that the ledger cannot tell from
 * another program's, and they came after the read.
 */
export async function defineLinked(store: Store, definition: Definition, summary: Summary): Promise<void> {
  const state = () => ({ summary, verified: null, index: null });
  await withKeyIndex(store, definition, false, (transaction) => defineGraph(store, transaction, definition, state));
  const fault = await waitForKeyIndexes(store.database, definition);
  if (!fault) return;
  await runCleanup(store, await deleteGraph(store, definition.name, false)).catch(() => {});
  throw fault;
}

/** The old graph answers until the new one can. Returns the task that removes what is left of it. */
export async function redefineLinked(store: Store, definition: Definition, summary: Summary): Promise<Cleanup> {
  const removal = await withKeyIndex(store, definition, true, (transaction) =>
    replaceLinked(store, transaction, definition, summary),
  );
  // Tidying may have dropped the lookup index again. The graph is relinked by now, and answers without it too.
  await waitForKeyIndexes(store.database, definition).catch(() => {});
  return removal;
}

/** Runs the transaction that defines a graph once its key has an index, which may have to be `filled` first. */
async function withKeyIndex<T>(
  store: Store,
  definition: Definition,
  filled: boolean,
  define: (transaction: Transaction) => Promise<T>,
): Promise<T> {
  const { database, ledger } = store;
  await ledger.prepare({
    properties: definition.indexStorage === 'NODES' ? Object.values(indexProperties(definition)) : [],
  });
  // This task's job does not exist, so if the process dies, the next tidying drops the lookup index. Tidying may also
  // come before the task is withdrawn, so it has an id of its own, under which there are no properties to remove.
  const removal = removalOf({ ...definition, id: newGraphId() });
  const task = await database.write(async (transaction) => addCleanup(transaction, removal, definition.id));
  try {
    await createLookupIndexes(database, definition);
    const fault = filled && (await waitForKeyIndexes(database, definition));
    if (fault) throw fault;
    const { result, withdrawn } = await database.write(async (transaction) => ({
      result: await define(transaction),
      withdrawn: await withdrawCleanup(transaction, task),
    }));
    if (!withdrawn) await runCleanup(store, task).catch(() => {});
    return result;
  } catch (error) {
    await runCleanup(store.uncancellable(), task).catch(() => {});
    throw error;
  }
}

/** Reads the graph once more, and stores its summary as proven, so that asking for its counts costs no read. */
export async function verifySummary(store: Store, version: GraphVersion, monitor: WorkMonitor): Promise<void> {
  const { definition, now, stamp } = version;
  const { value } = await store.database.read((runner) => readWholeGraph({ runner, definition, now, monitor }), {
    after: version.until,
    together: needsTransaction(definition),
  });
  await store.database.write(async (transaction) => {
    const record = await store.lock(transaction, definition);
    // A verification vouches for the index too, so it is left to a build that has begun.
    if (record.stamp !== stamp || record.state.index) return;
    const state = { summary: value.summary, verified: verificationAt(version, stamp), index: null };
    store.records.update(transaction, { ...record, state });
  });
}
