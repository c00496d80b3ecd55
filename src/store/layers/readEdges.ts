// A graph's edges as they are in Neo4j now, without the index: first its vertices with their plain layers, and then
// each other layer through its LayerReader.
import { totalmem } from 'node:os';
import { FirmTrussError, quote } from '../../core/error.js';
import { compareKeys } from '../../core/names.js';
import { GraphBuilder, type NamedGraph, type NamedLink } from '../../graph/builder.js';
import { KeyTable } from '../../graph/keyTable.js';
import {
  type Definition,
  type LayerDefinition,
  mergedName,
  namesOf,
  type Omission,
  type Summary,
  summarize,
  vertexLabels,
} from '../definition.js';
import { statement } from '../neo4j/statement.js';
import { keyIn, storedKeys } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import { byKey, refuseRepeated } from '../vertices/uniqueKeys.js';
import { vertexFilter } from '../vertices/vertexFilter.js';
import { DirectLayer } from './directLayer.js';
import { ALL, type Evidence, type LayerReader, type Reached, type WholeRead } from './layerReader.js';
import { MergedLayer } from './mergedLayer.js';
import { type EdgeBound, isPlain, limitOf, type Neighbours, PlainLayers } from './plainLayers.js';
import type { Relationships } from './scannedRelationships.js';
import { SharedLayer } from './sharedLayer.js';
import { type LayerGroup, misreadWarnings, warningsOf } from './warnings.js';
import { isDirect, wayOf } from './way.js';

/** While a graph is built and decomposed. */
export const BYTES_PER_EDGE = 120;
/** These are held as objects, in the JavaScript heap. */
const MOST_EDGES_AROUND = 10_000_000;
const STEPS_PER_EDGE = 100;

export interface WholeGraph {
  readonly named: NamedGraph;
  readonly summary: Summary;
}

/** One vertex's edges, in any order and with repeats. */
export type Edges = [neighbour: string, layer: string][];

export interface WholeGraphOptions {
  /** Fixes the first layers' numbers, also of layers that have gone since. */
  readonly layerOrder?: readonly string[];
  /** Only serves to show progress. */
  readonly expectedVertices?: number;
  /** For the edges that other layers than plain ones may make. By default, half of the machine's memory. */
  readonly megabytes?: number;
  /** How many nodes with these labels to start from, for a layer or for the list of vertices. By default, all. */
  sample?(labels: readonly string[], layer?: LayerDefinition): Promise<bigint>;
  onShared?(layer: LayerDefinition, shared: Reached): void;
}

export interface AroundBounds {
  /** Vertices over this bound may be passed over, and are then `found`. Only where `canPassOverHubs`. */
  readonly hubs?: EdgeBound & { found(key: string): void };
  /** Whether the neighbours of small vertices may come too, to save a round trip. Only with `hubs`. */
  readonly withNeighbours?: boolean;
  /** At any other vertex that has more relationships than this, the read calls `stop` instead of receiving them. */
  readonly large?: { readonly mostRelationships: number; stop(): never };
}

type AroundRow = [key: unknown, passed: 'hub' | 'large' | null, neighbours: Neighbours, tested: unknown[]];
type VertexRow = [key: unknown, id: number, relationships: Relationships, tested: unknown[]];

function readerOf(context: ReadContext, layer: LayerDefinition): LayerReader {
  const reader = isDirect(layer) ? new DirectLayer(context, layer) : new SharedLayer(context, layer);
  const merged = context.definition.sliced?.merged;
  return merged?.size ? new MergedLayer(reader, merged) : reader;
}

/** Whether the readers here need their runner to be one transaction. */
export function needsTransaction({ layers }: Definition): boolean {
  return !layers.every(isDirect);
}

