// Installs and builds a checkout, where that has not been done. It runs before any package is there.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const SOURCES = [
  'app',
  'explorer',
  'resolvers',
  'scripts',
  'src',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
/** The workspace of what only tests, the linter and code generation need. */
const TOOLS = 'tools';
const BUILT_FROM = join(root, 'dist', '.sources');

/** Without `tools` it installs only what building and running need. */
export function setUp({ tools = true } = {}) {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) fail(`This needs Node 20.19 or later, and has ${process.version}.`);
  install(tools);
  build();
}

export function build() {
  const sources = fingerprint();
  if (existsSync(BUILT_FROM) && readFileSync(BUILT_FROM, 'utf8') === sources) return;
  console.error('Building.');
  npm('run', 'build', '--silent');
  writeFileSync(BUILT_FROM, sources);
}

function install(withTools) {
  const packagesIn = (file) => JSON.parse(readFileSync(join(root, file), 'utf8')).packages;
  const record = 'node_modules/.package-lock.json';
  const installed = existsSync(join(root, record)) ? packagesIn(record) : null;
  const locked = packagesIn('package-lock.json');
  const tools = withTools || installed?.[TOOLS] !== undefined;
  const named = (tools ? ['', TOOLS] : [''])
    .flatMap((path) => Object.keys({ ...locked[path].dependencies, ...locked[path].devDependencies }))
    .map((name) => `node_modules/${name}`);
  const isAsLocked = (path) => !locked[path] || installed[path]?.version === locked[path].version;
  if (installed && [...named, ...Object.keys(installed)].every(isAsLocked)) return;
  console.error('Installing packages.');
  const command = [...(installed ? ['install', '--no-save'] : ['ci']), ...(tools ? [] : ['--workspaces=false'])];
  npm(...command, '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
}

function fingerprint() {
  const hash = createHash('sha256');
  const visit = (path) => {
    const entry = statSync(join(root, path), { throwIfNoEntry: false });
    if (entry?.isDirectory()) for (const name of readdirSync(join(root, path)).sort()) visit(join(path, name));
    else if (entry) hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  };
  for (const path of SOURCES) visit(path);
  return hash.digest('hex');
}

/** The command and first arguments that run npm without a shell, which `npm.cmd` would need on Windows. */
export function npmCommand() {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? [process.execPath, script] : ['npm'];
}

function npm(...args) {
  const [command, ...first] = npmCommand();
  // Its output goes to stderr, which leaves stdout to the command that the user asked for.
  const { status } = spawnSync(command, [...first, ...args], { cwd: root, stdio: ['ignore', 2, 2] });
  if (status !== 0) fail(`\`npm ${args.slice(0, 2).join(' ')}\` failed.`);
}

function fail(message) {
  console.error(`firmtruss: ${message}`);
  process.exit(1);
}
