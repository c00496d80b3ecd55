import { totalmem } from 'node:os';
import { badInput, quote } from '../../src/core/error.js';
import type { Environment } from '../environment.js';
import { isCalendarVersion } from './version.js';

/** In MiB. Both are ceilings: Neo4j takes the memory as it needs it. */
export interface Memory {
  heap: number;
  pageCache: number;
}

/** An eighth of the machine for the heap and a quarter for the page cache, which leaves most of it to searches. */
export function chosenMemory(env: Environment, machineBytes = machineMemory()): Memory {
  const share = (part: number, least: number, most: number) =>
    Math.min(most, Math.max(least, Math.floor(machineBytes / 2 ** 20 / part)));
  return {
    heap: sizeSetting(env, 'FIRMTRUSS_NEO4J_HEAP', 256) ?? share(8, 512, 8192),
    pageCache: sizeSetting(env, 'FIRMTRUSS_NEO4J_PAGE_CACHE', 16) ?? share(4, 128, 8192),
  };
}

/** Whether the local Neo4j is to have the change feed. */
export function wantsFeed(env: Environment): boolean {
  const text = env.FIRMTRUSS_NEO4J_FEED || 'true';
  if (!/^(true|false|1|0)$/i.test(text)) throw badInput(`FIRMTRUSS_NEO4J_FEED is ${quote(text)}. Give true or false.`);
  return /^(true|1)$/i.test(text);
}

/** Neo4j's settings, apart from its address and heap, which Java and Docker are told in different ways. */
export function serverSettings(version: string, memory: Memory): Record<string, string> {
  return {
    'server.bolt.enabled': 'true',
    'server.http.enabled': 'false',
    'server.https.enabled': 'false',
    'dbms.usage_report.enabled': 'false',
    'client.allow_telemetry': 'false',
    'server.memory.pagecache.size': `${memory.pageCache}m`,
    'db.tx_log.preallocate': 'false',
    'db.tx_log.rotation.retention_policy': 'keep_none',
    // Bolt would otherwise idle for ten seconds at every stop, waiting for clients that have all left.
    ...(isCalendarVersion(version)
      ? { 'internal.dbms.bolt.netty_server_shutdown_quiet_period_duration': '100ms' }
      : { 'internal.dbms.bolt.netty_server_shutdown_quiet_period': '0' }),
    // Left on, these announce the server to the local network.
    ...(isCalendarVersion(version) && {
      'server.fleet_discovery.enabled': 'false',
      'dbms.fleet_manager.enabled': 'false',
    }),
    // Not every release knows the keys above, and one that does not should start all the same.
    'server.config.strict_validation.enabled': 'false',
  };
}

/** The same settings, as the official image reads them from its environment. */
export function imageSettings(version: string, memory: Memory): Record<string, string> {
  const settings = { ...serverSettings(version, memory), 'server.memory.heap.max_size': `${memory.heap}m` };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [`NEO4J_${key.replaceAll('_', '__').replaceAll('.', '_')}`, value]),
  );
}

function machineMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

function sizeSetting(env: Environment, name: string, least: number): number | undefined {
  const text = env[name];
  if (!text) return undefined;
  const match = /^(\d{1,7}(?:\.\d+)?)([mg])(?:i?b)?$/i.exec(text);
  const size = match ? Math.floor(Number(match[1]) * (match[2].toLowerCase() === 'g' ? 1024 : 1)) : 0;
  if (size < least) throw badInput(`${name} is ${quote(text)}. Give a size of ${least}m or more, such as 512m or 4g.`);
  return size;
}
