// The half-ways that meet at a shared node, and the ways that they make for one pair of vertices.
import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Span } from '../conditions/time.js';
import { type Amount, hasThreshold, isEnough, type Threshold } from './threshold.js';

/** What a node or relationship adds to `minSum`. */
export type Term = readonly [element: string, amount: Amount];

/** From a shared node to a vertex. */
export interface HalfWay {
  readonly vertex: number;
  /** Which side of the way it is: 0, or 1 where the sides differ. */
  readonly side: number;
  /** Its nodes, apart from the shared one. Empty where two half-ways to different vertices cannot meet. */
  readonly nodes: readonly string[];
  /** Its relationships, where ways are counted and the sides differ. */
  readonly relationships: readonly string[];
  /** When the vertex was there, if the layer asks. */
  readonly period: Span | null;
  /** With the shared node's own. */
  readonly terms: readonly Term[];
}

/** A shared node that is kept, in one layer. */
export interface Meeting {
  readonly layer: string;
  /** Rising. An index here is a vertex's place. */
  readonly vertices: Int32Array;
  /** Each vertex's half-ways; null where every two vertices are joined, and no ways are counted. */
  readonly halfWays: readonly (readonly HalfWay[])[] | null;
  /** How many pairs `listPairs` found it to join, in a layer where one way is enough. */
  pairs: number;
}

export interface Joining extends Threshold {
  /** Whether the way's sides differ, so that it takes a half-way of each. */
  readonly twoSided: boolean;
  readonly minShared: number;
  readonly monitor: WorkMonitor;
}

/** A meeting that joins a pair, with the places of its two vertices. */
export type Encounter = readonly [meeting: Meeting, from: number, to: number];

/** The vertices at a shared node. Nearly always all their pairs are joined, and then the half-ways can be forgotten. */
export function gather(halfWays: readonly HalfWay[], joining: Joining): Pick<Meeting, 'vertices' | 'halfWays'> {
  const vertices = Int32Array.from(new Set(halfWays.map(({ vertex }) => vertex))).sort();
  if (!joining.twoSided && !hasThreshold(joining) && !mayClash(halfWays)) return { vertices, halfWays: null };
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
export function joins({ halfWays }: Meeting, i: number, j: number, joining: Joining): boolean {
  if (!halfWays) return true;
  for (const a of halfWays[i]) if (fitsAny(a, halfWays[j], joining)) return true;
  return false;
}

/** Whether a pair's ways, which run through these meetings, reach the layer's `minCount` or `minSum`. */
export function hasEnoughWays(encounters: readonly Encounter[], joining: Joining): boolean {
  const sides = encounters.map(([{ halfWays }, from, to]) => [halfWays?.[from] ?? [], halfWays?.[to] ?? []] as const);
  const ways = joining.minCount === undefined ? 0 : countWays(sides, joining.minCount, joining);
  // A payment that lies on several ways is still one payment.
  const amounts = new Map<string, Amount>();
  const addTerms = (some: readonly HalfWay[], others: readonly HalfWay[]) => {
    for (const halfWay of some) {
      if (halfWay.terms.length > 0 && fitsAny(halfWay, others, joining))
        for (const [element, amount] of halfWay.terms) amounts.set(element, amount);
    }
  };
  for (const [from, to] of sides) {
    addTerms(from, to);
    addTerms(to, from);
  }
  return isEnough(joining, ways, [...amounts.values()]);
}

/** Stops at `enough`. Where the sides differ, a way that fits the layer's path from both of its ends is met twice. */
function countWays(sides: readonly (readonly (readonly HalfWay[])[])[], enough: number, joining: Joining): number {
  const seen = new Set<string>();
  let count = 0;
  for (const [from, to] of sides) {
    for (const a of from) {
      joining.monitor.spend(20 * to.length);
      for (const b of to) {
        if (!fits(a, b, joining)) continue;
        count = joining.twoSided
          ? seen.add([...a.relationships.toReversed(), ...b.relationships].join()).size
          : count + 1;
        if (count >= enough) return count;
      }
    }
  }
  return count;
}

function fitsAny(a: HalfWay, others: readonly HalfWay[], joining: Joining): boolean {
  if (others.length > 16) joining.monitor.spend(others.length);
  for (const b of others) if (fits(a, b, joining)) return true;
  return false;
}

function fits(a: HalfWay, b: HalfWay, { twoSided }: Joining): boolean {
  if (twoSided && a.side === b.side) return false;
  if (a.period && b.period && (a.period[1] < b.period[0] || b.period[1] < a.period[0])) return false;
  return !a.nodes.some((node) => b.nodes.includes(node));
}
