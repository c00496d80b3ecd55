import { quote } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { type Firmness, kAt } from '../firmtruss/skyline.js';
import type { AttributeReader, Similarity } from './attributed.js';
import { Ball, type Distance, queryDistances, UNREACHED } from './ball.js';
import { closestCommunity, maximalCommunity } from './closest.js';
import type { Community, NoCommunity } from './community.js';
import { bestLink, starOf } from './explain/bestLink.js';
import { describeLikeness, explainPeeling } from './explain/likeness.js';
import { counted, describeLink, type Explanation, trussName } from './explain/wording.js';
import { growBalls } from './join.js';
import { type ExactTruss, withExactTruss } from './skyline/exactTruss.js';
import type { GraphSource, Region } from './source.js';

export type { Explanation };

/** The search that gave a community. COMPONENT is one of `firmTrusses`, whose query is not looked at. */
export interface ExplainedSearch {
  readonly kind: 'CLOSEST' | 'MAXIMAL' | 'ATTRIBUTED' | 'COMPONENT';
  readonly query: readonly string[];
  readonly distance: Distance;
  readonly within?: 'MAXIMAL' | 'CLOSEST';
  readonly p?: number;
  readonly similarity?: Similarity;
}

/** Once a vertex is known to be too far, its exact distance is worth reading about this many vertices. */
const WORTH_READING = 2000;

/** Why a vertex is in a community, or the first step of the search that left it out. */
export async function explain(
  source: GraphSource,
  search: ExplainedSearch,
  community: Community,
  key: string,
  readAttributes: AttributeReader,
  monitor: WorkMonitor,
): Promise<Explanation> {
  const { query, p = 1, similarity = 'COSINE' } = search;
  const attributed = search.kind === 'ATTRIBUTED';
  const withLikeness = async ({ verdict, message }: Explanation) => ({
    verdict,
    message: `${message} ${await describeLikeness(community, key, similarity, readAttributes, monitor)}`,
  });
  monitor.spend(4 * community.keys.length);
  if (community.keys.includes(key)) {
    const explanation = explainMember(search, community, key, monitor);
    return attributed ? withLikeness(explanation) : explanation;
  }

  const firmness = { k: community.k, lambda: community.lambda };
  const inTruss = <T>(work: (truss: ExactTruss) => Promise<T>) => withExactTruss(source, firmness, monitor, work);
  const early = await inTruss(async (truss) => {
    const apart = await explainApart(source, truss, search, firmness, key, monitor);
    return apart ?? (attributed ? null : explainDistance(truss.region, search, community, key, monitor));
  });
  if (early) return early;

  const fixed = { query, k: community.k, lambda: community.lambda, distance: search.distance };
  const start = await (search.within === 'CLOSEST'
    ? closestCommunity(source, fixed, 'LOCAL', monitor)
    : maximalCommunity(source, fixed, monitor));
  const candidates = start.community ?? community;
  if (!candidates.keys.includes(key)) {
    return inTruss(({ region }) => explainDistance(region, search, candidates, key, monitor));
  }
  return withLikeness(await explainPeeling(candidates, { query, p, similarity }, key, readAttributes, monitor));
}

export function describeNoCommunity(reason: NoCommunity): string {
  const { code, k, lambda, outside } = reason;
  const weakest = k === 2 && lambda === 1;
  if (code === 'NOT_CONNECTED') {
    if (weakest) return 'No path joins all the query vertices in these layers.';
    return `Each query vertex is in the ${trussName(reason)}, but no connected part of it holds them all.`;
  }
  const who = outside === undefined ? 'A query vertex' : quote(outside);
  if (weakest) return `${who} has no edge in these layers.`;
  const triangles = k > 2 ? `lies in ${k - 2} or more triangles in` : 'exists in';
  return `${who} is not in the ${trussName(reason)}, where every link ${triangles} at least ${counted(lambda, 'layer')}.`;
}

function explainMember(search: ExplainedSearch, community: Community, key: string, monitor: WorkMonitor): Explanation {
  const { graph, keys } = community;
  const vertex = keys.indexOf(key);
  const star = starOf(graph, vertex);
  const link = bestLink(graph, star, community.k, (v) => keys[v], monitor);
  const query = new Set(search.kind === 'COMPONENT' ? [] : search.query);
  const role = query.has(key) ? 'a query vertex' : 'a member';
  let message = `${quote(key)} is ${role}, with ${counted(star.size, 'link')} in the community.`;
  if (link) message += ` Its ${describeLink(link, community)}.`;
  if (query.size > 0 && !query.has(key)) {
    const distances = queryDistances(graph, [vertex], search.distance, monitor);
    const farthest = distances.reduce((most, distance, v) => (query.has(keys[v]) ? Math.max(most, distance) : most), 0);
    message += ` It is at distance ${farthest} from the query; the farthest member is at ${community.queryDistance}.`;
  }
  return { verdict: 'MEMBER', message };
}

