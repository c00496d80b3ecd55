// The units of work that may run on a worker thread. Each thread has a store and a cache of its own.
import { badInput } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import { describeReport, type InputFile, type ReadOptions, readDataset } from '../formats/readDataset.js';
import { UnknownVertex } from '../search/source.js';
import type { Definition } from '../store/definition.js';
import { type Edit, editGraph } from '../store/edit/editGraph.js';
import { type ImportOptions, importGraph } from '../store/importGraph.js';
import { buildIndex } from '../store/indexBuild.js';
import { surveyLink, verifySummary } from '../store/linked/linkGraph.js';
import { previewLink } from '../store/linked/preview.js';
import type { Store } from '../store/store.js';
import { suggestKeys } from '../store/vertices.js';
import type { View } from '../store/view.js';
import type { Cache } from './cache.js';
import type { Limits } from './limits.js';
import { type AnswerTo, type ArgumentsOf, type Question, questions } from './questions.js';
import { type Plan, Reading } from './reading.js';
import { Outgrown, WantsWhole } from './signals.js';
import { type Snapshot, snapshotOf } from './snapshot.js';
import { StoredSource } from './storedSource.js';

export interface Thread {
  readonly store: Store;
  readonly cache: Cache;
  readonly limits: Limits;
  readonly main: boolean;
}

export interface Asked<Q extends Question = Question> {
  readonly question: Q;
  readonly args: ArgumentsOf<Q>;
  /** Null for all. */
  readonly layers: readonly string[] | null;
}

export interface Attempt<Q extends Question = Question> {
  readonly answer: AnswerTo<Q>;
  readonly verticesRead: number;
  readonly readMs: number;
  readonly computeMs: number;
  readonly disturbed: boolean;
  /** The whole graph, if this attempt read it. */
  readonly snapshot?: Snapshot;
}

/** Questions that only look at a few given vertices, or at none. */
const NEED_NO_SOURCE: readonly Question[] = ['diameter', 'homophily', 'export', 'summary', 'packs'];
/** Up to this size, picking a region out of a whole graph is quick enough for the main thread. */
const MAIN_THREAD_EDGES = 400_000;

export const tasks = {
  async ask(
    { store, cache, limits, main }: Thread,
    { plan, question, args, layers, wantsWhole = false }: Asked & { plan: Plan; wantsWhole?: boolean },
    watch: Watch,
  ): Promise<Attempt> {
    const started = performance.now();
    const reading = new Reading(store, plan, cache, limits, watch);
    const stored = await StoredSource.open(reading, layers);
    const run = async (whole: boolean) => {
      const source = whole && !NEED_NO_SOURCE.includes(question) ? await stored.whole() : stored;
      return questions[question]({ source, reading }, args as never);
    };
    const atHand = plan.snapshot !== undefined && (!main || plan.snapshot.graph.edgeCount <= MAIN_THREAD_EDGES);
    try {
      const answer = await run(atHand || wantsWhole).catch((error) => {
        if (!(error instanceof WantsWhole)) throw error;
        // The worker need not read key by key again, only to learn the same.
        if (main) throw new Outgrown({ wantsWhole: true });
        return run(true);
      });
      const { verticesRead, readMs, disturbed } = reading;
      const snapshot = plan.snapshot ? undefined : reading.snapshot;
      return {
        answer,
        verticesRead,
        readMs,
        computeMs: Math.max(0, performance.now() - started - readMs),
        disturbed,
        snapshot,
      };
    } catch (error) {
      if (!(error instanceof UnknownVertex)) throw error;
      // The same words, whether the graph was in memory or not.
      throw badInput(
        new UnknownVertex(error.key, await reading.read((source) => suggestKeys(source, error.key))).message,
      );
    }
  },

  edit: ({ store }: Thread, { graph, edit }: { graph: string; edit: Edit }, watch: Watch) =>
    editGraph(store, graph, edit, watch),

  /** Returns the index where it is to be kept in memory. */
  async index({ store }: Thread, { graph, job }: { graph: { name: string; id: string }; job: string }, watch: Watch) {
    const built = await buildIndex(store, graph, job, watch);
    return built?.view.definition.indexStorage === 'MEMORY' ? { view: built.view, snapshot: snapshotOf(built) } : null;
  },

  async previewLink({ store, limits }: Thread, definition: Definition, watch: Watch) {
    const { value } = await store.database.read(
      (runner) => previewLink({ runner, definition, now: Date.now(), watch }, limits.maxSearchMegabytes),
      { together: true },
    );
    return value;
  },

  surveyLink: ({ store, limits }: Thread, definition: Definition, watch: Watch) =>
    surveyLink(store, definition, limits.maxSearchMegabytes, watch),

  verifySummary: ({ store }: Thread, view: View, watch: Watch) => verifySummary(store, view, watch),

  async import(
    { store }: Thread,
    { graph, files, read, options, job }: FileImport & { job: string },
    watch: Watch & Reporter,
  ) {
    const { dataset, report } = await readDataset(files, read, watch);
    watch.report?.(describeReport(report));
    await importGraph(store, graph, dataset, options, job, watch);
  },

  dryRun: async (_: Thread, { files, read }: Pick<FileImport, 'files' | 'read'>, watch: Watch) =>
    (await readDataset(files, read, watch)).report,
};

export interface FileImport {
  readonly graph: string;
  readonly files: readonly InputFile[];
  readonly read: ReadOptions;
  readonly options: ImportOptions;
}

export interface Reporter {
  /** Says how an import understood its files. */
  report?(text: string): void;
}

export type TaskName = keyof typeof tasks;
export type InputOf<T extends TaskName> = Parameters<(typeof tasks)[T]>[1];
export type OutputOf<T extends TaskName> = Awaited<ReturnType<(typeof tasks)[T]>>;

export function runTask<T extends TaskName>(
  thread: Thread,
  name: T,
  input: InputOf<T>,
  watch: Watch & Reporter,
): Promise<OutputOf<T>> {
  return tasks[name](thread, input as never, watch) as Promise<OutputOf<T>>;
}
