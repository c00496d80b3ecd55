import type { WorkMonitor } from '../../core/workMonitor.js';
import type { NamedGraph } from '../../graph/builder.js';
import { EdgeList } from '../../graph/edgeList.js';
import type { Graph } from '../../graph/graph.js';
import { KeyTable } from '../../graph/keyTable.js';
import { HUB_EDGES } from '../hubs.js';
import type { GraphSource, Region } from '../source.js';
import { WEAKEST } from './range.js';

/** What has been read, as a graph. It is a subgraph of the real one, so its FirmTrusses lie in the real ones. */
export interface Known extends NamedGraph {
  /** Vertex → 1 where it may have more links than are here. */
  readonly unread: Uint8Array;
  /** Vertex → 1 for an unread hub. The links between hubs are here. */
  readonly hub: Uint8Array;
  /** Link → 1 where all its triangles are here. */
  readonly judged: Uint8Array;
}

/** Unread vertex → how much reading it would help. */
export type Wishes = Map<number, number>;

/** A round trip costs more than this many vertices do. */
const LEAST_BATCH = 48;

const SCAN = Symbol('A scan is cheaper.');

/** Answers from what `locally` reads, until the source finds a scan cheaper. */
export async function readOrScan<T>(
  source: GraphSource,
  monitor: WorkMonitor,
  locally: (surroundings: Surroundings) => Promise<T>,
  byScan: () => Promise<T>,
): Promise<T> {
  try {
    return await locally(new Surroundings(source, await source.region(WEAKEST), monitor));
  } catch (error) {
    if (error !== SCAN) throw error;
    return byScan();
  }
}

/** The part of a graph that has been read for a question. Its vertices have numbers of their own, which last. */
export class Surroundings {
  readonly keys = new KeyTable();
  private readonly edges = new EdgeList();
  private edgeCount = 0;
  /** Vertex → its number in the region, and back. */
  private readonly origin: number[] = [];
  private readonly place = new Map<number, number>();
  private readonly read = new Set<number>();
  /** Hub → the number of edges that it is known to exceed. */
  private readonly hubs = new Map<number, number>();
  private latest: Known | null = null;

  constructor(
    private readonly source: GraphSource,
    private readonly region: Region,
    private readonly monitor: WorkMonitor,
  ) {}

  get known(): Known {
    this.latest ??= this.build();
    return this.latest;
  }

  /** Reads the vertices with these keys, and gives their numbers. Throws `UnknownVertex`. */
  async locate(keys: readonly string[]): Promise<number[]> {
    const located = await this.region.locate(keys);
    this.scanIfCheaper(this.edgeCount);
    const vertices = located.map((vertex) => this.numberOf(vertex));
    for (const vertex of vertices) this.take(vertex);
    this.scanIfCheaper(this.edgeCount);
    return vertices;
  }

  /**
   * Reads the most wished for, about as many as have been read before: so the rounds are few, and the last outweighs
   * the rest. A hub waits until it costs no more than the rest has, or until nothing else would help.
   */
  async readMore(wishes: Wishes): Promise<void> {
    const { region, hubs } = this;
    if (wishes.size === 0) throw new Error('A question is open, but nothing is left to read for it.');
    this.monitor.spend(50 * wishes.size);
    const mostEdges = Math.max(HUB_EDGES, 2 * this.edgeCount);
    const ranked = [...wishes].sort((a, b) => b[1] - a[1]).map(([vertex]) => vertex);
    const batch = ranked
      .filter((vertex) => 2 * (hubs.get(vertex) ?? 0) <= mostEdges)
      .slice(0, Math.max(LEAST_BATCH, this.read.size));
    this.scanIfCheaper(this.edgeCount * (1 + Math.min(1, batch.length / this.read.size)));
    if (batch.length === 0) return this.readAll(ranked.slice(0, Math.ceil(ranked.length / 4)));
    if (!region.readUpTo || !region.edgesAmong) return this.readAll(batch);

    const passed = new Set(await region.readUpTo(this.inRegion(batch), mostEdges));
    const hasNewHub = batch.some((vertex) => passed.has(this.origin[vertex]) && !hubs.has(vertex));
    for (const vertex of batch) {
      if (passed.has(this.origin[vertex])) hubs.set(vertex, mostEdges);
      else this.take(vertex);
    }
    this.latest = null;
    if (!hasNewHub || hubs.size < 2) return;
    for (const [from, to, layer] of await region.edgesAmong(this.inRegion([...hubs.keys()]), Infinity)) {
      this.addEdge(this.numberOf(from), this.numberOf(to), layer);
    }
  }

