import { availableParallelism } from 'node:os';
import { badInput, FirmTrussError } from '../core/error.js';
import type { TimeLimit } from '../runtime/deadline.js';
import { DEFAULT_WORK_LIMIT } from '../search/attributed.js';

/** Each limit with the setting that changes it, and its default. docs/operations.md explains them. */
export const LIMITS = {
  timeoutSeconds: ['FIRMTRUSS_TIMEOUT_SECONDS', 60],
  jobTimeoutSeconds: ['FIRMTRUSS_JOB_TIMEOUT_SECONDS', 86_400],
  maxQueued: ['FIRMTRUSS_MAX_QUEUED', 10_000],
  maxWaiting: ['FIRMTRUSS_MAX_WAITING', 256],
  maxQueryVertices: ['FIRMTRUSS_MAX_QUERY_VERTICES', 200],
  maxBatch: ['FIRMTRUSS_MAX_BATCH', 200],
  maxPageSize: ['FIRMTRUSS_MAX_PAGE_SIZE', 10_000],
  maxVerticesRead: ['FIRMTRUSS_MAX_VERTICES_READ', 10_000_000],
  maxSearchMegabytes: ['FIRMTRUSS_MAX_SEARCH_MB', 4096],
  maxAttributedWork: ['FIRMTRUSS_MAX_ATTRIBUTED_WORK', DEFAULT_WORK_LIMIT],
  cacheMegabytes: ['FIRMTRUSS_CACHE_MB', 512],
  answerCacheMegabytes: ['FIRMTRUSS_ANSWER_CACHE_MB', 64],
  memoryIndexMegabytes: ['FIRMTRUSS_MEMORY_INDEX_MB', 4096],
  workers: ['FIRMTRUSS_WORKERS', Math.min(8, Math.max(2, availableParallelism() - 1))],
  leaseSeconds: ['FIRMTRUSS_LEASE_SECONDS', 20],
  checkIntervalSeconds: ['FIRMTRUSS_CHECK_INTERVAL_SECONDS', 2],
} as const satisfies Record<string, readonly [string, number]>;

export type Limits = { readonly [Name in keyof typeof LIMITS]: number };

export const DEFAULT_LIMITS = Object.fromEntries(
  Object.entries(LIMITS).map(([name, [, value]]) => [name, value]),
) as Limits;

/** Throws where `amount` is over the limit. `what` says what there is too much of, with the amount in it. */
export function enforce(limits: Limits, limit: keyof Limits, amount: number, what: string): void {
  if (amount <= limits[limit]) return;
  throw new FirmTrussError('LIMIT_EXCEEDED', `${what}, and the limit is ${limits[limit]} (${LIMITS[limit][0]}).`);
}

/** Throws where `waiting` of these `things` would be too many. */
export function refuseIfBusy(limits: Limits, limit: keyof Limits, waiting: number, things: string, why: string): void {
  if (waiting > limits[limit])
    enforce(limits, limit, waiting, `The server is busy: ${waiting} ${things} would be waiting ${why}`);
}

export type TimeLimitName = 'timeoutSeconds' | 'jobTimeoutSeconds';

/** From now. */
export function timeLimit(limits: Limits, limit: TimeLimitName): TimeLimit {
  const message = `This took longer than the limit of ${limits[limit]} s (${LIMITS[limit][0]}).`;
  return { endsAt: Date.now() + 1000 * limits[limit], message };
}

export function checkMaxAge(seconds: number | null | undefined): number {
  if (seconds != null && seconds < 0) throw badInput(`\`maxAgeSeconds\` cannot be negative, but is ${seconds}.`);
  return seconds ?? 0;
}
