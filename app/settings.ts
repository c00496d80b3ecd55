import { badInput, quote } from '../src/core/error.js';
import { LIMITS, type Limits } from '../src/service/limits.js';
import type { Environment } from './environment.js';

export interface Range {
  readonly least: number;
  readonly most?: number;
  readonly fractions?: boolean;
}

/** Timers count milliseconds in 31 bits, and fire at once beyond that. */
export const LONGEST_SECONDS = 2_000_000;

/** A limit that is not listed is a whole number from 1. */
const RANGES: { readonly [Name in keyof Limits]?: Range } = {
  timeoutSeconds: { least: 0.001, most: LONGEST_SECONDS, fractions: true },
  jobTimeoutSeconds: { least: 0.001, most: LONGEST_SECONDS, fractions: true },
  maxQueued: { least: 0 },
  memoryIndexMegabytes: { least: 0.001, fractions: true },
  maxWaiting: { least: 0 },
  maxSearchMegabytes: { least: 0.001, fractions: true },
  cacheMegabytes: { least: 0, fractions: true },
  answerCacheMegabytes: { least: 0, fractions: true },
  workers: { least: 1, most: 256 },
  leaseSeconds: { least: 0.5, most: LONGEST_SECONDS, fractions: true },
  checkIntervalSeconds: { least: 0, most: LONGEST_SECONDS, fractions: true },
};

/** The service's limits, each from its setting or else its default. */
export function readLimits(env: Environment): Limits {
  return Object.fromEntries(
    Object.entries(LIMITS).map(([name, [setting, byDefault]]) => [
      name,
      numberSetting(env, setting, RANGES[name as keyof Limits]) ?? byDefault,
    ]),
  ) as Limits;
}

/** Like every setting, an empty one counts as not set. */
export function numberSetting(env: Environment, name: string, range: Range = { least: 1 }): number | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  const { least, most = Number.MAX_SAFE_INTEGER, fractions } = range;
  const value = /^\d+(\.\d+)?(e\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  if (value >= least && value <= most && (fractions || Number.isInteger(value))) return value;
  const bounds = range.most !== undefined || value > most ? `from ${least} to ${most}` : `of ${least} or more`;
  throw badInput(`${name} is ${quote(text)}. Give a ${fractions ? '' : 'whole '}number ${bounds}.`);
}

export function switchSetting(env: Environment, name: string): boolean | undefined {
  const text = env[name]?.trim();
  if (!text) return undefined;
  if (/^(true|yes|on|1)$/i.test(text)) return true;
  if (/^(false|no|off|0)$/i.test(text)) return false;
  throw badInput(`${name} is ${quote(text)}. Give true or false.`);
}

export function listSetting(env: Environment, name: string): string[] {
  return (env[name] ?? '').split(/[\s,]+/).filter(Boolean);
}
