import { setMaxListeners } from 'node:events';
import type { ServerResponse } from 'node:http';
import { FirmTrussError } from '../../src/core/error.js';

/** Aborts when the connection closes before the response has been sent. */
export function disconnectSignal(response: ServerResponse): AbortSignal {
  const controller = new AbortController();
  // Each search of a request listens.
  setMaxListeners(0, controller.signal);
  const onClose = () => {
    if (!response.writableEnded) controller.abort(new FirmTrussError('CANCELLED', 'The client has gone.'));
  };
  if (response.closed) onClose();
  else response.on('close', onClose);
  return controller.signal;
}
