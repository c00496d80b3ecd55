// Builds the change feed's jar from extension/, once for each release of Neo4j and of that source.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdir, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join } from 'node:path';
import { packageFile } from '../../src/packageFile.js';
import { cacheFolder, type Environment } from '../environment.js';
import type { DockerRoute, JavaRoute } from './chooseRoute.js';
import { bindMount, fetchImage } from './dockerServer.js';
import { EXTENSION_JAR } from './instance.js';
import { findMaven } from './jars.js';
import { type Outcome, programFailure, runProgram } from './programs.js';
import { wantsFeed } from './settings.js';
import { zip } from './zip.js';

const PACKAGE = 'firmtruss/feed';
const FACTORY_FILE = 'META-INF/services/org.neo4j.kernel.extension.ExtensionFactory';
/** Eclipse's compiler, for a Java runtime that has none. It runs on Java 17. */
const COMPILER = 'org.eclipse.jdt:ecj:3.40.0';
const OPTIONS = ['-proc:none', '-nowarn', '-encoding', 'UTF-8', '-source', '17', '-target', '17', '-d', 'classes'];

interface Occasion {
  env: Environment;
  say: (line: string) => void;
  signal?: AbortSignal;
}

/** The jar for the local Neo4j. Undefined where it is turned off or cannot be built: servers then scan. */
export async function localExtension(route: JavaRoute | DockerRoute, occasion: Occasion): Promise<string | undefined> {
  if (!wantsFeed(occasion.env)) return undefined;
  return buildExtension(route, occasion).catch((error: Error) => {
    occasion.signal?.throwIfAborted();
    occasion.say(`${error.message}\nNeo4j starts without it, and other programs' writes are found by scans.`);
    return undefined;
  });
}

/** The jar's path in the cache. It appears whole or not at all. */
export async function buildExtension(route: JavaRoute | DockerRoute, occasion: Occasion): Promise<string> {
  const source = packageFile(`extension/${PACKAGE}`);
  const notice = await readFile(packageFile('extension/NOTICE'));
  const names = (await readdir(source)).filter((name) => name.endsWith('.java')).sort();
  const hash = createHash('sha256').update(notice);
  for (const name of names) hash.update(await readFile(join(source, name)));
  const jar = join(
    cacheFolder(occasion.env),
    `feed-${route.version}-${hash.digest('hex').slice(0, 12)}`,
    EXTENSION_JAR,
  );
  if (existsSync(jar)) return jar;

  occasion.say(`Building the change feed for Neo4j ${route.version}, once.`);
  await mkdir(cacheFolder(occasion.env), { recursive: true });
  const work = await mkdtemp(`${dirname(jar)}-partial-`);
  try {
    await cp(source, work, { recursive: true });
    await mkdir(join(work, 'classes'));
    const args = [...OPTIONS, ...names];
    const { ok, output } = await (route.through === 'Java'
      ? compileWithJava(route, work, args, occasion)
      : compileWithDocker(route, work, args, occasion));
    if (!ok) throw programFailure(`The change feed could not be built for Neo4j ${route.version}.`, output);

    const classes = join(work, 'classes', PACKAGE);
    const files: [string, Buffer][] = [
      ['META-INF/NOTICE', notice],
      [FACTORY_FILE, Buffer.from('firmtruss.feed.FeedExtension\n')],
    ];
    for (const name of (await readdir(classes)).sort())
      files.push([`${PACKAGE}/${name}`, await readFile(join(classes, name))]);
    await writeFile(join(work, EXTENSION_JAR), zip(files), { flush: true });
    await mkdir(dirname(jar), { recursive: true });
    await rename(join(work, EXTENSION_JAR), jar);
    return jar;
  } finally {
    await rm(work, { recursive: true, force: true });
  }
}

async function compileWithJava(
  { java, jars }: JavaRoute,
  work: string,
  args: readonly string[],
  { env, signal }: Occasion,
): Promise<Outcome> {
  const options = { cwd: work, env: { ...env, JAVA_HOME: java.home }, signal };
  // Either compiler takes the class path that it runs on, where the launcher has expanded the star.
  const compile = (main: string) =>
    runProgram(java.program, ['-XX:TieredStopAtLevel=1', '-cp', classPath(jars), main, ...args], options);
  const own = await compile('com.sun.tools.javac.Main');
  const maven = findMaven(env);
  if (own.ok || !maven || !own.output.includes('ClassNotFoundException')) return own;
  const copy = ['org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy', `-Dartifact=${COMPILER}`];
  const fetched = await runProgram(
    maven,
    ['--batch-mode', '--quiet', '--strict-checksums', ...copy, '-DoutputDirectory=compiler'],
    options,
  );
  return fetched.ok ? compile('org.eclipse.jdt.internal.compiler.batch.Main') : fetched;
}

function classPath(jars: string): string {
  return [join(jars, '*'), join('compiler', '*')].join(delimiter);
}

/** With the compiler and the jars of Neo4j's own image. */
async function compileWithDocker(
  route: DockerRoute,
  work: string,
  args: readonly string[],
  { say, signal }: Occasion,
): Promise<Outcome> {
  const image = await fetchImage(route, say, signal);
  const user = process.getuid && !route.rootless ? ['--user', `${process.getuid()}:${process.getgid?.()}`] : [];
  const container = ['--rm', '--network', 'none', ...user, '--mount', bindMount(work, '/work'), '--workdir', '/work'];
  const compiler = ['-cp', '/var/lib/neo4j/lib/*', 'com.sun.tools.javac.Main', ...args];
  return runProgram(route.docker, ['run', ...container, '--entrypoint', 'java', image, ...compiler], { signal });
}
