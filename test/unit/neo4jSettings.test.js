import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cacheFolder, homeFolder } from '../../app/environment.ts';
import { commandLines } from '../../app/neo4j/commandLines.ts';
import { installAdvice } from '../../app/neo4j/installAdvice.ts';
import { openDatabase } from '../../app/neo4j/openDatabase.ts';
import { chosenMemory } from '../../app/neo4j/settings.ts';
import { chosenVersion } from '../../app/neo4j/version.ts';

const open = (env) => openDatabase(env, () => {}, new AbortController().signal);

describe('NEO4J_URI', () => {
  test('names the database, and nothing is started', async () => {
    const env = { NEO4J_URI: 'neo4j+s://db.example:7687', NEO4J_PASSWORD: 'p', NEO4J_DATABASE: 'films' };
    expect(await open(env)).toMatchObject({
      connection: { uri: env.NEO4J_URI, username: 'neo4j', password: 'p', database: 'films' },
      local: false,
    });
  });

  test.each([
    ['bolt://neo4j:secret@db.example', 'must not hold a user name or password'],
    ['bolt://neo4j:secret/x@db.example', 'must not hold a user name or password'],
    ['secret', 'must look like neo4j://host:7687'],
    ['http://secret.example:7474', 'must look like'],
    ['secret.example:7687', 'must look like'],
    ['bolt://secret.example:99999', 'must look like'],
    ['neo4j://db.example/secret', 'Name the database in NEO4J_DATABASE'],
    ['bolt://db.example?password=secret', 'only with a neo4j scheme'],
  ])('%s is refused without being repeated', async (uri, cause) => {
    const error = await open({ NEO4J_URI: uri }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'BAD_USER_INPUT', message: expect.stringContaining(cause) });
    expect(error.message).not.toContain('secret');
  });
});

test('memory follows the machine, within bounds, unless it is set', () => {
  expect([1, 8, 512].map((gib) => chosenMemory({}, gib * 2 ** 30))).toEqual([
    { heap: 512, pageCache: 256 },
    { heap: 1024, pageCache: 2048 },
    { heap: 8192, pageCache: 8192 },
  ]);
  const set = { FIRMTRUSS_NEO4J_HEAP: '12G', FIRMTRUSS_NEO4J_PAGE_CACHE: '300MiB' };
  expect(chosenMemory(set)).toEqual({ heap: 12288, pageCache: 300 });
  for (const size of ['4', '1m', '-1g', 'lots', '1g\nserver.http.enabled=true']) {
    expect(() => chosenMemory({ FIRMTRUSS_NEO4J_HEAP: size })).toThrow('Give a size of 256m or more');
  }
});

test('the release never goes back on stored data', () => {
  const asking = (version) => ({ FIRMTRUSS_NEO4J_VERSION: version });
  expect(chosenVersion({}, '5.26.9')).toBe('5.26.30');
  expect(chosenVersion({}, '2026.08.1')).toBe('2026.08.1');
  expect(chosenVersion(asking('current'), '5.26.30')).toBe('2026.08.1');
  expect(() => chosenVersion(asking('5.26.30'), '2026.08.1')).toThrow('cannot go back to 5.26.30');
  for (const version of ['4.4.0', 'latest', '../5.26.30']) {
    expect(() => chosenVersion(asking(version))).toThrow('a release from 5.26 on');
  }
});

test('data and downloads go where each system keeps them', () => {
  const folders = (platform) => [homeFolder({}, platform), cacheFolder({ FIRMTRUSS_HOME: 'x' }, platform)];
  const underHome = (...paths) => paths.map((path) => join(homedir(), path));
  expect(folders('linux')).toEqual(underHome('.local/share/firmtruss', '.cache/firmtruss'));
  expect(folders('darwin')).toEqual(underHome('Library/Application Support/firmtruss', 'Library/Caches/firmtruss'));
  expect(folders('win32')).toEqual(underHome('AppData/Local/firmtruss/Data', 'AppData/Local/firmtruss/Cache'));
  expect(homeFolder({ FIRMTRUSS_HOME: 'here' })).toBe(resolve('here'));
});

describe('what to install', () => {
  const lack = { version: '5.26.30', supported: [17, 21], docker: 'missing' };

  test('names what is missing, and the three ways out', () => {
    expect(installAdvice({ ...lack, javaFound: 11 }, 'linux', 'ID=ubuntu\nID_LIKE=debian\n').split('\n')).toEqual([
      'Cannot start Neo4j 5.26.30: the newest Java here is 11, and Docker is not installed. Do one of these:',
      '  - Install Java 17 or 21 and Maven: sudo apt install openjdk-17-jre-headless maven',
      '  - Install and start Docker: https://docs.docker.com/get-docker/',
      '  - Use a Neo4j of your own: set NEO4J_URI, NEO4J_USERNAME and NEO4J_PASSWORD.',
    ]);
  });

  test.each([
    ['darwin', '', {}, 'brew install openjdk@21 maven'],
    ['darwin', '', { javaFound: 17 }, 'Install Maven: brew install maven'],
    ['win32', '', {}, 'choco install temurin21 maven'],
    ['linux', 'ID=debian\nVERSION_ID="13"', {}, 'apt install openjdk-21-jre-headless maven'],
    ['linux', 'ID="rocky"\nID_LIKE="rhel centos fedora"', {}, 'dnf install java-21-openjdk-headless maven'],
    ['linux', 'ID=unheard-of', {}, 'Install Java 17 or 21 and Maven.'],
  ])('on %s %j', (platform, osRelease, found, advice) => {
    expect(installAdvice({ ...lack, ...found }, platform, osRelease)).toContain(advice);
  });
});

test.runIf(process.platform === 'linux')('ps, which macOS uses, tells the same command line as /proc', async () => {
  const [ps, proc] = [await commandLines(process.pid, 'darwin'), await commandLines(process.pid)];
  expect(proc.size).toBe(1);
  expect(ps).toEqual(proc);
});
