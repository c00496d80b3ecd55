// An import is too large for one transaction, yet appears all at once: it writes under a fresh label, and then one
// transaction points the definition at it. Until then a clean-up task stands ready to remove what was written.
import { randomUUID } from 'node:crypto';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import { keyFault, nameFault, propertyNameFault } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import { packVertex } from '../firmtruss/pack.js';
import type { Skylines } from '../firmtruss/skyline.js';
import type { Dataset } from '../graph/dataset.js';
import { overlapWarnings } from '../graph/overlappingLayers.js';
import { packValues, storedPoints } from '../indexing/packs.js';
import { type Definition, indexProperties, namesOf, summarize } from '../store/definition.js';
import {
  alreadyExists,
  checkGraphName,
  checkNewName,
  defineGraph,
  newCreatedGraph,
  refuseIfDependedOn,
  refuseIfUnlabellable,
  retireGraph,
} from '../store/graphs/lifecycle.js';
import { addCleanup, type Cleanup, removalOf, runCleanup, withdrawCleanup } from '../store/jobs/cleanup.js';
import { markDone } from '../store/jobs/jobNodes.js';
import { Batches } from '../store/neo4j/batches.js';
import { type Statement, statement } from '../store/neo4j/statement.js';
import { toStored } from '../store/neo4j/values.js';
import type { Store } from '../store/store.js';
import { verificationAt } from '../store/versions/graphVersion.js';

const BATCH_VALUES = 40_000;

export interface ImportOptions {
  readonly replace: boolean;
  /** Replace even where other relationships or graphs depend on the old nodes, or the new cannot take their label. */
  readonly force: boolean;
  readonly index: boolean;
}

/** Throws what an import under this name would end in, before any file is read. Returns the graph to be replaced. */
export async function checkImport(
  store: Store,
  name: string,
  { replace, force }: ImportOptions,
): Promise<Definition | undefined> {
  checkGraphName(name);
  const old = (await store.findVersion(name))?.definition;
  if (!old) await checkNewName(store, name);
  if (old && !replace) throw alreadyExists(name);
  if (old) refuseIfLinked(old);
  if (old && !force) await store.database.read((runner) => refuseIfDependedOn(runner, old));
  return old;
}

/**
 * `job` must stay under way meanwhile, or any server may take the import for dead and remove it. Returns what is left to
 * do once the graph is there.
 */
export async function importGraph(
  store: Store,
  name: string,
  dataset: Dataset,
  options: ImportOptions,
  job: string,
  monitor: WorkMonitor,
): Promise<Cleanup[]> {
  const { database, ledger } = store;
  const { attributes, properties } = checkNames(dataset);
  const old = await checkImport(store, name, options);
  const definition = {
    ...(await newCreatedGraph(store, name, old?.readableLabel)),
    layers: dataset.layers.map((layer) => ({ name: layer, types: [layer] })),
    attributeProperties: attributes,
  };
  const skylines = options.index ? decompose(dataset.graph, monitor) : null;
  const warnings = overlapWarnings(dataset, monitor);
  const { label, readableLabel } = definition;
  await ledger.prepare({ labels: [label, readableLabel], types: [...dataset.layers], properties });
  const task = await database.write(async (transaction) => addCleanup(transaction, removalOf(definition), job));
  try {
    await database.writeUncounted(statement('graphs/createKeyConstraint', {}, { label }));
    const before = await ledger.readCommitState(definition);
    const names = namesOf(definition);
    await writeAll(store, vertexBatches(definition, dataset, skylines, monitor), (rows) =>
      statement('import/vertices', { rows }, names),
    );
    if (old && !options.force) await refuseIfUnlabellable(store, definition);
    await writeAll(store, edgeBatches(dataset, monitor), (edges) =>
      statement('import/edges', { rows: byStart(edges) }, names),
    );
    monitor.spend(1);
    const state = (stamp: string) => ({
      summary: summarize(dataset, dataset.layers, dataset.leftOut, warnings),
      verified: verificationAt(before, stamp),
      index: skylines && { layers: dataset.layers, points: storedPoints(skylines), whole: true },
    });
    return await database.write(async (transaction) => {
      const present = options.replace ? await store.records.lock(transaction, name) : null;
      if (present) refuseIfLinked(present.definition);
      if (present && !options.force) await refuseIfDependedOn(transaction, present.definition);
      if (!(await withdrawCleanup(transaction, task)) || !(await markDone(transaction, job))) {
        throw new FirmTrussError(
          'CANCELLED',
          'The import was given up for dead, or its records were deleted. Nothing was imported.',
        );
      }
      const left: Cleanup[] = [];
      if (present) {
        left.push(await retireGraph(store, transaction, present.definition));
        const stamp = randomUUID();
        store.records.create(transaction, definition, state(stamp), stamp);
      } else await defineGraph(store, transaction, definition, state);
      if (dataset.graph.vertexCount > 0) left.push(addCleanup(transaction, { kind: 'addLabel', label, readableLabel }));
      return left;
    });
  } catch (error) {
    // Where this fails too, the task is still there for a later start.
    await runCleanup(store.uncancellable(), task).catch(() => {});
    throw error;
  }
}

