// What a helper thread and its caller say to each other.
import type { MessagePort } from 'node:worker_threads';

/** A helper's states. Only it moves to WORKING and DONE, and only the caller to DISMISSED. */
export const [STARTING, WORKING, DONE, DISMISSED] = [0, 1, 2, 3];

export interface HelperSetup {
  /** A name in `sharedWork`. */
  readonly work: string;
  readonly job: unknown;
  /** One number, in shared memory. */
  readonly state: Int32Array;
  readonly port: MessagePort;
}

export type HelperReply = { readonly found: ArrayBufferView[] } | { readonly error: unknown };
