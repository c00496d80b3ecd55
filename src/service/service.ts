import { FirmTrussError } from '../core/error.js';
import { Cache } from '../runtime/cache.js';
import type { Summary } from '../store/definition.js';
import type { Connection } from '../store/neo4j/database.js';
import { type GraphVersion, isVerified } from '../store/versions/graphVersion.js';
import { Changes } from './changes.js';
import { Cleanups } from './cleanups.js';
import { Executor } from './execution/executor.js';
import { Groups } from './groups.js';
import { Indexes } from './indexes.js';
import { Jobs } from './jobs.js';
import { DEFAULT_LIMITS, type Limits } from './limits.js';
import { Linking } from './linking.js';
import { SavedCommunities } from './savedCommunities.js';
import { Searches } from './searches.js';
import { Slices } from './slices.js';
import { TaskRunner } from './threads/taskRunner.js';
import { Vertices } from './vertices.js';

export { edgeCountOf, indexProperties } from '../store/definition.js';
export type { Job } from '../store/jobs/job.js';
export { WRITES_NOTHING } from '../store/neo4j/database.js';
export type { Connection, GraphVersion, Summary };

const TIDY_MILLISECONDS = 30_000;

/** All that the API and the commands can do with one database. Nothing is connected or started until it is needed. */
export class Service {
  readonly limits: Limits;
  readonly executor: Executor;
  readonly slices: Slices;
  readonly searches: Searches;
  readonly groups: Groups;
  readonly vertices: Vertices;
  readonly saved: SavedCommunities;
  readonly changes: Changes;
  readonly linking: Linking;
  readonly indexes: Indexes;
  readonly jobs: Jobs;
  readonly cleanups: Cleanups;
  private readonly runner: TaskRunner;
  private readonly cache: Cache;
  private readonly closing = new AbortController();
  private tidying: Promise<void> = Promise.resolve();
  private started = false;
  private timer: NodeJS.Timeout | undefined;

  /** `onFault` is told of errors that are ours and that no caller is waiting for. */
  constructor(
    connection: Connection,
    limits: Partial<Limits> = {},
    private readonly onFault: (error: unknown) => void = console.error,
  ) {
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    // The main thread's half also holds the whole graphs that all threads share.
    this.cache = new Cache(this.limits.cacheMegabytes / 2);
    const runner = new TaskRunner(connection, this.limits, this.cache);
    this.runner = runner;
    this.jobs = new Jobs(runner, onFault);
    this.indexes = new Indexes(runner, this.jobs);
    this.executor = new Executor(runner, this.indexes, this.cache);
    this.slices = new Slices(runner, this.executor, this.cache);
    this.searches = new Searches(runner, this.executor, this.slices);
    this.groups = new Groups(this.executor, this.searches, this.slices);
    this.vertices = new Vertices(runner, this.executor);
    this.saved = new SavedCommunities(runner, this.executor, this);
    this.cleanups = new Cleanups(runner, this.closing.signal);
    this.linking = new Linking(runner, this.indexes, this.jobs, this.cleanups);
    this.changes = new Changes(runner, this.jobs, this.indexes, this.cleanups);
  }

  /** Whether nothing may be written to Neo4j. */
  get readOnly(): boolean {
    return this.runner.readOnly;
  }

  /** For a long-running server: starts the workers, and from now on follows graphs and finishes what killed processes have left. */
  start(): void {
    this.started = true;
    this.runner.workers.start();
    this.indexes.start();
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
    const { signal } = this.closing;
    // Neo4j may have been restarted with the change feed.
    await this.runner.read(signal, async ({ feed }) => feed.lookAgain());
    const versions = await this.graphs(signal);
    this.indexes.keepOnly(versions);
    if (this.started) this.indexes.follow(versions);
    if (!this.runner.readOnly) await this.cleanups.runDue();
    await this.jobs.tidy();
  }

  /** Rejects where Neo4j does not answer, or holds a newer format. */
  async ping(): Promise<void> {
    await this.runner.read(undefined, (store) => store.findVersion(''));
  }

  async graphs(signal?: AbortSignal): Promise<GraphVersion[]> {
    const versions = await this.runner.read(signal, (store) => store.listVersions());
    return versions.sort((a, b) => (a.definition.name < b.definition.name ? -1 : 1));
  }

  /** Throws NOT_FOUND, with the nearest names. */
  graph(name: string, signal?: AbortSignal): Promise<GraphVersion> {
    return this.runner.read(signal, (store) => store.readVersion(name));
  }

  /** Reads the whole graph where the stored counts are neither proven nor young enough. */
  async summary(version: GraphVersion, maxAgeSeconds: number, signal?: AbortSignal): Promise<Summary> {
    const { verified, summary } = version.state;
    if (isVerified(version) || (verified && version.now - verified.at < 1000 * maxAgeSeconds)) return summary;
    return (await this.executor.run(version, 'summary', null, { signal, passive: true })).result;
  }

  /** For metrics. */
  load(): { workerTasks: number; jobs: number; cacheBytes: number } {
    return { workerTasks: this.runner.workers.pending, jobs: this.jobs.runningHere, cacheBytes: this.cache.bytes };
  }

  /** Cancels this server's jobs, and lets them clean up. */
  async close(): Promise<void> {
    this.closing.abort(new FirmTrussError('CANCELLED', 'The server is stopping.'));
    clearTimeout(this.timer);
    this.indexes.close();
    await Promise.all([this.jobs.close(), this.tidying]);
    await this.runner.close();
  }
}
