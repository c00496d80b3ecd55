import { FirmTrussError, quote } from '../core/error.js';
import type { Job } from '../store/jobs.js';
import type { Store } from '../store/store.js';
import { isVerified, type View } from '../store/view.js';
import type { Update } from './envelope.js';
import type { Jobs } from './jobs.js';
import type { Limits } from './limits.js';
import type { Snapshot } from './snapshot.js';
import type { Workers } from './workers.js';

export type IndexStatus = 'NONE' | 'BUILDING' | 'FRESH' | 'STALE';

/** An index that may be read, and when it was last known to be right. */
export interface UsableIndex {
  /** Names its content, for the caches. */
  readonly generation: string;
  readonly fresh: boolean;
  /** By the database's clock. */
  readonly rightAt: number;
  /** Where it is kept in memory. */
  readonly snapshot?: Snapshot;
}

/** What this server knows of one graph's index. */
interface Local {
  held?: { view: View; snapshot: Snapshot };
  /** The last look that found it fresh. */
  lastFresh?: { epoch: string | null; verifiedAt: number | undefined; now: number };
  /** When the next background check may start, by `performance.now()`. */
  nextCheck: number;
  checking: boolean;
  timer?: NodeJS.Timeout;
}

/** Background checks take at most this share of the time. */
const CHECK_DUTY = 0.2;

/** Knows whether an index may be used, and has it built, checked and repaired. */
export class Indexes {
  private readonly locals = new Map<string, Local>();
  private closed = false;

  constructor(
    private readonly store: Store,
    private readonly jobs: Jobs,
    private readonly workers: Workers,
    private readonly limits: Limits,
  ) {}

  async status(view: View): Promise<IndexStatus> {
    if (this.usable(view)?.fresh) return 'FRESH';
    if (hasIndex(view)) return 'STALE';
    if (await this.jobs.underWay(view.definition.name, 'INDEX')) return 'BUILDING';
    // The build may have ended between the look and the list of jobs.
    const later = await this.store.ledger.view(view.definition.name);
    return later && hasIndex(later) ? 'BUILDING' : 'NONE';
  }

  /** Null where there is no whole index. One that is not `fresh` is only for callers who accept its age. */
  usable(view: View): UsableIndex | null {
    const { definition, state, stamp } = view;
    if (!state.index?.whole) return null;
    const local = this.local(view);
    const { held } = local;
    const inMemory = definition.indexStorage === 'MEMORY';
    if (inMemory && !held) return null;
    const verifiedAt = held ? held.view.now : state.verified?.at;
    const fresh = held ? view.version !== null && view.version === held.view.version : isVerified(view);
    if (fresh) local.lastFresh = { epoch: view.epoch, verifiedAt, now: view.now };
    const { lastFresh } = local;
    const seenAt = lastFresh?.epoch === view.epoch && lastFresh.verifiedAt === verifiedAt ? lastFresh.now : -Infinity;
    return {
      // A check can find every pack right although the graph has changed: deleted nodes take theirs with them.
      generation: `index ${definition.id} ${stamp} ${verifiedAt}`,
      fresh,
      rightAt: Math.max(verifiedAt ?? -Infinity, seenAt),
      snapshot: held?.snapshot,
    };
  }

  /** Builds, checks or repairs, as is needed. Where that is already under way, on any server, this is that job. */
  async build(view: View, onUpdate?: (update: Update) => void): Promise<Job> {
    const { name, id } = view.definition;
    const local = this.local(view);
    for (;;) {
      const started = await this.jobs.start(
        name,
        'INDEX',
        async (job, signal, update) => {
          const began = performance.now();
          try {
            local.held = (await this.workers.run('index', { graph: { name, id }, job }, signal, update)) ?? undefined;
          } finally {
            const rest = Math.max(
              1000 * this.limits.checkIntervalSeconds,
              ((performance.now() - began) * (1 - CHECK_DUTY)) / CHECK_DUTY,
            );
            local.nextCheck = performance.now() + (this.limits.checkIntervalSeconds > 0 ? rest : 0);
          }
        },
        onUpdate,
      );
      const job = started?.job ?? (await this.jobs.underWay(name, 'INDEX'));
      if (job) return job;
    }
  }

  /** Has an index that is not fresh checked in the background, as soon as the rate limit allows. */
  checkSoon(view: View, { damaged = false } = {}): void {
    const local = this.local(view);
    if (!hasIndex(view) || local.checking || this.closed) return;
    local.checking = true;
    const check = async () => {
      const now = await this.store.view(view.definition.name);
      if (now.definition.id !== view.definition.id || (this.usable(now)?.fresh && !damaged) || this.closed) return;
      // Another server's check counts towards the limit too.
      const sinceLast = now.now - (now.state.verified?.at ?? 0);
      const rest = now.definition.indexStorage === 'NODES' ? 1000 * this.limits.checkIntervalSeconds - sinceLast : 0;
      if (rest > 0) return later(Math.min(rest, 1000 * this.limits.checkIntervalSeconds));
      await this.jobs.end((await this.build(now)).id);
    };
    const later = (milliseconds: number) =>
      new Promise<void>((resolve) => {
        local.timer = setTimeout(() => resolve(check()), milliseconds).unref();
      });
    // A failed check shows in its job, and the next search asks for another.
    later(Math.max(0, local.nextCheck - performance.now()))
      .catch(() => {})
      .finally(() => {
        local.checking = false;
      });
  }

  /** A later view whose index is at least as new as `start`. Waits for the check, and for the repair if one is needed. */
  async waitUntilRight(start: View, signal: AbortSignal): Promise<View> {
    const { name } = start.definition;
    const notFresh = (why: string) => new FirmTrussError('INDEX_NOT_FRESH', `The graph ${quote(name)} ${why}`);
    let view = start;
    for (let checks = 0; ; checks++) {
      if (!hasIndex(view))
        throw notFresh('has no index yet. Run the indexBuild mutation, or leave `algorithm` at AUTO.');
      const index = this.usable(view);
      if (index && (index.fresh || index.rightAt > start.now)) return view;
      if (checks === 4) throw notFresh('keeps changing faster than its index is repaired. Leave `algorithm` at AUTO.');
      const job = await this.jobs.end((await this.build(view)).id, signal);
      if (job?.status === 'CANCELLED') throw notFresh('may have changed, and the check of its index was cancelled.');
      signal.throwIfAborted();
      view = await this.store.view(name);
      if (job?.error && checks > 0) throw notFresh(`has changed, and its index could not be repaired: ${job.error}`);
    }
  }

  /** Lets go of what is held for graphs that are gone. */
  keepOnly(views: readonly View[]): void {
    const ids = new Set(views.map((view) => view.definition.id));
    for (const id of this.locals.keys()) if (!ids.has(id)) this.locals.delete(id);
  }

  close(): void {
    this.closed = true;
    for (const { timer } of this.locals.values()) clearTimeout(timer);
  }

  private local({ definition: { id } }: View): Local {
    const local = this.locals.get(id) ?? { nextCheck: 0, checking: false };
    this.locals.set(id, local);
    return local;
  }
}

export function hasIndex({ state }: View): boolean {
  return state.index?.points != null;
}
