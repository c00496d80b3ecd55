import { Service } from '../src/service/service.js';
import { loadEnvironment } from './environment.js';
import { openDatabase } from './neo4j/openDatabase.js';
import { LONGEST_SECONDS, readLimits } from './settings.js';
import { stopSignal } from './stopSignal.js';

/** For a command that works on Neo4j and then ends. The signal aborts on Ctrl-C. */
export async function withService(work: (service: Service, signal: AbortSignal) => Promise<void>): Promise<void> {
  const env = loadEnvironment();
  // A person at a terminal can press Ctrl-C, and needs no guard against other clients.
  const limits = {
    ...readLimits(env),
    timeoutSeconds: LONGEST_SECONDS,
    jobTimeoutSeconds: LONGEST_SECONDS,
    maxSearchMegabytes: Infinity,
    maxVerticesRead: Infinity,
  };
  const { connection, release } = await openDatabase(env, (line) => process.stderr.write(`${line}\n`));
  // The command reports a fault itself, as its own failure.
  const service = new Service(connection, limits, () => {});
  service.cleanups.onFailure = ({ message }) => process.stderr.write(`${message}\n`);
  try {
    await work(service, stopSignal());
  } finally {
    await service.close();
    await release();
  }
}
