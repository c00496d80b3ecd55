/** How long work stays stoppable and visible. It is passed in, so the engine knows nothing of clocks or threads. */
export interface WorkMonitor {
  /** Accounts for about `steps` inner-loop steps. Throws to stop the work, so call it every millisecond or so. */
  spend(steps: number): void;
  /** Says what is under way, and how much of it is done, from 0 to 1. */
  progress(phase: string, fraction: number): void;
}

export const unmonitored: WorkMonitor = { spend() {}, progress() {} };
