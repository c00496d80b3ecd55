import { expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { overlapWarnings } from '../../src/graph/overlappingLayers.js';
import { graphOf } from '../support/graphs.js';
import { seeded } from '../support/random.js';

const TWICE = 'If one follows from the other, they count twice towards λ for one fact.';
/** Each layer is some links of one long path: from the first number up to the second. */
const edgesOf = (layers) =>
  Object.entries(layers).flatMap(([name, [from, to]]) =>
    Array.from({ length: to - from }, (_, i) => [`v${from + i}`, `v${from + i + 1}`, name]),
  );
const warnings = (layers, groups) => overlapWarnings(graphOf(edgesOf(layers)), unmonitored, groups);

test('a layer with four fifths of its links in another is named, in either order', () => {
  const expected = [`Most of the layer "high" lies in "any": 8 of its 10 links. ${TWICE}`];
  expect(warnings({ any: [2, 40], high: [0, 10] })).toEqual(expected);
  expect(warnings({ high: [0, 10], any: [2, 40] })).toEqual(expected);
  expect(warnings({ any: [3, 40], high: [0, 10] })).toEqual([]);
  expect(warnings({ any: [0, 40], few: [0, 2] })).toEqual([]);
});

test('layers that lie in one are named together, and those that are nearly the same only as that', () => {
  expect(warnings({ kin: [0, 5], knows: [0, 40], phone: [5, 20], close: [5, 9] })).toEqual([
    `Most of each of the layers "kin", "phone" and "close" lies in "knows". ${TWICE}`,
  ]);
  expect(warnings({ a: [0, 20], b: [0, 19] })).toEqual([
    expect.stringMatching(/"a" and "b" are nearly the same: 19 of/),
  ]);
});

test('one part of a split may lie in another', () => {
  const layers = { 'month:1': [0, 5], 'month:2': [0, 10] };
  expect(warnings(layers)).toHaveLength(1);
  expect(warnings(layers, [Object.keys(layers)])).toEqual([]);
});

test('two random layers are warned of just where counting says so', () => {
  const verdicts = new Set();
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const chances = { a: random.next(), b: random.next() };
    const length = random.pick([10, 30, 300]);
    const edges = edgesOf({ a: [0, length], b: [0, length] }).filter(([, , layer]) => random.next() < chances[layer]);
    const [a, b] = ['a', 'b'].map((name) => edges.filter(([, , layer]) => layer === name).map(([from]) => from));
    const [both, fewer] = [a.filter((link) => b.includes(link)).length, Math.min(a.length, b.length)];
    const expected = (fewer >= 3 && both >= 0.8 * fewer) || (both > 0 && both >= 0.9 * (a.length + b.length - both));
    expect(overlapWarnings(graphOf(edges), unmonitored), `seed ${seed}`).toHaveLength(Number(expected));
    verdicts.add(expected);
  }
  expect(verdicts.size).toBe(2);
});
