// An import is too large for one transaction, yet appears all at once: it writes under a fresh label, and then one
// transaction points the definition at it. Until then a clean-up task stands ready to remove what was written.
import { randomUUID } from 'node:crypto';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import { keyFault, nameFault, propertyNameFault } from '../core/names.js';
import type { Watch } from '../core/watch.js';
import { decompose } from '../firmtruss/decompose.js';
import { packVertex } from '../firmtruss/pack.js';
import type { Skylines } from '../firmtruss/skyline.js';
import type { Dataset } from '../graph/dataset.js';
import { packValues, storedPoints } from '../indexing/packs.js';
import { type Definition, indexProperties, namesOf, summarize } from '../store/definition.js';
import {
  alreadyExists,
  checkGraphName,
  defineGraph,
  newCreatedGraph,
  refuseIfDependedOn,
  retireGraph,
} from '../store/graphs/lifecycle.js';
import { addCleanup, removalOf, runCleanup, runDueCleanups, withdrawCleanup } from '../store/jobs/cleanup.js';
import { type Statement, statement } from '../store/neo4j/statement.js';
import { toStored } from '../store/neo4j/values.js';
import type { Store } from '../store/store.js';
import { verificationAt } from '../store/versions/graphVersion.js';

const BATCH_VALUES = 40_000;

export interface ImportOptions {
  readonly replace: boolean;
  /** Replace even where other relationships or graphs depend on the old nodes. */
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
  if (old && !replace) throw alreadyExists(name);
  if (old) refuseIfLinked(old);
  if (old && !force) await store.database.read((runner) => refuseIfDependedOn(runner, old));
  return old;
}

/** `job` must stay under way meanwhile, or any server may take the import for dead and remove it. */
export async function importGraph(
  store: Store,
  name: string,
  dataset: Dataset,
  options: ImportOptions,
  job: string,
  watch: Watch,
): Promise<void> {
  const { database, ledger } = store;
  const { attributes, properties } = checkNames(dataset);
  const old = await checkImport(store, name, options);
  const definition = {
    ...(await newCreatedGraph(store, name, old?.readableLabel)),
    layers: dataset.layers.map((layer) => ({ name: layer, types: [layer] })),
    attributeProperties: attributes,
  };
  const skylines = options.index ? decompose(dataset.graph, watch) : null;
  const { label, readableLabel } = definition;
  await ledger.prepare({ labels: [label, readableLabel], types: [...dataset.layers], properties });
  const removal = removalOf(definition);
  const task = await database.write(async (transaction) => addCleanup(transaction, removal, job));
  try {
    await database.writeUncounted(statement('graphs/createKeyConstraint', {}, { label }));
    const before = await ledger.readCommitState();
    await writeAll(store, vertexBatches(definition, dataset, skylines, watch));
    await writeAll(store, edgeBatches(definition, dataset, watch));
    watch.spend(1);
    const state = (stamp: string) => ({
      summary: summarize(dataset, dataset.layers, dataset.leftOut, []),
      verified: verificationAt(before, stamp),
      index: skylines && { layers: dataset.layers, points: storedPoints(skylines), whole: true },
    });
    await database.write(async (transaction) => {
      const present = options.replace ? await store.records.lock(transaction, name) : null;
      if (!(await withdrawCleanup(transaction, task))) {
        throw new FirmTrussError(
          'CANCELLED',
          'The import was given up for dead, or its records were deleted. Nothing was imported.',
        );
      }
      if (present) {
        refuseIfLinked(present.definition);
        if (!options.force) await refuseIfDependedOn(transaction, present.definition);
        await retireGraph(store, transaction, present.definition);
        const stamp = randomUUID();
        store.records.create(transaction, definition, state(stamp), stamp);
      } else await defineGraph(store, transaction, definition, state);
      if (dataset.graph.vertexCount > 0) addCleanup(transaction, { kind: 'addLabel', label, readableLabel });
    });
  } catch (error) {
    // Where this fails too, the task is still there for a later start.
    await runCleanup(store.uncancellable(), task, removal).catch(() => {});
    throw error;
  }
  // The graph is there now, so this is neither cancelled nor a reason to report failure.
  await runDueCleanups(store.uncancellable(), watch).catch(() => {});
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
async function writeAll({ database }: Store, batches: Iterable<Statement>): Promise<void> {
  let writing: Promise<unknown> = Promise.resolve();
  try {
    for (const query of batches) {
      await writing;
      writing = database.write(async (transaction) => transaction.send(query));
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
  watch: Watch,
): Generator<Statement> {
  const { vertexCount } = dataset.graph;
  const { links, maxK } = indexProperties(definition);
  for (let vertex = 0; vertex < vertexCount; ) {
    watch.progress('Writing vertices', vertex / vertexCount);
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
    watch.spend(100 * BATCH_VALUES);
    yield statement('import/vertices', { rows }, namesOf(definition));
  }
}

function* edgeBatches(definition: Definition, { graph, keys, layers }: Dataset, watch: Watch): Generator<Statement> {
  for (let link = 0; link < graph.linkCount; ) {
    const first = graph.edgeStart[link];
    watch.progress('Writing edges', first / graph.edgeCount);
    const rows: [string, string[]][] = [];
    for (
      let from = -1, ends: string[] = [];
      link < graph.linkCount && 2 * (graph.edgeStart[link] - first) < BATCH_VALUES;
      link++
    ) {
      if (graph.linkFrom[link] !== from) {
        from = graph.linkFrom[link];
        ends = [];
        rows.push([keys.key(from), ends]);
      }
      const to = keys.key(graph.linkTo[link]);
      for (let edge = graph.edgeStart[link]; edge < graph.edgeStart[link + 1]; edge++)
        ends.push(to, layers[graph.edgeLayer[edge]]);
    }
    watch.spend(100 * BATCH_VALUES);
    yield statement('import/edges', { rows }, namesOf(definition));
  }
}
