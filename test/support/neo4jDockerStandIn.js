// Stands in for the `docker` command. It records its calls, and its one "container" is a file holding a log.
// It shows what firmtruss asks of Docker, and nothing of what Docker or Neo4j would do.
import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const { env } = process;
const args = process.argv.slice(2);
const container = join(env.STAND_IN_FOLDER, 'container');
const remove = () => rmSync(container, { force: true });
appendFileSync(join(env.STAND_IN_FOLDER, 'calls'), `${JSON.stringify({ args, env })}\n`);

if (env.STAND_IN_FAILS?.split(',').includes(args[0])) {
  console.error(`The stand-in refuses ${args[0]}.`);
  process.exit(1);
}
if (env.STAND_IN_HANGS === args[0]) await sleep(600_000);

/** Leaves a file where the compiler would. */
function compile() {
  if (env.STAND_IN_CANNOT_COMPILE) throw new Error('ERROR: The stand-in has no compiler.');
  const [, source] = /"source=(.*)",target=\/work/.exec(args[args.indexOf('--mount') + 1]);
  mkdirSync(join(source, 'classes/firmtruss/feed'), { recursive: true });
  writeFileSync(join(source, 'classes/firmtruss/feed/Feed.class'), 'compiled by the stand-in');
}

await {
  info: () => console.log(env.STAND_IN_INFO ?? ''),
  image() {},
  pull() {},
  run() {
    if (args.includes('--entrypoint')) return compile();
    writeFileSync(container, env.STAND_IN_LOG ?? '2026-01-01 INFO  Started.\n', { flag: 'wx' });
    appendFileSync(join(env.FIRMTRUSS_HOME, 'neo4j', 'logs', 'debug.log'), env.STAND_IN_DEBUG_LOG ?? '');
  },
  container: () => console.log(existsSync(container)),
  logs: () => console.log(readFileSync(container, 'utf8')),
  async wait() {
    while (existsSync(container)) await sleep(20);
  },
  async stop() {
    await sleep(Number(env.STAND_IN_STOP_MILLISECONDS ?? 0));
    remove();
  },
  rm: remove,
}[args[0]]();
