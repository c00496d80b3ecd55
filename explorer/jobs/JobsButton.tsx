import { isRunning, type WatchedJob } from './useJobs.js';

/** How the jobs stand, at a glance: those under way, or else how the latest has ended. */
export function JobsButton({ jobs, onClick }: { jobs: WatchedJob[]; onClick: () => void }) {
  const running = jobs.filter(isRunning).length;
  const [state, words] = running > 0 ? ['running', `${running} running`] : (ENDS[jobs[0]?.status] ?? []);
  return (
    <button type="button" class="jobs" data-state={state} onClick={onClick}>
      Jobs <small aria-live="polite">{words}</small>
    </button>
  );
}

const ENDS: Partial<Record<WatchedJob['status'], [state: string, words: string]>> = {
  SUCCEEDED: ['done', 'done'],
  FAILED: ['failed', 'failed'],
};
