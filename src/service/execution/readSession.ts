import { hasCode } from '../../core/error.js';
import type { Watch } from '../../core/watch.js';
import { DamagedIndex, packVertex } from '../../firmtruss/pack.js';
import { readIndexedGraph, readPacks } from '../../indexing/packs.js';
import { indexedGraphOf, namedGraphOf, type Snapshot, snapshotOf } from '../../indexing/snapshot.js';
import { type Cache, type Memo, privateMemo, scoped } from '../../runtime/cache.js';
import type { RawAttributes } from '../../search/attributed/features.js';
import { edgeCountOf } from '../../store/definition.js';
import { type NamedEdge, PlainLayers } from '../../store/layers/plainLayers.js';
import {
  type AroundBounds,
  BYTES_PER_EDGE,
  canPassOverHubs,
  needsTransaction,
  readEdgesAround,
  readWholeGraph,
} from '../../store/layers/readEdges.js';
import { ScannedGraph } from '../../store/layers/scannedGraph.js';
import type { ReadContext } from '../../store/readContext.js';
import { ChangingVertices, type Confirmation, confirm, type Rereadable } from '../../store/versions/confirm.js';
import { GraphReader } from '../../store/versions/graphReader.js';
import { readAttributes } from '../../store/vertices/vertices.js';
import { enforce, type Limits } from '../limits.js';
import type { TaskContext } from '../threads/taskContext.js';
import { HubReads } from './hubReads.js';
import { KeyedReads } from './keyedReads.js';
import { PackCache } from './packCache.js';
import { cacheNameOf, Interruption, type ReadPlan } from './plan.js';

/** A vertex costs about this many times as much by key as in a scan. */
const KEYED_COST = 6;
/** Below this many edges, neither way of reading takes long. */
const SMALL_GRAPH = 20_000;
/** The driver decodes a vertex's row in one go, at about a microsecond a relationship. */
const TOO_LARGE_FOR_MAIN_THREAD: AroundBounds['large'] = {
  mostRelationships: 10_000,
  stop() {
    throw new Interruption('TOO_LARGE');
  },
};
const CONFIRM_MILLISECONDS = 1000;

/** Null for all. */
type Layers = readonly string[] | null;

/** The reads of one attempt. It keeps what it has read, so that it can confirm it, and shares what is of the plan's version. */
export class ReadSession {
  verticesRead = 0;
  snapshot: Snapshot | undefined;
  readonly limits: Limits;
  readonly watch: Watch;
  private readonly cache: Cache;
  private readonly reader: GraphReader;
  private readonly sharedMemo: Memo | null;
  private ownMemo = privateMemo();
  private readonly packCache: PackCache;
  private readonly packReads: KeyedReads<Uint8Array>;
  /** By the layers whose edges count. */
  private readonly hubReads = new Map<string, HubReads>();
  private readonly onMainThread: boolean;
  private readonly attributeReads = new Map<string, KeyedReads<RawAttributes>>();
  /** All that the operation's result rests on. */
  private readonly parts: Rereadable[] = [];
  private scanned: ScannedGraph | undefined;
  private hasNewReads = false;

  constructor(
    { store, cache, limits, watch, main }: TaskContext,
    readonly plan: ReadPlan,
  ) {
    const { version, index, snapshot } = plan;
    const name = cacheNameOf(plan);
    this.cache = cache;
    this.limits = limits;
    this.watch = watch;
    this.onMainThread = main;
    this.snapshot = snapshot;
    this.reader = new GraphReader(store, version, watch);
    this.sharedMemo = name === null ? null : scoped(cache, name);
    const layers = index
      ? (snapshot ?? version.state.index)?.layers
      : version.state.summary.layers.map((layer) => layer.name);
    this.packCache = PackCache.open(name === null ? privateMemo() : cache, name ?? '', layers ?? []);
    this.packReads = this.keyed(
      (keys) => this.loadPacks(keys),
      (keys) => this.readEdges(keys),
    );
  }

  get readMs(): number {
    return this.reader.readMs;
  }

  /** Whether another program has committed since the plan's version. That leaves an index's packs alone. */
  get disturbed(): boolean {
    return this.reader.disturbed;
  }

  get isUnconfirmed(): boolean {
    return !this.plan.index && this.disturbed && this.hasNewReads;
  }

  /** The names behind the packs' layer numbers. May grow. */
  get layers(): readonly string[] {
    return this.packCache.layers;
  }

  /** For what is derived from packs as they are read. Without the index, a later read may be of another state. */
  get regionMemo(): Memo {
    return (this.plan.index && this.sharedMemo) || this.ownMemo;
  }

  /** For what is derived from the whole graph. */
  get wholeMemo(): Memo {
    return (this.isOfPlan && this.sharedMemo) || this.ownMemo;
  }

  /** In the keys' order; undefined for a key that is no vertex. `growing` says that more reads are likely to follow. */
  packs(keys: readonly string[], growing = false): Promise<(Uint8Array | undefined)[]> {
    if (growing && this.scanIsCheaper(keys)) return Promise.reject(new Interruption('SCAN_IS_CHEAPER'));
    return this.packReads.get(keys);
  }

