// What passes between the main thread and a worker. Errors lose their class on the way, so they go as data.
import type { MessagePort } from 'node:worker_threads';
import { type ErrorCode, FirmTrussError } from '../core/error.js';
import { DamagedIndex } from '../firmtruss/pack.js';
import type { Connection } from '../store/database.js';
import type { Limits } from './limits.js';
import { ChangedByOthers, ChangedByUs } from './signals.js';

export interface WorkerSetup {
  readonly connection: Connection;
  readonly limits: Limits;
  readonly cacheMegabytes: number;
}

export interface Request {
  readonly name: string;
  readonly input: unknown;
  /** In shared memory; the task stops soon after its one entry turns 1. */
  readonly stop: Int32Array;
  readonly port?: MessagePort;
}

export type Update = { readonly phase: string; readonly fraction: number } | { readonly report: string };

interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly code?: ErrorCode;
  readonly field?: readonly string[];
}

export type Reply = { readonly output: unknown; readonly failure?: undefined } | { readonly failure: Failure };

export function failureOf(error: unknown): Failure {
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  return error instanceof FirmTrussError
    ? { name, message, code: error.code, field: error.field }
    : { name, message, stack };
}

export function errorOf({ name, message, stack, code, field }: Failure): Error {
  if (code) return new FirmTrussError(code, message, field);
  const Kind = [DamagedIndex, ChangedByUs, ChangedByOthers].find((kind) => kind.name === name) ?? Error;
  return Object.assign(new Kind(message), { stack });
}
