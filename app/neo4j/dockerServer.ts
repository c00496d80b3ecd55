import { createHash } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { DockerRoute } from './chooseRoute.js';
import { type Instance, preparePlugins, type RunningNeo4j, STOP_SECONDS, untilStarted } from './instance.js';
import { programFailure, runProgram } from './programs.js';
import { imageSettings } from './settings.js';

/** `neo4j` comes first, because the image tells a folder's owner by name. */
const ROOTLESS_ACCOUNTS = {
  passwd: 'neo4j:x:0:0::/var/lib/neo4j:/bin/bash\nroot:x:0:0::/root:/bin/bash\n',
  group: 'neo4j:x:0:\nroot:x:0:\n',
};

/** Starts Neo4j in its official image, on the same folders as the Java route, and waits until it takes queries. */
export async function startWithDocker(
  route: DockerRoute,
  instance: Instance,
  { say, signal }: { say: (line: string) => void; signal: AbortSignal },
): Promise<RunningNeo4j> {
  const { docker, version, rootless } = route;
  const { folder, port, password, memory, extension } = instance;
  const image = await fetchImage(route, say, signal);
  const name = containerName(folder);
  const args = ['run', '--detach', '--name', name, '--publish', `127.0.0.1:${port}:7687`];
  args.push(...(await ownershipArguments(folder, rootless)));
  for (const part of ['data', 'logs']) {
    await mkdir(join(folder, part), { recursive: true });
    args.push('--mount', bindMount(join(folder, part), `/${part}`));
  }
  const plugins = await preparePlugins(instance);
  if (extension) args.push('--mount', bindMount(plugins, '/plugins'));
  const settings = {
    ...imageSettings(version, memory),
    NEO4J_server_bolt_advertised__address: `127.0.0.1:${port}`,
    NEO4J_AUTH: `neo4j/${password}`,
  };
  // By name alone: the values go through the environment, since any user can read a command line.
  for (const key of Object.keys(settings)) args.push('--env', key);

  await remove(docker, name);
  // Not cut short by the signal, for the engine would start the container all the same.
  const { ok, output } = await runProgram(docker, [...args, image], { env: { ...process.env, ...settings } });
  if (!ok) {
    await remove(docker, name);
    throw programFailure('Docker could not start Neo4j.', output);
  }
  const running = runningContainer(docker, name);
  await untilStarted(running, signal);
  return running;
}

/** The name of the release's image, which is here once this returns. */
export async function fetchImage(
  { docker, version }: DockerRoute,
  say: (line: string) => void,
  signal?: AbortSignal,
): Promise<string> {
  const image = `neo4j:${version}-community`;
  if ((await runProgram(docker, ['image', 'inspect', image], { signal })).ok) return image;
  say(`Fetching the Docker image ${image}, once.`);
  const { ok, output } = await runProgram(docker, ['pull', '--quiet', image], { signal });
  if (!ok) throw programFailure(`Docker could not fetch ${image}.`, output);
  return image;
}

/**
 * Makes the files that Neo4j writes the user's own. Under a rootless engine the user is the container's root, but the
 * image, started as root, gives its folders to the account `neo4j` and runs as that. So there that account gets id 0.
 */
async function ownershipArguments(folder: string, rootless: boolean): Promise<string[]> {
  if (!process.getuid) return [];
  if (!rootless) return ['--user', `${process.getuid()}:${process.getgid?.()}`];
  await mkdir(join(folder, 'conf'), { recursive: true });
  const args: string[] = [];
  for (const [name, text] of Object.entries(ROOTLESS_ACCOUNTS)) {
    await writeFile(join(folder, 'conf', name), text);
    args.push('--mount', `${bindMount(join(folder, 'conf', name), `/etc/${name}`)},readonly`);
  }
  return args;
}

/** The value of `--mount`, which is a row of CSV. */
export function bindMount(source: string, target: string): string {
  return `type=bind,"source=${source.replaceAll('"', '""')}",target=${target}`;
}

/** The container on this folder that an earlier process started and left behind, if there is one. */
export async function findLeftContainer(docker: string, folder: string): Promise<RunningNeo4j | undefined> {
  const name = containerName(folder);
  const { stdout } = await runProgram(docker, ['container', 'inspect', '--format', '{{.State.Running}}', name]);
  return stdout.trim() === 'true' ? runningContainer(docker, name) : undefined;
}

function runningContainer(docker: string, name: string): RunningNeo4j {
  const ended = runProgram(docker, ['wait', name]).then(() => {});
  return {
    ended,
    log: async () => (await runProgram(docker, ['logs', name])).output,
    async stop() {
      await runProgram(docker, ['stop', '-t', String(STOP_SECONDS), name]);
      await remove(docker, name);
      await ended;
    },
  };
}

async function remove(docker: string, name: string): Promise<void> {
  await runProgram(docker, ['rm', '--force', name]);
}

function containerName(folder: string): string {
  return `firmtruss-neo4j-${createHash('sha256').update(folder).digest('hex').slice(0, 12)}`;
}
