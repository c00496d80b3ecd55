import { scoped } from '../../core/memo.js';
import { DamagedIndex, maxKOfPack } from '../../firmtruss/pack.js';
import { type Firmness, type Skyline, skylineOfMaxK } from '../../firmtruss/skyline.js';
import { NO_LINKS } from '../../indexing/packs.js';
import { namedGraphOf } from '../../indexing/snapshot.js';
import { checkLayers, MemorySource } from '../../search/memorySource.js';
import { type Edge, type GraphSource, type Region, UnknownVertex, type WholeSource } from '../../search/source.js';
import { edgeCountOf, type Summary, testsVertices } from '../../store/definition.js';
import { isPeriodIn } from '../../store/slices/sliceVersion.js';
import { isVerified } from '../../store/versions/graphVersion.js';
import { readDetails } from '../../store/vertices/vertices.js';
import { edgesBetween, hasMoreEdges } from './hubPacks.js';
import type { ReadSession } from './readSession.js';
import { RegionArcs } from './regionArcs.js';

/** Settling a question from edges that are read by key costs about this many times a scan of as many. */
const SETTLING_COST = 3;

/** A graph in Neo4j as a source for searches, which pulls in what they ask for and no more. */
export class StoredSource implements GraphSource {
  readonly indexed: boolean;

  private constructor(
    private readonly session: ReadSession,
    /** Sorted; null for all. */
    private readonly layers: readonly string[] | null,
  ) {
    this.indexed = session.plan.index !== null && layers === null;
  }

  static async open(session: ReadSession, wanted: readonly string[] | null): Promise<StoredSource> {
    if (wanted === null) return new StoredSource(session, null);
    const { definition, state } = session.plan.version;
    // Layers that a split makes come and go with the data, so one that the last full read did not see may be there now.
    const open = definition.layers.some((layer) => layer.splitBy !== undefined) && !session.plan.index;
    let known = state.summary.layers.map((layer) => layer.name);
    // A layer that a slice's conditions leave without an edge is empty there, and not unknown.
    const emptied = definition.sliced ? [...known, ...wanted.filter((name) => isPeriodIn(definition, name))] : [];
    if (open && wanted.some((name) => !known.includes(name) && !emptied.includes(name)))
      known = (await summaryOf(session)).layers.map((layer) => layer.name);
    known = [...new Set([...known, ...emptied])];
    const layers = [...new Set(checkLayers(wanted, known))].sort();
    return new StoredSource(session, !open && layers.length === known.length ? null : layers);
  }

  async region({ k, lambda }: Firmness): Promise<Region> {
    const { session, layers } = this;
    const firmness = { k: session.plan.index ? k : 2, lambda };
    const name = `region ${firmness.k} ${lambda} ${JSON.stringify(layers)}`;
    const known = session.regionMemo.get<RegionArcs>(name);
    // A region's layer numbers are those of the packs that it was filled from, and those may have been dropped since.
    const arcs =
      known?.layers === session.packs.layers
        ? known
        : new RegionArcs(firmness, session.packs.layers, layers && new Set(layers));
    return new StoredRegion(session, name, arcs, layers, this.indexed);
  }

  async vertexSkylines(keys: readonly string[]): Promise<Skyline[]> {
    const packs = await packsOfVertices(this.session, keys);
    if (!this.indexed) return (await this.whole()).vertexSkylines(keys);
    return packs.map((pack) => skylineOfMaxK(maxKOfPack(pack)));
  }

  async withIndex(): Promise<GraphSource> {
    return this.indexed ? this : (await this.whole()).withIndex();
  }

  scanIsCheaper(edges: number): boolean {
    const { snapshot, plan, mayScan, scanCost } = this.session;
    if (snapshot && !snapshot.skylines) return true;
    return mayScan && SETTLING_COST * edges > scanCost * edgeCountOf(plan.version.state.summary);
  }

  async edgeCount(): Promise<number> {
    const summary = await summaryOf(this.session);
    return edgeCountOf({
      ...summary,
      layers: summary.layers.filter(({ name }) => this.layers?.includes(name) ?? true),
    });
  }

  async whole(): Promise<WholeSource> {
    const { session } = this;
    const snapshot = await session.whole();
    // A layer may have no place in the table while it has no edge.
    const missing = (this.layers ?? []).filter((name) => !snapshot.layers.includes(name));
    const named = { ...namedGraphOf(snapshot), layers: [...snapshot.layers, ...missing] };
    const memo = scoped(session.memoOf(snapshot), JSON.stringify(missing));
    return new MemorySource(named, session.monitor, { skylines: snapshot.skylines, layers: this.layers, memo });
  }
}

/** The stored summary goes with the index, whatever its age. */
function isCurrent({ plan, disturbed }: ReadSession): boolean {
  return plan.index !== null || (isVerified(plan.version) && !disturbed);
}

export async function summaryOf(session: ReadSession): Promise<Summary> {
  const stored = session.plan.version.state.summary;
  if (isCurrent(session)) return session.snapshot?.summary ?? stored;
  return (await session.whole()).summary ?? stored;
}

/** Throws `UnknownVertex`. */
async function packsOfVertices(session: ReadSession, keys: readonly string[]): Promise<Uint8Array[]> {
  const packs = await session.packs.get(keys);
  // The index does not tell a vertex without links from a node that the graph's conditions exclude.
  const filtered = session.plan.index && testsVertices(session.plan.version.definition);
  const doubtful = filtered ? keys.filter((_, i) => packs[i]?.length === 0) : [];
  const admitted = doubtful.length > 0 ? await session.read((context) => readDetails(context, doubtful)) : null;
  return packs.map((pack, i) => {
    if (!pack || (pack.length === 0 && admitted && !admitted.has(keys[i]))) throw new UnknownVertex(keys[i]);
    return pack;
  });
}

