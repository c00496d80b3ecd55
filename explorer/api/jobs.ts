import { ApiError, ask, mutate, post } from './client.js';

export interface Job {
  status: 'QUEUED' | 'RUNNING' | 'SUCCEEDED' | 'FAILED' | 'CANCELLED';
  phase: string | null;
  progress: number;
  error: string | null;
  report: string | null;
}

export interface Upload {
  graph: string;
  files: File[];
  attributes: File | undefined;
  /** Further query parameters: `replace`, and how to read the files. */
  options: Record<string, string>;
}

export const isUnderWay = ({ status }: Job): boolean => status === 'QUEUED' || status === 'RUNNING';

export async function describeJob(id: string, signal: AbortSignal): Promise<Job> {
  const query = 'query ($id: ID!) { job(id: $id) { status phase progress error report } }';
  const { job } = await ask<{ job: Job | null }>(query, { id }, signal);
  if (!job) throw new ApiError('NOT_FOUND', 'The server no longer knows this job.');
  return job;
}

/** Gives the job's id. */
export async function buildIndex(graph: string): Promise<string> {
  const query = 'mutation ($graph: String!) { indexBuild(graph: $graph) { job { id } userErrors { code message } } }';
  return (await mutate<{ job: { id: string } }>(query, { graph })).job.id;
}

export async function cancelJob(id: string): Promise<void> {
  await mutate('mutation ($id: ID!) { jobCancel(id: $id) { userErrors { code message } } }', { id });
}

/** How the files would be understood. Nothing is stored. */
export async function checkUpload(upload: Upload, signal: AbortSignal): Promise<string> {
  const options = { ...upload.options, 'dry-run': 'true' };
  return (await send<{ text: string }>({ ...upload, options }, signal)).text;
}

/** Gives the job's id. */
export async function startImport(upload: Upload): Promise<string> {
  return (await send<{ job: { id: string } }>(upload)).job.id;
}

function send<T>({ graph, files, attributes, options }: Upload, signal?: AbortSignal): Promise<T> {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  if (attributes) body.append('attributes', attributes);
  return post(`import?${new URLSearchParams({ graph, ...options })}`, body, signal);
}
