import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Cache } from '../../runtime/cache.js';
import type { Store } from '../../store/store.js';
import type { Limits } from '../limits.js';

/** What a task has to work with. Each thread has a store and a cache of its own. */
export interface TaskContext {
  /** Within the task's deadline. */
  readonly store: Store;
  readonly cache: Cache;
  readonly limits: Limits;
  readonly monitor: TaskMonitor;
  readonly main: boolean;
}

export interface TaskMonitor extends WorkMonitor {
  /** Says how an import understood its files. */
  report?(text: string): void;
}

/** What a task's monitor passes on to whoever started it. */
export type Update = { readonly phase: string; readonly fraction: number } | { readonly report: string };
export type OnUpdate = (update: Update) => void;
