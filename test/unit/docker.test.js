// What can be shown with no Docker engine. docs/neo4j.md says what that leaves out.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BoundPorts, GenericContainer } from 'testcontainers';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { containerServer } from '../support/neo4jContainer.js';
import { documentedSettings } from '../support/releases.js';

const ROOT = join(import.meta.dirname, '../..');

describe('docker-compose.yml', () => {
  const { services } = parse(readFileSync(join(ROOT, 'docker-compose.yml'), 'utf8'));

  test('passes on every documented setting of the server', () => {
    const ofServer = (name) => /^FIRMTRUSS_(?!HOME$|NEO4J_|DATA$|TEST_)/.test(name);
    const settings = Object.keys(documentedSettings(ROOT)).filter(ofServer);
    expect(settings).toContain('FIRMTRUSS_ALLOWED_HOSTS');
    expect(settings.filter((name) => !(name in services.api.environment))).toEqual([]);
  });

  test('starts Neo4j only once the password that it gets has been checked', () => {
    const { neo4j, api, 'check-password': check } = services;
    expect(neo4j.depends_on).toEqual({ 'check-password': { condition: 'service_completed_successfully' } });
    const { PASSWORD } = check.environment;
    expect([neo4j.environment.NEO4J_AUTH, api.environment.NEO4J_PASSWORD]).toEqual([`neo4j/${PASSWORD}`, PASSWORD]);
    expect(check.restart).toBe('no');
  });

  test
    .skipIf(process.platform === 'win32')
    .each([
      ...['neo4j', 'seven77', 'with/slash', 'password/true', '-leading', '@@leading'].map((password) => [password, 1]),
      ...['firmtruss', 'eight888', 'a "$(b)" * c', '@in-the-middle'].map((password) => [password, 0]),
    ])('the check of %j exits with %d', (PASSWORD, code) => {
    // Compose turns each $$ into $.
    const [shell, ...args] = services['check-password'].entrypoint.map((word) => word.split('$$').join('$'));
    // With a socket as its input, bash would read .bashrc.
    const options = { env: { PATH: process.env.PATH, PASSWORD }, stdio: ['ignore', 'pipe', 'pipe'], encoding: 'utf8' };
    const { status, stderr } = spawnSync(shell, args, options);
    expect([status, stderr]).toEqual([code, code ? expect.stringMatching(/^NEO4J_PASSWORD needs 8 characters/) : '']);
  });
});

test('the tests’ container has the ports that Neo4jContainer asks for, on loopback alone', async () => {
  let bindings;
  // In place of the engine: a container has the ports that were bound, narrowed as testcontainers narrows them.
  const start = vi.spyOn(GenericContainer.prototype, 'start').mockImplementation(async function () {
    bindings = this.hostConfig.PortBindings;
    const bound = new BoundPorts();
    for (const [port, [{ HostPort }]] of Object.entries(bindings)) bound.setBinding(port, Number(HostPort) || 40_000);
    return { getMappedPort: (port) => bound.filter(this.exposedPorts).getBinding(port) };
  });
  onTestFinished(() => start.mockRestore());
  const instance = { port: 20_001, password: 'password', memory: { heap: 512, pageCache: 128 } };
  await containerServer({ version: '5.26.30' }, instance).start();
  expect(bindings['7687/tcp']).toEqual([{ HostIp: '127.0.0.1', HostPort: '20001' }]);
  expect(
    Object.values(bindings)
      .flat()
      .filter(({ HostIp }) => HostIp !== '127.0.0.1'),
  ).toEqual([]);
});
