/** How long work stays stoppable and visible. It is passed in, so the engine knows nothing of clocks or threads. */
export interface WorkMonitor {
  /** Accounts for about `steps` inner-loop steps. Throws to stop the work, so call it every millisecond or so. */
  spend(steps: number): void;
  /** Says what is under way, and how much of it is done, from 0 to 1. */
  progress(phase: string, fraction: number): void;
  /** Where the work may take more threads than its own. */
  readonly threads?: Threads;
}

/**
 * Takes parts of a job until none is left, and returns what it found. The job is plain data, with its arrays in shared
 * memory, among them one that says which parts are taken.
 */
export type SharedWork<Job, Found extends ArrayBufferView> = (job: Job, monitor: WorkMonitor) => Found[];

export interface Threads {
  /** The caller's own included. */
  readonly most: number;
  /** Runs `work` on up to `count` threads, the caller's among them, and returns all that they found. */
  run<Job, Found extends ArrayBufferView>(
    work: SharedWork<Job, Found>,
    job: Job,
    count: number,
    monitor: WorkMonitor,
  ): Found[];
}

export const unmonitored: WorkMonitor = { spend() {}, progress() {} };
