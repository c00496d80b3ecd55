import { setMaxListeners } from 'node:events';
import { FirmTrussError } from '../core/error.js';

/** Plain data, so it crosses threads. */
export interface TimeLimit {
  /** By `Date.now()`. */
  readonly endsAt: number;
  /** What the TIMEOUT says. */
  readonly message: string;
}

/** When a piece of work must end, and how it learns that it was cancelled. Whatever the work waits for heeds this. */
export class Deadline {
  #uncancellable: Deadline | undefined;

  private constructor(
    readonly limit: TimeLimit,
    /** Aborts at the limit, or when the work is cancelled. */
    readonly signal: AbortSignal,
    /** Aborts at the limit alone. A signal is costly to make, so its own is taken only when needed. */
    private readonly expiry: AbortController,
  ) {
    setMaxListeners(0, signal);
  }

  /** Settles when `work` does. To stop waiting for work that cannot notice, `race` it. */
  static async run<T>(
    limit: TimeLimit,
    caller: AbortSignal | undefined,
    work: (deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    caller?.throwIfAborted();
    const expiry = new AbortController();
    const end = new AbortController();
    const cancel = () => end.abort(caller?.reason);
    const expire = () => {
      expiry.abort(new FirmTrussError('TIMEOUT', limit.message));
      end.abort(expiry.signal.reason);
    };
    const timer = setTimeout(expire, Math.max(0, limit.endsAt - Date.now())).unref();
    caller?.addEventListener('abort', cancel);
    try {
      return await work(new Deadline(limit, end.signal, expiry));
    } finally {
      clearTimeout(timer);
      caller?.removeEventListener('abort', cancel);
    }
  }

  /** The same time limit, for steps that a cancellation must not cut short, such as a commit. */
  get uncancellable(): Deadline {
    this.#uncancellable ??= new Deadline(this.limit, this.expiry.signal, this.expiry);
    return this.#uncancellable;
  }

  get millisecondsLeft(): number {
    return this.limit.endsAt - Date.now();
  }

  /** As `work`, but rejects as soon as the signal aborts. */
  race<T>(work: Promise<T>): Promise<T> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const stop = () => reject(signal.reason);
      if (signal.aborted) stop();
      else signal.addEventListener('abort', stop);
      work.then(resolve, reject).finally(() => signal.removeEventListener('abort', stop));
    });
  }
}
