import { Command } from 'commander';

export function extensionCommand(): Command {
  return new Command('extension')
    .description('Write the jar of the change feed, for a Neo4j of your own.')
    .argument('[folder]', 'where to write it', '.')
    .option('--neo4j <release>', 'the release of that Neo4j, such as 5.26.30 (default: FIRMTRUSS_NEO4J_VERSION)')
    .action(writeExtension);
}

async function writeExtension(folder: string, { neo4j }: { neo4j?: string }): Promise<void> {
  const { copyFile } = await import('node:fs/promises');
  const { statSync } = await import('node:fs');
  const { resolve } = await import('node:path');
  const { badInput, quote } = await import('../../src/core/error.js');
  const { loadEnvironment } = await import('../environment.js');
  const { chooseRoute } = await import('../neo4j/chooseRoute.js');
  const { buildExtension } = await import('../neo4j/extension.js');
  const { EXTENSION_JAR } = await import('../neo4j/instance.js');
  const { chosenVersion, releaseNamed } = await import('../neo4j/version.js');
  const { stopSignal } = await import('../stopSignal.js');

  const env = loadEnvironment();
  const version = neo4j === undefined ? chosenVersion(env) : releaseNamed(neo4j, '--neo4j');
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw badInput(`There is no folder ${quote(folder)}.`);
  const say = (line: string) => process.stderr.write(`${line}\n`);
  const signal = stopSignal();
  const jar = await buildExtension(await chooseRoute(version, env, say, signal), { env, say, signal });
  const target = resolve(folder, EXTENSION_JAR);
  await copyFile(jar, target).catch(({ code }) => Promise.reject(badInput(`Cannot write ${target} (${code}).`)));
  process.stdout.write(`${target}\n`);
  say(
    [
      `This is for Neo4j ${version}. Put it in that Neo4j's plugins folder (/plugins in Docker), and restart Neo4j.`,
      'If dbms.security.procedures.allowlist is set, add firmtruss.* to it. Index.changeSource then says FEED.',
      'It is compiled against Neo4j, so it is under the GPL, version 3; its source is under the MIT licence.',
    ].join('\n'),
  );
}
