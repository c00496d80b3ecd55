// Work too large for the transaction that calls for it. That transaction leaves a clean-up task, and any server finishes it.
import { randomUUID } from 'node:crypto';
import { hasCode } from '../../core/error.js';
import { unwatched } from '../../core/watch.js';
import { type Definition, FORMAT_VERSION, indexProperties } from '../definition.js';
import { lookupIndexName } from '../graphs/lookupIndex.js';
import type { Transaction } from '../neo4j/database.js';
import { type Statement, statement } from '../neo4j/statement.js';
import type { Store } from '../store.js';

/** Part of the stored format. */
export type CleanupPlan =
  | { readonly kind: 'deleteNodes'; readonly label: string }
  | { readonly kind: 'addLabel'; readonly label: string; readonly readableLabel: string }
  | { readonly kind: 'unlink'; readonly id: string; readonly label: string; readonly keyProperty: string };

/** With a `job`, the task waits until that job is over, and the job can withdraw it. Returns its id. */
export function addCleanup(transaction: Transaction, plan: CleanupPlan, job: string | null = null): string {
  const id = randomUUID();
  transaction.send(statement('cleanup/add', { id, job, plan: JSON.stringify(plan), format: BigInt(FORMAT_VERSION) }));
  return id;
}

/** False where it is too late: someone has begun it. */
export async function withdrawCleanup(transaction: Transaction, id: string): Promise<boolean> {
  const [[count]] = await transaction.rows<[bigint]>(statement('cleanup/withdraw', { id }));
  return count > 0;
}

/** The task that removes what a graph leaves behind. */
export function removalOf({ origin, id, label, keyProperty }: Definition): CleanupPlan {
  return origin === 'CREATED' ? { kind: 'deleteNodes', label } : { kind: 'unlink', id, label, keyProperty };
}

/** Every step may be repeated, and run by two servers at once. */
export async function runDueCleanups(store: Store, watch = unwatched): Promise<void> {
  const { rows } = await store.database.readLatest<[string, string]>(
    statement('cleanup/due', { format: FORMAT_VERSION }),
  );
  const tasks = rows.map(([id, plan]) => ({ id, plan: JSON.parse(plan) as CleanupPlan }));
  // Replaced nodes go before their successors take the readable label.
  tasks.sort((a, b) => Number(a.plan.kind === 'addLabel') - Number(b.plan.kind === 'addLabel'));
  for (const { id, plan } of tasks) {
    await runCleanup(store, id, plan, watch).catch((error) => {
      // A constraint of the user's forbids it. It stays due, and is no reason to fail the others or the caller.
      if (!hasCode(error, 'BAD_USER_INPUT')) throw error;
    });
  }
}

export async function runCleanup(store: Store, id: string, plan: CleanupPlan, watch = unwatched): Promise<void> {
  const { database } = store;
  await database.write((transaction) => transaction.rows(statement('cleanup/release', { id })));
  const graphs = (await store.listVersions()).map((version) => version.definition);
  const repeat = async (
    phase: string,
    query: Statement,
    touch?: (transaction: Transaction, row: unknown[]) => void,
  ) => {
    for (let more = true; more; ) {
      watch.progress(phase, 0);
      more = await database.write(async (transaction) => {
        const [row] = await transaction.rows<[bigint, ...unknown[]]>(query);
        if (row[0] > 0) touch?.(transaction, row);
        return row[0] > 0;
      });
    }
  };

  // A copy of an old task must never take what a graph uses.
  if (
    plan.kind === 'deleteNodes' &&
    !graphs.some(({ origin, label }) => origin === 'CREATED' && label === plan.label)
  ) {
    await repeat('Removing old nodes', statement('cleanup/deleteNodes', {}, plan), (transaction, [, labels, types]) =>
      transaction.touch(labels as string[], types as string[]),
    );
    await database.writeUncounted(statement('graphs/dropKeyConstraint', {}, plan));
  } else if (plan.kind === 'addLabel') {
    await repeat('Labelling the nodes', statement('cleanup/addLabel', {}, plan), (transaction) =>
      transaction.touch([plan.readableLabel]),
    );
  } else if (plan.kind === 'unlink' && !graphs.some((graph) => graph.id === plan.id)) {
    const properties = indexProperties({ origin: 'LINKED', id: plan.id });
    // The second pass finds nodes that have lost the label since.
    for (const labels of [[plan.label], []]) {
      await repeat('Removing the index', statement('cleanup/removeIndexProperties', {}, { labels, ...properties }));
    }
    const name = lookupIndexName(plan);
    // Removing the properties may have taken long enough for another graph to be linked on this key.
    if (!(await store.listVersions()).some(({ definition }) => lookupIndexName(definition) === name))
      await database.writeUncounted(statement('cleanup/dropIndex', {}, { name }));
  }
  await database.write(async (transaction) => {
    transaction.send(statement('cleanup/finish', { id }));
    transaction.send(statement('ledger/retire'));
  });
}
