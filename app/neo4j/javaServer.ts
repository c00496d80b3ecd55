import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JavaRoute } from './chooseRoute.js';
import { type Instance, type RunningNeo4j, STARTED, STOP_SECONDS } from './instance.js';
import { programFailure, runProgram } from './programs.js';
import { serverSettings } from './settings.js';
import { isCalendarVersion } from './version.js';

const JAVA_OPTIONS = [
  '--add-opens=java.base/java.nio=ALL-UNNAMED',
  '--add-opens=java.base/java.io=ALL-UNNAMED',
  '--add-opens=java.base/sun.nio.ch=ALL-UNNAMED',
  '-Dfile.encoding=UTF-8',
];

/** Starts Neo4j as a child process, and waits until it takes queries. */
export async function startWithJava(
  route: JavaRoute,
  instance: Instance,
  { signal, javaOptions = [] }: { signal?: AbortSignal; javaOptions?: readonly string[] } = {},
): Promise<RunningNeo4j & { pid: number }> {
  const { folder } = instance;
  await writeConfiguration(route.version, instance);
  if (!existsSync(join(folder, 'data', 'databases', 'system'))) {
    await runAdmin(route, folder, ['dbms', 'set-initial-password', instance.password], signal);
  }

  // A file and not a pipe, because Neo4j may outlive this process.
  const log = join(folder, 'logs', 'console.log');
  const output = openSync(log, 'w');
  const child = spawn(
    route.java.program,
    [
      ...JAVA_OPTIONS,
      '-Xms128m',
      `-Xmx${instance.memory.heap}m`,
      '-XX:+ExitOnOutOfMemoryError',
      ...javaOptions,
      ...['-cp', join(route.jars, '*')],
      `org.neo4j.server.${isCalendarVersion(route.version) ? 'Neo4jCommunity' : 'CommunityEntryPoint'}`,
      `--home-dir=${folder}`,
      `--config-dir=${join(folder, 'conf')}`,
      '--console-mode',
    ],
    { cwd: folder, stdio: ['ignore', output, output], windowsHide: true },
  );
  closeSync(output);
  let alive = true;
  const ended = new Promise<unknown>((resolve) => child.on('exit', resolve).on('error', resolve)).then(() => {
    alive = false;
  });
  const stop = async () => {
    child.kill('SIGTERM');
    const impatience = setTimeout(() => child.kill('SIGKILL'), STOP_SECONDS * 1000);
    await ended;
    clearTimeout(impatience);
  };

  while (alive && !signal?.aborted) {
    if (STARTED.test(await readFile(log, 'utf8'))) return { pid: child.pid as number, ended, stop };
    await sleep(50);
  }
  await stop();
  signal?.throwIfAborted();
  throw programFailure(`Neo4j did not start. Its log is ${log}`, await readFile(log, 'utf8'));
}

/** Runs `neo4j-admin`. Its arguments go through a private file, since any user can read a command line. */
export async function runAdmin(route: JavaRoute, folder: string, args: string[], signal?: AbortSignal): Promise<void> {
  const file = join(folder, 'admin-arguments');
  const quoted = args.map((arg) => `"${arg.replace(/["\\]/g, '\\$&')}"`);
  await writeFile(file, ['org.neo4j.cli.AdminTool', ...quoted].join('\n'), { mode: 0o600 });
  try {
    const { ok, output } = await runProgram(
      route.java.program,
      [...JAVA_OPTIONS, '-XX:TieredStopAtLevel=1', '-cp', join(route.jars, '*'), `@${file}`],
      { cwd: folder, env: { ...process.env, NEO4J_HOME: folder, NEO4J_CONF: join(folder, 'conf') }, signal },
    );
    if (!ok) throw programFailure(`neo4j-admin ${args[0]} ${args[1]} failed.`, output);
  } finally {
    await rm(file, { force: true });
  }
}

async function writeConfiguration(version: string, { folder, port, memory }: Instance): Promise<void> {
  const settings = {
    ...serverSettings(version, memory),
    'server.bolt.listen_address': `127.0.0.1:${port}`,
    'server.bolt.advertised_address': `127.0.0.1:${port}`,
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
  for (const name of ['conf', 'logs']) await mkdir(join(folder, name), { recursive: true });
  await writeFile(join(folder, 'conf', 'neo4j.conf'), ['# firmtruss writes this file at every start.\n', ...lines]);
}
