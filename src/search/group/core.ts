// The exact FTCS answer that is most like a group.
import type { WorkMonitor } from '../../core/workMonitor.js';
import { type Firmness, kAt, type Skyline } from '../../firmtruss/skyline.js';
import type { Adjacency } from '../../graph/graph.js';
import { KeyTable } from '../../graph/keyTable.js';
import { localVertex, nested, type Subgraph } from '../../graph/subgraph.js';
import { Ball } from '../ball.js';
import { type Community, communityOf } from '../community.js';
import { edgesAt, readExceptHubs } from '../hubs.js';
import { searchLocal } from '../local.js';
import { MemorySource } from '../memorySource.js';
import { querySkyline } from '../querySkyline.js';
import type { Region } from '../source.js';
import type { Measured, Task } from '../tighten.js';
import { MOST_EDGES, MOST_EDGES_PER_VERTEX, type ReadingWalk } from './readingWalk.js';

/** How many values of λ are tried, and how many of k at each. */
const MOST_VALUES = 4;
/** What may be read beyond the walk, to make an answer exact. */
const MOST_FURTHER_VERTICES = 1000;

/** Vertices are in the region's numbers. `links` are those among the walk's vertices, and `group` among the members. */
export interface Surroundings {
  readonly region: Region;
  readonly query: readonly number[];
  readonly walk: ReadingWalk;
  readonly links: Subgraph;
  readonly group: Subgraph;
}

/**
 * Values under the query's skyline within the group are sure to have an answer. They are compared by searches in what
 * the walk has read, and the best that can be made exact within the allowance is the core.
 */
export async function findCore(around: Surroundings, monitor: WorkMonitor): Promise<Community | null> {
  const { region, query, links, group } = around;
  const members = new Set(group.origin);
  const near = inMemory(region, links);
  const nearQuery = query.map((q) => localVertex(links, q));
  const candidates: { task: Task; found: Measured; likeness: number }[] = [];
  for (const { k, lambda } of valuesUnder(await skylineWithin(around, monitor))) {
    const task = { k, lambda, query: nearQuery, metric: 'MULTILAYER', monitor } as const;
    const found = await searchLocal(near, task);
    if ('code' in found) continue;
    const both = found.origin.filter((v) => members.has(links.origin[v])).length;
    candidates.push({ task, found, likeness: both / (found.origin.length + members.size) });
  }
  const bounded = withAllowance(around, monitor);
  for (const { task, found } of candidates.sort((a, b) => b.likeness - a.likeness)) {
    if (nearQuery.some((q) => holdsBall(around, q, found.queryDistance, monitor))) {
      return communityOf(region, nested(links, found), task, found.queryDistance);
    }
    const exact = await searchLocal(bounded(), { ...task, query }).catch((error) => {
      if (error === SPENT) return null;
      throw error;
    });
    if (exact && !('code' in exact)) return communityOf(region, exact, task, exact.queryDistance);
  }
  return null;
}

async function skylineWithin({ region, query, group }: Surroundings, monitor: WorkMonitor): Promise<Skyline> {
  const keys = new KeyTable();
  for (const vertex of group.origin) keys.add(region.keys.key(vertex));
  const source = new MemorySource({ graph: group.graph, keys, layers: region.layers }, monitor);
  return querySkyline(
    await source.withIndex(),
    query.map((q) => region.keys.key(q)),
    monitor,
  );
}

/** The strongest first, so that it wins a tie. At k = 2 links need no triangle, so that is the last resort. */
function valuesUnder(skyline: Skyline): Firmness[] {
  const leastK = Math.min(3, kAt(skyline, 1));
  const mostLambda = skyline.findLast(({ k }) => k >= leastK)?.lambda ?? 0;
  return falling(mostLambda, 1).flatMap((lambda) => falling(kAt(skyline, lambda), leastK).map((k) => ({ k, lambda })));
}

/** Whole numbers from `most` down to `least`: all, or `MOST_VALUES` of them at even ratios. */
function falling(most: number, least: number): number[] {
  const count = most - least + 1;
  if (count <= MOST_VALUES) return Array.from({ length: count }, (_, i) => most - i);
  const at = (i: number) => Math.round(most * (least / most) ** (i / (MOST_VALUES - 1)));
  return [...new Set(Array.from({ length: MOST_VALUES }, (_, i) => at(i)))];
}

function inMemory({ keys, layers }: Region, { graph }: Subgraph): Region {
  return { ...graph, whole: graph, exact: false, keys, layers, locate: async () => [], read: async () => {} };
}

/** Whether the walk has read every vertex within `radius` of `centre`, and so every answer that is as close. */
function holdsBall({ region, walk, links }: Surroundings, centre: number, radius: number, monitor: WorkMonitor) {
  const arcsAt = ({ arcStart, arcEnd }: Adjacency, v: number) => arcEnd[v] - arcStart[v];
  const ball = new Ball(links.graph, centre, 'MULTILAYER');
  while (ball.radius < radius - 1) ball.grow(monitor);
  return ball.members.every(
    (v) => !walk.hubs.has(links.origin[v]) && arcsAt(links.graph, v) === arcsAt(region, links.origin[v]),
  );
}

const SPENT = Symbol('The allowance is spent.');

/**
 * Gives views of the region that together read a bounded amount beyond the walk, and throw `SPENT` after that or
 * at a hub. They count what is asked for, not what has to be fetched, so caches change nothing.
 */
function withAllowance({ region, walk }: Surroundings, monitor: WorkMonitor): () => Region {
  const asked = new Set(walk.vertices);
  const hubs = new Set(walk.hubs);
  const mostAsked = asked.size + MOST_FURTHER_VERTICES;
  let edgesLeft = MOST_EDGES;
  const read = async (vertices: readonly number[]) => {
    monitor.spend(10 * vertices.length);
    const fresh = [...new Set(vertices)].filter((v) => !asked.has(v));
    if (fresh.length > 0 && (fresh.length * walk.meanDegree > edgesLeft || asked.size + fresh.length > mostAsked))
      throw SPENT;
    for (const hub of await readExceptHubs(region, fresh, MOST_EDGES_PER_VERTEX, monitor)) hubs.add(hub);
    for (const v of fresh) {
      asked.add(v);
      if (!hubs.has(v)) edgesLeft -= edgesAt(region, v, monitor);
    }
    if (vertices.some((v) => hubs.has(v))) throw SPENT;
  };
  // The region's arrays are replaced as it grows, so every other field must be looked up afresh.
  const own: Partial<Region> = { read, exact: false, whole: undefined };
  return () => new Proxy(region, { get: (_, field) => Reflect.get(field in own ? own : region, field) });
}
