import { codeOf } from '../api/client.js';
import type { Upload } from '../api/upload.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { Progress } from '../parts/JobProgress.js';
import { Report } from '../parts/Report.js';
import { isRunning, type Jobs, type WatchedJob } from './useJobs.js';

interface Props {
  jobs: Jobs;
  onOpen: (graph: string) => void;
  /** Goes back to the form of an import that did not succeed. */
  onUpload: (draft: Upload) => void;
  onClose: () => void;
}

const WORDS: Record<WatchedJob['kind'], [running: string, done: string, subject: string]> = {
  IMPORT: ['Importing', 'Imported', 'The import of'],
  INDEX: ['Indexing', 'Indexed', 'The indexing of'],
};
const ENDS: Record<string, string> = { FAILED: 'failed', CANCELLED: 'was cancelled', LOST: 'is no longer on record' };

const isUnanswered = ({ refusal }: WatchedJob) => codeOf(refusal) === 'OFFLINE';

function titleOf(job: WatchedJob): string {
  const [running, done, subject] = WORDS[job.kind];
  if (isUnanswered(job)) return `${subject} “${job.graphName}” got no answer`;
  if (job.status in ENDS) return `${subject} “${job.graphName}” ${ENDS[job.status]}`;
  return `${isRunning(job) ? running : done} “${job.graphName}”`;
}

export function JobsDialog(props: Props) {
  const { jobs, onOpen, onClose } = props;
  return (
    <Dialog title="Jobs" onClose={onClose}>
      <p class="hint">Imports under way, and what this tab has started. They go on when you close this.</p>
      {jobs.all.length === 0 && <p>There are none now.</p>}
      <ul class="job-list">
        {jobs.all.map((job) => (
          <li key={job.key} class="stack" aria-label={titleOf(job)}>
            <div class="row spread">
              <h3>{titleOf(job)}</h3>
              {job.status === 'SUCCEEDED' && (
                <button type="button" class="link" onClick={() => onOpen(job.graphName)}>
                  Explore it
                </button>
              )}
            </div>
            <JobState {...props} job={job} />
            {job.status === 'SUCCEEDED' && job.report && (
              <details>
                <summary>How the files were understood</summary>
                <Report text={job.report} />
              </details>
            )}
          </li>
        ))}
      </ul>
      <footer>
        {!jobs.all.every(isRunning) && (
          <button type="button" onClick={jobs.clearEnded}>
            Clear those that have ended
          </button>
        )}
        <button type="button" class="primary" autofocus onClick={onClose}>
          Done
        </button>
      </footer>
    </Dialog>
  );
}

/** The import that was just started. Its one main button stays, and with it the focus. */
export function ImportDialog({ job, ...props }: Props & { job: WatchedJob }) {
  const isDone = job.status === 'SUCCEEDED';
  return (
    <Dialog title={titleOf(job)} onClose={props.onClose}>
      <div class="stack" aria-live="polite">
        <JobState {...props} job={job} />
        {isRunning(job) && <p class="hint">It goes on if you close this. You will find it under Jobs, at the top.</p>}
        {isDone && <Report text={job.report ?? ''} />}
      </div>
      <footer>
        <button
          type="button"
          class={isDone ? 'primary' : ''}
          autofocus
          onClick={isDone ? () => props.onOpen(job.graphName) : props.onClose}
        >
          {isDone ? 'Explore it' : isRunning(job) ? 'Continue in the background' : 'Done'}
        </button>
      </footer>
    </Dialog>
  );
}

function JobState({ job, jobs, onUpload }: Props & { job: WatchedJob }) {
  if (job.status === 'SUCCEEDED') return null;
  if (job.status === 'LOST')
    return <p class="hint">It has ended, and its graph was deleted or has had many jobs since.</p>;
  if (isRunning(job)) {
    const isUploading = job.status === 'SENDING' && job.kind === 'IMPORT';
    return (
      <>
        <Progress
          label={isUploading ? 'Sending the files' : (job.phase ?? 'Waiting')}
          done={job.id ? job.progress : undefined}
          cancel={() => jobs.cancel(job)}
        />
        {jobs.obstacle && (
          <p class="warning">Its progress is not known just now, but it may well go on. {jobs.obstacle.message}</p>
        )}
      </>
    );
  }
  const draft = job.upload ?? { graph: job.graphName, files: [], options: {} };
  const again = (
    <button type="button" onClick={() => (job.kind === 'IMPORT' ? onUpload(draft) : jobs.buildIndex(job.graphName))}>
      {job.kind === 'INDEX' ? 'Start it again' : job.upload ? 'Back to the files' : 'Upload again'}
    </button>
  );
  if (job.status === 'CANCELLED') return <div class="row">{again}</div>;
  return (
    <Failure
      error={job.refusal ?? new Error(job.error ?? 'It failed.')}
      remedies={{ force: ['Use force…', () => onUpload({ ...draft, force: true })] }}
    >
      {again}
      {isUnanswered(job) && <small>If the request did arrive, it goes on.</small>}
    </Failure>
  );
}
