import type { Database, Transaction } from './database.js';
import { kindOf } from './failure.js';

/** The memory may have been short only because of someone else's work, so after this many batches the size doubles. */
const BATCHES_BEFORE_GROWING = 16;

/** Sizes the transactions of one long piece of work: each that Neo4j has no memory or time for is tried again smaller. */
export class Batches {
  private share = 1;
  private accepted = 0;

  /** `write` is one transaction, of at most `size` things. */
  async one<T>(fullSize: number, write: (size: number) => Promise<T>): Promise<T> {
    for (;;) {
      const size = Math.ceil(fullSize * this.share);
      try {
        const value = await write(size);
        if (++this.accepted % BATCHES_BEFORE_GROWING === 0) this.share = Math.min(1, 2 * this.share);
        return value;
      } catch (error) {
        if (kindOf(error) !== 'TOO_LARGE' || size <= 1) throw error;
        this.share /= 4;
        this.accepted = 0;
      }
    }
  }

  /** Writes each item once, in order, and in one transaction if they fit. */
  async all<Item>(items: readonly Item[], write: (some: readonly Item[]) => Promise<unknown>): Promise<void> {
    for (let done = 0; done < items.length; ) {
      done += await this.one(items.length, async (size) => {
        await write(items.slice(done, done + size));
        return size;
      });
    }
  }
}

/**
 * Writes each batch, and prepares the next while Neo4j works. Up to `connections` are under way at once, in no fixed
 * order. However this ends, it waits for each commit that was sent, up to the time limit.
 */
export async function writeBatches<Item>(
  database: Pick<Database, 'write'>,
  prepared: Iterable<readonly Item[]>,
  write: (transaction: Transaction, items: readonly Item[]) => Promise<unknown>,
  connections = 1,
): Promise<void> {
  const batches = new Batches();
  const underWay = new Set<Promise<void>>();
  const failures: unknown[] = [];
  const open = new Set<Promise<unknown>>();
  /** Set at the first trouble: two transactions may deadlock again and again, or take each other's memory. */
  let inTurn = connections === 1;
  let onSending = () => {};
  const commit = async (items: readonly Item[]): Promise<unknown> => {
    while (inTurn && open.size > 0) await Promise.allSettled(open);
    const alone = inTurn;
    let runs = 0;
    const committing: Promise<unknown> = database
      .write((transaction) => {
        inTurn ||= ++runs > 1;
        onSending();
        return write(transaction, items);
      })
      .finally(() => open.delete(committing));
    open.add(committing);
    return committing.catch((error) => {
      if (alone || kindOf(error) !== 'TOO_LARGE') throw error;
      inTurn = true;
      return commit(items);
    });
  };
  try {
    for (const items of prepared) {
      while (underWay.size >= connections) await Promise.race(underWay);
      if (failures.length > 0) break;
      const sending = new Promise<void>((resolve) => {
        onSending = resolve;
      });
      const writing: Promise<void> = batches
        .all(items, commit)
        .catch((error) => void failures.push(error))
        .finally(() => underWay.delete(writing));
      underWay.add(writing);
      // Preparing holds the thread, so Neo4j gets its statement first.
      await Promise.race([sending, writing]);
      await new Promise(setImmediate);
    }
  } finally {
    await Promise.all(underWay);
  }
  if (failures.length > 0) throw failures[0];
}
