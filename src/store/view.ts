import { type GraphRecord, movesDaily, type Verification } from './definition.js';
import type { Mark } from './mark.js';

export const DAY = 86_400_000;

/** What one look at the database established. Plain data, so it crosses threads. */
export interface Moment {
  /** By the database's clock, in milliseconds, and no later than anything the look saw. */
  readonly now: number;
  /** Everything up to here was visible to the look. */
  readonly since: Mark;
  /** Nothing after this was. The same as `since`, unless someone committed during every try. */
  readonly until: Mark;
  /** Null where there is no sound ledger, and then nothing is known about who wrote. */
  readonly epoch: string | null;
  /** The ledger's count of our own commits. */
  readonly commits: number;
  /** Bounds on the number of commits by others. */
  readonly foreignAtLeast: number | null;
  readonly foreignAtMost: number | null;
}

/** A graph as one look found it. */
export interface View extends GraphRecord, Moment {
  /** Two views with the same version have the same data. Null where this one cannot be told apart from others. */
  readonly version: string | null;
}

/** Whether the summary, and the index if it is whole, are proven to match the data. */
export function isVerified(view: GraphRecord & Moment): boolean {
  const { verified } = view.state;
  return (
    verified !== null &&
    verified.stamp === view.stamp &&
    verified.epoch !== null &&
    verified.epoch === view.epoch &&
    verified.foreign === view.foreignAtMost &&
    dayOf(view, verified.at) === dayOf(view, view.now)
  );
}

/** What to store with the result of a full read that began after `moment`. */
export function verificationAt(moment: Moment, stamp: string): Verification {
  return { stamp, epoch: moment.epoch, foreign: moment.foreignAtLeast, at: moment.now };
}

/** Whether nobody else can have committed between two looks. */
export function isUndisturbed(earlier: Moment, later: Moment): boolean {
  if (earlier.epoch === null) return earlier.since.bookmark === later.until.bookmark;
  return earlier.epoch === later.epoch && earlier.foreignAtLeast === later.foreignAtMost;
}

export function dayOf({ definition }: GraphRecord, time: number): number {
  return movesDaily(definition) ? Math.floor(time / DAY) : 0;
}
