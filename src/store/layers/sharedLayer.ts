import { compareKeys, RESERVED_PREFIX } from '../../core/names.js';
import type { NamedLink } from '../../graph/builder.js';
import { KeyTable } from '../../graph/keyTable.js';
import type { LayerDefinition } from '../definition.js';
import { statement } from '../neo4j/statement.js';
import { propertiesToJson } from '../neo4j/values.js';
import { usersLabels } from '../ownNames.js';
import type { ReadContext } from '../readContext.js';
import {
  type AddEdge,
  type Evidence,
  type Findings,
  firstKeys,
  type LayerReader,
  type WholeRead,
} from './layerReader.js';
import { gather, hasEnoughWays, type Joining, joins, type Meeting } from './meeting.js';
import { listPairs } from './pairs.js';
import { type SharedNode, SharedNodes } from './sharedNodes.js';
import { hasThreshold } from './threshold.js';

/** How far a crowded node's vertices are counted for someone who wants to know. */
const MOST_COUNTED = 100_000;

/** A layer whose ways have two hops or more. */
export class SharedLayer implements LayerReader {
  private readonly nodes: SharedNodes;
  private readonly joining: Joining;

  constructor(
    private readonly context: ReadContext,
    layer: LayerDefinition,
  ) {
    this.nodes = new SharedNodes(context, layer);
    const { minShared = 1, minCount, minSum } = layer;
    this.joining = { twoSided: this.nodes.twoSided, minShared, minCount, minSum, monitor: context.monitor };
  }

  async readAll(keys: KeyTable, add: AddEdge, read: WholeRead): Promise<Findings> {
    const meetings: Meeting[] = [];
    let crowded = 0;
    const visit = (shared: SharedNode) => {
      read.onShared?.({ id: shared.id, vertexCount: shared.vertexCount });
      if (shared.crowded) crowded++;
      meetings.push(...this.meetingsAt(shared, keys));
    };
    await this.nodes.read({ sample: await read.sample(this.nodes.labels) }, visit, read.onShared ? MOST_COUNTED : 0);
    listPairs(meetings, { vertexCount: keys.size }, this.joining, add);

    const largest = new Map<string, { pairs: number; vertexCount: number }>();
    // Where a pair needs several ways, no single node makes an edge.
    const oneIsEnough = this.joining.minShared === 1 && !hasThreshold(this.joining);
    for (const { layer, pairs, vertices } of oneIsEnough ? meetings : []) {
      const best = largest.get(layer) ?? { pairs: 0, vertexCount: 0 };
      if ((pairs - best.pairs || vertices.length - best.vertexCount) > 0)
        largest.set(layer, { pairs, vertexCount: vertices.length });
    }
    return { lacking: this.nodes.lacking, misread: this.nodes.misread(), crowded, largest };
  }

  async readAround(keys: KeyTable, count: number, add: AddEdge): Promise<void> {
    const meetings: Meeting[] = [];
    await this.nodes.readAround(firstKeys(keys, count), (shared) => meetings.push(...this.meetingsAt(shared, keys)));
    listPairs(meetings, { vertexCount: keys.size, around: count }, this.joining, add);
  }

  async readEvidence({ from, to, layers }: NamedLink, limit: number): Promise<Evidence[]> {
    const idsByKey = await this.nodes.around([from, to]);
    const ids = [...(idsByKey.get(from) ?? [])].filter((id) => idsByKey.get(to)?.has(id)).sort();
    const keys = new KeyTable();
    keys.add(from);
    keys.add(to);
    const byLayer = new Map<string, { id: string; meeting: Meeting }[]>();
    await this.nodes.read({ ids }, (shared) => {
      for (const meeting of this.meetingsAt(shared, keys)) {
        if (meeting.vertices[1] !== 1 || !joins(meeting, 0, 1, this.joining)) continue;
        const one = { id: shared.id, meeting };
        if (!byLayer.get(meeting.layer)?.push(one)) byLayer.set(meeting.layer, [one]);
      }
    });
    const found = [...byLayer]
      .filter(([layer, some]) => layers.includes(layer) && this.joinFirstTwo(some.map(({ meeting }) => meeting)))
      .sort(([a], [b]) => compareKeys(a, b))
      .flatMap(([layer, some]) => some.map(({ id }) => ({ layer, id })))
      .slice(0, limit);
    return withProperties(this.context, found);
  }

  /** Whether these meetings, each of which joins its first two vertices, make an edge between them. */
  private joinFirstTwo(meetings: readonly Meeting[]): boolean {
    const { joining } = this;
    const encounters = meetings.map((meeting) => [meeting, 0, 1] as const);
    return meetings.length >= joining.minShared && (!hasThreshold(joining) || hasEnoughWays(encounters, joining));
  }

  private meetingsAt({ layers, halfWays }: SharedNode, keys: KeyTable): Meeting[] {
    if (halfWays.length < 2) return [];
    const numbered = halfWays.map(({ key, side, nodes, relationships, period, terms }) => ({
      vertex: keys.add(key),
      side,
      nodes,
      relationships,
      period,
      terms,
    }));
    const gathered = gather(numbered, this.joining);
    if (gathered.vertices.length < 2) return [];
    return layers.map((layer) => ({ layer, vertices: gathered.vertices, halfWays: gathered.halfWays, pairs: 0 }));
  }
}

/** Adds each node's own labels and properties. */
export async function withProperties<T extends { readonly id: string }>(
  { runner, definition }: ReadContext,
  nodes: readonly T[],
) {
  const query = statement('linked/nodeProperties', { ids: nodes.map(({ id }) => id), reserved: RESERVED_PREFIX });
  const rows = nodes.length > 0 ? await runner.rows<[string, string[], [string, unknown][]]>(query) : [];
  const byId = new Map(rows.map((row) => [row[0], row]));
  return nodes.map(({ id, ...rest }) => {
    const [, labels = [], entries = []] = byId.get(id) ?? [];
    return { ...rest, elementId: id, labels: usersLabels(labels), properties: propertiesToJson(definition, entries) };
  });
}
