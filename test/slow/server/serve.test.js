// `firmtruss serve` as a process of its own.
import { execSync, spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { hasExample, loadExampleOnce } from '../../../dist/app/server/example.js';
import { relayTo, send, stackForTest } from '../../support/http.js';
import { until, workplace } from '../../support/neo4jCommand.js';
import { client, eventually, otherProgram, USER_ERRORS } from '../../support/stack.js';

const MAIN = fileURLToPath(new URL('../../../dist/app/main.js', import.meta.url));

const connection = inject('neo4j');
const other = otherProgram(connection);
beforeAll(() => other.wipe());
afterAll(async () => {
  await other.wipe();
  await other.close();
});

/** In a process group of its own, as a terminal would start it. */
function serve({ folder, env }, settings, ...flags) {
  const child = spawn(process.execPath, [MAIN, 'serve', ...flags], {
    cwd: folder,
    env: { ...env, HOST: undefined, PORT: '0', ...settings },
    detached: true,
  });
  onTestFinished(() => child.kill('SIGKILL'));
  const command = {
    stdout: '',
    stderr: '',
    exited: new Promise((resolve) => child.on('close', (code, signal) => resolve(code ?? signal))),
    async url() {
      await until(() => command.stdout.includes('Ctrl-C') || child.stdout.closed);
      expect(command.stdout, command.stderr).toContain('Ctrl-C');
      return /http:\/\/127\.0\.0\.1:\d+/.exec(command.stdout)[0];
    },
    end(signal) {
      process.kill(-child.pid, signal);
      return command.exited;
    },
  };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (command[name] += text));
  return command;
}

test.skipIf(process.env.NEO4J_URI)(
  'with nothing set up, it answers the query that it prints, and Ctrl-C leaves no process',
  async () => {
    const place = workplace();
    const command = serve(
      place,
      { FIRMTRUSS_NEO4J_HEAP: '512m', JAVA_TOOL_OPTIONS: '-XX:TieredStopAtLevel=1' },
      '--example',
    );
    await command.url();
    const printed = /A query to try:\n([\s\S]*?)\n\n/.exec(command.stdout)[1];
    const { data } = JSON.parse(execSync(printed, { stdio: 'pipe', env: { ...process.env, no_proxy: '*' } }));
    expect(data.graph.community.community.vertices.nodes).toContainEqual({ name: 'Mira Saltmarsh' });
    expect(await command.end('SIGINT')).toBe(0);
    expect(command.stderr).not.toMatch(/^\{/m);
    await until(async () => (await place.processes()).length === 0);
    expect(command.stdout + command.stderr).not.toContain(place.settings().NEO4J_PASSWORD);
  },
);

test('it starts while Neo4j is away, recovers, and puts no example in a database of the user’s', async () => {
  const relay = await relayTo(connection);
  const settings = { NEO4J_URI: relay.uri, NEO4J_USERNAME: connection.username, NEO4J_PASSWORD: connection.password };
  const command = serve(workplace(), settings, '--example');
  const url = await command.url();
  const reason = 'Neo4j cannot be reached. Check that it is running, and that NEO4J_URI names it.';
  await until(() => command.stderr.includes(reason));
  expect((await send(`${url}/healthz`)).status).toBe(200);
  expect(await send(`${url}/readyz`)).toMatchObject({ status: 503, json: { reason } });
  expect(await client(url).graphError('any', 'name')).toEqual({ code: 'DATABASE_UNAVAILABLE', message: reason });

  relay.open = true;
  await eventually(async () => (await send(`${url}/readyz`)).status === 200);
  expect(await client(url).ask('{ graphs { name } }')).toEqual({ graphs: [] });
  expect(await command.end('SIGTERM')).toBe(0);
  const lines = command.stderr.trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line).msg)).toEqual([
    expect.stringContaining('the example is not loaded'),
    'Listening',
    'Not ready',
    'Ready',
    'Stopping',
  ]);
  expect(command.stdout + command.stderr).not.toContain(connection.password);
});

test('a port in use and a bad setting are refused before Neo4j is started', async () => {
  const { port } = await relayTo(connection);
  const place = workplace({ bare: true });
  const taken = serve(place, { PORT: String(port) });
  const open = serve(place, { HOST: '0.0.0.0' });
  expect([await taken.exited, await open.exited]).toEqual([1, 2]);
  expect(taken.stderr).toMatch(new RegExp(`^firmtruss: Port ${port} of 127.0.0.1 is in use\\. .*PORT=\\d+\\.\n$`));
  expect(open.stderr).toMatch(/^firmtruss: HOST is "0.0.0.0", .*--allow-unauthenticated`\.\n$/);
});

test('the example is as its notes say, and stays deleted', async () => {
  const stack = await stackForTest(connection);
  const { folder } = workplace();
  await loadExampleOnce(stack.service, folder, () => {});
  expect(await hasExample(stack.service)).toBe(true);
  const size = async (options) => {
    const fields = `attributedCommunity(query: ["mira"], k: 4, lambda: 2, ${options}) { community { vertexCount } }`;
    return (await stack.graph('example', fields)).attributedCommunity.community.vertexCount;
  };
  expect([await size('p: "-Infinity"'), await size('p: 1, within: MAXIMAL')]).toEqual([7, 21]);

  await stack.mutate(`mutation { graphDelete(name: "example") { ${USER_ERRORS} } }`);
  await loadExampleOnce(stack.service, folder, () => {});
  expect(await hasExample(stack.service)).toBe(false);
});
