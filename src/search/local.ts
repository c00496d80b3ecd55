import { induce } from '../graph/induced.js';
import { localVertex, nested, type Subgraph } from '../graph/subgraph.js';
import { Ball } from './ball.js';
import type { Refusal } from './community.js';
import { HUB_EDGES, induceWithHubs } from './hubs.js';
import { growBalls, joinQuery } from './join.js';
import { maximalByPeeling } from './maximal.js';
import { refute } from './refute.js';
import type { Region } from './source.js';
import { type Measured, measure, type Task, tighten, within } from './tighten.js';

/**
 * Local and iLocal. The answer for a bound lies within that distance of every query vertex in the region, so the bound
 * rises until those candidates hold an answer. It rises by one, not by doubling: each ring is many times the last, and
 * reading is the cost. Where rings stay thin, bounds are skipped, and a binary search goes back over them.
 */
export async function searchLocal(region: Region, task: Task): Promise<Measured | Refusal> {
  const found = await expand(region, task);
  if (region.exact || !('code' in found) || found.code === 'NOT_IN_FIRMTRUSS') return found;
  for (const q of task.query) {
    const alone = await expand(region, { ...task, query: [q] });
    if ('code' in alone) return alone;
  }
  return found;
}

async function expand(region: Region, task: Task): Promise<Measured | Refusal> {
  const { query, monitor } = task;
  const balls = query.map((q) => new Ball(region, q, task.metric));
  const refuter = region.exact ? null : new Refuter(region, task);
  const grow = async (chosen: readonly Ball[]) => {
    const refusal = refuter?.refusal();
    if (refusal) return refusal;
    for (const ball of chosen) refuter?.willRead(ball.rim);
    return growBalls(region, chosen, monitor);
  };
  const apart = await joinQuery(region, query, balls, monitor, grow);
  if (apart) return apart;

  let bound = Math.max(1, ...balls.map((ball) => ball.radius));
  let failed = { bound: bound - 1, size: 0 };
  for (; ; bound++) {
    for (let short = balls; short.length > 0; ) {
      short = short.filter((ball) => ball.radius < bound && !ball.complete);
      const refusal = short.length > 0 ? await grow(short) : null;
      if (refusal) return refusal;
    }
    const smallest = balls.reduce((a, b) => (b.members.length < a.members.length ? b : a));
    if (smallest.complete) return searchComponent(induce(region, smallest.members, monitor), failed.bound + 1, task);
    monitor.spend(smallest.members.length * balls.length);
    const candidates = smallest.members.filter((v) => balls.every((ball) => ball.distanceTo(v) <= bound));
    if (candidates.length < 1.25 * failed.size && bound < 1.25 * failed.bound) continue;
    if (candidates.length >= task.k) {
      const found = await searchCandidates(region, candidates, balls, bound, task, refuter);
      if (found) return tighten(found, failed.bound + 1, task);
    }
    failed = { bound, size: candidates.length };
  }
}

/** Only the links among the candidates matter to an answer. Their others are read only to help refute the query. */
async function searchCandidates(
  region: Region,
  candidates: readonly number[],
  balls: readonly Ball[],
  bound: number,
  task: Task,
  refuter: Refuter | null,
): Promise<Measured | null> {
  if (!refuter || !region.readUpTo) {
    await region.read(candidates);
    refuter?.willRead(candidates);
    return within(region, candidates, bound, task);
  }
  const search = async (unread: Iterable<number>) =>
    withinPart(await induceWithHubs(region, candidates, new Set(unread), task.monitor), bound, task);
  const rim = candidates.filter((v) => balls.every((ball) => ball.distanceTo(v) >= ball.radius));
  // A single vertex would go unread, and so would not be seen to be one node.
  const linksFirst = rim.length > 1 && region.isAmongCheaper?.(rim) === true;
  const early = linksFirst ? await search(rim) : null;
  if (early) return early;
  const hubs = new Set(await region.readUpTo(rim, HUB_EDGES));
  refuter.willRead(candidates.filter((v) => !hubs.has(v)));
  if (linksFirst) return null;
  return hubs.size === 0 ? within(region, candidates, bound, task) : search(hubs);
}

function withinPart(part: Subgraph, bound: number, task: Task): Measured | null {
  const { graph } = part;
  const query = task.query.map((q) => localVertex(part, q));
  const found = within({ ...graph, whole: graph }, [...part.origin.keys()], bound, { ...task, query });
  return found && { ...found, ...nested(part, found) };
}

/** The whole component has been read, so nothing is left to grow into. */
function searchComponent(component: Subgraph, least: number, task: Task): Measured | Refusal {
  const query = task.query.map((q) => localVertex(component, q));
  const found = maximalByPeeling(component.graph, { ...task, query });
  if (!('code' in found)) return tighten(measure(nested(component, found), task), least, task);
  return found.code === 'NOT_CONNECTED' ? found : { ...found, outside: component.origin[found.outside] };
}

/** Tries to refute the query before more is read, each time that what has been read has grown by half. */
class Refuter {
  private readonly read: Set<number>;
  private readAtLastTry: number;

  constructor(
    private readonly region: Region,
    private readonly task: Task,
  ) {
    this.read = new Set(task.query);
    this.readAtLastTry = this.read.size;
  }

  willRead(vertices: readonly number[]): void {
    for (const vertex of vertices) this.read.add(vertex);
  }

  refusal(): Refusal | null {
    if (this.read.size < 1.5 * this.readAtLastTry) return null;
    this.readAtLastTry = this.read.size;
    return refute(this.region, this.read, this.task);
  }
}
