import type { Snapshot } from '../../indexing/snapshot.js';
import type { GraphVersion } from '../../store/versions/graphVersion.js';

/** An index that may be read. */
export interface UsableIndex {
  /** That of the version which it was last verified at. */
  readonly tag: string;
  readonly fresh: boolean;
  /** When it was last known to be right, by the database's clock. */
  readonly rightAt: number;
  /** Whether it is of one committed state. */
  readonly consistent: boolean;
  /** Where it is kept in memory. */
  readonly snapshot?: Snapshot;
}

/** What one attempt reads, and how. Plain data, so it crosses threads. */
export interface ReadPlan {
  readonly version: GraphVersion;
  /** To read in place of the relationships. */
  readonly index: UsableIndex | null;
  /** Whether to read the whole graph at once, and not key by key. */
  readonly scan: boolean;
  /** The whole graph, if it is at hand. */
  readonly snapshot?: Snapshot;
  /** Otherwise, and without an index, what the last scan found. */
  readonly earlier?: EarlierScan;
  /** Without `index`, one of any age that is of one committed state. It helps to foresee and confirm what is read. */
  readonly reference?: UsableIndex;
}

/** The whole graph at another version. A scan then reads only what differs from it. */
export interface EarlierScan {
  readonly snapshot: Snapshot;
  /** Whether it is of one committed state. */
  readonly consistent: boolean;
}

/** Names what a plan reads, for the caches. Null where its version cannot be told from others. */
export function cacheNameOf({ version, index }: Pick<ReadPlan, 'version' | 'index'>): string | null {
  return index ? `index ${index.tag}` : version.tag && `edges ${version.tag}`;
}

/** 0 where there is no index, or where it was right at some moment since the request began. */
export function ageOf(index: UsableIndex | null, start: GraphVersion): number {
  return !index || index.fresh || index.rightAt > start.now ? 0 : Math.max(1, start.now - index.rightAt) / 1000;
}

/**
 * Why an attempt cannot go on as planned.
 *
 * - EDITED: a write of ours changed the graph between two of its reads.
 * - TOO_LARGE: it is on the main thread, and has met a vertex with too many relationships to receive there.
 * - SCAN_IS_CHEAPER: it is about to read so much, key by key, that one scan of the whole graph costs less.
 * - INDEX_DAMAGED: the packs contradict each other, or are not what we wrote.
 * - INDEX_OUTDATED: it has read attributes that may be newer than the index.
 */
export type Obstacle = 'EDITED' | 'TOO_LARGE' | 'SCAN_IS_CHEAPER' | 'INDEX_DAMAGED' | 'INDEX_OUTDATED';

/** Unwinds an operation from inside one of its reads. `attempt` alone catches it, and returns the obstacle as a value. */
export class Interruption extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle);
  }
}
