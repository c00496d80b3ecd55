import type { GraphReader } from './graphReader.js';

/** Something that has been read of a graph, vertex by vertex, and that takes on the new values when it is read again. */
export interface Rereadable {
  holds(key: string): boolean;
  /** Reads these vertices again. Returns whether any may have changed. */
  rereadSome(keys: ReadonlySet<string>): Promise<boolean>;
  /** Reads all but these again. Returns the keys of those that changed. */
  rereadOthers(keys: ReadonlySet<string>): Promise<string[]>;
}

export interface Confirmation {
  /**
   * CONFIRMED: what is held now is one committed state. DRIFTING: each pass found other vertices changed.
   * RESTLESS: the same ones keep changing, and no read of them fell between two commits.
   */
  readonly verdict: 'CONFIRMED' | 'DRIFTING' | 'RESTLESS';
  /** Whether what is held differs from what was. */
  readonly changed: boolean;
}

const LEAST_ROUNDS = 2;
const MOST_ROUNDS = 6;
const QUIET_TRIES = 5;
/** More vertices than this cannot be read between two commits anyway. */
export const MOST_CHANGING = 2000;

/**
 * Brings what has been read beside other programs' commits to one committed state.
 *
 * A vertex that reads the same twice is taken to have been so in between. That fails for one that changes and changes
 * back, so those that have been seen to change, which this adds to `changing`, need proof: they are read by themselves
 * until no commit falls into the read. That moment lies between the two reads of all the others, and its state is the
 * one that is confirmed. No round after the second starts once `milliseconds` have passed.
 */
export async function confirm(
  reader: GraphReader,
  parts: readonly Rereadable[],
  changing: Set<string>,
  milliseconds: number,
): Promise<Confirmation> {
  const end = performance.now() + milliseconds;
  let changed = false;
  for (let round = 1; ; round++) {
    const suspects = new Set([...changing].filter((key) => parts.some((part) => part.holds(key))));
    let proven = suspects.size === 0;
    for (let tries = 0; !proven && tries < QUIET_TRIES; tries++) {
      proven = await reader.isQuietDuring(async () => {
        for (const part of parts) changed = (await part.rereadSome(suspects)) || changed;
      });
    }
    let moved: string[] = [];
    const quiet = await reader.isQuietDuring(async () => {
      for (const part of parts) moved = moved.concat(await part.rereadOthers(suspects));
    });
    changed ||= moved.length > 0;
    if (changing.size + moved.length <= MOST_CHANGING) for (const key of moved) changing.add(key);
    if (proven && (quiet || moved.length === 0)) return { verdict: 'CONFIRMED', changed };
    if (round >= MOST_ROUNDS || (round >= LEAST_ROUNDS && performance.now() > end))
      return { verdict: moved.length > 0 ? 'DRIFTING' : 'RESTLESS', changed };
  }
}
