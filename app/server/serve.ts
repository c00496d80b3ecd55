import { setTimeout as sleep } from 'node:timers/promises';
import { Service } from '../../src/service/service.js';
import { type Environment, homeFolder } from '../environment.js';
import { openDatabase } from '../neo4j/openDatabase.js';
import { readLimits } from '../settings.js';
import { stopSignal, untilStopped } from '../stopSignal.js';
import { EXAMPLE_QUERY, hasExample, loadExampleOnce } from './example.js';
import { linkAll, readGraphsFile } from './graphsFile.js';
import { checkAddress } from './listen.js';
import { createLog, logFault, readLogLevel } from './log.js';
import { GRAPHS_QUERY, type Server, startServer } from './server.js';
import { readServerSettings, type ServerSettings } from './serverSettings.js';

export interface ServeFlags {
  readonly example?: boolean;
  readonly graphs?: string;
  readonly allowUnauthenticated?: boolean;
}

const RETRY_MILLISECONDS = 2000;
const NO_EXAMPLE = 'NEO4J_URI names a database of your own, so the example is not loaded.';

/** Runs the database, the service and the server until Ctrl-C, and then stops them in the reverse order. */
export async function serve(env: Environment, { example, graphs, allowUnauthenticated }: ServeFlags): Promise<void> {
  const say = (line: string) => process.stderr.write(`${line}\n`);
  // Whatever is wrong with the settings is said before Neo4j takes its seconds to start.
  const limits = readLimits(env);
  const settings = readServerSettings(env, allowUnauthenticated);
  readLogLevel(env);
  const inputs = graphs === undefined ? [] : readGraphsFile(graphs);
  await checkAddress(settings);

  const { connection, local, release } = await openDatabase(env, say);
  const log = createLog({ ...env, NEO4J_PASSWORD: connection.password });
  const service = new Service({ ...connection, readOnly: graphs !== undefined }, limits, (error) =>
    logFault(log, error),
  );
  // A person has the greeting, and the local Neo4j's plain lines. Elsewhere stderr is a log, and all of it JSON.
  const forPerson = local || process.stderr.isTTY;
  const level = forPerson ? 'debug' : 'info';
  const tell = (line: string) => (forPerson ? say(line) : log.info(line));
  try {
    service.start();
    if (graphs !== undefined) await linkAll(service, graphs, inputs, { say: tell, signal: stopSignal() });
    if (example && local) await loadExampleOnce(service, homeFolder(env), say);
    else if (example) tell(NO_EXAMPLE);
    const firstQuery = example && local && (await hasExample(service)) ? EXAMPLE_QUERY : GRAPHS_QUERY;
    const server = await startServer(service, env, { allowUnauthenticated, log, firstQuery });
    log[level]({ url: server.url, neo4j: connection.uri }, 'Listening');
    process.stdout.write(greeting(server.url, settings, firstQuery));
    awaitDatabase(server);
    await untilStopped();
    log[level]('Stopping');
    await server.close();
  } finally {
    await service.close().finally(release);
  }
}

/** Asking is what logs that Neo4j is missing, and that it has come. Queries work as soon as it has, asked or not. */
async function awaitDatabase(server: Server): Promise<void> {
  while (!stopSignal().aborted && (await server.obstacle())) await sleep(RETRY_MILLISECONDS, null, { ref: false });
}

function greeting(url: string, { token, readToken, namedTokens, sandbox }: ServerSettings, query: string): string {
  const tokenSetting = token ? 'FIRMTRUSS_TOKEN' : readToken ? 'FIRMTRUSS_READ_TOKEN' : namedTokens && 'TOKEN';
  const authorization = tokenSetting ? ` -H "authorization: Bearer $${tokenSetting}"` : '';
  const body = JSON.stringify({ query: query.replace(/\s+/g, ' ') });
  const curl = `  curl ${url}/graphql -H 'content-type: application/json'${authorization} \\\n    -d '${body}'`;
  return `
firmtruss is listening.
  Explorer  ${url}/
  GraphQL   ${url}/graphql${sandbox ? '    (Apollo Sandbox in a browser)' : ''}
  GraphiQL  ${url}/graphiql/  (works offline)

A query to try:
${process.platform === 'win32' ? query : curl}

Press Ctrl-C to stop.
`;
}
