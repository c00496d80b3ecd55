import { badInput, FirmTrussError, hasCode, quote } from '../core/error.js';
import { nameFault } from '../core/names.js';
import { unmonitored } from '../core/workMonitor.js';
import type { Edit, Edited } from '../editing/editGraph.js';
import { checkImport, type ImportOptions, importGraph } from '../editing/importGraph.js';
import type { DryRun } from '../formats/dryRun.js';
import { GraphBuilder } from '../graph/builder.js';
import type { Answer } from '../query/answer.js';
import type { GroupAnswer } from '../query/group.js';
import type { Deadline } from '../runtime/deadline.js';
import { setFollowed } from '../store/graphs/follow.js';
import { alreadyExists, deleteGraph } from '../store/graphs/lifecycle.js';
import { saveCommunity, unsaveCommunity } from '../store/graphs/savedCommunities.js';
import type { Store } from '../store/store.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Cleanups } from './cleanups.js';
import type { Indexes } from './indexes.js';
import type { Jobs, Started, Work } from './jobs.js';
import { nodeOf } from './savedCommunities.js';
import type { OnUpdate } from './threads/taskContext.js';
import type { TaskRunner } from './threads/taskRunner.js';
import type { FileImport } from './threads/tasks.js';

export type { Edit, Edited, FileImport };

/** Everything that writes to a graph. */
export class Changes {
  /** Called with every edit that was committed. */
  onEdit: (edited: Edited) => void = () => {};

  constructor(
    private readonly runner: TaskRunner,
    private readonly jobs: Jobs,
    private readonly indexes: Indexes,
    private readonly cleanups: Cleanups,
  ) {}

  async create(name: string): Promise<void> {
    const nothing = { ...new GraphBuilder().build(), vertexData: new Map(), leftOut: [] };
    const options = { replace: false, force: false, index: false };
    const work: Work = (job, { signal }) =>
      this.runner.withDeadline(signal, (store) => importGraph(store, name, nothing, options, job, unmonitored));
    const started = await this.startImport(name, options, work).catch((error) =>
      Promise.reject(hasCode(error, 'IN_USE') ? alreadyExists(name) : error),
    );
    const failure = await started.ended;
    await this.jobs.forget(started.job.id);
    if (failure) throw failure;
  }

  /** The graph is gone at once, and its data when this returns, unless that clean-up fails. */
  async delete(name: string, force: boolean, signal?: AbortSignal): Promise<void> {
    await this.runner.read(signal, (store) => store.readVersion(name));
    const build = await this.jobs.underWay(name, 'INDEX');
    const { readOnly } = this.runner;
    const removal = await this.write(name, signal, async (store) =>
      readOnly ? store.records.release(name) : deleteGraph(store, name, force),
    );
    if (build) await this.jobs.cancel(build.id).catch(() => {});
    if (removal) await this.cleanups.run([removal]);
  }

  /** Returns the graph's new version. */
  async follow(graph: string, follow: boolean, signal?: AbortSignal): Promise<GraphVersion> {
    const version = await this.write(graph, signal, async (store) => {
      await setFollowed(store, graph, follow);
      return store.readVersion(graph);
    });
    this.indexes.follow([version]);
    return version;
  }

  async edit(graph: string, edit: Edit, signal?: AbortSignal): Promise<Edited> {
    const { runner } = this;
    const edited = await this.write(
      graph,
      signal,
      async (_, deadline) =>
        (await runner.onMainThread('edit', { graph, edit }, deadline)) ??
        runner.workers.run('edit', { graph, edit }, deadline),
    );
    this.onEdit(edited);
    const stale = edited.unsettled && (await this.withStaleIndex(graph));
    if (stale) this.indexes.checkSoon(stale);
    return edited;
  }

  /** Refuses at once what can be told without reading the files. */
  async import(request: FileImport, onUpdate?: OnUpdate): Promise<Started> {
    const { graph, options } = request;
    const work: Work = async (job, deadline, update) => {
      const left = await this.runner.background.run('import', { ...request, job }, deadline, update);
      await this.cleanups.run(left, { ...unmonitored, progress: (phase, fraction) => update({ phase, fraction }) });
      // Dropping a replaced graph's constraint looks like another program's commit. The graph is imported by now, so a
      // check that fails or is stopped only leaves its index stale.
      const stale = options.index && (await this.withStaleIndex(graph));
      const check = stale && (await this.indexes.build(stale, update).catch(() => null));
      if (check) await this.jobs.end(check.id, deadline.signal).catch(() => {});
    };
    return this.startImport(graph, options, work, onUpdate);
  }

  /** Throws what `import` would refuse at once. */
  async checkImport(graph: string, options: ImportOptions): Promise<void> {
    await this.runner.read(undefined, (store) => checkImport(store, graph, options));
  }

  /** How an import would understand these files. Nothing is written. */
  dryRun(input: Pick<FileImport, 'files' | 'read'>, signal?: AbortSignal): Promise<DryRun> {
    const { runner } = this;
    return runner.withDeadline(signal, (_, end) => runner.background.run('dryRun', input, end), 'jobTimeoutSeconds');
  }

  async save(version: GraphVersion, answer: Answer | GroupAnswer, name: string, signal?: AbortSignal): Promise<string> {
    const fault = nameFault('A name', name);
    if (fault) throw badInput(fault, ['name']);
    const { definition } = version.whole ?? version;
    const node = nodeOf(version, answer, name);
    return this.write(definition.name, signal, (store) => saveCommunity(store, definition, node, answer.keys));
  }

  unsave(graph: string, name: string, signal?: AbortSignal): Promise<void> {
    return this.write(graph, signal, (store) => unsaveCommunity(store, graph, name));
  }

  /** `signal` ends the wait for the graph's turn. Once begun, only time ends a write: its caller could not tell the outcome. */
  private write<T>(
    graph: string,
    signal: AbortSignal | undefined,
    work: (store: Store, deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    return this.runner.withDeadline(signal, (store, deadline) =>
      this.runner.inTurn(graph, deadline, () => work(store.uncancellable(), deadline.uncancellable)),
    );
  }

  private async startImport(graph: string, options: ImportOptions, work: Work, onUpdate?: OnUpdate): Promise<Started> {
    await this.checkImport(graph, options);
    await this.runner.withDeadline(undefined, (store) => store.ledger.prepare());
    const started = await this.jobs.start(graph, 'IMPORT', work, onUpdate);
    if (started) return started;
    throw new FirmTrussError(
      'IN_USE',
      `Another import into ${quote(graph)} is under way, or was killed in the last few seconds.`,
      ['name'],
    );
  }

  /** The graph's version, where its index is not fresh. The write has been made, so a failure here is not the caller's. */
  private async withStaleIndex(graph: string): Promise<GraphVersion | null> {
    const version = await this.runner.read(undefined, (store) => store.findVersion(graph)).catch(() => null);
    return version && !this.indexes.usable(version)?.fresh ? version : null;
  }
}
