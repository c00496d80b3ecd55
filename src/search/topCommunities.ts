import type { WorkMonitor } from '../core/workMonitor.js';
import { peel } from '../firmtruss/peel.js';
import type { Firmness, Skylines } from '../firmtruss/skyline.js';
import type { Graph } from '../graph/graph.js';
import { induce } from '../graph/induced.js';
import { nested, subgraphOfLinks } from '../graph/subgraph.js';
import { type Community, communityOf } from './community.js';
import { Components, levelsByLambda } from './components.js';
import { edgesAt } from './hubs.js';
import { scoreOf } from './measures/score.js';
import type { GraphSource, Region } from './source.js';

export interface TopSearch {
  readonly minK: number;
  readonly minLambda: number;
  readonly maxSize: number;
}

/** A connected FirmTruss. Its members are a run of `size` in the list of all members, from `first` on. */
interface Candidate extends Firmness {
  readonly score: number;
  readonly size: number;
  readonly first: number;
  /** The member whose key comes first. */
  readonly least: number;
}

/**
 * One page of the connected FirmTrusses of every k and λ, by falling score. One is left out where at least half of its
 * members are in a single better one that is listed.
 */
export async function topCommunities(
  source: GraphSource,
  search: TopSearch,
  { skip, count }: { skip: number; count: number },
  monitor: WorkMonitor,
): Promise<{ ranked: { community: Community; score: number }[]; totalCount: number }> {
  const whole = await source.whole();
  const region = await whole.region({ k: 2, lambda: 1 });
  const { candidates, membersOf } = findCandidates(region, await whole.skylines(), search, monitor);
  monitor.spend(100 * candidates.length);
  candidates.sort(
    (a, b) =>
      b.score - a.score ||
      b.size - a.size ||
      region.keys.compareBytes(a.least, b.least) ||
      b.lambda - a.lambda ||
      b.k - a.k,
  );
  const listed = withoutRepeats(candidates, membersOf, region.vertexCount, monitor);
  const ranked = listed.slice(skip, skip + count).map((candidate) => {
    const among = induce(region, membersOf(candidate), monitor);
    const own = subgraphOfLinks(among.graph, peel(among.graph, candidate, monitor).alive);
    return { community: communityOf(region, nested(among, own), candidate, null), score: candidate.score };
  });
  return { ranked, totalCount: listed.length };
}

/** Each at the largest k that gives it, for each λ. */
function findCandidates(region: Region & Graph, skylines: Skylines, search: TopSearch, monitor: WorkMonitor) {
  const degree = new Int32Array(region.vertexCount);
  for (let v = 0; v < degree.length; v++) degree[v] = edgesAt(region, v, monitor);
  const candidates: Candidate[] = [];
  /** The members of all candidates, one run after another. */
  const members: number[] = [];
  for (const { lambda, levels } of levelsByLambda(
    region,
    skylines,
    { k: search.minK, lambda: search.minLambda },
    monitor,
  )) {
    const components = new Components(region, monitor);
    for (const { k, links } of levels) {
      for (const root of components.add(k, links)) {
        const size = components.size[root];
        if (size > search.maxSize) continue;
        monitor.spend(20 * size);
        const first = members.length;
        let volume = 0;
        let least = root;
        for (let v = root; members.length < first + size; v = components.next[v]) {
          members.push(v);
          volume += degree[v];
          if (region.keys.compareBytes(v, least) < 0) least = v;
        }
        const score = scoreOf(lambda, components.edgeCount[root], volume);
        candidates.push({ k, lambda, score, size, first, least });
      }
    }
  }
  return { candidates, membersOf: ({ first, size }: Candidate) => members.slice(first, first + size) };
}

function withoutRepeats(
  candidates: readonly Candidate[],
  membersOf: (candidate: Candidate) => number[],
  vertexCount: number,
  monitor: WorkMonitor,
): Candidate[] {
  const listed: Candidate[] = [];
  /** Vertex → the head of its list in `holders`, which has (place in `listed`, next) pairs; 0 ends a list. */
  const firstHolder = new Int32Array(vertexCount);
  const holders = [0, 0];
  /** Place in `listed` → how many of its members the candidate `sharedWith` has. */
  const shared = new Int32Array(candidates.length);
  const sharedWith = new Int32Array(candidates.length).fill(-1);
  const repeats = (members: readonly number[], candidate: number) => {
    for (const v of members) {
      for (let at = firstHolder[v]; at !== 0; at = holders[at + 1]) {
        const place = holders[at];
        shared[place] = sharedWith[place] === candidate ? shared[place] + 1 : 1;
        sharedWith[place] = candidate;
        if (2 * shared[place] >= members.length) return true;
      }
    }
    return false;
  };
  candidates.forEach((candidate, i) => {
    monitor.spend(10 * candidate.size);
    const members = membersOf(candidate);
    if (repeats(members, i)) return;
    for (const v of members) firstHolder[v] = holders.push(listed.length, firstHolder[v]) - 2;
    listed.push(candidate);
  });
  return listed;
}
