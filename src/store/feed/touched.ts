// From the nodes that commits have marked to the vertices whose edges may have changed.
//
// Take a way that has come or gone. From its vertex up to the first changed node or relationship it is as it was, so a
// walk back from that mark, along the relationships that there are now, finds the vertex. Where a later commit has cut
// that walk, it has left a mark nearer to the vertex.
import { kindsOf, type LayerDefinition, vertexLabels } from '../definition.js';
import { nodeAt, PathPattern, type Values } from '../layers/pathPattern.js';
import { DEFAULT_MAX_SHARED, isDirect, type PathShape, sidesOf, wayOf } from '../layers/way.js';
import { type Fragment, joined, statement } from '../neo4j/statement.js';
import { keyIn } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import { vertexParts } from '../vertices/vertexParts.js';
import { type FeedChanges, type FeedPosition, keysOf, readChanges } from './changes.js';
import { type Meaning, rulesOf } from './rules.js';

/** A crowded node's half-ways are read up to this many, in search of enough that meet the conditions. */
const MOST_HALF_WAYS = 200_000;

export interface Reach {
  /** Beyond so many vertices, the answer is that it is not known. */
  readonly most: number;
  /** Whether both ends of each changed link are wanted. Otherwise it is one at least. */
  readonly bothEnds?: boolean;
}

class Unknown extends Error {}

/** `changes` are those since `since`. Null where that is not known, or too many. */
export async function touchedVertices(
  context: ReadContext,
  since: FeedPosition,
  changes: FeedChanges,
  reach: Reach,
): Promise<Set<string> | null> {
  return new Walks(context, since, reach).from(changes).catch((error) => {
    if (error instanceof Unknown) return null;
    throw error;
  });
}

/** Whether each change is to a relationship that is an edge by itself. The marked nodes are then all that changed. */
export function areEdgesAlone({ definition }: ReadContext, { marks, vertices }: FeedChanges): boolean {
  return vertices.length === 0 && [...marks.keys()].every((mark) => rulesOf(definition)?.meanings[mark].edgeEnd);
}

class Walks {
  private readonly keys = new Set<string>();

  constructor(
    private readonly context: ReadContext,
    private readonly since: FeedPosition,
    private readonly reach: Reach,
  ) {}

  async from({ marks, vertices }: FeedChanges): Promise<Set<string>> {
    const { definition } = this.context;
    const meanings = rulesOf(definition)?.meanings;
    if (!meanings) throw new Unknown();
    const marked = (has: (meaning: Meaning) => boolean) => [
      ...new Set([...marks].flatMap(([mark, nodes]) => (has(meanings[mark]) ? nodes : []))),
    ];
    for (const key of keysOf(vertices)) this.add(key);
    await this.addVertices(
      marked(({ vertex }) => vertex),
      { labels: [vertexLabels(definition)], types: [] },
    );
    if (this.reach.bothEnds) {
      const ways = definition.layers.filter(isDirect).map((layer) => wayOf(definition, layer));
      const types = [...new Set(ways.flatMap((way) => way.types[0]))];
      const changed = marked(({ vertex, edgeEnd }) => vertex && !edgeEnd);
      if (types.length > 0) await this.addVertices(changed, { labels: ways[0].labels, types: [types] });
    }
    for (const layer of definition.layers) if (!isDirect(layer)) await this.alongLayer(layer, marked);
    return this.keys;
  }

  /** One more vertex at a shared node may make it crowded, so there all the others count as touched too. */
  private async alongLayer(layer: LayerDefinition, marked: (has: (meaning: Meaning) => boolean) => bigint[]) {
    const sides = sidesOf(this.context.definition, layer);
    const spreads = this.reach.bothEnds || layer.through !== undefined;
    const shared = new Set<bigint>();
    for (const [number, side] of sides.entries()) {
      for (let place = 0; place < side.labels.length; place++) {
        const at = (direction: 'outward' | 'inward') =>
          marked((meaning) =>
            meaning[direction].some((found) => found.layer === layer && found.side === number && found.place === place),
          );
        if (place === 0) for (const node of at('outward')) shared.add(node);
        else
          await this.addVertices(at('outward'), { labels: side.labels.slice(place), types: side.types.slice(place) });
        if (spreads) for (const node of await this.sharedNodes(at('inward'), side, place)) shared.add(node);
      }
    }
    if (layer.through !== undefined)
      for (const node of await this.crowded([...shared], layer, sides)) shared.delete(node);
    for (const side of sides) await this.addVertices([...shared], side);
  }

