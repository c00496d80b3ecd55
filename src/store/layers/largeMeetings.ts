// Says whom to try at each large meeting of a layer in which one way is not enough.
//
// Take the large meetings from the one that joins most pairs down, and keep for each vertex a total of what it has at
// those taken so far. A pair that is kept, and meets at no small one, has all that it needs by the last meeting that it
// shares. So a meeting need only offer the pairs whose totals are enough by then, and a hub alone offers none.
import type { HalfWay, Joining, Meeting } from './meeting.js';
import { type Partners, partnersAmong } from './partners.js';
import { hasThreshold } from './threshold.js';

/** Up to this many vertices, trying every pair costs less than sorting. */
const SMALL = { withHalfWays: 32, without: 256 };
/** Totals of amounts are rounded, and must not fall short for that. */
const MARGIN = 1 + 1e-6;

export interface LargeMeeting {
  /** Whether a vertex's partners are all that the meeting joins it to. */
  readonly complete: boolean;
  partnersOf(place: number): Partners | null;
}

/** Those meetings at which it is better not to try every pair. */
export function largeMeetings(meetings: readonly Meeting[], joining: Joining): Map<Meeting, LargeMeeting> {
  const selective = joining.minShared > 1 || hasThreshold(joining);
  const large = meetings
    .filter(({ vertices, halfWays }) =>
      halfWays ? vertices.length > SMALL.withHalfWays : selective && vertices.length > SMALL.without,
    )
    .map((meeting) => {
      const all = partnersAmong(meeting, [...meeting.vertices.keys()], joining);
      return { meeting, all, pairCount: selective ? all.pairCount() : 0 };
    })
    .sort((a, b) => b.pairCount - a.pairCount);
  const totalsByLayer = new Map<string, Map<number, Totals>>();
  const found = new Map<Meeting, LargeMeeting>();
  for (const { meeting, all } of large) {
    if (!selective) {
      found.set(meeting, { complete: true, partnersOf: () => all });
      continue;
    }
    const totals = totalsByLayer.get(meeting.layer) ?? new Map<number, Totals>();
    totalsByLayer.set(meeting.layer, totals);
    const standings = Array.from(meeting.vertices, (vertex, place) => {
      const own = totals.get(vertex) ?? new Totals();
      totals.set(vertex, own);
      return own.add(meeting.halfWays?.[place] ?? [], joining);
    });
    const complete = standings.every((standing) => standing === 'strong');
    if (complete && !meeting.halfWays) continue;
    const among = (wanted: (standing: Standing) => boolean) =>
      partnersAmong(
        meeting,
        [...standings.keys()].filter((place) => wanted(standings[place])),
        joining,
      );
    const partners = complete
      ? { strong: all, weak: null, out: null }
      : {
          strong: among((standing) => standing !== 'out'),
          weak: among((standing) => standing === 'strong'),
          out: null,
        };
    found.set(meeting, { complete, partnersOf: (place) => partners[standings[place]] });
  }
  return found;
}

/** Of a pair that is kept, neither is `out`, and at least one is `strong`. */
type Standing = 'out' | 'weak' | 'strong';

/**
 * What a pair has at a meeting is at most the mean of what its vertices add here: with a and b half-ways, there are
 * ab ≤ (a² + b²) / 2 ways. So one of the two totals is at least the pair's.
 */
class Totals {
  private shared = 0;
  private ways = 0;
  private amount = 0;

  add(halfWays: readonly HalfWay[], joining: Joining): Standing {
    const { minShared, minCount = Infinity, minSum } = joining;
    this.shared++;
    this.ways += halfWays.length ** 2;
    for (const { terms } of halfWays) for (const [, amount] of terms) this.amount += 2 * Math.max(0, Number(amount));
    if (this.shared < minShared) return 'out';
    const enough = this.ways >= minCount || (minSum !== undefined && MARGIN * this.amount >= minSum.atLeast);
    return enough || !hasThreshold(joining) ? 'strong' : 'weak';
  }
}
