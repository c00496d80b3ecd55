import { createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { FirmTrussError } from '../../src/core/error.js';
import { launch } from './launch.js';
import { type SupervisorMessage, takeTurn } from './supervisorSocket.js';

/*
 * The program that owns a home's local Neo4j: `node supervisor.js HOME`. It runs in a session of its own, so the
 * terminal's signals reach neither it nor Neo4j. Every command that uses the database holds a connection to it.
 */

/** How long Neo4j waits for a new command after the last one vanished without a word. */
const ADOPTION_SECONDS = 30;
const LONGEST_PAUSE_SECONDS = 30;

const home = process.argv[2];
const users = new Set<Socket>();
const stopping = new AbortController();
const stopRequested = new Promise((resolve) => stopping.signal.addEventListener('abort', resolve));
/** What a command that joins now is told. */
let greeting: SupervisorMessage[] = [];
let adoption: NodeJS.Timeout | undefined;

const server = createServer(admit);
const firstUser = new Promise((resolve) => server.once('connection', resolve));
const turn = await takeTurn(home, server);
if (!turn) process.exit();
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, stop);
process.stdout.on('error', () => {}).write('listening\n');
awaitAdoption();
try {
  // An early failure needs someone to hear of it.
  await Promise.race([firstUser, stopRequested]);
  await keepRunning(turn.isHeld);
} catch (error) {
  if (!stopping.signal.aborted) await Promise.all(tell(failure(error)));
}
turn.end();
// Exiting closes the connections, which is how the last command learns that nothing is left.
process.exit();

/** Starts Neo4j, and again whenever it dies, until told to stop. Throws if the first start fails. */
async function keepRunning(isHeld: () => boolean): Promise<void> {
  const { signal } = stopping;
  const start = (again: boolean) => launch(home, process.env, { say, signal, again });
  let running = await start(false);
  for (;;) {
    if (!signal.aborted) {
      greeting = [{ kind: 'say', line: 'Using the local Neo4j that is already running.' }, { kind: 'ready' }];
      tell({ kind: 'ready' });
    }
    await Promise.race([running.ended, stopRequested]);
    if (signal.aborted) return running.stop();

    say('The local Neo4j has ended unexpectedly.');
    for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_SECONDS)) {
      if (!isHeld()) return;
      try {
        running = await start(true);
        break;
      } catch (error) {
        signal.throwIfAborted();
        greeting = [failure(error)];
        tell(greeting[0]);
        await sleep(pause * 1000, undefined, { signal });
      }
    }
  }
}

function admit(socket: Socket): void {
  users.add(socket);
  clearTimeout(adoption);
  for (const message of greeting) send(socket, message);
  socket.on('error', () => {});
  socket.once('data', () => {
    users.delete(socket);
    if (users.size > 0 || stopping.signal.aborted) socket.end();
    else {
      send(socket, { kind: 'say', line: 'Stopping the local Neo4j.' });
      stop();
    }
  });
  socket.on('close', () => {
    if (users.delete(socket)) awaitAdoption();
  });
}

function awaitAdoption(): void {
  if (users.size === 0) adoption = setTimeout(stop, ADOPTION_SECONDS * 1000);
}

function stop(): void {
  greeting = [{ kind: 'say', line: 'Waiting for the local Neo4j to stop, to start it again.' }];
  stopping.abort();
}

function say(line: string): void {
  if (stopping.signal.aborted) return;
  greeting = [{ kind: 'say', line }];
  tell(greeting[0]);
}

function tell(message: SupervisorMessage): Promise<unknown>[] {
  return [...users].map((socket) => send(socket, message));
}

function send(socket: Socket, message: SupervisorMessage): Promise<unknown> {
  return new Promise((resolve) => socket.write(`${JSON.stringify(message)}\n`, resolve));
}

function failure(error: unknown): SupervisorMessage {
  if (error instanceof FirmTrussError) return { kind: 'failed', code: error.code, message: error.message };
  console.error(error);
  return { kind: 'failed', code: 'DATABASE_UNAVAILABLE', message: `The local Neo4j did not start. ${error}` };
}
