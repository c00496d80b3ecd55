import { hasCode } from '../../core/error.js';
import { RESERVED_PREFIX } from '../../core/names.js';
import { Deadline } from '../../runtime/deadline.js';
import { type Definition, FORMAT_VERSION, type GraphRecord } from '../definition.js';
import type { Feed, FeedState, Positions } from '../feed/feed.js';
import type { Bookmark } from '../neo4j/bookmark.js';
import type { Database } from '../neo4j/database.js';
import { cannotWrite } from '../neo4j/failure.js';
import { statement } from '../neo4j/statement.js';
import { type CommitState, dataStamp, dayOf, type GraphVersion, isVerified, verifiedTag } from './graphVersion.js';
import { checkFormat, type RecordRow, type Records } from './records.js';

type LedgerRow = [format: bigint | null, epoch: string | null, database: string | null, commits: bigint | null];

/** What a thread knows from its earlier reads. */
interface Memory {
  last: CommitState | null;
  /** The feed's count of our own commits at that read. */
  own: bigint | null;
  renewal: Promise<void> | null;
  start: { time: string; confirmedAt: number };
}

const TRIES = 5;
/** No restore of a dump is this quick, as it takes a restart. */
const RESTART_MILLISECONDS = 1000;

/** A name's first use is a commit of its own, which the ledger cannot count. So all of ours are registered at once. */
const FIXED_NAMES = {
  labels: ['_FirmTrussLedger', '_FirmTrussGraph', '_FirmTrussJob', '_FirmTrussChore', 'FirmTrussCommunity'],
  types: ['FIRMTRUSS_MEMBER'],
  properties: [
    ...['format', 'epoch', 'database', 'commits'],
    ...['name', 'stamp', 'revision', 'updated', 'definition', 'state', 'readableLabel', 'labels', 'openTypes'],
    'indexedAt',
    ...['id', 'graph', 'kind', 'status', 'phase', 'progress', 'error', 'report', 'created', 'leaseUntil', 'cancelled'],
    ...['savedAt', 'vertexKeys', 'search', 'slices'],
    ...['plan', 'job', 'k', 'lambda', 'query', 'key', `${RESERVED_PREFIX}links`, `${RESERVED_PREFIX}maxK`],
  ],
};

export const OWN_LABELS: readonly string[] = FIXED_NAMES.labels;

/**
 * Tells whether anyone else has written to the database.
 *
 * Neo4j numbers its commits, and each of ours adds 1 to the ledger node. So the last commit's number, less the ledger,
 * counts the commits of others, and where that is what it was when an index was checked, the index is right.
 *
 * The two cannot be read at one instant, and a commit is numbered before it is visible. So a read first waits for a
 * number that it has seen, then reads the ledger, and then learns the number again. The first number gives a count that
 * cannot be too high, the second one that cannot be too low, and nearly always they are equal. On a quiet database the
 * previous read's number serves as the first, and a read is one statement.
 *
 * All this needs a ledger that only our commits have raised. Where it is missing, doubled, from another database, or
 * has fallen, a new epoch starts, in which nothing verified earlier counts.
 */
export class Ledger {
  constructor(
    private readonly database: Database,
    private readonly records: Records,
    private readonly feed: Feed,
    private readonly memory: Memory = {
      last: null,
      own: null,
      renewal: null,
      start: { time: '', confirmedAt: -Infinity },
    },
  ) {}

  /** The same ledger, read through another handle. */
  on(database: Database): Ledger {
    return new Ledger(database, this.records, this.feed, this.memory);
  }

  /** All graphs where `name` is null. */
  async readVersions(name: string | null): Promise<GraphVersion[]> {
    const { state, records, positions: found } = await this.readSound(name, false);
    const definitions = records.map((record) => record.definition);
    if (name === null) this.feed.keepOnly(definitions);
    const positions = found && (await this.feed.watchAll(this.database, definitions, found));
    return Promise.all(
      records.map((record) => this.versionOf(record, state, this.feed.stateOf(record.definition, positions))),
    );
  }

  /** Before a graph is made: registers our names and the given ones, and sees to it that there is a ledger. */
  async prepare(names: Partial<typeof FIXED_NAMES> = {}): Promise<CommitState> {
    const { labels = [], types = [], properties = [] } = names;
    await this.readSound('', false);
    await this.database.writeUncounted(
      statement('ledger/registerNames', {
        labels: [...FIXED_NAMES.labels, ...labels],
        types: [...FIXED_NAMES.types, ...types],
        properties: [...FIXED_NAMES.properties, ...properties],
      }),
    );
    return this.readCommitState();
  }

  /** With the definition of a graph that is about to be made, the feed watches it from now on. */
  async readCommitState(definition?: Definition): Promise<CommitState> {
    const { state } = await this.readSound('', true);
    return definition ? { ...state, feed: await this.feed.start(this.database, definition) } : state;
  }

  /** A database without graphs is left alone, unless a ledger is `needed`. */
  private async readSound(
    name: string | null,
    needed: boolean,
  ): Promise<{ state: CommitState; records: GraphRecord[]; positions?: Positions }> {
    for (let renewals = 0; ; renewals++) {
      const before = this.memory.last;
      const { now, since, until, ledgers, records, positions } = await this.read(name, before);
      for (const [format] of ledgers) checkFormat(format, 'This database');
      const [, epoch = null, database, count] = ledgers[0] ?? [];
      const commits = Number(count ?? 0);
      const fallen =
        before?.epoch === epoch && (commits < before.commits || (until.number ?? 0) < (before.since.number ?? 0));
      const sound = ledgers.length === 1 && epoch !== null && count !== null && database === until.database && !fallen;
      if (
        !sound &&
        !this.database.readOnly &&
        (needed || records.length > 0) &&
        renewals < 3 &&
        (await this.renew(ledgers, until))
      )
        continue;
      const counted = sound && since.number !== null && until.number !== null;
      const state = {
        now,
        since,
        until,
        commits,
        epoch: counted ? epoch : null,
        foreignAtLeast: counted ? since.number - commits : null,
        foreignAtMost: counted ? until.number - commits : null,
      };
      // What others had committed by the last read, they still have.
      if (counted && before?.epoch === epoch)
        state.foreignAtLeast = Math.max(state.foreignAtLeast ?? 0, floorOf(before, state));
      if (!fallen) Object.assign(this.memory, { last: state, own: positions?.[1] ?? null });
      return { state, records, positions };
    }
  }

