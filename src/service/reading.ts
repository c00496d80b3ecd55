import { hasCode } from '../core/error.js';
import type { Watch } from '../core/watch.js';
import { DamagedIndex, packVertex } from '../firmtruss/pack.js';
import type { Memo } from '../search/memorySource.js';
import type { Runner } from '../store/database.js';
import { edgeCountOf } from '../store/definition.js';
import { type EdgeSource, needsTransaction, readEdgesAround, readWholeGraph, type WholeGraph } from '../store/edges.js';
import type { Mark } from '../store/mark.js';
import { type IndexedGraph, readIndexedGraph, readPacks } from '../store/packs.js';
import type { Store } from '../store/store.js';
import { isUndisturbed, type Moment, type View } from '../store/view.js';
import { privateMemo, scoped } from './cache.js';
import { enforce, type Limits } from './limits.js';
import { Shelf } from './shelf.js';
import { ChangedByOthers, ChangedByUs, WantsWhole } from './signals.js';
import { namedGraphOf, type Snapshot, snapshotOf } from './snapshot.js';

/** What one attempt at a question reads, and how. Plain data, so it crosses threads. */
export interface Plan {
  readonly view: View;
  /** Whether to read the index instead of the relationships. */
  readonly indexed: boolean;
  /** Whether to go on after another program's write, instead of starting again. */
  readonly tolerant: boolean;
  /** Names what is read, for the caches. Null where the view has no version. */
  readonly generation: string | null;
  /** The whole graph of that generation, if it has been read before. */
  readonly snapshot?: Snapshot;
}

/** A vertex costs about this many times as much by key as in a scan. */
const KEYED_COST = 6;
/** Below this many edges, neither way of reading takes long. */
const SMALL_GRAPH = 20_000;
const BYTES_PER_EDGE = 120;

/**
 * The reads of one attempt. Neo4j gives no snapshot across statements, so after each read this makes sure that the
 * graph is still the one in the view. On a quiet database the read's own bookmark shows that, at no cost.
 */
export class Reading {
  verticesRead = 0;
  readMs = 0;
  /** Whether another program wrote meanwhile. */
  disturbed = false;
  snapshot: Snapshot | undefined;
  readonly memo: Memo;
  readonly shelf: Shelf;
  private confirmed: Moment;

  constructor(
    private readonly store: Store,
    readonly plan: Plan,
    cache: Memo,
    readonly limits: Limits,
    readonly watch: Watch,
  ) {
    const { view, generation, indexed } = plan;
    this.confirmed = view;
    this.snapshot = plan.snapshot;
    // Edges read beside another program's writes may be true of no version. Those writes leave the packs alone.
    this.memo = generation === null || (plan.tolerant && !indexed) ? privateMemo() : scoped(cache, generation);
    const layers = indexed
      ? (plan.snapshot ?? view.state.index)?.layers
      : view.state.summary.layers.map((layer) => layer.name);
    this.shelf = this.memo.get('shelf') ?? new Shelf(layers ?? []);
    this.memo.set('shelf', this.shelf, this.shelf.bytes);
  }

  /** In the keys' order; undefined for a key that is no vertex. `growing` says that more reads are likely to follow. */
  async packs(keys: readonly string[], growing = false): Promise<(Uint8Array | undefined)[]> {
    const { shelf } = this;
    const missing = [...new Set(keys.filter((key) => !shelf.packs.has(key)))];
    if (missing.length > 0) {
      await this.shelve(missing, growing);
      this.memo.set('shelf', shelf, shelf.bytes);
    }
    return keys.map((key) => shelf.packs.get(key));
  }

  async whole(): Promise<Snapshot> {
    if (this.snapshot) return this.snapshot;
    const { view, indexed } = this.plan;
    const { summary, index } = view.state;
    this.count(summary.vertexCount, 0);
    this.needMemory(BYTES_PER_EDGE * edgeCountOf(summary));
    this.watch.spend(200 * (summary.vertexCount + edgeCountOf(summary)));
    const whole = await this.read<IndexedGraph | WholeGraph>((source) =>
      indexed
        ? readIndexedGraph(source.runner, view.definition, index?.layers ?? [], this.watch)
        : readWholeGraph(source, { megabytes: this.limits.maxSearchMegabytes }),
    );
    this.count(whole.named.graph.vertexCount);
    this.snapshot = snapshotOf(whole);
    return this.snapshot;
  }

