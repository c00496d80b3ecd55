import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chooseRoute } from '../../dist/app/neo4j/chooseRoute.js';
import { loopbackConnection } from '../../dist/app/neo4j/connection.js';
import { buildExtension } from '../../dist/app/neo4j/extension.js';
import { freePort } from '../../dist/app/neo4j/instance.js';
import { runAdmin, startWithJava } from '../../dist/app/neo4j/javaServer.js';
import { sendSignal } from '../../dist/app/neo4j/programs.js';
import { chosenMemory, wantsFeed } from '../../dist/app/neo4j/settings.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';

const REAPER = fileURLToPath(new URL('neo4jReaper.js', import.meta.url));
const SMALL = { FIRMTRUSS_NEO4J_HEAP: '1g', FIRMTRUSS_NEO4J_PAGE_CACHE: '512m' };
const QUICK_START = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmn128m'];

/**
 * A private, empty Neo4j, through Java or else through testcontainers. Call `dispose()` when done.
 *
 * - `stop()` shuts it down cleanly, `kill()` with SIGKILL, and `start()` brings it back on the same port.
 * - `dump(folder)` and `load(folder)` run neo4j-admin on `folder/neo4j.dump`, while it is stopped.
 *
 * It has the change feed unless `feed` or FIRMTRUSS_NEO4J_FEED is false. Only Java takes `javaOptions`,
 * the jars of further `plugins`, and settings for `start`.
 * Under vitest it is small and quick to start. Elsewhere, as in a benchmark, it is tuned like the local Neo4j.
 */
export async function startNeo4j({
  small = Boolean(process.env.VITEST),
  feed = wantsFeed(process.env),
  javaOptions = [],
  plugins = [],
} = {}) {
  const route = await chooseRoute(chosenVersion(process.env), process.env, console.error);
  const instance = {
    port: await freePort(),
    password: randomBytes(16).toString('hex'),
    memory: chosenMemory({ ...(small && SMALL), ...process.env }),
    extension: feed ? await buildExtension(route, { env: process.env, say: console.error }) : undefined,
  };
  const server =
    route.through === 'Java'
      ? javaServer(route, instance, [...(small ? QUICK_START : []), ...javaOptions], plugins)
      : (await import('./neo4jContainer.js')).containerServer(route, instance);
  try {
    await server.start();
  } catch (error) {
    await server.dispose();
    throw error;
  }
  return { connection: loopbackConnection(instance.port, instance.password), ...server };
}

function javaServer(route, instance, javaOptions, plugins) {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-neo4j-'));
  const reaper = spawn(process.execPath, [REAPER, folder], { detached: true, stdio: ['pipe', 'ignore', 'ignore'] });
  for (const jar of plugins) cpSync(jar, join(folder, 'plugins', basename(jar)));
  const reaped = once(reaper, 'exit');
  reaper.unref();
  let running;

  async function kill() {
    if (running) sendSignal(running.pid, 'SIGKILL');
    await running?.ended;
  }

  return {
    kill,
    async start(settings) {
      if (running) return;
      running = await startWithJava(route, { ...instance, folder }, { javaOptions, settings });
      running.ended.then(() => (running = undefined));
    },
    async stop() {
      await running?.stop();
    },
    async dump(to) {
      mkdirSync(to, { recursive: true });
      await runAdmin(route, folder, [
        'database',
        'dump',
        'neo4j',
        `--to-path=${resolve(to)}`,
        '--overwrite-destination',
      ]);
    },
    async load(from) {
      const source = `--from-path=${resolve(from)}`;
      await runAdmin(route, folder, ['database', 'load', 'neo4j', source, '--overwrite-destination']);
    },
    async dispose() {
      await kill();
      reaper.ref();
      reaper.stdin.destroy();
      await reaped;
    },
  };
}
