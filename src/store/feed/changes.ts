import { kindsOf } from '../definition.js';
import { statement } from '../neo4j/statement.js';
import { keyIn } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import { keyPrefixes } from '../vertices/vertexParts.js';
import type { FeedState } from './feed.js';

export type FeedPosition = Pick<FeedState, 'watch' | 'position'>;

/** A node that became a vertex or ceased to be one, changed its key, or had its pack changed by another program. */
export interface VertexChange {
  readonly node: bigint;
  /** Null where it had no key, or no label of the graph. */
  readonly before: string | null;
  readonly after: string | null;
  /** Whether it had a label of the graph and no key, before or afterwards. */
  readonly keyless: boolean;
  /** The one that it carried before, as it is stored. Empty for none. */
  readonly pack: string;
  /** Whether we have written to the graph since. */
  readonly overwritten: boolean;
}

/** What other programs have done to a graph since a position. It includes the commits that are under way. */
export interface FeedChanges {
  /** Up to here, commits have ended. */
  readonly reached: FeedPosition;
  /** Mark → the ids of the nodes that have it. The graph's rules say what each means. */
  readonly marks: ReadonlyMap<number, readonly bigint[]>;
  /** Oldest first. */
  readonly vertices: readonly VertexChange[];
}

type Key = string | bigint | false | null;
type VertexRow = [node: bigint, before: Key[], after: Key[], pack: string, overwritten: boolean];
type Row = [position: bigint | null, marks: [bigint, bigint[]][], vertices: VertexRow[]];

/** Null where the feed does not know: after an overflow or a restart, or on another server. */
export async function readChanges(
  { runner, definition, monitor }: ReadContext,
  { watch, position }: FeedPosition,
): Promise<FeedChanges | null> {
  const [[reached, marks, rows]] = await runner.rows<Row>(
    statement('feed/changes', { watch, position: BigInt(position) }),
  );
  if (reached === null) return null;
  monitor.spend(marks.reduce((steps, [, nodes]) => steps + 20 * nodes.length, 200 * rows.length));
  const prefixes = keyPrefixes(kindsOf(definition));
  // A node is of the first kind whose label and key it has.
  const keyOf = (byKind: Key[]) => {
    const kind = byKind.findIndex((key) => keyIn(definition, key) !== null);
    return kind < 0 ? null : prefixes[kind] + keyIn(definition, byKind[kind]);
  };
  const vertices = rows.map(([node, before, after, pack, overwritten]) => ({
    node,
    before: keyOf(before),
    after: keyOf(after),
    keyless: [before, after].some((byKind) => keyOf(byKind) === null && byKind.some((key) => key !== null)),
    pack,
    overwritten,
  }));
  return {
    reached: { watch, position: Number(reached) },
    marks: new Map(marks.map(([mark, nodes]) => [Number(mark), nodes])),
    vertices,
  };
}

export function isEmpty({ marks, vertices }: FeedChanges): boolean {
  return marks.size === 0 && vertices.length === 0;
}

/** The keys that these nodes had before or afterwards. */
export function keysOf(vertices: readonly VertexChange[]): Set<string> {
  return new Set(vertices.flatMap(({ before, after }) => [before, after]).filter((key) => key !== null));
}
