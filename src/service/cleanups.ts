import { FirmTrussError } from '../core/error.js';
import { unmonitored, type WorkMonitor } from '../core/workMonitor.js';
import { type Cleanup, describeCleanup, dueCleanups, runCleanup } from '../store/jobs/cleanup.js';
import type { TaskRunner } from './threads/taskRunner.js';

export interface CleanupFailure {
  /** Says what is left undone, and why. */
  readonly message: string;
  readonly error: unknown;
  /** Whether the task failed in the same way the last time. */
  readonly repeated: boolean;
}

/** Runs clean-up tasks. One that fails stays due and is reported, but fails neither another task nor the caller. */
export class Cleanups {
  onFailure: (failure: CleanupFailure) => void = () => {};
  /** The last message of each task that has failed here and is still due. */
  private readonly failing = new Map<string, string>();
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly runner: TaskRunner,
    private readonly closing: AbortSignal,
  ) {}

  get failingCount(): number {
    return this.failing.size;
  }

  /** In turn. */
  async run(tasks: readonly Cleanup[], monitor: WorkMonitor = unmonitored): Promise<void> {
    for (const task of tasks) {
      const running =
        this.running.get(task.id) ?? this.attempt(task, monitor).finally(() => this.running.delete(task.id));
      this.running.set(task.id, running);
      await running;
    }
  }

  /** Whoever left them. Those that have failed before come last. */
  async runDue(): Promise<void> {
    const due = await this.runner.read(this.closing, dueCleanups);
    for (const id of this.failing.keys()) if (!due.some((task) => task.id === id)) this.failing.delete(id);
    await this.run(due.sort((a, b) => Number(this.failing.has(a.id)) - Number(this.failing.has(b.id))));
  }

  private async attempt(task: Cleanup, monitor: WorkMonitor): Promise<void> {
    try {
      await this.runner.withDeadline(this.closing, (store) => runCleanup(store, task, monitor), 'jobTimeoutSeconds');
      this.failing.delete(task.id);
    } catch (error) {
      if (this.closing.aborted) return;
      const cause = error instanceof FirmTrussError ? error.message : 'An internal error.';
      const message = `${describeCleanup(task)} failed, and will be tried again. ${cause}`;
      const repeated = this.failing.get(task.id) === message;
      this.failing.set(task.id, message);
      this.onFailure({ message, error, repeated });
    }
  }
}
