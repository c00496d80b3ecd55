import { FirmTrussError, quote } from '../core/error.js';
import type { MemoryIndex } from '../indexing/memoryIndex.js';
import { snapshotBytes } from '../indexing/snapshot.js';
import { Cache } from '../runtime/cache.js';
import type { Job } from '../store/jobs/job.js';
import {
  type GraphVersion,
  hasSameEdges,
  isUndisturbed,
  isVerified,
  verificationAt,
  verifiedTag,
} from '../store/versions/graphVersion.js';
import { CatchUps } from './catchUps.js';
import { ageOf, type UsableIndex } from './execution/plan.js';
import type { Jobs, Work } from './jobs.js';
import { enforce } from './limits.js';
import type { OnUpdate } from './threads/taskContext.js';
import type { TaskRunner } from './threads/taskRunner.js';

export type IndexStatus = 'NONE' | 'BUILDING' | 'FRESH' | 'STALE';

/** What this server knows of one graph's index. */
interface Tracked {
  /** The last version at which it was found fresh. */
  lastFresh?: { epoch: string | null; verifiedAt: number | undefined; stamp: string; now: number };
  /** When the next background check may start, by `performance.now()`. */
  nextCheck: number;
  /** Until then, a check that nobody would gain from waits for other programs to stop writing. */
  nextBusyCheck: number;
  /** Whether a reader has come since the last check who would accept an older index. */
  wanted: boolean;
  checking: boolean;
  timer?: NodeJS.Timeout;
  /** The tag of the version at which the last background check failed or was cancelled. */
  failedAt?: string | null;
}

/** Background checks take at most this share of the time. */
const CHECK_DUTY = 0.2;
/** The same while commits keep coming, so that the index is stale again at once, and nobody accepts it so. */
const BUSY_CHECK_DUTY = 0.02;
const LEAST_FOLLOW_MILLISECONDS = 200;

/** Knows whether an index may be used, and has it built, checked and repaired. */
export class Indexes {
  /** By graph id, like `inMemory`. */
  private readonly tracked = new Map<string, Tracked>();
  private readonly inMemory: Cache;
  private readonly catchUps: CatchUps;
  private following: NodeJS.Timeout | undefined;
  private prepared = false;
  private started = false;
  private closed = false;

  constructor(
    private readonly runner: TaskRunner,
    private readonly jobs: Jobs,
  ) {
    this.inMemory = new Cache(runner.limits.memoryIndexMegabytes);
    this.catchUps = new CatchUps(runner, jobs, {
      held: (id) => this.inMemory.get<MemoryIndex>(id),
      hold: (built) => this.hold(built),
      isFresh: (version) => this.usable(version)?.fresh === true,
      scanSoon: (version) => this.checkSoon(version),
    });
  }

  /** For a long-running server: from now on, every index is kept up to date where Neo4j has the change feed. */
  start(): void {
    this.started = true;
    this.catchUps.poll(async () => this.follow(await this.listVersions()));
  }

  async status(version: GraphVersion, signal?: AbortSignal): Promise<IndexStatus> {
    const { name } = version.definition;
    if (this.usable(version)?.fresh) return 'FRESH';
    if (hasIndex(version)) return 'STALE';
    if (await this.jobs.underWay(name, 'INDEX')) return 'BUILDING';
    // The build may have ended between reading the version and listing the jobs.
    const later = await this.runner.read(signal, (store) => store.findVersion(name));
    return later && hasIndex(later) ? 'BUILDING' : 'NONE';
  }

  /** Null where there is no whole index. One that is not `fresh` is only for callers who accept its age. */
  usable(version: GraphVersion): UsableIndex | null {
    const { definition, state } = version;
    const held = this.inMemory.get<MemoryIndex>(definition.id);
    if (!state.index?.whole || (definition.indexStorage === 'MEMORY' && !held)) return null;
    const tracked = this.track(version);
    const verifiedAt = held ? held.version.now : state.verified?.at;
    const fresh = held ? hasSameEdges(held.version, version) : isVerified(version);
    if (fresh) tracked.lastFresh = { epoch: version.epoch, verifiedAt, stamp: version.stamp, now: version.now };
    const { lastFresh } = tracked;
    const seen = lastFresh?.epoch === version.epoch && lastFresh.verifiedAt === verifiedAt;
    const { mixed, edited } = held?.index ?? state.index;
    return {
      tag: held ? held.snapshot.id : verifiedTag(version, verifiedAt),
      fresh,
      rightAt: Math.max(verifiedAt ?? -Infinity, seen ? lastFresh.now : -Infinity),
      // An edit on top of a write that the index has missed leaves it with a graph that never was.
      consistent: !mixed && (!edited || (seen && lastFresh.stamp === version.stamp)),
      snapshot: held?.snapshot,
    };
  }

