// Confirming a read, on a simulated database whose commits fall between any two values that are read.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { privateMemo } from '../../src/core/memo.js';
import { unmonitored } from '../../src/core/workMonitor.js';
import { difference, withEdgesAt } from '../../src/graph/difference.js';
import { changedNeighbours } from '../../src/indexing/packedLinks.js';
import { KeyedReads } from '../../src/service/execution/keyedReads.js';
import { PackCache } from '../../src/service/execution/packCache.js';
import { ChangingVertices, confirm } from '../../src/store/versions/confirm.js';

const PATIENCE = { milliseconds: 1000, failures: 6 };

import { graphOf, listLinks } from '../support/graphs.js';
import { randomEdges, seeded } from '../support/random.js';

const KEYS = [...'abcdefgh'];

/** Before each value is read, with this chance, `next(state)` is committed. */
async function confirmBeside(seed, chance, next, known = []) {
  const changing = new ChangingVertices();
  changing.note(known);
  const random = seeded(seed);
  const states = [Object.fromEntries(KEYS.map((key) => [key, 0]))];
  const read = async (keys) =>
    new Map(
      keys.map((key) => {
        if (random.int(1, 1000) <= 1000 * chance) states.push(next(states.at(-1), random));
        return [key, states.at(-1)[key]];
      }),
    );
  const reader = {
    async isQuietDuring(reads) {
      const before = states.length;
      await reads();
      return states.length === before;
    },
  };
  const part = new KeyedReads(read, read);
  const first = await part.get(KEYS);
  const { verdict, changed } = await confirm(reader, [part], changing, PATIENCE);
  const values = await part.get(KEYS);
  if (!changed) expect(values).toEqual(first);
  if (verdict === 'CONFIRMED') expect(states.map(Object.values)).toContainEqual(values);
  return verdict;
}

const cases = (property) =>
  fc.assert(fc.asyncProperty(fc.nat(), fc.constantFrom(0.02, 0.1, 0.5), property), { seed: 1, numRuns: 300 });

test('what is confirmed is a committed state, whatever changes', () =>
  cases(async (seed, chance) => {
    await confirmBeside(seed, chance, (state, random) => {
      const [one, other] = [random.pick(KEYS), random.pick(KEYS)];
      return { ...state, [one]: state[one] + 1, [other]: state[other] + 1 };
    });
  }));

test('also where vertices that are known to change keep changing back', () =>
  cases(async (seed, chance) => {
    const flip = (state) => ({ ...state, a: 1 - state.a, h: 1 - state.h });
    await confirmBeside(seed, chance, flip, ['a', 'h']);
  }));

test('or where a first change shows that others may change back too', async () => {
  // Each commit flips a and h. After the first pass, only a is seen to differ, and then both read alike a few times.
  const script = { a: [0, 1, 0, 0, 0, 0, 0, 0], h: [1, 1, 1, 1, 0, 0, 0, 0] };
  const read = async (keys) => new Map(keys.map((key) => [key, script[key].shift()]));
  const part = new KeyedReads(read, read);
  await part.get(['a', 'h']);
  const isQuietDuring = async (reads) => {
    const left = script.h.length;
    await reads();
    return script.h.length === left || script.h.length < 3;
  };
  expect((await confirm({ isQuietDuring }, [part], new ChangingVertices(), PATIENCE)).verdict).toBe('CONFIRMED');
  expect(await part.get(['a', 'h'])).toEqual([0, 0]);
});

test('commits elsewhere never get in the way, and constant change is owned up to', async () => {
  expect(await confirmBeside(1, 1, (state) => state)).toBe('CONFIRMED');
  expect(await confirmBeside(1, 1, (state) => ({ ...state, a: state.a + 1 }))).toBe('RESTLESS');
});

test("two graphs' difference is just the links that differ, and replacing the edges at their ends removes it", () => {
  for (let seed = 0; seed < 50; seed++) {
    const random = seeded(seed);
    const edges = randomEdges(random);
    const later = [...edges.filter(() => random.int(0, 9) > 0), ...randomEdges(random, { groups: 1 })].toReversed();
    const [before, after] = [graphOf(edges), graphOf(later)];
    const byPair = (links) =>
      new Map(links.map(({ from, to, layers }) => [`${[from, to].sort()}`, layers.toSorted().join()]));
    const [old, now] = [before, after].map((named) => byPair(listLinks(named)));
    const differing = [...old.keys(), ...now.keys()].filter((pair) => old.get(pair) !== now.get(pair));
    const { links } = difference(before, after, unmonitored);
    expect(byPair(links)).toEqual(new Map(differing.map((pair) => [pair, now.get(pair) ?? ''])));

    const edgesAt = (key) =>
      later.flatMap(([u, v, layer]) => (u === key ? [[v, layer]] : v === key ? [[u, layer]] : []));
    const replaced = new Map(links.map(({ from }) => [from, edgesAt(from)]));
    expect(listLinks(withEdgesAt(before, replaced, unmonitored))).toEqual(listLinks(after));
  }
});

test('a changed link counts against its other end too, which may not have been read', async () => {
  const cache = PackCache.open(privateMemo(), '', []);
  let edges = [
    ['kept', 'x'],
    ['gone', 'x'],
    ['moved', 'x'],
  ];
  const read = async () => new Map([['a', cache.packEdges(edges)]]);
  const packs = new KeyedReads(read, read, (before, after) => changedNeighbours(cache.layers, before, after));
  await packs.get(['a']);
  edges = [
    ['kept', 'x'],
    ['moved', 'y'],
    ['née', 'x'],
  ];
  expect(await packs.rereadOthers(new Set())).toEqual(['a', 'gone', 'moved', 'née']);
});

test('one pass that was held up while a change was undone confirms nothing', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const readsOf = (...states) => {
    const read = async () => new Map([['a', states.length > 1 ? states.shift() : states[0]]]);
    return new KeyedReads(read, read);
  };
  const parts = [readsOf('A'), readsOf('B', 'B', 'A')];
  for (const part of parts) await part.get(['a']);
  let passes = 0;
  const reader = {
    async isQuietDuring(reads) {
      await reads();
      vi.advanceTimersByTime(200);
      return ++passes > 1;
    },
  };
  const { verdict } = await confirm(reader, parts, new ChangingVertices(), { failures: 6, milliseconds: 1000 });
  expect([verdict, await parts[1].get(['a'])]).toEqual(['CONFIRMED', ['A']]);
});
