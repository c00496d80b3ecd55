import { type Environment, homeFolder } from '../environment.js';
import { stopSignal } from '../stopSignal.js';
import { type Connection, configuredConnection } from './connection.js';
import { prepareHome } from './home.js';
import { joinLocal } from './joinLocal.js';
import { chosenMemory, wantsFeed } from './settings.js';
import { chosenVersion } from './version.js';

export interface Database {
  connection: Connection;
  /** False for the user's own Neo4j, named by `NEO4J_URI`. */
  local: boolean;
  /** Call when done with it. For the last user of the local Neo4j, this waits until it has stopped. */
  release(): Promise<void>;
}

/**
 * The Neo4j that `NEO4J_URI` names, or else the local one, started if need be and ready for queries.
 *
 * If `signal` aborts before then, whatever was started is stopped, and the promise rejects with the signal's reason.
 * Afterwards no signal touches Neo4j: the caller watches `stopSignal()`, finishes its work, and calls `release()`.
 */
export async function openDatabase(
  env: Environment,
  say: (line: string) => void,
  signal = stopSignal(),
): Promise<Database> {
  signal.throwIfAborted();
  const own = configuredConnection(env);
  if (own) return { connection: own, local: false, release: async () => {} };
  // A bad setting is refused before anything is made, and also where this command would only join.
  chosenVersion(env);
  chosenMemory(env);
  wantsFeed(env);
  return { ...(await joinLocal(prepareHome(homeFolder(env)), env, say, signal)), local: true };
}
