import { hasCode } from '../../core/error.js';
import { type Edges, readEdgesAround } from '../layers/readEdges.js';
import type { ReadContext } from '../readContext.js';
import { type FeedChanges, type FeedPosition, isEmpty, readChanges, type VertexChange } from './changes.js';
import { rulesOf } from './rules.js';
import { areEdgesAlone, touchedVertices } from './touched.js';

/** Reads of what has changed during the read before. */
const ROUNDS = 5;
/** Where more of the vertices than this have changed, a scan is cheaper. */
const MOST_READ = { share: 0.1, least: 2000, most: 200_000 };

/** The vertices that may have changed since a position, as they are now. */
export interface ChangedEdges {
  /** Null for a key that is no vertex. The two ends of a link agree on it. */
  readonly edges: Map<string, Edges | null>;
  /** What it is up to date with. */
  readonly reached: FeedPosition;
  /** Whether some edges may be of a later state than that. The changes after `reached` then cover them. */
  readonly mixed: boolean;
  readonly vertices: readonly VertexChange[];
  /** Whether any node may have become a vertex, or ceased to be one. */
  readonly nodesChanged: boolean;
}

/** The context's runner must be one transaction. Null where the changes are not known, or too many. */
export async function readChangedEdges(
  context: ReadContext,
  start: FeedPosition,
  vertexCount: number,
): Promise<ChangedEdges | null> {
  const most = Math.min(MOST_READ.most, Math.max(MOST_READ.least, Math.floor(MOST_READ.share * vertexCount)));
  const found = new FoundEdges();
  let vertices: VertexChange[] = [];
  let nodesChanged = false;
  let since = start;
  let changes = await readChanges(context, since);
  for (let round = 1; changes; round++) {
    const keys = await touchedVertices(context, since, changes, { most });
    const edges = keys && (await readEdges(context, [...keys]));
    if (!keys || !edges) return null;
    for (const key of keys) found.set(key, edges.get(key));
    vertices = vertices.concat(changes.vertices);
    nodesChanged ||= changesNodes(context, changes);
    since = changes.reached;
    const later = isEmpty(changes) ? changes : await readChanges(context, since);
    const mixed = later !== null && !isEmpty(later) && !areApart(context, changes, later);
    if (later && (!mixed || round === ROUNDS))
      return { edges: found.edges(), reached: since, mixed, vertices, nodesChanged };
    changes = later;
  }
  return null;
}

async function readEdges(context: ReadContext, keys: readonly string[]): Promise<Map<string, Edges> | null> {
  if (keys.length === 0) return new Map();
  return readEdgesAround(context, keys).catch((error) => {
    // A scan has more room than a read by key.
    if (hasCode(error, 'LIMIT_EXCEEDED')) return null;
    throw error;
  });
}

function changesNodes({ definition }: ReadContext, { marks, vertices }: FeedChanges): boolean {
  const meanings = rulesOf(definition)?.meanings ?? [];
  return vertices.length > 0 || [...marks.keys()].some((mark) => meanings[mark].vertex && !meanings[mark].edgeEnd);
}

/** Whether the later changes have left alone all that was read for the earlier ones. */
function areApart(context: ReadContext, earlier: FeedChanges, later: FeedChanges): boolean {
  if (!areEdgesAlone(context, earlier) || !areEdgesAlone(context, later)) return false;
  const read = new Set([...earlier.marks.values()].flat());
  return [...later.marks.values()].every((nodes) => nodes.every((node) => !read.has(node)));
}

/** Vertices that were read at different times. Of a link, the end that was read last counts. */
class FoundEdges {
  /** The keys that were read → whether each was a vertex. */
  private readonly read = new Map<string, boolean>();
  /** Key → neighbour → layers. Both ends have the same set. */
  private readonly links = new Map<string, Map<string, Set<string>>>();

  set(key: string, edges: Edges | undefined): void {
    this.read.set(key, edges !== undefined);
    const links = this.linksAt(key);
    for (const neighbour of links.keys()) this.linksAt(neighbour).delete(key);
    links.clear();
    for (const [neighbour, layer] of edges ?? []) {
      const layers = (links.get(neighbour) ?? new Set<string>()).add(layer);
      links.set(neighbour, layers);
      this.linksAt(neighbour).set(key, layers);
    }
  }

  edges(): Map<string, Edges | null> {
    const all = new Map<string, Edges | null>();
    for (const [key, isVertex] of this.read) {
      const edges: Edges = [];
      for (const [neighbour, layers] of this.linksAt(key)) for (const layer of layers) edges.push([neighbour, layer]);
      all.set(key, isVertex || edges.length > 0 ? edges : null);
    }
    return all;
  }

  private linksAt(key: string): Map<string, Set<string>> {
    if (!this.links.has(key)) this.links.set(key, new Map());
    return this.links.get(key) as Map<string, Set<string>>;
  }
}
