// What each of our writes does besides its own work: it counts itself in the ledger, and leaves a receipt there.
import { randomBytes } from 'node:crypto';
import type { StatementRunner } from './runner.js';
import { type Statement, statement } from './statement.js';

export interface Transaction extends StatementRunner {
  /** Sends a statement without waiting for it. Its failure fails the transaction. */
  send(query: Statement): void;
  /** Says that nodes with these labels, or relationships of these types, have changed: linked graphs may read them. */
  touch(labels: Iterable<string>, types?: Iterable<string>): void;
}

/** How the ledger will show a transaction once it is committed. */
export interface Receipt {
  readonly stamp: bigint;
  readonly epoch: unknown;
  readonly commits: bigint;
}

/** The ledger keeps the stamps of this many commits. */
const KEPT_STAMPS = 100n;

type LedgerRow = [epoch: unknown, commits: bigint, stamps?: bigint[] | null];

/** All of a transaction but its commit. There is no receipt where it is not `counted`, or where there is no ledger. */
export async function runInTransaction<T>(
  runner: StatementRunner,
  work: (transaction: Transaction) => Promise<T>,
  counted: boolean,
): Promise<{ value: T; receipt?: Receipt }> {
  const sent: Promise<unknown>[] = [];
  const labels = new Set<string>();
  const types = new Set<string>();
  const send = <Row extends unknown[]>(query: Statement) => {
    const rows = runner.rows<Row>(query);
    sent.push(rows);
    rows.catch(() => {});
    return rows;
  };
  const touch: Transaction['touch'] = (touchedLabels, touchedTypes = []) => {
    for (const label of touchedLabels) labels.add(label);
    for (const type of touchedTypes) types.add(type);
  };
  const value = await work({ ...runner, send: (query) => void send(query), touch }).catch(async (error) => {
    // A statement that was only sent may be the first to have failed, and so the real cause.
    for (const rows of sent) await rows;
    throw error;
  });
  if (!counted) return { value };
  // All our writers share the ledger's lock, so nothing that may wait comes after it: the graphs to touch are locked
  // before. The second touch only finds a graph that was linked in between.
  const touchGraphs = () =>
    labels.size + types.size > 0 && send(statement('ledger/touch', { labels: [...labels], types: [...types] }));
  const stamp = randomBytes(8).readBigInt64BE();
  touchGraphs();
  const counting = send<LedgerRow>(statement('ledger/count', { stamp, kept: KEPT_STAMPS }));
  touchGraphs();
  for (const rows of sent) await rows;
  const [ledger] = await counting;
  return { value, receipt: ledger && { stamp, epoch: ledger[0], commits: ledger[1] } };
}

/**
 * Null where the ledger can no longer tell. A transaction holds the ledger's lock from before its commit is sent until
 * it has ended, so whoever gets that lock sees how it did end.
 */
export async function wasCommitted(transaction: Transaction, receipt: Receipt): Promise<boolean | null> {
  transaction.send(statement('ledger/lock'));
  const ledgers = await transaction.rows<LedgerRow>(statement('ledger/stamps'));
  if (ledgers.some(([, , stamps]) => stamps?.includes(receipt.stamp))) return true;
  const wouldShow = ([epoch, commits]: LedgerRow) =>
    epoch === receipt.epoch && Number(commits) - Number(receipt.commits) < KEPT_STAMPS;
  return ledgers.some(wouldShow) ? false : null;
}