  /** Hubs too. */
  async readAll(vertices: readonly number[]): Promise<void> {
    await this.region.read(this.inRegion(vertices));
    for (const vertex of vertices) this.take(vertex);
    this.scanIfCheaper(this.edgeCount);
  }

  private scanIfCheaper(edges: number): void {
    if (this.source.scanIsCheaper?.(edges)) throw SCAN;
  }

  private inRegion(vertices: readonly number[]): number[] {
    return vertices.map((vertex) => this.origin[vertex]);
  }

  private numberOf(inRegion: number): number {
    let vertex = this.place.get(inRegion);
    if (vertex === undefined) {
      const key = this.region.keys.keyBytes(inRegion);
      vertex = this.keys.addBytes(key, 0, key.length);
      this.place.set(inRegion, vertex);
      this.origin.push(inRegion);
    }
    return vertex;
  }

  /** A link is taken from the end that was read first, so arcs that were read at different moments still agree. */
  private take(vertex: number): void {
    if (this.read.has(vertex)) return;
    const { arcStart, arcEnd, arcTo, arcLink, edgeStart, edgeLayer } = this.region;
    const inRegion = this.origin[vertex];
    this.monitor.spend(50 * (arcEnd[inRegion] - arcStart[inRegion]));
    for (let arc = arcStart[inRegion]; arc < arcEnd[inRegion]; arc++) {
      const other = this.numberOf(arcTo[arc]);
      if (this.read.has(other)) continue;
      for (let edge = edgeStart[arcLink[arc]]; edge < edgeStart[arcLink[arc] + 1]; edge++) {
        this.addEdge(vertex, other, edgeLayer[edge]);
      }
    }
    this.read.add(vertex);
    this.hubs.delete(vertex);
    this.latest = null;
  }

  private addEdge(from: number, to: number, layer: number): void {
    this.edges.add(from, to, layer);
    this.edgeCount++;
  }

  private build(): Known {
    const { keys } = this;
    this.monitor.spend(20 * this.edgeCount);
    const layers = [...this.region.layers];
    const graph = this.edges.toGraph(keys.size, layers.length);
    const unread = new Uint8Array(keys.size).fill(1);
    const hub = new Uint8Array(keys.size);
    for (const vertex of this.read) unread[vertex] = 0;
    for (const vertex of this.hubs.keys()) hub[vertex] = 1;
    return { graph, keys, layers, unread, hub, judged: judgedLinks(graph, this.read, unread, hub) };
  }
}

/** A link shows all its triangles where both ends have been read, or one has and all its unread neighbours are hubs. */
function judgedLinks(graph: Graph, read: Iterable<number>, unread: Uint8Array, hub: Uint8Array): Uint8Array {
  const { arcStart, arcEnd, arcTo, arcLink } = graph;
  const judged = new Uint8Array(graph.linkCount);
  for (const vertex of read) {
    const enclosed = arcTo.subarray(arcStart[vertex], arcEnd[vertex]).every((v) => unread[v] === 0 || hub[v] === 1);
    for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
      if (enclosed || unread[arcTo[arc]] === 0) judged[arcLink[arc]] = 1;
    }
  }
  return judged;
}
