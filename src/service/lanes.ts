/** Lets a fixed number of tasks run at a time, and the rest in order of arrival. */
export class Lanes {
  private readonly waiting: (() => void)[] = [];

  constructor(private free: number) {}

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      // In a later turn of the event loop, so that tasks which need no read cannot hold it one after the other.
      if (next) setImmediate(next);
      else this.free++;
    }
  }
}
