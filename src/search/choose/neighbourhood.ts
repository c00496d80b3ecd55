import { compareKeys } from '../../core/names.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedGraph } from '../../graph/builder.js';
import { KeyTable } from '../../graph/keyTable.js';
import { edgesAt, HUB_EDGES, induceWithHubs, readExceptHubs } from '../hubs.js';
import type { Region } from '../source.js';

/** The subgraph that a choice is made in. */
export interface Neighbourhood extends NamedGraph {
  /** Vertex → its edges in the whole graph. A hub counts as `HUB_EDGES`, or as its edges here if those are more. */
  readonly degree: Int32Array;
}

/** Of one query vertex. It is also the most vertices that the first ring takes, for all query vertices together. */
const MOST_QUERY_EDGES = 1000;
const SECOND_RING = 100;
/** A first ring of more vertices is crowded. */
const CROWD = 150;
/** Larger queries are often crowded, and then few of their neighbours are read. */
const FEW_KEYS = 3;
/** Among the members. */
const MOST_EDGES = 50_000;

/**
 * The neighbourhoods of one query, each null where it has too many edges. They are defined by links and keys alone,
 * and a hub is a member without being read.
 */
export class Neighbourhoods {
  /** Whether every two query vertices are linked, as holds for a single one. */
  readonly isLinked: boolean;
  private readonly firstRing: readonly number[];
  private readonly commonNeighbours: readonly number[];
  private readonly hubs = new Set<number>();

  private constructor(
    private readonly region: Region,
    private readonly query: readonly number[],
    private readonly monitor: WorkMonitor,
  ) {
    const neighbours = tiesTo(region, query, new Set(query), monitor);
    const isCommon = linkedToAll(region, query, monitor);
    this.isLinked = query.every(isCommon);
    this.firstRing = mostTied(region, neighbours, MOST_QUERY_EDGES, monitor);
    this.commonNeighbours = [...neighbours.keys()].filter(isCommon);
  }

  /** Null where a query vertex has too many edges itself. Throws `UnknownVertex`. */
  static async of(region: Region, keys: readonly string[], monitor: WorkMonitor): Promise<Neighbourhoods | null> {
    if (keys.length <= FEW_KEYS) await region.readAhead?.(keys, HUB_EDGES);
    const query = await region.locate(keys);
    if (query.some((vertex) => edgesAt(region, vertex, monitor) > MOST_QUERY_EDGES)) return null;
    return new Neighbourhoods(region, query, monitor);
  }

  /** Whether the query has so many neighbours, or such a hub among them, that what lies behind them is a multitude. */
  async isCrowded(): Promise<boolean> {
    if (this.firstRing.length > CROWD) return true;
    await this.read(this.firstRing);
    return this.firstRing.some((vertex) => this.hubs.has(vertex));
  }

  /** The query and the vertices that are linked to all of it. That is all that an answer at distance 1 can hold. */
  async near(): Promise<Neighbourhood | null> {
    await this.read(this.commonNeighbours);
    return neighbourhoodOf(this.region, [...this.query, ...this.commonNeighbours], this.hubs, this.monitor);
  }

  /** The query and its neighbours; and unless it is linked, the vertices with most edges to those. */
  async wide(): Promise<Neighbourhood | null> {
    const { region, hubs, monitor } = this;
    await this.read(this.firstRing);
    const inner = [...this.query, ...this.firstRing];
    if (this.isLinked) return neighbourhoodOf(region, inner, hubs, monitor);
    const read = inner.filter((vertex) => !hubs.has(vertex));
    const secondRing = mostTied(region, tiesTo(region, read, new Set(inner), monitor), SECOND_RING, monitor);
    await this.read(secondRing);
    return neighbourhoodOf(region, [...inner, ...secondRing], hubs, monitor);
  }

  private async read(vertices: readonly number[]): Promise<void> {
    const unknown = vertices.filter((vertex) => !this.hubs.has(vertex));
    for (const hub of await readExceptHubs(this.region, unknown, HUB_EDGES, this.monitor)) this.hubs.add(hub);
  }
}

/** Each neighbour of `vertices` outside `members` → its edges to them. */
function tiesTo(region: Region, vertices: readonly number[], members: ReadonlySet<number>, monitor: WorkMonitor) {
  const { arcStart, arcEnd, arcTo, arcLink, edgeStart } = region;
  const ties = new Map<number, number>();
  for (const vertex of vertices) {
    monitor.spend(20 * (arcEnd[vertex] - arcStart[vertex]));
    for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
      const edges = edgeStart[arcLink[arc] + 1] - edgeStart[arcLink[arc]];
      if (!members.has(arcTo[arc])) ties.set(arcTo[arc], (ties.get(arcTo[arc]) ?? 0) + edges);
    }
  }
  return ties;
}

/** Key order decides among equals. */
function mostTied({ keys }: Region, ties: ReadonlyMap<number, number>, count: number, monitor: WorkMonitor): number[] {
  if (ties.size <= count) return [...ties.keys()];
  monitor.spend(100 * ties.size);
  const fewest = Int32Array.from(ties.values()).sort()[ties.size - count];
  const ranked = [...ties].flatMap(([vertex, edges]) =>
    edges < fewest ? [] : { vertex, edges, key: keys.key(vertex) },
  );
  ranked.sort((a, b) => b.edges - a.edges || compareKeys(a.key, b.key));
  return ranked.slice(0, count).map(({ vertex }) => vertex);
}

/** Tells whether a vertex is linked to every query vertex but itself. */
function linkedToAll({ arcStart, arcEnd, arcTo }: Region, query: readonly number[], monitor: WorkMonitor) {
  const links = new Map(query.map((vertex) => [vertex, 1]));
  for (const vertex of query) {
    monitor.spend(20 * (arcEnd[vertex] - arcStart[vertex]));
    for (const to of arcTo.subarray(arcStart[vertex], arcEnd[vertex])) links.set(to, (links.get(to) ?? 0) + 1);
  }
  return (vertex: number) => links.get(vertex) === query.length;
}

async function neighbourhoodOf(
  region: Region,
  members: readonly number[],
  hubs: ReadonlySet<number>,
  monitor: WorkMonitor,
) {
  const { graph, origin } = await induceWithHubs(region, members, hubs, monitor, MOST_EDGES);
  if (graph.edgeCount > MOST_EDGES) return null;
  const keys = new KeyTable();
  for (const vertex of origin) {
    const key = region.keys.keyBytes(vertex);
    keys.addBytes(key, 0, key.length);
  }
  const degree = origin.map((vertex, v) =>
    hubs.has(vertex) ? Math.max(HUB_EDGES, edgesAt(graph, v, monitor)) : edgesAt(region, vertex, monitor),
  );
  return { graph, keys, layers: region.layers.slice(0, graph.layerCount), degree };
}