function refuseIfLinked({ origin, name }: Definition): void {
  if (origin === 'CREATED') return;
  throw new FirmTrussError(
    'READ_ONLY',
    `${quote(name)} is a linked graph, which an import cannot replace. Delete it first.`,
    ['name'],
  );
}

function checkNames({ keys, layers, vertexData }: Dataset): { attributes: string[]; properties: string[] } {
  const attributes = new Set<string>();
  const properties = new Set<string>();
  for (const data of vertexData.values()) {
    for (const name of Object.keys(data.attributes ?? {})) attributes.add(name);
    for (const name of Object.keys({ ...data.properties, ...data.attributes })) properties.add(name);
  }
  const refuse = (fault: string | null) => {
    if (fault) throw badInput(fault);
  };
  for (const key of keys) refuse(keyFault(key));
  for (const layer of layers) refuse(nameFault('A layer name', layer));
  for (const name of properties) refuse(propertyNameFault(name));
  return { attributes: [...attributes], properties: [...properties] };
}

/** Prepares each batch while Neo4j works on the one before. */
async function writeAll<Item>(
  { database }: Store,
  prepared: Iterable<readonly Item[]>,
  statementOf: (items: readonly Item[]) => Statement,
): Promise<void> {
  const batches = new Batches();
  let writing: Promise<unknown> = Promise.resolve();
  try {
    for (const items of prepared) {
      await writing;
      writing = batches.all(items, (some) =>
        database.write(async (transaction) => transaction.send(statementOf(some))),
      );
      writing.catch(() => {});
      await new Promise(setImmediate);
    }
  } finally {
    await writing;
  }
}

/** The index goes in with the nodes, which costs far less than setting it afterwards. */
function* vertexBatches(
  definition: Definition,
  dataset: Dataset,
  skylines: Skylines | null,
  monitor: WorkMonitor,
): Generator<Record<string, unknown>[]> {
  const { vertexCount } = dataset.graph;
  const { links, maxK } = indexProperties(definition);
  for (let vertex = 0; vertex < vertexCount; ) {
    monitor.progress('Writing vertices', vertex / vertexCount);
    const rows: Record<string, unknown>[] = [];
    for (let values = 0; vertex < vertexCount && values < BATCH_VALUES; vertex++) {
      const data = dataset.vertexData.get(vertex);
      const given = data ? Object.entries({ ...data.properties, ...data.attributes, name: data.name ?? null }) : [];
      const row: Record<string, unknown> = Object.fromEntries(given.map(([name, value]) => [name, toStored(value)]));
      row.key = dataset.keys.key(vertex);
      values += given.reduce((sum, [, value]) => sum + (Array.isArray(value) ? 1 + value.length / 8 : 1), 2);
      if (skylines) {
        const pack = packVertex(dataset, skylines, vertex);
        [row[links], row[maxK]] = packValues(pack);
        values += pack.length / 100;
      }
      rows.push(row);
    }
    monitor.spend(100 * BATCH_VALUES);
    yield rows;
  }
}

type Edge = readonly [from: string, to: string, layer: string];

function* edgeBatches({ graph, keys, layers }: Dataset, monitor: WorkMonitor): Generator<Edge[]> {
  for (let link = 0, from = ''; link < graph.linkCount; ) {
    monitor.progress('Writing edges', graph.edgeStart[link] / graph.edgeCount);
    const edges: Edge[] = [];
    for (; link < graph.linkCount && 2 * edges.length < BATCH_VALUES; link++) {
      if (graph.linkFrom[link] !== graph.linkFrom[link - 1]) from = keys.key(graph.linkFrom[link]);
      const to = keys.key(graph.linkTo[link]);
      for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
        edges.push([from, to, layers[graph.edgeLayer[edge]]]);
    }
    monitor.spend(100 * BATCH_VALUES);
    yield edges;
  }
}

/** The rows of `edges.cypher`, which looks up each start once. */
function byStart(edges: readonly Edge[]): [string, string[]][] {
  const rows: [string, string[]][] = [];
  for (const [from, to, layer] of edges) {
    if (rows.at(-1)?.[0] !== from) rows.push([from, []]);
    rows[rows.length - 1][1].push(to, layer);
  }
  return rows;
}
