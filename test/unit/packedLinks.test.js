import { expect, test } from 'vitest';
import { privateMemo } from '../../src/core/memo.js';
import { unmonitored } from '../../src/core/workMonitor.js';
import { arePacked } from '../../src/indexing/packedLinks.js';
import { PackCache } from '../../src/service/execution/packCache.js';

const LAYERS = ['x', 'y'];
const cache = PackCache.open(privateMemo(), '', LAYERS);
/** The path a – b – c, with a – b in both layers. An edge is a neighbour and a layer. */
const packs = new Map(
  Object.entries({ a: ['bx', 'by'], b: ['ax', 'ay', 'cx'], c: ['bx'] }).map(([key, edges]) => [
    key,
    cache.packEdges(edges.map((edge) => [...edge])),
  ]),
);

test.each([
  ['a link as it is packed', { ab: 'yx' }, '', true],
  ['a new link', { ac: '' }, '', true],
  ['a link that has lost a layer', { ab: 'x' }, '', false],
  ['a link in another layer', { bc: 'y' }, '', false],
  ['a link that the packs lack', { ac: 'x' }, '', false],
  ['a vertex with all its links', { ba: 'xy', cb: 'x' }, 'b', true],
  ['a vertex that has lost a link', { ba: 'xy' }, 'b', false],
  ['a vertex that has lost all its links', {}, 'c', false],
  ['a vertex that never had one', {}, 'd', true],
])('whether the packs agree with an edit that finds %s', (_, found, removed, expected) => {
  const links = Object.entries(found).map(([[from, to], before]) => ({ from, to, before: [...before], after: [] }));
  expect(arePacked({ links, removed: [...removed] }, packs, LAYERS, unmonitored)).toBe(expected);
});
