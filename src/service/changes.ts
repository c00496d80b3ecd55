import { badInput, FirmTrussError, hasCode, quote } from '../core/error.js';
import { nameFault } from '../core/names.js';
import { unwatched } from '../core/watch.js';
import type { ReadReport } from '../formats/report.js';
import { GraphBuilder } from '../graph/builder.js';
import { doDueChores } from '../store/chores.js';
import type { Edit, Edited } from '../store/edit/editGraph.js';
import { alreadyExists, deleteGraph } from '../store/graphs.js';
import { checkImport, type ImportOptions, importGraph } from '../store/importGraph.js';
import { saveCommunity, unsaveCommunity } from '../store/saved.js';
import type { Store } from '../store/store.js';
import type { View } from '../store/view.js';
import type { Answer } from './answer.js';
import type { Update } from './envelope.js';
import type { Indexes } from './indexes.js';
import type { Jobs, Started, Work } from './jobs.js';
import type { TaskRunner } from './runner.js';
import type { FileImport } from './tasks.js';
import type { Workers } from './workers.js';

export type { Edit, Edited, FileImport };

/** Everything that writes to a graph. */
export class Changes {
  /** Called with every edit that was committed. */
  onEdit: (edited: Edited) => void = () => {};

  constructor(
    private readonly store: Store,
    private readonly runner: TaskRunner,
    private readonly background: Workers,
    private readonly jobs: Jobs,
    private readonly indexes: Indexes,
  ) {}

  async create(name: string): Promise<void> {
    const nothing = { ...new GraphBuilder().build(), vertexData: new Map(), leftOut: [] };
    const options = { replace: false, force: false, index: false };
    const started = await this.startImport(name, options, (job) =>
      importGraph(this.store, name, nothing, options, job, unwatched),
    ).catch((error) => Promise.reject(hasCode(error, 'IN_USE') ? alreadyExists(name) : error));
    const failure = await started.ended;
    await this.jobs.forget(started.job.id);
    if (failure) throw failure;
  }

  /** The graph is gone at once, and its data when this returns. */
  async delete(name: string, force: boolean): Promise<void> {
    await this.store.view(name);
    const build = await this.jobs.underWay(name, 'INDEX');
    await this.runner.inTurn(name, () => deleteGraph(this.store, name, force));
    if (build) await this.jobs.cancel(build.id).catch(() => {});
    await doDueChores(this.store, unwatched);
  }

  /** Once begun, an edit is not cancelled: its caller could not tell whether it had been committed. */
  async edit(graph: string, edit: Edit): Promise<Edited> {
    const edited = await this.runner.inTurn(graph, () => this.runner.run('edit', { graph, edit }, undefined));
    this.onEdit(edited);
    if (edited.unsettled) {
      const view = await this.store.ledger.view(graph).catch(() => null);
      if (view && !this.indexes.usable(view)?.fresh) this.indexes.checkSoon(view);
    }
    return edited;
  }

  /** Refuses at once what can be told without reading the files. */
  async import(request: FileImport, onUpdate?: (update: Update) => void): Promise<Started> {
    const { graph, options } = request;
    const work: Work = async (job, signal, update) => {
      await this.background.run('import', { ...request, job }, signal, update);
      // Dropping a replaced graph's constraint looks like another program's commit.
      const view = await this.store.ledger.view(graph).catch(() => null);
      if (view && options.index && !this.indexes.usable(view)?.fresh) await this.settle(view, signal, update);
    };
    return this.startImport(graph, options, work, onUpdate);
  }

  /** Throws what `import` would refuse at once. */
  async checkImport(graph: string, options: ImportOptions): Promise<void> {
    await checkImport(this.store, graph, options);
  }

  /** How an import would understand these files. Nothing is written. */
  dryRun(input: Pick<FileImport, 'files' | 'read'>, signal?: AbortSignal): Promise<ReadReport> {
    return this.background.run('dryRun', input, signal);
  }

  async save(view: View, answer: Answer, name: string): Promise<string> {
    const fault = nameFault('A name', name);
    if (fault) throw badInput(fault, ['name']);
    const { kind, query, k, lambda } = answer.search;
    const saved = { name, k, lambda, query: kind === 'COMPONENT' ? [] : query, keys: answer.keys };
    return this.runner.inTurn(view.definition.name, () => saveCommunity(this.store, view.definition, saved));
  }

  unsave(graph: string, name: string): Promise<void> {
    return this.runner.inTurn(graph, () => unsaveCommunity(this.store, graph, name));
  }

  private async startImport(
    graph: string,
    options: ImportOptions,
    work: Work,
    onUpdate?: (update: Update) => void,
  ): Promise<Started> {
    await checkImport(this.store, graph, options);
    await this.store.ledger.prepare();
    const started = await this.jobs.start(graph, 'IMPORT', work, onUpdate);
    if (started) return started;
    throw new FirmTrussError(
      'IN_USE',
      `Another import into ${quote(graph)} is under way, or was killed in the last few seconds.`,
      ['name'],
    );
  }

  /** The graph is imported by now, so a check that fails or is stopped only leaves its index stale. */
  private async settle(view: View, signal: AbortSignal, update: (update: Update) => void): Promise<void> {
    const check = await this.indexes.build(view, update).catch(() => null);
    if (check) await this.jobs.end(check.id, signal).catch(() => {});
  }
}
