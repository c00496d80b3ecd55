// How often a stale index is checked, on a clock of the test's own, with a check that takes one second.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Indexes } from '../../src/service/indexes.js';
import { DEFAULT_LIMITS } from '../../src/service/limits.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** The seconds at which checks began, under a search a second for a minute. */
async function checksUnder({ writesUntil = Infinity, acceptsOld = false, follow = false }) {
  const start = Date.now();
  const seconds = () => (Date.now() - start) / 1000;
  const began = [];
  const version = () => {
    const foreign = Math.min(seconds(), writesUntil);
    return {
      definition: { id: 'id', name: 'busy', indexStorage: 'NODES', layers: [], follow },
      state: { index: { whole: true, points: [] }, verified: null },
      ...{ now: Date.now(), stamp: 'stamp', epoch: 'epoch', foreignAtLeast: foreign, foreignAtMost: foreign },
    };
  };
  const check = () => began.push(seconds()) && new Promise((resolve) => setTimeout(resolve, 1000));
  const runner = { limits: DEFAULT_LIMITS, readOnly: true, background: { run: check }, read: async () => version() };
  const jobs = { start: async (_graph, _kind, work) => ({ job: { id: work('job', {}) } }), end: (done) => done };
  const indexes = new Indexes(runner, jobs);
  while (seconds() < 60) {
    indexes.checkSoon(version(), { acceptsOld });
    await vi.advanceTimersByTimeAsync(1000);
  }
  indexes.close();
  return began.map(Math.round);
}

test('beside a writer, checks that nobody could use take a fiftieth of the time', async () => {
  expect(await checksUnder({})).toEqual([0, 51]);
});

test('a check follows soon after the writer stops', async () => {
  expect((await checksUnder({ writesUntil: 10 }))[1]).toBe(13);
});

test.each([{ acceptsOld: true }, { follow: true }])('with %j they take a fifth', async (use) => {
  expect((await checksUnder(use)).slice(0, 4)).toEqual([0, 5, 10, 15]);
});
