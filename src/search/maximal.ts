// The paper's G0: the whole connected FirmTruss that holds the query.
import { peel } from '../firmtruss/peel.js';
import type { Graph } from '../graph/graph.js';
import { induce } from '../graph/induced.js';
import { type Subgraph, subgraphOfLinks } from '../graph/subgraph.js';
import { Ball, UNREACHED } from './ball.js';
import type { Refusal } from './community.js';
import { joinQuery } from './join.js';
import type { GraphSource, Region } from './source.js';
import type { Task } from './tighten.js';

/** By the index where the source has one, and else by peeling the whole graph. */
export async function findMaximal(
  source: GraphSource,
  keys: readonly string[],
  search: Omit<Task, 'query'>,
): Promise<{ region: Region; task: Task; found: Subgraph | Refusal }> {
  if (source.indexed) {
    const region = await source.region(search);
    const task = { ...search, query: await region.locate(keys) };
    return { region, task, found: await maximalByIndex(region, task) };
  }
  const region = await (await source.whole()).region(search);
  const task = { ...search, query: await region.locate(keys) };
  return { region, task, found: maximalByPeeling(region, task) };
}

export function maximalByPeeling(graph: Graph, task: Task): Subgraph | Refusal {
  const truss = peel(graph, task, task.monitor);
  const outside = task.query.find((q) => !truss.holds(q));
  if (outside !== undefined) return { code: 'NOT_IN_FIRMTRUSS', outside };
  const component = new Ball(graph, task.query[0], 'HOPS', truss.alive);
  while (!component.complete) component.grow(task.monitor);
  if (task.query.some((q) => component.distanceTo(q) === UNREACHED)) return { code: 'NOT_CONNECTED' };
  const kept = truss.alive.map((alive, link) => (component.distanceTo(graph.linkFrom[link]) === UNREACHED ? 0 : alive));
  return subgraphOfLinks(graph, kept);
}

/** No triangle is counted: an exact region's component is the answer. */
async function maximalByIndex(region: Region, { query, monitor }: Task): Promise<Subgraph | Refusal> {
  const balls = query.map((q) => new Ball(region, q, 'HOPS'));
  const refusal = await joinQuery(region, query, balls, monitor);
  if (refusal) return refusal;
  const [component] = balls;
  while (!component.complete) {
    await region.read(component.rim);
    component.grow(monitor);
  }
  return induce(region, component.members, monitor);
}
