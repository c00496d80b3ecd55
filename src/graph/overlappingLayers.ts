// λ counts layers as independent evidence. Where one repeats another, it counts one fact twice.
import { quote } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import type { NamedGraph } from './builder.js';
import { edgeCountByLayer, type Graph } from './graph.js';

/** Two layers are nearly the same where this share of the links in either is in both. */
const ALIKE = 0.9;
/** A layer lies in another that has this share of its links. It takes a triangle to matter. */
const INSIDE = { share: 0.8, leastLinks: 3 };
const SAMPLE = 64;
/** Of each of the two kinds. */
const MOST_WARNINGS = 5;
const MOST_NAMED = 6;
/** Comparing is quadratic in a link's layers. With thousands of them, the last layers are not looked at. */
const MOST_STEPS = { inAll: 20_000_000, forEachEdge: 20 };

/** A layer, another, and the number of links in both. */
type Overlap = readonly [layer: number, other: number, both: number];

/**
 * `groups` has every layer, in the order shown. Those of one group are parts of one split, such as its months. These
 * are different facts, so it is no fault that one lies in another.
 */
export function overlapWarnings(
  { graph, layers }: NamedGraph,
  monitor: WorkMonitor,
  groups: readonly (readonly string[])[] = layers.map((name) => [name]),
): string[] {
  if (graph.edgeCount === graph.linkCount) return [];
  const counts = edgeCountByLayer(graph);
  const numberByName = new Map(layers.map((name, layer) => [name, layer]));
  const groupOf = new Map(
    groups.flatMap((names, group) => names.map((name) => [numberByName.get(name) as number, group] as const)),
  );
  const { alike, inside } = findOverlaps(graph, counts, groupOf, monitor);
  const name = (layer: number) => quote(layers[layer]);
  const insideOne = (all: readonly Overlap[]) => {
    const [[layer, outer, both]] = all;
    const named = all.slice(0, MOST_NAMED).map(([inner]) => name(inner));
    const last = all.length > MOST_NAMED ? `${all.length - MOST_NAMED} more` : named.pop();
    const finding =
      all.length === 1
        ? `Most of the layer ${name(layer)} lies in ${name(outer)}: ${both} of its ${counts[layer]} links.`
        : `Most of each of the layers ${named.join(', ')} and ${last} lies in ${name(outer)}.`;
    return `${finding} If one follows from the other, they count twice towards λ for one fact.`;
  };
  return [
    ...alike.map(
      ([a, b, both]) =>
        `The layers ${name(a)} and ${name(b)} are nearly the same: ${both} of their ${counts[a] + counts[b] - both} links are in both. They count twice towards λ for one fact.`,
    ),
    ...[...inside.values()].slice(0, MOST_WARNINGS).map(insideOne),
  ];
}

/** `inside` is by the largest layer that holds the other. A layer that is like an earlier one is not compared again. */
function findOverlaps(graph: Graph, counts: Int32Array, groupOf: ReadonlyMap<number, number>, monitor: WorkMonitor) {
  const rank = new Map([...groupOf.keys()].map((layer, place) => [layer, place]));
  const rankOf = (layer: number) => rank.get(layer) as number;
  const sharing = new Sharing(graph, counts, monitor);
  const alike: Overlap[] = [];
  const inside = new Map<number, Overlap[]>();
  for (const a of groupOf.keys()) {
    if (sharing.steps > MOST_STEPS.inAll + MOST_STEPS.forEachEdge * graph.edgeCount) break;
    if (alike.some(([, b]) => b === a)) continue;
    const candidates = sharing.candidatesFor(a).filter((b) => rank.has(b));
    const isAlike = (b: number, both: number) => both >= ALIKE * (counts[a] + counts[b] - both);
    const later = candidates.filter((b) => rankOf(b) > rankOf(a) && isAlike(b, Math.min(counts[a], counts[b])));
    const like = sharing.first(
      a,
      later.sort((b, c) => rankOf(b) - rankOf(c)),
      isAlike,
    );
    if (like && alike.length < MOST_WARNINGS) alike.push(like);
    if (counts[a] < INSIDE.leastLinks) continue;
    const bySize = (b: number, c: number) => counts[c] - counts[b] || rankOf(b) - rankOf(c);
    const larger = candidates.filter((b) => bySize(b, a) < 0 && groupOf.get(b) !== groupOf.get(a));
    const outer = sharing.first(a, larger.sort(bySize), (b, both) => !isAlike(b, both));
    if (outer && !inside.get(outer[1])?.push(outer)) inside.set(outer[1], [outer]);
  }
  return { alike, inside };
}

/** Counts the links that a layer shares with each other one. */
class Sharing {
  steps = 0;
  /** Layer → its first place in `links`. */
  private readonly start: Int32Array;
  /** Links, layer after layer. */
  private readonly links: Int32Array;
  /** Layer → the sampled links that it shares with the present one. All 0 between calls. */
  private readonly both: Int32Array;

  constructor(
    private readonly graph: Graph,
    counts: Int32Array,
    private readonly monitor: WorkMonitor,
  ) {
    monitor.spend(graph.edgeCount);
    const next = new Int32Array(counts.length + 1);
    for (let layer = 0; layer < counts.length; layer++) next[layer + 1] = next[layer] + counts[layer];
    this.start = next.slice();
    this.links = new Int32Array(graph.edgeCount);
    this.both = new Int32Array(counts.length);
    for (let link = 0; link < graph.linkCount; link++)
      for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
        this.links[next[graph.edgeLayer[edge]]++] = link;
  }

  /** The other layers that have half of a sample of its links. One that has four fifths of all as good as always does. */
  candidatesFor(layer: number): number[] {
    const { edgeStart, edgeLayer } = this.graph;
    const links = this.linksOf(layer);
    const size = Math.min(SAMPLE, links.length);
    const met: number[] = [];
    let steps = 0;
    for (let i = 0; i < size; i++) {
      const link = links[Math.floor(((i + 0.5) * links.length) / size)];
      for (let edge = edgeStart[link]; edge < edgeStart[link + 1]; edge++, steps++)
        if (this.both[edgeLayer[edge]]++ === 0) met.push(edgeLayer[edge]);
    }
    this.spend(steps);
    const candidates = met.filter((other) => other !== layer && 2 * this.both[other] >= size);
    for (const other of met) this.both[other] = 0;
    return candidates;
  }

  /** The first of the others that has most of the layer's links, and that `accepts`. */
  first(layer: number, others: readonly number[], accepts: (other: number, both: number) => boolean): Overlap | null {
    const links = this.linksOf(layer);
    const needed = INSIDE.share * links.length;
    for (const other of others) {
      let both = 0;
      let i = 0;
      for (; i < links.length && both + links.length - i >= needed; i++) if (isIn(this.graph, links[i], other)) both++;
      this.spend(i);
      if (both >= needed && accepts(other, both)) return [layer, other, both];
    }
    return null;
  }

  private linksOf(layer: number): Int32Array {
    return this.links.subarray(this.start[layer], this.start[layer + 1]);
  }

  private spend(steps: number): void {
    this.steps += steps;
    this.monitor.spend(steps);
  }
}

function isIn({ edgeStart, edgeLayer }: Graph, link: number, layer: number): boolean {
  for (let low = edgeStart[link], high = edgeStart[link + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (edgeLayer[middle] === layer) return true;
    if (edgeLayer[middle] < layer) low = middle + 1;
    else high = middle;
  }
  return false;
}
