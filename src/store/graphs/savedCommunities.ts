// Communities stored as nodes, for Cypher and Bloom.
import { FirmTrussError, quote } from '../../core/error.js';
import { didYouMean } from '../../core/suggest.js';
import type { Firmness } from '../../firmtruss/skyline.js';
import { type Definition, namesOf } from '../definition.js';
import type { Transaction } from '../neo4j/database.js';
import { statement, textLiteral } from '../neo4j/statement.js';
import { storedKeys } from '../neo4j/values.js';
import type { Store } from '../store.js';

export interface SavedCommunity {
  readonly name: string;
  /** Null for a group. */
  readonly firmness: Firmness | null;
  readonly query: readonly string[];
  readonly keys: readonly string[];
}

/** Replaces one of that name. Returns a statement that shows it. */
export async function saveCommunity(
  store: Store,
  definition: Definition,
  { name, firmness, query, keys }: SavedCommunity,
): Promise<string> {
  const parameters = {
    graph: definition.name,
    name,
    k: firmness && BigInt(firmness.k),
    lambda: firmness && BigInt(firmness.lambda),
    query,
    keys: storedKeys(definition, keys),
  };
  await store.database.write(async (transaction) => {
    await store.lock(transaction, definition);
    await deleteSaved(transaction, definition.name, name);
    transaction.send(statement('saved/create', parameters, namesOf(definition)));
  });
  const community = `(community:FirmTrussCommunity {graph: ${textLiteral(definition.name)}, name: ${textLiteral(name)}})`;
  return `MATCH ${community}-[membership:FIRMTRUSS_MEMBER]->(member) RETURN community, membership, member`;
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
