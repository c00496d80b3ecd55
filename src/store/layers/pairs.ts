// Joins half-ways at their shared nodes, in memory.
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Span } from '../conditions/time.js';

/** From a shared node to a vertex. */
export interface HalfWay {
  readonly vertex: number;
  /** Which side of the way it is: 0, or 1 where the sides differ. */
  readonly side: number;
  /** Its nodes, apart from the shared one. Empty where two half-ways to different vertices cannot meet. */
  readonly nodes: readonly string[];
  /** When the vertex was there, if the layer asks. */
  readonly period: Span | null;
}

/** A shared node that is kept, in one layer. */
export interface Meeting {
  readonly layer: string;
  /** Rising. */
  readonly vertices: Int32Array;
  /** Each vertex's half-ways; null where every two vertices are joined. */
  readonly halfWays: readonly (readonly HalfWay[])[] | null;
  /** How many pairs `listPairs` found it to join. */
  pairs: number;
}

export interface Joining {
  /** Whether the way's sides differ, so that it takes a half-way of each. */
  readonly twoSided: boolean;
  readonly minShared: number;
  readonly monitor: WorkMonitor;
}

/** The vertices at a shared node. Nearly always all their pairs are joined, and then the half-ways can be forgotten. */
export function gather(halfWays: readonly HalfWay[], twoSided: boolean): Pick<Meeting, 'vertices' | 'halfWays'> {
  const vertices = Int32Array.from(new Set(halfWays.map(({ vertex }) => vertex))).sort();
  if (!twoSided && !mayClash(halfWays)) return { vertices, halfWays: null };
  const byVertex = new Map(Array.from(vertices, (vertex): [number, HalfWay[]] => [vertex, []]));
  for (const halfWay of halfWays) byVertex.get(halfWay.vertex)?.push(halfWay);
  return { vertices, halfWays: [...byVertex.values()] };
}

function mayClash(halfWays: readonly HalfWay[]): boolean {
  const vertexByNode = new Map<string, number>();
  for (const { vertex, nodes, period } of halfWays) {
    if (period) return true;
    for (const node of nodes) {
      if ((vertexByNode.get(node) ?? vertex) !== vertex) return true;
      vertexByNode.set(node, vertex);
    }
  }
  return false;
}

/** Whether a whole way runs through the meeting, between its vertices at these two places. */
export function joins({ halfWays }: Meeting, i: number, j: number, { twoSided, monitor }: Joining): boolean {
  if (!halfWays) return true;
  for (const a of halfWays[i]) {
    if (halfWays[j].length > 16) monitor.spend(halfWays[j].length);
    for (const b of halfWays[j]) {
      if (twoSided && a.side === b.side) continue;
      if (a.period && b.period && (a.period[1] < b.period[0] || b.period[1] < a.period[0])) continue;
      if (!a.nodes.some((node) => b.nodes.includes(node))) return true;
    }
  }
  return false;
}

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
  add: (from: number, to: number, layer: string) => void,
): void {
  const byLayer = meetings.toSorted((a, b) => (a.layer < b.layer ? -1 : a.layer > b.layer ? 1 : 0));
  const sources = around ?? vertexCount;
  const { start, seatMeeting, seatPlace } = seatsOf(byLayer, sources);
  /** Vertex → the meetings that it shares with the present one, in the present layer. */
  const shared = new Int32Array(vertexCount);
  const met = new Int32Array(vertexCount);
  for (let from = 0; from < sources; from++) {
    let metCount = 0;
    for (let seat = start[from]; seat < start[from + 1]; seat++) {
      const meeting = byLayer[seatMeeting[seat]];
      const { vertices, layer } = meeting;
      const place = seatPlace[seat];
      joining.monitor.spend(vertices.length * (meeting.halfWays ? 10 : 1));
      for (let other = around === undefined ? place + 1 : 0; other < vertices.length; other++) {
        if (other === place || !joins(meeting, place, other, joining)) continue;
        meeting.pairs++;
        if (shared[vertices[other]]++ === 0) met[metCount++] = vertices[other];
      }
      if (seat + 1 < start[from + 1] && byLayer[seatMeeting[seat + 1]].layer === layer) continue;
      joining.monitor.spend(20 * metCount);
      for (const to of met.subarray(0, metCount)) {
        if (shared[to] >= joining.minShared) add(from, to, layer);
        shared[to] = 0;
      }
      metCount = 0;
    }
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
