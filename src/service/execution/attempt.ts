import { badInput, hasCode } from '../../core/error.js';
import { DamagedIndex } from '../../firmtruss/pack.js';
import type { Snapshot } from '../../indexing/snapshot.js';
import { UnknownVertex } from '../../search/source.js';
import { suggestKeys } from '../../store/vertices/vertices.js';
import type { TaskContext } from '../threads/taskContext.js';
import { Interruption, type Obstacle, type ReadPlan } from './plan.js';
import { ReadSession } from './readSession.js';
import { type ArgsOf, contextOf, type Name, type ResultOf, storedOperations } from './storedOperations.js';
import { StoredSource } from './storedSource.js';

export interface AttemptInput<N extends Name = Name> {
  readonly name: N;
  readonly args: ArgsOf<N>;
  readonly plan: ReadPlan;
}

export interface Finished<N extends Name> {
  readonly result: ResultOf<N>;
  /** Whether the result is that of one committed state. */
  readonly consistent: boolean;
  /** Whether that is the very state which the plan names, so that it may be cached under that name. */
  readonly ofPlan: boolean;
  readonly verticesRead: number;
  readonly readMs: number;
  readonly computeMs: number;
  /** The whole graph, if this attempt read it. */
  readonly snapshot?: Snapshot;
}

export type Attempt<N extends Name = Name> = Finished<N> | Obstacle;

/** Up to this size, picking a region out of a whole graph is quick enough for the main thread. */
const MAIN_THREAD_EDGES = 400_000;
/** Each may lead the operation to vertices that it has not read, which then need confirming too. */
const MOST_CONFIRMATIONS = 5;

/** Runs an operation on one thread, and where other programs have committed meanwhile, confirms what it read. */
export async function attempt<N extends Name>(
  task: TaskContext,
  { name, args, plan }: AttemptInput<N>,
): Promise<Attempt<N>> {
  const started = performance.now();
  const operation = storedOperations[name];
  const session = new ReadSession(task, plan);
  const atHand = plan.snapshot !== undefined && (!task.main || plan.snapshot.graph.edgeCount <= MAIN_THREAD_EDGES);
  // An unknown key, or one that is not unique, is a finding about the data too, and may come of a mix of two states.
  const run = async (): Promise<{ result: ResultOf<N> } | { fault: Error }> => {
    try {
      const stored = await StoredSource.open(session, args.layers);
      const source = plan.scan || atHand ? await stored.whole() : stored;
      return { result: await operation.run(contextOf(session, source), args) };
    } catch (error) {
      if (hasCode(error, 'BAD_USER_INPUT')) return { fault: error };
      throw error;
    }
  };

  try {
    let outcome = await run();
    let consistent = plan.index?.consistent ?? true;
    if (plan.index && session.disturbed && operation.readsAttributes?.(args)) return 'INDEX_OUTDATED';
    for (let round = 0; consistent && session.isUnconfirmed; round++) {
      const { verdict, changed } = round < MOST_CONFIRMATIONS && !operation.unconfirmed ? await session.confirm() : {};
      consistent = verdict === 'CONFIRMED';
      if (changed) outcome = await run();
    }
    if ('fault' in outcome) throw await withSuggestion(outcome.fault, session);
    const { verticesRead, readMs } = session;
    return {
      result: outcome.result,
      consistent,
      ofPlan: plan.index !== null || !session.disturbed,
      verticesRead,
      readMs,
      computeMs: Math.max(0, performance.now() - started - readMs),
      snapshot: plan.snapshot ? undefined : session.snapshot,
    };
  } catch (error) {
    if (error instanceof Interruption) return error.obstacle;
    if (error instanceof DamagedIndex && plan.index) return 'INDEX_DAMAGED';
    throw error;
  }
}

/** The same words, whether the graph was in memory or not. */
async function withSuggestion(fault: Error, session: ReadSession): Promise<Error> {
  if (!(fault instanceof UnknownVertex)) return fault;
  const suggestion = await session.read((context) => suggestKeys(context, fault.key));
  return badInput(new UnknownVertex(fault.key, suggestion).message);
}
