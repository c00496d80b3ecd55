// Reads a graph that is mostly known already. Neo4j sums a hash of the relationships in each of some thousand buckets,
// the same sums are worked out for the known graph, and only the vertices of the buckets that differ are read.
import { randomInt } from 'node:crypto';
import type { Watch } from '../../core/watch.js';
import type { NamedGraph } from '../../graph/builder.js';
import { withEdgesAt } from '../../graph/difference.js';
import { KeyTable } from '../../graph/keyTable.js';
import { type Definition, edgeCountOf, namesOf, type Summary, summarize } from '../definition.js';
import { statement } from '../neo4j/statement.js';
import { keyIn } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import type { GraphReader } from '../versions/graphReader.js';
import { isPlain } from './plainLayers.js';
import { type Edges, KEYLESS, REPEATED, readEdgesAround, type WholeGraph } from './readEdges.js';
import { warningsOf } from './warnings.js';

const PRIME = 2 ** 31 - 1;
const BUCKETS = 8192;
/** With ids and factors below these, no product overflows in Cypher. */
const [ID_LIMIT, FACTOR_LIMIT] = [2 ** 32, 2 ** 29];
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
  const repeats = summary.leftOut.find(({ reason }) => reason === REPEATED)?.count ?? 0;
  // An import's repeats were in its files alone.
  const few = definition.origin === 'CREATED' || repeats < MOST_READ * Math.min(BUCKETS, edgeCountOf(summary));
  return (
    few &&
    types.length > 0 &&
    new Set(types).size === types.length &&
    definition.layers.every((layer) => isPlain(definition, layer))
  );
}

/** The graph as it is now; the very `known` one where nothing differs. Null where it takes a scan. */
export async function rescanGraph(
  reader: GraphReader,
  known: Promise<NamedGraph | undefined>,
  watch: Watch,
): Promise<WholeGraph | null> {
  const { definition, state } = reader.version;
  const hash: Hash = {
    totalFactor: randomInt(1, FACTOR_LIMIT),
    gapFactor: randomInt(1, FACTOR_LIMIT),
    salts: new Map(definition.layers.map(({ name }) => [name, randomInt(PRIME)])),
  };
  const [sums, nodes, before] = await Promise.all([
    reader.read((context) => readSums(context, hash)),
    reader.read(readNodes),
    known,
  ]);
  if (!nodes || !before) return null;

  watch.spend(30 * (before.keys.size + nodes.keys.size));
  const replaced = new Map<string, Edges | null>();
  const isKnown = new Uint8Array(nodes.keys.size);
  /** Known vertex → its node's id, or -1. */
  const ids = new Float64Array(before.keys.size).fill(-1);
  for (let v = 0; v < ids.length; v++) {
    const node = nodes.keys.findBytes(before.keys.keyBytes(v));
    if (node < 0) replaced.set(before.keys.key(v), null);
    else [ids[v], isKnown[node]] = [nodes.ids[node], 1];
  }
  const expected = sumsOf(before, ids, hash, watch);
  const doubtful: string[] = [];
  nodes.ids.forEach((id, node) => {
    if (isKnown[node] === 0 || sums[id % BUCKETS] !== expected[id % BUCKETS]) doubtful.push(nodes.keys.key(node));
  });
  if (doubtful.length > MOST_READ * nodes.keys.size) return null;
  const found = doubtful.length > 0 ? await reader.read((context) => readEdgesAround(context, doubtful)) : null;
  for (const key of doubtful) replaced.set(key, found?.get(key) ?? null);

  const named = replaced.size === 0 ? before : withEdgesAt(before, replaced, watch);
  const groups = definition.layers.map((layer) => ({ layer, names: [layer.name] }));
  const leftOut = [
    ...state.summary.leftOut.filter(({ reason }) => reason !== KEYLESS),
    { reason: KEYLESS, count: nodes.keyless },
  ];
  const warnings = definition.origin === 'LINKED' ? warningsOf(named, groups, watch) : [];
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
  };
  // Other types have no salt, and add nothing. Naming hundreds of types would only slow the planner.
  const types = definition.origin === 'CREATED' ? [] : saltByType.map(([type]) => type);
  const sums = new Float64Array(BUCKETS);
  const query = statement('read/digests', parameters, { ...namesOf(definition), types });
  await runner.stream<[number, number]>(query, ([bucket, sum]) => {
    sums[bucket] = sum;
  });
  return sums;
}

/** Null where a key is repeated, which a scan will look into, or an id is too large. */
async function readNodes({ runner, definition, watch }: ReadContext) {
  const nodes = { keys: new KeyTable(), ids: [] as number[], keyless: 0 };
  let usable = true;
  await runner.stream<[unknown[], number[]]>(statement('read/nodeIds', {}, namesOf(definition)), ([keys, ids]) => {
    watch.spend(100 * keys.length);
    keys.forEach((stored, i) => {
      const key = keyIn(definition, stored);
      if (key === null) nodes.keyless++;
      else if (nodes.keys.add(key) !== nodes.ids.push(ids[i]) - 1 || ids[i] >= ID_LIMIT) usable = false;
    });
  });
  return usable ? nodes : null;
}

/** What digests.cypher would give for this graph. An edge is in the bucket of its end of lesser id. */
function sumsOf({ graph, layers }: NamedGraph, ids: Float64Array, hash: Hash, watch: Watch): Float64Array {
  watch.spend(20 * graph.edgeCount);
  const salts = layers.map((name) => hash.salts.get(name) ?? Number.NaN);
  const sums = new Float64Array(BUCKETS);
  for (let link = 0; link < graph.linkCount; link++) {
    const [u, v] = [ids[graph.linkFrom[link]], ids[graph.linkTo[link]]];
    if (u < 0 || v < 0) continue;
    const bucket = Math.min(u, v) % BUCKETS;
    const pair = times((u + v) % PRIME, hash.totalFactor) + times(Math.abs(u - v) % PRIME, hash.gapFactor);
    for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++) {
      const mixed = (pair + salts[graph.edgeLayer[edge]]) % PRIME;
      sums[bucket] = (sums[bucket] + times(mixed, mixed)) % PRIME;
    }
  }
  return sums;
}

/** The product modulo the prime, in two halves, so that it stays exact. */
function times(a: number, b: number): number {
  return (((a * (b >>> 16)) % PRIME) * 65_536 + a * (b & 65_535)) % PRIME;
}
