import type { WorkMonitor } from '../core/workMonitor.js';
import type { ExportSource } from '../formats/writeGraph.js';
import type { RawAttributes } from '../search/attributed/features.js';
import type { AttributeReader } from '../search/attributed.js';
import type { GraphSource } from '../search/source.js';

/** Something that can be asked of a graph. Its arguments and result are plain data, so it runs on any thread. */
export interface Operation<Request, Args extends InLayers, Result, Context = OperationContext> {
  /** Refuses a bad request, fills in its defaults, and makes equal requests look equal. It reads nothing. */
  check(request: Request, graph: GraphFacts): Args;
  run(context: Context, args: Args): Promise<Result>;
  /** Whether it reads vertices' attributes, which an index of an earlier state must not be joined with. */
  readsAttributes?(args: Args): boolean;
  /** Set where a second read, to confirm the first beside other programs' commits, is not worth its cost. */
  readonly unconfirmed?: boolean;
}

export interface InLayers {
  /** The source that it runs on has just these. Null for all. */
  readonly layers: readonly string[] | null;
}

/** What a request is checked against. */
export interface GraphFacts {
  readonly attributeNames: readonly string[];
  /** Says that there are no attributes, and how this kind of graph gets some. */
  readonly noAttributes: string;
  /** Throws where a query may not have this many vertices. */
  checkQuerySize?(count: number): void;
}

/** One state of a graph, in memory or in Neo4j. */
export interface OperationContext {
  readonly source: GraphSource;
  readonly attributeNames: readonly string[];
  /** In the keys' order. */
  readAttributes(keys: readonly string[], names: readonly string[]): Promise<RawAttributes[]>;
  /** By the place of each key. */
  readVertexData(keys: readonly string[]): Promise<ExportSource['vertexData']>;
  /** In steps, for one attributed search. */
  readonly workLimit: number;
  readonly monitor: WorkMonitor;
}

/** Ties `run` to the arguments that `check` gives. */
export function operation<Request, Args extends InLayers, Result, Context = OperationContext>(
  definition: Operation<Request, Args, Result, Context>,
): Operation<Request, Args, Result, Context> {
  return definition;
}

/** Reads the named attributes, or all. */
export function attributeReader(context: OperationContext, names?: readonly string[] | null): AttributeReader {
  return (keys) => context.readAttributes(keys, names ?? context.attributeNames);
}

export function sorted(names: readonly string[] | null | undefined): string[] | null {
  return names ? [...new Set(names)].sort() : null;
}
