import { spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { FirmTrussError } from '../../src/core/error.js';
import type { Environment } from '../environment.js';
import type { Connection } from './connection.js';
import { prepareHome, readConnection, SUPERVISOR_FOLDER } from './home.js';
import { programFailure } from './programs.js';
import { connectToSupervisor, type SupervisorMessage } from './supervisorSocket.js';

/** How many supervisors in a row may end before Neo4j is up. One or two do when commands start and stop together. */
const ATTEMPTS = 5;

/** Becomes a user of the home's local Neo4j, and stays one until `release()`, even if its supervisor is killed. */
export async function joinLocal(
  home: string,
  env: Environment,
  say: (line: string) => void,
  signal: AbortSignal,
): Promise<{ connection: Connection; release(): Promise<void> }> {
  let socket: Socket | undefined;
  let connection: Connection | undefined;
  let released = false;
  let attempts = 0;
  let settle: { resolve(connection: Connection): void; reject(error: unknown): void };
  const ready = new Promise<Connection>((resolve, reject) => (settle = { resolve, reject }));

  function fail(error: unknown): void {
    if (connection) say(error instanceof Error ? error.message : String(error));
    else settle.reject(error);
  }

  function hear(message: SupervisorMessage): void {
    if (message.kind === 'say') say(message.line);
    else if (message.kind === 'failed') fail(new FirmTrussError(message.code, message.message));
    else if (!released) {
      attempts = 0;
      const now = readConnection(home);
      if (!now) fail(programFailure(`The local Neo4j is running, but neo4j.env is gone from ${home}`));
      else if (!connection) {
        connection = now;
        settle.resolve(now);
      } else if (now.uri === connection.uri && now.password === connection.password) say('The local Neo4j is back.');
      else say(`The local Neo4j is now at ${now.uri}. Start this command again to reach it.`);
      // A command that forgets to release still ends, and says goodbye as it exits.
      socket?.unref();
    }
  }

  async function attend(): Promise<void> {
    socket = (await connectToSupervisor(prepareHome(home))) ?? (await startSupervisor(home, env));
    if (!socket) return;
    const closed = new Promise((resolve) => socket?.on('close', resolve));
    createInterface({ input: socket })
      .on('error', () => {})
      .on('line', (line) => {
        try {
          hear(JSON.parse(line));
        } catch (error) {
          fail(error);
        }
      });
    socket.on('error', () => {});
    if (released) sayGoodbye();
    await closed;
    socket = undefined;
  }

  function sayGoodbye(): void {
    socket?.ref().write('release\n');
  }

  const leaving = new AbortController();
  const attending = (async () => {
    while (!released) {
      await attend().catch(fail);
      if (++attempts >= ATTEMPTS && !connection) fail(supervisorFailure(home));
      const pause = connection && attempts > 1 ? Math.min(2 ** attempts, 30) * 1000 : 20;
      await sleep(pause, undefined, { signal: leaving.signal, ref: !connection }).catch(() => {});
    }
  })();

  async function release(): Promise<void> {
    if (!released) sayGoodbye();
    released = true;
    leaving.abort();
    await attending;
    process.off('exit', sayGoodbye);
  }

  const giveUp = () => settle.reject(signal.reason);
  signal.addEventListener('abort', giveUp);
  process.on('exit', sayGoodbye);
  try {
    return { connection: await ready, release };
  } catch (error) {
    await release();
    throw error;
  } finally {
    signal.removeEventListener('abort', giveUp);
  }
}

/** Connects to the new supervisor, or to the one that beat it to the post. */
async function startSupervisor(home: string, env: Environment): Promise<Socket | undefined> {
  const log = openSync(supervisorLog(home), 'a');
  const supervisor = spawn(process.execPath, [fileURLToPath(new URL('supervisor.js', import.meta.url)), home], {
    cwd: home,
    // The command's debugger and loaders are not meant for the supervisor.
    env: { ...env, NODE_OPTIONS: undefined },
    detached: true,
    windowsHide: true,
    stdio: ['ignore', 'pipe', log],
  });
  closeSync(log);
  await new Promise((resolve, reject) => {
    supervisor.on('exit', resolve).on('error', reject).stdout?.once('data', resolve);
  });
  supervisor.stdout?.destroy();
  supervisor.unref();
  return connectToSupervisor(home);
}

function supervisorFailure(home: string): FirmTrussError {
  const log = supervisorLog(home);
  try {
    return programFailure(`The process that runs the local Neo4j keeps ending. See ${log}`, readFileSync(log, 'utf8'));
  } catch {
    return programFailure('The process that runs the local Neo4j keeps ending.');
  }
}

function supervisorLog(home: string): string {
  return join(home, SUPERVISOR_FOLDER, 'errors.log');
}
