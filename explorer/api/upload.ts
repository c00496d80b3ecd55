import { ApiError, codeOf, post } from './client.js';

/** The command line's flags for reading files, without their dashes. */
export type Options = Record<string, string>;

export interface Files {
  files: File[];
  attributes?: File;
  options: Options;
}

export interface Upload extends Files {
  graph: string;
  /** The id of the graph that the user has agreed to lose. */
  replaces?: string;
  force?: boolean;
}

/** The top of a table, as in src/formats/tableSample.ts. */
export interface Table {
  name: string;
  rows: string[][];
  hasHeader: boolean | null;
  roles: string[];
}

/** How files are understood, or why they are not. */
export type UploadPreview = { tables: Table[]; text?: string; fault?: ApiError };

/** Nothing is stored. */
export async function previewUpload(files: Files, signal: AbortSignal): Promise<UploadPreview> {
  return send<UploadPreview>(files, { 'dry-run': 'true' }, signal).catch((error) => {
    if (codeOf(error) !== 'BAD_USER_INPUT') throw error;
    return { tables: error.details.tables ?? [], fault: error };
  });
}

/** Gives the job's id. */
export async function startImport(upload: Upload, signal: AbortSignal): Promise<string> {
  const { graph, replaces, force } = upload;
  const parameters = { graph, ...(replaces && { replace: 'true', force: String(Boolean(force)) }) };
  return (await send<{ job: { id: string } }>(upload, parameters, signal)).job.id;
}

async function send<T>({ files, attributes, options }: Files, parameters: Options, signal: AbortSignal): Promise<T> {
  const body = new FormData();
  for (const file of files) body.append('file', file);
  if (attributes) body.append('attributes', attributes);
  try {
    return await post(`import?${new URLSearchParams({ ...options, ...parameters })}`, body, signal);
  } catch (error) {
    if (codeOf(error) === 'OFFLINE')
      for (const file of attributes ? [...files, attributes] : files) await checkReadable(file);
    throw error;
  }
}

/** A browser will not send a file that has changed since it was chosen, and reports that as a failure of the network. */
async function checkReadable(file: File): Promise<void> {
  const reader = file.stream().getReader();
  try {
    await reader.read();
    await reader.cancel();
  } catch {
    const message = `${JSON.stringify(file.name)} has been changed, moved or deleted since you chose it. Choose it again.`;
    throw new ApiError('FILE_CHANGED', message, { file });
  }
}