  /**
   * Builds, checks or repairs, as is needed; a fresh index is computed anew and compared. Where such a job is already
   * under way, on any server, this is that job.
   */
  async build(version: GraphVersion, onUpdate?: OnUpdate): Promise<Job> {
    const { name, id } = version.definition;
    const { limits, background } = this.runner;
    const tracked = this.track(version);
    const thorough = this.usable(version)?.fresh === true;
    const work: Work = async (job, deadline, update) => {
      const began = performance.now();
      try {
        await this.prepareOnce(deadline.signal);
        const request = { version, job, thorough, held: this.inMemory.get<MemoryIndex>(id) };
        const built = await background.run('index', request, deadline, update);
        if (built) await this.hold(built);
      } finally {
        const ended = performance.now();
        const interval = 1000 * limits.checkIntervalSeconds;
        const next = (duty: number) => (interval > 0 ? Math.max(ended + interval, began + (ended - began) / duty) : 0);
        Object.assign(tracked, { nextCheck: next(CHECK_DUTY), nextBusyCheck: next(BUSY_CHECK_DUTY), wanted: false });
      }
    };
    for (;;) {
      const started = await this.jobs.start(name, 'INDEX', work, onUpdate);
      const job = started?.job ?? (await this.jobs.underWay(name, 'INDEX'));
      if (job) return job;
    }
  }

  /** Has an index that is not fresh checked in the background, as soon as the rate limit allows. */
  checkSoon(version: GraphVersion, { damaged = false, acceptsOld = false } = {}): void {
    if (!(hasIndex(version) || version.definition.follow) || this.closed) return;
    // What looks like damage in a stale index is a pack that went with its node, and the feed has that.
    if (!this.usable(version)?.fresh && this.catchUps.isPossible(version)) {
      this.catchUps.follow(version);
      return;
    }
    const tracked = this.track(version);
    // After a scan the feed takes over, so it is never in vain.
    tracked.wanted ||= acceptsOld || damaged || version.definition.follow === true || version.feed !== undefined;
    if (tracked.checking) return;
    tracked.checking = true;
    const interval = 1000 * this.runner.limits.checkIntervalSeconds;
    let before = version;
    const check = async () => {
      const now = await this.readVersion(version.definition.name);
      if (now.definition.id !== version.definition.id || (this.usable(now)?.fresh && !damaged) || this.closed) return;
      const moved = now.feed && now.feed.position !== version.feed?.position;
      if ((moved || !damaged) && this.catchUps.isPossible(now)) return this.catchUps.follow(now);
      // Another server's check counts towards the limit too.
      const rest = now.definition.indexStorage === 'NODES' ? interval - (now.now - (now.state.verified?.at ?? 0)) : 0;
      if (rest > 0) return later(Math.min(rest, interval));
      if (!tracked.wanted && performance.now() < tracked.nextBusyCheck && !isStill(before, now, interval)) {
        before = now;
        return later(interval);
      }
      const job = await this.jobs.end((await this.build(now)).id);
      tracked.failedAt = job?.status === 'SUCCEEDED' ? undefined : now.tag;
    };
    const later = (milliseconds: number) =>
      new Promise<void>((resolve) => {
        tracked.timer = setTimeout(() => resolve(check()), milliseconds).unref();
      });
    // A failed check shows in its job, and the next search asks for another.
    later(Math.max(0, tracked.nextCheck - performance.now()))
      .catch(() => {})
      .finally(() => {
        tracked.checking = false;
      });
  }

  /** A later version whose index is at least as new as `start`. Waits for the check, and for the repair if one is needed. */
  async waitUntilRight(start: GraphVersion, signal: AbortSignal): Promise<GraphVersion> {
    const { name } = start.definition;
    const notFresh = (why: string) => new FirmTrussError('INDEX_NOT_FRESH', `The graph ${quote(name)} ${why}`);
    let version = start;
    for (let checks = 0; ; ) {
      if (!hasIndex(version))
        throw notFresh('has no index yet. Run the indexBuild mutation, or leave `algorithm` at AUTO.');
      const index = this.usable(version);
      if (index && (index.fresh || index.rightAt > start.now)) return version;
      if (this.catchUps.isPossible(version) && (await this.catchUps.runBatch(version))) {
        version = await this.readVersion(name, signal);
        continue;
      }
      if (checks++ === 4)
        throw notFresh('keeps changing faster than its index is repaired. Leave `algorithm` at AUTO.');
      const job = await this.jobs.end((await this.build(version)).id, signal);
      version = await this.readVersion(name, signal);
      // Relinking ends the old graph's build.
      if (version.definition.id !== start.definition.id) return this.waitUntilRight(version, signal);
      if (job?.status === 'CANCELLED') throw notFresh('may have changed, and the check of its index was cancelled.');
      if (job?.error && checks > 1) throw notFresh(`has changed, and its index could not be repaired: ${job.error}`);
    }
  }

