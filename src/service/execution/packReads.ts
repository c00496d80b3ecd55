import { type Memo, privateMemo, scoped } from '../../core/memo.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { packVertex } from '../../firmtruss/pack.js';
import { changedNeighbours } from '../../indexing/packedLinks.js';
import { edgesOfPack, readPacks } from '../../indexing/packs.js';
import { indexedGraphOf, type Snapshot } from '../../indexing/snapshot.js';
import type { Cache } from '../../runtime/cache.js';
import { edgeCountOf } from '../../store/definition.js';
import { type NamedEdge, PlainLayers } from '../../store/layers/plainLayers.js';
import { type AroundBounds, canPassOverHubs, needsTransaction, readEdgesAround } from '../../store/layers/readEdges.js';
import { SMALL_GRAPH } from '../../store/layers/scannedGraph.js';
import type { ReadContext } from '../../store/readContext.js';
import type { Rereadable } from '../../store/versions/confirm.js';
import { HubReads } from './hubReads.js';
import type { Held, Packs } from './indexMatch.js';
import { KeyedReads } from './keyedReads.js';
import { PackCache } from './packCache.js';
import { cacheNameOf, Interruption, type ReadPlan } from './plan.js';

/** A vertex costs about this many times as much by key as in a scan. */
const KEYED_COST = 6;
const BYTES_PER_NAMED_EDGE = 120;
/** With more neighbours, a round trip is a small part of the cost. */
const MOST_READ_AHEAD = 150;
const MOST_BYTES_AHEAD = 100 * MOST_READ_AHEAD;
/** The driver decodes a vertex's row in one go, at about a microsecond a relationship. */
const TOO_LARGE_FOR_MAIN_THREAD: AroundBounds['large'] = {
  mostRelationships: 10_000,
  stop() {
    throw new Interruption('TOO_LARGE');
  },
};

/** Null for all. */
type Layers = readonly string[] | null;

/** What this needs of the ReadSession that it belongs to. */
export interface Session {
  readonly plan: ReadPlan;
  readonly monitor: WorkMonitor;
  readonly snapshot: Snapshot | undefined;
  readonly isOfPlan: boolean;
  readonly verticesRead: number;
  readonly mayScan: boolean;
  readonly scanCost: number;
  read<T>(work: (context: ReadContext) => Promise<T>, together?: boolean): Promise<T>;
  fromReference<T>(use: (index: Packs) => Promise<T>): Promise<T | null>;
  count(vertices: number, counted?: number): void;
  include<Part extends Rereadable>(part: Part): Part;
  noteNewReads(): void;
}

/** One attempt's reads of vertices' links by key, from the index or from the relationships. */
export class PackReads {
  /** For what is of the plan's version. */
  private readonly memo: Memo;
  private readonly packCache: PackCache;
  private readonly reads: KeyedReads<Uint8Array>;
  /** By the layers whose edges count. */
  private readonly hubReads = new Map<string, HubReads>();
  /** The vertices whose edges to each other have been read. They count once, should their packs follow. */
  private readonly countedAmong = new Set<string>();

  constructor(
    private readonly session: Session,
    cache: Cache,
    private readonly onMainThread: boolean,
  ) {
    const { version, index, snapshot } = session.plan;
    const name = cacheNameOf(session.plan);
    const layers = index
      ? (snapshot ?? version.state.index)?.layers
      : version.state.summary.layers.map((layer) => layer.name);
    this.memo = name === null ? privateMemo() : scoped(cache, name);
    this.packCache = PackCache.open(name === null ? privateMemo() : cache, name ?? '', layers ?? []);
    this.reads = session.include(
      new KeyedReads(
        (keys) => this.loadPacks(keys),
        (keys) => this.readEdges(keys),
        (before, after) => changedNeighbours(this.layers, before, after),
      ),
    );
  }

  /** The names behind the packs' layer numbers. May grow. */
  get layers(): readonly string[] {
    return this.packCache.layers;
  }

  /** In the keys' order; undefined for a key that is no vertex. `growing` says that more reads are likely to follow. */
  get(keys: readonly string[], growing = false): Promise<(Uint8Array | undefined)[]> {
    if (growing && this.scanIsCheaper(keys)) return Promise.reject(new Interruption('SCAN_IS_CHEAPER'));
    return this.reads.get(keys);
  }

