import { FirmTrussError } from '../core/error.js';
import { LIMITS, type Limits } from './limits.js';

/**
 * Runs `work` with a signal that aborts at the time limit or with the caller's, and rejects right then. It does not wait
 * for the work to notice, since that may be waiting for a database that has gone silent.
 */
export function withDeadline<T>(
  limits: Limits,
  caller: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return new Promise((resolve, reject) => {
    caller?.throwIfAborted();
    const controller = new AbortController();
    const stop = (reason: unknown) => {
      controller.abort(reason);
      reject(reason);
    };
    const follow = () => stop(caller?.reason);
    const timer = setTimeout(() => {
      stop(
        new FirmTrussError(
          'TIMEOUT',
          `This took longer than the limit of ${limits.timeoutSeconds} s (${LIMITS.timeoutSeconds[0]}).`,
        ),
      );
    }, 1000 * limits.timeoutSeconds).unref();
    caller?.addEventListener('abort', follow);
    work(controller.signal)
      .then(resolve, reject)
      .finally(() => {
        clearTimeout(timer);
        caller?.removeEventListener('abort', follow);
      });
  });
}
