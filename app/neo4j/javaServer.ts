import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync } from 'node:fs';
import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JavaRoute } from './chooseRoute.js';
import { commandLines } from './commandLines.js';
import { type Instance, preparePlugins, type RunningNeo4j, STOP_SECONDS, untilStarted } from './instance.js';
import { programFailure, runProgram, sendSignal } from './programs.js';
import { serverSettings } from './settings.js';
import { isCalendarVersion } from './version.js';

const JAVA_OPTIONS = [
  '--add-opens=java.base/java.nio=ALL-UNNAMED',
  '--add-opens=java.base/java.io=ALL-UNNAMED',
  '--add-opens=java.base/sun.nio.ch=ALL-UNNAMED',
  '-Dfile.encoding=UTF-8',
];

interface StartOptions {
  readonly signal?: AbortSignal;
  readonly javaOptions?: readonly string[];
  readonly settings?: Record<string, string>;
}

/** Starts Neo4j as a child process, and waits until it takes queries. */
export async function startWithJava(
  route: JavaRoute,
  instance: Instance,
  { signal, javaOptions = [], settings = {} }: StartOptions = {},
): Promise<RunningNeo4j & { pid: number }> {
  const { folder } = instance;
  await writeConfiguration(instance, { ...serverSettings(route.version, instance.memory), ...settings });
  await preparePlugins(instance);
  if (!existsSync(join(folder, 'data', 'databases', 'system'))) {
    await runAdmin(route, folder, ['dbms', 'set-initial-password', instance.password], signal);
  }

  // A file and not a pipe, because Neo4j may outlive this process.
  const output = openSync(consoleLog(folder), 'w');
  const child = spawn(
    route.java.program,
    [
      ...JAVA_OPTIONS,
      '-Xms128m',
      `-Xmx${instance.memory.heap}m`,
      '-XX:+ExitOnOutOfMemoryError',
      ...javaOptions,
      // The plugins by a relative path, as the home's may hold the delimiter.
      ...['-cp', [join(route.jars, '*'), join('plugins', '*')].join(delimiter)],
      `org.neo4j.server.${isCalendarVersion(route.version) ? 'Neo4jCommunity' : 'CommunityEntryPoint'}`,
      `--home-dir=${folder}`,
      `--config-dir=${join(folder, 'conf')}`,
      '--console-mode',
    ],
    { cwd: folder, stdio: ['ignore', output, output], windowsHide: true },
  );
  closeSync(output);
  const ended = new Promise<void>((resolve) => child.on('exit', () => resolve()).on('error', () => resolve()));
  const running = runningJava(folder, ended, (name) => child.kill(name));
  await untilStarted(running, signal);
  return { ...running, pid: child.pid as number };
}

/** The Neo4j on this folder that an earlier process started and left behind, if there is one. */
export async function findLeftJava(folder: string): Promise<RunningNeo4j | undefined> {
  const mark = ` --home-dir=${folder} --config-dir=`;
  const isOurs = (line: string) => / org\.neo4j\.server\.\w+ /.test(line) && line.includes(mark);
  const pid = [...(await commandLines())].find(([other, line]) => isOurs(line) && sendSignal(other, 0))?.[0];
  if (pid === undefined) return undefined;
  // It is no child of ours, so its id is free for reuse the moment it ends: look again before every signal.
  const isAlive = async () => isOurs((await commandLines(pid)).get(pid) ?? '');
  const ended = (async () => {
    while (await isAlive()) await sleep(250);
  })();
  return runningJava(folder, ended, async (name) => (await isAlive()) && sendSignal(pid, name));
}

function runningJava(folder: string, ended: Promise<void>, send: (name: NodeJS.Signals) => unknown): RunningNeo4j {
  return {
    ended,
    log: () => readFile(consoleLog(folder), 'utf8').catch(() => ''),
    async stop() {
      send('SIGTERM');
      const impatience = setTimeout(() => send('SIGKILL'), STOP_SECONDS * 1000);
      await ended;
      clearTimeout(impatience);
    },
  };
}

function consoleLog(folder: string): string {
  return join(folder, 'logs', 'console.log');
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

async function writeConfiguration({ folder, port }: Instance, given: Record<string, string>): Promise<void> {
  const settings = {
    ...given,
    'server.bolt.listen_address': `127.0.0.1:${port}`,
    'server.bolt.advertised_address': `127.0.0.1:${port}`,
  };
  const lines = Object.entries(settings).map(([key, value]) => `${key}=${value}\n`);
  for (const name of ['conf', 'logs']) await mkdir(join(folder, name), { recursive: true });
  await writeFile(join(folder, 'conf', 'neo4j.conf'), ['# firmtruss writes this file at every start.\n', ...lines]);
}
