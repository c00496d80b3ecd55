// The entry point of every worker thread.
import { availableParallelism } from 'node:os';
import { workerData } from 'piscina';
import { FirmTrussError } from '../../core/error.js';
import { Cache } from '../../runtime/cache.js';
import { Deadline } from '../../runtime/deadline.js';
import { Store } from '../../store/store.js';
import { helperThreads } from './helperThreads.js';
import type { TaskMonitor } from './taskContext.js';
import { runTask } from './tasks.js';
import { failureOf, type Reply, type Request, RUNNING, STOPPED, WAITING, type WorkerSetup } from './workerProtocol.js';

const UPDATE_MILLISECONDS = 100;
/** How often a task that waits for Neo4j looks whether it has been stopped. One that computes looks all the time. */
const POLL_MILLISECONDS = 50;

const { connection, limits, cacheMegabytes } = workerData as WorkerSetup;
const store = Store.open(connection);
const cache = new Cache(cacheMegabytes);
const threads = helperThreads(Math.min(limits.workers, availableParallelism()));

export default async function work({ name, input, limit, state, port }: Request): Promise<Reply> {
  Atomics.compareExchange(state, 0, WAITING, RUNNING);
  const stop = new AbortController();
  const isStopped = () => {
    if (Atomics.load(state, 0) !== STOPPED) return false;
    stop.abort(new FirmTrussError('CANCELLED', 'The work was cancelled.'));
    return true;
  };
  let last = { phase: '', at: 0 };
  const monitor: TaskMonitor = {
    spend() {
      if (isStopped()) throw stop.signal.reason;
    },
    progress(phase, fraction) {
      if (!port || (phase === last.phase && performance.now() - last.at < UPDATE_MILLISECONDS)) return;
      last = { phase, at: performance.now() };
      port.postMessage({ phase, fraction });
    },
    report: (report) => port?.postMessage({ report }),
    // Few of these run at once, whereas searches and edits fill the cores by their number.
    threads: name === 'index' || name === 'import' ? threads : undefined,
  };
  const poll = setInterval(isStopped, POLL_MILLISECONDS);
  try {
    monitor.spend(0);
    const output = await Deadline.run(limit, stop.signal, (deadline) =>
      runTask({ store: store.within(deadline), cache, limits, monitor, main: false }, name, input),
    );
    return { output };
  } catch (error) {
    return { failure: failureOf(error) };
  } finally {
    clearInterval(poll);
  }
}
