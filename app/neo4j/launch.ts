import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FirmTrussError } from '../../src/core/error.js';
import type { Environment } from '../environment.js';
import { chooseRoute, findDocker } from './chooseRoute.js';
import { loopbackConnection } from './connection.js';
import { findLeftContainer, startWithDocker } from './dockerServer.js';
import { localExtension } from './extension.js';
import { connectionFile, readConnection, readLastStart, writeConnection, writeLastStart } from './home.js';
import { freePort, type RunningNeo4j, untilStarted, watchForUnopenedStore } from './instance.js';
import { findLeftJava, startWithJava } from './javaServer.js';
import { chosenMemory } from './settings.js';
import { chosenVersion } from './version.js';

interface Occasion {
  say: (line: string) => void;
  signal: AbortSignal;
  /** Commands hold its address already, so the port must stay the same. */
  again: boolean;
}

/** For the supervisor: brings up a home's Neo4j, or adopts the one left running, and writes `neo4j.env`. */
export async function launch(home: string, env: Environment, occasion: Occasion): Promise<RunningNeo4j> {
  const { say, signal, again } = occasion;
  const adopted = await adopt(home, env, occasion);
  if (adopted) return adopted;
  signal.throwIfAborted();

  const folder = join(home, 'neo4j');
  const known = readConnection(home);
  const firstStart = join(folder, 'first-start');
  if (known) rmSync(firstStart, { force: true });
  // A store that was cut off while being created may never open. It holds nothing: its password was not given out.
  else if (existsSync(firstStart)) rmSync(join(folder, 'data'), { recursive: true, force: true });
  else if (existsSync(join(folder, 'data', 'databases', 'system'))) throw passwordLost(home);
  const hasData = existsSync(join(folder, 'data'));

  const version = chosenVersion(env, hasData ? readLastStart(home).neo4j : undefined);
  const memory = chosenMemory(env);
  const route = await chooseRoute(version, env, say, signal);
  const extension = await localExtension(route, { env, say, signal });
  const password = known?.password ?? randomBytes(24).toString('hex');
  const lastPort = known ? Number(new URL(known.uri).port) : 0;
  const port = again ? lastPort : await freePort(lastPort);

  say(`Starting Neo4j ${version} through ${route.through}, with its data in ${home}`);
  writeLastStart(home, { neo4j: version, through: route.through });
  if (!hasData && !known) writeFileSync(firstStart, '');
  // Whoever adopts this Neo4j must find its port, and a store that exists already must never be without its password.
  else writeConnection(home, loopbackConnection(port, password));

  const instance = { folder, port, password, memory, extension };
  const checkStore = await watchForUnopenedStore(folder);
  const running = await (route.through === 'Java'
    ? startWithJava(route, instance, { signal })
    : startWithDocker(route, instance, occasion));
  try {
    await checkStore();
    writeConnection(home, loopbackConnection(port, password));
    rmSync(firstStart, { force: true });
  } catch (error) {
    await running.stop();
    throw error;
  }
  return running;
}

async function adopt(home: string, env: Environment, { say, signal }: Occasion): Promise<RunningNeo4j | undefined> {
  const folder = join(home, 'neo4j');
  const docker = readLastStart(home).through === 'Docker' ? findDocker(env) : undefined;
  const left = docker ? await findLeftContainer(docker, folder) : await findLeftJava(folder);
  if (!left) return undefined;
  if (!readConnection(home)) {
    await left.stop();
    return undefined;
  }
  say('Adopting the local Neo4j that was left running.');
  // One that was on its way down is simply started afresh.
  return untilStarted(left, signal).then(
    () => left,
    () => undefined,
  );
}

function passwordLost(home: string): FirmTrussError {
  const [accounts, theirLog] = ['databases', 'transactions'].map((part) => join(home, 'neo4j', 'data', part, 'system'));
  return new FirmTrussError(
    'DATABASE_UNAVAILABLE',
    `${connectionFile(home)}, which holds the local Neo4j's password, is missing or incomplete. Restore it. ` +
      `Or, for a new password, delete ${accounts} and ${theirLog}: they hold Neo4j's accounts, and none of your graphs.`,
  );
}
