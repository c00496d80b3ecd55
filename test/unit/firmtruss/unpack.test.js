import { expect, test } from 'vitest';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { DamagedIndex, PackWriter, packVertex } from '../../../src/firmtruss/pack.js';
import { Unpacker } from '../../../src/firmtruss/unpack.js';
import { graphOf, listLinks } from '../../support/graphs.js';
import { randomEdges, seeded } from '../../support/random.js';

function unpack(layers, packs) {
  const unpacker = new Unpacker(layers, unmonitored);
  for (const [key, pack] of packs) unpacker.add(key, pack);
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

function packOf(...links) {
  const writer = new PackWriter();
  for (const [key, layers] of links) writer.link(Buffer.from(key), layers);
  writer.endGroupWith([2]);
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
  ['an unknown layer', packOf(['b', [2]]), packOf(['a', [2]]), 'A pack names an unknown layer, or one twice.'],
  ['a layer twice', packOf(['b', [1, 1]]), packOf(['a', [1]]), 'A pack names an unknown layer, or one twice.'],
  ['no layer', packOf(['b', []]), packOf(['a', []]), 'A pack holds a link without a layer.'],
])('packs with %s are damaged', (_, a, b, message) => {
  expect(() => unpack(['x', 'y'], Object.entries({ a, b }))).toThrow(new DamagedIndex(message));
});