  /** Whether hubs are left in Neo4j. Otherwise their packs are read like any other. */
  get passesOverHubs(): boolean {
    return !this.plan.index && canPassOverHubs(this.plan.version.definition);
  }

  /** Reads the packs of these vertices but for some that have more than `mostEdges` edges in `layers`, and gives those. */
  async passOverHubs(keys: readonly string[], mostEdges: number, layers: Layers): Promise<Set<string>> {
    const unread = this.passesOverHubs ? keys.filter((key) => !this.holdsPack(key)) : [];
    if (unread.length === 0) return new Set();
    if (this.scanIsCheaper(unread)) throw new Interruption('SCAN_IS_CHEAPER');
    const areHubs = await this.hubReadsIn(layers).areHubs(unread, mostEdges);
    return new Set(unread.filter((_, i) => areHubs[i]));
  }

  /** Saves a round trip where the next reads are of these vertices and then of their neighbours but for hubs. */
  async readAhead(keys: readonly string[], mostEdges: number): Promise<void> {
    const unread = this.passesOverHubs && !this.snapshot ? keys.filter((key) => !this.holdsPack(key)) : [];
    if (unread.length === 0) return;
    if (this.scanIsCheaper(unread)) throw new Interruption('SCAN_IS_CHEAPER');
    await this.hubReadsIn(null).readAhead(unread, mostEdges);
  }

  /** Only where it `passesOverHubs`. The layers are numbered as in the packs. */
  async edgesAmong(keys: readonly string[], mostEdges: number, layers: Layers): Promise<[string, string, number][]> {
    const edges = await this.hubReadsIn(layers).edgesAmong(keys, mostEdges);
    return edges.map(([from, to, layer]) => [from, to, this.packCache.layerNumber(layer)]);
  }

  holdsPack(key: string): boolean {
    return this.packReads.holds(key) || this.packCache.get(key) !== undefined;
  }

  /** Whether the limits allow the whole graph to be read. */
  get mayScan(): boolean {
    const { summary } = this.plan.version.state;
    const fits = BYTES_PER_EDGE * edgeCountOf(summary) <= this.limits.maxSearchMegabytes * 2 ** 20;
    return fits && this.verticesRead + summary.vertexCount <= this.limits.maxVerticesRead;
  }

  async attributes(keys: readonly string[], names: readonly string[]): Promise<RawAttributes[]> {
    if (names.length === 0) return keys.map(() => undefined);
    const read = (some: readonly string[]) => {
      this.watch.spend(5000 * some.length);
      return this.read((context) => readAttributes(context, some, names));
    };
    const reads = this.attributeReads.get(JSON.stringify(names)) ?? this.keyed(read, read);
    this.attributeReads.set(JSON.stringify(names), reads);
    return reads.get(keys);
  }

  async whole(): Promise<Snapshot> {
    const { version, index } = this.plan;
    const options = { megabytes: this.limits.maxSearchMegabytes };
    if (!this.snapshot) {
      const { summary } = version.state;
      this.count(summary.vertexCount, 0);
      this.needMemory(BYTES_PER_EDGE * edgeCountOf(summary));
      this.watch.spend(200 * (summary.vertexCount + edgeCountOf(summary)));
      this.snapshot = snapshotOf(
        index
          ? await this.read((context) => readIndexedGraph(context, version.state.index?.layers ?? []))
          : await this.read((context) => readWholeGraph(context, options), needsTransaction(version.definition)),
      );
      this.count(this.snapshot.graph.vertexCount);
    }
    const { summary } = this.snapshot;
    if (!index && summary && !this.scanned) {
      this.scanned = new ScannedGraph(
        { named: namedGraphOf(this.snapshot), summary },
        this.reader,
        options,
        this.watch,
      );
      this.parts.push(this.scanned);
    }
    return this.snapshot;
  }

  /** Values that the operation's result rests on, and that `confirm` therefore covers. */
  keyed<Value>(...reads: ConstructorParameters<typeof KeyedReads<Value>>): KeyedReads<Value> {
    const part = new KeyedReads(...reads);
    this.parts.push(part);
    return part;
  }

  /** Any read of this graph. On a quiet database its own bookmark shows, at no cost, that it is of the plan's version. */
  async read<T>(work: (context: ReadContext) => Promise<T>, together = false): Promise<T> {
    this.hasNewReads = true;
    const value = await this.reader.read(work, together).catch(async (error) => {
      // What looks like damage or a repeated key may be a write that was half visible.
      if (error instanceof DamagedIndex || hasCode(error, 'BAD_USER_INPUT')) await this.stopIfEdited({ force: true });
      throw error;
    });
    // Once it is clear that all has to be confirmed, there is nothing more to learn here.
    if (this.isOfPlan) await this.stopIfEdited();
    return value;
  }

