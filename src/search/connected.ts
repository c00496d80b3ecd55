import type { WorkMonitor } from '../core/workMonitor.js';
import type { Region } from './source.js';

/** Rims up to this size are read together, as a round trip costs more than they do. */
const SMALL_RIM = 32;

/**
 * Whether one component of the region holds all of `vertices`. An island grows around each, and islands that touch
 * merge. They meet halfway and the smallest rims go first, so this reads far less than measuring a distance does.
 */
export async function connected(region: Region, vertices: readonly number[], monitor: WorkMonitor): Promise<boolean> {
  const starts = [...new Set(vertices)];
  const finder = new Map(starts.map((vertex, island) => [vertex, island]));
  const mergedInto = starts.map((_, island) => island);
  const rims = new Map(starts.map((vertex, island) => [island, [vertex]]));
  const islandOf = (island: number): number => {
    while (mergedInto[island] !== island) island = mergedInto[island] = mergedInto[mergedInto[island]];
    return island;
  };

  while (rims.size > 1) {
    let smallest = Infinity;
    for (const rim of rims.values()) smallest = Math.min(smallest, rim.length);
    if (smallest === 0) return false;
    const growing = [...rims].filter(([, rim]) => rim.length <= Math.max(SMALL_RIM, 2 * smallest));
    await region.read(growing.flatMap(([, rim]) => rim));
    for (const [island] of growing) rims.set(island, []);
    const { arcStart, arcEnd, arcTo } = region;
    for (const [grown, rim] of growing) {
      for (const vertex of rim) {
        monitor.spend(10 * (arcEnd[vertex] - arcStart[vertex]));
        const island = islandOf(grown);
        const nextRim = rims.get(island) as number[];
        for (let arc = arcStart[vertex]; arc < arcEnd[vertex]; arc++) {
          const found = finder.get(arcTo[arc]);
          if (found === undefined) {
            finder.set(arcTo[arc], island);
            nextRim.push(arcTo[arc]);
          } else if (islandOf(found) !== island) {
            const other = islandOf(found);
            for (const v of rims.get(other) as number[]) nextRim.push(v);
            rims.delete(other);
            mergedInto[other] = island;
            if (rims.size === 1) return true;
          }
        }
      }
    }
  }
  return true;
}
