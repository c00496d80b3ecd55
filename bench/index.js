// `npm run bench [-- NAME…]`: the benchmarks of docs/performance.md, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const USUAL = { decompose: 'decompose.js', search: 'search.js', edits: 'edits.js', import: 'import.js' };
const ALL = {
  ...USUAL,
  algorithms: 'search.js --algorithms',
  copies: 'import.js --copies',
  scale: 'scale.js',
  huge: 'decompose.js --huge',
  quality: 'quality.js',
  attributed: 'attributed.js',
  linked: 'linked.js',
  pairs: 'pairs.js',
  busy: 'busy.js',
  feed: 'busy.js --feed',
  read: 'read.js',
  load: 'load.js',
  memory: 'memory.js',
  stalls: 'stalls.js',
  follow: 'follow.js',
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
const unknown = names.find((name) => !Object.hasOwn(ALL, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(ALL).join(', ')}.`);
for (const name of names) {
  console.log(`\n## ${name}\n`);
  const [file, ...args] = ALL[name].split(' ');
  if (spawnSync(process.execPath, [join(import.meta.dirname, file), ...args], { stdio: 'inherit' }).status !== 0)
    process.exitCode = 1;
}