export async function readWholeGraph(context: ReadContext, options: WholeGraphOptions = {}): Promise<WholeGraph> {
  const { layerOrder = [], megabytes = machineMegabytes() / 2, sample = async () => ALL, onShared } = options;
  const { definition, monitor } = context;
  const unsplit = definition.layers.filter((layer) => layer.splitBy === undefined);
  const nameOf = (layer: LayerDefinition) => mergedName(definition, layer.name);
  const merged = [...(definition.sliced?.merged.values() ?? [])];
  const builder = new GraphBuilder([...layerOrder, ...unsplit.map(nameOf), ...merged]);
  const vertexSample = await sample(vertexLabels(definition));
  // A sample is sized for each layer by itself, so there no layer comes with the vertices.
  const plain = options.sample ? [] : definition.layers.filter((layer) => isPlain(definition, layer));
  const withPlain = { ...context, definition: { ...definition, layers: plain } };
  const { leftOut, misread } = await readAllVertices(withPlain, builder, vertexSample, options.expectedVertices);
  const dateWarnings = misreadWarnings(definition, null, misread);
  const groups: LayerGroup[] = [];
  let room = Math.floor((megabytes * 2 ** 20) / BYTES_PER_EDGE);
  for (const layer of definition.layers) {
    if (!options.sample && isPlain(definition, layer)) {
      groups.push({ layer, names: [nameOf(layer)] });
      continue;
    }
    monitor.progress('Reading the graph', (1 + groups.length) / (1 + definition.layers.length));
    // A split's layers are numbered in the order of their names, so their edges wait until all names are known.
    const endsByName = new Map<string, number[]>();
    const number = layer.splitBy === undefined ? builder.layer(nameOf(layer)) : -1;
    const add = (from: number, to: number, name: string) => {
      if (--room < 0) throw tooManyEdges(layer, `the graph outgrows ${Math.floor(megabytes)} MB`);
      if (number >= 0 || from === to) builder.edges.add(from, to, number);
      else if (!endsByName.get(name)?.push(from, to)) endsByName.set(name, [from, to]);
    };
    const read: WholeRead = {
      sample: (labels) => sample(labels, layer),
      onShared: onShared && ((shared) => onShared(layer, shared)),
    };
    const { lacking, misread, crowded, largest } = await readerOf(context, layer).readAll(builder.keys, add, read);
    dateWarnings.push(...misreadWarnings(definition, layer, misread));
    const split = [...endsByName].sort(([a], [b]) => compareKeys(a, b));
    for (const [name, ends] of split) {
      const splitNumber = builder.layer(name);
      for (let i = 0; i < ends.length; i += 2) builder.edges.add(ends[i], ends[i + 1], splitNumber);
    }
    groups.push({ layer, names: number >= 0 ? [nameOf(layer)] : split.map(([name]) => name), largest });
    leftOut.push(
      { reason: `ways in ${quote(layer.name)} that lack a usable property`, count: lacking },
      { reason: `shared nodes in ${quote(layer.name)} beyond maxShared`, count: crowded },
    );
  }
  const named = builder.build();
  leftOut.unshift(
    { reason: 'self-loops', count: builder.edges.loops },
    { kind: 'REPEATED', reason: 'repeated edges', count: builder.edges.repeats },
  );
  const linked = definition.origin === 'LINKED';
  if (linked) leftOut.push(await countToOtherLabels(context, vertexSample));
  const listed = [...new Set([...groups.flatMap(({ names }) => names), ...merged])];
  const warnings = [...dateWarnings, ...warningsOf(definition, named, groups, monitor)];
  return { named, summary: summarize(named, listed, leftOut, warnings) };
}

/** Whether a read can pass over hubs, and give the edges between them. Other layers are judged outside Neo4j. */
export function canPassOverHubs(definition: Definition): boolean {
  return definition.layers.every((layer) => isPlain(definition, layer));
}

/** The edges of each of these vertices. A key that is no vertex is absent, and so is one that `bounds` passes over. */
export async function readEdgesAround(
  context: ReadContext,
  wanted: readonly string[],
  { hubs, withNeighbours, large }: AroundBounds = {},
): Promise<Map<string, Edges>> {
  const { runner, definition, now, monitor } = context;
  const filter = vertexFilter(definition, now);
  const plain = new PlainLayers(context);
  const isHub = hubs ? plain.isHub(hubs) : { text: 'false', parameters: { mostEdges: ALL } };
  const chosen = withNeighbours ? plain.withNeighbours() : { text: '$keys', parameters: {} };
  const query = statement(
    'read/someVertices',
    {
      ...chosen.parameters,
      ...isHub.parameters,
      keys: storedKeys(definition, wanted),
      tested: filter.tested,
      mostRelationships: limitOf(large?.mostRelationships ?? Infinity),
    },
    { ...namesOf(definition), keys: chosen, isHub, neighbours: plain.neighbours() },
  );
  const rows: AroundRow[] = [];
  await runner.stream<AroundRow>(query, (row) => {
    const [stored, passed, neighbours] = row;
    if (keyIn(definition, stored) === null) return;
    if (passed === 'large') large?.stop();
    for (const [, keys] of neighbours) monitor.spend(STEPS_PER_EDGE * keys.length);
    rows.push(row);
  });
  const edgesByKey = new Map<string, Edges>();
  for (const [key, [, passed, neighbours, tested]] of await byKey(runner, definition, rows)) {
    if (passed === 'hub') hubs?.found(key);
    if (passed || !filter.admits(tested)) continue;
    const edges: Edges = [];
    plain.eachNeighbour(neighbours, (neighbour, layer) => neighbour === key || edges.push([neighbour, layer]));
    edgesByKey.set(key, edges);
  }
  const others = definition.layers.filter((layer) => !isPlain(definition, layer));
  if (others.length === 0 || edgesByKey.size === 0) return edgesByKey;

  const [names, edges] = [[...edgesByKey.keys()], [...edgesByKey.values()]];
  const keys = new KeyTable();
  for (const key of names) keys.add(key);
  let room = MOST_EDGES_AROUND;
  for (const layer of others) {
    await readerOf(context, layer).readAround(keys, edges.length, (from, to, name) => {
      if (--room < 0) throw tooManyEdges(layer, `these vertices have over ${MOST_EDGES_AROUND} edges`);
      while (names.length <= to) names.push(keys.key(names.length));
      // Another program may have made `from` a vertex since the first statement.
      if (from !== to) edges[from]?.push([names[to], name]);
    });
  }
  return edgesByKey;
}

