import { expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { DamagedIndex, PackWriter, packVertex } from '../../../src/firmtruss/pack.js';
import { Unpacker } from '../../../src/firmtruss/unpack.js';
import { graphOf, listLinks } from '../../support/graphs.js';
import { randomEdges, seeded } from '../../support/random.js';

function unpack(layers, packs, { lenient } = {}) {
  const unpacker = new Unpacker(layers, unmonitored);
  for (const [key, pack] of packs) unpacker.add(key, pack);
  if (lenient) for (const [key, pack] of packs) unpacker.addLinksToMissing(key, pack);
  return unpacker.finish();
}

test('packs in any order give back the graph and its skylines', () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const named = graphOf(randomEdges(random, { vertices: 30, groups: 10 }));
    const skylines = decompose(named.graph);
    const packs = [...named.keys]
      .map((key, vertex) => [key, packVertex(named, skylines, vertex), random.next()])
      .sort((a, b) => a[2] - b[2]);
    const back = unpack(named.layers, packs);
    expect(listLinks(back.named)).toEqual(listLinks(named));
    expect(back.skylines).toEqual(decompose(back.named.graph));
  }
});

test('missing packs are made up for where it is lenient, and packs that have changed places never pass', () => {
  const damaged = new DamagedIndex('The packs disagree on their links.');
  for (let seed = 0; seed < 100; seed++) {
    const random = seeded(seed);
    const named = graphOf(randomEdges(random, { vertices: 30, groups: 10 }));
    const skylines = decompose(named.graph);
    const packs = [...named.keys].map((key, vertex) => [key, packVertex(named, skylines, vertex)]);
    const [[a, packOfA], [b, packOfB]] = [random.pick(packs), random.pick(packs)];
    const others = packs.filter(([key]) => key !== a && key !== b);
    const isSeen = ({ from, to }) => ![from, to].every((key) => key === a || key === b);
    const seen = listLinks(named).filter(isSeen);
    expect(listLinks(unpack(named.layers, others, { lenient: true }).named)).toEqual(seen);
    if (seen.some(({ from, to }) => [a, b].includes(from) || [a, b].includes(to)))
      expect(() => unpack(named.layers, others)).toThrow(damaged);
    const neighbours = (key) =>
      String(listLinks(named).flatMap(({ from, to }) => ({ [from]: to, [to]: from })[key] ?? []));
    if (neighbours(a) === neighbours(b)) continue;
    expect(() => unpack(named.layers, [...others, [a, packOfB], [b, packOfA]], { lenient: true })).toThrow(damaged);
  }
});

const packOf = (...links) => packAt(2, ...links);

function packAt(k, ...links) {
  const writer = new PackWriter();
  for (const [key, layers] of links) writer.link(Buffer.from(key), layers);
  writer.endGroupWith([k, 1], 1);
  return writer.finish();
}

test.each([
  ['a link at one end only', packOf(['b', [0]], ['c', [0]]), packOf(['a', [0]]), 'The packs disagree on their links.'],
  [
    'a link twice',
    packOf(['b', [0]], ['b', [0]]),
    packOf(['a', [0]], ['a', [0]]),
    'The packs disagree on their links.',
  ],
  ['other layers at each end', packOf(['b', [0]]), packOf(['a', [1]]), 'The packs disagree on their links.'],
  ['another skyline at each end', packOf(['b', [0]]), packAt(3, ['a', [0]]), 'The packs disagree on their links.'],
  ['an unknown layer', packOf(['b', [2]]), packOf(['a', [2]]), 'A pack names an unknown layer, or one twice.'],
  ['a layer twice', packOf(['b', [1, 1]]), packOf(['a', [1]]), 'A pack names an unknown layer, or one twice.'],
  ['no layer', packOf(['b', []]), packOf(['a', []]), 'A pack holds a link without a layer.'],
])('packs with %s are damaged', (_, a, b, message) => {
  expect(() => unpack(['x', 'y'], Object.entries({ a, b }))).toThrow(new DamagedIndex(message));
});
