// Finds a vertex's partners at a large meeting by sorting, without trying everyone who is there.
import { compareKeys } from '../../core/names.js';
import type { Span } from '../conditions/time.js';
import { type HalfWay, type Joining, joins, type Meeting } from './meeting.js';

/** Some of the vertices at a meeting, by their places. */
export interface Partners {
  /** Visits those that the meeting joins to the vertex at `place`, each once. That vertex need not be among them. */
  each(place: number, visit: (other: number) => void): void;
  /** About how many pairs of them it joins. */
  pairCount(): number;
}

export function partnersAmong(meeting: Meeting, places: readonly number[], joining: Joining): Partners {
  joining.monitor.spend(100 * places.length);
  const { halfWays } = meeting;
  return halfWays?.[0][0].period ? byPeriod(halfWays, places, joining) : byObstacle(meeting, places, joining);
}

/** Periods in the order of their starts, as a search tree in which each entry knows the latest end below it. */
function byPeriod(
  halfWays: readonly (readonly HalfWay[])[],
  places: readonly number[],
  { monitor }: Joining,
): Partners {
  const stays = places.flatMap((place) => staysOf(halfWays[place]).map(([start, end]) => ({ place, start, end })));
  stays.sort((a, b) => a.start - b.start);
  const latestEnd = new Float64Array(stays.length);
  const fill = (low: number, high: number): number => {
    if (low === high) return -Infinity;
    const middle = (low + high) >>> 1;
    latestEnd[middle] = Math.max(stays[middle].end, fill(low, middle), fill(middle + 1, high));
    return latestEnd[middle];
  };
  fill(0, stays.length);
  /** Place → the last search that met it. */
  const metIn = new Int32Array(halfWays.length);
  let search = 0;
  return {
    each(place, visit) {
      metIn[place] = ++search;
      let steps = 0;
      const descend = (period: Span, low: number, high: number) => {
        const middle = (low + high) >>> 1;
        if (low === high || latestEnd[middle] < period[0]) return;
        steps++;
        descend(period, low, middle);
        const { place: other, start, end } = stays[middle];
        if (start > period[1]) return;
        if (end >= period[0] && metIn[other] !== search) {
          metIn[other] = search;
          visit(other);
        }
        descend(period, middle + 1, high);
      };
      for (const period of staysOf(halfWays[place])) descend(period, 0, stays.length);
      monitor.spend(5 * steps);
    },
    pairCount: () =>
      stays.reduce((sum, { end }, i) => sum + firstWhere(stays.length, (j) => stays[j].start > end) - i - 1, 0),
  };
}

/** A vertex's periods, with those that overlap each other made one. */
function staysOf(halfWays: readonly HalfWay[]): Span[] {
  const stays: [number, number][] = [];
  for (const [start, end] of halfWays.map(({ period }) => period as Span).sort((a, b) => a[0] - b[0])) {
    const last = stays.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else stays.push([start, end]);
  }
  return stays;
}

/** Vertices with the same obstacle stand in one run, which each of them skips. */
function byObstacle(meeting: Meeting, places: readonly number[], joining: Joining): Partners {
  const obstacleAt = (place: number) => obstacleOf(meeting.halfWays?.[place] ?? [], joining);
  const sorted = places.map((place) => ({ place, obstacle: obstacleAt(place) }));
  sorted.sort((a, b) => compareKeys(a.obstacle, b.obstacle));
  const runOf = (obstacle: string) =>
    obstacle === ''
      ? [0, 0]
      : [
          firstWhere(sorted.length, (i) => sorted[i].obstacle >= obstacle),
          firstWhere(sorted.length, (i) => sorted[i].obstacle > obstacle),
        ];
  const outside = ([first, end]: number[]) => sorted.length - (end - first);
  return {
    each(place, visit) {
      const [first, end] = runOf(obstacleAt(place));
      joining.monitor.spend(10 * outside([first, end]));
      for (let i = first === 0 ? end : 0; i < sorted.length; i = i + 1 === first ? end : i + 1) {
        const other = sorted[i].place;
        if (other !== place && joins(meeting, place, other, joining)) visit(other);
      }
    },
    pairCount: () => sorted.reduce((sum, { obstacle }) => sum + outside(runOf(obstacle)), 0) / 2,
  };
}

/** What all of a vertex's half-ways have, and the two halves of a way cannot share: a side, or a first node. Or none. */
function obstacleOf(halfWays: readonly HalfWay[], { twoSided }: Joining): string {
  const [first] = halfWays;
  if (twoSided && halfWays.every(({ side }) => side === first.side)) return `side ${first.side}`;
  const node = first?.nodes[0];
  return node !== undefined && halfWays.every(({ nodes }) => nodes[0] === node) ? `node ${node}` : '';
}

/** The first index at which `holds`, which must go on holding from there; or `length`. */
export function firstWhere(length: number, holds: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
