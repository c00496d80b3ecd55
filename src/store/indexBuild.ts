// Build, check and repair are one routine: compute the index, compare it with what is stored, and write what differs.
import { randomUUID } from 'node:crypto';
import { FirmTrussError } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import { decompose } from '../firmtruss/decompose.js';
import type { Transaction } from './database.js';
import { type GraphRecord, namesOf } from './definition.js';
import { needsTransaction, readWholeGraph, type WholeGraph } from './edges.js';
import { compareIndex, type Differences, type IndexedGraph, packWrites, storedPoints } from './packs.js';
import { statement } from './statement.js';
import type { Store } from './store.js';
import { isVerified, type View, verificationAt } from './view.js';

/** Rounds that an edit may overtake. The next one makes edits wait. */
const OPTIMISTIC_ROUNDS = 2;

export interface Built extends IndexedGraph, WholeGraph {
  /** The look that the graph was read after. */
  readonly view: View;
}

/** Runs a step under the graph's lock, on its present record. */
type Locked = <T>(step: (transaction: Transaction, record: GraphRecord) => Promise<T>) => Promise<T>;

/** `job` must hold the graph's build lease. Returns null where an edit showed the index to be fresh after all. */
export async function buildIndex(
  store: Store,
  graph: { name: string; id: string },
  job: string,
  watch: Watch,
): Promise<Built | null> {
  const locked: Locked = (step) =>
    store.database.write(async (transaction) => step(transaction, await store.lock(transaction, graph)));
  const build = new Build(store, graph.name, job, watch);
  for (let round = 0; round < OPTIMISTIC_ROUNDS; round++) {
    const built = await build.round(locked);
    if (built) return built;
    const view = await store.view(graph.name);
    if (isVerified(view) && view.state.index?.whole && view.definition.indexStorage === 'NODES') return null;
  }
  return store.database.write(async (transaction) => {
    await store.lock(transaction, graph);
    return build.round(async (step) => step(transaction, await store.lock(transaction, graph)), true);
  });
}

class Build {
  constructor(
    private readonly store: Store,
    private readonly name: string,
    private readonly job: string,
    private readonly watch: Watch,
  ) {}

  /**
   * Null where one of our writes changed the graph meanwhile; what was written still counts towards the next round.
   * `alone` says that `locked` is one transaction, whose changes the reads cannot see.
   */
  async round(locked: Locked, alone = false): Promise<Built | null> {
    const { store, watch } = this;
    let view = await store.view(this.name);
    const onNodes = view.definition.indexStorage === 'NODES';
    // Shuts out an earlier builder, whose last batch could otherwise land after our comparison.
    if (onNodes && !alone && !view.state.index?.whole && view.state.index?.builder !== this.job) {
      await locked(async (transaction, record) => this.claim(transaction, record));
      view = await store.view(this.name);
    }
    const built = await this.compute(view);
    let stamp: string | null = view.stamp;
    if (onNodes) {
      const { value: differences } = await store.database.read(
        (runner) => compareIndex(runner, view.definition, built, watch),
        {
          after: view.until,
        },
      );
      if (differences.count > 0) stamp = await this.write(locked, built, differences);
    }
    return locked(async (transaction, record) => {
      if (record.stamp !== stamp) return null;
      const index = { layers: built.named.layers, points: storedPoints(built.skylines), whole: true };
      // A new layer table makes old readings of the same packs wrong.
      const same = !onNodes || (record.state.index?.whole && record.state.index.layers.length === index.layers.length);
      const next = same ? record.stamp : randomUUID();
      const state = { summary: built.summary, verified: verificationAt(view, next), index };
      store.records.update(transaction, { ...record, stamp: next, state });
      return built;
    });
  }

  private async compute(view: View): Promise<Built> {
    const { definition, state, now } = view;
    const { watch } = this;
    watch.progress('Reading the graph', 0);
    const hints = { layerOrder: state.index?.layers, expectedVertices: state.summary.vertexCount };
    const { value: whole } = await this.store.database.read(
      (runner) => readWholeGraph({ runner, definition, now, watch }, hints),
      {
        after: view.until,
        together: needsTransaction(definition),
      },
    );
    return { ...whole, view, skylines: decompose(whole.named.graph, watch) };
  }

  /** Returns the stamp that the graph has if nothing but this changed it since it was read, or else null. */
  private async write(locked: Locked, { view }: Built, differences: Differences): Promise<string | null> {
    const { definition } = view;
    const claimed = await locked(async (transaction, record) => {
      const overtaken = record.stamp !== view.stamp;
      // Then the differences may be no more than an edit's own work on a sound index.
      if (overtaken && record.state.index?.whole && isVerified({ ...view, ...record })) return null;
      const integerKeys = definition.origin === 'LINKED';
      if (differences.keyless) transaction.send(statement('index/clearKeyless', { integerKeys }, namesOf(definition)));
      const stamp = this.claim(transaction, record);
      return { stamp: overtaken ? null : stamp };
    });
    if (!claimed) return null;
    let written = 0;
    for (const { query, count } of packWrites(definition, differences.packs())) {
      this.watch.progress('Writing the index', written / differences.count);
      this.watch.spend(count);
      await locked(async (transaction, record) => {
        if (record.state.index?.builder !== this.job)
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
      index: { layers: index?.layers ?? [], points: index?.points ?? null, whole: false, builder: this.job },
    };
    this.store.records.update(transaction, { ...record, stamp, state });
    return stamp;
  }
}