/** The pack, its arcs, and the arrays that a search makes for them. */
const BYTES_PER_PACK_BYTE = 10;
const STEPS_PER_PACK = 100;

/** One search's handle on arcs that others may share. */
class StoredRegion implements Region {
  private bytesDecoded = 0;

  constructor(
    private readonly session: ReadSession,
    private readonly name: string,
    private readonly arcs: RegionArcs,
    private readonly wanted: readonly string[] | null,
    readonly exact: boolean,
  ) {}

  async locate(keys: readonly string[]): Promise<number[]> {
    const packs = await packsOfVertices(this.session, keys);
    const vertices = keys.map((key) => this.arcs.add(key));
    this.fill(vertices, packs);
    return vertices;
  }

  async read(vertices: readonly number[]): Promise<void> {
    const unread = vertices.filter((vertex) => this.arcs.isRead[vertex] === 0);
    if (unread.length > 0) this.fill(unread, await this.packsOf(unread));
  }

  async readAhead(keys: readonly string[], mostEdges: number): Promise<void> {
    // It would bring the neighbours in the other layers too.
    if (this.wanted === null) await this.session.packs.readAhead(keys, mostEdges);
  }

  async readUpTo(vertices: readonly number[], mostEdges: number): Promise<number[]> {
    const { arcs, session } = this;
    const unread = vertices.filter((vertex) => arcs.isRead[vertex] === 0);
    if (unread.length === 0) return [];
    const keys = unread.map((vertex) => arcs.keys.key(vertex));
    const passed = await session.packs.passOverHubs(keys, mostEdges, this.wanted);
    const hubs = new Set(unread.filter((_, i) => passed.has(keys[i])));
    const others = unread.filter((vertex) => !hubs.has(vertex));
    const packs = await this.packsOf(others);
    others.forEach((vertex, i) => {
      session.monitor.spend(Math.min(packs[i].length, 4 * mostEdges));
      if (hasMoreEdges(packs[i], mostEdges, (layer) => arcs.hasLayer(layer))) hubs.add(vertex);
    });
    this.fill(
      others.filter((vertex) => !hubs.has(vertex)),
      packs.filter((_, i) => !hubs.has(others[i])),
    );
    return [...hubs];
  }

  isAmongCheaper(vertices: readonly number[]): boolean {
    const { packs } = this.session;
    return packs.passesOverHubs && !vertices.every((vertex) => packs.holds(this.arcs.keys.key(vertex)));
  }

  async edgesAmong(vertices: readonly number[], mostEdges: number): Promise<Edge[]> {
    const { arcs, session } = this;
    const keys = vertices.map((vertex) => arcs.keys.key(vertex));
    if (this.isAmongCheaper(vertices)) {
      const edges = await session.packs.edgesAmong(keys, mostEdges, this.wanted);
      return edges.map(([from, to, layer]) => [arcs.add(from), arcs.add(to), layer]);
    }
    const packs = await this.packsOf(vertices);
    const edges = edgesBetween(keys, packs, mostEdges, (layer) => arcs.hasLayer(layer), session.monitor);
    return edges.map(([from, to, layer]) => [vertices[from], vertices[to], layer]);
  }

  private async packsOf(vertices: readonly number[]): Promise<Uint8Array[]> {
    const { arcs, session } = this;
    const packs = await session.packs.get(
      vertices.map((vertex) => arcs.keys.key(vertex)),
      true,
    );
    // Without the index, a neighbour that is missing was deleted by another program a moment ago.
    if (session.plan.index && packs.some((pack) => !pack?.length)) throw new DamagedIndex('A neighbour has no pack.');
    return packs.map((pack) => pack ?? NO_LINKS);
  }

  private fill(vertices: readonly number[], packs: readonly Uint8Array[]): void {
    const { arcs, session } = this;
    let bytes = 0;
    let steps = 0;
    vertices.forEach((vertex, i) => {
      if (arcs.isRead[vertex] === 1) return;
      const pack = packs[i];
      bytes += 1 + pack.length;
      steps += STEPS_PER_PACK + arcs.bytesToDecode(pack);
    });
    if (bytes === 0) return;
    this.bytesDecoded += bytes;
    session.needMemory(BYTES_PER_PACK_BYTE * this.bytesDecoded);
    session.monitor.spend(steps);
    vertices.forEach((vertex, i) => {
      if (arcs.isRead[vertex] === 0) arcs.fill(vertex, packs[i]);
    });
    session.regionMemo.set(this.name, arcs, arcs.byteSize);
  }

  get vertexCount() {
    return this.arcs.keys.size;
  }
  get layerCount() {
    return this.arcs.layers.length;
  }
  get keys() {
    return this.arcs.keys;
  }
  get layers() {
    return this.arcs.layers;
  }
  get arcStart() {
    return this.arcs.arcStart;
  }
  get arcEnd() {
    return this.arcs.arcEnd;
  }
  get arcTo() {
    return this.arcs.arcTo;
  }
  get arcLink() {
    return this.arcs.arcLink;
  }
  get edgeStart() {
    return this.arcs.edgeStart;
  }
  get edgeLayer() {
    return this.arcs.edgeLayer;
  }
}
