// The steps of linking. Until `defineLinked`, nothing is written, so a link that is refused leaves no trace.
import { unwatched, type Watch } from '../../core/watch.js';
import { addChore, doChore, doDueChores, removalOf, withdrawChore } from '../chores.js';
import { type Definition, indexProperties, type Summary } from '../definition.js';
import { needsTransaction, readWholeGraph } from '../edges.js';
import { defineGraph, deleteGraph, newGraphId } from '../graphs.js';
import { createLookupIndex, hasKeyIndex, waitForKeyIndex } from '../lookupIndex.js';
import type { Store } from '../store.js';
import { type View, verificationAt } from '../view.js';
import { checkAgainstData } from './checkAgainstData.js';

/** Checks the definition against the data, and reads the whole graph. */
export async function surveyLink(
  store: Store,
  definition: Definition,
  megabytes: number,
  watch: Watch,
): Promise<Summary> {
  const { value } = await store.database.read(
    async (runner) => {
      const source = { runner, definition, now: Date.now(), watch };
      await checkAgainstData(source);
      return (await readWholeGraph(source, { megabytes })).summary;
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
  const { database, ledger } = store;
  await ledger.prepare({
    properties: definition.indexStorage === 'NODES' ? Object.values(indexProperties(definition)) : [],
  });
  // This chore's job does not exist, so if the process dies, the next tidying drops the lookup index. Tidying may also
  // come before the chore is withdrawn, so it has an id of its own, under which there are no properties to remove.
  const removal = removalOf({ ...definition, id: newGraphId() });
  const chore = await database.write(async (transaction) => addChore(transaction, removal, definition.id));
  try {
    if (!(await hasKeyIndex(database, definition))) await createLookupIndex(database, definition);
    const withdrawn = await database.write(async (transaction) => {
      await defineGraph(store, transaction, definition, () => ({ summary, verified: null, index: null }));
      return withdrawChore(transaction, chore);
    });
    if (!withdrawn) await doChore(store, chore, removal, unwatched);
  } catch (error) {
    await doChore(store, chore, removal, unwatched).catch(() => {});
    throw error;
  }
  const fault = await waitForKeyIndex(database, definition);
  if (!fault) return;
  await deleteGraph(store, definition.name, false);
  await doDueChores(store, unwatched);
  throw fault;
}

/** Reads the graph once more, and stores its summary as proven, so that asking for its counts costs no read. */
export async function verifySummary(store: Store, view: View, watch: Watch): Promise<void> {
  const { definition, now, stamp } = view;
  const { value } = await store.database.read((runner) => readWholeGraph({ runner, definition, now, watch }), {
    after: view.until,
    together: needsTransaction(definition),
  });
  await store.database.write(async (transaction) => {
    const record = await store.lock(transaction, definition);
    // A verification vouches for the index too, so it is left to a build that has begun.
    if (record.stamp !== stamp || record.state.index) return;
    const state = { summary: value.summary, verified: verificationAt(view, stamp), index: null };
    store.records.update(transaction, { ...record, state });
  });
}
