import { cancelJob, describeJob, isUnderWay, type Job } from '../api/jobs.js';
import { useRefusal } from '../session/session.js';
import { useAction } from '../state/useAction.js';
import { type Load, useLoad } from '../state/useLoad.js';
import { Failure } from './Failure.js';

/** Follows a job to its end, through any outage. Null where the server has forgotten it. */
export function useJob(id: string | undefined): Load<Job | null> {
  const repeatMs = (job: Job | null) => (job && isUnderWay(job) ? 300 : 0);
  return useLoad(id ?? null, (signal) => describeJob(id as string, signal), { repeatMs, retryMs: 1500 });
}

export function JobProgress({ id, job, label }: { id: string; job: Job | null | undefined; label: string }) {
  return <Progress label={label} phase={job?.phase} done={job?.progress ?? 0} cancel={() => cancelJob(id)} />;
}

interface Props {
  label: string;
  phase?: string | null;
  /** From 0 to 1, where it is known. */
  done: number | undefined;
  cancel: () => Promise<unknown>;
}

export function Progress({ label, phase, done, cancel }: Props) {
  const cancelling = useAction();
  const refusal = useRefusal('MANAGE');
  return (
    <div class="job">
      <div class="row spread">
        <span>
          {label}
          {phase && <span class="hint"> · {phase}</span>}
        </span>
        {!refusal && (
          <button type="button" class="link" disabled={cancelling.busy} onClick={() => cancelling.run(cancel)}>
            Cancel
          </button>
        )}
      </div>
      {done === undefined ? <progress aria-label={label} /> : <progress aria-label={label} max={1} value={done} />}
      <Failure error={cancelling.error} />
    </div>
  );
}
