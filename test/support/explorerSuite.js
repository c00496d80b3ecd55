import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, inject, onTestFinished } from 'vitest';
import { boltTap } from './boltTap.js';
import { findChrome, launchChrome } from './browser.js';
import { otherProgram, startStack } from './stack.js';

export const chrome = findChrome();

/** For a `describe`: a `browser`, a `stack` behind a `tap`, and an `other` program. Each test starts with no graph. */
export function explorerSuite() {
  const suite = {
    graphNames: async () => (await suite.stack.ask('{ graphs { name } }')).graphs.map(({ name }) => name),
  };
  beforeAll(async () => {
    suite.other = otherProgram(inject('neo4j'));
    await suite.other.wipe();
    suite.tap = await boltTap(inject('neo4j'));
    [suite.stack, suite.browser] = await Promise.all([startStack(suite.tap.connection), launchChrome(chrome)]);
  });
  afterEach(async () => {
    suite.tap.onStatement = suite.tap.onRequest = undefined;
    for (const name of await suite.graphNames()) await suite.stack.service.changes.delete(name, true);
  });
  afterAll(async () => {
    await Promise.all([suite.browser?.close(), suite.stack?.close(), suite.other?.close()]);
    await suite.tap?.close();
  });
  return suite;
}

/** Its path. It lasts as long as the test. */
export function temporaryFile(name, content) {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
