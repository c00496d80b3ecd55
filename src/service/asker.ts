import { DamagedIndex } from '../firmtruss/pack.js';
import type { Store } from '../store/store.js';
import type { View } from '../store/view.js';
import type { Cache } from './cache.js';
import { withDeadline } from './deadline.js';
import type { Indexes } from './indexes.js';
import type { Question } from './questions.js';
import type { Plan } from './reading.js';
import type { TaskRunner } from './runner.js';
import { ChangedByOthers, ChangedByUs } from './signals.js';
import { type Snapshot, snapshotBytes } from './snapshot.js';
import type { Asked, Attempt } from './tasks.js';

/** How a question may be answered. */
export interface Terms {
  /** By default the index is used while it is fresh. */
  readonly index?: 'REQUIRED' | 'UNUSED';
  readonly maxAgeSeconds?: number;
  /** Whether to leave a stale index alone. Only searches make a graph count as in use. */
  readonly passive?: boolean;
  readonly signal?: AbortSignal;
  /** Tells this question from others on the same graph, so that one found large goes straight to a worker next time. */
  readonly identity?: string;
}

export interface Answered<Q extends Question> extends Attempt<Q> {
  /** The graph as it was answered for; later than the caller's view where it changed meanwhile. */
  readonly view: View;
  readonly indexed: boolean;
  /** That of the index, if it was used. */
  readonly generation?: string;
  readonly ageSeconds: number;
  /** Whether the answer is that of `view` itself. One that is new enough for its caller need not be. */
  readonly ofView: boolean;
}

/** Attempts that a write of ours may overtake. The next one makes writers wait. */
const OPTIMISTIC_ATTEMPTS = 2;
/** For this long after another program's write has spoiled an attempt, attempts put up with such writes. */
const RESTLESS_MILLISECONDS = 10_000;

/** Decides how to read for a question, and asks again until an attempt has read one state of the graph. */
export class Asker {
  private restlessUntil = 0;

  constructor(
    private readonly store: Store,
    private readonly runner: TaskRunner,
    private readonly indexes: Indexes,
    private readonly cache: Cache,
  ) {}

  ask<Q extends Question>(start: View, asked: Asked<Q>, terms: Terms): Promise<Answered<Q>> {
    const { name } = start.definition;
    return withDeadline(this.runner.thread.limits, terms.signal, async (signal) => {
      let view = start;
      let { index } = terms;
      let overtaken = 0;
      const attempt = () => this.attempt(start, view, asked, { ...terms, index, signal });
      const attemptLocked = () =>
        this.store.database.hold(async (transaction) => {
          signal.throwIfAborted();
          await this.store.lock(transaction, { name });
          view = await this.store.view(name);
          // The lock goes at the deadline, even where the attempt is still waiting for a worker.
          return withDeadline(this.runner.thread.limits, signal, attempt);
        });
      for (;;) {
        if (index === 'REQUIRED' && !this.choose(start, view, terms))
          view = await this.indexes.waitUntilRight(view, signal);
        try {
          return await (overtaken < OPTIMISTIC_ATTEMPTS ? attempt() : this.runner.inTurn(name, attemptLocked));
        } catch (error) {
          if (error instanceof ChangedByUs) overtaken++;
          else if (error instanceof ChangedByOthers) this.restlessUntil = performance.now() + RESTLESS_MILLISECONDS;
          else if (error instanceof DamagedIndex && index !== 'UNUSED') {
            this.indexes.checkSoon(view, { damaged: true });
            index = 'UNUSED';
          } else throw error;
        }
        signal.throwIfAborted();
        view = await this.store.view(name);
      }
    });
  }

  /** The index to answer with on `view`, for a question that was asked at `start`. */
  choose(start: View, view: View, { index: need, maxAgeSeconds = 0, passive }: Terms) {
    const index = this.indexes.usable(view);
    if (!index?.fresh && !passive) this.indexes.checkSoon(view);
    if (!index || need === 'UNUSED') return null;
    if (index.fresh || index.rightAt > start.now) return { ...index, ageSeconds: 0 };
    const ageSeconds = Math.max(1, start.now - index.rightAt) / 1000;
    return ageSeconds <= maxAgeSeconds ? { ...index, ageSeconds } : null;
  }

  private async attempt<Q extends Question>(
    start: View,
    view: View,
    asked: Asked<Q>,
    terms: Terms,
  ): Promise<Answered<Q>> {
    const index = this.choose(start, view, terms);
    if (!index && terms.index === 'REQUIRED') throw new ChangedByUs();
    const online = view.version === null ? null : `online ${view.definition.id} ${view.version}`;
    const restless = performance.now() < this.restlessUntil;
    const tolerant = restless || (index ? !index.fresh : online === null);
    const generation = index?.generation ?? online;
    const snapshot =
      index?.snapshot ?? (generation === null ? undefined : this.cache.get<Snapshot>(`snapshot ${generation}`));
    const plan: Plan = { view, indexed: index !== null, tolerant, generation, snapshot };

    const largeness = terms.identity && `large ${view.definition.id} ${plan.indexed} ${terms.identity}`;
    const attempt = (await this.runner.run('ask', { ...asked, plan }, terms.signal, {
      large: largeness ? this.cache.get(largeness) !== undefined : false,
      onOutgrown: () => largeness && this.cache.set(largeness, {}, 0),
    })) as Attempt<Q>;
    if (attempt.snapshot && generation !== null && !attempt.disturbed) {
      this.cache.set(`snapshot ${generation}`, attempt.snapshot, snapshotBytes(attempt.snapshot));
    }
    if (restless && attempt.disturbed) this.restlessUntil = performance.now() + RESTLESS_MILLISECONDS;
    return {
      ...attempt,
      view,
      indexed: plan.indexed,
      generation: index?.generation,
      ofView: !attempt.disturbed && (index?.fresh ?? true),
      ageSeconds: index?.ageSeconds ?? 0,
    };
  }
}
