import { chmodSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { Neo4jContainer } from '@testcontainers/neo4j';
import { EXTENSION_JAR } from '../../dist/app/neo4j/instance.js';
import { runProgram } from '../../dist/app/neo4j/programs.js';
import { imageSettings } from '../../dist/app/neo4j/settings.js';

/** The Docker route of `startNeo4j`. Every start is a new container on the same volume and port. */
export function containerServer({ docker, version }, { port, password, memory, extension }) {
  const image = `neo4j:${version}-community`;
  const volume = `firmtruss-test-${process.pid}-${port}`;
  let container;

  async function run(...args) {
    const { ok, output } = await runProgram(docker, args);
    if (!ok) throw new Error(`docker ${args[0]} failed: ${output}`);
  }

  function admin(folder, ...args) {
    const mounts = ['--volume', `${volume}:/data`, '--volume', `${resolve(folder)}:/dumps`];
    return run('run', '--rm', ...mounts, image, 'neo4j-admin', 'database', ...args, '--overwrite-destination');
  }

  async function stopWithin(timeout) {
    await container?.stop({ timeout, removeVolumes: false });
    container = undefined;
  }

  async function kill() {
    if (container) await run('kill', container.getId());
    await stopWithin(0);
  }

  return {
    kill,
    stop: () => stopWithin(120_000),
    async start() {
      container ??= await new LoopbackContainer(image, port, volume, extension)
        .withPassword(password)
        .withEnvironment(imageSettings(version, memory))
        .start();
    },
    async dump(to) {
      mkdirSync(to, { recursive: true });
      chmodSync(to, 0o777); // The image writes as a user of its own.
      await admin(to, 'dump', 'neo4j', '--to-path=/dumps');
    },
    load: (from) => admin(from, 'load', 'neo4j', '--from-path=/dumps'),
    async dispose() {
      await kill();
      await run('volume', 'rm', '--force', volume);
    },
  };
}

/** testcontainers would publish a new port at each start, on every interface. */
class LoopbackContainer extends Neo4jContainer {
  constructor(image, port, volume, extension) {
    super(image);
    this.hostConfig.PortBindings = {
      '7687/tcp': [{ HostIp: '127.0.0.1', HostPort: String(port) }],
      // HTTP is off, but a started Neo4jContainer looks this port up, and throws without it.
      '7474/tcp': [{ HostIp: '127.0.0.1', HostPort: '0' }],
    };
    this.hostConfig.Binds = [`${volume}:/data`, ...(extension ? [`${extension}:/plugins/${EXTENSION_JAR}:ro`] : [])];
  }
}
