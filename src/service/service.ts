import { FirmTrussError } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import type { ExportSource } from '../formats/writeGraph.js';
import { doDueChores } from '../store/chores.js';
import type { Connection } from '../store/database.js';
import type { Summary } from '../store/definition.js';
import { Store } from '../store/store.js';
import { isVerified, type View } from '../store/view.js';
import { Asker } from './asker.js';
import { Cache } from './cache.js';
import { Changes } from './changes.js';
import { withDeadline } from './deadline.js';
import { wholeGraphExport } from './exports.js';
import { Indexes } from './indexes.js';
import { Jobs } from './jobs.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { Linking } from './linking.js';
import { Reading } from './reading.js';
import { TaskRunner } from './runner.js';
import { Searches } from './searches.js';
import { ChangedByUs } from './signals.js';
import { Vertices } from './vertices.js';
import { Workers } from './workers.js';

export { edgeCountOf, indexProperties } from '../store/definition.js';
export type { Job } from '../store/jobs.js';
export type { Connection, Summary, View };

const TIDY_MILLISECONDS = 30_000;
const BACKGROUND_THREADS = 2;

/** All that the API and the commands can do with one database. Nothing is connected or started until it is needed. */
export class Service {
  readonly limits: Limits;
  readonly asker: Asker;
  readonly searches: Searches;
  readonly vertices: Vertices;
  readonly changes: Changes;
  readonly linking: Linking;
  readonly indexes: Indexes;
  readonly jobs: Jobs;
  private readonly store: Store;
  private readonly cache: Cache;
  private readonly workers: Workers;
  private readonly background: Workers;
  private readonly closing = new AbortController();
  private tidying: Promise<void> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;

  /** `onFault` is told of errors that are ours and that no caller is waiting for. */
  constructor(
    connection: Connection,
    limits: Partial<Limits> = {},
    private readonly onFault: (error: unknown) => void = console.error,
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    const { cacheMegabytes, workers } = this.limits;
    const store = new Store(connection);
    this.store = store;
    // The main thread's half also holds the whole graphs that all threads share.
    this.cache = new Cache(cacheMegabytes / 2);
    const setup = { connection, limits: this.limits, cacheMegabytes: cacheMegabytes / 2 / workers };
    this.workers = new Workers(setup, { kept: workers, most: workers });
    this.background = new Workers({ ...setup, cacheMegabytes: 0 }, { kept: 0, most: BACKGROUND_THREADS });
    const runner = new TaskRunner({ store, cache: this.cache, limits: this.limits, main: true }, this.workers);
    this.jobs = new Jobs(store, this.limits, onFault);
    this.indexes = new Indexes(store, this.jobs, this.background, this.limits);
    this.asker = new Asker(store, runner, this.indexes, this.cache);
    this.searches = new Searches(store, this.asker, this.limits);
    this.vertices = new Vertices(store, this.asker, this.indexes);
    this.linking = new Linking(store, runner);
    this.changes = new Changes(store, runner, this.background, this.jobs, this.indexes);
  }

  /** For a long-running server: starts the workers, and from now on finishes what killed processes have left. */
  start(): void {
    this.workers.started();
    const tidy = () => {
      this.tidying = this.tidy().catch((error) => {
        if (!(error instanceof FirmTrussError)) this.onFault(error);
      });
      this.tidying.then(() => {
        if (!this.closing.signal.aborted)
          this.timer = setTimeout(tidy, Math.min(TIDY_MILLISECONDS, 1000 * this.limits.leaseSeconds)).unref();
      });
    };
    tidy();
  }

  /** Finishes the removals and labellings that are due. */
  async tidy(): Promise<void> {
    this.indexes.keepOnly(await this.store.ledger.views(null));
    await doDueChores(this.store, { spend: () => this.closing.signal.throwIfAborted(), progress() {} });
    await this.jobs.tidy();
  }

  /** Rejects where Neo4j does not answer, or holds a newer format. */
  async ping(): Promise<void> {
    await this.store.ledger.view('');
  }

  async graphs(signal?: AbortSignal): Promise<View[]> {
    const views = await withDeadline(this.limits, signal, () => this.store.ledger.views(null));
    return views.sort((a, b) => (a.definition.name < b.definition.name ? -1 : 1));
  }

  /** Throws NOT_FOUND, with the nearest names. */
  graph(name: string, signal?: AbortSignal): Promise<View> {
    return withDeadline(this.limits, signal, () => this.store.view(name));
  }

  /** Reads the whole graph where the stored counts are neither proven nor young enough. */
  async summary(view: View, maxAgeSeconds: number, signal?: AbortSignal): Promise<Summary> {
    const { verified, summary } = view.state;
    if (isVerified(view) || (verified && view.now - verified.at < 1000 * maxAgeSeconds)) return summary;
    return (await this.asker.ask(view, { question: 'summary', args: {}, layers: null }, { signal, passive: true }))
      .answer;
  }

  /** Runs on the calling thread and without limits, so it is for a command and not for a server. */
  async wholeGraph(name: string, watch: Watch): Promise<ExportSource> {
    const limits = { ...this.limits, maxVerticesRead: Infinity, maxSearchMegabytes: Infinity };
    const read = async () => {
      const view = await this.store.view(name);
      const indexed = this.indexes.usable(view)?.fresh === true;
      return wholeGraphExport(
        new Reading(this.store, { view, indexed, tolerant: true, generation: null }, this.cache, limits, watch),
      );
    };
    return read().catch((error) => {
      if (!(error instanceof ChangedByUs)) throw error;
      return this.store.database.hold(async (transaction) => {
        await this.store.lock(transaction, { name });
        return read();
      });
    });
  }

  /** For metrics. */
  load(): { workerTasks: number; jobs: number; cacheBytes: number } {
    return { workerTasks: this.workers.pending, jobs: this.jobs.runningHere, cacheBytes: this.cache.bytes };
  }

  /** Cancels this server's jobs, and lets them clean up. */
  async close(): Promise<void> {
    this.closing.abort(new FirmTrussError('CANCELLED', 'The server is stopping.'));
    clearTimeout(this.timer);
    this.indexes.close();
    await Promise.all([this.jobs.close(), this.tidying]);
    await Promise.all([this.workers.close(), this.background.close()]);
    await this.store.database.close();
  }
}
