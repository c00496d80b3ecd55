import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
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

/** A loopback port that nothing listens on: `preferred` if it is free. */
export async function freePort(preferred = 0): Promise<number> {
  const server = createServer().listen(preferred, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (preferred === 0) throw error;
    return freePort();
  }
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
