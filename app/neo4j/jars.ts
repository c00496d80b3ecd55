import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { cacheFolder, type Environment } from '../environment.js';
import type { Java } from './findJava.js';
import { findPrograms, pathFolders, programFailure, runProgram } from './programs.js';

/** Lists the jars, so that a cache that a disk cleaner has thinned out is fetched again. */
const CONTENTS = 'contents.txt';

export function jarFolder(version: string, env: Environment): string {
  return join(cacheFolder(env), `neo4j-${version}`);
}

export async function hasJars(folder: string): Promise<boolean> {
  const contents = await readFile(join(folder, CONTENTS), 'utf8').catch(() => '');
  return contents !== '' && contents.split('\n').every((jar) => existsSync(join(folder, jar)));
}

export function findMaven(env: Environment): string | undefined {
  const homes = [env.MAVEN_HOME, env.M2_HOME].flatMap((home) => (home ? [join(home, 'bin')] : []));
  return findPrograms('mvn', [...pathFolders(env), ...homes])[0];
}

/** Fetches Neo4j through Maven, so that the user's mirrors and proxies apply. The folder appears whole or not at all. */
export async function fetchJars(
  version: string,
  { java, maven, env, signal }: { java: Java; maven: string; env: Environment; signal?: AbortSignal },
): Promise<void> {
  const folder = jarFolder(version, env);
  await mkdir(dirname(folder), { recursive: true });
  const work = await mkdtemp(`${folder}-partial-`);
  try {
    await writeFile(join(work, 'pom.xml'), pom(version));
    const { ok, output } = await runProgram(
      maven,
      [
        '--batch-mode',
        '--quiet',
        '--strict-checksums',
        'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies',
        '-DincludeScope=runtime',
        '-Dmdep.prependGroupId=true',
        '-DoutputDirectory=lib',
      ],
      { cwd: work, env: { ...env, JAVA_HOME: java.home }, signal },
    );
    if (!ok) throw programFailure(`Maven could not fetch Neo4j ${version}.`, output);

    const fetched = join(work, 'lib');
    await writeFile(join(fetched, CONTENTS), (await readdir(fetched)).join('\n'));
    if (existsSync(folder) && !(await hasJars(folder))) await rm(folder, { recursive: true, force: true });
    await rename(fetched, folder).catch(async (error) => {
      // Another command may have been quicker.
      if (!(await hasJars(folder))) throw error;
    });
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

function pom(version: string): string {
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>firmtruss</groupId>
  <artifactId>local-neo4j</artifactId>
  <version>1</version>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${version}</version>
    </dependency>
  </dependencies>
</project>
`;
}
