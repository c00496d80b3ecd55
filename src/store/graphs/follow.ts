import type { Store } from '../store.js';

/** The graph's data and index stay as they are, and so does its stamp. */
export async function setFollowed(store: Store, name: string, follow: boolean): Promise<void> {
  if (store.database.readOnly) {
    const { definition, state } = await store.readVersion(name);
    return store.records.hold({ ...definition, follow }, state);
  }
  await store.database.write(async (transaction) => {
    const record = await store.lock(transaction, { name });
    store.records.update(transaction, { ...record, definition: { ...record.definition, follow } });
  });
}
