// The edges of a graph with conditions, splits or longer ways.
import { totalmem } from 'node:os';
import { FirmTrussError, quote } from '../../core/error.js';
import { compareKeys } from '../../core/names.js';
import { GraphBuilder, type NamedGraph } from '../../graph/builder.js';
import type { LeftOut } from '../../graph/dataset.js';
import { KeyTable } from '../../graph/keyTable.js';
import { type LayerDefinition, namesOf } from '../definition.js';
import type { EdgeSource, Evidence, NamedLink } from '../edges.js';
import { statement } from '../statement.js';
import { byKey, refuseRepeated } from '../uniqueKeys.js';
import { keyOf, storedKeys } from '../values.js';
import { vertexFilter } from '../vertexFilter.js';
import { DirectLayer } from './directLayer.js';
import { ALL, type LayerReader, type Reached, type WholeRead } from './layerReader.js';
import { SharedLayer } from './sharedLayer.js';
import { type LayerGroup, warningsOf } from './warnings.js';
import { isDirect, wayOf } from './way.js';

/** While a graph is built and decomposed. */
const BYTES_PER_EDGE = 120;
/** These are held as objects, in the JavaScript heap. */
const MOST_EDGES_AROUND = 10_000_000;

export interface LayersRead {
  readonly named: NamedGraph;
  /** The layers to show, in order. */
  readonly listed: readonly string[];
  readonly leftOut: readonly LeftOut[];
  readonly warnings: readonly string[];
}

export interface LayersOptions {
  readonly layerOrder?: readonly string[];
  /** For the edges. By default, half of the machine's memory. */
  readonly megabytes?: number;
  /** How many nodes with the label to start from, for a layer or for the list of vertices. By default, all. */
  sample?(label: string | undefined, layer?: LayerDefinition): Promise<bigint>;
  onShared?(layer: LayerDefinition, shared: Reached): void;
}

export async function readAllLayers(source: EdgeSource, options: LayersOptions = {}): Promise<LayersRead> {
  const { layerOrder = [], megabytes = machineMegabytes() / 2, sample = async () => ALL, onShared } = options;
  const { definition, watch } = source;
  const unsplit = definition.layers.filter((layer) => layer.splitBy === undefined);
  const builder = new GraphBuilder([...layerOrder, ...unsplit.map((layer) => layer.name)]);
  const vertexSample = await sample(definition.label);
  const leftOut = await readVertices(source, builder.keys, vertexSample);
  const groups: LayerGroup[] = [];
  let room = Math.floor((megabytes * 2 ** 20) / BYTES_PER_EDGE);
  for (const layer of definition.layers) {
    watch.progress('Reading the graph', (1 + groups.length) / (1 + definition.layers.length));
    // A split's layers are numbered in the order of their names, so their edges wait until all names are known.
    const endsByName = new Map<string, number[]>();
    const number = layer.splitBy === undefined ? builder.layer(layer.name) : -1;
    const add = (from: number, to: number, name: string) => {
      if (--room < 0) throw tooManyEdges(layer, `the graph outgrows ${Math.floor(megabytes)} MB`);
      if (number >= 0 || from === to) builder.edges.add(from, to, number);
      else if (!endsByName.get(name)?.push(from, to)) endsByName.set(name, [from, to]);
    };
    const read: WholeRead = {
      sample: (label) => sample(label, layer),
      onShared: onShared && ((shared) => onShared(layer, shared)),
    };
    const { lacking, crowded, largest } = await readerOf(source, layer).readAll(builder.keys, add, read);
    const split = [...endsByName].sort(([a], [b]) => compareKeys(a, b));
    for (const [name, ends] of split) {
      const splitNumber = builder.layer(name);
      for (let i = 0; i < ends.length; i += 2) builder.edges.add(ends[i], ends[i + 1], splitNumber);
    }
    groups.push({ layer, names: number >= 0 ? [layer.name] : split.map(([name]) => name), largest });
    leftOut.push(
      { reason: `ways in ${quote(layer.name)} that lack a usable property`, count: lacking },
      { reason: `shared nodes in ${quote(layer.name)} beyond maxShared`, count: crowded },
    );
  }
  const named = builder.build();
  return {
    named,
    listed: groups.flatMap(({ names }) => names),
    leftOut: [
      { reason: 'self-loops', count: builder.edges.loops },
      { reason: 'repeated edges', count: builder.edges.repeats },
      ...leftOut,
      await countToOtherLabels(source, vertexSample),
    ],
    warnings: warningsOf(named, groups, watch),
  };
}

