// The execution loop, with a graph in memory in place of Neo4j, and scripted outcomes in place of other writers.
import { expect, test } from 'vitest';
import { FirmTrussError } from '../../src/core/error.js';
import { unmonitored } from '../../src/core/workMonitor.js';
import { operations } from '../../src/query/operations.js';
import { Cache } from '../../src/runtime/cache.js';
import { Deadline } from '../../src/runtime/deadline.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { Executor } from '../../src/service/execution/executor.js';
import { DEFAULT_LIMITS, timeLimit } from '../../src/service/limits.js';
import { clique, graphOf } from '../support/graphs.js';

const TEAM = graphOf(clique(['a', 'b', 'c', 'd'], ['work']));
const REQUEST = { kind: 'CLOSEST', query: ['a'], k: 3, lambda: 1 };
const FRESH = { tag: 'i', fresh: true, rightAt: 100_000, consistent: true };
const STALE = { ...FRESH, fresh: false, rightAt: 95_000 };
const definition = { id: 'id', name: 'team', attributeProperties: ['age'] };
const versionAt = (number) => ({ definition, tag: `v${number}`, now: 100_000 });

/** Attempts end in `outcomes`, in turn, and then in the real answer. `log` has all that the loop did. */
function setUp({ outcomes = [], index = null, limits = {}, lock = async () => {} } = {}) {
  const log = [];
  let versions = 0;
  const attemptOn = (thread) => async (_, input) => {
    const { name, args, plan } = input;
    const reads = [
      plan.index ? 'index' : 'edges',
      plan.scan && 'scan',
      plan.snapshot && 'snapshot',
      plan.earlier && 'earlier',
    ];
    log.push([thread, plan.version.tag, ...reads.filter(Boolean)].join(' '));
    const outcome = outcomes.shift();
    if (outcome === null || typeof outcome === 'string' || outcome instanceof Promise) return outcome;
    const context = {
      source: new MemorySource(TEAM, unmonitored),
      readAttributes: async (keys) => keys.map(() => ({ age: 1 })),
    };
    return { result: await operations[name].run({ ...context, monitor: unmonitored }, args), ofPlan: true, ...outcome };
  };
  const store = {
    readVersion: async () => versionAt(++versions),
    lock: () => lock().then(() => log.push('lock')),
    database: { withLocks: (work) => work().then((value) => log.push('unlock') && value) },
  };
  const runner = {
    limits: { ...DEFAULT_LIMITS, ...limits },
    withDeadline: (signal, work) =>
      Deadline.run(timeLimit(runner.limits, 'timeoutSeconds'), signal, (end) => work(store, end)),
    onMainThread: attemptOn('main'),
    workers: { run: attemptOn('worker') },
    inTurn: (_graph, _deadline, work) => work(),
  };
  const indexes = {
    usable: () => index,
    checkSoon: (_, { damaged } = {}) => log.push(damaged ? 'repair' : 'check'),
    async waitUntilRight() {
      log.push('wait');
      index = FRESH;
      return versionAt(++versions);
    },
  };
  const executor = new Executor(runner, indexes, new Cache(1));
  const run = (policy, request = REQUEST) =>
    executor.run(versionAt(0), 'search', request, { passive: true, ...policy });
  return { run, log };
}

test.each([
  ['a small search stays on the main thread', {}, {}, ['main v0 edges']],
  ['one over its budget moves to a worker', { outcomes: [null] }, {}, ['main v0 edges', 'worker v0 edges']],
  ['a wide one scans there', { outcomes: ['SCAN_IS_CHEAPER'] }, {}, ['main v0 edges', 'worker v0 edges scan']],
  ['a fresh index is used', { index: FRESH }, { passive: false }, ['main v0 index']],
  ['unless the algorithm forbids it', { index: FRESH }, { index: 'UNUSED' }, ['main v0 edges']],
  ['a stale one is checked, and not used', { index: STALE }, { passive: false }, ['check', 'main v0 edges']],
  ['nor where it is older than accepted', { index: STALE }, { maxAgeSeconds: 4 }, ['main v0 edges']],
  ['but where it is young enough', { index: STALE }, { maxAgeSeconds: 5 }, ['main v0 index']],
  ['a required one is waited for', { index: STALE }, { index: 'REQUIRED' }, ['wait', 'main v1 index']],
  [
    'a damaged one is repaired, and left out',
    { index: FRESH, outcomes: ['INDEX_DAMAGED'] },
    { index: 'REQUIRED' },
    ['main v0 index', 'repair', 'main v1 edges'],
  ],
  [
    'an outdated one is left out',
    { index: FRESH, outcomes: ['INDEX_OUTDATED'] },
    {},
    ['main v0 index', 'main v1 edges'],
  ],
  [
    'after two edits it holds the lock, also on a worker',
    { outcomes: ['EDITED', 'EDITED', null] },
    {},
    ['main v0 edges', 'main v1 edges', 'lock', 'main v3 edges', 'unlock', 'lock', 'worker v4 edges', 'unlock'],
  ],
  [
    'a user who may not lock goes on without',
    { outcomes: ['EDITED', 'EDITED'], lock: () => Promise.reject(new FirmTrussError('FORBIDDEN', 'No.')) },
    {},
    ['main v0 edges', 'main v1 edges', 'main v3 edges'],
  ],
])('%s', async (_, world, policy, expected) => {
  const { run, log } = setUp(world);
  const { result, version } = await run(policy);
  expect(result.found.community.keys.toSorted()).toEqual(['a', 'b', 'c', 'd']);
  expect(log).toEqual(expected);
  expect(log.findLast((line) => line.includes(' v'))).toContain(version.tag);
});

test("the answer has its index's age, and attributes go only with a fresh one", async () => {
  const { run, log } = setUp({ index: STALE });
  expect((await run({ maxAgeSeconds: 60 })).ageSeconds).toBe(5);
  expect((await run({ maxAgeSeconds: 60 }, { ...REQUEST, kind: 'ATTRIBUTED' })).ageSeconds).toBe(0);
  expect(log).toEqual(['main v0 index', 'main v0 edges']);
});

test('a request that was found large goes straight to a worker, and another does not', async () => {
  const { run, log } = setUp({ outcomes: [null] });
  for (const identity of ['one', 'one', 'other']) await run({ identity });
  expect(log).toEqual(['main v0 edges', 'worker v0 edges', 'worker v0 edges', 'main v0 edges']);
});

test('a whole graph is used as it is only where it is of the version that was planned', async () => {
  const snapshot = { graph: {}, keys: {} };
  const { run, log } = setUp({ outcomes: [{ snapshot, ofPlan: false }, { snapshot }] });
  for (let i = 0; i < 3; i++) await run();
  expect(log).toEqual(['main v0 edges', 'main v0 edges earlier', 'main v0 edges snapshot']);
});

test('an attempt that hangs ends at the deadline, or when its caller leaves', async () => {
  const never = () => new Promise(() => {});
  const late = setUp({ outcomes: [never()], limits: { timeoutSeconds: 0.01 } });
  await expect(late.run()).rejects.toMatchObject({ code: 'TIMEOUT' });
  const caller = new AbortController();
  const left = setUp({ outcomes: [never()] }).run({ signal: caller.signal });
  caller.abort('gone');
  await expect(left).rejects.toBe('gone');
});

test('a bad request is refused before any attempt', async () => {
  const { run, log } = setUp();
  await expect(run({}, { ...REQUEST, k: 1 })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  expect(log).toEqual([]);
});
