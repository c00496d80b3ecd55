// What each release promised, as `scripts/recordRelease.js` recorded it in test/fixtures/release-VERSION.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const FIXTURES = join(import.meta.dirname, '../fixtures');

export const RELEASES = readdirSync(FIXTURES)
  .filter((name) => name.startsWith('release-'))
  .map((name) => ({ name, file: (file) => join(FIXTURES, name, file) }));

export function schemaText(checkout) {
  const folder = join(checkout, 'schema');
  return readdirSync(folder)
    .filter((file) => file.endsWith('.graphql'))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join('\n');
}

/** From `--help`: each flag, with `<>` where it takes a value, and each argument, with `[]` where it is optional. */
export async function commandUsage(checkout, command) {
  const main = join(checkout, 'dist/app/main.js');
  const { stdout } = await promisify(execFile)(process.execPath, [main, command, '--help']);
  const flags = [...stdout.matchAll(/^ {2}(?:(-\w)(?:, )?)?(--[\w-]+)?( <)?/gm)].flatMap(([, short, long, value]) =>
    [short, long].flatMap((flag) => (flag ? `${flag}${value ? ' <>' : ''}` : [])),
  );
  const usage = stdout.split('\n')[0].replace(/^.*\[options\]/, '');
  return { flags, arguments: usage.replace(/[\w-]+/g, '').match(/\S+/g) ?? [] };
}

/** The default of each setting in the tables of the docs. */
export function documentedSettings(checkout) {
  const docs = readdirSync(join(checkout, 'docs')).filter((file) => file.endsWith('.md'));
  const rows = docs.flatMap((file) => [
    ...readFileSync(join(checkout, 'docs', file), 'utf8').matchAll(/^\| (`[A-Z][A-Z4_`, ]+`) \| (.*?) \|/gm),
  ]);
  const settings = rows.flatMap(([, names, byDefault]) => names.match(/\w+/g).map((name) => [name, byDefault]));
  return Object.fromEntries(settings.filter(([name]) => /^(FIRMTRUSS_|NEO4J_|HOST$|PORT$)/.test(name)));
}

/** How a server answers each of these requests: its status, its type, and the names in its JSON or its metrics. */
export async function routeAnswers(url, requests) {
  const answers = [];
  for (const { path, ...init } of requests) {
    const response = await fetch(url + path, init);
    const type = response.headers.get('content-type').split(';')[0];
    const text = await response.text();
    const names = type.includes('json') ? pathsIn(JSON.parse(text)) : text.match(/(?<=^# TYPE )firmtruss_.*/gm);
    answers.push({ status: response.status, type, names: [...new Set(names)] });
  }
  return answers;
}

function pathsIn(value) {
  if (Array.isArray(value)) return value.flatMap(pathsIn);
  return Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([name, inner]) => [
    name,
    ...pathsIn(inner).map((path) => `${name}.${path}`),
  ]);
}