  /** The vertices at the far end of `path`, from nodes at its start that may have lost their label. */
  private async addVertices(nodes: readonly bigint[], path: PathShape): Promise<void> {
    const { definition } = this.context;
    const key = vertexParts(kindsOf(definition)).keyOf(nodeAt(path.types.length));
    for (const stored of await this.walk(nodes, path, key)) this.add(keyIn(definition, stored));
  }

  private async sharedNodes(nodes: bigint[], { labels, types }: PathShape, place: number): Promise<bigint[]> {
    if (place === 0) return nodes;
    const path = { labels: labels.slice(0, place + 1).reverse(), types: types.slice(0, place).reverse() };
    return (await this.walk(nodes, path, idOf(place))) as bigint[];
  }

  private async walk(ids: readonly bigint[], path: PathShape, value: Fragment): Promise<unknown[]> {
    if (ids.length === 0) return [];
    const { runner, now, monitor } = this.context;
    const { hops } = new PathPattern(path, { name: '' }, now).parts();
    const names = { labels: path.types.length === 0 ? path.labels[0] : [], hops, value };
    const rows = await runner.rows<[unknown]>(
      statement('feed/walk', { ids, limit: BigInt(this.reach.most + 1) }, names),
    );
    if (rows.length > this.reach.most) throw new Unknown();
    monitor.spend(200 * rows.length);
    return rows.map(([found]) => found);
  }

  /**
   * Those of these shared nodes that have been crowded all the time, and so have made no edge. More than `maxShared`
   * vertices must reach them by half-ways that no commit has marked, until after they were read.
   */
  private async crowded(nodes: bigint[], layer: LayerDefinition, sides: readonly PathShape[]): Promise<bigint[]> {
    const { maxShared = DEFAULT_MAX_SHARED } = layer;
    const crowded: bigint[] = [];
    for (let limit = 2 * maxShared + 100, undecided = nodes; undecided.length > 0; limit *= 8) {
      const found = await this.halfWays(undecided, layer, sides, limit);
      if (found.size === 0) break;
      const changes = await readChanges(this.context, this.since);
      if (!changes) throw new Unknown();
      const marked = new Set([...changes.marks.values()].flat());
      undecided = [];
      for (const [node, { halfWays, cutOff }] of found) {
        const steady = halfWays.filter(({ over }) => !over.some((id) => marked.has(id)));
        if (new Set(steady.map(({ key }) => key)).size > maxShared) crowded.push(node);
        else if (cutOff && limit < MOST_HALF_WAYS) undecided.push(node);
      }
    }
    return crowded;
  }

  /** By shared node, for those with enough to be crowded: some of the half-ways that meet the conditions. */
  private async halfWays(ids: readonly bigint[], layer: LayerDefinition, sides: readonly PathShape[], limit: number) {
    const { runner, definition, now, monitor } = this.context;
    const few = BigInt(Math.floor((layer.maxShared ?? DEFAULT_MAX_SHARED) / sides.length));
    const found = new Map<bigint, { halfWays: { key: string; over: bigint[] }[]; cutOff: boolean }>();
    for (const side of sides) {
      const pattern = new PathPattern(side, layer, now, 1);
      const keyOf = pattern.vertexAt(side.types.length, definition);
      const nodes = joined(
        side.types.map((_, place) => idOf(place + 1)),
        ', ',
      );
      const query = statement('feed/halfWays', { ids, few, limit: BigInt(limit) }, { ...pattern.parts(), nodes });
      await runner.stream<[bigint, [Values, bigint[]][]]>(query, ([node, rows]) => {
        monitor.spend(200 * rows.length);
        const entry = found.get(node) ?? { halfWays: [], cutOff: false };
        found.set(node, entry);
        entry.cutOff ||= rows.length === limit;
        for (const [values, over] of rows) {
          const key = keyOf(values);
          if (key !== null && pattern.judge(values)) entry.halfWays.push({ key, over });
        }
      });
    }
    return found;
  }

  private add(key: string | null): void {
    if (key !== null && this.keys.add(key).size > this.reach.most) throw new Unknown();
  }
}

function idOf(place: number): Fragment {
  return statement('feed/id', {}, { element: nodeAt(place) });
}
