import { compareKeys } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { peel } from '../firmtruss/peel.js';
import type { Firmness } from '../firmtruss/skyline.js';
import type { Graph } from '../graph/graph.js';
import { induce } from '../graph/induced.js';
import { filterLinks } from '../graph/subgraph.js';
import { checkFirmness } from './arguments.js';
import { type Community, communityOf, type Outcome, refused } from './community.js';
import { findMaximal } from './maximal.js';
import type { GraphSource, Region } from './source.js';

/** One page of the connected (k, λ)-FirmTrusses: those with most vertices first, then by least key. */
export async function firmTrusses(
  source: GraphSource,
  firmness: Firmness,
  { skip, count }: { skip: number; count: number },
  monitor: WorkMonitor,
): Promise<{ communities: Community[]; totalCount: number }> {
  checkFirmness(firmness.k, firmness.lambda);
  const region = await wholeFirmTruss(source, firmness, monitor);
  const all = components(region, monitor);
  monitor.spend(50 * all.length);
  all.sort((a, b) => b.length - a.length);
  const end = Math.min(all.length, skip + count);
  if (skip >= end) return { communities: [], totalCount: all.length };

  // Keys are looked at only for the sizes that the page shows.
  const first = all.findIndex((members) => members.length === all[skip].length);
  const last = all.findLastIndex((members) => members.length === all[end - 1].length);
  const communities = all
    .slice(first, last + 1)
    .map((members) => ({ members, key: leastKey(region, members, monitor) }))
    .sort((a, b) => b.members.length - a.members.length || compareKeys(a.key, b.key))
    .slice(skip - first, end - first)
    .map(({ members }) => communityOf(region, induce(region, members, monitor), firmness, null));
  return { communities, totalCount: all.length };
}

/** The one among `firmTrusses` that holds `key`. */
export async function firmTrussAround(
  source: GraphSource,
  { k, lambda }: Firmness,
  key: string,
  monitor: WorkMonitor,
): Promise<Outcome> {
  checkFirmness(k, lambda);
  const { region, found } = await findMaximal(source, [key], { k, lambda, metric: 'HOPS', monitor });
  if ('code' in found) return refused(region, found, { k, lambda });
  return { community: communityOf(region, found, { k, lambda }, null) };
}

/** Exactly the links of the FirmTruss, all of them read. */
export async function wholeFirmTruss(
  source: GraphSource,
  firmness: Firmness,
  monitor: WorkMonitor,
): Promise<Region & Graph> {
  const region = await (await source.whole()).region(firmness);
  if (region.exact) return region;
  const { alive } = peel(region, firmness, monitor);
  monitor.spend(4 * region.linkCount + region.edgeCount);
  return {
    ...filterLinks(region, alive),
    exact: true,
    keys: region.keys,
    layers: region.layers,
    locate: (keys) => region.locate(keys),
    read: async () => {},
  };
}

function components({ vertexCount, linkCount, arcStart, arcEnd, arcTo }: Graph, monitor: WorkMonitor): number[][] {
  monitor.spend(2 * vertexCount + 4 * linkCount);
  const seen = new Uint8Array(vertexCount);
  const all: number[][] = [];
  for (let start = 0; start < vertexCount; start++) {
    if (seen[start] === 1 || arcStart[start] === arcEnd[start]) continue;
    seen[start] = 1;
    const members = [start];
    for (const v of members) {
      for (let arc = arcStart[v]; arc < arcEnd[v]; arc++) {
        if (seen[arcTo[arc]] === 0) members.push(arcTo[arc]);
        seen[arcTo[arc]] = 1;
      }
    }
    all.push(members);
  }
  return all;
}

function leastKey({ keys }: Region, members: readonly number[], monitor: WorkMonitor): string {
  monitor.spend(100 * members.length);
  return members.map((v) => keys.key(v)).reduce((a, b) => (compareKeys(b, a) < 0 ? b : a));
}
