import { pathToFileURL } from 'node:url';
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { FirmTrussError } from '../core/error.js';
import { packageFile } from '../packageFile.js';
import { errorOf, type Reply, type Request, type Update, type WorkerSetup } from './envelope.js';
import type { InputOf, OutputOf, TaskName } from './tasks.js';

/** A pool of threads, started when first needed. */
export class Workers {
  /** Tasks that are running or waiting. */
  pending = 0;
  private pool: Piscina<Request, Reply> | undefined;
  private closed = false;

  /** Threads beyond `kept` end soon after their work, which gives their memory back. */
  constructor(
    private readonly setup: WorkerSetup,
    private readonly threads: { kept: number; most: number },
  ) {}

  /**
   * Settles only when the task has ended. After `signal` aborts that is soon, as its loops check a shared flag; the
   * thread is never killed, so it keeps its cache and rolls its transaction back.
   */
  async run<T extends TaskName>(
    name: T,
    input: InputOf<T>,
    signal?: AbortSignal,
    onUpdate?: (update: Update) => void,
  ): Promise<OutputOf<T>> {
    signal?.throwIfAborted();
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const raise = () => Atomics.store(stop, 0, 1);
    signal?.addEventListener('abort', raise);
    const channel = onUpdate && new MessageChannel();
    if (onUpdate) channel?.port1.on('message', onUpdate);
    this.pending++;
    try {
      const reply = await this.started().run(
        { name, input, stop, port: channel?.port2 },
        { transferList: channel ? [channel.port2] : [] },
      );
      if (!reply.failure) return reply.output as OutputOf<T>;
      throw reply.failure.code === 'CANCELLED' && signal?.aborted ? signal.reason : errorOf(reply.failure);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new FirmTrussError(
        'LIMIT_EXCEEDED',
        'The work ran out of memory. Raise it with NODE_OPTIONS=--max-old-space-size=MEGABYTES.',
      );
    } finally {
      this.pending--;
      signal?.removeEventListener('abort', raise);
      if (channel) drain(channel.port1, onUpdate);
    }
  }

  /** Starts the threads that are kept, so that the first task does not wait for them. */
  started(): Piscina<Request, Reply> {
    if (this.closed) throw new FirmTrussError('CANCELLED', 'The server is stopping.');
    if (!this.pool) {
      this.pool = new Piscina({
        filename: pathToFileURL(packageFile('dist/src/service/worker.js')).href,
        workerData: this.setup,
        minThreads: this.threads.kept,
        maxThreads: this.threads.most,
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
function drain(port: MessagePort, onUpdate: (update: Update) => void): void {
  for (let left = receiveMessageOnPort(port); left; left = receiveMessageOnPort(port)) onUpdate(left.message);
  port.close();
}
