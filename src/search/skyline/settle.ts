// Exact skylines without an index. A skyline within what has been read is a lower bound, and it is exact once each
// value just above it fails even with the best assumed of the rest. Until then, what those values hang on is read.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { decompose } from '../../firmtruss/decompose.js';
import { type Firmness, linkK, type Skyline, type Skylines } from '../../firmtruss/skyline.js';
import { MemorySource } from '../memorySource.js';
import type { GraphSource, WholeSource } from '../source.js';
import { Bounds } from './bounds.js';
import { isAtLeast, justAbove, type Range } from './range.js';
import { type Known, readOrScan, type Wishes } from './surroundings.js';

/** Something that has a skyline: a vertex, a link or a query. */
export interface Subject {
  readonly keys: readonly string[];
  /** Within the range that was asked for, from a source that is indexed. */
  skylineIn(source: WholeSource): Promise<Skyline>;
  /** Whether the FirmTruss holds it, given the numbers of its keys; null while that is open. */
  isIn(bounds: Bounds, vertices: readonly number[]): boolean | null;
}

/** The subjects share their reads. Throws `UnknownVertex`. */
export function settleSkylines(
  source: GraphSource,
  subjects: readonly Subject[],
  range: Range,
  monitor: WorkMonitor,
): Promise<Skyline[]> {
  const byScan = async () => {
    const indexed = await (await source.whole()).withIndex();
    return Promise.all(subjects.map((subject) => subject.skylineIn(indexed)));
  };
  return readOrScan(
    source,
    monitor,
    async (surroundings) => {
      await surroundings.locate(subjects.flatMap(({ keys }) => keys));
      const all = subjects.map((subject): Progress => {
        return { subject, vertices: subject.keys.map((key) => surroundings.keys.find(key)), skyline: [], failed: [] };
      });
      for (let open = all; open.length > 0; ) {
        const wishes: Wishes = new Map();
        open = await narrow(open, surroundings.known, range, wishes, monitor);
        if (open.length > 0) await surroundings.readMore(wishes);
      }
      return all.map(({ skyline }) => skyline);
    },
    byScan,
  );
}

interface Progress {
  readonly subject: Subject;
  readonly vertices: readonly number[];
  /** The lower bound. */
  skyline: Skyline;
  /** Values at which it is known not to hold. */
  readonly failed: Firmness[];
}

/** Brings the bounds up to what is known, and gives those where they have not met. */
async function narrow(open: readonly Progress[], known: Known, range: Range, wishes: Wishes, monitor: WorkMonitor) {
  const skylines = decompose(known.graph, monitor);
  const indexed = new MemorySource(known, monitor, { skylines });
  for (const one of open) one.skyline = await one.subject.skylineIn(indexed);
  if (!known.unread.includes(1)) return [];

  const trials = new Map<string, { firmness: Firmness; of: Progress[] }>();
  for (const one of open) {
    for (const firmness of justAbove(one.skyline, range)) {
      if (one.failed.some((failed) => isAtLeast(firmness, failed))) continue;
      const name = `${firmness.k} ${firmness.lambda}`;
      if (!trials.get(name)?.of.push(one)) trials.set(name, { firmness, of: [one] });
    }
  }
  const stillOpen = new Set<Progress>();
  for (const { firmness, of } of trials.values()) {
    const bounds = new Bounds(known, firmness, linksAt(skylines, firmness), monitor);
    for (const one of of) {
      if (one.subject.isIn(bounds, one.vertices) === null) stillOpen.add(one);
      else one.failed.push(firmness);
    }
    bounds.addWishes(wishes);
  }
  return [...stillOpen];
}

function linksAt(skylines: Skylines, { k, lambda }: Firmness): Uint8Array {
  return new Uint8Array(skylines.pointStart.length - 1).map((_, link) => (linkK(skylines, link, lambda) >= k ? 1 : 0));
}
