// Build, check and repair are one routine: read the graph, find how the index differs from it, and write that.
import { randomUUID } from 'node:crypto';
import { FirmTrussError, quote } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import { type Definition, type GraphRecord, namesOf, type StoredIndex, type Summary } from '../store/definition.js';
import { markDone } from '../store/jobs/jobNodes.js';
import { writeBatches } from '../store/neo4j/batches.js';
import type { Database, Transaction } from '../store/neo4j/database.js';
import { kindOf } from '../store/neo4j/failure.js';
import { statement } from '../store/neo4j/statement.js';
import type { Store } from '../store/store.js';
import { GraphReader } from '../store/versions/graphReader.js';
import { type GraphVersion, isVerified, verificationOf } from '../store/versions/graphVersion.js';
import { type Changes, findChanges, indexOf } from './findChanges.js';
import { buildInMemory, type MemoryIndex } from './memoryIndex.js';
import { findDisplaced } from './movedPacks.js';
import { compareIndex, type PackChanges, packBatches, packWrite, readPreviousIndex, storedPoints } from './packs.js';
import { repairPacks } from './update.js';

/** Rounds that an edit may overtake. The next one makes edits wait. */
const OPTIMISTIC_ROUNDS = 2;

export interface BuildRequest {
  /** A recent one. */
  readonly version: GraphVersion;
  /** Must hold the graph's build lease. */
  readonly job: string;
  /** Trust nothing that is stored: decompose the graph, and compare every property. */
  readonly thorough: boolean;
  /** Where the index is kept in memory, the one that is there. */
  readonly held?: MemoryIndex;
}

/** Where a round's steps are written: each in a transaction of its own, or `alone`, all in one. */
interface Writer extends Pick<Database, 'write'> {
  /** The reads cannot see that transaction's changes. */
  readonly alone: boolean;
}

/** Returns the index where it is to be kept in memory. */
export async function buildIndex(
  store: Store,
  request: BuildRequest,
  monitor: WorkMonitor,
): Promise<MemoryIndex | undefined> {
  const graph = request.version.definition;
  if (request.version.feed) store.feed.lookAgain();
  if (store.database.readOnly) return (await buildInMemory(store, request.version, request, monitor)) ?? undefined;
  const build = new Build(store, request, { alone: false, write: (step) => store.database.write(step) }, monitor);
  for (let round = 0; round < OPTIMISTIC_ROUNDS; round++) {
    if (await build.round()) return build.inMemory;
    const version = await store.readVersion(graph.name);
    if (isVerified(version) && version.state.index?.whole && version.definition.indexStorage === 'NODES')
      return undefined;
  }
  return store.database.write(async (transaction) => {
    await store.lock(transaction, graph);
    // A batch that is refused takes the whole transaction with it, so no smaller one can follow.
    const write: Writer['write'] = (step) =>
      step(transaction).catch((error) =>
        Promise.reject(kindOf(error) === 'TOO_LARGE' ? new FirmTrussError(error.code, error.message) : error),
      );
    const last = new Build(store, request, { alone: true, write }, monitor);
    if (await last.round()) return last.inMemory;
    throw new FirmTrussError('CONFLICT', `The graph ${quote(graph.name)} changed while its index was built.`);
  });
}

class Build {
  inMemory: MemoryIndex | undefined;

  constructor(
    private readonly store: Store,
    private readonly request: BuildRequest,
    private readonly writer: Writer,
    private readonly monitor: WorkMonitor,
  ) {}

  /** False where one of our writes changed the graph meanwhile; what was written still counts towards the next round. */
  async round(): Promise<boolean> {
    const { store, monitor } = this;
    const { job, thorough } = this.request;
    const graph = this.request.version.definition;
    let version = await store.readVersion(graph.name);
    if (graph.indexStorage === 'MEMORY') {
      const built = await buildInMemory(store, version, this.request, monitor);
      this.inMemory = built ?? undefined;
      return built !== null && this.write(version, built, null);
    }
    // Shuts out an earlier builder, whose last batch could otherwise land after our comparison.
    if (!this.writer.alone && !version.state.index?.whole && version.state.index?.builder !== job) {
      await this.locked(async (transaction, record) => this.claim(transaction, record));
      version = await store.readVersion(graph.name);
    }
    const reader = new GraphReader(store, version, monitor);
    const { index } = version.state;
    const previous = index?.whole && !thorough ? reader.read((context) => readPreviousIndex(context, index)) : null;
    const changes = await findChanges(reader, previous, monitor);
    if (!changes) return false;
    const { points, packs } = await this.packChanges(reader, changes);
    return this.write(version, { summary: changes.graph.summary, index: indexOf(changes, points) }, packs);
  }

