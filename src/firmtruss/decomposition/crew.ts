import type { SharedWork, WorkMonitor } from '../../core/workMonitor.js';
import { shared } from '../../graph/arrays.js';

type Integers = Int32Array | Int16Array;

/** The threads that do one job. Alone, the caller keeps the job in ordinary memory, which is given back sooner. */
export class Crew {
  private readonly size: number;

  constructor(
    wanted: number,
    private readonly monitor: WorkMonitor,
  ) {
    this.size = Math.min(wanted, monitor.threads?.most ?? 1);
  }

  /** Zeroed memory that the whole crew sees. */
  buffer(bytes: number): ArrayBufferLike {
    return this.size > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer(4 * length));
  }

  /** `array`, or a copy that the whole crew sees. */
  share<T extends Integers>(array: T): T {
    return this.size > 1 ? (shared(array as Int32Array) as T) : array;
  }

  run<Job, Found extends ArrayBufferView>(work: SharedWork<Job, Found>, job: Job): Found[] {
    const { monitor, size } = this;
    return monitor.threads && size > 1 ? monitor.threads.run(work, job, size, monitor) : work(job, monitor);
  }
}
