import type { WorkMonitor } from '../../core/workMonitor.js';
import { DamagedIndex, PackWriter } from '../pack.js';
import type { Firmness } from '../skyline.js';
import type { Links } from './links.js';
import type { Region } from './region.js';

const writer = new PackWriter();

/** The links whose skylines are no longer what the packs say. */
export function changedSkylines(links: Links): number[] {
  return links.touched.filter((link) => {
    let changed = links.layerCount[link] !== links.storedCount[link];
    for (let lambda = 1; lambda <= links.layerCount[link]; lambda++) {
      if (links.k(link, lambda + 1) > links.k(link, lambda)) throw new DamagedIndex('The stored skylines do not nest.');
      changed ||= links.k(link, lambda) !== links.storedK(link, lambda);
    }
    return changed;
  });
}

/** Key → the pack of each end of these links, as the region now has it, in the order that `packVertex` keeps. */
export function repack(region: Region, changed: readonly number[], monitor: WorkMonitor): Map<string, Uint8Array> {
  const { keys, links, adjacency } = region;
  const vertices = new Set<number>();
  for (const link of changed) vertices.add(links.from[link]).add(links.to[link]);
  /** Vertex → its key, once that has been needed. */
  const keyBytes = new Array<Uint8Array | undefined>(keys.size);
  const packs = new Map<string, Uint8Array>();
  for (const vertex of vertices) {
    const own: number[] = [];
    for (const link of adjacency.linksAt(vertex)) if (links.layerCount[link] > 0) own.push(link);
    // They are in the old pack's order, so this takes little more than one pass.
    own.sort(
      (a, b) => compareMaxK(links, a, b) || keys.compareBytes(links.otherEnd(a, vertex), links.otherEnd(b, vertex)),
    );
    for (let i = 0; i < own.length; i++) {
      const link = own[i];
      const neighbour = links.otherEnd(link, vertex);
      keyBytes[neighbour] ??= keys.keyBytes(neighbour);
      writer.link(keyBytes[neighbour], links.layers, links.layerStart[link], links.layerCount[link]);
      if (i + 1 < own.length && compareMaxK(links, link, own[i + 1]) === 0) continue;
      const pointCount = links.findPoints(link);
      writer.endGroupWith(links.points, pointCount);
    }
    const pack = writer.finish();
    packs.set(keys.key(vertex), pack);
    monitor.spend(100 + 10 * own.length + pack.length);
  }
  return packs;
}

/** For each point, how many more of these links have it than the packs say. */
export function pointChanges(links: Links, changed: readonly number[]): (Firmness & { count: number })[] {
  const changes = new Map<number, Firmness & { count: number }>();
  const add = (k: number, lambda: number, count: number) => {
    if (k === 0) return;
    const id = k * 2 ** 16 + lambda;
    const change = changes.get(id);
    if (change === undefined) changes.set(id, { k, lambda, count });
    else change.count += count;
  };
  for (const link of changed) {
    for (let lambda = Math.max(links.storedCount[link], links.layerCount[link]); lambda > 0; lambda--) {
      const before = kOfPoint(links.storedK(link, lambda), links.storedK(link, lambda + 1));
      const after = kOfPoint(links.k(link, lambda), links.k(link, lambda + 1));
      if (before === after) continue;
      add(before, lambda, -1);
      add(after, lambda, 1);
    }
  }
  return [...changes.values()].filter(({ count }) => count !== 0).sort((a, b) => a.lambda - b.lambda || a.k - b.k);
}

/** A skyline has a point at each λ after which its k falls. Elsewhere this is 0. */
function kOfPoint(k: number, next: number): number {
  return k > next ? k : 0;
}

/** The order of `compareSkylines`: the larger k at the first λ where they differ comes first. */
function compareMaxK({ maxK, maxKStart, layerCount }: Links, a: number, b: number): number {
  const length = Math.min(layerCount[a], layerCount[b]);
  for (let i = 0; i < length; i++) {
    const order = maxK[maxKStart[b] + i] - maxK[maxKStart[a] + i];
    if (order !== 0) return order;
  }
  return layerCount[b] - layerCount[a];
}
