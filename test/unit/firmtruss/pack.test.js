import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { DamagedIndex, maxKOfPack, PackReader, PackWriter, packVertex } from '../../../src/firmtruss/pack.js';
import { skylineOfMaxK } from '../../../src/firmtruss/skyline.js';
import { GraphBuilder } from '../../../src/graph/builder.js';

const SEEDED = { seed: 1, numRuns: 200 };
const rising = (a, b) => a - b;

// Long keys, high layers and a large k each take more than one byte of a number.
const key = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.string({ minLength: 120, maxLength: 140 }));
const layers = fc
  .uniqueArray(fc.nat(65_535), { minLength: 1, maxLength: 40, size: 'max' })
  .map((list) => list.sort(rising));
const maxK = fc
  .array(fc.oneof(fc.integer({ min: 2, max: 5 }), fc.integer({ min: 2, max: 2 ** 31 - 1 })), { minLength: 1 })
  .map((list) => list.sort(rising).reverse());
const groups = fc.array(
  fc.record({ maxK, links: fc.array(fc.record({ key, layers }), { minLength: 1, maxLength: 4 }) }),
  { maxLength: 4 },
);

function write(given) {
  const writer = new PackWriter();
  for (const group of given) {
    for (const link of group.links) writer.link(Buffer.from(link.key), link.layers);
    const skyline = skylineOfMaxK(group.maxK);
    writer.endGroupWith(
      skyline.flatMap(({ k, lambda }) => [k, lambda]),
      skyline.length,
    );
  }
  return writer.finish();
}

/** Reads no more than `most` links of each group. */
function read(pack, most = Infinity) {
  const found = [];
  for (const reader = new PackReader().open(pack); reader.nextGroup(); ) {
    const links = [];
    while (links.length < most && reader.nextLink()) {
      const text = Buffer.from(pack).toString('utf8', reader.keyStart, reader.keyEnd);
      links.push({ key: text, layers: [...reader.layers.subarray(0, reader.layerCount)] });
    }
    const length = Math.min(100, reader.skyline().at(-1)?.lambda ?? 0);
    found.push({ maxK: Array.from({ length }, (_, i) => reader.kAt(i + 1)), links });
  }
  return found;
}

test('what is written is read back, however much of each group is skipped', () => {
  const holds = (given, most) => {
    const pack = write(given);
    expect(read(pack)).toEqual(given);
    expect(read(pack, most)).toEqual(given.map((group) => ({ ...group, links: group.links.slice(0, most) })));
    const length = Math.max(0, ...given.map((group) => group.maxK.length));
    expect(maxKOfPack(pack)).toEqual(
      Array.from({ length }, (_, i) => Math.max(...given.map((group) => group.maxK[i] ?? 0))),
    );
  };
  fc.assert(fc.property(groups, fc.nat(3), holds), SEEDED);
});

test('a pack that is cut short is damaged, unless the cut lies between groups', () => {
  const holds = (given, place) => {
    const pack = write(given);
    fc.pre(pack.length > 0);
    const length = place % pack.length;
    const whole = given.findIndex((_, count) => write(given.slice(0, count)).length === (length === 1 ? 0 : length));
    if (whole >= 0) expect(read(pack.subarray(0, length))).toEqual(given.slice(0, whole));
    else expect(() => read(pack.subarray(0, length))).toThrow(DamagedIndex);
  };
  fc.assert(fc.property(groups, fc.nat(), holds), SEEDED);
});

test('any changed byte is found damaged, or read as links that lie within the pack', () => {
  const holds = (given, place, byte) => {
    const pack = write(given);
    pack[place % pack.length] = byte;
    const ends = [];
    try {
      for (const reader = new PackReader().open(pack); reader.nextGroup(); ) {
        while (reader.nextLink()) ends.push(reader.keyEnd);
      }
    } catch (error) {
      expect(error).toBeInstanceOf(DamagedIndex);
    }
    expect(ends.filter((end, i) => end > pack.length || end <= ends[i - 1])).toEqual([]);
  };
  fc.assert(fc.property(groups, fc.nat(), fc.nat(255), holds), SEEDED);
});

test('equal links give equal bytes, in whatever order and direction their edges came', () => {
  // UTF-16 and UTF-8 order the last two differently.
  const end = fc.constantFrom('a', 'ab', 'b', 'é', 'ｶ', '😀');
  const edges = fc.array(fc.tuple(end, end, fc.constantFrom('x', 'y', 'z')), { maxLength: 60, size: 'max' });
  const reordered = edges.chain((list) =>
    fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })),
  );
  function packsOf(list) {
    const builder = new GraphBuilder();
    for (const layer of ['x', 'y', 'z']) builder.layer(layer);
    for (const [from, to, layer] of list) if (from !== to) builder.addEdge(from, to, layer);
    const named = builder.build();
    const skylines = decompose(named.graph);
    return Object.fromEntries([...named.keys].map((name, vertex) => [name, packVertex(named, skylines, vertex)]));
  }
  const holds = ([list, shuffled]) => {
    const packs = packsOf(list);
    expect(packsOf(shuffled.map(([from, to, layer]) => [to, from, layer]))).toEqual(packs);
    for (const { links } of Object.values(packs).flatMap((pack) => read(pack))) {
      const keys = links.map((link) => Buffer.from(link.key));
      expect(keys).toEqual(keys.toSorted(Buffer.compare));
    }
  };
  fc.assert(fc.property(reordered, holds), SEEDED);
});
