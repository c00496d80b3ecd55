// Joins half-ways at their shared nodes, in memory.
import { compareKeys } from '../../core/names.js';
import { type LargeMeeting, largeMeetings } from './largeMeetings.js';
import type { AddEdge } from './layerReader.js';
import { type Encounter, hasEnoughWays, type Joining, joins, type Meeting } from './meeting.js';
import { firstWhere } from './partners.js';
import { hasThreshold } from './threshold.js';

/**
 * Gives each edge once, or with `around`, every edge of the vertices below that number, from their end.
 *
 * It goes vertex by vertex, and counts in one array how many meetings the vertex shares with each other one. So a pair
 * that shares a hundred nodes is never held a hundred times, and memory stays that of the half-ways.
 */
export function listPairs(
  meetings: readonly Meeting[],
  { vertexCount, around }: { vertexCount: number; around?: number },
  joining: Joining,
  add: AddEdge,
): void {
  const byLayer = meetings.toSorted((a, b) => compareKeys(a.layer, b.layer));
  const sources = around ?? vertexCount;
  const { start, seatMeeting, seatPlace } = seatsOf(byLayer, sources);
  const large = largeMeetings(byLayer, joining);
  const candidates = new Candidates(vertexCount, around === undefined, joining);
  for (let from = 0; from < sources; from++) {
    for (let seat = start[from]; seat < start[from + 1]; seat++) {
      const meeting = byLayer[seatMeeting[seat]];
      candidates.addAt(meeting, seatPlace[seat], large.get(meeting));
      if (seat + 1 === start[from + 1] || byLayer[seatMeeting[seat + 1]].layer !== meeting.layer)
        candidates.settle(from, meeting.layer, add);
    }
  }
}

/** The vertices that one vertex may be joined to, in one layer. */
class Candidates {
  /** The first `count` are in use. */
  private readonly list: Int32Array;
  private count = 0;
  /** Vertex → 1 + the meetings that are known to join it to the present one, or 0 where it is no candidate. */
  private readonly shared: Int32Array;
  /** The same meetings, where their ways have to be counted. */
  private readonly encounters: Map<number, Encounter[]> | null;
  /** Meetings that have named only some of those whom they join, with the present vertex's place. */
  private unasked: [Meeting, number][] = [];

  constructor(
    vertexCount: number,
    private readonly onlyLater: boolean,
    private readonly joining: Joining,
  ) {
    this.list = new Int32Array(vertexCount);
    this.shared = new Int32Array(vertexCount);
    this.encounters = hasThreshold(joining) ? new Map() : null;
  }

  addAt(meeting: Meeting, place: number, large: LargeMeeting | undefined): void {
    const { vertices, halfWays } = meeting;
    const first = this.onlyLater ? place + 1 : 0;
    if (large) {
      if (!large.complete) this.unasked.push([meeting, place]);
      large.partnersOf(place)?.each(place, (other) => {
        if (other < first) return;
        if (large.complete) this.join(meeting, place, other);
        else this.propose(vertices[other]);
      });
      return;
    }
    this.joining.monitor.spend(vertices.length * (halfWays ? 10 : 1));
    for (let other = first; other < vertices.length; other++)
      if (other !== place && joins(meeting, place, other, this.joining)) this.join(meeting, place, other);
  }

  /** Gives the edges to those that have enough in common with `from`, and forgets all. */
  settle(from: number, layer: string, add: AddEdge): void {
    const { shared, encounters, joining } = this;
    for (const [meeting, place] of this.unasked) this.ask(meeting, place);
    joining.monitor.spend((encounters ? 200 : 20) * this.count);
    for (const to of this.list.subarray(0, this.count)) {
      if (shared[to] > joining.minShared && (!encounters || hasEnoughWays(encounters.get(to) ?? [], joining)))
        add(from, to, layer);
      shared[to] = 0;
    }
    this.count = 0;
    if (this.unasked.length > 0) this.unasked = [];
    encounters?.clear();
  }

  /** Finds the candidates that a meeting joins, by going through them or through its vertices, whichever is quicker. */
  private ask(meeting: Meeting, place: number): void {
    const { vertices } = meeting;
    const lookUps = this.count * Math.log2(vertices.length);
    this.joining.monitor.spend(2 * Math.ceil(Math.min(lookUps, vertices.length)));
    const test = (other: number) => joins(meeting, place, other, this.joining) && this.join(meeting, place, other);
    if (lookUps >= vertices.length) {
      for (let other = 0; other < vertices.length; other++) if (this.shared[vertices[other]] > 0) test(other);
      return;
    }
    for (const vertex of this.list.subarray(0, this.count)) {
      const other = firstWhere(vertices.length, (i) => vertices[i] >= vertex);
      if (vertices[other] === vertex) test(other);
    }
  }

  private join(meeting: Meeting, place: number, other: number): void {
    const vertex = meeting.vertices[other];
    this.propose(vertex);
    this.shared[vertex]++;
    meeting.pairs++;
    if (this.encounters && !this.encounters.get(vertex)?.push([meeting, place, other]))
      this.encounters.set(vertex, [[meeting, place, other]]);
  }

  private propose(vertex: number): void {
    if (this.shared[vertex] > 0) return;
    this.shared[vertex] = 1;
    this.list[this.count++] = vertex;
  }
}

/** A seat is a vertex's place in a meeting. `start` takes each of the first `count` vertices to its first seat. */
function seatsOf(meetings: readonly Meeting[], count: number) {
  const start = new Int32Array(count + 1);
  for (const { vertices } of meetings) for (const vertex of vertices) if (vertex < count) start[vertex + 1]++;
  for (let vertex = 0; vertex < count; vertex++) start[vertex + 1] += start[vertex];
  const next = start.slice();
  const seatMeeting = new Int32Array(start[count]);
  const seatPlace = new Int32Array(start[count]);
  meetings.forEach(({ vertices }, meeting) => {
    for (let place = 0; place < vertices.length && vertices[place] < count; place++) {
      const seat = next[vertices[place]]++;
      seatMeeting[seat] = meeting;
      seatPlace[seat] = place;
    }
  });
  return { start, seatMeeting, seatPlace };
}
