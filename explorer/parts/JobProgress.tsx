import { cancelJob, describeJob, isUnderWay, type Job } from '../api/jobs.js';
import { useAction } from '../state/useAction.js';
import { type Load, useLoad } from '../state/useLoad.js';
import { Failure } from './Failure.js';

/** Follows a job to its end. */
export function useJob(id: string | undefined): Load<Job> {
  const repeatMs = (job: Job) => (isUnderWay(job) ? 300 : 0);
  return useLoad(id ?? null, (signal) => describeJob(id as string, signal), { repeatMs });
}

export function JobProgress({ id, job, label }: { id: string; job: Job | undefined; label: string }) {
  const cancelling = useAction();
  return (
    <div class="job">
      <div class="row spread">
        <span>
          {label}
          {job?.phase && <span class="hint"> · {job.phase}</span>}
        </span>
        <button
          type="button"
          class="link"
          disabled={cancelling.busy}
          onClick={() => cancelling.run(() => cancelJob(id))}
        >
          Cancel
        </button>
      </div>
      <progress aria-label={label} max={1} value={job?.progress ?? 0} />
      <Failure error={cancelling.error} />
    </div>
  );
}
