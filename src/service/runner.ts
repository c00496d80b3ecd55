import type { Watch } from '../core/watch.js';
import { Lanes } from './lanes.js';
import { enforce } from './limits.js';
import { Outgrown } from './signals.js';
import { type InputOf, type OutputOf, runTask, type TaskName, type Thread } from './tasks.js';
import type { Workers } from './workers.js';

/** About ten milliseconds of work: the most that a task may do on the main thread between two of its reads. */
const STEPS_AT_A_STRETCH = 1_000_000;
const STEPS_IN_ALL = 4_000_000;
/** Questions on the main thread at a time. It bounds how long a burst of them can keep other requests waiting. */
const MAIN_THREAD_LANES = 8;

/**
 * Most searches and edits take less time than handing them to another thread would. So each starts on the main thread
 * with a small budget, and starts again on a worker if it asks for more.
 */
export class TaskRunner {
  private readonly lanes = new Lanes(MAIN_THREAD_LANES);
  private readonly turns = new Map<string, Promise<unknown>>();

  constructor(
    readonly thread: Thread,
    private readonly workers: Workers,
  ) {}

  /** `large` skips the main thread; `onOutgrown` learns that it should have. */
  async run<T extends TaskName>(
    name: T,
    input: InputOf<T>,
    signal: AbortSignal | undefined,
    { large = false, onOutgrown }: { large?: boolean; onOutgrown?: () => void } = {},
  ): Promise<OutputOf<T>> {
    let learnt = {};
    if (!large) {
      try {
        const here = () => {
          signal?.throwIfAborted();
          return runTask(this.thread, name, input, budget(signal));
        };
        // An edit may wait for a lock that a question holds, so it must not take that question's lane.
        return await (name === 'ask' ? this.lanes.run(here) : here());
      } catch (error) {
        if (!(error instanceof Outgrown)) throw error;
        learnt = error.learnt;
        onOutgrown?.();
      }
    }
    const waiting = this.workers.pending + 1 - this.thread.limits.workers;
    enforce(
      this.thread.limits,
      'maxWaiting',
      waiting,
      `The server is busy: ${waiting} searches would be waiting for a worker`,
    );
    return this.workers.run(name, { ...input, ...learnt }, signal);
  }

  /** For work that takes a graph's lock. Waiting here and not in Neo4j leaves the connections to whoever holds it. */
  inTurn<T>(graph: string, work: () => Promise<T>): Promise<T> {
    const done = (this.turns.get(graph) ?? Promise.resolve()).then(work);
    const turn = done
      .catch(() => {})
      .then(() => {
        if (this.turns.get(graph) === turn) this.turns.delete(graph);
      });
    this.turns.set(graph, turn);
    return done;
  }
}

function budget(signal: AbortSignal | undefined): Watch {
  let spent = 0;
  let stretch = 0;
  const rest = () => {
    stretch = 0;
  };
  return {
    spend(steps) {
      // This runs only once the task has let the event loop turn.
      if (stretch === 0 && steps > 0) setImmediate(rest);
      stretch += steps;
      spent += steps;
      if (stretch > STEPS_AT_A_STRETCH || spent > STEPS_IN_ALL) throw new Outgrown();
      signal?.throwIfAborted();
    },
    progress() {},
  };
}
