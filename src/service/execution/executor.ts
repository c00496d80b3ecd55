import type { IndexUse } from '../../query/search.js';
import type { Cache } from '../../runtime/cache.js';
import type { Deadline } from '../../runtime/deadline.js';
import { cannotWrite } from '../../store/neo4j/failure.js';
import { rereadVersion } from '../../store/slices/sliceVersion.js';
import type { Store } from '../../store/store.js';
import type { GraphVersion } from '../../store/versions/graphVersion.js';
import type { Indexes } from '../indexes.js';
import type { OnUpdate } from '../threads/taskContext.js';
import type { TaskRunner } from '../threads/taskRunner.js';
import type { Attempt, Finished } from './attempt.js';
import { ageOf, type ReadPlan, type UsableIndex } from './plan.js';
import { Snapshots } from './snapshots.js';
import { type ArgsOf, factsOf, type Name, type RequestOf, storedOperations } from './storedOperations.js';

/** How an operation may be answered. */
export interface ReadPolicy {
  readonly index?: IndexUse;
  /** How old an index may be. */
  readonly maxAgeSeconds?: number;
  /** Whether to leave a stale index alone. Only searches make a graph count as in use. */
  readonly passive?: boolean;
  readonly signal?: AbortSignal;
  /** Tells this request from others on the same graph, so that one found large goes straight to a worker next time. */
  readonly identity?: string;
  readonly onUpdate?: OnUpdate;
}

export interface Execution<N extends Name> extends Finished<N> {
  /** The graph as it was answered for; later than the caller's version where it changed meanwhile. */
  readonly version: GraphVersion;
  readonly index: UsableIndex | null;
  readonly ageSeconds: number;
}

/** Attempts that a write of ours may overtake. The next one makes writers wait. */
const OPTIMISTIC_ATTEMPTS = 2;

/** Runs operations on graphs in Neo4j. */
export class Executor {
  private readonly snapshots: Snapshots;

  constructor(
    private readonly runner: TaskRunner,
    private readonly indexes: Indexes,
    private readonly cache: Cache,
  ) {
    this.snapshots = new Snapshots(cache);
  }

  check<N extends Name>(version: GraphVersion, name: N, request: RequestOf<N>): ArgsOf<N> {
    return storedOperations[name].check(request, factsOf(version.definition, this.runner.limits));
  }

  /** `start` is the version that the request began with. */
  async run<N extends Name>(start: GraphVersion, name: N, request: RequestOf<N>, policy: ReadPolicy) {
    return this.execute(start, name, this.check(start, name, request), policy);
  }

  execute<N extends Name>(start: GraphVersion, name: N, args: ArgsOf<N>, policy: ReadPolicy): Promise<Execution<N>> {
    return this.runner.withDeadline(policy.signal, (store, deadline) =>
      deadline.race(this.loop(store, deadline, start, { name, args }, policy)),
    );
  }

  /** Chooses what to read and where to run, and makes attempts until one is done. Each other outcome changes the choice. */
  private async loop<N extends Name>(
    store: Store,
    deadline: Deadline,
    start: GraphVersion,
    call: { name: N; args: ArgsOf<N> },
    policy: ReadPolicy,
  ): Promise<Execution<N>> {
    const graph = start.definition.name;
    const withAttributes = storedOperations[call.name].readsAttributes?.(call.args);
    const reread = () => rereadVersion(store, start, this.cache);
    let version = start;
    let use = policy.index;
    let scan = false;
    let large = false;
    let edits = 0;
    for (;;) {
      const tryOnce = async () => {
        const index = this.chooseIndex(start, version, { ...policy, index: use }, withAttributes);
        const other = index ? null : this.indexes.usable(version);
        const reference = other?.consistent ? other : undefined;
        const plan: ReadPlan = { version, index, scan, reference, ...this.snapshots.find(version, index) };
        const size = policy.identity && `large ${version.definition.id} ${index !== null} ${policy.identity}`;
        if (size && large) this.cache.set(size, {}, 0);
        if (!index && use === 'REQUIRED') return { plan, outcome: 'INDEX_MISSING' as const };
        const outcome = await (large || (size && this.cache.get(size))
          ? this.runner.workers.run('attempt', { plan, ...call }, deadline, policy.onUpdate)
          : this.runner.onMainThread('attempt', { plan, ...call }, deadline));
        // The name went to the other thread with the arguments, and the result is that operation's.
        return { plan, outcome: (outcome as Attempt<N> | null) ?? ('TOO_LARGE' as const) };
      };
      const { plan, outcome } = await (edits < OPTIMISTIC_ATTEMPTS
        ? tryOnce()
        : this.whileLocked(store, deadline, graph, async () => {
            version = await reread();
            return tryOnce();
          }));

      switch (outcome) {
        case 'TOO_LARGE':
          large = true;
          break;
        case 'SCAN_IS_CHEAPER':
          large = scan = true;
          break;
        case 'EDITED':
          edits++;
          version = await reread();
          break;
        case 'INDEX_MISSING':
          version = await this.indexes.waitUntilRight(version, deadline.signal);
          break;
        case 'INDEX_DAMAGED':
        case 'INDEX_OUTDATED':
          if (outcome === 'INDEX_DAMAGED') this.indexes.checkSoon(version, { damaged: true });
          use = 'UNUSED';
          version = await reread();
          break;
        default:
          this.snapshots.keep(plan, outcome);
          return { version, index: plan.index, ageSeconds: ageOf(plan.index, start), ...outcome };
      }
    }
  }

  /** The index to answer with on `version`, for a request that began at `start`. The one place that decides it. */
  chooseIndex(
    start: GraphVersion,
    version: GraphVersion,
    { index: use, maxAgeSeconds = 0, passive }: ReadPolicy,
    withAttributes = false,
  ): UsableIndex | null {
    const index = this.indexes.usable(version);
    if (!index?.fresh && !passive) this.indexes.checkSoon(version, { acceptsOld: maxAgeSeconds > 0 });
    if (!index || use === 'UNUSED') return null;
    // Attributes are read as they are now, so only an index that is right now goes with them.
    if (withAttributes) return index.fresh ? index : null;
    return ageOf(index, start) <= maxAgeSeconds ? index : null;
  }

  /** The lock goes at the deadline, even where `work` is still waiting for a worker. A user who may not write has none. */
  private whileLocked<T>(store: Store, deadline: Deadline, graph: string, work: () => Promise<T>): Promise<T> {
    return this.runner.inTurn(graph, deadline, () =>
      store.database
        .withLocks(
          async (transaction) => {
            await store.lock(transaction, { name: graph });
            return work();
          },
          { waitForWriter: false },
        )
        .catch((error) => (cannotWrite(error) ? work() : Promise.reject(error))),
    );
  }
}
