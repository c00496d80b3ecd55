import { type GraphRecord, movesDaily, type Verification } from '../definition.js';
import type { Bookmark } from '../neo4j/bookmark.js';

export const DAY = 86_400_000;

/** How far the database's commits had come at one read. Plain data, so it crosses threads. */
export interface CommitState {
  /** By the database's clock, in milliseconds, and no later than anything the read saw. */
  readonly now: number;
  /** Everything up to here was visible to the read. */
  readonly since: Bookmark;
  /** Nothing after this was. The same as `since`, unless someone committed during every try. */
  readonly until: Bookmark;
  /** Null where there is no sound ledger, and then nothing is known about who wrote. */
  readonly epoch: string | null;
  /** The ledger's count of our own commits. */
  readonly commits: number;
  /** Bounds on the number of commits by others. */
  readonly foreignAtLeast: number | null;
  readonly foreignAtMost: number | null;
}

/** A graph as one read found it. Whatever is cached of a graph is named by the `tag` of the version that it is true of. */
export interface GraphVersion extends GraphRecord, CommitState {
  /** Two versions with the same tag have the same data. Null where this one cannot be told apart from others. */
  readonly tag: string | null;
  /** Of a slice: the graph that it was taken of, at the same moment. */
  readonly whole?: GraphVersion;
}

/** Whether the summary, and the index if it is whole, are proven to match the data. */
export function isVerified(version: GraphRecord & CommitState): boolean {
  const { verified } = version.state;
  return (
    verified !== null &&
    verified.stamp === version.stamp &&
    verified.epoch !== null &&
    verified.epoch === version.epoch &&
    verified.foreign === version.foreignAtMost &&
    dayOf(version, verified.at) === dayOf(version, version.now)
  );
}

/** What to store with the result of a full read that began after `commits`. */
export function verificationAt(commits: CommitState, stamp: string): Verification {
  return { stamp, epoch: commits.epoch, foreign: commits.foreignAtLeast, at: commits.now };
}

/** Whether nobody else can have committed between two reads. */
export function isUndisturbed(earlier: CommitState, later: CommitState): boolean {
  if (earlier.epoch === null) return earlier.since.text === later.until.text;
  return earlier.epoch === later.epoch && earlier.foreignAtLeast === later.foreignAtMost;
}

/** The tag of the version that was verified at that time, and that our own edits have led to since. */
export function verifiedTag({ definition, stamp }: GraphRecord, at: number | undefined): string {
  // A check can find every pack right although the graph has changed: a vertex without links has none.
  return `${definition.id} ${stamp} verified ${at}`;
}

export function dayOf({ definition }: GraphRecord, time: number): number {
  return movesDaily(definition) ? Math.floor(time / DAY) : 0;
}
