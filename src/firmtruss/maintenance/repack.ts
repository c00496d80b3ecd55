import { isPoint, PackWriter } from '../pack.js';
import type { Firmness } from '../skyline.js';
import { layersIn } from './layerSet.js';
import type { Link } from './link.js';
import type { Region } from './region.js';

const writer = new PackWriter();

/** The vertex's pack as the region now has it, in the order that `packVertex` keeps. */
export function repack(region: Region, vertex: number): Uint8Array {
  const { keys } = region;
  const arcs = [...region.linksAt(vertex)];
  arcs.sort((a, b) => compareMaxK(a[1].maxK, b[1].maxK) || keys.compareBytes(a[0], b[0]));
  for (let i = 0; i < arcs.length; i++) {
    const [neighbour, { layers, maxK }] = arcs[i];
    writer.link(keys.keyBytes(neighbour), layersIn(layers));
    if (i + 1 === arcs.length || compareMaxK(maxK, arcs[i + 1][1].maxK) !== 0) writer.endGroupWith(maxK);
  }
  return writer.finish();
}

/** For each point, how many more of these links have it than the packs say. */
export function pointChanges(links: Iterable<Link>): (Firmness & { count: number })[] {
  const changes = new Map<number, Firmness & { count: number }>();
  const add = (maxK: readonly number[], count: number) => {
    for (let lambda = 1; lambda <= maxK.length; lambda++) {
      if (!isPoint(maxK, lambda)) continue;
      const k = maxK[lambda - 1];
      const id = k * 2 ** 16 + lambda;
      const change = changes.get(id);
      if (change === undefined) changes.set(id, { k, lambda, count });
      else change.count += count;
    }
  };
  for (const link of links) {
    add(link.storedK, -1);
    add(link.maxK, 1);
  }
  return [...changes.values()].filter(({ count }) => count !== 0).sort((a, b) => a.lambda - b.lambda || a.k - b.k);
}

/** The order of `compareSkylines`: the larger k at the first λ where they differ comes first. */
export function compareMaxK(a: readonly number[], b: readonly number[]): number {
  if (a === b) return 0;
  for (let i = 0; i < a.length || i < b.length; i++) {
    const order = (i < b.length ? b[i] : 0) - (i < a.length ? a[i] : 0);
    if (order !== 0) return order;
  }
  return 0;
}
