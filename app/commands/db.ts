import { Command } from 'commander';

export function dbCommand(): Command {
  return new Command('db').description('Run the local Neo4j alone, until Ctrl-C.').action(runDatabase);
}

async function runDatabase(): Promise<void> {
  const { homeFolder, loadEnvironment } = await import('../environment.js');
  const { connectionFile } = await import('../neo4j/home.js');
  const { openDatabase } = await import('../neo4j/openDatabase.js');
  const { untilStopped } = await import('../stopSignal.js');

  const env = loadEnvironment();
  const say = (line: string) => process.stderr.write(`${line}\n`);
  if (env.NEO4J_URI) say('NEO4J_URI is set, so the other commands use that Neo4j and not this one.');
  const { connection, release } = await openDatabase({ ...env, NEO4J_URI: undefined }, say);
  process.stdout.write(
    [
      'Neo4j is ready. Connect with cypher-shell, Neo4j Desktop or any driver:',
      `  Address   ${connection.uri}`,
      `  User      ${connection.username}`,
      `  Password  NEO4J_PASSWORD in ${connectionFile(homeFolder(env))}`,
      'Press Ctrl-C to stop.\n',
    ].join('\n'),
  );
  await untilStopped();
  await release();
}
