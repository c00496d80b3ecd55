import { setTimeout as sleep } from 'node:timers/promises';
import neo4j, { type Driver, type Transaction as DriverTransaction, type Result, type Session } from 'neo4j-driver';
import { hasCode } from '../core/error.js';
import { explained } from './failure.js';
import { type Mark, markOf } from './mark.js';
import { type Statement, statement } from './statement.js';

export interface Connection {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
  readonly database?: string;
}

/** Runs statements. A row is a tuple of the returned columns, and Neo4j's integers are bigints both ways. */
export interface Runner {
  rows<Row extends unknown[]>(query: Statement): Promise<Row[]>;
  /** Hands over each row as it arrives, and keeps none. What `visit` throws ends the statement. */
  stream<Row extends unknown[]>(query: Statement, visit: (row: Row) => void): Promise<void>;
}

export interface Transaction extends Runner {
  /** Sends a statement without waiting for it. Its failure fails the transaction. */
  send(query: Statement): void;
  /** Says that nodes with these labels, or relationships of these types, have changed: linked graphs may read them. */
  touch(labels: Iterable<string>, types?: Iterable<string>): void;
}

const CONFLICT_TRIES = 6;

/** The connection to Neo4j. Every write goes through `write`, which keeps the ledger; see docs/storage.md. */
export class Database {
  /** Whether reads may go to another server than writes. */
  readonly routed: boolean;
  private readonly driver: Driver;
  private name: string | undefined;

  constructor(connection: Connection) {
    this.routed = connection.uri.startsWith('neo4j');
    this.name = connection.database;
    this.driver = neo4j.driver(connection.uri, neo4j.auth.basic(connection.username, connection.password), {
      useBigInt: true,
      fetchSize: -1,
      connectionTimeout: 5000,
      connectionAcquisitionTimeout: 20_000,
      telemetryDisabled: true,
      notificationFilter: { minimumSeverityLevel: 'OFF' },
    });
  }

  /** Naming the database in each session spares the server a look-up. */
  async databaseName(): Promise<string> {
    this.name ??= await this.inSession(this.driver.session({ defaultAccessMode: 'READ' }), async (session) => {
      const [[name]] = await runnerOf(session).rows<[string]>(statement('ledger/databaseName'));
      return name;
    });
    return this.name;
  }

  /**
   * Reads, once transaction `after` is visible. The mark is the database's last commit as of the end of the read; it is
   * null on a cluster, where only the writer knows that. `together` makes it one transaction, in which element ids hold.
   */
  async read<T>(
    work: (runner: Runner) => Promise<T>,
    { after, together = false }: { after?: Mark; together?: boolean } = {},
  ): Promise<{ value: T; mark: Mark | null }> {
    return this.inSession(await this.session('READ', after), async (session) => {
      const transaction = together ? session.beginTransaction() : null;
      const value = await work(runnerOf(transaction ?? session));
      await transaction?.commit();
      return { value, mark: this.routed ? null : lastMark(session) };
    });
  }

  /** Runs one statement on the writer, so that its rows and its mark are the latest. It must not change the data. */
  async look<Row extends unknown[]>(query: Statement, after?: Mark): Promise<{ rows: Row[]; mark: Mark }> {
    return this.inSession(await this.session(this.routed ? 'WRITE' : 'READ', after), async (session) => ({
      rows: await runnerOf(session).rows<Row>(query),
      mark: lastMark(session),
    }));
  }

  /** One transaction that adds 1 to the ledger. `work` is run again after a deadlock, so it must be safe to repeat. */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.transact(work, true);
  }

  /** Runs `work` in a transaction that is rolled back: a way to hold locks for a while, and commit nothing. */
  async hold<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.transact(work, false);
  }

  /** For what the ledger cannot count: schema changes, new names, and the ledger's own renewal. */
  async uncounted(query: Statement): Promise<void> {
    await retried(async () => this.inSession(await this.session('WRITE'), (session) => runnerOf(session).rows(query)));
  }

  close(): Promise<void> {
    return this.driver.close();
  }

  private transact<T>(work: (transaction: Transaction) => Promise<T>, commit: boolean): Promise<T> {
    return retried(async () =>
      this.inSession(await this.session('WRITE'), async (session) => {
        const open = session.beginTransaction();
        const runner = runnerOf(open);
        const sent: Promise<unknown>[] = [];
        const labels = new Set<string>();
        const types = new Set<string>();
        const send = (query: Statement) => {
          sent.push(runner.rows(query));
          sent.at(-1)?.catch(() => {});
        };
        const touch: Transaction['touch'] = (touchedLabels, touchedTypes = []) => {
          for (const label of touchedLabels) labels.add(label);
          for (const type of touchedTypes) types.add(type);
        };
        const value = await work({ ...runner, send, touch }).catch(async (error) => {
          // A statement that was only sent may be the first to have failed, and so the real cause.
          await Promise.all(sent);
          throw error;
        });
        if (!commit) return value;
        // All our writers share the ledger's lock, so nothing that may wait comes after it: the graphs to touch are
        // locked before. The second touch only finds a graph that was linked in between.
        const touching =
          labels.size + types.size > 0 ? [statement('ledger/touch', { labels: [...labels], types: [...types] })] : [];
        for (const query of [...touching, statement('ledger/count'), ...touching]) send(query);
        await Promise.all(sent);
        await open.commit();
        return value;
      }),
    );
  }

  private async session(defaultAccessMode: 'READ' | 'WRITE', after?: Mark): Promise<Session> {
    const database = this.name ?? (await this.databaseName());
    return this.driver.session({ database, defaultAccessMode, bookmarks: after?.bookmark });
  }

  private async inSession<T>(session: Session, work: (session: Session) => Promise<T>): Promise<T> {
    try {
      return await work(session);
    } catch (error) {
      throw explained(error);
    } finally {
      // Closing resets the connection, which takes a round trip that nobody need wait for.
      session.close().catch(() => {});
    }
  }
}

async function retried<T>(work: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      if (!hasCode(error, 'CONFLICT') || tries === CONFLICT_TRIES) throw error;
      await sleep(Math.random() * 10 * 2 ** tries);
    }
  }
}

function lastMark(session: Session): Mark {
  return markOf(session.lastBookmarks()[0] ?? '');
}

function runnerOf(scope: Session | DriverTransaction): Runner {
  const stream = <Row>({ text, parameters }: Statement, visit: (row: Row) => void) =>
    new Promise<void>((resolve, reject) => {
      let stopped = false;
      const result: Result = scope.run(text, parameters);
      result.subscribe({
        onNext(record) {
          try {
            if (!stopped) visit(record.map((value) => value) as Row);
          } catch (error) {
            stopped = true;
            reject(error);
          }
        },
        onCompleted: () => resolve(),
        onError: reject,
      });
    });
  return {
    stream,
    async rows<Row>(query: Statement) {
      const rows: Row[] = [];
      await stream<Row>(query, (row) => rows.push(row));
      return rows;
    },
  };
}
