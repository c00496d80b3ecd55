import type { WorkMonitor } from '../core/workMonitor.js';
import type { Definition } from './definition.js';
import type { StatementRunner } from './neo4j/runner.js';

/** What every read of one graph's data needs. */
export interface ReadContext {
  readonly runner: StatementRunner;
  readonly definition: Definition;
  /** The moment that `withinDays` counts back from. */
  readonly now: number;
  readonly monitor: WorkMonitor;
}