  /** Has the indexes of followed graphs checked where they need it, and goes on so for as long as there are any. */
  follow(versions: readonly GraphVersion[]): void {
    const followed = versions.filter(({ definition, feed }) => definition.follow || (feed && this.started));
    for (const version of followed) {
      const possible = this.catchUps.isPossible(version);
      if (possible && version.definition.indexStorage === 'NODES' && !this.closed) this.runner.following.start();
      const index = this.usable(version);
      // Unless it was asked for, no index is built or brought into memory, and no failed check repeated on the same data.
      const isDue = version.definition.follow || possible || (index && this.track(version).failedAt !== version.tag);
      if (isDue && !index?.fresh) this.checkSoon(version);
    }
    if (followed.length === 0 || this.following || this.closed) return;
    const again = async () => {
      const later = await this.listVersions().catch(() => followed);
      this.following = undefined;
      this.follow(later);
    };
    const interval = Math.max(LEAST_FOLLOW_MILLISECONDS, 1000 * this.runner.limits.checkIntervalSeconds);
    this.following = setTimeout(again, interval).unref();
  }

  /** Time since the index was last known to match the graph. Null where it never was, or is half written. */
  ageSeconds(version: GraphVersion): number | null {
    const index = this.usable(version);
    const age = index && ageOf(index, version);
    return Number.isFinite(age) ? age : null;
  }

  /** Lets go of what is held for graphs that are gone. */
  keepOnly(versions: readonly GraphVersion[]): void {
    const ids = new Set(versions.map((version) => version.definition.id));
    this.catchUps.keepOnly(ids);
    for (const id of this.tracked.keys()) {
      if (ids.has(id)) continue;
      this.tracked.delete(id);
      this.inMemory.delete(id);
    }
  }

  close(): void {
    this.closed = true;
    this.catchUps.close();
    clearTimeout(this.following);
    for (const { timer } of this.tracked.values()) clearTimeout(timer);
  }

  /** Where there is no room, the one that was used least recently goes. It is then STALE, until a search wants it. */
  private async hold(built: MemoryIndex): Promise<void> {
    const bytes = snapshotBytes(built.snapshot);
    const megabytes = Math.ceil(bytes / 2 ** 10 + 1) / 2 ** 10;
    enforce(this.runner.limits, 'memoryIndexMegabytes', megabytes, `This index takes ${megabytes.toFixed(2)} MB`);
    const { version, summary, index } = built;
    const { definition, stamp } = version;
    await this.runner.read(undefined, async ({ records }) => {
      this.inMemory.set(definition.id, built, bytes);
      const [record] = records.held(definition.name);
      if (record?.definition.id === definition.id)
        records.hold(record.definition, { summary, verified: verificationAt(version, stamp), index });
    });
  }

  /** A name's first use is a commit that the ledger cannot count, and an earlier release knew fewer names. */
  private async prepareOnce(signal: AbortSignal): Promise<void> {
    if (!this.prepared && !this.runner.readOnly) await this.runner.read(signal, ({ ledger }) => ledger.prepare());
    this.prepared = true;
  }

  private listVersions(): Promise<GraphVersion[]> {
    return this.runner.read(undefined, (store) => store.listVersions());
  }

  private readVersion(name: string, signal?: AbortSignal): Promise<GraphVersion> {
    return this.runner.read(signal, (store) => store.readVersion(name));
  }

  private track({ definition: { id } }: GraphVersion): Tracked {
    const tracked = this.tracked.get(id) ?? { nextCheck: 0, nextBusyCheck: 0, wanted: false, checking: false };
    this.tracked.set(id, tracked);
    return tracked;
  }
}

/** Whether no other program has committed between two reads that lie far enough apart to tell. */
function isStill(earlier: GraphVersion, later: GraphVersion, interval: number): boolean {
  return later.now - earlier.now >= interval / 2 && isUndisturbed(earlier, later);
}

function hasIndex({ state }: GraphVersion): boolean {
  return state.index?.points != null;
}
