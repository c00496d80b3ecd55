import { hasCode } from '../core/error.js';
import { RESERVED_PREFIX } from '../core/names.js';
import type { Database } from './database.js';
import { FORMAT_VERSION, type GraphRecord } from './definition.js';
import type { Mark } from './mark.js';
import { checkFormat, type RecordRow, type Records } from './records.js';
import { statement } from './statement.js';
import { dayOf, isVerified, type Moment, type View } from './view.js';

type LedgerRow = [format: bigint | null, epoch: string | null, database: string | null, commits: bigint | null];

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
    ...['id', 'graph', 'kind', 'status', 'phase', 'progress', 'error', 'report', 'created', 'leaseUntil', 'cancelled'],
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
 * The two cannot be read at one instant, and a commit is numbered before it is visible. So a look first waits for a
 * number that it has seen, then reads the ledger, and then learns the number again. The first number gives a count that
 * cannot be too high, the second one that cannot be too low, and nearly always they are equal. On a quiet database the
 * previous look's number serves as the first, and a look is one statement.
 *
 * All this needs a ledger that only our commits have raised. Where it is missing, doubled, from another database, or
 * has fallen, a new epoch starts, in which nothing verified earlier counts.
 */
export class Ledger {
  private last: Moment | null = null;
  private renewal: Promise<void> | null = null;
  private start = { time: '', confirmedAt: -Infinity };

  constructor(
    private readonly database: Database,
    private readonly records: Records,
  ) {}

  async view(name: string): Promise<View | null> {
    return (await this.views(name))[0] ?? null;
  }

  /** All graphs where `name` is null. */
  async views(name: string | null): Promise<View[]> {
    const { moment, records } = await this.look(name, false);
    return Promise.all(records.map((record) => this.viewOf(record, moment)));
  }

  /** Before a graph is made: registers our names and the given ones, and sees to it that there is a ledger. */
  async prepare(names: Partial<typeof FIXED_NAMES> = {}): Promise<Moment> {
    const { labels = [], types = [], properties = [] } = names;
    await this.look('', false);
    await this.database.uncounted(
      statement('ledger/registerNames', {
        labels: [...FIXED_NAMES.labels, ...labels],
        types: [...FIXED_NAMES.types, ...types],
        properties: [...FIXED_NAMES.properties, ...properties],
      }),
    );
    return this.moment();
  }

  async moment(): Promise<Moment> {
    return (await this.look('', true)).moment;
  }

  /** A database without graphs is left alone, unless a ledger is `needed`. */
  private async look(name: string | null, needed: boolean): Promise<{ moment: Moment; records: GraphRecord[] }> {
    for (let renewals = 0; ; renewals++) {
      const before = this.last;
      const { now, since, until, ledgers, records } = await this.read(name, before);
      for (const [format] of ledgers) checkFormat(format, 'This database');
      const [, epoch = null, database, count] = ledgers[0] ?? [];
      const commits = Number(count ?? 0);
      const fallen =
        before?.epoch === epoch && (commits < before.commits || (until.number ?? 0) < (before.since.number ?? 0));
      const sound = ledgers.length === 1 && epoch !== null && count !== null && database === until.database && !fallen;
      if (!sound && (needed || records.length > 0) && renewals < 3 && (await this.renew(ledgers, until))) continue;
      const counted = sound && since.number !== null && until.number !== null;
      const moment = {
        now,
        since,
        until,
        commits,
        epoch: counted ? epoch : null,
        foreignAtLeast: counted ? since.number - commits : null,
        foreignAtMost: counted ? until.number - commits : null,
      };
      // What others had committed by the last look, they still have.
      if (counted && before?.epoch === epoch)
        moment.foreignAtLeast = Math.max(moment.foreignAtLeast ?? 0, floorOf(before, moment));
      if (!fallen) this.last = moment;
      return { moment, records };
    }
  }

  private async read(name: string | null, before: Moment | null) {
    let waitedFor: Mark | undefined;
    for (let tries = 1; ; tries++) {
      const known = this.records.known(name);
      const query = statement('ledger/look', { name, known: known.map((record) => record.revision) });
      const { rows, mark } = await this.database.look<[bigint, LedgerRow[], RecordRow[]]>(query, waitedFor);
      const [[now, ledgers, recordRows]] = rows;
      const since = waitedFor ?? before?.since;
      const onlyOurs =
        waitedFor &&
        before?.epoch &&
        mark.number !== null &&
        mark.number - Number(ledgers[0]?.[3]) === before.foreignAtLeast;
      if (since && (since.bookmark === mark.bookmark || onlyOurs || tries === TRIES)) {
        const records = this.records.parse(recordRows, known);
        if (since.bookmark === mark.bookmark) this.records.remember(records);
        return { now: Number(now), since, until: mark, ledgers, records };
      }
      waitedFor = mark;
    }
  }

  /** False where we may not write. */
  private async renew(ledgers: readonly LedgerRow[], { database }: Mark): Promise<boolean> {
    const spoiled = ledgers.map(([, epoch]) => epoch ?? '');
    this.renewal ??= this.database
      .uncounted(statement('ledger/renew', { spoiled, database, format: BigInt(FORMAT_VERSION) }))
      .finally(() => {
        this.renewal = null;
      });
    try {
      await this.renewal;
      return true;
    } catch (error) {
      if (hasCode(error, 'FORBIDDEN')) return false;
      throw error;
    }
  }

  private async viewOf(record: GraphRecord, moment: Moment): Promise<View> {
    const view = { ...record, ...moment };
    const state = `${record.stamp} ${dayOf(record, moment.now)}`;
    const { verified } = record.state;
    if (verified && isVerified(view) && record.definition.indexStorage === 'NODES') {
      return { ...view, version: `${state} verified ${verified.at}` };
    }
    const others = moment.epoch === null ? moment.since.bookmark : `${moment.epoch} ${moment.foreignAtMost}`;
    const exact =
      moment.epoch === null ? others === moment.until.bookmark : moment.foreignAtLeast === moment.foreignAtMost;
    return { ...view, version: exact ? `${state} ${others} ${await this.startTime()}` : null };
  }

  /**
   * After an older dump is restored, other writes can bring back the same counts. The restart gives that away: of the
   * process on Community, and perhaps of the database alone on Enterprise. Where a host hides both, any pause may be one.
   */
  private async startTime(): Promise<string> {
    if (performance.now() - this.start.confirmedAt > RESTART_MILLISECONDS) {
      const confirmedAt = performance.now();
      const name = await this.database.databaseName();
      const ask = (file: string) =>
        this.database.look<[string | null]>(statement(file, { name })).then(
          ({ rows }) => rows.flat().sort().join(''),
          () => '',
        );
      const times = await Promise.all([ask('ledger/processStartTime'), ask('ledger/databaseStartTime')]);
      this.start = { time: times.join('') || String(confirmedAt), confirmedAt };
    }
    return this.start.time;
  }
}

/** The earlier look's lower bound, unless a restore has brought the count below it. */
function floorOf(before: Moment, now: Pick<Moment, 'foreignAtMost'>): number {
  const floor = before.foreignAtLeast ?? 0;
  return floor <= (now.foreignAtMost ?? 0) ? floor : 0;
}
