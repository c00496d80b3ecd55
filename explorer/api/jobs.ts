import { ask, mutate } from './client.js';

export interface Job {
  id: string;
  kind: 'IMPORT' | 'INDEX';
  graphName: string;
  status: 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED';
  phase: string | null;
  progress: number;
  error: string | null;
  report: string | null;
}

const FIELDS = 'id kind graphName status phase progress error';

export const isUnderWay = ({ status }: { status: string }): boolean => status === 'QUEUED' || status === 'RUNNING';

/** Null where the server no longer knows it. */
export async function describeJob(id: string, signal: AbortSignal): Promise<Job | null> {
  const query = `query ($id: ID!) { job(id: $id) { ${FIELDS} report } }`;
  return (await ask<{ job: Job | null }>(query, { id }, signal)).job;
}

/** Anybody's, on any server. */
export async function listImportsUnderWay(signal: AbortSignal): Promise<Job[]> {
  const { jobs } = await ask<{ jobs: Omit<Job, 'report'>[] }>(`{ jobs { ${FIELDS} } }`, {}, signal);
  return jobs.filter((job) => job.kind === 'IMPORT' && isUnderWay(job)).map((job) => ({ ...job, report: null }));
}

/** Gives the job's id. */
export async function buildIndex(graph: string): Promise<string> {
  const query = 'mutation ($graph: String!) { indexBuild(graph: $graph) { job { id } userErrors { code message } } }';
  return (await mutate<{ job: { id: string } }>(query, { graph })).job.id;
}

export async function cancelJob(id: string): Promise<void> {
  await mutate('mutation ($id: ID!) { jobCancel(id: $id) { userErrors { code message } } }', { id });
}
