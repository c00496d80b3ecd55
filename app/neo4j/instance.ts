import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { copyFile, mkdir, readFile, rm, stat } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { programFailure } from './programs.js';
import type { Memory } from './settings.js';

/** One Neo4j, however it is run. */
export interface Instance {
  /** Neo4j's own home: `data`, `conf` and `logs` are in it. */
  folder: string;
  port: number;
  password: string;
  memory: Memory;
  /** The jar of the change feed, if it is to have one. */
  extension?: string;
}

export const EXTENSION_JAR = 'firmtruss-feed.jar';

/** Puts the change feed into the instance's plugins folder, or takes it out, and returns that folder. */
export async function preparePlugins({ folder, extension }: Instance): Promise<string> {
  const plugins = join(folder, 'plugins');
  await mkdir(plugins, { recursive: true });
  await rm(join(plugins, EXTENSION_JAR), { force: true });
  if (extension) await copyFile(extension, join(plugins, EXTENSION_JAR));
  return plugins;
}

export interface RunningNeo4j {
  /** Resolves when the process is gone, for whatever reason. */
  ended: Promise<void>;
  /** Asks for a clean shutdown, and waits for it. */
  stop(): Promise<void>;
  /** What it has printed since it was started. */
  log(): Promise<string>;
}

/** Neo4j logs this last, after Bolt opens and the databases have recovered. */
const STARTED = /INFO +Started\.\r?$/m;
const STOPPING = /shutdown initiated|INFO +Stopping\.\.\./;

/** How long a clean shutdown may take. Killing it after that loses no commit: the next start recovers. */
export const STOP_SECONDS = 120;

/** Waits until Neo4j takes queries. If it ends first, or `signal` aborts, it is gone before the promise rejects. */
export async function untilStarted(running: RunningNeo4j, signal?: AbortSignal): Promise<void> {
  let alive = true;
  running.ended.then(() => (alive = false));
  let log = '';
  while (alive && !signal?.aborted) {
    log = await running.log();
    if (STARTED.test(log) && !STOPPING.test(log)) return;
    await sleep(100);
  }
  log = (await running.log()) || log;
  await running.stop();
  signal?.throwIfAborted();
  throw programFailure('Neo4j did not start.', log);
}

/**
 * Call before a start. Neo4j says "Started." even if it could not open its database, and tells of that in `debug.log`
 * alone. The function returned throws if it has done so since.
 */
export async function watchForUnopenedStore(folder: string): Promise<() => Promise<void>> {
  const file = join(folder, 'logs', 'debug.log');
  const before = (await stat(file).catch(() => undefined))?.size ?? 0;
  return async () => {
    const bytes = await readFile(file).catch(() => Buffer.alloc(0));
    // A shorter file has been rotated.
    const log = bytes.toString('utf8', bytes.length < before ? 0 : before);
    const failure = log.search(/^.*ERROR.*Failed to start DatabaseId/m);
    if (failure >= 0) throw programFailure(`Neo4j could not open its database. See ${file}`, log.slice(failure));
  };
}

/** A loopback port that nothing listens on: `preferred` if it is free. */
export async function freePort(preferred?: number): Promise<number> {
  for (let attempt = 0; ; attempt++) {
    // Below the range that systems lend to outgoing connections, one of which could take it while Neo4j is down.
    const port = (attempt === 0 && preferred) || randomInt(20_000, 32_000);
    const server = createServer().listen(port, '127.0.0.1');
    try {
      await once(server, 'listening');
      await new Promise((resolve) => server.close(resolve));
      return port;
    } catch (error) {
      if (attempt === 100) throw error;
    }
  }
}
