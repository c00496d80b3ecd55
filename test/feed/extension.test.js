// The jar: the command that writes it, and who may see what it keeps.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { chooseRoute } from '../../dist/app/neo4j/chooseRoute.js';
import { buildExtension } from '../../dist/app/neo4j/extension.js';
import { chosenVersion } from '../../dist/app/neo4j/version.js';

const ROOT = join(import.meta.dirname, '../..');
const route = await chooseRoute(chosenVersion(process.env), process.env, console.error);
const jar = await buildExtension(route, { env: process.env, say: console.error });

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

const extension = (cwd, ...args) =>
  spawnSync(process.execPath, [join(ROOT, 'dist/app/main.js'), 'extension', ...args], { cwd, encoding: 'utf8' });

test('firmtruss extension writes the jar that the local Neo4j runs, and says where to put it', () => {
  const { status, stdout, stderr } = extension(scratch());
  expect([status, stderr]).toEqual([0, expect.stringMatching(/plugins folder.*restart.*GPL/s)]);
  expect(readFileSync(stdout.trim()).equals(readFileSync(jar))).toBe(true);
});

test.each([
  [['nowhere'], 'There is no folder "nowhere".'],
  [['--neo4j', '4.4'], '--neo4j is "4.4". Use "current"'],
])('firmtruss extension %j is refused', (args, message) => {
  expect(extension(scratch(), ...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

// Community Edition has no privileges, so its access modes stand in for Enterprise's roles.
test.runIf(route.through === 'Java')('a watch is shown only to a user who may read all that it names', () => {
  const cwd = scratch();
  cpSync(join(ROOT, 'test/support/AccessCases.java'), join(cwd, 'AccessCases.java'));
  const java = (...args) =>
    execFileSync(route.java.program, ['-cp', [join(route.jars, '*'), jar, '.'].join(delimiter), ...args], {
      cwd,
      encoding: 'utf8',
    });
  java('com.sun.tools.javac.Main', '-proc:none', '-d', '.', 'AccessCases.java');
  expect(java('firmtruss.feed.AccessCases').trim().split(/\r?\n/)).toEqual([
    'nothing hidden: true',
    'unrelated: true',
    ...['some nodes', 'some relationships', 'id', 'age', 'pack', 'since'].map((hidden) => `${hidden}: false`),
  ]);
});
