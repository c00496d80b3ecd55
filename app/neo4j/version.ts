import { badInput, quote } from '../../src/core/error.js';
import type { Environment } from '../environment.js';

const LONG_TERM = '5.26.30';
const CURRENT = '2026.08.1';

/** The Neo4j release that `FIRMTRUSS_NEO4J_VERSION` asks for, or else the long-term one. */
export function chosenVersion(env: Environment): string {
  const version = env.FIRMTRUSS_NEO4J_VERSION || LONG_TERM;
  if (version === 'current') return CURRENT;
  if (/^(5\.26|20\d\d\.\d\d)\.\d+$/.test(version)) return version;
  throw badInput(
    `FIRMTRUSS_NEO4J_VERSION is ${quote(version)}. Use "current", or a release from 5.26 on, such as ${LONG_TERM} or ${CURRENT}.`,
  );
}

/** After 5.26, releases are named by year and month. */
export function isCalendarVersion(version: string): boolean {
  return !version.startsWith('5.');
}

export function javaNeededBy(version: string): number {
  return isCalendarVersion(version) ? 21 : 17;
}

export function compareVersions(a: string, b: string): number {
  return a.localeCompare(b, 'en', { numeric: true });
}
