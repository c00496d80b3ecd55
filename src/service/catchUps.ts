import { setTimeout as sleep } from 'node:timers/promises';
import { FirmTrussError, hasCode } from '../core/error.js';
import type { MemoryIndex } from '../indexing/memoryIndex.js';
import { feedStart, feedStartFrom, type GraphVersion } from '../store/versions/graphVersion.js';
import type { Jobs } from './jobs.js';
import type { TaskRunner } from './threads/taskRunner.js';

/** What this needs of `Indexes`. */
export interface IndexKeeper {
  held(id: string): MemoryIndex | undefined;
  hold(built: MemoryIndex): Promise<void>;
  isFresh(version: GraphVersion): boolean;
  /** The feed could not bring this one up to date. */
  scanSoon(version: GraphVersion): void;
}

interface Tracked {
  /** The last check, where the feed has failed to go on from it. */
  failedFrom?: number;
  batch?: Promise<void>;
  /** When the next batch may start, by `performance.now()`. */
  nextBatch: number;
  following: boolean;
}

/** The feed is asked this many times in a check interval. */
const POLLS_PER_INTERVAL = 20;
const LEAST_POLL_MILLISECONDS = 20;
/** Failures that a scan would not get past either, and that may be over soon. */
const PASSING = ['DATABASE_UNAVAILABLE', 'CONFLICT', 'CANCELLED'] as const;

/** Gives indexes the changes that the feed has kept, a batch at a time. A batch is no job: it is over in milliseconds. */
export class CatchUps {
  /** By graph id. */
  private readonly tracked = new Map<string, Tracked>();
  private readonly closing = new AbortController();

  constructor(
    private readonly runner: TaskRunner,
    private readonly jobs: Jobs,
    private readonly indexes: IndexKeeper,
  ) {}

  /** Whether the feed may know all that has changed since the index was last right. */
  isPossible(version: GraphVersion): boolean {
    const { definition, state } = version;
    const held = this.indexes.held(definition.id);
    const start =
      definition.indexStorage === 'NODES' ? feedStart(version) : held && feedStartFrom(held.version, version);
    const failed = this.tracked.get(definition.id)?.failedFrom === this.checkedAt(version);
    return start !== undefined && state.index?.whole === true && !failed;
  }

  /** Runs batches in the background until the index is fresh, or hands it over to a scan. */
  follow({ definition }: GraphVersion): void {
    const tracked = this.track(definition.id);
    if (tracked.following) return;
    tracked.following = true;
    const follow = async () => {
      for (;;) {
        await this.pause(tracked.nextBatch - performance.now());
        const version = await this.runner.read(this.closing.signal, (store) => store.findVersion(definition.name));
        if (version?.definition.id !== definition.id || this.indexes.isFresh(version)) return;
        if (!this.isPossible(version)) return this.indexes.scanSoon(version);
        if (!(await this.runBatch(version))) await this.pause(this.pollMilliseconds);
      }
    };
    // The next search or poll starts it again.
    follow()
      .catch(() => {})
      .finally(() => {
        tracked.following = false;
      });
  }

  /** Runs a batch, or waits for the one that is running. False where a job is at work on the index, and it has not. */
  async runBatch(version: GraphVersion): Promise<boolean> {
    const tracked = this.track(version.definition.id);
    // Each batch would make that job start again.
    if (!tracked.batch && (await this.jobs.underWay(version.definition.name, 'INDEX'))) return false;
    tracked.batch ??= this.timedBatch(version, tracked).finally(() => {
      tracked.batch = undefined;
    });
    await tracked.batch;
    return true;
  }

  /** Calls `onChange` whenever a commit may have changed a watched graph's edges. Without a feed it asks Neo4j nothing. */
  async poll(onChange: () => Promise<void>): Promise<void> {
    const { signal } = this.closing;
    for (let last: string | null = null; !signal.aborted; ) {
      try {
        await this.pause(this.pollMilliseconds);
        const pulse = await this.runner.read(signal, ({ feed, database }) => feed.readPulse(database));
        if (pulse !== null && pulse !== last) await onChange();
        last = pulse;
      } catch {
        last = null;
      }
    }
  }

  keepOnly(ids: ReadonlySet<string>): void {
    for (const id of this.tracked.keys()) if (!ids.has(id)) this.tracked.delete(id);
  }

  close(): void {
    this.closing.abort(new FirmTrussError('CANCELLED', 'The server is stopping.'));
  }

  /** Batches take at most half of the time. The longer the pause, the more commits each one covers. */
  private async timedBatch(version: GraphVersion, tracked: Tracked): Promise<void> {
    const began = performance.now();
    const from = this.checkedAt(version);
    try {
      if (!(await this.batch(version))) tracked.failedFrom = from;
    } catch (error) {
      if (PASSING.some((code) => hasCode(error, code))) throw error;
      // The scan meets the same fault, and shows it in its job.
      tracked.failedFrom = from;
    } finally {
      const ended = performance.now();
      tracked.nextBatch = ended + Math.max(this.pollMilliseconds / 2, ended - began);
    }
  }

  private batch(version: GraphVersion): Promise<boolean> {
    const { runner } = this;
    const { id, name } = version.definition;
    const held = this.indexes.held(id);
    return runner.withDeadline(this.closing.signal, async (_, deadline) => {
      if (!held) return runner.inTurn(name, deadline, () => runner.following.run('catchUp', version, deadline));
      const built = await runner.background.run('catchUpInMemory', { version, held }, deadline);
      if (built) await this.indexes.hold(built);
      return built !== null;
    });
  }

  private checkedAt({ definition, state }: GraphVersion): number {
    return this.indexes.held(definition.id)?.version.now ?? state.verified?.at ?? 0;
  }

  private get pollMilliseconds(): number {
    return Math.max(LEAST_POLL_MILLISECONDS, (1000 * this.runner.limits.checkIntervalSeconds) / POLLS_PER_INTERVAL);
  }

  private pause(milliseconds: number): Promise<void> {
    const { signal } = this.closing;
    return milliseconds > 0 ? sleep(milliseconds, undefined, { signal, ref: false }) : Promise.resolve();
  }

  private track(id: string): Tracked {
    const tracked = this.tracked.get(id) ?? { nextBatch: 0, following: false };
    this.tracked.set(id, tracked);
    return tracked;
  }
}
