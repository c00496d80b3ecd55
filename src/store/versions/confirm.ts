import type { GraphReader } from './graphReader.js';

/** Something that has been read of a graph, vertex by vertex, and that takes on the new values when it is read again. */
export interface Rereadable {
  /** Whether reading it again is a scan of the whole graph. */
  readonly isScan?: boolean;
  holds(key: string): boolean;
  /** Reads these vertices again. Returns the keys of those that changed. */
  rereadSome(keys: ReadonlySet<string>): Promise<string[]>;
  /** The same for all but these. */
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

/** When to give up: after so many passes have failed, or after two once so much time has gone by. */
export interface Patience {
  readonly failures: number;
  readonly milliseconds: number;
}

/** More vertices than this cannot be read between two commits anyway. */
const MOST_CHANGING = 2000;
const CHANGING_MILLISECONDS = 10_000;
const QUIET_TRIES = 5;
const LEAST_FAILED_PASSES = 2;
/** Passes that agree count once there are so many, or they have taken so long. Where one thing changes, others may. */
const ENOUGH = { unchanged: { passes: 2, milliseconds: 10 }, changed: { passes: 8, milliseconds: 150 } };

/** The vertices of one graph that were lately seen to change. */
export class ChangingVertices {
  static readonly mostBytes = 100 * MOST_CHANGING;
  /** Key → when, by `performance.now()`. */
  private readonly seen = new Map<string, number>();

  note(keys: readonly string[]): void {
    const fits = this.seen.size + keys.length <= MOST_CHANGING;
    for (const key of keys) if (fits || this.seen.has(key)) this.seen.set(key, performance.now());
  }

  get any(): boolean {
    return [...this.seen.values()].some((at) => at >= performance.now() - CHANGING_MILLISECONDS);
  }

  /** Those that are held, after forgetting the ones that have been still since before `start`. */
  among(parts: readonly Rereadable[], start: number): Set<string> {
    for (const [key, at] of this.seen) if (at < start - CHANGING_MILLISECONDS) this.seen.delete(key);
    return new Set([...this.seen.keys()].filter((key) => parts.some((part) => part.holds(key))));
  }
}

/**
 * Brings what has been read beside other programs' commits to one committed state.
 *
 * A pass over everything that no commit falls into is proof. Without one, a vertex that reads the same in successive
 * passes is taken to have been so in between. That fails for one that changes and changes back, so those that have been
 * seen to change always need proof: they are read by themselves until no commit falls into that short read. Its moment
 * lies between two passes over all the others, and its state is the one that is confirmed.
 *
 * `wasSoBefore` tells whether all that is held is as in some earlier committed state. That counts as one more pass. It
 * is not enough by itself: a read that saw half of a commit may look like an earlier state.
 */
export async function confirm(
  reader: Pick<GraphReader, 'isQuietDuring'>,
  parts: readonly Rereadable[],
  changing: ChangingVertices,
  patience: Patience,
  wasSoBefore: () => Promise<boolean> = async () => false,
): Promise<Confirmation> {
  const start = performance.now();
  let changed = false;
  const pass = async (reread: (part: Rereadable) => Promise<string[]>) => {
    let moved: string[] = [];
    const quiet = await reader.isQuietDuring(async () => {
      moved = (await Promise.all(parts.map(reread))).flat();
    });
    changing.note(moved);
    changed ||= moved.length > 0;
    return { quiet, agrees: moved.length === 0 };
  };

  // One pass may be slow only because it was held up, which is just when a change has time to be undone.
  const leastPasses = parts.some((part) => part.isScan) ? 1 : 2;
  let agreed = { passes: 0, since: start };
  for (let failures = 0; ; ) {
    const suspects = changing.among(parts, start);
    let proven = suspects.size === 0;
    for (let tries = 0; !proven && tries < QUIET_TRIES; tries++)
      proven = (await pass((part) => part.rereadSome(suspects))).quiet;
    const { quiet, agrees } = await pass((part) => part.rereadOthers(suspects));
    const now = performance.now();
    agreed = agrees ? { ...agreed, passes: agreed.passes + 1 } : { passes: 0, since: now };
    const enough = changed ? ENOUGH.changed : ENOUGH.unchanged;
    const tookLong = agreed.passes >= leastPasses && now - agreed.since >= enough.milliseconds;
    const settled = agreed.passes >= enough.passes || tookLong;
    if (proven && (quiet || settled)) return { verdict: 'CONFIRMED', changed };
    const isUnchanged = agrees && !changed && suspects.size === 0;
    if (isUnchanged && (await wasSoBefore())) return { verdict: 'CONFIRMED', changed };
    if (proven && agrees) continue;
    if (++failures >= (now - start > patience.milliseconds ? LEAST_FAILED_PASSES : patience.failures))
      return { verdict: agrees ? 'RESTLESS' : 'DRIFTING', changed };
  }
}
