// Installs the package as a user would, outside the checkout, and checks the command, the library and its types.
//   npm run check:package             from the tarball that `npm pack` makes
//   npm run check:package -- --git    from this checkout's git URL, and so from its last commit
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { npmCommand, root, setUp } from './setUp.js';

const LIBRARY_USER = `
import { createGraph, type Search } from 'firmtruss';

const graph = createGraph({ edges: [['a', 'b', 'x'], ['b', 'c', 'x'], ['a', 'c', 'x'], ['c', 'd', 'x']] });
const search: Search = await graph.community({ query: ['a'], k: 3, lambda: 1 });
console.log(search.community?.vertexKeys.join());

// @ts-expect-error This would compile only if the types were missing.
export const wrong = () => graph.community({ query: ['a'], k: 'three' });
`;

const SEARCH = `{ graph(name: "example") {
  community(query: ["mira"], k: 4, lambda: 2) { community { vertexCount } stats { algorithm } }
  index { changeSource }
} }`;

const { values } = parseArgs({ options: { git: { type: 'boolean' } } });
setUp();
const folder = mkdtempSync(join(tmpdir(), 'firmtruss-package-'));
const project = join(folder, 'project');
const run = ([command, ...args], cwd = project) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

try {
  install();
  checkLibrary();
  await checkServer();
  console.log('The package works.');
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

function install() {
  const source = values.git ? `git+${pathToFileURL(root).href.replace(/\/$/, '')}` : pack();
  console.log(`Installing ${source}`);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  run([...npmCommand(), 'install', '--no-audit', '--no-fund', '--loglevel=error', source]);
}

function pack() {
  run([...npmCommand(), 'pack', '--loglevel=error', '--pack-destination', folder], root);
  return join(folder, readdirSync(folder)[0]);
}

function checkLibrary() {
  console.log('Compiling and running a program that imports the library');
  writeFileSync(join(project, 'user.ts'), LIBRARY_USER);
  const tsc = [process.execPath, join(root, 'node_modules/typescript/bin/tsc')];
  run([...tsc, '--strict', '--module', 'nodenext', '--target', 'es2023', 'user.ts']);
  assert.equal(run([process.execPath, 'user.js']).trim(), 'a,b,c');
}

async function checkServer() {
  console.log('Running firmtruss serve --example');
  // On Windows the command is a batch file, which passes no signal on.
  const [command, ...first] =
    process.platform === 'win32'
      ? [process.execPath, join(project, 'node_modules/firmtruss/dist/app/main.js')]
      : [join(project, 'node_modules/.bin/firmtruss')];
  const inherited = Object.entries(process.env).filter(([name]) => !/^(NEO4J_|HOST$|FIRMTRUSS_(?!NEO4J_))/.test(name));
  const server = spawn(command, [...first, 'serve', '--example'], {
    cwd: project,
    env: {
      ...Object.fromEntries(inherited),
      PORT: '0',
      FIRMTRUSS_NEO4J_FEED: '',
      FIRMTRUSS_HOME: join(folder, 'home'),
    },
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 15 * 60_000,
  });
  const exited = once(server, 'exit');
  try {
    const [greeting] = await Promise.race([once(server.stdout, 'data'), exited]);
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(greeting)?.[0];
    assert.ok(url, 'The server ended without printing its address.');
    const response = await fetch(`${url}/graphql`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: SEARCH }),
    });
    const community = { community: { vertexCount: 13 }, stats: { algorithm: 'INDEXED_LOCAL' } };
    const index = { changeSource: 'FEED' };
    assert.deepEqual(await response.json(), { data: { graph: { community, index } } });
    for (const page of ['/', '/graphiql/']) assert.equal((await fetch(url + page)).status, 200, `${page} is missing.`);
  } finally {
    server.kill('SIGINT');
    await exited;
  }
  if (process.platform !== 'win32') assert.equal(server.exitCode, 0);
}
