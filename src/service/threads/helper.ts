// The entry point of a helper thread: it takes part in one job, replies, and ends.
import { workerData } from 'node:worker_threads';
import { type SharedWork, unmonitored } from '../../core/workMonitor.js';
import { sharedWork } from '../../firmtruss/decompose.js';
import { DONE, type HelperReply, type HelperSetup, STARTING, WORKING } from './helperProtocol.js';

const { work, job, state, port } = workerData as HelperSetup;
const known: Record<string, SharedWork<never, ArrayBufferView>> = sharedWork;

if (Atomics.compareExchange(state, 0, STARTING, WORKING) === STARTING) {
  try {
    const found = known[work](job as never, unmonitored);
    port.postMessage(
      { found } satisfies HelperReply,
      found.map(({ buffer }) => buffer as ArrayBuffer),
    );
  } catch (error) {
    port.postMessage({ error } satisfies HelperReply);
  }
  Atomics.compareExchange(state, 0, WORKING, DONE);
  Atomics.notify(state, 0);
}
