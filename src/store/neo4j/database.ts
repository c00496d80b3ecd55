import { setTimeout as sleep } from 'node:timers/promises';
import neo4j, { type Driver, type Session } from 'neo4j-driver';
import { FirmTrussError, hasCode } from '../../core/error.js';
import type { Deadline } from '../../runtime/deadline.js';
import { type Bookmark, parseBookmark } from './bookmark.js';
import { explained } from './failure.js';
import { runnerOf, type StatementRunner } from './runner.js';
import { type Statement, statement } from './statement.js';

export interface Connection {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
  readonly database?: string;
  /** Never write, nor ask for a server that could. Definitions, jobs and indexes are then kept in memory. */
  readonly readOnly?: boolean;
}

export interface Transaction extends StatementRunner {
  /** Sends a statement without waiting for it. Its failure fails the transaction. */
  send(query: Statement): void;
  /** Says that nodes with these labels, or relationships of these types, have changed: linked graphs may read them. */
  touch(labels: Iterable<string>, types?: Iterable<string>): void;
}

/** What all the handles on one database share. */
interface Pool {
  readonly driver: Driver;
  readonly routed: boolean;
  readonly readOnly: boolean;
  name: string | undefined;
}

const CONFLICT_TRIES = 6;
/** A timeout that we send replaces Neo4j's own db.transaction.timeout, so a job's, of hours, is not sent. */
const LONGEST_SENT_TIMEOUT = 3_600_000;

/** A handle on Neo4j. Every write goes through `write`, which keeps the ledger; see docs/storage.md. */
export class Database {
  private constructor(
    private readonly pool: Pool,
    readonly deadline?: Deadline,
  ) {}

  static open({ uri, username, password, database, readOnly = false }: Connection): Database {
    const driver = neo4j.driver(uri, neo4j.auth.basic(username, password), {
      useBigInt: true,
      fetchSize: -1,
      connectionTimeout: 5000,
      connectionAcquisitionTimeout: 20_000,
      telemetryDisabled: true,
      notificationFilter: { minimumSeverityLevel: 'OFF' },
    });
    return new Database({ driver, routed: uri.startsWith('neo4j'), readOnly, name: database });
  }

  /** The same connections. Each call ends at the deadline, here and in Neo4j, whether or not Neo4j answers. */
  within(deadline: Deadline | undefined): Database {
    return new Database(this.pool, deadline);
  }

  /** Whether reads may go to another server than writes. */
  get routed(): boolean {
    return this.pool.routed;
  }

  get readOnly(): boolean {
    return this.pool.readOnly;
  }

  /** Naming the database in each session spares the server a look-up. */
  async databaseName(): Promise<string> {
    this.pool.name ??= await this.inSession(
      this.pool.driver.session({ defaultAccessMode: 'READ' }),
      async (session) => {
        const [[name]] = await this.race(
          runnerOf(session, this.config()).rows<[string]>(statement('ledger/databaseName')),
        );
        return name;
      },
    );
    return this.pool.name;
  }

  /**
   * Reads, once the commit `after` is visible. The bookmark is the last commit of the server that answered, as of the
   * end of the read. `together` makes it one transaction, in which element ids hold.
   */
  async read<T>(
    work: (runner: StatementRunner) => Promise<T>,
    { after, together = false, onWriter = false }: { after?: Bookmark; together?: boolean; onWriter?: boolean } = {},
  ): Promise<{ value: T; bookmark: Bookmark }> {
    const read = async (session: Session) => {
      const transaction = together ? session.beginTransaction(this.config()) : null;
      const value = await work(runnerOf(transaction ?? session, this.config()));
      await transaction?.commit();
      return { value, bookmark: parseBookmark(session.lastBookmarks()[0] ?? '') };
    };
    const mode = onWriter && this.routed && !this.readOnly ? 'WRITE' : 'READ';
    return this.inSession(await this.session(mode, after), (session) => this.race(read(session)));
  }

