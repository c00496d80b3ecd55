// Jobs are nodes, so that every server sees them. A job is under way while its server keeps renewing its lease.
import { randomUUID } from 'node:crypto';
import type { Database, Transaction } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';
import { isUnderWay, type Job, type JobKind, type JobRecords } from './job.js';

type JobRow = [
  Partial<Job> &
    Pick<Job, 'id' | 'graph' | 'kind' | 'status'> & { leaseUntil: bigint; cancelled?: true; updated?: bigint },
  now: bigint,
];

const ORPHAN_MILLISECONDS = 3_600_000n;

export class JobNodes implements JobRecords {
  constructor(
    private readonly database: Database,
    private readonly leaseMilliseconds: number,
  ) {}

  async create(graph: string, kind: JobKind): Promise<Job | null> {
    const query = statement('jobs/create', { id: randomUUID(), graph, kind, lease: BigInt(this.leaseMilliseconds) });
    const [row] = await this.database.write((transaction) => {
      transaction.send(statement('ledger/lock'));
      return transaction.rows<JobRow>(query);
    });
    return row ? jobOf(row) : null;
  }

  async renew({ id, status, phase, progress }: Pick<Job, 'id' | 'status' | 'phase' | 'progress'>): Promise<boolean> {
    const query = statement('jobs/renew', { id, status, phase, progress, lease: BigInt(this.leaseMilliseconds) });
    const rows = await this.database.write((transaction) => transaction.rows<[boolean]>(query));
    return rows[0]?.[0] === true;
  }

  async finish(outcome: Pick<Job, 'id' | 'status' | 'error' | 'report'>): Promise<void> {
    await this.database.write((transaction) => transaction.rows(statement('jobs/finish', outcome)));
  }

  async cancel(id: string): Promise<void> {
    await this.database.write((transaction) => transaction.rows(statement('jobs/cancel', { id })));
  }

  async delete(id: string): Promise<void> {
    await this.database.write(async (transaction) => {
      transaction.send(statement('jobs/delete', { id }));
      transaction.send(statement('ledger/retire'));
    });
  }

  async deleteOrphans(): Promise<void> {
    const { rows } = await this.database.readLatest<[string]>(statement('jobs/orphans', { age: ORPHAN_MILLISECONDS }));
    for (const [id] of rows) await this.delete(id);
  }

  async list({ id = null, graph = null }: { id?: string | null; graph?: string | null }): Promise<Job[]> {
    const { rows } = await this.database.readLatest<JobRow>(statement('jobs/list', { id, graph }));
    // One that is just being deleted has lost some of its properties.
    return rows.filter(([node]) => node.id && node.graph && node.kind && node.status).map(jobOf);
  }
}

/**
 * For the transaction that makes a job's result count. From then on the job has succeeded, however it ends. False where
 * it has been shown as ended already.
 */
export async function markDone(transaction: Transaction, id: string): Promise<boolean> {
  return (await transaction.rows(statement('jobs/markDone', { id }))).length > 0;
}

function jobOf([node, now]: JobRow): Job {
  const { id, graph, kind, status, phase = null, progress = 0, error = null, report = null } = node;
  const job = { id, graph, kind, status, phase, progress, error, report };
  if (isUnderWay(job) && node.leaseUntil > now) return job;
  if (node.updated !== undefined) return { ...job, status: 'SUCCEEDED', phase: null, progress: 1, error: null };
  if (!isUnderWay(job)) return job;
  if (node.cancelled) return { ...job, status: 'CANCELLED', phase: null };
  return {
    ...job,
    status: 'FAILED',
    phase: null,
    error: 'The server that ran this job stopped, or lost Neo4j. Start it again.',
  };
}
