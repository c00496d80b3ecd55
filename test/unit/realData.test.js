import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { expectedCases, hasRealData, SMALL_GRAPHS } from '../support/realData.js';

test('real graphs that are named but not there are a failure, and no reason to skip', () => {
  const { status, stderr } = spawnSync(process.execPath, ['../support/realData.js'], {
    cwd: import.meta.dirname,
    env: { ...process.env, FIRMTRUSS_DATA: 'nowhere' },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('lacks graphs, expected, formats.')]);
});

test.runIf(hasRealData).each(SMALL_GRAPHS)(
  '%s has expected answers, without which its tests would be skipped',
  (graph) => {
    expect(expectedCases('closest').map((each) => each.graph)).toContain(graph);
  },
);
