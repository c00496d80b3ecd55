import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Cache } from '../../runtime/cache.js';
import { Deadline } from '../../runtime/deadline.js';
import { Queue } from '../../runtime/queue.js';
import type { Connection } from '../../store/neo4j/database.js';
import { Store } from '../../store/store.js';
import { type Limits, refuseIfBusy, type TimeLimitName, timeLimit } from '../limits.js';
import { type InputOf, type OutputOf, runTask, type TaskName } from './tasks.js';
import { WorkerPool } from './workerPool.js';

/** About ten milliseconds of work: the most that a task may do on the main thread between two of its reads. */
const STEPS_BETWEEN_READS = 1_000_000;
const STEPS_IN_ALL = 4_000_000;
/** This bounds how long a burst of tasks can keep other requests waiting. */
const MAIN_THREAD_TASKS = 8;
const READS = 32;
const TURN_MILLISECONDS = 100;
const BACKGROUND_THREADS = 2;

/**
 * Where all work is run. The store is handed out only with a deadline, and every wait here is bounded in length and
 * ends with that deadline. So no work can wait for good, pile up without limit, or outlive its cancellation.
 */
export class TaskRunner {
  /** For large searches and edits. */
  readonly workers: WorkerPool;
  /** For imports and index builds. */
  readonly background: WorkerPool;
  /** For batches from the change feed. They must not wait behind the searches that are slow for want of them. */
  readonly following: WorkerPool;
  private readonly store: Store;
  private readonly mainThread: Queue;
  private readonly reads: Queue;
  private readonly lockQueues = new Map<string, Queue>();

  /** `cache` is the main thread's. The workers together have as much again. */
  constructor(
    connection: Connection,
    readonly limits: Limits,
    private readonly cache: Cache,
  ) {
    const { workers } = limits;
    const setup = { connection, limits, cacheMegabytes: cache.megabytes / workers };
    this.store = Store.open(connection);
    this.workers = new WorkerPool(setup, { kept: workers, most: workers, bound: 'maxWaiting' });
    this.background = new WorkerPool(
      { ...setup, cacheMegabytes: 0 },
      { kept: 0, most: BACKGROUND_THREADS, bound: 'maxQueued' },
    );
    this.following = new WorkerPool({ ...setup, cacheMegabytes: 0 }, { kept: 1, most: 1, bound: 'maxQueued' });
    this.mainThread = this.queue(MAIN_THREAD_TASKS, 'tasks', TURN_MILLISECONDS);
    this.reads = this.queue(READS, 'reads', TURN_MILLISECONDS);
  }

  /** Whether nothing may be written to Neo4j. */
  get readOnly(): boolean {
    return this.store.database.readOnly;
  }

  /** Every piece of work starts here. */
  withDeadline<T>(
    signal: AbortSignal | undefined,
    work: (store: Store, deadline: Deadline) => Promise<T>,
    limit: TimeLimitName = 'timeoutSeconds',
  ): Promise<T> {
    return Deadline.run(timeLimit(this.limits, limit), signal, (deadline) =>
      work(this.store.within(deadline), deadline),
    );
  }

  /** For a statement or two, with nothing to compute. */
  read<T>(signal: AbortSignal | undefined, work: (store: Store) => Promise<T>, queue = this.reads): Promise<T> {
    return this.withDeadline(signal, (store, deadline) => queue.run(deadline.signal, () => work(store)));
  }

  /**
   * Most searches and edits take less time than handing them to another thread would, so they start here, with a small
   * budget. Null where the task asks for more; it has then changed nothing, and is for a worker.
   */
  onMainThread<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    deadline: Deadline,
  ): Promise<OutputOf<Name> | null> {
    const { cache, limits } = this;
    const context = { store: this.store.within(deadline), cache, limits, monitor: budget(deadline.signal), main: true };
    return this.mainThread
      .run(deadline.signal, () => runTask(context, name, input))
      .catch((error) => (error instanceof OverBudget ? null : Promise.reject(error)));
  }

  /** For work that takes a graph's lock. Waiting here and not in Neo4j leaves the connections to whoever holds it. */
  inTurn<T>(graph: string, deadline: Deadline, work: () => Promise<T>): Promise<T> {
    const queue = this.lockQueues.get(graph) ?? this.queue(1, 'writes to this graph');
    this.lockQueues.set(graph, queue);
    const forget = () => queue.length === 0 && this.lockQueues.get(graph) === queue && this.lockQueues.delete(graph);
    return queue.run(deadline.signal, work).finally(() => setImmediate(forget));
  }

  /** `what` names the things that wait in it. */
  queue(concurrency: number, what: string, turnMilliseconds?: number): Queue {
    const admit = (waiting: number) => refuseIfBusy(this.limits, 'maxQueued', waiting, what, 'for their turn');
    return new Queue({ concurrency, admit, turnMilliseconds });
  }

  async close(): Promise<void> {
    await Promise.all([this.workers.close(), this.background.close(), this.following.close()]);
    await this.store.database.close();
  }
}

class OverBudget extends Error {}

function budget(signal: AbortSignal): WorkMonitor {
  let spent = 0;
  let sinceRest = 0;
  const rest = () => {
    sinceRest = 0;
  };
  return {
    spend(steps) {
      // This runs only once the task has let the event loop turn.
      if (sinceRest === 0 && steps > 0) setImmediate(rest);
      sinceRest += steps;
      spent += steps;
      if (sinceRest > STEPS_BETWEEN_READS || spent > STEPS_IN_ALL) throw new OverBudget();
      signal.throwIfAborted();
    },
    progress() {},
  };
}