  needMemory(bytes: number): void {
    const megabytes = bytes / 2 ** 20;
    enforce(this.limits, 'maxSearchMegabytes', megabytes, `This search needs about ${Math.ceil(megabytes)} MB`);
  }

  /** Any read of this graph. What it returns is true of the view, or, in a tolerant plan, of some moments since. */
  async read<T>(work: (source: EdgeSource) => Promise<T>): Promise<T> {
    const { definition, now } = this.plan.view;
    const { database } = this.store;
    const { since, until } = this.confirmed;
    const started = performance.now();
    const run = (runner: Runner) => work({ runner, definition, now, watch: this.watch });
    const settled = since.bookmark === until.bookmark && !database.routed;
    try {
      const options = {
        after: settled ? undefined : until,
        together: !this.plan.indexed && needsTransaction(definition),
      };
      const { value, mark } = await database.read(run, options).catch(async (error) => {
        // What looks like damage or a repeated key may be a write that was half visible.
        if (error instanceof DamagedIndex || hasCode(error, 'BAD_USER_INPUT')) await this.confirm(null);
        throw error;
      });
      await this.confirm(mark);
      return value;
    } finally {
      this.readMs += performance.now() - started;
    }
  }

  private async confirm(mark: Mark | null): Promise<void> {
    if (mark?.bookmark === this.confirmed.since.bookmark) return;
    const { view, tolerant } = this.plan;
    const later = await this.store.ledger.view(view.definition.name);
    if (later?.stamp !== view.stamp) throw new ChangedByUs();
    if (!isUndisturbed(this.confirmed, later)) {
      if (!tolerant) throw new ChangedByOthers();
      this.disturbed = true;
    }
    this.confirmed = later;
  }

  private async shelve(keys: readonly string[], growing: boolean): Promise<void> {
    const { shelf, snapshot, watch } = this;
    const { view, indexed } = this.plan;
    if (snapshot?.skylines) {
      const named = namedGraphOf(snapshot);
      for (const key of keys) {
        const vertex = named.keys.find(key);
        if (vertex < 0) continue;
        watch.spend(100 * (1 + named.graph.arcEnd[vertex] - named.graph.arcStart[vertex]));
        shelf.put(key, packVertex(named, snapshot.skylines, vertex));
      }
      return;
    }
    const { summary } = view.state;
    const edgeCount = edgeCountOf(summary);
    const keyed = this.verticesRead + keys.length;
    const scanIsCheaper = snapshot || (edgeCount > SMALL_GRAPH && keyed * KEYED_COST > summary.vertexCount);
    if (growing && scanIsCheaper && this.mayReadWhole()) throw new WantsWhole();
    this.count(keys.length);
    const meanDegree = (2 * edgeCount) / Math.max(1, summary.vertexCount);
    watch.spend(keys.length * (1000 + meanDegree * (indexed ? 2 : 200)));
    if (indexed) {
      for (const [key, pack] of await this.read(({ runner }) => readPacks(runner, view.definition, keys)))
        shelf.put(key, pack);
    } else {
      for (const [key, edges] of await this.read((source) => readEdgesAround(source, keys))) shelf.putEdges(key, edges);
    }
  }

  private mayReadWhole(): boolean {
    const { summary } = this.plan.view.state;
    const fits = BYTES_PER_EDGE * edgeCountOf(summary) <= this.limits.maxSearchMegabytes * 2 ** 20;
    return fits && this.verticesRead + summary.vertexCount <= this.limits.maxVerticesRead;
  }

  /** Checks that `vertices` more may be read, and counts `counted` of them. */
  private count(vertices: number, counted = vertices): void {
    const total = this.verticesRead + vertices;
    enforce(this.limits, 'maxVerticesRead', total, `This search would read ${total} vertices or more`);
    this.verticesRead += counted;
  }
}
