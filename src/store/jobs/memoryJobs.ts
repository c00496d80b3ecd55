import { randomUUID } from 'node:crypto';
import { isUnderWay, type Job, type JobKind, type JobRecords } from './job.js';

const KEPT_PER_GRAPH = 20;
const KEPT_IN_ALL = 1000;

/** The jobs of a server that may not write. No other server sees them, so they need no lease. */
export class MemoryJobs implements JobRecords {
  /** The latest first. */
  private jobs: Job[] = [];

  async create(graph: string, kind: JobKind): Promise<Job | null> {
    if (this.jobs.some((job) => job.graph === graph && job.kind === kind && isUnderWay(job))) return null;
    const old = new Set(this.jobs.filter((job) => job.graph === graph && !isUnderWay(job)).slice(KEPT_PER_GRAPH));
    const job: Job = {
      id: randomUUID(),
      graph,
      kind,
      status: 'QUEUED',
      progress: 0,
      phase: null,
      error: null,
      report: null,
    };
    this.jobs = [job, ...this.jobs.filter((other) => !old.has(other))];
    return job;
  }

  async renew(): Promise<boolean> {
    return true;
  }

  async finish(outcome: Pick<Job, 'id' | 'status' | 'error' | 'report'>): Promise<void> {
    const progress = outcome.status === 'SUCCEEDED' ? 1 : 0;
    this.jobs = this.jobs.map((job) => (job.id === outcome.id ? { ...job, ...outcome, progress } : job));
  }

  async cancel(): Promise<void> {}

  async delete(id: string): Promise<void> {
    this.jobs = this.jobs.filter((job) => job.id !== id);
  }

  async deleteOrphans(): Promise<void> {
    this.jobs = this.jobs.filter((job, place) => place < KEPT_IN_ALL || isUnderWay(job));
  }

  async list({ id, graph }: { id?: string | null; graph?: string | null }): Promise<Job[]> {
    return this.jobs.filter((job) => job.id === (id ?? job.id) && job.graph === (graph ?? job.graph));
  }
}
