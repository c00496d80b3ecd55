import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { FirmTrussError } from '../../core/error.js';
import type { SourceFile } from '../input/sourceFile.js';
import { MAX_ROW_GROUP_VALUES } from '../limits.js';
import { figure } from '../report.js';
import type { Container } from './container.js';
import type { ParquetStep } from './parquetWorker.js';

/** Far beyond what a sound file needs for a step, on a busy machine too. */
const PATIENCE_SECONDS = 15;
const SLOWEST_VALUES_PER_SECOND = 50_000;

export const parquet: Container = {
  name: 'Parquet file',
  recognises: (start) => start.toString('latin1', 0, 4) === 'PAR1' && start.includes(0),
  async *members(file, count) {
    yield { name: file.name, convertedFrom: 'Parquet', content: () => csvOf(file, count) };
  },
};

/** On damaged data the library can loop for ever, so it runs in a thread that can be ended. */
async function* csvOf({ name, path }: SourceFile, count: (bytes: number) => void): AsyncGenerator<string> {
  const worker = new Worker(new URL('./parquetWorker.js', import.meta.url), { workerData: path, execArgv: [] });
  // An error comes out of the step that waits.
  worker.on('error', () => {});
  try {
    for (let values = 0; ; ) {
      const step = await nextStep(worker, PATIENCE_SECONDS + values / SLOWEST_VALUES_PER_SECOND, count);
      if (step === null) return;
      if (typeof step === 'string') yield step;
      else if (step.values <= MAX_ROW_GROUP_VALUES) {
        count(step.bytes);
        values = step.values;
      } else {
        const cause = `A row group can have ${figure(MAX_ROW_GROUP_VALUES)} values at most.`;
        throw new FirmTrussError('LIMIT_EXCEEDED', `${name}: ${cause}`);
      }
    }
  } finally {
    await worker.terminate();
  }
}

async function nextStep(worker: Worker, seconds: number, count: (bytes: number) => void): Promise<ParquetStep> {
  let timer: NodeJS.Timeout | undefined;
  const stopped = new Promise<never>((_, reject) => {
    timer = setInterval(() => {
      try {
        // Lets the caller cancel.
        count(0);
        if (--seconds <= 0) throw new Error('its decoding does not end');
      } catch (error) {
        reject(error);
      }
    }, 1000);
  });
  worker.postMessage('next');
  const [step] = await Promise.race([once(worker, 'message'), stopped]).finally(() => clearInterval(timer));
  return step;
}
