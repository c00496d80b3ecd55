// Reads a graph that is mostly known already. Neo4j sums a hash of the relationships in each of some thousand buckets,
// the same sums are worked out for the known graph, and only the vertices of the buckets that differ are read.
import { randomInt } from 'node:crypto';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { grown } from '../../graph/arrays.js';
import type { NamedGraph } from '../../graph/builder.js';
import { withEdgesAt } from '../../graph/difference.js';
import { type Definition, edgeCountOf, namesOf, type Summary, summarize, vertexLabels } from '../definition.js';
import { statement } from '../neo4j/statement.js';
import { keyIn } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import type { GraphReader } from '../versions/graphReader.js';
import { isPlain } from './plainLayers.js';
import { type Edges, keyless, readEdgesAround, type WholeGraph } from './readEdges.js';
import { warningsOf } from './warnings.js';

const PRIME = 2 ** 31 - 1;
/** Under one prime the sum would be a polynomial in the ids, which {1, 5, 6} and {2, 3, 7} give alike. */
const SECOND_PRIME = 2 ** 31 - 19;
const BUCKETS = 8192;
/** With ids and factors below these, no product overflows in Cypher. */
const [ID_LIMIT, FACTOR_LIMIT] = [2 ** 31 - 1, 2 ** 30];
/** Where more of the vertices than this would be read by key, a scan is cheaper. */
const MOST_READ = 0.1;

/** A hash of an edge, new for each read. A bucket that has changed keeps its sum once in about 2³¹ times. */
interface Hash {
  readonly totalFactor: number;
  readonly gapFactor: number;
  /** By layer name. */
  readonly salts: ReadonlyMap<string, number>;
}

/** Each relationship must be one edge. A repeat only makes its bucket differ, so a few do no harm. */
export function mayRescan(definition: Definition, summary: Summary): boolean {
  const types = definition.layers.flatMap((layer) => layer.types ?? []);
  const repeats = summary.leftOut.find(({ kind }) => kind === 'REPEATED')?.count ?? 0;
  // An import's repeats were in its files alone.
  const few = definition.origin === 'CREATED' || repeats < MOST_READ * Math.min(BUCKETS, edgeCountOf(summary));
  return (
    few &&
    !definition.sliced &&
    types.length > 0 &&
    new Set(types).size === types.length &&
    definition.layers.every((layer) => isPlain(definition, layer))
  );
}

/** An earlier state of a graph, and the nodes that there are now. */
export interface KnownGraph {
  readonly named: NamedGraph;
  readonly nodes: NodeIds;
}

export class NodeIds {
  /** Known vertex → 1 + its node's id, or 0 where it has none. */
  ids = new Int32Array(16);
  /** The keys of nodes that are not known. */
  readonly unknown: string[] = [];
  keyless = 0;
  /** False where a key is repeated, which a scan will look into, or an id is too large. */
  usable = true;

  /** `vertex` is -1 for a key that is not known. */
  add(key: string | null, vertex: number, id: number): void {
    if (key === null) this.keyless++;
    else if (vertex < 0) this.unknown.push(key);
    else {
      this.ids = grown(this.ids, vertex + 1);
      this.usable &&= this.ids[vertex] === 0 && id < ID_LIMIT;
      this.ids[vertex] = 1 + id;
    }
  }
}

export function findNodes(reader: GraphReader, named: NamedGraph): Promise<KnownGraph> {
  return reader.read(async ({ runner, definition, monitor }) => {
    const nodes = new NodeIds();
    await runner.stream<[unknown[], number[]]>(statement('read/nodeIds', {}, namesOf(definition)), ([keys, ids]) => {
      monitor.spend(100 * keys.length);
      for (let i = 0; i < keys.length; i++) {
        const key = keyIn(definition, keys[i]);
        nodes.add(key, key === null ? -1 : named.keys.find(key), ids[i]);
      }
    });
    return { named, nodes };
  });
}

