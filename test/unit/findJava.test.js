import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chooseRoute } from '../../app/neo4j/chooseRoute.ts';
import { jarFolder } from '../../app/neo4j/jars.ts';

// Hides this machine's install folders.
vi.mock('node:fs', async (original) => ({ ...(await original()), readdirSync: () => [] }));

/** The route on a machine with Neo4j's jars and these Javas, the first in JAVA_HOME and the others on PATH. */
async function routeWith(version, majors) {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const bins = majors.map((major) => {
    const bin = join(folder, `${major}`, 'bin');
    mkdirSync(bin, { recursive: true });
    const script = `#!/bin/sh\necho java.home = /nowhere\necho java.specification.version = ${major}\n`;
    writeFileSync(join(bin, 'java'), script, { mode: 0o755 });
    return bin;
  });
  const env = { JAVA_HOME: join(bins[0], '..'), PATH: bins.slice(1).join(delimiter), XDG_CACHE_HOME: folder };
  mkdirSync(jarFolder(version, env), { recursive: true });
  writeFileSync(join(jarFolder(version, env), 'contents.txt'), 'contents.txt');
  const said = [];
  const { java } = await chooseRoute(version, env, (line) => said.push(line));
  return { major: java.major, said };
}

describe.skipIf(process.platform === 'win32')('the Java that runs Neo4j', () => {
  test.each([
    ['5.26.30', [25, 19, 21, 17], 21],
    ['5.26.30', [11, 17, 21], 17],
    ['2025.09.0', [25, 17, 21], 21],
    ['2025.10.1', [26, 25, 21], 25],
    ['2026.08.1', [17, 24, 21], 21],
  ])('%s, among %j, is the first that it supports', async (version, majors, major) => {
    expect(await routeWith(version, majors)).toEqual({ major, said: [] });
  });

  test('is else the oldest that is new enough, with a warning', async () => {
    expect(await routeWith('5.26.30', [25, 11, 22])).toEqual({
      major: 22,
      said: ['Neo4j 5.26.30 supports Java 17 or 21, which is not installed. Trying Java 22.'],
    });
  });

  test('is never one that is too old', async () => {
    await expect(routeWith('2026.08.1', [11, 17, 8])).rejects.toThrow(/newest Java here is 17.*Install Java 21 or 25/s);
  });
});
