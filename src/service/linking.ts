import { FirmTrussError } from '../core/error.js';
import type { Runner } from '../store/database.js';
import { alreadyExists } from '../store/graphs.js';
import {
  countElements,
  type Elements,
  type PropertySummary,
  readNames,
  sampleEnds,
  sampleProperties,
} from '../store/linked/catalog.js';
import { defineLinked } from '../store/linked/linkGraph.js';
import { definitionOf, type LinkInput } from '../store/linked/linkInput.js';
import type { Preview } from '../store/linked/preview.js';
import type { Store } from '../store/store.js';
import { withDeadline } from './deadline.js';
import { Lanes } from './lanes.js';
import type { TaskRunner } from './runner.js';
import type { InputOf, OutputOf, TaskName } from './tasks.js';

export type { Elements };

/** A graph that takes longer than this to read is not read a second time, only to prove its counts. */
const SECOND_READ_MILLISECONDS = 5000;
/** A database may have hundreds of types. Their statements take this many connections at most. */
const LANES = 3;

/** Shows what the database holds, and defines graphs over it. */
export class Linking {
  private readonly lanes = new Lanes(LANES);

  constructor(
    private readonly store: Store,
    private readonly runner: TaskRunner,
  ) {}

  names(signal?: AbortSignal): Promise<{ labels: string[]; types: string[] }> {
    return this.read(readNames, signal);
  }

  count(elements: Elements, signal?: AbortSignal): Promise<number> {
    return this.read((runner) => countElements(runner, elements), signal);
  }

  properties(elements: Elements, signal?: AbortSignal): Promise<PropertySummary[]> {
    return this.read((runner) => sampleProperties(runner, elements), signal);
  }

  ends(type: string, signal?: AbortSignal): Promise<{ from: string[]; to: string[] }> {
    return this.read((runner) => sampleEnds(runner, type), signal);
  }

  preview(input: LinkInput, signal?: AbortSignal): Promise<Preview> {
    return this.onWorker('previewLink', definitionOf(input), signal);
  }

  /** `signal` stops the reading. Once the first write is made, the rest follows. */
  async link(input: LinkInput, signal?: AbortSignal): Promise<void> {
    const { store } = this;
    const definition = definitionOf(input);
    const { name } = definition;
    if (await withDeadline(this.runner.thread.limits, signal, () => store.ledger.view(name))) throw alreadyExists(name);
    const started = performance.now();
    const summary = await this.onWorker('surveyLink', definition, signal);
    const quick = performance.now() - started < SECOND_READ_MILLISECONDS;
    await this.runner.inTurn(name, () => defineLinked(store, definition, summary));
    if (!quick) return;
    try {
      await this.onWorker('verifySummary', await store.view(name), signal);
    } catch (error) {
      // The graph is linked, and its counts will be read when they are asked for.
      if (!(error instanceof FirmTrussError)) throw error;
    }
  }

  private onWorker<T extends TaskName>(task: T, input: InputOf<T>, caller?: AbortSignal): Promise<OutputOf<T>> {
    const { runner } = this;
    return withDeadline(runner.thread.limits, caller, (signal) => runner.run(task, input, signal, { large: true }));
  }

  private read<T>(work: (runner: Runner) => Promise<T>, caller?: AbortSignal): Promise<T> {
    return withDeadline(this.runner.thread.limits, caller, (signal) =>
      this.lanes.run(async () => {
        signal.throwIfAborted();
        return (await this.store.database.read(work)).value;
      }),
    );
  }
}
