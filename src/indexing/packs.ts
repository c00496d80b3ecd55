// The index as node properties.
import { isDeepStrictEqual } from 'node:util';
import type { WorkMonitor } from '../core/workMonitor.js';
import { DamagedIndex, maxKOfPack, PackReader, packVertex } from '../firmtruss/pack.js';
import { pointCounts, type Skylines } from '../firmtruss/skyline.js';
import { Unpacker } from '../firmtruss/unpack.js';
import type { NamedGraph } from '../graph/builder.js';
import { type Definition, namesOf, type StoredIndex } from '../store/definition.js';
import type { Edges } from '../store/layers/readEdges.js';
import { NodeIds } from '../store/layers/rescan.js';
import type { StatementRunner } from '../store/neo4j/runner.js';
import { type Statement, statement } from '../store/neo4j/statement.js';
import { keyIn, storedKeys, toIntegers } from '../store/neo4j/values.js';
import type { ReadContext } from '../store/readContext.js';
import { vertexFilter } from '../store/vertices/vertexFilter.js';

export const NO_LINKS = new Uint8Array(0);

const BATCH_ROWS = 10_000;
const BATCH_BYTES = 4 << 20;

export interface IndexedGraph {
  readonly named: NamedGraph;
  readonly skylines: Skylines;
}

/** A key that no node has is absent. A node that the graph's conditions exclude has no links. `except` are nodes' ids. */
export async function readPacks(
  runner: StatementRunner,
  definition: Definition,
  keys: readonly string[],
  except: readonly bigint[] = [],
): Promise<Map<string, Uint8Array>> {
  const query = statement('index/readPacks', { keys: storedKeys(definition, keys), except }, namesOf(definition));
  const [[found, stored]] = await runner.rows<[unknown[], unknown[]]>(query);
  const packs = new Map<string, Uint8Array>();
  for (let i = 0; i < found.length; i++) {
    const key = keyIn(definition, found[i]);
    if (key !== null && !packs.get(key)?.length) packs.set(key, fromStored(stored[i] || null));
  }
  return packs;
}

/** Reads each key's pack once, and keeps it in `before`. Both `load` and `read` give packs in their keys' order. */
export function rememberPacks(load: (keys: string[]) => Promise<Uint8Array[]>) {
  const before = new Map<string, Uint8Array>();
  const read = async (keys: readonly string[]) => {
    const missing = keys.filter((key) => !before.has(key));
    const found = missing.length > 0 ? await load(missing) : [];
    for (const [i, key] of missing.entries()) before.set(key, found[i]);
    return keys.map((key) => before.get(key) as Uint8Array);
  };
  return { before, read };
}

/** The whole graph and its skylines, with no relationship read. */
export async function readIndexedGraph(context: ReadContext, layers: readonly string[]): Promise<IndexedGraph> {
  const unpacker = new Unpacker(layers, context.monitor);
  await eachPack(context, false, (key, pack) => key !== null && unpacker.add(key, pack));
  return unpacker.finish();
}

/** The graph as an index has it. */
export interface PreviousIndex extends IndexedGraph {
  readonly index: StoredIndex;
  /** Vertices that have lost their packs, as a deleted node does. Their neighbours' packs gave their links. */
  readonly missing: readonly string[];
  /** Where it was read from the nodes. */
  readonly nodes?: NodeIds;
}

/** Null where the index's properties have been copied, moved or changed. */
export async function readPreviousIndex(context: ReadContext, index: StoredIndex): Promise<PreviousIndex | null> {
  const unpacker = new Unpacker(index.layers, context.monitor);
  const nodes = new NodeIds();
  try {
    await eachPack(context, true, (key, pack, id) => {
      if (key === null && pack.length > 0) throw new DamagedIndex('A node without a key has a pack.');
      nodes.add(key, key === null ? -1 : pack.length > 0 ? unpacker.add(key, pack) : unpacker.name(key), id);
    });
    if (!unpacker.isBalanced)
      await eachPack(
        context,
        true,
        (key, pack) => key !== null && pack.length > 0 && unpacker.addLinksToMissing(key, pack),
      );
    const indexed = unpacker.finish();
    const { graph, keys } = indexed.named;
    const missing = unpacker.missing().filter((v) => graph.arcStart[v] < graph.arcEnd[v]);
    if (!isDeepStrictEqual(storedPoints(indexed.skylines), index.points)) return null;
    return { ...indexed, index, nodes, missing: missing.map((v) => keys.key(v)) };
  } catch (error) {
    if (error instanceof DamagedIndex) return null;
    throw error;
  }
}

/** Visits each vertex, and each other node that has a pack. Only a `strict` read gives ids, and takes half an index for damage. */
function eachPack(
  { runner, definition, now }: ReadContext,
  strict: boolean,
  visit: (key: string | null, pack: Uint8Array, id: number) => void,
): Promise<void> {
  const filter = vertexFilter(definition, now);
  const query = statement('index/readAllPacks', { tested: filter.tested, strict }, namesOf(definition));
  return runner.stream<[unknown[], unknown[], unknown[][], number[]]>(query, ([keys, packs, tested, ids]) => {
    for (let i = 0; i < keys.length; i++) {
      if (packs[i] || tested.length === 0 || filter.admits(tested[i]))
        visit(keyIn(definition, keys[i]), fromStored(packs[i] || null), ids[i]);
    }
  });
}