/** Why a vertex is outside the query's part of the FirmTruss; null where it is inside. */
async function explainApart(
  source: GraphSource,
  truss: ExactTruss,
  { kind, query }: ExplainedSearch,
  firmness: Firmness,
  key: string,
  monitor: WorkMonitor,
): Promise<Explanation | null> {
  if (!(await truss.joins([key]))) return explainOutside(source, firmness, key, monitor);
  if ((kind === 'CLOSEST' || kind === 'ATTRIBUTED') && (await truss.joins([key, query[0]]))) return null;
  const { region } = truss;
  const [vertex] = await region.locate([key]);
  const links = counted(region.arcEnd[vertex] - region.arcStart[vertex], 'link');
  const message = `${quote(key)} has ${links} in the ${trussName(firmness)}, but no path there to this community.`;
  return { verdict: 'NOT_CONNECTED', message };
}

async function explainOutside(
  source: GraphSource,
  firmness: Firmness,
  key: string,
  monitor: WorkMonitor,
): Promise<Explanation> {
  const graph = await source.region({ k: 2, lambda: 1 });
  const star = starOf(graph, (await graph.locate([key]))[0]);
  if (firmness.k > 2) await graph.read([...star.keys()]);
  const link = bestLink(graph, star, firmness.k, (v) => graph.keys.key(v), monitor);
  let why = link ? `its ${describeLink(link, firmness)}.` : 'it has no edge in these layers.';
  if (link && link.firmLayers >= firmness.lambda) {
    why += ' But too many of those triangles rest on links that fall short themselves.';
  }
  const k = source.indexed ? kAt((await source.vertexSkylines([key]))[0], firmness.lambda) : 0;
  if (k > 0) why += ` At this lambda it reaches k = ${k}.`;
  return { verdict: 'NOT_IN_FIRMTRUSS', message: `${quote(key)} is not in the ${trussName(firmness)}: ${why}` };
}

/** For a vertex of the maximal FirmTruss that `closest`, the FTCS answer, lacks. */
async function explainDistance(
  truss: Region,
  { query, distance }: ExplainedSearch,
  closest: Community,
  key: string,
  monitor: WorkMonitor,
): Promise<Explanation> {
  const bound = closest.queryDistance ?? 0;
  const [vertex, ...targets] = await truss.locate([key, ...query]);
  const ball = new Ball(truss, vertex, distance);
  const unreached = () => targets.some((q) => ball.distanceTo(q) === UNREACHED);
  while (unreached() && !ball.complete && (ball.radius < bound || ball.members.length < WORTH_READING)) {
    await growBalls(truss, [ball], monitor);
  }
  const distances = targets.map((q) => ball.distanceTo(q));
  const farthest = distances.reduce((a, b) => Math.max(a, b));
  if (farthest > bound) {
    const far = farthest === UNREACHED ? `${ball.radius + 1} or more` : farthest;
    const message =
      `${quote(key)} is in the ${trussName(closest)}, but at distance ${far} from the query vertex ` +
      `${quote(query[distances.indexOf(farthest)])}. The closest community lies within ${bound}.`;
    return { verdict: 'TOO_FAR', message };
  }

  monitor.spend(50 * closest.keys.length);
  const memberOf = new Map(closest.keys.map((member, v) => [member, v]));
  const layerOf = new Map(closest.layers.map((name, layer) => [name, layer]));
  const star = new Map<number, number[]>();
  for (const [neighbour, layers] of starOf(truss, vertex)) {
    const member = memberOf.get(truss.keys.key(neighbour));
    if (member === undefined) continue;
    // The community may come from another read of the graph, which numbered the layers otherwise.
    const renumbered = Array.from(layers, (layer) => layerOf.get(truss.layers[layer]) ?? -1);
    star.set(
      member,
      renumbered.sort((a, b) => a - b),
    );
  }
  const link = bestLink(closest.graph, star, closest.k, (v) => closest.keys[v], monitor);
  const left = !link
    ? 'It has no firm link to a member.'
    : link.firmLayers < closest.lambda
      ? `Among the members, its ${describeLink(link, closest)}.`
      : `Its ${counted(star.size, 'link')} to members cannot hold it that near.`;
  const message =
    `${quote(key)} is at distance ${farthest} from the query in the whole ${trussName(closest)}, but it relies on ` +
    `triangles or paths that go when the vertices beyond ${bound} do. ${left}`;
  return { verdict: 'LOST_SUPPORT', message };
}
