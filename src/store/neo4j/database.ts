import neo4j, { type Driver, type Session } from 'neo4j-driver';
import { FirmTrussError, hasCode } from '../../core/error.js';
import type { Deadline } from '../../runtime/deadline.js';
import { type Bookmark, parseBookmark } from './bookmark.js';
import { explained, kindOf } from './failure.js';
import { type RetryOptions, retried } from './retry.js';
import { runnerOf, type StatementRunner } from './runner.js';
import { type Statement, statement } from './statement.js';
import { type Receipt, runInTransaction, type Transaction, wasCommitted } from './transaction.js';

export type { Transaction };

export interface Connection {
  readonly uri: string;
  readonly username: string;
  readonly password: string;
  readonly database?: string;
  /** Never write, nor ask for a server that could. Definitions, jobs and indexes are then kept in memory. */
  readonly readOnly?: boolean;
}

/** What all the handles on one database share. */
interface Pool {
  readonly driver: Driver;
  readonly routed: boolean;
  readonly readOnly: boolean;
  name: string | undefined;
  /** The last commit that this thread has seen or made. */
  latest?: Bookmark;
}

export const WRITES_NOTHING = 'This server writes nothing to Neo4j, as it was started with --graphs.';

const STILL_WAITING = 'Neo4j had not answered by then: it is stuck or very busy, or was asked for too much.';

type Mode = 'READ' | 'WRITE';

/** A timeout that we send replaces Neo4j's own db.transaction.timeout, so a job's, of hours, is not sent. */
const LONGEST_SENT_TIMEOUT = 3_600_000;
/** Aura closes idle connections, and a load balancer may forget one after a few minutes without telling either end. */
const CONNECTION_LIFETIME = 180_000;
/** A connection that has been idle for longer is tested before it is used. */
const TRUSTED_IDLE_TIME = 30_000;

