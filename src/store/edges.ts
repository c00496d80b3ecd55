// A graph's edges as they are in Neo4j now, without the index.
import type { Watch } from '../core/watch.js';
import { GraphBuilder, type NamedGraph } from '../graph/builder.js';
import type { LeftOut } from '../graph/dataset.js';
import { edgeCountByLayer } from '../graph/graph.js';
import type { Runner } from './database.js';
import { type Definition, namesOf, type Summary } from './definition.js';
import { countToOtherLabels, readAllLayers, readLayersAround, readLayersEvidence } from './linked/layers.js';
import { warningsOf } from './linked/warnings.js';
import { isDirect } from './linked/way.js';
import { statement } from './statement.js';
import { byKey, refuseRepeated } from './uniqueKeys.js';
import { keyIn, propertiesToJson, storedKeys } from './values.js';

export interface EdgeSource {
  readonly runner: Runner;
  readonly definition: Definition;
  /** The moment that `withinDays` counts back from. */
  readonly now: number;
  readonly watch: Watch;
}

export interface WholeGraph {
  readonly named: NamedGraph;
  readonly summary: Summary;
}

type Neighbours = [key: unknown, type: string][];

/** Whether the readers here need their runner to be one transaction. */
export function needsTransaction({ origin, layers }: Definition): boolean {
  return origin === 'LINKED' && !layers.every(isDirect);
}

/**
 * Every vertex and edge. `layerOrder` fixes the first layers' numbers, also of layers that have gone since;
 * `expectedVertices` only serves to show progress; `megabytes` bounds the edges that longer ways may make.
 */
export async function readWholeGraph(
  source: EdgeSource,
  {
    layerOrder = [],
    expectedVertices = 0,
    megabytes,
  }: { layerOrder?: readonly string[]; expectedVertices?: number; megabytes?: number } = {},
): Promise<WholeGraph> {
  const { runner, definition, watch } = source;
  if (!isPlain(definition)) {
    const { named, listed, leftOut, warnings } = await readAllLayers(source, { layerOrder, megabytes });
    return { named, summary: summarize(named, listed, leftOut, warnings) };
  }
  const builder = new GraphBuilder([...layerOrder, ...definition.layers.map((layer) => layer.name)]);
  const layersOfType = new Map(
    [...layersByType(definition)].map(([type, names]) => [type, names.map((name) => builder.layer(name))]),
  );
  const seen: boolean[] = [];
  const repeated: string[] = [];
  let rows = 0;
  let keyless = 0;
  await runner.stream<[unknown, Neighbours]>(
    statement('read/allEdges', {}, patternOf(definition)),
    ([stored, neighbours]) => {
      watch.spend(100 * (1 + neighbours.length));
      if (++rows % 4096 === 0) watch.progress('Reading the graph', Math.min(1, rows / Math.max(1, expectedVertices)));
      const key = keyIn(definition, stored);
      if (key === null) return void keyless++;
      const vertex = builder.keys.add(key);
      while (seen.length <= vertex) seen.push(false);
      if (seen[vertex]) repeated.push(key);
      seen[vertex] = true;
      for (const [other, type] of neighbours) {
        const otherKey = keyIn(definition, other);
        if (otherKey === null) continue;
        for (const layer of layersOfType.get(type) ?? []) builder.edges.add(vertex, builder.keys.add(otherKey), layer);
      }
    },
  );
  await refuseRepeated(runner, definition, repeated);
  const named = builder.build();
  const leftOut = [
    { reason: 'self-loops', count: builder.edges.loops },
    { reason: 'repeated edges', count: builder.edges.repeats },
    { reason: 'nodes without a key', count: keyless },
  ];
  const listed = definition.layers.map((layer) => layer.name);
  if (definition.origin === 'CREATED') return { named, summary: summarize(named, listed, leftOut, []) };
  leftOut.push(await countToOtherLabels(source));
  const groups = definition.layers.map((layer) => ({ layer, names: [layer.name] }));
  return { named, summary: summarize(named, listed, leftOut, warningsOf(named, groups, watch)) };
}

