// Communities stored as nodes, for Cypher and Bloom.
import { FirmTrussError, quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import { type Definition, namesOf } from '../definition.js';
import type { Transaction } from '../neo4j/database.js';
import type { StatementRunner } from '../neo4j/runner.js';
import { statement, textLiteral } from '../neo4j/statement.js';
import { keyOf, storedKeys } from '../neo4j/values.js';
import type { Store } from '../store.js';

export interface SavedNode {
  readonly name: string;
  /** In milliseconds. Null where the first release saved it, as `search` is. */
  readonly savedAt: number | null;
  readonly query: readonly string[];
  /** Null for a group. */
  readonly k: number | null;
  readonly lambda: number | null;
  /** As JSON, without the query. */
  readonly search: string | null;
  /** As JSON. Null where it is of the whole graph. */
  readonly slices: string | null;
}

type Listed = { readonly name: string } & Record<Exclude<keyof SavedNode, 'name'>, unknown>;

/** Replaces one of that name. Returns a statement that shows it. */
export async function saveCommunity(
  store: Store,
  definition: Definition,
  { name, k, lambda, ...rest }: Omit<SavedNode, 'savedAt'>,
  keys: readonly string[],
): Promise<string> {
  // A relationship goes with its member's node, and then only `vertexKeys` tells who has left.
  const properties = { ...rest, k: k && BigInt(k), lambda: lambda && BigInt(lambda), vertexKeys: keys };
  const parameters = { graph: definition.name, name, properties, keys: storedKeys(definition, keys) };
  await store.database.write(async (transaction) => {
    await store.lock(transaction, definition);
    await deleteSaved(transaction, definition.name, name);
    transaction.send(statement('saved/create', parameters, namesOf(definition)));
  });
  return cypherOfSaved(definition.name, name);
}

export function cypherOfSaved(graph: string, name: string): string {
  const community = `(community:FirmTrussCommunity {graph: ${textLiteral(graph)}, name: ${textLiteral(name)}})`;
  return `MATCH ${community}-[membership:FIRMTRUSS_MEMBER]->(member) RETURN community, membership, member`;
}

/** In no order. Of copies with one name, only one. */
export async function listSaved(runner: StatementRunner, graph: string): Promise<SavedNode[]> {
  const rows = await runner.rows<[Listed]>(statement('saved/list', { graph }));
  return [...new Map(rows.map(([node]) => [node.name, savedOf(node)])).values()];
}

/** In key order. */
export async function readSavedKeys(
  runner: StatementRunner,
  definition: Definition,
  { name, savedAt }: Pick<SavedNode, 'name' | 'savedAt'>,
): Promise<string[]> {
  const query = statement('saved/keys', { graph: definition.name, name }, namesOf(definition));
  const rows = await runner.rows<[bigint | null, unknown[]]>(query);
  const row = rows.find(([time]) => wholeNumber(time) === savedAt);
  if (!row) throw new FirmTrussError('CONFLICT', `${quote(name)} was saved anew or unsaved just now. Try again.`);
  return [...new Set(row[1].flatMap((key) => keyOf(key) ?? []))].sort();
}

/** For a graph that is relinked: a member that has another key now is still the same member. */
export async function rekeySaved(transaction: Transaction, before: Definition, after: Definition): Promise<void> {
  const graph = before.name;
  const keysIn = async (definition: Definition) =>
    new Map(await transaction.rows<[string, unknown]>(statement('saved/members', { graph }, namesOf(definition))));
  const [oldKeys, newKeys] = [await keysIn(before), await keysIn(after)];
  const changed = Array.from(oldKeys, ([node, key]) => [keyOf(key), keyOf(newKeys.get(node))]).filter(
    ([from, to]) => from !== null && to !== null && from !== to,
  );
  if (changed.length === 0) return;
  transaction.touch(['FirmTrussCommunity']);
  transaction.send(statement('saved/rekey', { graph, newKeys: Object.fromEntries(changed) }));
}

export async function unsaveCommunity(store: Store, graph: string, name: string): Promise<void> {
  await store.database.write(async (transaction) => {
    await store.lock(transaction, { name: graph });
    if ((await deleteSaved(transaction, graph, name)) > 0) return;
    const names = (await transaction.rows<[unknown]>(statement('saved/names', { graph }))).map(([saved]) =>
      String(saved),
    );
    const message = `The graph ${quote(graph)} has no saved community ${quote(name)}.${didYouMean(name, names)}`;
    throw new FirmTrussError('NOT_FOUND', message, ['name']);
  });
}

/** All of the graph's where `name` is null. Returns how many there were. */
export async function deleteSaved(transaction: Transaction, graph: string, name: string | null): Promise<number> {
  transaction.touch(['FirmTrussCommunity'], ['FIRMTRUSS_MEMBER']);
  const [[count]] = await transaction.rows<[bigint]>(statement('saved/delete', { graph, name }));
  return Number(count);
}

function savedOf({ name, savedAt, query, k, lambda, search, slices }: Listed): SavedNode {
  const text = (value: unknown) => (typeof value === 'string' ? value : null);
  return {
    name,
    savedAt: wholeNumber(savedAt),
    query: Array.isArray(query) ? query.map(String) : [],
    k: wholeNumber(k),
    lambda: wholeNumber(lambda),
    search: text(search),
    slices: text(slices),
  };
}

function wholeNumber(value: unknown): number | null {
  return typeof value === 'bigint' ? Number(value) : null;
}
