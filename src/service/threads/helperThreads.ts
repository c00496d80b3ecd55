import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { SharedWork, Threads, WorkMonitor } from '../../core/workMonitor.js';
import { packageFile } from '../../packageFile.js';
import { DISMISSED, type HelperReply, type HelperSetup, STARTING, WORKING } from './helperProtocol.js';

/** How often a caller that waits for a helper asks its monitor whether to stop. */
const POLL_MILLISECONDS = 20;

/**
 * Threads that are started for one job and end with it, which gives their memory back. The caller works too and then
 * blocks, so the work stays synchronous. It waits only for helpers that have begun: the job gets done even if none
 * can be started.
 */
export function helperThreads(most: number): Threads {
  return {
    most,
    run<Job, Found extends ArrayBufferView>(
      work: SharedWork<Job, Found>,
      job: Job,
      count: number,
      monitor: WorkMonitor,
    ) {
      const helpers: Helper[] = [];
      try {
        while (helpers.length + 1 < Math.min(count, most)) helpers.push(new Helper(work.name, job));
        return work(job, monitor).concat(...helpers.map((helper) => helper.collect(monitor) as Found[]));
      } finally {
        for (const helper of helpers) helper.dismiss();
      }
    },
  };
}

class Helper {
  private readonly state = new Int32Array(new SharedArrayBuffer(4));
  private readonly replies: MessagePort;
  private readonly worker: Worker | undefined;

  constructor(work: string, job: unknown) {
    const { port1, port2 } = new MessageChannel();
    this.replies = port1;
    this.worker = start({ work, job, state: this.state, port: port2 });
  }

  /** What the helper found. Call it once no part of the job is left to take. */
  collect(monitor: WorkMonitor): ArrayBufferView[] {
    if (Atomics.compareExchange(this.state, 0, STARTING, DISMISSED) === STARTING) return [];
    while (Atomics.wait(this.state, 0, WORKING, POLL_MILLISECONDS) !== 'not-equal') monitor.spend(0);
    const reply: HelperReply = receiveMessageOnPort(this.replies)?.message;
    if ('error' in reply) throw reply.error;
    return reply.found;
  }

  dismiss(): void {
    Atomics.store(this.state, 0, DISMISSED);
    this.replies.close();
    void this.worker?.terminate();
  }
}

/** Undefined where the process may have no more threads. */
function start(setup: HelperSetup): Worker | undefined {
  try {
    const options = { workerData: setup, transferList: [setup.port], execArgv: [] };
    // A helper that fails to start has taken no part, and an error in its work comes back as its reply.
    return new Worker(packageFile('dist/src/service/threads/helper.js'), options).on('error', () => {});
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_WORKER_INIT_FAILED' || code === 'ERR_ACCESS_DENIED') return undefined;
    throw error;
  }
}
