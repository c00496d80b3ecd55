// `npm test`, and with --all, `npm run test:all`. Other arguments go to vitest.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root, setUp } from './setUp.js';

setUp();
const args = process.argv.slice(2);
const env = args.includes('--all') ? { ...process.env, FIRMTRUSS_TEST_ALL: '1' } : process.env;
const chosen = args.some((arg) => arg === '--all' || arg.startsWith('--project'));
const projects = chosen ? [] : ['--project=unit', '--project=database'];
const vitest = [
  join(root, 'node_modules/vitest/vitest.mjs'),
  'run',
  ...projects,
  ...args.filter((arg) => arg !== '--all'),
];
process.exitCode = spawnSync(process.execPath, vitest, { cwd: root, env, stdio: 'inherit' }).status ?? 1;
