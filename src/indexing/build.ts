// Build, check and repair are one routine: read the graph, find how the index differs from it, and write that.
import { randomUUID } from 'node:crypto';
import { FirmTrussError, quote } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import { decompose } from '../firmtruss/decompose.js';
import { type GraphRecord, namesOf, type StoredIndex, type Summary } from '../store/definition.js';
import type { Transaction } from '../store/neo4j/database.js';
import { statement } from '../store/neo4j/statement.js';
import type { Store } from '../store/store.js';
import { GraphReader } from '../store/versions/graphReader.js';
import { type GraphVersion, isVerified, verificationAt } from '../store/versions/graphVersion.js';
import { type Changes, findChanges } from './findChanges.js';
import { compareIndex, type PackChanges, packWrites, readPreviousIndex, storedPoints } from './packs.js';
import { indexedGraphOf, type Snapshot, snapshotOf } from './snapshot.js';
import { repairPacks } from './update.js';

/** Rounds that an edit may overtake. The next one makes edits wait. */
const OPTIMISTIC_ROUNDS = 2;

export interface BuildRequest {
  readonly graph: { readonly name: string; readonly id: string };
  /** Must hold the graph's build lease. */
  readonly job: string;
  /** Trust nothing that is stored: decompose the graph, and compare every property. */
  readonly thorough: boolean;
  /** Where the index is kept in memory, the one that is there. */
  readonly held?: MemoryIndex;
}

export interface MemoryIndex {
  /** What the graph was read after. */
  readonly version: GraphVersion;
  readonly snapshot: Snapshot;
  readonly index: StoredIndex;
}

/** Runs a step under the graph's lock, on its present record. */
type Locked = <T>(step: (transaction: Transaction, record: GraphRecord) => Promise<T>) => Promise<T>;

/** Returns the index where it is to be kept in memory. */
export async function buildIndex(store: Store, request: BuildRequest, watch: Watch): Promise<MemoryIndex | undefined> {
  const { graph } = request;
  const locked: Locked = (step) =>
    store.database.write(async (transaction) => step(transaction, await store.lock(transaction, graph)));
  const build = new Build(store, request, watch);
  for (let round = 0; round < OPTIMISTIC_ROUNDS; round++) {
    if (await build.round(locked)) return build.inMemory;
    const version = await store.readVersion(graph.name);
    if (isVerified(version) && version.state.index?.whole && version.definition.indexStorage === 'NODES')
      return undefined;
  }
  return store.database.write(async (transaction) => {
    await store.lock(transaction, graph);
    if (await build.round(async (step) => step(transaction, await store.lock(transaction, graph)), true))
      return build.inMemory;
    throw new FirmTrussError('CONFLICT', `The graph ${quote(graph.name)} changed while its index was built.`);
  });
}

class Build {
  inMemory: MemoryIndex | undefined;

  constructor(
    private readonly store: Store,
    private readonly request: BuildRequest,
    private readonly watch: Watch,
  ) {}

  /**
   * False where one of our writes changed the graph meanwhile; what was written still counts towards the next round.
   * `alone` says that `locked` is one transaction, whose changes the reads cannot see.
   */
  async round(locked: Locked, alone = false): Promise<boolean> {
    const { store, watch } = this;
    const { graph, job, thorough, held } = this.request;
    let version = await store.readVersion(graph.name);
    const onNodes = version.definition.indexStorage === 'NODES';
    // Shuts out an earlier builder, whose last batch could otherwise land after our comparison.
    if (onNodes && !alone && !version.state.index?.whole && version.state.index?.builder !== job) {
      await locked(async (transaction, record) => this.claim(transaction, record));
      version = await store.readVersion(graph.name);
    }
    const reader = new GraphReader(store, version, watch);
    const readPrevious = async () => {
      if (thorough) return null;
      if (onNodes) return reader.read((context) => readPreviousIndex(context, version.state.index));
      return held ? { ...indexedGraphOf(held.snapshot), index: held.index, missing: [] } : null;
    };
    const changes = await findChanges(reader, readPrevious, watch);
    if (!changes) return false;

    const { summary } = changes.graph;
    const index = { layers: changes.graph.named.layers, whole: true, ...(changes.mixed && { mixed: true }) };
    if (onNodes) {
      const { points, packs } = await this.packChanges(reader, changes);
      return this.write(locked, version, { summary, index: { ...index, points } }, packs);
    }
    const indexed = this.decomposed(changes);
    const points = storedPoints(indexed.skylines);
    this.inMemory = { version, snapshot: snapshotOf({ ...indexed, summary }), index: { ...index, points } };
    return this.write(locked, version, { summary, index: this.inMemory.index }, null);
  }

  /** From the previous index where few links have changed, and else from a decomposition. */
  private async packChanges(reader: GraphReader, { graph: { named }, since }: Changes) {
    const { watch } = this;
    const repaired = since && (await repairPacks(since.previous, named, since.difference.links, watch));
    if (repaired) return repaired;
    const skylines = decompose(named.graph, watch);
    const packs = await reader.read(({ runner, definition }) =>
      compareIndex(runner, definition, { named, skylines }, watch),
    );
    return { points: storedPoints(skylines), packs };
  }

  private decomposed({ graph: { named }, since }: Changes) {
    const same =
      since?.difference.links.length === 0 &&
      since.difference.vertices.length === 0 &&
      since.previous.named.layers.length === named.layers.length;
    return same ? since.previous : { named, skylines: decompose(named.graph, this.watch) };
  }

  /** What fits one transaction goes in with the record, so that readers have the previous index until then. */
  private async write(
    locked: Locked,
    version: GraphVersion,
    { summary, index }: { summary: Summary; index: StoredIndex },
    packs: PackChanges | null,
  ): Promise<boolean> {
    const { definition } = version;
    const [first, second] = packs ? packWrites(definition, packs.packs()) : [];
    const stamp = packs && second ? await this.writeInBatches(locked, version, packs) : version.stamp;
    return locked(async (transaction, record) => {
      if (record.stamp !== stamp) return false;
      if (first && !second) transaction.send(first.query);
      const integerKeys = definition.origin === 'LINKED';
      if (packs?.keyless) transaction.send(statement('index/clearKeyless', { integerKeys }, namesOf(definition)));
      // A new layer table makes old readings of the same packs wrong.
      const old = record.state.index;
      const same = !packs || (!first && old?.whole && old.layers.length === index.layers.length);
      const next = same ? record.stamp : randomUUID();
      const state = { summary, verified: verificationAt(version, next), index };
      this.store.records.update(transaction, { ...record, stamp: next, state });
      return true;
    });
  }

  /** Returns the stamp that the graph has if nothing but this changed it since it was read, or else null. */
  private async writeInBatches(locked: Locked, version: GraphVersion, packs: PackChanges): Promise<string | null> {
    const claimed = await locked(async (transaction, record) => {
      const overtaken = record.stamp !== version.stamp;
      // Then the differences may be no more than an edit's own work on a sound index.
      if (overtaken && record.state.index?.whole && isVerified({ ...version, ...record })) return null;
      const stamp = this.claim(transaction, record);
      return { stamp: overtaken ? null : stamp };
    });
    if (!claimed) return null;
    let written = 0;
    for (const { query, count } of packWrites(version.definition, packs.packs())) {
      this.watch.progress('Writing the index', written / packs.count);
      this.watch.spend(count);
      await locked(async (transaction, record) => {
        if (record.state.index?.builder !== this.request.job)
          throw new FirmTrussError('CANCELLED', 'Another build has taken over.');
        await transaction.rows(query);
      });
      written += count;
    }
    return claimed.stamp;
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
