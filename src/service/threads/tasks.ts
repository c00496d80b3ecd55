// The units of work that may run on a worker thread. Their inputs and outputs are plain data.
import { type Edit, editGraph } from '../../editing/editGraph.js';
import { type ImportOptions, importGraph } from '../../editing/importGraph.js';
import { dryRun } from '../../formats/dryRun.js';
import { describeReport, type InputFile, type ReadOptions, readDataset } from '../../formats/readDataset.js';
import { type BuildRequest, buildIndex } from '../../indexing/build.js';
import { catchUp } from '../../indexing/catchUp.js';
import { catchUpInMemory, type MemoryIndex } from '../../indexing/memoryIndex.js';
import type { Definition } from '../../store/definition.js';
import { surveyLink, verifySummary } from '../../store/linking/linkGraph.js';
import { previewLink } from '../../store/linking/preview.js';
import type { GraphVersion } from '../../store/versions/graphVersion.js';
import { type AttemptInput, attempt } from '../execution/attempt.js';
import type { TaskContext } from './taskContext.js';

export interface FileImport {
  readonly graph: string;
  readonly files: readonly InputFile[];
  readonly read: ReadOptions;
  readonly options: ImportOptions;
}

const entries = {
  attempt: (context: TaskContext, input: AttemptInput) => attempt(context, input),

  edit: ({ store, monitor }: TaskContext, { graph, edit }: { graph: string; edit: Edit }) =>
    editGraph(store, graph, edit, monitor),

  index: ({ store, monitor }: TaskContext, request: BuildRequest) => buildIndex(store, request, monitor),

  catchUp: ({ store, monitor }: TaskContext, version: GraphVersion) => catchUp(store, version, monitor),

  catchUpInMemory: ({ store, monitor }: TaskContext, { version, held }: { version: GraphVersion; held: MemoryIndex }) =>
    catchUpInMemory(store, version, held, monitor),

  async previewLink({ store, limits, monitor }: TaskContext, definition: Definition) {
    const { value } = await store.database.read(
      (runner) => previewLink({ runner, definition, now: Date.now(), monitor }, limits.maxSearchMegabytes),
      { together: true },
    );
    return value;
  },

  surveyLink: ({ store, limits, monitor }: TaskContext, definition: Definition) =>
    surveyLink(store, definition, limits.maxSearchMegabytes, monitor),

  verifySummary: ({ store, monitor }: TaskContext, version: GraphVersion) => verifySummary(store, version, monitor),

  async import({ store, monitor }: TaskContext, { graph, files, read, options, job }: FileImport & { job: string }) {
    const { dataset, report } = await readDataset(files, read, monitor);
    monitor.report?.(describeReport(report));
    return importGraph(store, graph, dataset, options, job, monitor);
  },

  dryRun: ({ monitor }: TaskContext, { files, read }: Pick<FileImport, 'files' | 'read'>) =>
    dryRun(files, read, monitor),
};

export type TaskName = keyof typeof entries;
export type InputOf<Name extends TaskName> = Parameters<(typeof entries)[Name]>[1];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<(typeof entries)[Name]>>;

const tasks: { [Name in TaskName]: (context: TaskContext, input: InputOf<Name>) => Promise<OutputOf<Name>> } = entries;

export function runTask<Name extends TaskName>(
  context: TaskContext,
  name: Name,
  input: InputOf<Name>,
): Promise<OutputOf<Name>> {
  return tasks[name](context, input);
}
