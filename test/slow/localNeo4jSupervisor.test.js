// Real commands and real supervisors, with stand-ins for docker and mvn, so that no JVM has to start.
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { until, workplace } from '../support/neo4jCommand.js';

const posix = describe.skipIf(process.platform === 'win32');
const SUPERVISOR = /supervisor\.js/;

function dockerPlace(options) {
  const place = workplace({ bare: true, ...options });
  place.env.FIRMTRUSS_NEO4J_FEED = 'false';
  return { ...place, calls: place.installDocker(), isUp: () => existsSync(join(place.folder, 'container')) };
}

posix('the Docker route', () => {
  test('asks for loopback only, data in the home, and no password on a command line', async () => {
    const { db, calls, home, settings, processes } = dockerPlace();
    const command = await db({ STAND_IN_FAILS: 'image', FIRMTRUSS_NEO4J_HEAP: '1.5g' }).ready();
    const [{ args, env }] = calls('run');
    const source = `source=${home.replaceAll('"', '""')}/neo4j`;
    const passed = Object.keys(env).filter((key) => key.startsWith('NEO4J_'));
    expect(args).toEqual([
      ...['run', '--detach', '--name', expect.stringMatching(/^firmtruss-neo4j-\w{12}$/)],
      ...['--publish', `127.0.0.1:${new URL(settings().NEO4J_URI).port}:7687`],
      ...['--user', `${process.getuid()}:${process.getgid()}`],
      ...['--mount', `type=bind,"${source}/data",target=/data`, '--mount', `type=bind,"${source}/logs",target=/logs`],
      ...passed.flatMap((key) => ['--env', key]),
      'neo4j:5.26.30-community',
    ]);
    expect(env).toMatchObject({
      NEO4J_AUTH: `neo4j/${settings().NEO4J_PASSWORD}`,
      NEO4J_server_memory_heap_max__size: '1536m',
      NEO4J_dbms_usage__report_enabled: 'false',
    });
    expect(calls('pull')).toHaveLength(1);

    expect(await command.end()).toBe(0);
    expect(calls('stop').map((call) => call.args)).toEqual([['stop', '-t', '120', args[3]]]);
    expect(await processes()).toEqual([]);
  });

  test('under a rootless engine, makes the account that owns the data the user', async () => {
    const { db, calls, home } = dockerPlace({ homeName: 'home' });
    await db({
      STAND_IN_INFO: 'Server:\n Security Options:\n  seccomp\n   Profile: builtin\n  rootless\n  cgroupns',
    }).ready();
    const [{ args }] = calls('run');
    expect(args).not.toContain('--user');
    for (const [name, first] of Object.entries({ passwd: /^neo4j:x:0:0:/, group: /^neo4j:x:0:/ })) {
      const file = join(home, 'neo4j', 'conf', name);
      expect(args).toContain(`type=bind,"source=${file}",target=/etc/${name},readonly`);
      expect(readFileSync(file, 'utf8')).toMatch(first);
    }
  });

  test('builds the change feed in the image, once, and does without it where it cannot or may not', async () => {
    const { db, calls, home } = dockerPlace({ homeName: 'home' });
    const jar = join(home, 'neo4j', 'plugins', 'firmtruss-feed.jar');
    const start = async (settings) => {
      const command = await db({ FIRMTRUSS_NEO4J_FEED: '', ...settings }).ready();
      await command.end();
      const mounted = calls('run').at(-1).args.includes(`type=bind,"source=${home}/neo4j/plugins",target=/plugins`);
      const builds = calls('run').filter(({ args }) => args.includes('--entrypoint')).length;
      return { output: command.output, found: [builds, mounted, existsSync(jar)] };
    };
    expect(await start({ STAND_IN_CANNOT_COMPILE: '1' })).toEqual({
      output: expect.stringMatching(/could not be built.*has no compiler.*found by scans/s),
      found: [1, false, false],
    });
    for (const _ of ['builds', 'has it cached']) expect((await start()).found).toEqual([2, true, true]);
    expect(readFileSync(jar, 'latin1')).toContain('firmtruss/feed/Feed.classcompiled by the stand-in');
    expect((await start({ FIRMTRUSS_NEO4J_FEED: 'false' })).found).toEqual([2, false, false]);
    const refused = db({ FIRMTRUSS_NEO4J_FEED: 'no' });
    expect([await refused.exited, refused.output]).toEqual([
      2,
      expect.stringContaining('FIRMTRUSS_NEO4J_FEED is "no"'),
    ]);
  });

  test('passes on what Docker says when it fails', async () => {
    const command = dockerPlace().db({ STAND_IN_FAILS: 'run' });
    expect(await command.exited).toBe(1);
    expect(command.output).toContain('firmtruss: Docker could not start Neo4j.\n  The stand-in refuses run.\n');
  });

  test('where Docker is not running either, says what to do', async () => {
    const command = dockerPlace().db({ STAND_IN_FAILS: 'info' });
    expect(await command.exited).toBe(1);
    expect(command.output).toMatch(
      /Docker is not running\. Do one of these:\n {2}- Install .*Maven.*\n {2}- Start Docker/,
    );
  });
});

