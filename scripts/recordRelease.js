// `node scripts/recordRelease.js CHECKOUT` records what a built checkout of a release offers, stores and answers, as
// the fixtures that hold every later commit to it. It needs a build of this checkout too, for a private Neo4j.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse, print, visit } from 'graphql';
import { boltTap } from '../test/support/boltTap.js';
import { dumpDatabase, dumpText } from '../test/support/databaseDump.js';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { CRASHES, fillDatabase, lastingQueries, ROUTE_REQUESTS } from '../test/support/releaseScenario.js';
import { commandUsage, documentedSettings, routeAnswers, schemaText } from '../test/support/releases.js';
import { client, eventually, otherProgram } from '../test/support/stack.js';

const COMMANDS = ['serve', 'db', 'import', 'export', 'search', 'decompose'];

const checkout = resolve(process.argv[2]);
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const folder = join(import.meta.dirname, '../test/fixtures', `release-${version}`);
if (existsSync(join(folder, 'database.json'))) throw new Error(`${version} is recorded already.`);
const { serveProcess } = await import(pathToFileURL(join(checkout, 'test/support/command.js')));

const neo4j = await startNeo4j({ small: true });
const other = otherProgram(neo4j.connection);
try {
  const answers = await withServer(neo4j.connection, async (server) => {
    await fillDatabase(server, other);
    const asked = [];
    for (const query of await lastingQueries(server)) asked.push({ query, data: await server.ask(query) });
    return asked;
  });
  for (const crash of CRASHES) await cutShort(crash);
  const database = { ...(await dumpDatabase(other)), answers };
  const routes = await withServer(neo4j.connection, ({ url }) => routeAnswers(url, ROUTE_REQUESTS));
  const surface = {
    commands: await Promise.all(COMMANDS.map(async (name) => ({ name, ...(await commandUsage(checkout, name)) }))),
    settings: Object.entries(documentedSettings(checkout)),
    routes: routes.map((answer, i) => ({ request: ROUTE_REQUESTS[i], answer })),
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'schema.graphql'), `${withoutDescriptions(schemaText(checkout))}\n`);
  writeFileSync(join(folder, 'interface.json'), dumpText(surface));
  writeFileSync(join(folder, 'database.json'), dumpText(database));
} finally {
  await other.close();
  await neo4j.dispose();
}

async function withServer(connection, work) {
  const { child, url, ended } = await serveProcess(connection);
  try {
    return await work(client(url));
  } finally {
    child.kill('SIGKILL');
    await ended;
  }
}

async function cutShort({ statement, start }) {
  const tap = await boltTap(neo4j.connection);
  let held = 0;
  tap.onStatement = (text) => {
    if (!text.includes(statement) && !text.includes('REMOVE chore.job')) return undefined;
    held++;
    return new Promise(() => {});
  };
  await withServer(tap.connection, async (server) => {
    // A starting server turns to what the crashes before have left, and is held there too.
    await new Promise((done) => setTimeout(done, 2000));
    const before = held;
    start(server).catch(() => {});
    await eventually(() => held > before, 15);
  });
  await tap.close();
}

function withoutDescriptions(text) {
  return print(
    visit(parse(text), { enter: (node) => (node.description ? { ...node, description: null } : undefined) }),
  );
}
