import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Community } from '../community.js';
import { edgesAt } from '../hubs.js';
import type { GraphSource } from '../source.js';

/** Edges that every community is taken to have to the outside. Else a lone triangle would be as good as any clique. */
const ASSUMED_OUTSIDE = 5;

/** What `topCommunities` ranks by. */
export async function score(source: GraphSource, community: Community, monitor: WorkMonitor): Promise<number> {
  monitor.spend(20 * community.keys.length);
  const region = await source.region({ k: 2, lambda: 1 });
  const volume = (await region.locate(community.keys)).reduce((sum, v) => sum + edgesAt(region, v, monitor), 0);
  return scoreOf(community.lambda, community.graph.edgeCount, volume);
}

/** The share of the members' edges that are the community's own, times λ². `volume` is the sum of their degrees. */
export function scoreOf(lambda: number, edgeCount: number, volume: number): number {
  return ((2 * edgeCount) / (volume + ASSUMED_OUTSIDE)) * lambda ** 2;
}