posix('sharing', () => {
  test('five commands at once start one Neo4j, and only the last stops it, however long the path', async () => {
    const { db, calls, isUp, processes } = dockerPlace({ homeName: 'long'.repeat(40) });
    const [last, ...others] = await Promise.all(Array.from({ length: 5 }, () => db().ready()));
    expect(await Promise.all(others.map((command) => command.end()))).toEqual([0, 0, 0, 0]);
    expect([calls('run').length, isUp()]).toEqual([1, true]);
    await last.end();
    expect([isUp(), await processes()]).toEqual([false, []]);
  });

  test('a command that comes while Neo4j stops starts it again', async () => {
    const { db, calls, isUp } = dockerPlace();
    const leaving = await db({ STAND_IN_STOP_MILLISECONDS: '1000' }).ready();
    leaving.end();
    await leaving.said('Stopping');
    await db().ready();
    expect([await leaving.exited, calls('run').length, isUp()]).toEqual([0, 2, true]);
  });

  test('the Neo4j of a killed command is adopted, and so is that of a killed supervisor', async () => {
    const { db, calls, isUp, processes } = dockerPlace();
    await (await db().ready()).end('SIGKILL');
    const adopter = await db().ready();
    for (const [pid] of await processes(SUPERVISOR)) process.kill(pid, 'SIGKILL');
    await adopter.said('The local Neo4j is back.');
    await adopter.end();
    expect([calls('run').length, isUp()]).toEqual([1, false]);
  });

  test('a copy of a home in use gets a Neo4j of its own', async () => {
    const [original, copy] = [dockerPlace(), dockerPlace()];
    await original.db().ready();
    cpSync(original.home, copy.home, { recursive: true, filter: (file) => !file.endsWith('.sock') });
    await copy.db().ready();
    expect(copy.calls('run')).toHaveLength(1);
  });

  test('keeps its password, and moves to another port if its own is taken', async () => {
    const { db, settings } = dockerPlace();
    await (await db().ready()).end();
    const before = settings();
    const squatter = createServer().listen(new URL(before.NEO4J_URI).port, '127.0.0.1');
    onTestFinished(() => squatter.close());
    await once(squatter, 'listening');
    await db().ready();
    expect(settings().NEO4J_URI).not.toBe(before.NEO4J_URI);
    expect(settings().NEO4J_PASSWORD).toBe(before.NEO4J_PASSWORD);
  });
});

posix('release 0.1.0', () => {
  // The names and lines here are that release's, which knew the supervisor as the keeper.
  const TURN = '0123456789ab';

  test('its running supervisor is joined and released', async () => {
    const { db, home, calls } = dockerPlace();
    mkdirSync(join(home, 'keeper'), { recursive: true });
    writeFileSync(join(home, 'keeper', '1'), TURN);
    writeFileSync(join(home, 'neo4j.env'), 'NEO4J_URI=bolt://127.0.0.1:7\nNEO4J_USERNAME=neo4j\nNEO4J_PASSWORD=p\n');
    const heard = [];
    const server = createServer((socket) => {
      socket.on('data', (data) => heard.push(String(data)) && socket.end()).write('{"kind":"ready"}\n');
    }).listen(join(home, 'keeper', `${TURN}.sock`));
    onTestFinished(() => server.close());
    const command = await db().ready();
    expect(command.output).toContain('bolt://127.0.0.1:7');
    expect([await command.end(), heard, calls('run')]).toEqual([0, ['release\n'], []]);
  });

  test('its commands find a supervisor where they look', async () => {
    const { db, home } = dockerPlace();
    await db().ready();
    const socket = connect(join(home, 'keeper', `${readFileSync(join(home, 'keeper', '1'), 'utf8')}.sock`));
    let heard = '';
    socket.on('data', (data) => (heard += data)).write('release\n');
    await once(socket, 'close');
    expect(heard).toMatch(/^\{"kind":"say","line":".*"\}\n\{"kind":"ready"\}\n$/);
  });
});

