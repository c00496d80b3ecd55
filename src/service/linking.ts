import { createHash } from 'node:crypto';
import { badInput, FirmTrussError, hasCode, quote } from '../core/error.js';
import type { Queue } from '../runtime/queue.js';
import type { Definition, Summary } from '../store/definition.js';
import { alreadyExists, checkNewName } from '../store/graphs/lifecycle.js';
import { changeLookupIndex, hasKeyIndex, type KeyIndex, readKeyIndex } from '../store/graphs/lookupIndex.js';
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
import { statement } from '../store/neo4j/statement.js';
import type { Store } from '../store/store.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Indexes } from './indexes.js';
import type { TimeLimitName } from './limits.js';
import type { TaskRunner } from './threads/taskRunner.js';
import type { InputOf, OutputOf, TaskName } from './threads/tasks.js';

export type { Elements, LinkInput, Preview };

/** A graph that takes longer than this to read is not read a second time, only to prove its counts. */
const SECOND_READ_MILLISECONDS = 5000;
/** A database may have hundreds of types. Their statements take this many connections at most. */
const CONNECTIONS = 3;
const TURN_MILLISECONDS = 1000;

/** Shows what the database holds, and defines graphs over it. */
export class Linking {
  private readonly reads: Queue;

  constructor(
    private readonly runner: TaskRunner,
    private readonly indexes: Indexes,
  ) {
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
  async link(input: LinkInput, signal?: AbortSignal, limit?: TimeLimitName): Promise<void> {
    const { runner } = this;
    const definition = runner.readOnly ? heldDefinitionOf(input) : definitionOf(input);
    const { name } = definition;
    await runner.read(signal, (store) => checkNewName(store, name));
    const started = performance.now();
    const summary = await this.onWorker('surveyLink', definition, signal, limit);
    const quick = performance.now() - started < SECOND_READ_MILLISECONDS;
    // Filling a lookup index over a large label takes as long as a job does.
    await runner.withDeadline(undefined, (store) => define(store, definition, summary), 'jobTimeoutSeconds');
    try {
      const version = await runner.read(signal, (store) => store.readVersion(name));
      if (definition.follow) this.indexes.follow([version]);
      else if (quick && !runner.readOnly) await this.onWorker('verifySummary', version, signal);
    } catch (error) {
      // The graph is linked, and its counts will be read when they are asked for.
      if (!(error instanceof FirmTrussError)) throw error;
    }
  }

  /** What the database's owner could do for a graph that this server may not do itself. */
  async advice({ definition }: GraphVersion, signal?: AbortSignal): Promise<string[]> {
    if (!this.runner.readOnly) return [];
    const indexed = await this.runner
      .read(signal, ({ database }) => hasKeyIndex(database, definition))
      .catch((error) => (hasCode(error, 'FORBIDDEN') ? null : Promise.reject(error)));
    if (indexed) return [];
    const { name, label, keyProperty } = definition;
    const create = statement(
      'linked/createLookupIndex',
      {},
      { name: `${label}_${keyProperty}`, label, key: keyProperty },
    );
    const finding = indexed === null ? 'This user may not see whether there is a' : 'There is no';
    return [
      `${finding} range index on the key of ${quote(name)}. Without one, each step of a search, and each look-up of a vertex, scans all ${quote(label)} nodes. Someone who may write can add it: ${create.text.trim()}`,
    ];
  }

  /** The Neo4j index on a linked graph's key, after ours has been dropped or made again. */
  lookupIndex(graph: string, change: 'DROP' | 'CREATE' | null, signal?: AbortSignal): Promise<KeyIndex> {
    const work = async (store: Store) => {
      const { definition } = await store.readVersion(graph);
      if (definition.origin !== 'LINKED')
        throw badInput(`${quote(graph)} is not a linked graph, and has no index on a label of yours.`);
      if (change) await changeLookupIndex(store.database, definition, change);
      return readKeyIndex(store.database, definition);
    };
    return this.runner.withDeadline(signal, work, 'jobTimeoutSeconds');
  }

  private onWorker<Name extends TaskName>(
    name: Name,
    input: InputOf<Name>,
    signal?: AbortSignal,
    limit?: TimeLimitName,
  ): Promise<OutputOf<Name>> {
    const { runner } = this;
    return runner.withDeadline(signal, (_, deadline) => runner.workers.run(name, input, deadline), limit);
  }

  private read<T>(work: (runner: StatementRunner) => Promise<T>, signal?: AbortSignal): Promise<T> {
    return this.runner.read(signal, async ({ database }) => (await database.read(work)).value, this.reads);
  }
}

/** Its id follows from its input, so that servers which are given the same file agree on it. */
function heldDefinitionOf(input: LinkInput): Definition {
  const id = createHash('sha256').update(JSON.stringify(input)).digest('hex').slice(0, 16);
  return { ...definitionOf(input), id, indexStorage: 'MEMORY' };
}

async function define(store: Store, definition: Definition, summary: Summary): Promise<void> {
  if (!store.database.readOnly) return defineLinked(store, definition, summary);
  if (store.records.held(definition.name).length > 0) throw alreadyExists(definition.name);
  store.records.hold(definition, { summary, verified: null, index: null });
}
