import { FirmTrussError } from '../core/error.js';
import type { Queue } from '../runtime/queue.js';
import { alreadyExists } from '../store/graphs/lifecycle.js';
import {
  countElements,
  type Elements,
  type PropertySummary,
  readNames,
  sampleEnds,
  sampleProperties,
} from '../store/linking/catalog.js';
import { defineLinked } from '../store/linking/linkGraph.js';
import { definitionOf, type LinkInput } from '../store/linking/linkInput.js';
import type { Preview } from '../store/linking/preview.js';
import type { StatementRunner } from '../store/neo4j/runner.js';
import type { TaskRunner } from './threads/taskRunner.js';
import type { InputOf, OutputOf, TaskName } from './threads/tasks.js';

export type { Elements };

/** A graph that takes longer than this to read is not read a second time, only to prove its counts. */
const SECOND_READ_MILLISECONDS = 5000;
/** A database may have hundreds of types. Their statements take this many connections at most. */
const CONNECTIONS = 3;
const TURN_MILLISECONDS = 1000;

/** Shows what the database holds, and defines graphs over it. */
export class Linking {
  private readonly reads: Queue;

  constructor(private readonly runner: TaskRunner) {
    this.reads = runner.queue(CONNECTIONS, 'reads', TURN_MILLISECONDS);
  }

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
    const { runner } = this;
    const definition = definitionOf(input);
    const { name } = definition;
    if (await runner.read(signal, (store) => store.findVersion(name))) throw alreadyExists(name);
    const started = performance.now();
    const summary = await this.onWorker('surveyLink', definition, signal);
    const quick = performance.now() - started < SECOND_READ_MILLISECONDS;
    // Filling a lookup index over a large label takes as long as a job does.
    await runner.withDeadline(undefined, (store) => defineLinked(store, definition, summary), 'jobTimeoutSeconds');
    if (!quick) return;
    try {
      await this.onWorker('verifySummary', await runner.read(signal, (store) => store.readVersion(name)), signal);
    } catch (error) {
      // The graph is linked, and its counts will be read when they are asked for.
      if (!(error instanceof FirmTrussError)) throw error;
    }
  }

  private onWorker<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
  ): Promise<OutputOf<Name>> {
    const { runner } = this;
    return runner.withDeadline(signal, (_, deadline) => runner.workers.run(name, input, deadline));
  }

  private read<T>(work: (runner: StatementRunner) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.runner.read(signal, async ({ database }) => (await database.read(work)).value, this.reads);
  }
}
