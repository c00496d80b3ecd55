// Who is in the group. docs/concepts.md states the method, and bench/quality.js measures it.
// The query is the first `queryCount` vertices of each graph here.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { louvain } from './louvain.js';
import { VertexSet } from './vertexSet.js';
import { reachable, type WeightedGraph, walkFrom } from './weightedGraph.js';

/** No more vertices are read to find the members. */
export const MOST_MEMBERS = 1000;
const PARTITIONS = 5;
/** A vertex belongs where this many of the partitions put it with the query. */
const VOTES = 2;
/** A ring is looked for on links that weigh their number of layers to this power. */
export const RING_POWER = 3;
/** Of two sets that stand apart equally well, the smaller is the ring, by this power of their sizes. */
const SIZE_EXPONENT = 0.1;
/** A ring replaces the cluster only where it has less than this share of its size. */
const RING_SHARE = 2 / 3;
/** Links that are less than this share of a set's weight are strays. */
const STRAY_SHARE = 1 / 8;
/** A component so small, with this share of its pairs linked, is one group. Any split of it would be by chance. */
const ISLAND = { vertices: 12, density: 2 / 3 };

/** What has been read, with links weighted in two ways. */
export interface Views {
  /** By their number of layers. */
  readonly plain: WeightedGraph;
  /** By its `RING_POWER`. */
  readonly steep: WeightedGraph;
  /** Their vertices, and those of their neighbours that have not been read. */
  readonly seenCount: number;
}

export interface Members {
  readonly members: number[];
  /** Whether they are one group, and not those of several query vertices side by side. */
  readonly connected: boolean;
  /** Whether they keep half of their weight inside and are at most half of what was read, so that is enough. */
  readonly settled: boolean;
}

/**
 * The query's cluster, unless a much smaller set stands apart better on the links that hold in several layers.
 * Clustering alone would merge such a ring with every crowd that one of its members shares an address with.
 */
export function findMembers({ plain, steep, seenCount }: Views, queryCount: number, monitor: WorkMonitor): Members {
  const query = Array.from({ length: queryCount }, (_, q) => q);
  if (isIsland(plain)) return { members: [...plain.degree.keys()], connected: true, settled: true };
  const partitions = fittedPartitions(plain, query, seenCount, monitor);
  const cluster = new VertexSet(plain, votedIn(query, partitions)).trim(queryCount).members;
  const ring = findRing(steep, queryCount, monitor);
  const joinsQuery = (among: readonly number[]) =>
    reachable(plain, [0], among).filter((v) => v < queryCount).length === queryCount;
  const isRing =
    joinsQuery(ring) &&
    ring.length < RING_SHARE * cluster.length &&
    new VertexSet(steep, ring).separation > new VertexSet(steep, cluster).separation;
  const members = reachable(plain, query, isRing ? ring : cluster);
  const { inside, volume } = new VertexSet(isRing ? steep : plain, members);
  return {
    members,
    connected: joinsQuery(members) && areTied(plain, query, members, partitions[PARTITIONS - 1]),
    settled: 2 * inside >= volume && 2 * members.length <= plain.vertexCount,
  };
}

function isIsland(graph: WeightedGraph): boolean {
  const { vertexCount, arcTo, arcWeight, degree, volume } = graph;
  const isDense = arcTo.length >= ISLAND.density * vertexCount * (vertexCount - 1);
  if (vertexCount > ISLAND.vertices || !isDense) return false;
  const isClosed = arcWeight.reduce((sum, weight) => sum + weight, 0) === volume;
  return isClosed && reachable(graph, [0], [...degree.keys()]).length === vertexCount;
}

/**
 * The first is at modularity's usual resolution, for as much as a search may read. Each later one is at the resolution
 * that fits the query's clusters in the one before. Vertices that were seen but not read count at the mean degree.
 */
function fittedPartitions(graph: WeightedGraph, query: readonly number[], seenCount: number, monitor: WorkMonitor) {
  const meanDegree = Math.max(1, graph.volume / graph.vertexCount);
  const partitions: Int32Array[] = [];
  for (let resolution = 1 / (meanDegree * Math.min(seenCount, MOST_MEMBERS)); partitions.length < PARTITIONS; ) {
    const clusterOf = louvain(graph, resolution, partitions.length, monitor);
    partitions.push(clusterOf);
    resolution = fitResolution(clustersOf(graph, query, clusterOf), meanDegree * seenCount);
  }
  return partitions;
}

function clustersOf(graph: WeightedGraph, query: readonly number[], clusterOf: Int32Array): VertexSet[] {
  const clusters = new Map([...new Set(query.map((q) => clusterOf[q]))].map((c) => [c, new VertexSet(graph)]));
  for (let v = 0; v < graph.vertexCount; v++) clusters.get(clusterOf[v])?.toggle(v);
  return [...clusters.values()];
}

/**
 * Raising modularity is the same as fitting a planted partition, if the resolution is the logarithmic mean of that
 * model's two rates: how many times more weight than chance lies inside clusters, and between them.
 * `total` is the volume of the graph.
 */
function fitResolution(clusters: readonly VertexSet[], total: number): number {
  let inside = 0;
  let volume = 0;
  let chance = 0;
  for (const cluster of clusters) {
    inside += cluster.inside;
    volume += cluster.volume;
    chance += cluster.volume ** 2 / total;
  }
  // One more edge on each side keeps both rates above 0.
  const within = (inside + 1) / (chance + 1);
  const between = (volume - inside + 1) / (volume - chance + 1);
  const spread = Math.log(within / between);
  return (Math.abs(spread) < 1e-9 ? within : (within - between) / spread) / total;
}

/** The vertices that share a cluster with a query vertex in enough of the partitions. */
function votedIn(query: readonly number[], partitions: readonly Int32Array[]): number[] {
  const votes = new Int32Array(partitions[0].length);
  for (const clusterOf of partitions) {
    const clusters = new Set(query.map((q) => clusterOf[q]));
    for (let v = 0; v < votes.length; v++) if (clusters.has(clusterOf[v])) votes[v]++;
  }
  return [...votes.keys()].filter((v) => votes[v] >= VOTES);
}

/** Whether the members in each query vertex's cluster have more than stray links to the other members. */
function areTied(graph: WeightedGraph, query: readonly number[], members: readonly number[], clusterOf: Int32Array) {
  const clusters = new Set(query.map((q) => clusterOf[q]));
  if (clusters.size === 1) return true;
  const all = new VertexSet(graph, members);
  return [...clusters].every((cluster) => {
    const part = new VertexSet(
      graph,
      members.filter((v) => clusterOf[v] === cluster),
    );
    const between = part.members.reduce((sum, v) => sum + all.weightFrom(v), 0) - part.inside;
    return between >= STRAY_SHARE * Math.min(part.volume, all.volume - part.volume);
  });
}

/** Of the sets of the vertices closest to the query, the one that stands apart best for its size. */
function findRing(graph: WeightedGraph, queryCount: number, monitor: WorkMonitor): number[] {
  const close = walkFrom(graph, queryCount, monitor).end.fill(Infinity, 0, queryCount);
  const order = [...close.keys()].sort((a, b) => close[b] - close[a] || a - b);
  const set = new VertexSet(graph);
  let best = { size: order.length, score: -Infinity };
  for (let size = 1; size <= order.length; size++) {
    set.toggle(order[size - 1]);
    const score = set.separation / size ** SIZE_EXPONENT;
    if (size >= Math.max(3, queryCount) && score > best.score) best = { size, score };
  }
  return new VertexSet(graph, order.slice(0, best.size)).trim(queryCount).members;
}
