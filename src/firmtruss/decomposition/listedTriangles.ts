import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Crew } from './crew.js';
import { accumulate, inSlices } from './slices.js';
import type { SupportedLinks } from './supportedLinks.js';
import type { Triangles } from './triangles.js';

/** Every link's triangles, written out: 24 bytes a triangle. */
export interface TriangleLists {
  /** Each triangle's other two edges. */
  readonly sides: Int32Array;
  /** Link → its first triangle, which has two entries in `sides`. A link's end where the next link's start. */
  readonly listStart: Int32Array;
}

export function listedTriangles({ sides, listStart }: TriangleLists): Triangles {
  return { sides, find: (link) => 2 * listStart[link], end: (link) => 2 * listStart[link + 1] };
}

/** Uses up `pieces` and `linkSupport`. A link's list has the triangles of the last piece first. */
export function listTriangles(
  { edgeLink }: SupportedLinks,
  linkSupport: Int32Array,
  pieces: Int32Array[],
  crew: Crew,
  monitor: WorkMonitor,
): TriangleLists {
  const listStart = crew.share(linkSupport);
  accumulate(listStart, monitor);
  const sides = crew.integers(2 * listStart[listStart.length - 1]);

  /** Fills each list from its end, which leaves `listStart` at its start. */
  function place(piece: Int32Array, from: number, to: number): void {
    for (let at = 3 * from; at < 3 * to; at += 3) {
      const a = piece[at];
      const b = piece[at + 1];
      const c = piece[at + 2];
      const onA = --listStart[edgeLink[a]] << 1;
      const onB = --listStart[edgeLink[b]] << 1;
      const onC = --listStart[edgeLink[c]] << 1;
      sides[onB] = sides[onC] = a;
      sides[onA] = sides[onC | 1] = b;
      sides[onA | 1] = sides[onB | 1] = c;
    }
  }

  for (const piece of pieces.splice(0)) inSlices(piece.length / 3, monitor, (from, to) => place(piece, from, to));
  return { sides, listStart };
}

/** Grades of support for each doubling. */
const FINENESS = 6;
const GRADES = 32 * FINENESS;

/**
 * Sorts triangles by the support of their weakest link, which mostly goes first and breaks them. A link that goes then
 * has its intact triangles at the front of its list, and a sweep by λ reads half as much.
 */
export function weakestFirst(
  { links, edgeStart, edgeLink }: SupportedLinks,
  linkSupport: Int32Array,
  pieces: Int32Array[],
  monitor: WorkMonitor,
): Int32Array[] {
  const edgeGrade = new Uint8Array(edgeLink.length);
  inSlices(links.length, monitor, (from, to) => {
    for (const link of links.subarray(from, to)) {
      edgeGrade.fill(FINENESS * Math.log2(linkSupport[link]), edgeStart[link], edgeStart[link + 1]);
    }
  });
  const longest = pieces.reduce((most, piece) => Math.max(most, piece.length), 0);
  const unsorted = new Int32Array(longest);
  // Triangle of the piece at hand → its grade.
  const grades = new Uint8Array(longest / 3);
  // Grade → where its triangles end in the piece, and once they are placed, where they start.
  const bound = new Int32Array(GRADES + 1);

  function grade(from: number, to: number): void {
    for (let i = from, at = 3 * from; i < to; i++, at += 3) {
      const least = lesser(lesser(edgeGrade[unsorted[at]], edgeGrade[unsorted[at + 1]]), edgeGrade[unsorted[at + 2]]);
      grades[i] = least;
      bound[least] += 3;
    }
  }

  function place(piece: Int32Array, from: number, to: number): void {
    for (let i = from, at = 3 * from; i < to; i++, at += 3) {
      const place = bound[grades[i]] - 3;
      bound[grades[i]] = place;
      piece[place] = unsorted[at];
      piece[place + 1] = unsorted[at + 1];
      piece[place + 2] = unsorted[at + 2];
    }
  }

  const byGrade = Array.from({ length: GRADES }, (): Int32Array[] => []);
  for (const piece of pieces.splice(0)) {
    unsorted.set(piece);
    bound.fill(0);
    inSlices(piece.length / 3, monitor, grade);
    accumulate(bound, monitor);
    inSlices(piece.length / 3, monitor, (from, to) => place(piece, from, to));
    for (let i = 0; i < GRADES; i++)
      if (bound[i] < bound[i + 1]) byGrade[i].push(piece.subarray(bound[i], bound[i + 1]));
  }
  return byGrade.flat();
}

/** `Math.min` of two small integers, without a branch. */
function lesser(a: number, b: number): number {
  return b + ((a - b) & ((a - b) >> 31));
}