  /** Runs one statement on the writer, so that its rows and its bookmark are the latest. It must not change the data. */
  async readLatest<Row extends unknown[]>(
    query: Statement,
    after?: Bookmark,
  ): Promise<{ rows: Row[]; bookmark: Bookmark }> {
    const { value, bookmark } = await this.read((runner) => runner.rows<Row>(query), { after, onWriter: true });
    return { rows: value, bookmark };
  }

  /** One transaction that adds 1 to the ledger. `work` is run again after a deadlock, so it must be safe to repeat. */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.transact(work, true);
  }

  /** Runs `work` in a transaction that is rolled back: a way to hold locks for a while, and commit nothing. */
  async withLocks<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.transact(work, false);
  }

  /** For what the ledger cannot count: schema changes, new names, and the ledger's own renewal. */
  async writeUncounted(query: Statement): Promise<void> {
    await retried(async () =>
      this.inSession(await this.session('WRITE'), (session) => this.race(runnerOf(session, this.config()).rows(query))),
    );
  }

  close(): Promise<void> {
    return this.pool.driver.close();
  }

  private transact<T>(work: (transaction: Transaction) => Promise<T>, commit: boolean): Promise<T> {
    return retried(async () =>
      this.inSession(await this.session('WRITE'), async (session) => {
        const open = session.beginTransaction(this.config());
        const value = await this.race(runInTransaction(runnerOf(open), work, commit));
        if (commit) await this.awaitCommit(open.commit());
        return value;
      }),
    );
  }

  /** A commit that has been sent cannot be taken back, so only the time limit ends the wait for it. */
  private async awaitCommit(commit: Promise<void>): Promise<void> {
    try {
      await (this.deadline?.uncancellable.race(commit) ?? commit);
    } catch (error) {
      if (!hasCode(error, 'TIMEOUT')) throw error;
      throw new FirmTrussError(
        'TIMEOUT',
        `${error.message} Neo4j did not answer the commit, so it may have been made.`,
      );
    }
  }

  private race<T>(work: Promise<T>): Promise<T> {
    return this.deadline?.race(work) ?? work;
  }

  private config(): { timeout?: number } {
    const left = this.deadline?.millisecondsLeft ?? Infinity;
    return left > LONGEST_SENT_TIMEOUT ? {} : { timeout: Math.max(1, Math.ceil(left)) };
  }

  private async session(defaultAccessMode: 'READ' | 'WRITE', after?: Bookmark): Promise<Session> {
    this.deadline?.signal.throwIfAborted();
    if (defaultAccessMode === 'WRITE' && this.readOnly)
      throw new FirmTrussError('FORBIDDEN', 'This server writes nothing to Neo4j, as it was started with --graphs.');
    const database = this.pool.name ?? (await this.databaseName());
    return this.pool.driver.session({ database, defaultAccessMode, bookmarks: after?.text });
  }

  private async inSession<T>(session: Session, work: (session: Session) => Promise<T>): Promise<T> {
    try {
      return await work(session);
    } catch (error) {
      throw explained(error);
    } finally {
      // Closing resets the connection, which ends its transaction, and takes a round trip that nobody need wait for.
      session.close().catch(() => {});
    }
  }
}

/** All of a transaction but its commit. */
async function runInTransaction<T>(
  runner: StatementRunner,
  work: (transaction: Transaction) => Promise<T>,
  counted: boolean,
): Promise<T> {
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
  if (!counted) return value;
  // All our writers share the ledger's lock, so nothing that may wait comes after it: the graphs to touch are locked
  // before. The second touch only finds a graph that was linked in between.
  const touching =
    labels.size + types.size > 0 ? [statement('ledger/touch', { labels: [...labels], types: [...types] })] : [];
  for (const query of [...touching, statement('ledger/count'), ...touching]) send(query);
  await Promise.all(sent);
  return value;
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