/** The graph as it is now; the very known one where nothing differs. Null where it takes a scan. */
export async function rescanGraph(
  reader: GraphReader,
  knowing: Promise<KnownGraph | null>,
  monitor: WorkMonitor,
): Promise<WholeGraph | null> {
  const { definition, state } = reader.version;
  const hash: Hash = {
    totalFactor: randomInt(1, FACTOR_LIMIT),
    gapFactor: randomInt(1, FACTOR_LIMIT),
    salts: new Map(definition.layers.map(({ name }) => [name, randomInt(PRIME)])),
  };
  const [sums, known] = await Promise.all([reader.read((context) => readSums(context, hash)), knowing]);
  if (!known?.nodes.usable) return null;
  const { named: before, nodes } = known;
  const ids = grown(nodes.ids, before.keys.size);
  const expected = sumsOf(before, ids, hash, monitor);
  const replaced = new Map<string, Edges | null>();
  const doubtful = [...nodes.unknown];
  for (let v = 0; v < before.keys.size; v++) {
    const bucket = (ids[v] - 1) % BUCKETS;
    if (bucket < 0) replaced.set(before.keys.key(v), null);
    else if (sums[bucket] !== expected[bucket]) doubtful.push(before.keys.key(v));
  }
  if (doubtful.length > MOST_READ * before.keys.size) return null;
  const found = doubtful.length > 0 ? await reader.read((context) => readEdgesAround(context, doubtful)) : null;
  for (const key of doubtful) replaced.set(key, found?.get(key) ?? null);

  const named = replaced.size === 0 ? before : withEdgesAt(before, replaced, monitor);
  const groups = definition.layers.map((layer) => ({ layer, names: [layer.name] }));
  const leftOut = [...state.summary.leftOut.filter(({ kind }) => kind !== 'KEYLESS'), keyless(nodes.keyless)];
  const warnings = warningsOf(definition, named, groups, monitor);
  return { named, summary: summarize(named, [...hash.salts.keys()], leftOut, warnings) };
}

async function readSums({ runner, definition }: ReadContext, hash: Hash): Promise<Float64Array> {
  const saltByType = definition.layers.flatMap(({ name, types = [] }) =>
    types.map((type) => [type, BigInt(hash.salts.get(name) ?? 0)] as const),
  );
  const parameters = {
    salts: Object.fromEntries(saltByType),
    totalFactor: BigInt(hash.totalFactor),
    gapFactor: BigInt(hash.gapFactor),
    buckets: BigInt(BUCKETS),
    prime: BigInt(PRIME),
    secondPrime: BigInt(SECOND_PRIME),
  };
  // Other types have no salt, and add nothing. Naming hundreds of types would only slow the planner.
  const created = definition.origin === 'CREATED';
  const types = created ? [] : saltByType.map(([type]) => type);
  // Testing the other end's label is a third of the cost. A relationship that leaves the graph only makes its bucket differ.
  const toLabel = created ? [] : vertexLabels(definition);
  const sums = new Float64Array(BUCKETS);
  const query = statement('read/digests', parameters, { ...namesOf(definition), types, toLabel });
  await runner.stream<[number, number]>(query, ([bucket, sum]) => {
    sums[bucket] = sum;
  });
  return sums;
}

/** What digests.cypher would give for this graph. An edge is in the bucket of its end of lesser id. */
function sumsOf({ graph, layers }: NamedGraph, ids: Int32Array, hash: Hash, monitor: WorkMonitor): Float64Array {
  monitor.spend(20 * graph.edgeCount);
  const salts = layers.map((name) => hash.salts.get(name) ?? Number.NaN);
  const sums = new Float64Array(BUCKETS);
  for (let link = 0; link < graph.linkCount; link++) {
    const u = ids[graph.linkFrom[link]] - 1;
    const v = ids[graph.linkTo[link]] - 1;
    if (u < 0 || v < 0) continue;
    const bucket = Math.min(u, v) % BUCKETS;
    const pair = times(reduced(u + v), hash.totalFactor) + times(Math.abs(u - v), hash.gapFactor);
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++) {
      const mixed = reduced(pair + salts[graph.edgeLayer[edge]]);
      const squared = times(mixed, mixed);
      sums[bucket] = reduced(sums[bucket] + times(squared, squared, SECOND_PRIME), SECOND_PRIME);
    }
  }
  return sums;
}

/** The product modulo a prime, in two halves, so that it stays exact. */
function times(a: number, b: number, prime = PRIME): number {
  return reduced(reduced(a * (b >>> 16), prime) * 65_536 + a * (b & 65_535), prime);
}

/** As `%`, which is slow on numbers beyond 32 bits. Below 2⁴⁹ the quotient is never rounded up to a whole number. */
function reduced(number: number, prime = PRIME): number {
  return number - Math.floor(number / prime) * prime;
}
