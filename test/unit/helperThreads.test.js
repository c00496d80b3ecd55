import { expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { decompose } from '../../src/firmtruss/decompose.js';
import { planFor } from '../../src/firmtruss/decomposition/plan.js';
import { helperThreads } from '../../src/service/threads/helperThreads.js';
import { graphOf } from '../support/graphs.js';
import { randomEdges, seeded } from '../support/random.js';

const { graph } = graphOf(randomEdges(seeded(1), { vertices: 80, layers: 16, groups: 30, groupSize: 25 }));
const plan = { ...planFor(graph), countingThreads: 3, peelingThreads: () => 3 };

/** Real threads, whose caller begins only once a helper has taken a part, and on `own` of the job. */
function helpersFirst({ own = (job) => job, theirs = (job) => job } = {}) {
  const threads = helperThreads(3);
  const run = (work, job, count, monitor) => {
    const late = () => {
      const taken = job.nextLayer ?? job.path;
      for (let waits = 0; Atomics.wait(taken, 0, 0, 1) !== 'not-equal'; waits++) expect(waits).toBeLessThan(100_000);
      return work(own(job), monitor);
    };
    return threads.run(Object.defineProperty(late, 'name', { value: work.name }), theirs(job), count, monitor);
  };
  return { ...threads, run };
}

test.each([0, Infinity])('threads find what one does, with up to %d triangles listed', (mostListed) => {
  const expected = decompose(graph);
  const found = decompose(graph, { ...unmonitored, threads: helpersFirst() }, { ...plan, mostListed });
  for (const part of Object.keys(expected)) expect(found[part].join()).toBe(expected[part].join());
});

test('a job that ends before its helpers begin is whole', () => {
  const small = graphOf(randomEdges(seeded(2), { layers: 4 })).graph;
  expect(decompose(small, { ...unmonitored, threads: helperThreads(3) }, plan)).toEqual(decompose(small));
});

test('the error of a helper is the error of the job', () => {
  const threads = helpersFirst({ theirs: (job) => ({ ...job, total: null }) });
  expect(() => decompose(graph, { ...unmonitored, threads }, plan)).toThrow(/not an integer typed array/);
});

test('the monitor stops a caller that waits for a helper', () => {
  // The helpers come to no last layer, and the caller has none.
  const threads = helpersFirst({
    theirs: (job) => ({ ...job, layerStart: { length: Infinity } }),
    own: (job) => ({ ...job, layerStart: [] }),
  });
  const spend = (steps) => {
    if (steps === 0) throw new Error('Stopped.');
  };
  expect(() => decompose(graph, { ...unmonitored, spend, threads }, plan)).toThrow('Stopped.');
});

test('no more threads are asked for than the monitor has, and none for a small graph', () => {
  const counts = [];
  const run = (work, job, count, monitor) => counts.push(count) && work(job, monitor);
  const monitor = { ...unmonitored, threads: { most: 2, run } };
  decompose(graph, monitor);
  expect(counts).toEqual([]);
  decompose(graph, monitor, plan);
  expect(counts).toEqual([2, 2]);
});
