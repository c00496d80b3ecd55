import { setTimeout as sleep } from 'node:timers/promises';
import type { Deadline } from '../../runtime/deadline.js';
import { kindOf } from './failure.js';

const QUICK_TRIES = 6;
/** As long as the driver's own transaction functions wait for a cluster to elect a leader. */
const PATIENCE_MILLISECONDS = 30_000;
const LONGEST_PAUSE_MILLISECONDS = 1000;

export interface RetryOptions {
  /** False for a write that a read can do without: while the cluster has no leader, it fails at once. */
  readonly waitForWriter?: boolean;
}

/** Runs `work` again after a failure that may pass. Near the deadline, that failure says more than a timeout would. */
export async function retried<T>(
  deadline: Deadline | undefined,
  work: () => Promise<T>,
  { waitForWriter = true }: RetryOptions = {},
): Promise<T> {
  let quickTries = 0;
  let patientUntil: number | undefined;
  for (let tries = 1; ; tries++) {
    try {
      return await work();
    } catch (error) {
      const kind = kindOf(error);
      if (kind === 'BUSY' || (kind === 'NO_WRITER' && waitForWriter)) {
        patientUntil ??= performance.now() + PATIENCE_MILLISECONDS;
        if (performance.now() > patientUntil) throw error;
      } else if ((kind !== 'CONTENDED' && kind !== 'DISCONNECTED') || ++quickTries === QUICK_TRIES) throw error;
      const longest = Math.min(LONGEST_PAUSE_MILLISECONDS, 10 * 2 ** tries);
      if (deadline && deadline.millisecondsLeft < 2 * longest) throw error;
      const pause = sleep(Math.random() * longest);
      await (deadline?.race(pause) ?? pause);
    }
  }
}