/** What has to be written for the stored index to be right. */
export interface PackChanges {
  readonly count: number;
  /** By key. Computed as they are asked for. */
  packs(): Iterable<[string, Uint8Array]>;
  /** Of any vertex, once these are written. */
  packOf(key: string): Uint8Array;
  /** Whether a node without a key carries index properties. */
  readonly keyless: boolean;
}

export async function compareIndex(
  runner: StatementRunner,
  definition: Definition,
  { named, skylines }: IndexedGraph,
  monitor: WorkMonitor,
): Promise<PackChanges> {
  const { graph, keys } = named;
  const right = Uint8Array.from({ length: graph.vertexCount }, (_, v) =>
    graph.arcStart[v] === graph.arcEnd[v] ? 1 : 0,
  );
  const seen = new Uint8Array(graph.vertexCount);
  const strays: string[] = [];
  let keyless = false;
  let rows = 0;
  await runner.stream<[unknown, unknown, unknown]>(
    statement('index/readAll', {}, namesOf(definition)),
    ([stored, links, maxK]) => {
      if (++rows % 4096 === 0)
        monitor.progress('Comparing with the stored index', Math.min(1, rows / graph.vertexCount));
      const key = keyIn(definition, stored);
      if (key === null) {
        keyless = true;
        return;
      }
      const vertex = keys.find(key);
      if (vertex < 0) return void strays.push(key);
      const pack = packVertex(named, skylines, vertex);
      monitor.spend(100 + 20 * pack.length);
      const same =
        pack.length > 0 && links === toStored(pack) && Array.isArray(maxK) && maxK.join() === maxKOfPack(pack).join();
      right[vertex] = same && (seen[vertex] === 0 || right[vertex] === 1) ? 1 : 0;
      seen[vertex] = 1;
    },
  );
  return {
    keyless,
    count: strays.length + right.reduce((wrong, isRight) => wrong + 1 - isRight, keyless ? 1 : 0),
    packOf: (key) => (keys.find(key) < 0 ? NO_LINKS : packVertex(named, skylines, keys.find(key))),
    *packs() {
      for (const key of strays) yield [key, NO_LINKS];
      for (let v = 0; v < graph.vertexCount; v++)
        if (right[v] === 0) yield [keys.key(v), packVertex(named, skylines, v)];
    },
  };
}

/** These packs as rows for `packWrite`, in batches of a size fit for one transaction. */
export function* packBatches(definition: Definition, packs: Iterable<[string, Uint8Array]>): Generator<unknown[]> {
  let rows: unknown[] = [];
  let bytes = 0;
  for (const [key, pack] of packs) {
    rows.push([storedKeys(definition, [key]), ...packValues(pack)]);
    bytes += pack.length;
    if (rows.length < BATCH_ROWS && bytes < BATCH_BYTES) continue;
    yield rows;
    rows = [];
    bytes = 0;
  }
  if (rows.length > 0) yield rows;
}

export function packWrite(definition: Definition, rows: readonly unknown[]): Statement {
  return statement('index/write', { rows }, namesOf(definition));
}

/** The values of a vertex's two index properties. One without links has neither. */
export function packValues(pack: Uint8Array): [links: unknown, maxK: unknown[] | null] {
  return pack.length === 0 ? [null, null] : [toStored(pack), toIntegers(maxKOfPack(pack))];
}

export function edgesOfPack(pack: Uint8Array, layerNames: readonly string[]): Edges {
  const edges: Edges = [];
  const bytes = Buffer.from(pack.buffer, pack.byteOffset, pack.length);
  for (const reader = new PackReader().open(pack); reader.nextGroup(); ) {
    while (reader.nextLink()) {
      const neighbour = bytes.toString('utf8', reader.keyStart, reader.keyEnd);
      for (let i = 0; i < reader.layerCount; i++) {
        if (reader.layers[i] >= layerNames.length) throw new DamagedIndex('A pack names a layer that there is not.');
        edges.push([neighbour, layerNames[reader.layers[i]]]);
      }
    }
  }
  return edges;
}

export function storedPoints(skylines: Skylines): NonNullable<StoredIndex['points']> {
  return pointCounts(skylines).map(({ k, lambda, count }) => [k, lambda, count]);
}

/** Text with a character for each byte: the driver handles text natively, but a byte array one byte at a time. */
export function toStored(pack: Uint8Array): string {
  // V8 keeps a short array in its heap, and asking for its buffer would move it out.
  if (pack.length <= 64) return Reflect.apply(String.fromCharCode, null, pack);
  return Buffer.from(pack.buffer, pack.byteOffset, pack.length).toString('latin1');
}

export function fromStored(value: unknown): Uint8Array {
  if (value === null) return NO_LINKS;
  if (typeof value !== 'string') throw new DamagedIndex('A pack is not text.');
  const bytes = Buffer.from(value, 'latin1');
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
}
