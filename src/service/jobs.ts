import { setTimeout as sleep } from 'node:timers/promises';
import { FirmTrussError, hasCode, quote } from '../core/error.js';
import type { Deadline } from '../runtime/deadline.js';
import { isUnderWay, type Job, type JobKind, type JobRecords } from '../store/jobs/job.js';
import { JobNodes } from '../store/jobs/jobNodes.js';
import { MemoryJobs } from '../store/jobs/memoryJobs.js';
import type { OnUpdate, Update } from './threads/taskContext.js';
import type { TaskRunner } from './threads/taskRunner.js';

/** Roughly what share of a job is done when each phase starts. The first pattern that matches counts. */
const PHASES: Record<JobKind, [phase: RegExp, from: number, to: number][]> = {
  IMPORT: [
    [/^Reading/, 0, 0.08],
    [/^(Sorting|Counting)/, 0.08, 0.1],
    [/^Peeling/, 0.1, 0.15],
    [/^Writing vertices/, 0.15, 0.45],
    [/^Writing edges/, 0.45, 0.9],
    [/./, 0.9, 1],
  ],
  INDEX: [
    [/^Reading/, 0, 0.3],
    [/^Counting/, 0.3, 0.35],
    [/^Peeling/, 0.35, 0.45],
    [/^Comparing/, 0.45, 0.55],
    [/./, 0.55, 1],
  ],
};

export interface Started {
  readonly job: Job;
  /** Resolves with what made it fail, if anything did. */
  readonly ended: Promise<unknown>;
}

export type Work = (job: string, deadline: Deadline, onUpdate: OnUpdate) => Promise<unknown>;

interface Local {
  job: Job;
  readonly controller: AbortController;
  ended: Promise<unknown>;
}

/** Runs this server's jobs, keeps their leases, and shows everyone's. */
export class Jobs {
  private readonly local = new Map<string, Local>();
  private readonly inMemory = new MemoryJobs();

  constructor(
    private readonly runner: TaskRunner,
    private readonly onFault: (error: unknown) => void,
  ) {}

  get runningHere(): number {
    return this.local.size;
  }

  /** Null where such a job is already under way on the graph, on any server. */
  async start(graph: string, kind: JobKind, work: Work, onUpdate?: OnUpdate): Promise<Started | null> {
    const job = await this.withRecords((records) => records.create(graph, kind));
    if (!job) return null;
    const local: Local = { job, controller: new AbortController(), ended: Promise.resolve() };
    this.local.set(job.id, local);
    local.ended = this.supervise(local, work, onUpdate);
    return { job, ended: local.ended };
  }

  async list(filter: { id?: string; graph?: string | null }): Promise<Job[]> {
    const stored = await this.withRecords((records) => records.list(filter));
    return stored.map((job) => (isUnderWay(job) && this.local.get(job.id)?.job) || job);
  }

  async underWay(graph: string, kind: JobKind): Promise<Job | null> {
    return (await this.list({ graph })).find((job) => job.kind === kind && isUnderWay(job)) ?? null;
  }

  /** Waits for a job of any server to end. */
  async end(id: string, signal?: AbortSignal): Promise<Job | undefined> {
    for (;;) {
      const local = this.local.get(id);
      const [job] = local ? [local.job] : await this.list({ id });
      if (!job || !isUnderWay(job)) return job;
      signal?.throwIfAborted();
      await Promise.race(local ? [sleep(100), local.ended] : [sleep(100)]);
    }
  }

  /** A job of this server has ended when this returns. Another server's stops at its next heartbeat. */
  async cancel(id: string): Promise<Job> {
    const local = this.local.get(id);
    local?.controller.abort(new FirmTrussError('CANCELLED', 'The job was cancelled.'));
    if (local) await Promise.race([local.ended, sleep(5000, undefined, { ref: false })]);
    else if ((await this.list({ id })).some(isUnderWay)) await this.withRecords((records) => records.cancel(id));
    const [job] = await this.list({ id });
    if (!job) throw noSuchJob(id);
    return job;
  }

  /** For a job that has ended, and whose outcome nobody else will ask for. Where this fails, its record just stays. */
  async forget(id: string): Promise<void> {
    await this.withRecords((records) => records.delete(id)).catch(() => {});
  }

  tidy(): Promise<void> {
    return this.withRecords((records) => records.deleteOrphans());
  }

  async close(): Promise<void> {
    const running = [...this.local.values()];
    for (const { controller } of running) controller.abort(new FirmTrussError('CANCELLED', 'The server is stopping.'));
    await Promise.race([Promise.all(running.map(({ ended }) => ended)), sleep(30_000, undefined, { ref: false })]);
  }

  private async supervise(local: Local, work: Work, onUpdate?: OnUpdate): Promise<unknown> {
    const { id } = local.job;
    let beat: Promise<void> | null = null;
    const heart = setInterval(
      () => {
        beat ??= this.renew(local).finally(() => {
          beat = null;
        });
      },
      Math.min(1000, 250 * this.runner.limits.leaseSeconds),
    );
    const update: OnUpdate = (news) => {
      local.job = updated(local.job, news);
      onUpdate?.(news);
    };
    const { signal } = local.controller;
    const failure = await this.runner
      .withDeadline(signal, (_, end) => work(id, end, update), 'jobTimeoutSeconds')
      .then(
        () => undefined,
        (error: unknown) => error,
      );
    clearInterval(heart);
    const cancelled = hasCode(failure, 'CANCELLED');
    const known = failure instanceof FirmTrussError;
    if (failure && !known) this.onFault(failure);
    // Whoever sees the graph reads its jobs.
    const told = known ? (failure.scopedMessage ?? failure.message) : 'An internal error; the server has logged it.';
    const error = !failure || cancelled ? null : told;
    await beat;
    // Where Neo4j cannot be told, the lease runs out, which shows the job as failed.
    const status = cancelled ? 'CANCELLED' : failure ? 'FAILED' : 'SUCCEEDED';
    await this.withRecords((records) => records.finish({ id, status, error, report: local.job.report })).catch(
      () => {},
    );
    this.local.delete(id);
    return failure;
  }

  private withRecords<T>(work: (records: JobRecords) => Promise<T>): Promise<T> {
    const lease = Math.ceil(1000 * this.runner.limits.leaseSeconds);
    return this.runner.read(undefined, ({ database }) =>
      work(database.readOnly ? this.inMemory : new JobNodes(database, lease)),
    );
  }

  private async renew({ job, controller }: Local): Promise<void> {
    // One missed beat does no harm, and the work itself will notice a lost database.
    if (!(await this.withRecords((records) => records.renew(job)).catch(() => true)))
      controller.abort(new FirmTrussError('CANCELLED', 'The job was cancelled.'));
  }
}

export function noSuchJob(id: string): FirmTrussError {
  return new FirmTrussError('NOT_FOUND', `There is no job ${quote(id)}.`, ['id']);
}

function updated(job: Job, update: Update): Job {
  if ('report' in update) return { ...job, report: update.report };
  const [, from = 0, to = 0] = PHASES[job.kind].find(([phase]) => phase.test(update.phase)) ?? [];
  const progress = Math.max(job.progress, from + (to - from) * Math.min(1, update.fraction || 0));
  return { ...job, status: 'RUNNING', phase: update.phase, progress };
}
