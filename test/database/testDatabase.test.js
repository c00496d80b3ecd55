import neo4j from 'neo4j-driver';
import { afterAll, afterEach, expect, inject, test, vi } from 'vitest';
import { serverSettings } from '../../dist/app/neo4j/settings.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';
import setup from '../support/neo4jSetup.js';

const connection = inject('neo4j');
const { uri, username, password, database } = connection;
const driver = neo4j.driver(uri, neo4j.auth.basic(username, password));
const rows = async (statement) => (await driver.executeQuery(statement, {}, { database })).records.map((r) => [...r]);

afterEach(() => vi.unstubAllEnvs());
afterAll(() => driver.close());

test.skipIf(process.env.NEO4J_URI)('the throw-away Neo4j is the chosen release, and reports to nobody', async () => {
  const version = chosenVersion(process.env);
  expect(await rows('CALL dbms.components() YIELD versions RETURN versions[0] LIMIT 1')).toEqual([[version]]);
  // Neo4j is told to overlook keys that it does not know, so a misspelt one would show only here.
  const switchedOff = Object.entries(serverSettings(version, {})).filter(([, value]) => value === 'false');
  const inEffect = Object.fromEntries(await rows('SHOW SETTINGS YIELD name, value'));
  expect(switchedOff.map(([key]) => [key, inEffect[key]])).toEqual(switchedOff);
});

test('a database of the user’s that holds data is used only with FIRMTRUSS_TEST_WIPE=1', async () => {
  const settings = { NEO4J_URI: uri, NEO4J_USERNAME: username, NEO4J_PASSWORD: password, NEO4J_DATABASE: database };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
  const project = { provide: vi.fn() };
  await rows('CREATE (:Precious)');
  try {
    vi.stubEnv('FIRMTRUSS_TEST_WIPE', undefined);
    await expect(setup(project)).rejects.toThrow(`the one at ${uri} is not empty`);
    vi.stubEnv('FIRMTRUSS_TEST_WIPE', '1');
    await setup(project);
    expect(project.provide.mock.calls).toEqual([
      ['neo4j', connection],
      ['feed', inject('feed')],
    ]);
  } finally {
    await rows('MATCH (n:Precious) DELETE n');
  }
});