  /** From the previous index where few links have changed, and else from a decomposition. */
  private async packChanges(reader: GraphReader, { graph: { named }, since }: Changes) {
    const { monitor } = this;
    const repaired = since && (await repairPacks(since.previous, named, since.difference.links, monitor));
    if (repaired) return repaired;
    const skylines = decompose(named.graph, monitor);
    const packs = await reader.read(({ runner, definition }) =>
      compareIndex(runner, definition, { named, skylines }, monitor),
    );
    return { points: storedPoints(skylines), packs };
  }

  /** What fits one transaction goes in with the record, so that readers have the previous index until then. */
  private async write(
    version: GraphVersion,
    { summary, index }: { summary: Summary; index: StoredIndex },
    packs: PackChanges | null,
  ): Promise<boolean> {
    const { definition } = version;
    const [first, second] = packs ? packBatches(definition, packs.packs()) : [];
    const finish = (stamp: string | null, rows?: unknown[]) =>
      this.locked(async (transaction, record) => {
        if (record.stamp !== stamp) return false;
        if (rows) transaction.send(packWrite(definition, rows));
        const integerKeys = definition.origin === 'LINKED';
        if (packs?.keyless) transaction.send(statement('index/clearKeyless', { integerKeys }, namesOf(definition)));
        // A new layer table makes old readings of the same packs wrong.
        const old = record.state.index;
        const same = !packs || (!first && old?.whole && old.layers.length === index.layers.length);
        const next = same ? record.stamp : randomUUID();
        const context = { runner: transaction, definition, now: version.now, monitor: this.monitor };
        const displaced = packs && version.feed ? await findDisplaced(context, version.feed, packs.packOf) : {};
        const verified = verificationOf(index, displaced ? version : { ...version, feed: undefined }, next);
        const state = { summary, verified, index: { ...index, ...displaced } };
        this.store.records.update(transaction, { ...record, stamp: next, state }, { indexed: true });
        // An index in memory ends with its server.
        if (packs) await markDone(transaction, this.request.job);
        return true;
      });
    const inBatches = async (all: PackChanges) => finish(await this.writeInBatches(version, all));
    if (packs && second) return inBatches(packs);
    return finish(version.stamp, first).catch((error) =>
      packs && kindOf(error) === 'TOO_LARGE' ? inBatches(packs) : Promise.reject(error),
    );
  }

  /** Returns the stamp that the graph has if nothing but this changed it since it was read, or else null. */
  private async writeInBatches(version: GraphVersion, packs: PackChanges): Promise<string | null> {
    const claimed = await this.locked(async (transaction, record) => {
      const overtaken = record.stamp !== version.stamp;
      // Then the differences may be no more than an edit's own work on a sound index.
      if (overtaken && record.state.index?.whole && isVerified({ ...version, ...record })) return null;
      const stamp = this.claim(transaction, record);
      return { stamp: overtaken ? null : stamp };
    });
    if (!claimed) return null;
    const { definition } = version;
    // A batch is sent without waiting for the lock, so that the next is in Neo4j already when this one commits.
    const write = async (transaction: Transaction, rows: readonly unknown[]) => {
      const [record] = await Promise.all([
        this.store.lock(transaction, this.request.version.definition),
        transaction.rows(packWrite(definition, rows)),
      ]);
      if (record.state.index?.builder !== this.request.job)
        throw new FirmTrussError('CANCELLED', 'Another build has taken over.');
    };
    await writeBatches(this.writer, this.batches(definition, packs), write, this.writer.alone ? 1 : 2);
    return claimed.stamp;
  }

  private *batches(definition: Definition, packs: PackChanges): Generator<unknown[]> {
    let done = 0;
    for (const rows of packBatches(definition, packs.packs())) {
      this.monitor.progress('Writing the index', done / packs.count);
      this.monitor.spend(rows.length);
      yield rows;
      done += rows.length;
    }
  }

  /** Runs a step under the graph's lock, on its present record. */
  private locked<T>(step: (transaction: Transaction, record: GraphRecord) => Promise<T>): Promise<T> {
    const { definition } = this.request.version;
    return this.writer.write(async (transaction) => step(transaction, await this.store.lock(transaction, definition)));
  }

  /** From here until the build is done, nobody reads the packs and edits leave them alone. */
  private claim(transaction: Transaction, record: GraphRecord): string {
    const stamp = randomUUID();
    const { summary, verified, index } = record.state;
    const state = {
      summary,
      verified: verified?.stamp === record.stamp ? { ...verified, stamp } : null,
      index: { layers: index?.layers ?? [], points: index?.points ?? null, whole: false, builder: this.request.job },
    };
    this.store.records.update(transaction, { ...record, stamp, state });
    return stamp;
  }
}
