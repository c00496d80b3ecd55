import { badInput } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { induce } from '../graph/induced.js';
import { nested } from '../graph/subgraph.js';
import { checkQuery } from './arguments.js';
import type { Community, NamedSubgraph } from './community.js';
import { findCore } from './group/core.js';
import { findMembers, MOST_MEMBERS, RING_POWER } from './group/members.js';
import { ReadingWalk } from './group/readingWalk.js';
import { walkFrom, weigh } from './group/weightedGraph.js';
import { induceWithHubs } from './hubs.js';
import type { GraphSource } from './source.js';

/** Small groups are settled by this many vertices. */
const FIRST_READ = 150;

/** The whole group around a query, by a heuristic, with every link between its members. */
export interface Group extends NamedSubgraph {
  /** Closest to the query first, and then in key order. Affinities are from 0 to 1, and 1 for the query alone. */
  readonly members: readonly { readonly key: string; readonly affinity: number }[];
  /** False where the query's vertices have no group in common. The members are then those of their several groups. */
  readonly connected: boolean;
  /** The exact FTCS answer that is most like the group, or null where none lies near. */
  readonly core: Community | null;
}

/** Reads a bounded neighbourhood, and needs no index. The answer depends on the graph's keys and edges alone. */
export async function findGroup(source: GraphSource, keys: readonly string[], monitor: WorkMonitor): Promise<Group> {
  const queryKeys = checkGroupQuery(keys);
  const region = await source.region({ k: 2, lambda: 1 });
  const query = await region.locate(queryKeys);
  const walk = new ReadingWalk(region, query, monitor);
  const look = async () => {
    const links = await induceWithHubs(region, walk.vertices, walk.hubs, monitor);
    const [plain, steep] = [1, RING_POWER].map((power) => weigh(region, walk, links, power, monitor));
    return { links, plain, ...findMembers({ plain, steep, seenCount: walk.seenCount }, query.length, monitor) };
  };
  await walk.readUpTo(FIRST_READ, 3);
  // Where the graph may end within reach, all of it is read, so that its groups are seen side by side.
  if (walk.seenCount <= MOST_MEMBERS) await walk.readUpTo(MOST_MEMBERS, 2);
  let found = await look();
  if (!found.settled && (await walk.readUpTo(MOST_MEMBERS, 2))) found = await look();

  const { links, plain, members, connected } = found;
  const { vertices } = walk;
  const chosen = new Set(members.map((v) => vertices[v]));
  const inLinks = [...links.origin.keys()].filter((v) => chosen.has(links.origin[v]));
  const group = nested(links, induce(links.graph, inLinks, monitor));
  const { visits } = walkFrom(plain, query.length, monitor);
  const most = Math.max(...visits);
  return {
    graph: group.graph,
    keys: Array.from(group.origin, (vertex) => region.keys.key(vertex)),
    layers: region.layers.slice(0, group.graph.layerCount),
    members: members
      .map((v) => ({ key: region.keys.key(vertices[v]), affinity: v < query.length ? 1 : visits[v] / most }))
      .sort((a, b) => b.affinity - a.affinity || compareKeys(a.key, b.key)),
    connected,
    core: await findCore({ region, query, walk, links, group }, monitor),
  };
}

/** As `checkQuery`, and no larger than a group can be. */
export function checkGroupQuery(keys: readonly string[]): string[] {
  const query = checkQuery(keys);
  if (query.length <= MOST_MEMBERS) return query;
  throw badInput(`A group has at most ${MOST_MEMBERS} members, but \`query\` has ${query.length}.`, ['query']);
}
