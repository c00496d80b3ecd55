// Work too large for the transaction that calls for it. That transaction leaves a clean-up task, and any server finishes it.
import { randomUUID } from 'node:crypto';
import { quote } from '../../core/error.js';
import { unmonitored } from '../../core/workMonitor.js';
import { type Definition, FORMAT_VERSION, indexProperties } from '../definition.js';
import { dropIndex, type KeyedGraph, keysOf, lookupIndexName } from '../graphs/lookupIndex.js';
import { Batches } from '../neo4j/batches.js';
import type { Transaction } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';
import type { Store } from '../store.js';

/** Part of the stored format. */
export type CleanupPlan =
  | { readonly kind: 'deleteNodes'; readonly label: string }
  | { readonly kind: 'addLabel'; readonly label: string; readonly readableLabel: string }
  | ({ readonly kind: 'unlink'; readonly id: string } & KeyedGraph);

export interface Cleanup {
  readonly id: string;
  readonly plan: CleanupPlan;
}

/** The most that one transaction takes on. */
const BATCH = { relationships: 50_000, labels: 100_000, properties: 50_000 };
const RELATIONSHIPS_PER_NODE = 5;

/** With a `job`, the task waits until that job is over, and the job can withdraw it. */
export function addCleanup(transaction: Transaction, plan: CleanupPlan, job: string | null = null): Cleanup {
  const id = randomUUID();
  transaction.send(statement('cleanup/add', { id, job, plan: JSON.stringify(plan), format: BigInt(FORMAT_VERSION) }));
  return { id, plan };
}

/** False where it is too late: someone has begun it. */
export async function withdrawCleanup(transaction: Transaction, { id }: Cleanup): Promise<boolean> {
  const [[count]] = await transaction.rows<[bigint]>(statement('cleanup/withdraw', { id }));
  return count > 0;
}

/** The task that removes what a graph leaves behind. */
export function removalOf(definition: Definition): CleanupPlan {
  const { origin, id, label } = definition;
  if (origin === 'CREATED') return { kind: 'deleteNodes', label };
  const [own, ...also] = keysOf(definition);
  return { kind: 'unlink', id, ...own, ...(also.length > 0 && { also }) };
}

/** In the order to run them: replaced nodes go before their successors take the readable label. */
export async function dueCleanups({ database }: Store): Promise<Cleanup[]> {
  const { rows } = await database.readLatest<[string, string]>(statement('cleanup/due', { format: FORMAT_VERSION }));
  const tasks = rows.map(([id, plan]): Cleanup => ({ id, plan: JSON.parse(plan) }));
  return tasks.sort((a, b) => Number(a.plan.kind === 'addLabel') - Number(b.plan.kind === 'addLabel'));
}

/** What the task does, to start a sentence with. */
export function describeCleanup({ plan }: Cleanup): string {
  if (plan.kind === 'addLabel') return `Giving an imported graph's nodes the label ${quote(plan.readableLabel)}`;
  if (plan.kind === 'deleteNodes') return `Removing the nodes and the constraint ${quote(plan.label)}`;
  return `Removing a linked graph's index from the ${quote(plan.label)} nodes`;
}

/** Every step may be repeated, and run by two servers at once. */
export async function runCleanup(store: Store, { id, plan }: Cleanup, monitor = unmonitored): Promise<void> {
  const { database } = store;
  await database.write((transaction) => transaction.rows(statement('cleanup/release', { id })));
  const graphs = (await store.listVersions()).map((version) => version.definition);
  /** Until a step finds nothing to do. */
  const repeat = async (phase: string, fullSize: number, step: Step) => {
    const batches = new Batches();
    do monitor.progress(phase, 0);
    while (await batches.one(fullSize, (size) => database.write((transaction) => step(transaction, size))));
  };

  // A copy of an old task must never take what a graph uses.
  if (
    plan.kind === 'deleteNodes' &&
    !graphs.some(({ origin, label }) => origin === 'CREATED' && label === plan.label)
  ) {
    await repeat('Removing old nodes', BATCH.relationships, deleteNodes(plan));
    await dropIndex(database, plan.label);
  } else if (plan.kind === 'addLabel') {
    await repeat('Labelling the nodes', BATCH.labels, addLabel(plan));
  } else if (plan.kind === 'unlink' && !graphs.some((graph) => graph.id === plan.id)) {
    // The second pass finds nodes that have lost the label since.
    for (const labels of [keysOf(plan).map(({ label }) => label), []])
      await repeat('Removing the index', BATCH.properties, removeIndexProperties(plan.id, labels));
    for (const name of keysOf(plan).map(lookupIndexName)) {
      // Removing the properties may have taken long enough for another graph to be linked on this key.
      const used = (await store.listVersions()).flatMap(({ definition }) => keysOf(definition).map(lookupIndexName));
      if (!used.includes(name)) await dropIndex(database, name);
    }
  }
  await database.write(async (transaction) => {
    transaction.send(statement('cleanup/finish', { id }));
    transaction.send(statement('ledger/retire'));
  });
}

/** One batch. Returns whether it found anything. */
type Step = (transaction: Transaction, size: number) => Promise<boolean>;

function deleteNodes(names: { label: string }): Step {
  return async (transaction, size) => {
    const limits = { relationships: BigInt(size), nodes: BigInt(Math.ceil(size / RELATIONSHIPS_PER_NODE)) };
    const query = statement('cleanup/deleteNodes', limits, names);
    const [[count, labels, types]] = await transaction.rows<[bigint, string[], string[]]>(query);
    transaction.touch(labels, types);
    return count > 0;
  };
}

/** Each step skips as many nodes as have been labelled. That is only a guess at which, so the last one skips none. */
function addLabel(names: { label: string; readableLabel: string }): Step {
  let labelled = 0n;
  return async (transaction, size) => {
    const skip = labelled;
    const query = statement('cleanup/addLabel', { skip, size: BigInt(size) }, names);
    const [[count]] = await transaction.rows<[bigint]>(query);
    if (count > 0) transaction.touch([names.readableLabel]);
    labelled = count < size ? 0n : skip + count;
    return count > 0 || skip > 0;
  };
}

function removeIndexProperties(id: string, labels: string[]): Step {
  const names = { labels, ...indexProperties({ origin: 'LINKED', id }) };
  return async (transaction, size) => {
    const query = statement('cleanup/removeIndexProperties', { size: BigInt(size) }, names);
    return (await transaction.rows<[bigint]>(query))[0][0] > 0;
  };
}
