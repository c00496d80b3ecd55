import { setTimeout as sleep } from 'node:timers/promises';
import { FirmTrussError } from '../../src/core/error.js';
import type { Service } from '../../src/service/service.js';
import { INTERNAL_ERROR } from './formatError.js';
import { type Log, logFault } from './log.js';

const PATIENCE_SECONDS = 5;

/** Gives a check that says why the server cannot answer queries now, or null where it can. It logs each change. */
export function readiness(service: Service, log: Log): () => Promise<string | null> {
  let asking: Promise<string | null> | undefined;
  let last: string | null = null;

  function wordsFor(error: unknown): string {
    if (error instanceof FirmTrussError) return error.message;
    if (last !== INTERNAL_ERROR) logFault(log, error);
    return INTERNAL_ERROR;
  }

  async function ask(): Promise<string | null> {
    const obstacle = await Promise.race([
      service.ping().then(() => null, wordsFor),
      sleep(1000 * PATIENCE_SECONDS, `Neo4j has not answered for ${PATIENCE_SECONDS} seconds.`, { ref: false }),
    ]);
    if (obstacle !== last && obstacle) log.warn({ reason: obstacle }, 'Not ready');
    else if (obstacle !== last) log.info('Ready');
    last = obstacle;
    asking = undefined;
    return obstacle;
  }

  // Anyone may ask, so those who ask together share one statement.
  return () => (asking ??= ask());
}
