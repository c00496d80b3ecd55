// Runs the code blocks of docs/dashboards.md, in order, on the example graph.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, inject, test } from 'vitest';
import { importExample } from '../../support/http.js';
import { otherProgram, startStack } from '../../support/stack.js';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const TOKEN = 'for-the-recipes';

const blocks = [...readFileSync(`${ROOT}/docs/dashboards.md`, 'utf8').matchAll(/^## ([^\n]*)|^```(\w+)\n(.*?)^```/gms)];
const recipes = [];
let [heading, askFunction] = [];
for (const [, title, language, code] of blocks) {
  if (title) heading = title;
  else if (language === 'json' || language === 'text') recipes.at(-1).shown = code;
  else if (language === 'js' && !askFunction) askFunction = code;
  // The stitching recipe needs packages that the project does not install.
  else if (language !== 'mjs') recipes.push({ heading, language, code });
}

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  await other.wipe();
  stack = await startStack(connection, { env: { FIRMTRUSS_TOKEN: TOKEN } });
  await importExample(stack);
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
});

test.each(recipes)('$heading ($language) gives what the page shows', async ({ language, code, shown }) => {
  if (language === 'graphql') {
    const response = await stack.request(code, {}, { headers: { authorization: `Bearer ${TOKEN}` } });
    expect(response).toEqual({ data: JSON.parse(shown) });
    return;
  }
  const [command, ...args] = {
    js: [process.execPath, '--input-type=module', '-e', askFunction + code],
    sh: ['sh', '-ec', code],
  }[language];
  const env = { ...process.env, FIRMTRUSS_URL: stack.url, FIRMTRUSS_TOKEN: TOKEN, no_proxy: '*', NO_COLOR: '1' };
  const { stdout } = await promisify(execFile)(command, args, { cwd: ROOT, env });
  expect(stdout.trim()).toBe(shown.trim());
});
