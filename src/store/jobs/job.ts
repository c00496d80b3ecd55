export type JobKind = 'IMPORT' | 'INDEX';
export type JobStatus = 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED';

export interface Job {
  readonly id: string;
  readonly graph: string;
  readonly kind: JobKind;
  readonly status: JobStatus;
  readonly phase: string | null;
  readonly progress: number;
  readonly error: string | null;
  /** How an import understood its files. */
  readonly report: string | null;
}

/** Where jobs are recorded. */
export interface JobRecords {
  /** Null where a job of this kind is already under way on the graph. */
  create(graph: string, kind: JobKind): Promise<Job | null>;
  /** False where the job should stop: it was cancelled or deleted, or its lease ran out. */
  renew(job: Pick<Job, 'id' | 'status' | 'phase' | 'progress'>): Promise<boolean>;
  finish(outcome: Pick<Job, 'id' | 'status' | 'error' | 'report'>): Promise<void>;
  /** Asks another server to stop its job. */
  cancel(id: string): Promise<void>;
  delete(id: string): Promise<void>;
  /** Deletes ended jobs that nobody will ask for. */
  deleteOrphans(): Promise<void>;
  /** The latest first. */
  list(filter: { id?: string | null; graph?: string | null }): Promise<Job[]>;
}

export function isUnderWay({ status }: Job): boolean {
  return status === 'QUEUED' || status === 'RUNNING';
}