/**
 * A handle on Neo4j. Every write goes through `write`, which keeps the ledger; see docs/storage.md.
 * All `work` is run again from its start after a failure that may pass, so it must keep nothing from one run to the next.
 */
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
      maxConnectionLifetime: CONNECTION_LIFETIME,
      connectionLivenessCheckTimeout: TRUSTED_IDLE_TIME,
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
    const ask = (session: Session) =>
      this.race(this.runnerOf(session).rows<[string]>(statement('ledger/databaseName')));
    this.pool.name ??= (
      await retried(this.deadline, () => inSession(this.pool.driver.session({ defaultAccessMode: 'READ' }), ask))
    )[0][0];
    return this.pool.name;
  }

  /**
   * Reads on any server, once it has the commit `after`, which by default is the latest. The bookmark is the last commit
   * of the server that answered, as of the end of the read. `together` makes it one transaction, in which element ids hold.
   */
  async read<T>(
    work: (runner: StatementRunner) => Promise<T>,
    { after, together = false }: { after?: Bookmark; together?: boolean } = {},
  ): Promise<{ value: T; bookmark: Bookmark }> {
    if (this.routed) after ??= (await this.readLatest(statement('ledger/databaseName'))).bookmark;
    return this.retried(() => this.readOnce('READ', [after], work, together));
  }

  /**
   * Runs one statement on the writer, so that its rows and its bookmark are the latest. It must not change the data.
   * Where there is no writer, it runs on a server that has all that this thread has seen.
   */
  async readLatest<Row extends unknown[]>(
    query: Statement,
    after?: Bookmark,
  ): Promise<{ rows: Row[]; bookmark: Bookmark }> {
    const { pool } = this;
    const ask = (mode: Mode, seen?: Bookmark) =>
      this.readOnce(mode, [after, seen], (runner) => runner.rows<Row>(query));
    const askReader = () =>
      ask('READ', pool.latest).catch((error) => {
        // After a restore, no server will ever have it.
        if (kindOf(error) === 'UNKNOWN_BOOKMARK') pool.latest = undefined;
        throw error;
      });
    const before = pool.latest;
    const { value, bookmark } = await this.retried(() => {
      if (!this.routed) return ask('READ');
      if (this.readOnly) return askReader();
      return ask('WRITE').catch((error) => (kindOf(error) === 'NO_WRITER' ? askReader() : Promise.reject(error)));
    });
    this.see(bookmark, before);
    return { rows: value, bookmark };
  }

  /** One transaction that adds 1 to the ledger. However often `work` is run, it is committed once at most. */
  async write<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
    return this.transact(work, true);
  }

  /** Runs `work` in a transaction that is rolled back: a way to hold locks for a while, and commit nothing. */
  async withLocks<T>(work: (transaction: Transaction) => Promise<T>, options?: RetryOptions): Promise<T> {
    return this.transact(work, false, options);
  }

  /** For what the ledger cannot count: schema changes, new names, and its own renewal. It may be committed twice. */
  async writeUncounted(query: Statement, options?: RetryOptions): Promise<void> {
    const write = (session: Session) => this.race(this.runnerOf(session).rows(query));
    await this.retried(() => inSession(this.session('WRITE'), write), options);
  }

  close(): Promise<void> {
    return this.pool.driver.close();
  }

  private readOnce<T>(
    mode: Mode,
    after: readonly (Bookmark | undefined)[],
    work: (runner: StatementRunner) => Promise<T>,
    together = false,
  ): Promise<{ value: T; bookmark: Bookmark }> {
    const read = async (session: Session) => {
      const transaction = together ? session.beginTransaction(this.config()) : null;
      const value = await (transaction ? inTransaction(transaction, work) : work(this.runnerOf(session)));
      await transaction?.commit();
      return { value, bookmark: bookmarkOf(session) };
    };
    return inSession(this.session(mode, after), (session) => this.race(read(session)));
  }

  private transact<T>(
    work: (transaction: Transaction) => Promise<T>,
    commit: boolean,
    options?: RetryOptions,
  ): Promise<T> {
    const write = async (session: Session) => {
      const before = this.pool.latest;
      const open = session.beginTransaction(this.config());
      const { value, receipt } = await this.race(
        inTransaction(open, (runner) => runInTransaction(runner, work, commit)),
      );
      if (commit) await this.within(this.deadline?.uncancellable).awaitCommit(open.commit(), receipt);
      this.see(bookmarkOf(session), before);
      return value;
    };
    return this.retried(() => inSession(this.session('WRITE'), write), options);
  }

  /**
   * A commit that has been sent cannot be taken back, so only the time limit ends the wait for it. Where its answer is
   * lost, the ledger is asked. A failure that calls for another try is thrown only where the commit was surely not made.
   */
  private async awaitCommit(commit: Promise<void>, receipt: Receipt | undefined): Promise<void> {
    try {
      await (this.deadline?.race(commit) ?? commit);
    } catch (thrown) {
      const error = explained(thrown);
      const unanswered = hasCode(error, 'DATABASE_UNAVAILABLE') || (hasCode(error, 'TIMEOUT') && error === thrown);
      if (!unanswered) throw error;
      const made = receipt && (await this.withLocks((locks) => wasCommitted(locks, receipt)).catch(() => null));
      if (made === false) throw error;
      if (made) return;
      const { code, message } = error as FirmTrussError;
      throw new FirmTrussError(code, `${message} Neo4j did not answer the commit, so it may have been made.`);
    }
  }

  /** Of two that were asked for at once, the higher counts. One that was asked for later may be lower, after a restore. */
  private see(bookmark: Bookmark, before: Bookmark | undefined): void {
    const { latest } = this.pool;
    if (bookmark.text && (latest === before || (bookmark.number ?? 0) > (latest?.number ?? 0)))
      this.pool.latest = bookmark;
  }

  private async retried<T>(work: () => Promise<T>, options?: RetryOptions): Promise<T> {
    if (this.pool.name === undefined) await this.databaseName();
    return retried(this.deadline, work, options);
  }

  private race<T>(work: Promise<T>): Promise<T> {
    const { deadline } = this;
    if (!deadline) return work;
    return deadline.race(work).catch((error) => {
      if (error !== deadline.signal.reason || !hasCode(error, 'TIMEOUT')) throw error;
      throw new FirmTrussError('TIMEOUT', `${error.message} ${STILL_WAITING}`);
    });
  }

  private runnerOf(session: Session): StatementRunner {
    return runnerOf(session, this.config());
  }

  private config(): { timeout?: number } {
    const left = this.deadline?.millisecondsLeft ?? Infinity;
    return left > LONGEST_SENT_TIMEOUT ? {} : { timeout: Math.max(1, Math.ceil(left)) };
  }

  private session(defaultAccessMode: Mode, after: readonly (Bookmark | undefined)[] = []): Session {
    this.deadline?.signal.throwIfAborted();
    if (defaultAccessMode === 'WRITE' && this.readOnly) throw new FirmTrussError('FORBIDDEN', WRITES_NOTHING);
    const bookmarks = after.flatMap((bookmark) => bookmark?.text || []);
    return this.pool.driver.session({ database: this.pool.name, defaultAccessMode, bookmarks });
  }
}

async function inSession<T>(session: Session, work: (session: Session) => Promise<T>): Promise<T> {
  try {
    return await work(session);
  } catch (error) {
    throw explained(error);
  } finally {
    // Closing resets the connection, which ends its transaction, and takes a round trip that nobody need wait for.
    session.close().catch(() => {});
  }
}

/** Nobody waits for BEGIN. Where it fails, later statements are only told that the transaction is over, and not why. */
function inTransaction<T>(
  open: ReturnType<Session['beginTransaction']>,
  work: (runner: StatementRunner) => Promise<T>,
): Promise<T> {
  let cause: unknown;
  open.catch((error) => {
    cause = error;
  });
  return work(runnerOf(open)).catch((error) => Promise.reject(cause ?? error));
}

function bookmarkOf(session: Session): Bookmark {
  return parseBookmark(session.lastBookmarks()[0] ?? '');
}