/** Each of these vertices' edges as [neighbour, layer], in any order and with repeats. A key that is no vertex is absent. */
export async function readEdgesAround(
  source: EdgeSource,
  keys: readonly string[],
): Promise<Map<string, [neighbour: string, layer: string][]>> {
  const { runner, definition } = source;
  if (!isPlain(definition)) return readLayersAround(source, keys);
  const layersOfType = layersByType(definition);
  const query = statement('read/edgesAround', { keys: storedKeys(definition, keys) }, patternOf(definition));
  const edgesByKey = new Map<string, [string, string][]>();
  const rows = await runner.rows<[unknown, Neighbours]>(query);
  for (const [key, [, neighbours]] of await byKey(runner, definition, rows)) {
    const edges: [string, string][] = [];
    for (const [stored, type] of neighbours) {
      const other = keyIn(definition, stored);
      if (other !== null && other !== key) for (const layer of layersOfType.get(type) ?? []) edges.push([other, layer]);
    }
    edgesByKey.set(key, edges);
  }
  return edgesByKey;
}

export interface Evidence {
  readonly layer: string;
  readonly properties: Record<string, unknown>;
}

export interface NamedLink {
  /** Before `to` in key order, in a community. */
  readonly from: string;
  readonly to: string;
  readonly layers: readonly string[];
}

/** What is behind a link, in its `layers`. A search on some layers gives links that lack the others. */
export async function readEvidence(source: EdgeSource, link: NamedLink, limit: number): Promise<Evidence[]> {
  const { runner, definition } = source;
  if (!isPlain(definition)) return readLayersEvidence(source, link, limit);
  const wanted = new Set(link.layers);
  const layersOfType = layersByType({
    ...definition,
    layers: definition.layers.filter(({ name }) => wanted.has(name)),
  });
  const parameters = {
    from: storedKeys(definition, [link.from]),
    to: storedKeys(definition, [link.to]),
    types: [...layersOfType.keys()],
    limit: BigInt(limit),
  };
  const rows = await runner.rows<[string, object]>(statement('read/evidence', parameters, namesOf(definition)));
  return rows
    .flatMap(([type, properties]) =>
      (layersOfType.get(type) ?? []).map((layer) => ({
        layer,
        properties: propertiesToJson(Object.entries(properties)),
      })),
    )
    .slice(0, limit);
}

/** `listed` are the layers to show, in order. */
export function summarize(
  { graph, layers }: NamedGraph,
  listed: readonly string[],
  leftOut: readonly LeftOut[],
  warnings: readonly string[],
): Summary {
  const counts = edgeCountByLayer(graph);
  const countByName = new Map(layers.map((name, layer) => [name, counts[layer]]));
  return {
    vertexCount: graph.vertexCount,
    linkCount: graph.linkCount,
    layers: listed.map((name) => ({ name, edgeCount: countByName.get(name) ?? 0 })),
    leftOut: leftOut.filter(({ count }) => count > 0),
    warnings,
  };
}

/** Whether every layer is just some relationship types. Then one statement reads them all. */
function isPlain({ origin, where, layers }: Definition): boolean {
  if (origin === 'CREATED') return true;
  return (
    !where?.length &&
    layers.every((layer) => layer.types && isDirect(layer) && layer.splitBy === undefined && !layer.where?.length)
  );
}

function layersByType({ layers }: Definition): Map<string, string[]> {
  const byType = new Map<string, string[]>();
  for (const { name, types = [] } of layers)
    for (const type of types) byType.set(type, [...(byType.get(type) ?? []), name]);
  return byType;
}

/** A created graph's nodes have little else than its edges, and naming hundreds of types would only slow the planner. */
function patternOf(definition: Definition) {
  return { ...namesOf(definition), types: definition.origin === 'CREATED' ? [] : [...layersByType(definition).keys()] };
}
