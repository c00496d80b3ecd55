import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { badInput, FirmTrussError, hasCode, quote } from '../core/error.js';
import type { Queue } from '../runtime/queue.js';
import type { Definition, Summary } from '../store/definition.js';
import { alreadyExists, checkNewName } from '../store/graphs/lifecycle.js';
import { changeLookupIndexes, type KeyIndex, keysOf, readKeyIndexes } from '../store/graphs/lookupIndex.js';
import { refuseUnlessLinked, stateAfter } from '../store/graphs/relink.js';
import type { Cleanup } from '../store/jobs/cleanup.js';
import {
  countElements,
  type Elements,
  type PropertySummary,
  readNames,
  sampleEnds,
  sampleProperties,
} from '../store/linking/catalog.js';
import { type FoundWay, findWays } from '../store/linking/findWays.js';
import { defineLinked, redefineLinked } from '../store/linking/linkGraph.js';
import { definitionOf, type LinkInput } from '../store/linking/linkInput.js';
import type { Preview } from '../store/linking/preview.js';
import type { StatementRunner } from '../store/neo4j/runner.js';
import { statement } from '../store/neo4j/statement.js';
import type { Store } from '../store/store.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Cleanups } from './cleanups.js';
import type { Indexes } from './indexes.js';
import type { Jobs } from './jobs.js';
import type { TimeLimitName } from './limits.js';
import type { TaskRunner } from './threads/taskRunner.js';
import type { InputOf, OutputOf, TaskName } from './threads/tasks.js';

export type { Elements, LinkInput, Preview };

/** Whether the name must be free, must be that of a linked graph, or may be either. */
export type LinkTarget = 'NEW' | 'EXISTING' | 'ANY';

/** A definition that is ready to be linked. */
export interface Survey {
  readonly definition: Definition;
  readonly replaces: Definition | null;
  /** Null where it is the same as the one that it replaces, which then stays, with its index. */
  readonly read: { readonly summary: Summary; readonly quick: boolean } | null;
}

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
    private readonly jobs: Jobs,
    private readonly cleanups: Cleanups,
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

  ways(labels: readonly string[], signal?: AbortSignal): Promise<FoundWay[]> {
    return this.read((runner) => findWays(runner, labels), signal);
  }

  preview(input: LinkInput, signal?: AbortSignal): Promise<Preview> {
    return this.onWorker('previewLink', definitionOf(input), signal);
  }

  /** Checks a definition, and reads the graph that it would give. Nothing is written. */
  async survey(input: LinkInput, target: LinkTarget, signal?: AbortSignal, limit?: TimeLimitName): Promise<Survey> {
    const { runner } = this;
    const { name } = definitionOf(input);
    const old = await runner.read(signal, async (store) => {
      const found =
        target === 'NEW' ? null : await (target === 'ANY' ? store.findVersion(name) : store.readVersion(name));
      if (found) refuseUnlessLinked(found.definition);
      else await checkNewName(store, name);
      return found;
    });
    const replaces = old?.definition ?? null;
    const whole = { ...input, follow: input.follow ?? replaces?.follow };
    const definition = runner.readOnly ? heldDefinitionOf(whole) : definitionOf(whole);
    if (replaces && isDeepStrictEqual(inputOf(definition), inputOf(replaces)))
      return { definition, replaces, read: null };
    const started = performance.now();
    const summary = await this.onWorker('surveyLink', definition, signal, limit);
    return { definition, replaces, read: { summary, quick: performance.now() - started < SECOND_READ_MILLISECONDS } };
  }

  /** `signal` stops the reading. Once the first write is made, the rest follows. */
  async link({ definition, replaces, read }: Survey, signal?: AbortSignal): Promise<void> {
    const { runner } = this;
    const { name } = definition;
    if (!read) return;
    const build = replaces && (await this.jobs.underWay(name, 'INDEX'));
    const work = replaces ? redefine : define;
    // Filling a lookup index over a large label takes as long as a job does.
    const removal = await runner.withDeadline(
      undefined,
      (store) => work(store, definition, read.summary),
      'jobTimeoutSeconds',
    );
    if (build) await this.jobs.cancel(build.id).catch(() => {});
    if (removal) await this.cleanups.run([removal]);
    try {
      const version = await runner.read(undefined, (store) => store.readVersion(name));
      if (definition.follow) this.indexes.follow([version]);
      if (replaces && (build || version.state.index)) await this.indexes.build(version);
      else if (read.quick && !definition.follow && !runner.readOnly)
        await this.onWorker('verifySummary', version, signal);
    } catch (error) {
      // The graph is linked. Its counts will be read when they are asked for, and a search starts its index's build.
      if (!(error instanceof FirmTrussError)) throw error;
    }
  }

  /** What the database's owner could do for a graph that this server may not do itself. */
  async advice({ definition }: GraphVersion, signal?: AbortSignal): Promise<string[]> {
    if (!this.runner.readOnly) return [];
    const indexes = await this.runner
      .read(signal, ({ database }) => readKeyIndexes(database, definition))
      .catch((error) => (hasCode(error, 'FORBIDDEN') ? null : Promise.reject(error)));
    const finding = indexes ? 'There is no' : 'This user may not see whether there is a';
    return (indexes?.filter(({ index }) => index === null) ?? keysOf(definition)).map(({ label, keyProperty }) => {
      const names = { name: `${label}_${keyProperty}`, label, key: keyProperty };
      const create = statement('linked/createLookupIndex', {}, names);
      return `${finding} range index on the key of ${quote(definition.name)}. Without one, each step of a search, and each look-up of a vertex, scans all ${quote(label)} nodes. Someone who may write can add it: ${create.text.trim()}`;
    });
  }

  /** The Neo4j index on each of a linked graph's keys, after ours have been dropped or made again. */
  lookupIndexes(graph: string, change: 'DROP' | 'CREATE' | null, signal?: AbortSignal): Promise<KeyIndex[]> {
    const work = async (store: Store) => {
      const { definition } = await store.readVersion(graph);
      if (definition.origin !== 'LINKED')
        throw badInput(`${quote(graph)} is not a linked graph, and has no index on a label of yours.`);
      if (change) await changeLookupIndexes(store.database, definition, change);
      return readKeyIndexes(store.database, definition);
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

/** What would link this graph again. Null for a created one. */
export function inputOf({ id: _id, origin, ...input }: Definition): LinkInput | null {
  return origin === 'LINKED' ? input : null;
}

/** Its id follows from its input, so that servers which are given the same file agree on it. */
function heldDefinitionOf(input: LinkInput): Definition {
  const id = createHash('sha256').update(JSON.stringify(input)).digest('hex').slice(0, 16);
  return { ...definitionOf(input), id, indexStorage: 'MEMORY' };
}

async function define(store: Store, definition: Definition, summary: Summary): Promise<null> {
  if (!store.database.readOnly) await defineLinked(store, definition, summary);
  else if (store.records.held(definition.name).length > 0) throw alreadyExists(definition.name);
  else store.records.hold(definition, { summary, verified: null, index: null });
  return null;
}

async function redefine(store: Store, definition: Definition, summary: Summary): Promise<Cleanup | null> {
  if (!store.database.readOnly) return redefineLinked(store, definition, summary);
  store.records.hold(definition, stateAfter((await store.readVersion(definition.name)).state, summary));
  return null;
}
