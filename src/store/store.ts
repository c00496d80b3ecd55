import { FirmTrussError, quote } from '../core/error.js';
import { noSuchGraph } from '../core/names.js';
import type { Deadline } from '../runtime/deadline.js';
import type { GraphRecord } from './definition.js';
import { Feed } from './feed/feed.js';
import type { Connection, Transaction } from './neo4j/database.js';
import { Database } from './neo4j/database.js';
import type { GraphVersion } from './versions/graphVersion.js';
import { Ledger } from './versions/ledger.js';
import { Records } from './versions/records.js';

/** One thread's access to Neo4j. */
export class Store {
  private constructor(
    readonly database: Database,
    readonly records: Records,
    readonly ledger: Ledger,
    readonly feed: Feed,
  ) {}

  static open(connection: Connection): Store {
    const database = Database.open(connection);
    const records = new Records();
    const feed = new Feed();
    return new Store(database, records, new Ledger(database, records, feed), feed);
  }

  /** The same store, for one piece of work. */
  within(deadline: Deadline | undefined): Store {
    const database = this.database.within(deadline);
    return new Store(database, this.records, this.ledger.on(database), this.feed);
  }

  /** For clearing up after work that was cancelled. The time limit still holds. */
  uncancellable(): Store {
    return this.within(this.database.deadline?.uncancellable);
  }

  listVersions(): Promise<GraphVersion[]> {
    return this.ledger.readVersions(null);
  }

  /** Null where there is no such graph. */
  async findVersion(name: string): Promise<GraphVersion | null> {
    return (await this.ledger.readVersions(name))[0] ?? null;
  }

  /** Throws NOT_FOUND, with the nearest names. */
  async readVersion(name: string): Promise<GraphVersion> {
    const version = await this.findVersion(name);
    if (version) return version;
    const names = (await this.listVersions()).map(({ definition }) => definition.name);
    throw noSuchGraph(name, names);
  }

  /** Locks the graph for the rest of the transaction. With an `id`, it must not have been replaced. */
  async lock(transaction: Transaction, { name, id }: { name: string; id?: string }): Promise<GraphRecord> {
    const record = await this.records.lock(transaction, name);
    if (!record) {
      await this.readVersion(name);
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
