// The entry point of every worker thread.
import { workerData } from 'piscina';
import { FirmTrussError } from '../core/error.js';
import { Store } from '../store/store.js';
import { Cache } from './cache.js';
import { failureOf, type Reply, type Request, type Update, type WorkerSetup } from './envelope.js';
import { runTask, type TaskName } from './tasks.js';

const UPDATE_MILLISECONDS = 100;

const { connection, limits, cacheMegabytes } = workerData as WorkerSetup;
const thread = { store: new Store(connection), cache: new Cache(cacheMegabytes), limits, main: false };

export default async function work({ name, input, stop, port }: Request): Promise<Reply> {
  const send = (update: Update) => port?.postMessage(update);
  let last = { phase: '', at: 0 };
  const watch = {
    spend() {
      if (Atomics.load(stop, 0) !== 0) throw new FirmTrussError('CANCELLED', 'The work was cancelled.');
    },
    progress(phase: string, fraction: number) {
      if (!port || (phase === last.phase && performance.now() - last.at < UPDATE_MILLISECONDS)) return;
      last = { phase, at: performance.now() };
      send({ phase, fraction });
    },
    report: (report: string) => send({ report }),
  };
  try {
    watch.spend();
    return { output: await runTask(thread, name as TaskName, input as never, watch) };
  } catch (error) {
    return { failure: failureOf(error) };
  }
}
