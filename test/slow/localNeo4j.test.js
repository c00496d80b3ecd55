import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import neo4j from 'neo4j-driver';
import { expect, test } from 'vitest';
import { hasJars, jarFolder } from '../../dist/app/neo4j/jars.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';
import { until, workplace } from '../support/neo4jCommand.js';

const throughJava = await hasJars(jarFolder(chosenVersion(process.env), process.env));
const SERVER = /org\.neo4j\.server/;

async function query({ NEO4J_URI, NEO4J_USERNAME, NEO4J_PASSWORD }, statement) {
  const driver = neo4j.driver(NEO4J_URI, neo4j.auth.basic(NEO4J_USERNAME, NEO4J_PASSWORD));
  try {
    // No retries: "ready" must mean ready.
    return (await driver.session().run(statement)).records.map((record) => record.get(0));
  } finally {
    await driver.close();
  }
}

// One story, because every start of a JVM costs seconds. localNeo4jSupervisor.test.js has the cases that need none.
test.runIf(throughJava && process.platform !== 'win32')(
  'the local Neo4j keeps its data through interruptions, crashes and stops, and leaves no process',
  async () => {
    const place = workplace();
    place.env.JDK_JAVA_OPTIONS = '-XX:TieredStopAtLevel=1';
    place.env.FIRMTRUSS_NEO4J_FEED = undefined;
    const servers = async () => (await place.processes(SERVER)).map(([pid]) => pid);

    // Ctrl-C while the very first start is creating the store.
    const interrupted = place.db();
    await until(async () => {
      for (const [, line] of await place.processes()) expect(line).not.toMatch(/[0-9a-f]{48}/);
      return existsSync(join(place.home, 'neo4j', 'data', 'databases', 'system', 'neostore'));
    });
    expect(await interrupted.end()).toBe(1);
    expect(interrupted.output).toContain('firmtruss: Stopped by SIGINT.');
    expect(await place.processes()).toEqual([]);

    // Two commands at once share one server, which needs no Maven now.
    const [first, second] = await Promise.all([place.db({ PATH: '' }).ready(), place.db().ready()]);
    const settings = place.settings();
    expect(settings).toEqual({
      NEO4J_URI: expect.stringMatching(/^bolt:\/\/127\.0\.0\.1:\d+$/),
      NEO4J_USERNAME: 'neo4j',
      NEO4J_PASSWORD: expect.stringMatching(/^[0-9a-f]{48}$/),
    });
    expect(statSync(join(place.home, 'neo4j.env')).mode & 0o777).toBe(0o600);
    expect(first.output).toContain(settings.NEO4J_URI);
    expect(first.output).not.toContain(settings.NEO4J_PASSWORD);
    expect(await query(settings, 'CALL firmtruss.feed1.positions([]) YIELD watches RETURN watches')).toEqual([{}]);
    await query(settings, 'CREATE (:Note {text: "kept"})');
    await expect(query({ ...settings, NEO4J_PASSWORD: 'neo4j' }, 'RETURN 1')).rejects.toThrow('unauthorized');
    const [server, ...others] = await servers();
    expect(others).toEqual([]);

    // It outlasts the first to leave.
    expect(await first.end()).toBe(0);
    expect(await servers()).toEqual([server]);

    // It comes back on the same port after a crash.
    process.kill(server, 'SIGKILL');
    await second.said('The local Neo4j is back.');
    expect(await query(settings, 'MATCH (n:Note) RETURN n.text')).toEqual(['kept']);

    // With its command and its supervisor killed, it is adopted, and then stopped cleanly.
    const left = await servers();
    await second.end('SIGKILL');
    for (const [pid] of await place.processes(/supervisor\.js/)) process.kill(pid, 'SIGKILL');
    const adopter = await place.db().ready();
    expect(await servers()).toEqual(left);
    expect(await adopter.end('SIGHUP')).toBe(0);
    expect(await place.processes()).toEqual([]);
    expect(readFileSync(join(place.home, 'neo4j', 'logs', 'console.log'), 'utf8')).toMatch(/Stopped\.\n$/);

    const last = await place.db().ready();
    expect(await query(place.settings(), 'MATCH (n:Note) RETURN n.text')).toEqual(['kept']);
    expect(await last.end('SIGTERM')).toBe(0);
    expect(await place.processes()).toEqual([]);
  },
  300_000,
);