posix('interruption', () => {
  test.each([
    ['SIGINT', 'pull', { STAND_IN_FAILS: 'image', STAND_IN_HANGS: 'pull' }],
    ['SIGTERM', 'logs', { STAND_IN_LOG: 'INFO  Starting...' }],
  ])('%s during docker %s leaves nothing', async (signal, verb, settings) => {
    const { db, calls, isUp, processes } = dockerPlace();
    const command = db(settings);
    await until(() => calls(verb).length > 0);
    expect([await command.end(signal), isUp(), await processes()]).toEqual([1, false, []]);
  });

  function mavenPlace(script) {
    const place = workplace({ bare: true });
    place.install('java', 'console.error("java.home = /nowhere\\njava.specification.version = 21");');
    place.install('mvn', script);
    return { ...place, cached: () => readdirSync(join(place.folder, 'cache', 'firmtruss')) };
  }

  test('SIGHUP during the download ends Maven and its children, and caches nothing', async () => {
    const { db, processes, cached } = mavenPlace(
      'require("child_process").spawn(process.execPath, ["-e", "setTimeout(() => {}, 6e5)", __dirname, "child"]);',
    );
    const command = db();
    await until(async () => (await processes(/ child$/)).length > 0);
    expect([await command.end('SIGHUP'), cached()]).toEqual([1, []]);
    expect(await processes()).toEqual([]);
  });

  test('a failed download says why, and caches nothing', async () => {
    const { db, cached } = mavenPlace('console.log("[ERROR] No route to the mirror"); process.exit(1);');
    const command = db();
    expect([await command.exited, cached()]).toEqual([1, []]);
    expect(command.output).toContain(
      'firmtruss: Maven could not fetch Neo4j 5.26.30.\n  [ERROR] No route to the mirror\n',
    );
  });
});

posix('the home', () => {
  test('in a newer format is refused by name, and left as it is', async () => {
    const { db, home } = dockerPlace();
    mkdirSync(home);
    writeFileSync(join(home, 'format.json'), '{"format": 2}');
    const command = db();
    expect([await command.exited, readdirSync(home)]).toEqual([2, ['format.json']]);
    expect(command.output).toContain(`${home} is in format 2, and this firmtruss reads format 1.`);
  });

  test('whose store does not open is not called ready, until it does', async () => {
    const { db, isUp } = dockerPlace();
    // As Neo4j 5.26.30 logs it for a damaged store, before it goes on to say "Started."
    const line = 'ERROR [o.n.d.d.DatabaseLifecycles] Failed to start DatabaseId{cedb082f[neo4j]}\n';
    const command = db({ STAND_IN_DEBUG_LOG: line });
    expect([await command.exited, isUp()]).toEqual([1, false]);
    expect(command.output).toMatch(/could not open its database\. See .*debug\.log\n {2}ERROR/);
    await db().ready();
  });

  test('whose password is lost is refused, and keeps its data', async () => {
    const { db, home } = dockerPlace();
    await (await db().ready()).end();
    const accounts = join(home, 'neo4j', 'data', 'databases', 'system');
    mkdirSync(accounts, { recursive: true });
    rmSync(join(home, 'neo4j.env'));
    const command = db();
    expect([await command.exited, existsSync(accounts)]).toEqual([1, true]);
    expect(command.output).toContain("the local Neo4j's password, is missing");
  });

  test('stays on the release that .env once chose, which has fleet discovery off from its first start', async () => {
    const { db, calls, folder, home } = dockerPlace();
    writeFileSync(
      join(folder, '.env'),
      '\uFEFFFIRMTRUSS_NEO4J_VERSION=current\nFIRMTRUSS_HOME=loses-to-the-real-one\n',
    );
    await (await db().ready()).end();
    expect(calls('run')[0].env).toMatchObject({
      NEO4J_server_fleet__discovery_enabled: 'false',
      NEO4J_dbms_fleet__manager_enabled: 'false',
    });
    rmSync(join(folder, '.env'));
    await (await db().ready()).end();
    expect(calls('run').map(({ args }) => args.at(-1))).toEqual(Array(2).fill('neo4j:2026.08.1-community'));
    const stored = JSON.parse(readFileSync(join(home, 'format.json'), 'utf8'));
    expect(stored).toEqual({ format: 1, neo4j: '2026.08.1', through: 'Docker' });
  });
});
