import { badInput, quote } from '../../src/core/error.js';
import type { Environment } from '../environment.js';

const LONG_TERM = '5.26.30';
const CURRENT = '2026.08.1';
const RELEASE = /^(5\.26|20\d\d\.\d\d)\.\d+$/;

/**
 * The Neo4j release that `FIRMTRUSS_NEO4J_VERSION` asks for, or else the long-term one.
 * Never one older than `lastUsed`, the release that last opened the data, because Neo4j has no downgrade.
 */
export function chosenVersion(env: Environment, lastUsed?: string): string {
  const setting = env.FIRMTRUSS_NEO4J_VERSION;
  const version = releaseNamed(setting || LONG_TERM, 'FIRMTRUSS_NEO4J_VERSION');
  if (!lastUsed || !RELEASE.test(lastUsed) || isAtLeast(version, lastUsed)) return version;
  if (!setting) return lastUsed;
  throw badInput(
    `The local data was last opened by Neo4j ${lastUsed}, and cannot go back to ${version}. Unset FIRMTRUSS_NEO4J_VERSION, or set FIRMTRUSS_HOME to another folder.`,
  );
}

/** `where` is the setting or flag that gave the name. */
export function releaseNamed(name: string, where: string): string {
  if (name === 'current') return CURRENT;
  if (RELEASE.test(name)) return name;
  throw badInput(
    `${where} is ${quote(name)}. Use "current", or a release from 5.26 on, such as ${LONG_TERM} or ${CURRENT}.`,
  );
}

/** After 5.26, releases are named by year and month. */
export function isCalendarVersion(version: string): boolean {
  return !version.startsWith('5.');
}

/** The Java releases that Neo4j supports, the oldest first. On an older one it cannot start. */
export function supportedJavas(version: string): number[] {
  if (!isCalendarVersion(version)) return [17, 21];
  return isAtLeast(version, '2025.10') ? [21, 25] : [21];
}

function isAtLeast(version: string, other: string): boolean {
  return version.localeCompare(other, 'en', { numeric: true }) >= 0;
}
