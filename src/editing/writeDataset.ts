// An import's nodes and relationships. The relationships find their ends by id, which spares two index look-ups each.
import { FirmTrussError } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { packVertex } from '../firmtruss/pack.js';
import type { Skylines } from '../firmtruss/skyline.js';
import type { Dataset } from '../graph/dataset.js';
import { NO_LINKS, packValues } from '../indexing/packs.js';
import { type Definition, namesOf } from '../store/definition.js';
import { writeBatches } from '../store/neo4j/batches.js';
import type { Database, Transaction } from '../store/neo4j/database.js';
import { statement } from '../store/neo4j/statement.js';
import { toStored } from '../store/neo4j/values.js';

// Larger batches outlive more of Neo4j's garbage collections, which then cost more than the commits that are saved.
const BATCH_VALUES = 20_000;
const BATCH_EDGES = 10_000;
/** Our commits take turns, at the ledger. So one connection commits while the other runs its statement, and a third would wait. */
const CONNECTIONS = 2;

interface VertexRow {
  readonly vertex: number;
  /** As `vertices.cypher` takes it. */
  readonly row: readonly unknown[];
}

type Edge = readonly [fromId: number, toId: number, layer: string];

/** Returns vertex → its node's id. The index goes in with the nodes, which costs far less than setting it afterwards. */
export async function writeVertices(
  database: Database,
  definition: Definition,
  dataset: Dataset,
  skylines: Skylines | null,
  monitor: WorkMonitor,
): Promise<Float64Array> {
  const names = namesOf(definition);
  const ids = new Float64Array(dataset.graph.vertexCount);
  const write = async (transaction: Transaction, some: readonly VertexRow[]) => {
    const rows = some.map(({ row }) => row);
    const [[made]] = await transaction.rows<[number[]]>(statement('import/vertices', { rows }, names));
    // Where this is run again, the last run is the one that was committed.
    for (const [i, { vertex }] of some.entries()) ids[vertex] = made[i];
  };
  await writeBatches(database, vertexBatches(dataset, skylines, monitor), write, CONNECTIONS);
  return ids;
}

export async function writeEdges(
  database: Database,
  definition: Definition,
  dataset: Dataset,
  ids: Float64Array,
  monitor: WorkMonitor,
): Promise<void> {
  const names = namesOf(definition);
  const write = async (transaction: Transaction, edges: readonly Edge[]) => {
    const [[made]] = await transaction.rows<[bigint]>(statement('import/edges', { rows: byStart(edges) }, names));
    if (made < edges.length) throw interferedWith();
  };
  await writeBatches(database, edgeBatches(dataset, ids, monitor), write, CONNECTIONS);
}

/** This also finds a deleted node whose id went to a later one of the import, which has then been given its edges. */
export async function refuseIfIncomplete(
  transaction: Transaction,
  definition: Definition,
  { graph }: Dataset,
): Promise<void> {
  const query = statement('import/count', {}, namesOf(definition));
  const [[nodes, relationships]] = await transaction.rows<[bigint, bigint]>(query);
  if (nodes < graph.vertexCount || relationships < graph.edgeCount) throw interferedWith();
}

function interferedWith(): FirmTrussError {
  return new FirmTrussError(
    'CONFLICT',
    'Another program deleted some of the new nodes or relationships while they were written. Nothing was imported.',
  );
}

function* vertexBatches(dataset: Dataset, skylines: Skylines | null, monitor: WorkMonitor): Generator<VertexRow[]> {
  const { vertexCount } = dataset.graph;
  for (let vertex = 0; vertex < vertexCount; ) {
    monitor.progress('Writing vertices', vertex / vertexCount);
    const rows: VertexRow[] = [];
    for (let values = 0; vertex < vertexCount && values < BATCH_VALUES; vertex++) {
      const data = dataset.vertexData.get(vertex);
      const given = data ? Object.entries({ ...data.properties, ...data.attributes, name: data.name ?? null }) : [];
      const properties = data ? Object.fromEntries(given.map(([name, value]) => [name, toStored(value)])) : null;
      const pack = skylines ? packVertex(dataset, skylines, vertex) : NO_LINKS;
      rows.push({ vertex, row: [dataset.keys.key(vertex), ...packValues(pack), properties] });
      values += given.reduce((sum, [, value]) => sum + (Array.isArray(value) ? 1 + value.length / 8 : 1), 2);
      values += pack.length / 100;
    }
    monitor.spend(100 * BATCH_VALUES);
    yield rows;
  }
}

/** In the order of the links, so that a vertex's relationships lie together in Neo4j's store. */
function* edgeBatches({ graph, layers }: Dataset, ids: Float64Array, monitor: WorkMonitor): Generator<Edge[]> {
  for (let link = 0; link < graph.linkCount; ) {
    monitor.progress('Writing edges', graph.edgeStart[link] / graph.edgeCount);
    const edges: Edge[] = [];
    for (; link < graph.linkCount && edges.length < BATCH_EDGES; link++) {
      for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
        edges.push([ids[graph.linkFrom[link]], ids[graph.linkTo[link]], layers[graph.edgeLayer[edge]]]);
    }
    monitor.spend(200 * BATCH_EDGES);
    yield edges;
  }
}

/** The rows of `edges.cypher`, which looks up each start once. */
function byStart(edges: readonly Edge[]): [number, (number | string)[]][] {
  const rows: [number, (number | string)[]][] = [];
  for (const [from, to, layer] of edges) {
    if (rows.at(-1)?.[0] !== from) rows.push([from, []]);
    rows[rows.length - 1][1].push(to, layer);
  }
  return rows;
}
