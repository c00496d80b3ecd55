// What passes between the main thread and a worker. Errors lose their class on the way, so they go as data.
import type { MessagePort } from 'node:worker_threads';
import { type ErrorCode, FirmTrussError } from '../../core/error.js';
import type { TimeLimit } from '../../runtime/deadline.js';
import type { Connection } from '../../store/neo4j/database.js';
import type { Limits } from '../limits.js';
import type { InputOf, OutputOf, TaskName } from './tasks.js';

export interface WorkerSetup {
  readonly connection: Connection;
  readonly limits: Limits;
  readonly cacheMegabytes: number;
}

/** The values of a request's `state`. */
export const [WAITING, RUNNING, STOPPED] = [0, 1, 2];

export interface Request<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: InputOf<Name>;
  readonly limit: TimeLimit;
  /** One entry, in shared memory. A task ends soon after it turns STOPPED. */
  readonly state: Int32Array;
  readonly port?: MessagePort;
}

interface Failure {
  readonly message: string;
  readonly stack?: string;
  readonly code?: ErrorCode;
  readonly field?: readonly string[];
  readonly scopedMessage?: string;
}

export type Reply<Name extends TaskName = TaskName> =
  { readonly output: OutputOf<Name>; readonly failure?: undefined } | { readonly failure: Failure };

export function failureOf(error: unknown): Failure {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  if (!(error instanceof FirmTrussError)) return { message, stack };
  return { message, code: error.code, field: error.field, scopedMessage: error.scopedMessage };
}

export function errorOf({ message, stack, code, field, scopedMessage }: Failure): Error {
  return code ? new FirmTrussError(code, message, field, scopedMessage) : Object.assign(new Error(message), { stack });
}
