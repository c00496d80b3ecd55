import { Service } from '../src/service/service.js';
import { loadEnvironment } from './environment.js';
import { openDatabase } from './neo4j/openDatabase.js';
import { stopSignal } from './stopSignal.js';

/** For a command that works on Neo4j and then ends. The signal aborts on Ctrl-C. */
export async function withService(work: (service: Service, signal: AbortSignal) => Promise<void>): Promise<void> {
  const { connection, release } = await openDatabase(loadEnvironment(), (line) => process.stderr.write(`${line}\n`));
  // A person at a terminal can press Ctrl-C, and needs no guard against other clients.
  const service = new Service(
    connection,
    { timeoutSeconds: 86_400, maxSearchMegabytes: Infinity, maxVerticesRead: Infinity },
    () => {},
  );
  try {
    await work(service, stopSignal());
  } finally {
    await service.close();
    await release();
  }
}