  /** Whether hubs are left in Neo4j. Otherwise their packs are read like any other. */
  get passesOverHubs(): boolean {
    return !this.session.plan.index && canPassOverHubs(this.session.plan.version.definition);
  }

  /** Reads the packs of these vertices but for some that have more than `mostEdges` edges in `layers`, and gives those. */
  async passOverHubs(keys: readonly string[], mostEdges: number, layers: Layers): Promise<Set<string>> {
    const unread = this.passesOverHubs ? keys.filter((key) => !this.holds(key)) : [];
    if (unread.length === 0) return new Set();
    if (this.scanIsCheaper(unread)) throw new Interruption('SCAN_IS_CHEAPER');
    const areHubs = await this.hubReadsIn(layers).areHubs(unread, mostEdges);
    return new Set(unread.filter((_, i) => areHubs[i]));
  }

  /** Saves a round trip where the next reads are of these vertices and then of their neighbours but for hubs. */
  async readAhead(keys: readonly string[], mostEdges: number): Promise<void> {
    const unread = this.session.plan.index || this.session.snapshot ? [] : keys.filter((key) => !this.holds(key));
    if (unread.length === 0) return;
    if (!this.passesOverHubs) return this.readWithFormerNeighbours(unread);
    if (this.scanIsCheaper(unread)) throw new Interruption('SCAN_IS_CHEAPER');
    await this.hubReadsIn(null).readAhead(unread, mostEdges);
  }

  /** Only where it `passesOverHubs`. The layers are numbered as in the packs. */
  async edgesAmong(keys: readonly string[], mostEdges: number, layers: Layers): Promise<[string, string, number][]> {
    if (this.scanIsCheaper(keys)) throw new Interruption('SCAN_IS_CHEAPER');
    const edges = await this.hubReadsIn(layers).edgesAmong(keys, mostEdges);
    return edges.map(([from, to, layer]) => [from, to, this.packCache.layerNumber(layer)]);
  }

  get held(): Held {
    const partial = [...this.hubReads].flatMap(([name, { held }]) =>
      held.map((read) => ({ ...read, layers: JSON.parse(name) as Layers })),
    );
    return { packs: this.reads.held, layers: this.layers, partial };
  }

  holds(key: string): boolean {
    return this.reads.holds(key) || this.packCache.get(key) !== undefined;
  }

  /** Neo4j cannot list the neighbours in such layers, but a stale index is a good guess at them. */
  private async readWithFormerNeighbours(keys: readonly string[]): Promise<void> {
    const former = await this.session.fromReference(async (index) => {
      const packs = (await index.get(keys)).flatMap((pack) => (pack && pack.length <= MOST_BYTES_AHEAD ? pack : []));
      return packs.flatMap((pack) => edgesOfPack(pack, index.layers).map(([neighbour]) => neighbour));
    });
    const all = [...new Set([...keys, ...(former ?? [])])];
    if (all.length <= MOST_READ_AHEAD && !this.scanIsCheaper(all)) await this.reads.get(all);
  }

  /** From the cache, else from an index in memory, and else from Neo4j. */
  private async loadPacks(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { packCache } = this;
    const { snapshot, monitor } = this.session;
    const packs = new Map<string, Uint8Array>();
    const missing = keys.filter((key) => {
      const pack = packCache.get(key);
      return !(pack && packs.set(key, pack));
    });
    // After a confirmation, the cache is of an earlier state than what is held.
    this.session.noteNewReads();
    if (missing.length === 0) return packs;
    const found = snapshot?.skylines ? packsOf(snapshot, missing, monitor) : await this.readFresh(missing);
    for (const [key, pack] of found) {
      packs.set(key, pack);
      if (this.session.isOfPlan) packCache.set(key, pack);
    }
    return packs;
  }

