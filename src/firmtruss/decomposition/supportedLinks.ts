import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Graph } from '../../graph/graph.js';
import type { Crew } from './crew.js';
import { inSlices } from './slices.js';

/** Edge → the number of triangles on it. Two bytes where they are enough, as more of it then stays in the cache. */
export type Supports = Int16Array | Int32Array;

/** Counting supports anew takes twice the room, and one more. */
const MOST_IN_TWO_BYTES = 2 ** 14 - 1;

/** The (3, 1)-FirmTruss, where all peeling starts: the links that have a triangle. */
export interface SupportedLinks {
  /** Rising. */
  readonly links: Int32Array;
  readonly support: Supports;
  /** Link → its first edge, as in the graph. */
  readonly edgeStart: Int32Array;
  /** Edge → its link, if it has a triangle. */
  readonly edgeLink: Int32Array;
}

/** Also returns link → its triangles in all layers, with one entry to spare, and the most that a link has. */
export function findSupportedLinks(
  { linkCount, edgeCount, edgeStart }: Graph,
  support: Int32Array,
  crew: Crew,
  monitor: WorkMonitor,
): { supported: SupportedLinks; linkSupport: Int32Array; mostOnLink: number } {
  const links = crew.integers(linkCount);
  const edgeLink = crew.integers(edgeCount);
  const linkSupport = new Int32Array(linkCount + 1);
  let listed = 0;
  let mostOnLink = 0;
  let usedBits = 0;
  inSlices(linkCount, monitor, (from, to) => {
    for (let link = from; link < to; link++) {
      let sum = 0;
      for (let edge = edgeStart[link], end = edgeStart[link + 1]; edge < end; edge++) {
        edgeLink[edge] = link;
        sum += support[edge];
        usedBits |= support[edge];
      }
      linkSupport[link] = sum;
      mostOnLink = Math.max(mostOnLink, sum);
      links[listed] = link;
      listed += (0 - sum) >>> 31;
    }
  });
  const narrow = usedBits <= MOST_IN_TWO_BYTES ? new Int16Array(crew.buffer(2 * edgeCount)) : null;
  narrow?.set(support);
  const supported = {
    links: links.subarray(0, listed),
    support: narrow ?? crew.share(support),
    edgeStart: crew.share(edgeStart),
    edgeLink,
  };
  return { supported, linkSupport, mostOnLink };
}
