import { FirmTrussError, quote } from '../core/error.js';
import { didYouMean } from '../core/suggest.js';
import { type Connection, Database, type Transaction } from './database.js';
import type { GraphRecord } from './definition.js';
import { Ledger } from './ledger.js';
import { Records } from './records.js';
import type { View } from './view.js';

/** One thread's access to Neo4j. */
export class Store {
  readonly database: Database;
  readonly records = new Records();
  readonly ledger: Ledger;

  constructor(connection: Connection) {
    this.database = new Database(connection);
    this.ledger = new Ledger(this.database, this.records);
  }

  /** Throws NOT_FOUND, with the nearest names. */
  async view(name: string): Promise<View> {
    const view = await this.ledger.view(name);
    if (view) return view;
    const names = (await this.ledger.views(null)).map(({ definition }) => definition.name);
    throw noSuchGraph(name, names);
  }

  /** Locks the graph for the rest of the transaction. With an `id`, it must not have been replaced. */
  async lock(transaction: Transaction, { name, id }: { name: string; id?: string }): Promise<GraphRecord> {
    const record = await this.records.lock(transaction, name);
    if (!record) {
      await this.view(name);
      throw new FirmTrussError(
        'CONFLICT',
        `The graph ${quote(name)} was being replaced. Nothing was changed; try again.`,
      );
    }
    if (id !== undefined && record.definition.id !== id) {
      throw new FirmTrussError('NOT_FOUND', `The graph ${quote(name)} was replaced meanwhile.`, ['graph']);
    }
    return record;
  }
}

export function noSuchGraph(name: string, known: readonly string[]): FirmTrussError {
  return new FirmTrussError('NOT_FOUND', `There is no graph ${quote(name)}.${didYouMean(name, known)}`, ['graph']);
}
