import { type DestinationStream, destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';
import { MAX_NAME_LENGTH } from '../../src/core/names.js';
import type { Environment } from '../environment.js';
import type { Rights } from './access.js';
import { readTokensFile } from './tokens.js';

export type Log = Logger;

const LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];
const MOST_CAUSES = 4;

export function readLogLevel(env: Environment): string {
  const level = env.FIRMTRUSS_LOG_LEVEL?.trim().toLowerCase() || 'info';
  if (LEVELS.includes(level)) return level;
  throw badInput(`FIRMTRUSS_LOG_LEVEL is ${quote(level)}. Give one of ${LEVELS.join(', ')}.`);
}

/** Lines of JSON, on stderr unless `stream` is given. An error goes in the field `error`. */
export function createLog(env: Environment, stream: DestinationStream = destination({ fd: 2, sync: true })): Log {
  const named = readTokensFile(env)?.map(({ token }) => token) ?? [];
  const secrets = [env.NEO4J_PASSWORD, env.FIRMTRUSS_TOKEN, env.FIRMTRUSS_READ_TOKEN, ...named]
    .flatMap((secret) => secret || [])
    .sort((a, b) => b.length - a.length);
  return pino(
    {
      level: readLogLevel(env),
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { error: (error) => describeError(error, secrets, MOST_CAUSES) },
    },
    stream,
  );
}

export function logFault(log: Log, error: unknown): void {
  log.error({ error }, 'An internal error');
}

interface Write {
  /** The mutation, or `import`. */
  readonly write: string;
  readonly graph?: string;
  readonly job?: string;
  /** DONE, STARTED, or the code of the error. */
  readonly outcome: string;
}

/** A server without tokens has no name to give, and mostly a person at its terminal. */
export function logWrite(log: Log, { tokenName }: Rights, write: Write): void {
  const line = { tokenName: tokenName ?? undefined, ...write, graph: write.graph?.slice(0, MAX_NAME_LENGTH) };
  log[tokenName === null ? 'debug' : 'info'](line, 'Write');
}

export function outcomeOf(error: unknown): string {
  return error instanceof FirmTrussError ? error.code : 'INTERNAL_SERVER_ERROR';
}

/** Takes only known fields: a driver's error may hold its whole connection, and so the password. */
function describeError(thrown: unknown, secrets: readonly string[], causesLeft: number): object {
  const error: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  const heading = error.stack?.indexOf(error.message) ?? -1;
  const frames = error.stack?.slice(heading < 0 ? 0 : heading + error.message.length).match(/(?<=^ +at ).*/gm);
  return {
    type: error.name,
    code: typeof error.code === 'string' ? error.code : undefined,
    message: secrets.reduce((text, secret) => text.replaceAll(secret, '[secret]'), error.message),
    stack: frames ?? undefined,
    cause: error.cause && causesLeft > 0 ? describeError(error.cause, secrets, causesLeft - 1) : undefined,
  };
}