  private readFresh(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const { version, index } = this.session.plan;
    const { summary } = version.state;
    this.count(keys);
    const meanDegree = (2 * edgeCountOf(summary)) / Math.max(1, summary.vertexCount);
    this.session.monitor.spend(keys.length * (1000 + 2 * meanDegree));
    return index
      ? this.session.read(({ runner, definition }) => readPacks(runner, definition, keys))
      : this.readEdges(keys);
  }

  private hubReadsIn(layers: Layers): HubReads {
    const known = this.hubReads.get(JSON.stringify(layers));
    if (known) return known;
    const findHubs = async (keys: readonly string[], mostEdges: number, withNeighbours: boolean) => {
      const hubs: string[] = [];
      this.session.count(keys.length, 0);
      this.session.monitor.spend(1000 * keys.length);
      const packs = await this.readEdges(keys, {
        hubs: { mostEdges, layers, found: (key) => hubs.push(key) },
        withNeighbours,
      });
      this.count([...packs.keys()]);
      for (const [key, pack] of packs) {
        this.reads.offer(key, pack);
        if (this.session.isOfPlan) this.packCache.set(key, pack);
      }
      return hubs;
    };
    const readAmong = (keys: readonly string[], mostEdges: number) =>
      this.session.read((context) => new PlainLayers(context).readAmong(keys, { mostEdges, layers }));
    const loadAmong = (keys: readonly string[], mostEdges: number) =>
      this.loadAmong(`among ${JSON.stringify([layers, mostEdges, keys])}`, keys, () => readAmong(keys, mostEdges));
    const reads = new HubReads(findHubs, loadAmong, readAmong, this.session.monitor);
    this.hubReads.set(JSON.stringify(layers), reads);
    this.session.include(reads);
    return reads;
  }

  private async loadAmong(
    name: string,
    keys: readonly string[],
    read: () => Promise<NamedEdge[]>,
  ): Promise<NamedEdge[]> {
    const { session, memo } = this;
    const known = memo.get<NamedEdge[]>(name);
    session.noteNewReads();
    if (known) return known;
    this.count(keys);
    for (const key of keys) this.countedAmong.add(key);
    session.monitor.spend(500 * keys.length);
    const edges = await read();
    const bytes = edges.reduce((sum, [from, to]) => sum + BYTES_PER_NAMED_EDGE + 2 * (from.length + to.length), 0);
    if (session.isOfPlan) memo.set(name, edges, bytes);
    return edges;
  }

  private async readEdges(keys: readonly string[], bounds?: AroundBounds): Promise<Map<string, Uint8Array>> {
    const together = needsTransaction(this.session.plan.version.definition);
    const large = this.onMainThread ? TOO_LARGE_FOR_MAIN_THREAD : undefined;
    const edges = await this.session.read((context) => readEdgesAround(context, keys, { ...bounds, large }), together);
    return new Map(Array.from(edges, ([key, some]) => [key, this.packCache.packEdges(some)]));
  }

  private count(keys: readonly string[]): void {
    this.session.count(keys.filter((key) => !this.countedAmong.has(key)).length);
  }

  private scanIsCheaper(keys: readonly string[]): boolean {
    const { summary } = this.session.plan.version.state;
    const edgeCount = edgeCountOf(summary);
    const { snapshot, verticesRead, scanCost } = this.session;
    const isMuch = (count: number) =>
      snapshot
        ? count > 0
        : edgeCount > SMALL_GRAPH && (verticesRead + count) * KEYED_COST > scanCost * summary.vertexCount;
    if (snapshot?.skylines || this.session.plan.scan || !isMuch(keys.length)) return false;
    const unread = keys.filter((key) => !this.holds(key)).length;
    return unread > 0 && isMuch(unread) && this.session.mayScan;
  }
}

function packsOf(snapshot: Snapshot, keys: readonly string[], monitor: WorkMonitor): Map<string, Uint8Array> {
  const { named, skylines } = indexedGraphOf(snapshot);
  const packs = new Map<string, Uint8Array>();
  for (const key of keys) {
    const vertex = named.keys.find(key);
    if (vertex < 0) continue;
    monitor.spend(100 * (1 + named.graph.arcEnd[vertex] - named.graph.arcStart[vertex]));
    packs.set(key, packVertex(named, skylines, vertex));
  }
  return packs;
}
