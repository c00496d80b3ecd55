import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { linkSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import type { ErrorCode } from '../../src/core/error.js';
import { SUPERVISOR_FOLDER } from './home.js';

/*
 * Each home has at most one supervisor, and commands reach it through a local socket. The socket is also the proof of
 * life: it refuses connections from the moment its supervisor dies, so no process id is ever stored or trusted.
 *
 * Supervisors take numbered turns. The file `keeper/N` names the socket of turn N, and the highest N counts. A newcomer
 * that finds that socket dead creates N + 1, which only one can do. A single lock file would not serve: of two who
 * find it stale, the slower would remove the one that the quicker has just made.
 */

/** What a supervisor tells a command, as one line of JSON. A command only ever says `release`. */
export type SupervisorMessage =
  { kind: 'say'; line: string } | { kind: 'ready' } | { kind: 'failed'; code: ErrorCode; message: string };

export interface Turn {
  /** False once the home has been deleted or replaced under this supervisor. */
  isHeld(): boolean;
  /** To be called as the process exits, with Neo4j stopped. */
  end(): void;
}

/** A connection to this home's supervisor, if one is alive. */
export function connectToSupervisor(home: string): Promise<Socket | undefined> {
  return connectToTurn(home, lastTurn(home));
}

/** Makes `server` this home's supervisor, unless it has one. */
export async function takeTurn(home: string, server: Server): Promise<Turn | undefined> {
  const previous = lastTurn(home);
  const rival = await connectToTurn(home, previous);
  rival?.destroy();
  if (rival) return undefined;

  const name = randomBytes(6).toString('hex');
  const mask = process.umask(0o077);
  await once(server.listen(socketPath(home, name)), 'listening');
  process.umask(mask);

  const turn = previous + 1;
  // The second test is for one so slow that its number has been used and cleared away meanwhile.
  const isHeld = () => socketName(home, turn) === name && lastTurn(home) === turn;
  createOnce(turnFile(home, turn), name);
  if (!isHeld()) {
    server.close();
    return undefined;
  }
  for (const old of turns(home).filter((other) => other < turn)) {
    removeSocket(home, socketName(home, old));
    rmSync(turnFile(home, old), { force: true });
  }
  return { isHeld, end: () => removeSocket(home, name) };
}

async function connectToTurn(home: string, turn: number): Promise<Socket | undefined> {
  const name = socketName(home, turn);
  if (name === undefined) return undefined;
  const socket = connect(socketPath(home, name));
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    if (['ENOENT', 'ECONNREFUSED', 'ECONNRESET', 'ENOTSOCK'].includes(code)) return undefined;
    throw error;
  }
}

/** Depends on the home too, so that a copy of a home in use does not lead to the original's supervisor. */
function socketPath(home: string, name: string): string {
  const unique = `firmtruss-${createHash('sha256').update(`${home}\0${name}`).digest('hex').slice(0, 24)}`;
  if (process.platform === 'win32') return `\\\\.\\pipe\\${unique}`;
  const inHome = join(home, SUPERVISOR_FOLDER, `${name}.sock`);
  // A socket's path has room for 104 bytes on macOS, and 108 on Linux.
  return Buffer.byteLength(inHome) < 104 ? inHome : `/tmp/${unique}.sock`;
}

function removeSocket(home: string, name: string | undefined): void {
  if (name !== undefined && process.platform !== 'win32') rmSync(socketPath(home, name), { force: true });
}

function socketName(home: string, turn: number): string | undefined {
  try {
    return /^[0-9a-f]{12}$/.exec(readFileSync(turnFile(home, turn), 'utf8'))?.[0];
  } catch {
    return undefined;
  }
}

/** Does nothing if the file exists. Nobody sees it half written. */
function createOnce(file: string, text: string): void {
  const draft = `${file}.${text}`;
  writeFileSync(draft, text);
  try {
    linkSync(draft, file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(draft);
  }
}

function turnFile(home: string, turn: number): string {
  return join(home, SUPERVISOR_FOLDER, String(turn));
}

function turns(home: string): number[] {
  return readdirSync(join(home, SUPERVISOR_FOLDER))
    .filter((name) => /^\d+$/.test(name))
    .map(Number);
}

function lastTurn(home: string): number {
  return Math.max(0, ...turns(home));
}
