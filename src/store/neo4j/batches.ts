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
