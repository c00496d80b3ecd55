// An import is too large for one transaction, yet appears all at once: it writes under a fresh label, and then one
// transaction points the definition at it. Until then a clean-up task stands ready to remove what was written.
import { randomUUID } from 'node:crypto';
import { badInput, FirmTrussError, quote } from '../core/error.js';
import { keyFault, nameFault, propertyNameFault } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import type { Dataset } from '../graph/dataset.js';
import { overlapWarnings } from '../graph/overlappingLayers.js';
import { storedPoints } from '../indexing/packs.js';
import { type Definition, summarize } from '../store/definition.js';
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
import { statement } from '../store/neo4j/statement.js';
import type { Store } from '../store/store.js';
import { verificationAt } from '../store/versions/graphVersion.js';
import { refuseIfIncomplete, writeEdges, writeVertices } from './writeDataset.js';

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
    const ids = await writeVertices(database, definition, dataset, skylines, monitor);
    if (old && !options.force) await refuseIfUnlabellable(store, definition);
    await writeEdges(database, definition, dataset, ids, monitor);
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
      await refuseIfIncomplete(transaction, definition, dataset);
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
