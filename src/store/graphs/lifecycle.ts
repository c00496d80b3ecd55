// How graphs come and go.
import { randomBytes, randomUUID } from 'node:crypto';
import { badInput, FirmTrussError, quote } from '../../core/error.js';
import { lookOf, nameFault } from '../../core/names.js';
import { type Definition, type GraphState, namesOf } from '../definition.js';
import { addCleanup, type Cleanup, removalOf } from '../jobs/cleanup.js';
import type { Transaction } from '../neo4j/database.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { statement } from '../neo4j/statement.js';
import type { Store } from '../store.js';
import { OWN_LABELS } from '../versions/ledger.js';
import { deleteSaved } from './savedCommunities.js';

export function newGraphId(): string {
  return randomBytes(8).toString('hex');
}

export function checkGraphName(name: string): void {
  const fault = nameFault('A graph name', name);
  if (fault) throw badInput(fault, ['name']);
}

export function alreadyExists(name: string): FirmTrussError {
  return new FirmTrussError('ALREADY_EXISTS', `There is already a graph ${quote(name)}.`, ['name']);
}

/** Only a new graph is held to this: one that has such a name already can be used, replaced and deleted. */
export async function checkNewName(store: Store, name: string): Promise<void> {
  if (lookOf(name) === '')
    throw badInput(`A graph name needs something to see, and ${quote(name)} is blank.`, ['name']);
  const names = (await store.listVersions()).map(({ definition }) => definition.name);
  if (names.includes(name)) throw alreadyExists(name);
  const alike = names.find((other) => lookOf(other) === lookOf(name));
  if (alike === undefined) return;
  const message = (other: string) => `The name ${quote(name)} would look the same as that of ${other}.`;
  throw new FirmTrussError('ALREADY_EXISTS', message(`the graph ${quote(alike)}`), ['name'], message('another graph'));
}

/** A created graph with no data yet, under a label that nothing has ever had. */
export async function newCreatedGraph(
  store: Store,
  name: string,
  readableLabel?: string,
): Promise<Definition & { readableLabel: string }> {
  const id = newGraphId();
  return {
    id,
    name,
    origin: 'CREATED',
    label: `_FirmTruss_${id}`,
    readableLabel: readableLabel ?? (await freeLabel(store, name)),
    keyProperty: 'key',
    nameProperty: 'name',
    layers: [],
    attributeProperties: [],
    indexStorage: 'NODES',
  };
}

/** The graph's name in the style of a label, with a number if that is taken. */
async function freeLabel({ database }: Store, name: string): Promise<string> {
  const taken = new Set(OWN_LABELS);
  for (const [label] of (await database.readLatest<[string]>(statement('graphs/labelsInUse'))).rows) taken.add(label);
  for (const [labels] of (await database.readLatest<[string[]]>(statement('graphs/labelsInSchema'))).rows) {
    for (const label of labels) taken.add(label);
  }
  const words = name.match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
  const joined = words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
  const base = /^\p{L}/u.test(joined) ? joined : `Graph${joined}`;
  let label = base;
  for (let number = 2; taken.has(label); number++) label = `${base}${number}`;
  return label;
}

/** Defines a graph under a name that must be free. `state` is given the graph's first stamp. */
export async function defineGraph(
  store: Store,
  transaction: Transaction,
  definition: Definition,
  state: (stamp: string) => GraphState,
): Promise<void> {
  // The ledger's lock keeps two servers from taking one name.
  transaction.send(statement('ledger/lock'));
  if (await store.records.lock(transaction, definition.name)) throw alreadyExists(definition.name);
  const stamp = randomUUID();
  store.records.create(transaction, definition, state(stamp), stamp);
}

/** Removes the definition. The data goes with the task that this leaves, and returns. */
export function deleteGraph(store: Store, name: string, force: boolean): Promise<Cleanup> {
  return store.database.write(async (transaction) => {
    const { definition } = await store.lock(transaction, { name });
    if (!force) await refuseIfDependedOn(transaction, definition);
    const removal = await retireGraph(store, transaction, definition);
    transaction.send(statement('jobs/forget', { graph: name }));
    return removal;
  });
}

/** The caller holds the graph's lock. */
export async function retireGraph(store: Store, transaction: Transaction, definition: Definition): Promise<Cleanup> {
  await deleteSaved(transaction, definition.name, null);
  store.records.delete(transaction, definition.name);
  return addCleanup(transaction, removalOf(definition));
}

export async function refuseIfDependedOn(runner: StatementRunner, definition: Definition): Promise<void> {
  if (definition.origin === 'LINKED') return;
  const inUse = (why: string) =>
    new FirmTrussError(
      'IN_USE',
      `The nodes of ${quote(definition.name)} are in use: ${why}. Use force to remove them anyway.`,
      ['force'],
      `The nodes of ${quote(definition.name)} are in use outside that graph. Removing them takes force, and a token for all graphs.`,
    );
  const names = namesOf(definition);
  const graphs = (await runner.rows<[string]>(statement('graphs/dependentGraphs', {}, names))).flat();
  if (graphs.length > 0) throw inUse(`the linked graph ${graphs.map(quote).join(', ')} reads them`);
  const isLayer = Object.fromEntries(definition.layers.map((layer) => [layer.name, true]));
  const [other] = await runner.rows<[string, unknown]>(statement('graphs/otherRelationships', { isLayer }, names));
  if (other)
    throw inUse(
      `vertex ${quote(String(other[1]))} has a ${quote(other[0])} relationship that is not one of the graph's edges`,
    );
}

/** Throws where a constraint of the user's would keep the readable label off the nodes that are to replace a graph's. */
export async function refuseIfUnlabellable({ database }: Store, definition: Definition): Promise<void> {
  const { readableLabel = '' } = definition;
  const constraints = statement('graphs/labelConstraints', { label: readableLabel });
  for (const [name, type, properties] of (await database.readLatest<[string, string, string[]]>(constraints)).rows) {
    const parameters = { properties, unique: /UNIQUENESS|KEY/.test(type), required: /EXISTENCE|KEY/.test(type) };
    const query = statement('graphs/violation', parameters, namesOf(definition));
    const [key] = (await database.read((runner) => runner.rows<[string]>(query))).value.flat();
    if (key === undefined) continue;
    throw new FirmTrussError(
      'IN_USE',
      `Your constraint ${quote(name)} on ${quote(readableLabel)} nodes forbids the new vertex ${quote(key)}. Nothing was imported. Mend the files or drop the constraint, or use force to replace the graph with nodes that lack that label.`,
      ['force'],
    );
  }
}
