import { compareKeys } from '../../core/names.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { Truss } from '../../firmtruss/truss.js';
import { subgraphOfLinks } from '../../graph/subgraph.js';
import type { Community } from '../community.js';
import { edgesAt } from '../hubs.js';
import { measure } from '../tighten.js';
import { AnchoredTruss } from './anchoredTruss.js';
import { FeatureBuilder, type Features, type RawAttributes, type Similarity } from './features.js';
import { objectiveOf } from './objective.js';
import { TIE } from './powerMean.js';
import { Meter } from './totals.js';
import { type Excess, leastSteps, peelingSteps, readingSteps } from './work.js';

/** The attributes of these vertices, in their order. */
export type AttributeReader = (keys: readonly string[]) => Promise<RawAttributes[]>;

export interface Peeling {
  readonly query: readonly string[];
  readonly p: number;
  readonly similarity: Similarity;
  readonly workLimit: number;
  /** Whether nobody leaves unless that is clearly for the better. */
  readonly cautious?: boolean;
}

/** One vertex's way out. `after` is the vertex whose removal took it along, or itself. */
export interface Departure {
  readonly vertex: number;
  readonly after: number;
  readonly cause: 'PICKED' | 'UNSUPPORTED' | 'CUT_OFF';
}

/** The first read is small, so that long vectors are refused after few of them. Later reads double. */
const FIRST_READ = 1024;
const LARGEST_READ = 16_384;
/** Cautious peeling must raise the homophily by this factor, or by the second if it takes a member of many edges. */
const CLEAR_GAIN = 1.1;
const CLEAR_GAIN_FOR_CENTRAL = 2;

/** AFTCS-Approx among `candidates`: who leaves, in order, until the best subgraph is reached. */
export async function peel(
  candidates: Community,
  peeling: Peeling,
  readAttributes: AttributeReader,
  monitor: WorkMonitor,
): Promise<Departure[] | Excess> {
  const { query, p, similarity, workLimit } = peeling;
  const { keys } = candidates;
  const floor = leastSteps(keys.length, p, similarity);
  if (floor > workLimit || floor === Infinity) return { steps: floor };
  monitor.spend(300 * keys.length);
  // Scores are worked out in key order, so that neither ties nor rounding depend on how the graph was read.
  const vertexAt = keys.map((_, v) => v).sort((u, v) => compareKeys(keys[u], keys[v]));
  const builder = new FeatureBuilder(similarity, monitor);
  for (let from = 0, count = FIRST_READ; from < keys.length; from += count, count = Math.min(2 * count, LARGEST_READ)) {
    const batch = vertexAt.slice(from, from + count).map((v) => keys[v]);
    const attributes = await readAttributes(batch);
    for (const [i, key] of batch.entries()) builder.add(key, attributes[i]);
    const steps = floor + readingSteps(0, builder.entryCount);
    if (steps > workLimit) return { steps };
  }
  const features = builder.build();
  const steps = peelingSteps(features, p);
  if (steps > workLimit) return { steps };
  if (p === Infinity) return [];
  return departures(candidates, verticesOf(candidates, query), vertexAt, features, peeling, monitor);
}

function departures(
  candidates: Community,
  query: readonly number[],
  vertexAt: readonly number[],
  features: Features,
  { p, workLimit, cautious }: Peeling,
  monitor: WorkMonitor,
): Departure[] | Excess {
  const placeOf = new Int32Array(vertexAt.length);
  for (const [place, vertex] of vertexAt.entries()) placeOf[vertex] = place;
  const locked = new Uint8Array(vertexAt.length);
  for (const q of query) locked[placeOf[q]] = 1;
  const meter = new Meter(monitor);
  const objective = objectiveOf(features, p, meter);
  const truss = new AnchoredTruss(candidates.graph, candidates, query, monitor);
  const gone: Departure[] = [];
  const unpeeled = objective.score();
  let best = { score: unpeeled, gone: 0 };
  while (objective.ceiling() > best.score * (1 + TIE)) {
    const place = objective.next(locked);
    if (place < 0) break;
    // The estimate holds for ordinary attributes. Masses of near-ties defeat the bounds that it counts on.
    if (meter.spent > workLimit) return { steps: meter.spent };
    const after = vertexAt[place];
    const fallout = truss.remove(after);
    if (!fallout) {
      locked[place] = 1;
      continue;
    }
    const leave = (vertices: readonly number[], cause: Departure['cause']) => {
      for (const vertex of vertices.toSorted((u, v) => placeOf[u] - placeOf[v])) {
        objective.remove(placeOf[vertex]);
        gone.push({ vertex, after, cause });
      }
    };
    leave([after], 'PICKED');
    leave(fallout.unsupported, 'UNSUPPORTED');
    leave(fallout.cutOff, 'CUT_OFF');
    const score = objective.score();
    if (score > best.score * (1 + TIE)) best = { score, gone: gone.length };
  }
  const left = gone.slice(0, best.gone);
  if (!cautious) return left;
  const { graph } = candidates;
  const isCentral = ({ vertex }: Departure) =>
    edgesAt(graph, vertex, monitor) * graph.vertexCount > 2 * graph.edgeCount;
  return best.score >= (left.some(isCentral) ? CLEAR_GAIN_FOR_CENTRAL : CLEAR_GAIN) * unpeeled ? left : [];
}

/** What is left of `candidates` once these vertices have gone. */
export function remainder(
  candidates: Community,
  gone: readonly Departure[],
  query: readonly string[],
  monitor: WorkMonitor,
): Community {
  if (gone.length === 0) return candidates;
  const { k, lambda } = candidates;
  const truss = new Truss(candidates.graph, candidates, monitor);
  truss.removeVertices(gone.map(({ vertex }) => vertex));
  const task = { k, lambda, query: verticesOf(candidates, query), metric: 'MULTILAYER', monitor } as const;
  const { graph, origin, queryDistance } = measure(subgraphOfLinks(candidates.graph, truss.alive), task);
  return { ...candidates, graph, keys: Array.from(origin, (v) => candidates.keys[v]), queryDistance };
}

function verticesOf({ keys }: Community, query: readonly string[]): number[] {
  const wanted = new Set(query);
  return [...keys.keys()].filter((v) => wanted.has(keys[v]));
}
