import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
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
}

/** Neo4j logs this last, after Bolt opens and the databases have recovered. */
export const STARTED = /INFO +Started\.\r?$/m;

/** How long a clean shutdown may take. Killing it after that loses no commit: the next start recovers. */
export const STOP_SECONDS = 120;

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