  private async read(name: string | null, before: CommitState | null) {
    const { readOnly } = this.database;
    let waitedFor: Bookmark | undefined;
    let ownBefore = this.memory.own;
    for (let tries = 1; ; tries++) {
      const known = this.records.known(name);
      const query = statement(readOnly ? 'ledger/readTime' : 'ledger/readVersions', {
        name,
        known: known.map((record) => record.revision),
      });
      const { rows, bookmark } = await this.feed.readWith(query, name, (whole) =>
        this.database.readLatest<[bigint, LedgerRow[], RecordRow[], Positions?]>(whole, waitedFor),
      );
      const [[now, ledgers, recordRows, positions]] = rows;
      const [settled = null, own = null] = positions ?? [];
      // With the feed, other programs' commits need no second read: they change neither the ledger nor a record.
      const noneOfOurs = own !== null && own === ownBefore;
      const since = noneOfOurs && Number(settled ?? -1) === bookmark.number ? bookmark : (waitedFor ?? before?.since);
      const onlyOurs =
        waitedFor &&
        before?.epoch &&
        bookmark.number !== null &&
        bookmark.number - Number(ledgers[0]?.[3]) === before.foreignAtLeast;
      if (since && (since.text === bookmark.text || noneOfOurs || onlyOurs || tries === TRIES)) {
        const records = readOnly ? this.records.held(name) : this.records.parse(recordRows, known);
        if (since.text === bookmark.text || noneOfOurs) this.records.remember(records);
        return { now: Number(now), since, until: bookmark, ledgers, records, positions };
      }
      waitedFor = bookmark;
      ownBefore = own;
    }
  }

  /** False where we may not write. */
  private async renew(ledgers: readonly LedgerRow[], { database }: Bookmark): Promise<boolean> {
    const spoiled = ledgers.map(([, epoch]) => epoch ?? '');
    const renew = (deadline?: Deadline) =>
      this.database
        .within(deadline)
        .writeUncounted(statement('ledger/renew', { spoiled, database, format: BigInt(FORMAT_VERSION) }), {
          waitForWriter: false,
        });
    // Others may come to wait for it, so it has a deadline of its own, which outlives the work that began it.
    const { deadline } = this.database;
    this.memory.renewal ??= (deadline ? Deadline.run(deadline.limit, undefined, renew) : renew()).finally(() => {
      this.memory.renewal = null;
    });
    try {
      await (deadline?.race(this.memory.renewal) ?? this.memory.renewal);
      return true;
    } catch (error) {
      if (cannotWrite(error)) return false;
      // Servers that renew it at once can deadlock each other. The next read shows whether one of them got through.
      if (hasCode(error, 'CONFLICT')) return true;
      throw error;
    }
  }

  private async versionOf(record: GraphRecord, state: CommitState, feed?: FeedState): Promise<GraphVersion> {
    const version = { feed, ...record, ...state };
    if (feed) {
      const { watch, position, pending, details } = feed;
      const parts = [record.definition.id, dataStamp(record), dayOf(record, state.now), watch, position, details];
      return { tag: pending || details === null ? null : parts.join(' '), ...version };
    }
    const ours = `${record.definition.id} ${record.stamp} ${dayOf(record, state.now)}`;
    const { verified } = record.state;
    if (verified && isVerified(version) && record.definition.indexStorage === 'NODES') {
      return { tag: verifiedTag(record, verified.at), ...version };
    }
    const others = state.epoch === null ? state.since.text : `${state.epoch} ${state.foreignAtMost}`;
    const exact = state.epoch === null ? others === state.until.text : state.foreignAtLeast === state.foreignAtMost;
    return { tag: exact ? `${ours} ${others} ${await this.startTime()}` : null, ...version };
  }

  /**
   * After an older dump is restored, other writes can bring back the same counts. The restart gives that away: of the
   * process on Community, and perhaps of the database alone on Enterprise. Where a host hides both, any pause may be one.
   */
  private async startTime(): Promise<string> {
    if (performance.now() - this.memory.start.confirmedAt > RESTART_MILLISECONDS) {
      const confirmedAt = performance.now();
      const name = await this.database.databaseName();
      const ask = (file: string) =>
        this.database.readLatest<[string | null]>(statement(file, { name })).then(
          ({ rows }) => rows.flat().sort().join(''),
          (error) => (this.database.deadline?.signal.aborted ? Promise.reject(error) : ''),
        );
      const times = await Promise.all([ask('ledger/processStartTime'), ask('ledger/databaseStartTime')]);
      this.memory.start = { time: times.join('') || String(confirmedAt), confirmedAt };
    }
    return this.memory.start.time;
  }
}

/** The earlier read's lower bound, unless a restore has brought the count below it. */
function floorOf(before: CommitState, now: Pick<CommitState, 'foreignAtMost'>): number {
  const floor = before.foreignAtLeast ?? 0;
  return floor <= (now.foreignAtMost ?? 0) ? floor : 0;
}
