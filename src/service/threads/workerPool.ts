import { pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { FirmTrussError } from '../../core/error.js';
import { packageFile } from '../../packageFile.js';
import type { Deadline } from '../../runtime/deadline.js';
import { refuseIfBusy } from '../limits.js';
import type { OnUpdate } from './taskContext.js';
import type { InputOf, OutputOf, TaskName } from './tasks.js';
import { errorOf, type Reply, type Request, STOPPED, WAITING, type WorkerSetup } from './workerProtocol.js';

export interface PoolSize {
  /** Threads beyond these end soon after their work, which gives their memory back. */
  readonly kept: number;
  readonly most: number;
  /** The limit on the tasks that wait. */
  readonly bound: 'maxWaiting' | 'maxQueued';
}

/** A pool of threads, started when first needed. */
export class WorkerPool {
  /** Tasks that are running or waiting. */
  pending = 0;
  private pool: Piscina | undefined;
  private closed = false;

  constructor(
    private readonly setup: WorkerSetup,
    private readonly size: PoolSize,
  ) {}

  /**
   * Settles only when the task has ended. At the deadline, piscina drops one that still waits. One that runs is told
   * through shared memory, as piscina would kill its thread: so it keeps its cache, and clears up after itself.
   */
  async run<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    { signal, limit }: Deadline,
    onUpdate?: OnUpdate,
  ): Promise<OutputOf<Name>> {
    signal.throwIfAborted();
    refuseIfBusy(this.setup.limits, this.size.bound, this.pending + 1 - this.size.most, 'tasks', 'for a worker');
    const state = new Int32Array(new SharedArrayBuffer(4));
    const drop = new AbortController();
    const stop = () => Atomics.exchange(state, 0, STOPPED) === WAITING && drop.abort();
    signal.addEventListener('abort', stop);
    const channel = onUpdate && new MessageChannel();
    if (onUpdate) channel?.port1.on('message', onUpdate);
    this.pending++;
    try {
      const request: Request<Name> = { name, input, limit, state, port: channel?.port2 };
      const transferList = channel ? [channel.port2] : [];
      const reply: Reply<Name> = await this.start().run(request, { transferList, signal: drop.signal });
      if (!reply.failure) return reply.output;
      throw reply.failure.code === 'CANCELLED' && signal.aborted ? signal.reason : errorOf(reply.failure);
    } catch (error) {
      if (drop.signal.aborted) throw signal.reason;
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new FirmTrussError(
        'LIMIT_EXCEEDED',
        'The work ran out of memory. Raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
      );
    } finally {
      this.pending--;
      signal.removeEventListener('abort', stop);
      if (channel) drain(channel.port1, onUpdate);
    }
  }

  /** Starts the threads that are kept, so that the first task does not wait for them. */
  start(): Piscina {
    if (this.closed) throw new FirmTrussError('CANCELLED', 'The server is stopping.');
    if (!this.pool) {
      this.pool = new Piscina({
        filename: pathToFileURL(packageFile('dist/src/service/threads/worker.js')).href,
        workerData: this.setup,
        minThreads: this.size.kept,
        maxThreads: this.size.most,
        idleTimeout: 10_000,
        // An idle thread must keep its event loop turning, to notice that a connection to Neo4j has closed.
        atomics: 'disabled',
        recordTiming: false,
      });
      // A thread that dies while idle is replaced; one that dies at work fails its task.
      this.pool.on('error', () => {});
    }
    return this.pool;
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.pool?.destroy();
  }
}

/** The last updates may still be on their way when the reply is here. */
function drain(port: MessagePort, onUpdate: OnUpdate): void {
  for (let left = receiveMessageOnPort(port); left; left = receiveMessageOnPort(port)) onUpdate(left.message);
  port.close();
}