/** What is behind a link, in its `layers`. A search on some layers gives links that lack the others. */
export async function readEvidence(context: ReadContext, link: NamedLink, limit: number): Promise<Evidence[]> {
  const { definition } = context;
  // Layers that a slice has merged may rest on the same relationship or node.
  const found = new Map<string, Evidence>();
  const add = (some: readonly Evidence[]) => {
    for (const one of some) found.set(JSON.stringify([one.layer, one.elementId]), one);
  };
  add(await new PlainLayers(context).readEvidence(link, limit));
  for (const layer of definition.layers) {
    if (found.size < limit && !isPlain(definition, layer))
      add(await readerOf(context, layer).readEvidence(link, limit));
  }
  return [...found.values()].slice(0, limit);
}

/** A key must be unique among all nodes of the labels, as the index is written by key. */
async function readAllVertices(
  context: ReadContext,
  builder: GraphBuilder,
  sample: bigint,
  expectedCount = 0,
): Promise<{ leftOut: Omission[]; misread: string[] }> {
  const { runner, definition, now, monitor } = context;
  const filter = vertexFilter(definition, now);
  const { part, found } = new PlainLayers(context).outgoing();
  const excluded = new KeyTable();
  const repeated: string[] = [];
  const count = { rows: 0, keyless: 0, lacking: 0 };
  const names = { ...namesOf(definition), relationships: part };
  const query = statement('read/allVertices', { ...part.parameters, tested: filter.tested, sample }, names);
  await runner.stream<VertexRow>(query, ([stored, id, relationships, tested]) => {
    monitor.spend(100 + 30 * relationships.length);
    if (++count.rows % 4096 === 0)
      monitor.progress('Reading the graph', Math.min(1, count.rows / (expectedCount || 1)));
    const key = keyIn(definition, stored);
    if (key === null) return void count.keyless++;
    if (excluded.size > 0 && excluded.find(key) >= 0) return void repeated.push(key);
    const verdict = filter.judge(tested);
    if (verdict === null) count.lacking++;
    if (!verdict) return void (builder.keys.find(key) >= 0 ? repeated.push(key) : excluded.add(key));
    const known = builder.keys.size;
    const vertex = builder.keys.add(key);
    if (vertex < known) repeated.push(key);
    found.add(vertex, id, relationships);
  });
  found.addEdgesTo(builder, monitor);
  await refuseRepeated(runner, definition, repeated);
  const lacking = { reason: 'nodes that lack a usable property', count: count.lacking };
  return { leftOut: [keyless(count.keyless), lacking], misread: filter.misread() };
}

export function keyless(count: number): Omission {
  return { kind: 'KEYLESS', reason: 'nodes without a key', count };
}

/** Relationships that would be edges, but for a node at one end that has another label. */
async function countToOtherLabels({ runner, definition }: ReadContext, sample: bigint): Promise<Omission> {
  const types = definition.layers.filter(isDirect).flatMap((layer) => wayOf(definition, layer).types[0]);
  const query = statement('linked/toOtherLabels', { sample }, { ...namesOf(definition), types: [...new Set(types)] });
  const count = types.length > 0 ? Number((await runner.rows<[bigint]>(query))[0][0]) : 0;
  return { reason: 'relationships to nodes of other labels', count };
}

function machineMegabytes(): number {
  return Math.min(process.constrainedMemory() || Infinity, totalmem()) / 2 ** 20;
}

function tooManyEdges(layer: LayerDefinition, what: string): FirmTrussError {
  const advice = isDirect(layer)
    ? 'Narrow it with `where`.'
    : `${layer.through === undefined ? 'Name a shared node in `through`, and set' : 'Lower'} \`maxShared\`, or narrow it with \`where\`.`;
  return new FirmTrussError('LIMIT_EXCEEDED', `With the layer ${quote(layer.name)}, ${what}. ${advice}`);
}
