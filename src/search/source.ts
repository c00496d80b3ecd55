import { FirmTrussError, quote } from '../core/error.js';
import type { Firmness, Skyline, Skylines } from '../firmtruss/skyline.js';
import type { Adjacency, Graph } from '../graph/graph.js';
import type { KeyTable } from '../graph/keyTable.js';

/**
 * The links that may be in one (k, λ)-FirmTruss, read as far as a search asks. A vertex has arcs once it has been read.
 * Its arrays may be replaced and its counts may rise with every `read`, also by other searches that share it.
 */
export interface Region extends Adjacency {
  /** Whether its links are exactly those of the FirmTruss, as an index tells. If not, they include them. */
  readonly exact: boolean;
  readonly keys: KeyTable;
  readonly layers: readonly string[];
  /** The region as a graph, where all of it is in memory. */
  readonly whole?: Graph;
  /** Reads the vertices with these keys, and gives their numbers. Throws `UnknownVertex`. */
  locate(keys: readonly string[]): Promise<number[]>;
  /** One round trip at most, for those not read yet. */
  read(vertices: readonly number[]): Promise<void>;
  /**
   * As `read`, but it may pass over vertices that have more than `mostEdges` edges in the graph, and gives those.
   * A source has this and `edgesAmong` where that saves work. Searches call both through hubs.ts.
   */
  readUpTo?(vertices: readonly number[], mostEdges: number): Promise<number[]>;
  /** A hint before `locate`: `readUpTo` of the neighbours comes next, so one round trip may serve both. */
  readAhead?(keys: readonly string[], mostEdges: number): Promise<void>;
  /** The graph's edges between these vertices, which need not have been read. It may stop at `mostEdges` + 1. */
  edgesAmong?(vertices: readonly number[], mostEdges: number): Promise<Edge[]>;
  /** Whether that costs less than reading these vertices. */
  isAmongCheaper?(vertices: readonly number[]): boolean;
}

export type Edge = readonly [from: number, to: number, layer: number];

/** One state of a graph, on the layers that a search asked for, wherever it is kept. */
export interface GraphSource {
  /** Whether regions are exact, and `vertexSkylines` costs no more than reading those vertices. */
  readonly indexed: boolean;
  /** At (2, 1) this is the graph itself. */
  region(firmness: Firmness): Promise<Region>;
  /** Without an index this decomposes the whole graph, which skylines.ts avoids. Throws `UnknownVertex`. */
  vertexSkylines(keys: readonly string[]): Promise<Skyline[]>;
  /** This source if it is indexed, or else one that is, at the cost of a decomposition. */
  withIndex(): Promise<GraphSource>;
  /** Whether `withIndex` costs less than settling a question from this many edges around it. By default, never. */
  scanIsCheaper?(edges: number): boolean;
  edgeCount(): Promise<number>;
  /** The same source with all of it read, so that its regions are whole. */
  whole(): Promise<WholeSource>;
}

export interface WholeSource extends GraphSource {
  /** Of the links of its region at (2, 1). Without an index this decomposes the graph. */
  skylines(): Promise<Skylines>;
  region(firmness: Firmness): Promise<Region & Graph>;
  withIndex(): Promise<WholeSource>;
  /** Empty for two vertices that have no link. Throws `UnknownVertex`. */
  linkSkylines(links: readonly KeyPair[]): Promise<Skyline[]>;
}

export type KeyPair = readonly [from: string, to: string];

export class UnknownVertex extends FirmTrussError {
  constructor(
    readonly key: string,
    suggestion = '',
  ) {
    super('BAD_USER_INPUT', `There is no vertex with the key ${quote(key)}.${suggestion}`);
  }
}
