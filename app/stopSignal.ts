import { constants } from 'node:os';
import { FirmTrussError } from '../src/core/error.js';

/** npm passes on the Ctrl-C that its child has had already, so a signal this soon after the first is the same one. */
const ECHO_MILLISECONDS = 1000;

let stopping: AbortController | undefined;

/**
 * Aborts on Ctrl-C, SIGTERM or SIGHUP, with a `CANCELLED` error as its reason. From the first call on, those signals
 * no longer end the process: the command winds down by itself. A second one ends it at once.
 */
export function stopSignal(): AbortSignal {
  if (stopping) return stopping.signal;
  const controller = new AbortController();
  let firstAt = 0;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(name, () => {
      if (!controller.signal.aborted) {
        firstAt = performance.now();
        // The terminal, or the reader of a pipe, may be gone. Failing to print must not cut the winding down short.
        for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
        controller.abort(new FirmTrussError('CANCELLED', `Stopped by ${name}.`));
      } else if (performance.now() - firstAt > ECHO_MILLISECONDS) {
        process.exit(128 + constants.signals[name]);
      }
    });
  }
  stopping = controller;
  return controller.signal;
}

/** Keeps the process alive until `stopSignal()` aborts. */
export async function untilStopped(): Promise<void> {
  const signal = stopSignal();
  if (signal.aborted) return;
  const keepAlive = setInterval(() => {}, 2 ** 30);
  await new Promise((resolve) => signal.addEventListener('abort', resolve));
  clearInterval(keepAlive);
}