export async function readLayersAround(
  source: EdgeSource,
  wanted: readonly string[],
): Promise<Map<string, [neighbour: string, layer: string][]>> {
  const { runner, definition, now } = source;
  const filter = vertexFilter(definition, now);
  const parameters = { keys: storedKeys(definition, wanted), names: filter.tested };
  const rows = await runner.rows<[unknown, unknown[]]>(statement('vertices/values', parameters, namesOf(definition)));
  const keys = new KeyTable();
  const found = await byKey(runner, definition, rows);
  const names = [...found].filter(([, [, values]]) => filter.admits(values)).map(([key]) => key);
  for (const key of names) keys.add(key);
  const edges = names.map((): [string, string][] => []);
  let room = MOST_EDGES_AROUND;
  for (const layer of edges.length > 0 ? definition.layers : []) {
    await readerOf(source, layer).readAround(keys, edges.length, (from, to, name) => {
      if (--room < 0) throw tooManyEdges(layer, `these vertices have over ${MOST_EDGES_AROUND} edges`);
      while (names.length <= to) names.push(keys.key(names.length));
      // Another program may have made `from` a vertex since the first statement.
      if (from !== to) edges[from]?.push([names[to], name]);
    });
  }
  return new Map(edges.map((some, vertex) => [names[vertex], some]));
}

export async function readLayersEvidence(source: EdgeSource, link: NamedLink, limit: number) {
  const evidence: Evidence[] = [];
  for (const layer of source.definition.layers) {
    if (evidence.length < limit)
      evidence.push(...(await readerOf(source, layer).readEvidence(link, limit - evidence.length)));
  }
  return evidence;
}

/** Relationships that would be edges, but for a node at one end that has another label. */
export async function countToOtherLabels({ runner, definition }: EdgeSource, sample = ALL): Promise<LeftOut> {
  const types = definition.layers.filter(isDirect).flatMap((layer) => wayOf(definition.label, layer).types[0]);
  const query = statement('linked/toOtherLabels', { sample }, { ...namesOf(definition), types: [...new Set(types)] });
  const count = types.length > 0 ? Number((await runner.rows<[bigint]>(query))[0][0]) : 0;
  return { reason: 'relationships to nodes of other labels', count };
}

/** Fills the key table. A key must be unique among all nodes of the label, as the index is written by key. */
async function readVertices(source: EdgeSource, keys: KeyTable, sample: bigint): Promise<LeftOut[]> {
  const { runner, definition, now, watch } = source;
  const filter = vertexFilter(definition, now);
  const excluded = new KeyTable();
  const repeated: string[] = [];
  let keyless = 0;
  let lacking = 0;
  const query = statement('linked/allVertices', { tested: filter.tested, sample }, namesOf(definition));
  await runner.stream<[unknown, unknown[]]>(query, ([stored, values]) => {
    watch.spend(100);
    const key = keyOf(stored);
    if (key === null) return void keyless++;
    if (keys.find(key) >= 0 || excluded.find(key) >= 0) return void repeated.push(key);
    const verdict = filter.judge(values);
    if (verdict === null) lacking++;
    (verdict ? keys : excluded).add(key);
  });
  await refuseRepeated(runner, definition, repeated);
  return [
    { reason: 'nodes without a key', count: keyless },
    { reason: 'nodes that lack a usable property', count: lacking },
  ];
}

function readerOf(source: EdgeSource, layer: LayerDefinition): LayerReader {
  return isDirect(layer) ? new DirectLayer(source, layer) : new SharedLayer(source, layer);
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
