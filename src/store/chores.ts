// Work too large for the transaction that calls for it. That transaction leaves a chore node, and any server finishes it.
import { randomUUID } from 'node:crypto';
import { hasCode } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import type { Transaction } from './database.js';
import { type Definition, FORMAT_VERSION, indexProperties } from './definition.js';
import { lookupIndexName } from './lookupIndex.js';
import { type Statement, statement } from './statement.js';
import type { Store } from './store.js';

/** Part of the stored format. */
export type Plan =
  | { readonly kind: 'deleteNodes'; readonly label: string }
  | { readonly kind: 'addLabel'; readonly label: string; readonly readableLabel: string }
  | { readonly kind: 'unlink'; readonly id: string; readonly label: string; readonly keyProperty: string };

/** With a `job`, the chore waits until that job is over, and the job can withdraw it. Returns its id. */
export function addChore(transaction: Transaction, plan: Plan, job: string | null = null): string {
  const id = randomUUID();
  transaction.send(statement('chores/add', { id, job, plan: JSON.stringify(plan), format: BigInt(FORMAT_VERSION) }));
  return id;
}

/** False where it is too late: someone has begun it. */
export async function withdrawChore(transaction: Transaction, id: string): Promise<boolean> {
  const [[count]] = await transaction.rows<[bigint]>(statement('chores/withdraw', { id }));
  return count > 0;
}

/** The chore that removes what a graph leaves behind. */
export function removalOf({ origin, id, label, keyProperty }: Definition): Plan {
  return origin === 'CREATED' ? { kind: 'deleteNodes', label } : { kind: 'unlink', id, label, keyProperty };
}

/** Every step may be repeated, and run by two servers at once. */
export async function doDueChores(store: Store, watch: Watch): Promise<void> {
  const { rows } = await store.database.look<[string, string]>(statement('chores/due', { format: FORMAT_VERSION }));
  const chores = rows.map(([id, plan]) => ({ id, plan: JSON.parse(plan) as Plan }));
  // Replaced nodes go before their successors take the readable label.
  chores.sort((a, b) => Number(a.plan.kind === 'addLabel') - Number(b.plan.kind === 'addLabel'));
  for (const { id, plan } of chores) {
    await doChore(store, id, plan, watch).catch((error) => {
      // A constraint of the user's forbids it. It stays due, and is no reason to fail the others or the caller.
      if (!hasCode(error, 'BAD_USER_INPUT')) throw error;
    });
  }
}

export async function doChore(store: Store, id: string, plan: Plan, watch: Watch): Promise<void> {
  const { database } = store;
  await database.write((transaction) => transaction.rows(statement('chores/release', { id })));
  const graphs = (await store.ledger.views(null)).map((view) => view.definition);
  const repeat = async (
    phase: string,
    query: Statement,
    touch?: (transaction: Transaction, row: unknown[]) => void,
  ) => {
    for (let more = true; more; ) {
      watch.progress(phase, 0);
      watch.spend(1);
      more = await database.write(async (transaction) => {
        const [row] = await transaction.rows<[bigint, ...unknown[]]>(query);
        if (row[0] > 0) touch?.(transaction, row);
        return row[0] > 0;
      });
    }
  };

  // A copy of an old chore node must never take what a graph uses.
  if (
    plan.kind === 'deleteNodes' &&
    !graphs.some(({ origin, label }) => origin === 'CREATED' && label === plan.label)
  ) {
    await repeat('Removing old nodes', statement('chores/deleteNodes', {}, plan), (transaction, [, labels, types]) =>
      transaction.touch(labels as string[], types as string[]),
    );
    await database.uncounted(statement('graphs/dropKeyConstraint', {}, plan));
  } else if (plan.kind === 'addLabel') {
    await repeat('Labelling the nodes', statement('chores/addLabel', {}, plan), (transaction) =>
      transaction.touch([plan.readableLabel]),
    );
  } else if (plan.kind === 'unlink' && !graphs.some((graph) => graph.id === plan.id)) {
    const properties = indexProperties({ origin: 'LINKED', id: plan.id });
    // The second pass finds nodes that have lost the label since.
    for (const labels of [[plan.label], []]) {
      await repeat('Removing the index', statement('chores/removeIndexProperties', {}, { labels, ...properties }));
    }
    const name = lookupIndexName(plan);
    // Removing the properties may have taken long enough for another graph to be linked on this key.
    if (!(await store.ledger.views(null)).some(({ definition }) => lookupIndexName(definition) === name))
      await database.uncounted(statement('chores/dropIndex', {}, { name }));
  }
  await database.write(async (transaction) => {
    transaction.send(statement('chores/finish', { id }));
    transaction.send(statement('ledger/retire'));
  });
}
