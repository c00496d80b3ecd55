import { type GraphRecord, movesDaily, type StoredIndex, type Verification } from '../definition.js';
import type { FeedPosition } from '../feed/changes.js';
import type { FeedState } from '../feed/feed.js';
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
  /** For the graph that was read, where Neo4j has the change feed. */
  readonly feed?: FeedState;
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
  const verified = stillCounting(version);
  if (!verified) return false;
  return (verified.epoch !== null && verified.foreign === version.foreignAtMost) || isAt(verified.feed, version.feed);
}

/** From where the feed would bring the summary and the index up to date, if it can. */
export function feedStart(version: GraphRecord & CommitState): FeedPosition | undefined {
  const start = stillCounting(version)?.feed;
  // Without a ledger, the feed takes our own writes for another program's.
  return version.epoch !== null && start?.watch === version.feed?.watch ? start : undefined;
}

/** The same for an index in memory, which was read after `earlier`. */
export function feedStartFrom(earlier: GraphVersion, later: GraphVersion): FeedPosition | undefined {
  const same = earlier.stamp === later.stamp && dayOf(earlier, earlier.now) === dayOf(later, later.now);
  return same && earlier.feed?.watch === later.feed?.watch ? earlier.feed : undefined;
}

/** Whether two versions have the same vertices and edges. */
export function hasSameEdges(earlier: GraphVersion, later: GraphVersion): boolean {
  return (later.tag !== null && later.tag === earlier.tag) || isAt(feedStartFrom(earlier, later), later.feed);
}

/** The last verification, unless something else than other programs' commits has outdated it. */
function stillCounting(version: GraphRecord & CommitState): Verification | null {
  const { verified } = version.state;
  const counts = verified?.stamp === version.stamp && verified.epoch === version.epoch;
  return counts && dayOf(version, verified.at) === dayOf(version, version.now) ? verified : null;
}

function isAt(earlier: FeedPosition | undefined, feed: FeedState | undefined): boolean {
  return feed !== undefined && !feed.pending && earlier?.watch === feed.watch && earlier.position === feed.position;
}

/** What to store with the result of a full read that began after `commits`. */
export function verificationAt(commits: CommitState, stamp: string): Verification {
  const { epoch, foreignAtLeast, now, feed } = commits;
  return {
    stamp,
    epoch,
    foreign: foreignAtLeast,
    at: now,
    feed: feed && { watch: feed.watch, position: feed.position },
  };
}

/** The same for an index that may be of no single state. Only a later check or batch can make that one count as right. */
export function verificationOf({ mixed }: StoredIndex, commits: CommitState, stamp: string): Verification {
  return { ...verificationAt(commits, stamp), ...(mixed && { foreign: null }) };
}

/** Whether nobody else can have changed the graph, or any property in it, between two reads. */
export function isUndisturbed(earlier: CommitState, later: CommitState): boolean {
  const { feed } = earlier;
  if (feed && isAt(feed, later.feed) && feed.details !== null && feed.details === later.feed?.details) return true;
  if (earlier.epoch === null) return earlier.since.text === later.until.text;
  return earlier.epoch === later.epoch && earlier.foreignAtLeast === later.foreignAtMost;
}

/** The tag of the version that was verified at that time, and that our own edits have led to since. */
export function verifiedTag({ definition, stamp }: GraphRecord, at: number | undefined): string {
  // A check can find every pack right although the graph has changed: a vertex without links has none.
  return `${definition.id} ${stamp} verified ${at}`;
}

/** Stays the same while only the packs are written, by a batch from the feed. */
export function dataStamp({ stamp, state }: GraphRecord): string {
  const { repacked } = state.index ?? {};
  return repacked?.stamp === stamp ? repacked.dataStamp : stamp;
}

export function dayOf({ definition }: GraphRecord, time: number): number {
  return movesDaily(definition) ? Math.floor(time / DAY) : 0;
}
