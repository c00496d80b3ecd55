import PQueue from 'p-queue';

export interface QueueOptions {
  readonly concurrency: number;
  /** Is told how many would be waiting with one more, and throws to refuse it. */
  admit(waiting: number): void;
  /** Work that takes longer goes on, but lets the next start: it may be waiting for a database that has gone silent. */
  readonly turnMilliseconds?: number;
}

/** Runs a few pieces of work at a time, and the rest in order of arrival. */
export class Queue {
  private readonly turns: PQueue;

  constructor(private readonly options: QueueOptions) {
    this.turns = new PQueue({ concurrency: options.concurrency });
  }

  /** Running or waiting. */
  get length(): number {
    return this.turns.pending + this.turns.size;
  }

  /** `signal` ends the wait. Work that has started has to heed it by itself, and keeps its turn until it does. */
  run<T>(signal: AbortSignal, work: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const waiting = this.length + 1 - this.options.concurrency;
      this.options.admit(waiting);
      const wait = waiting > 0 ? new AbortController() : undefined;
      const leave = () => {
        wait?.abort();
        reject(signal.reason);
      };
      const turn = async () => {
        signal.removeEventListener('abort', leave);
        // In a later turn of the event loop, so that pieces which wait for nothing cannot hold it one after the other.
        if (wait) await new Promise(setImmediate);
        signal.throwIfAborted();
        resolve(await work());
      };
      if (wait) signal.addEventListener('abort', leave);
      this.turns.add(() => this.endOfTurn(turn().catch(reject)), { signal: wait?.signal }).catch(() => {});
    });
  }

  /** p-queue's own timeout makes an error, with its stack, for every task. */
  private endOfTurn(work: Promise<void>): Promise<void> {
    const { turnMilliseconds } = this.options;
    if (turnMilliseconds === undefined) return work;
    return new Promise((end) => {
      const timer = setTimeout(end, turnMilliseconds).unref();
      work.then(() => end(clearTimeout(timer)));
    });
  }
}