  /** Reads everything again, and keeps the new values. Where they differ, the operation has to be run again. */
  async confirm(): Promise<Confirmation> {
    const name = `changing ${this.plan.version.definition.id}`;
    const changing = this.cache.get<ChangingVertices>(name) ?? new ChangingVertices();
    this.cache.set(name, changing, ChangingVertices.mostBytes);
    const confirmation = await confirm(this.reader, this.parts, changing, CONFIRM_MILLISECONDS);
    this.hasNewReads = false;
    if (!confirmation.changed) return confirmation;
    await this.stopIfEdited();
    this.ownMemo = privateMemo();
    if (this.scanned) this.snapshot = snapshotOf(this.scanned.graph);
    return confirmation;
  }

  needMemory(bytes: number): void {
    const megabytes = bytes / 2 ** 20;
    enforce(this.limits, 'maxSearchMegabytes', megabytes, `This search needs about ${Math.ceil(megabytes)} MB`);
  }

  private get isOfPlan(): boolean {
    return this.plan.index !== null || !this.disturbed;
  }

  private async stopIfEdited(options?: { force: boolean }): Promise<void> {
    if (await this.reader.isEdited(options)) throw new Interruption('EDITED');
  }

  /** From the cache, else from an index in memory, and else from Neo4j. */
  private async loadPacks(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { packCache, watch } = this;
    const packs = new Map<string, Uint8Array>();
    const missing = keys.filter((key) => {
      const pack = packCache.get(key);
      return !(pack && packs.set(key, pack));
    });
    // After a confirmation, the cache is of an earlier state than what is held.
    this.hasNewReads = true;
    if (missing.length === 0) return packs;
    const found = this.snapshot?.skylines ? packsOf(this.snapshot, missing, watch) : await this.readFresh(missing);
    for (const [key, pack] of found) {
      packs.set(key, pack);
      if (this.isOfPlan) packCache.set(key, pack);
    }
    return packs;
  }

  private readFresh(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { version, index } = this.plan;
    const { summary } = version.state;
    this.count(keys.length);
    const meanDegree = (2 * edgeCountOf(summary)) / Math.max(1, summary.vertexCount);
    this.watch.spend(keys.length * (1000 + 2 * meanDegree));
    return index ? this.read(({ runner, definition }) => readPacks(runner, definition, keys)) : this.readEdges(keys);
  }

  private hubReadsIn(layers: Layers): HubReads {
    const known = this.hubReads.get(JSON.stringify(layers));
    if (known) return known;
    const findHubs = async (keys: readonly string[], mostEdges: number, withNeighbours: boolean) => {
      const hubs: string[] = [];
      this.count(keys.length, 0);
      this.watch.spend(1000 * keys.length);
      const packs = await this.readEdges(keys, {
        hubs: { mostEdges, layers, found: (key) => hubs.push(key) },
        withNeighbours,
      });
      this.count(packs.size);
      for (const [key, pack] of packs) {
        this.packReads.offer(key, pack);
        if (this.isOfPlan) this.packCache.set(key, pack);
      }
      return hubs;
    };
    const readAmong = (keys: readonly string[], mostEdges: number): Promise<NamedEdge[]> =>
      this.read((context) => new PlainLayers(context).readAmong(keys, { mostEdges, layers }));
    const reads = new HubReads(findHubs, readAmong, this.watch);
    this.hubReads.set(JSON.stringify(layers), reads);
    this.parts.push(reads);
    return reads;
  }

  private async readEdges(keys: readonly string[], bounds?: AroundBounds): Promise<Map<string, Uint8Array>> {
    const together = needsTransaction(this.plan.version.definition);
    const large = this.onMainThread ? TOO_LARGE_FOR_MAIN_THREAD : undefined;
    const edges = await this.read((context) => readEdgesAround(context, keys, { ...bounds, large }), together);
    return new Map(Array.from(edges, ([key, some]) => [key, this.packCache.packEdges(some)]));
  }

  private scanIsCheaper(keys: readonly string[]): boolean {
    const { summary } = this.plan.version.state;
    const edgeCount = edgeCountOf(summary);
    const isMuch = (count: number) =>
      this.snapshot
        ? count > 0
        : edgeCount > SMALL_GRAPH && (this.verticesRead + count) * KEYED_COST > summary.vertexCount;
    if (this.snapshot?.skylines || this.plan.scan || !isMuch(keys.length)) return false;
    const unread = keys.filter((key) => !this.holdsPack(key)).length;
    return unread > 0 && isMuch(unread) && this.mayScan;
  }

  /** Checks that `vertices` more may be read, and counts `counted` of them. */
  private count(vertices: number, counted = vertices): void {
    const total = this.verticesRead + vertices;
    enforce(this.limits, 'maxVerticesRead', total, `This search would read ${total} vertices or more`);
    this.verticesRead += counted;
  }
}

function packsOf(snapshot: Snapshot, keys: readonly string[], watch: Watch): Map<string, Uint8Array> {
  const { named, skylines } = indexedGraphOf(snapshot);
  const packs = new Map<string, Uint8Array>();
  for (const key of keys) {
    const vertex = named.keys.find(key);
    if (vertex < 0) continue;
    watch.spend(100 * (1 + named.graph.arcEnd[vertex] - named.graph.arcStart[vertex]));
    packs.set(key, packVertex(named, skylines, vertex));
  }
  return packs;
}
