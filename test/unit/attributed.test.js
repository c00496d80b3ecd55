import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { attributedCommunity, homophily } from '../../src/search/attributed.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { clique, graphOf, listLinks } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import * as definition from '../support/naiveAttributed.js';
import { seeded } from '../support/random.js';
import { lazy, plain, randomAttributes, readerOf, searchCase, seeds, sourcesOf } from '../support/searchCases.js';

const EXPONENTS = [-Infinity, -3, -0.5, 0, 0.5, 1, 2, 7, Infinity];
const defaults = { k: 3, lambda: 1, p: 1, similarity: 'COSINE', within: 'MAXIMAL' };
const names = (prefix, count) => seeds(count).map((i) => `${prefix}${String(i).padStart(4, '0')}`);

function run(edges, attributes, search, monitor = unmonitored) {
  const source = new MemorySource(graphOf(edges), unmonitored);
  return attributedCommunity(source, { ...defaults, ...search }, readerOf(attributes), monitor);
}

function score(keys, attributes, p, similarity = 'COSINE') {
  const values = keys.map((key) => attributes.get(key));
  return homophily(keys, values, p, similarity, unmonitored);
}

describe('AFTCS', () => {
  test.each([
    ['vectors', 'COSINE'],
    ['vectors', 'JACCARD'],
    ['signed', 'COSINE'],
    ['keywords', 'COSINE'],
    ['keywords', 'JACCARD'],
    ['mixed', 'COSINE'],
    ['mixed', 'JACCARD'],
  ])('on %s under %s is the peeling of the definition, at every p and from every source', async (kind, similarity) => {
    let peeled = 0;
    for (const seed of seeds(72)) {
      const { random, edges, links, search } = searchCase(seed + 100 * kind.length);
      const { query, k, lambda } = search;
      const attributes = randomAttributes(random, naive.verticesOf(links), kind);
      const p = EXPONENTS[seed % EXPONENTS.length];
      const within = seed % 4 === 0 ? 'CLOSEST' : 'MAXIMAL';
      const start = (within === 'CLOSEST' ? naive.closest : naive.maximal)(links, query, k, lambda, 'MULTILAYER');
      const best =
        start.links && definition.peel(start.links, { ...search, p }, definition.likeness(attributes, similarity));
      const expected = best
        ? { links: best.links, k, lambda, queryDistance: naive.queryDistance(best.links, query, 'MULTILAYER') }
        : { reason: start.reason, k, lambda };
      for (const source of await sourcesOf(edges)) {
        const found = await attributedCommunity(
          source,
          { ...search, p, similarity, within },
          readerOf(attributes),
          unmonitored,
        );
        expect(plain(found), `seed ${seed}, p ${p}`).toEqual(expected);
        expect(found.within).toBe(best && within);
      }
      if (!best) continue;
      expect(naive.maximal(best.links, query, k, lambda)).toEqual({ links: best.links });
      expect(score(naive.verticesOf(best.links), attributes, p, similarity)).toBeCloseTo(best.score, 9);
      if (best.links.length < start.links.length) peeled++;
    }
    expect(peeled).toBeGreaterThan(5);
  });

  test('on longer peelings of thin graphs, where parts are cut off and totals are ranked again and again', async () => {
    let gone = 0;
    for (const seed of seeds(12)) {
      const { random, edges, links, search } = searchCase(seed, { vertices: 56, groups: 22, groupSize: 4, strays: 36 });
      const fixed = { ...search, k: 2, lambda: 1, p: seed % 2 ? 1 : -Infinity };
      const start = naive.maximal(links, fixed.query, 2, 1).links;
      if (!start) continue;
      const topic = (key) => (fixed.query.includes(key) ? 0 : random.pick([0, 0, random.int(1, 12)]));
      const vector = (main) => seeds(13).map((d) => (d === main ? 1 : 0.01 * random.next()));
      const attributes = new Map(naive.verticesOf(links).map((key) => [key, { vector: vector(topic(key)) }]));
      const best = definition.peel(start, fixed, definition.likeness(attributes, 'COSINE'));
      expect(listLinks((await run(edges, attributes, fixed)).community), `seed ${seed}`).toEqual(best.links);
      gone += best.fates.size;
    }
    expect(gone).toBeGreaterThan(80);
  });

  test.each([-Infinity, Infinity])('at p = %d it scores as high as any set of vertices of a tiny graph', async (p) => {
    let answered = 0;
    for (const seed of seeds(40)) {
      const { random, edges, links, search } = searchCase(seed, { vertices: 8, groups: 5, groupSize: 5, strays: 5 });
      const keys = naive.verticesOf(links);
      const attributes = randomAttributes(random, keys, random.pick(['vectors', 'signed', 'keywords']));
      const like = definition.likeness(attributes, 'COSINE');
      const scores = seeds(2 ** keys.length).flatMap((bits) => {
        const inside = (key) => (bits >> keys.indexOf(key)) & 1;
        const induced = links.filter((link) => inside(link.from) && inside(link.to));
        const truss = naive.maximal(induced, search.query, search.k, search.lambda).links;
        return truss ? [definition.homophily(naive.verticesOf(truss), like, p)] : [];
      });
      const { community } = await run(edges, attributes, { ...search, p });
      expect(community !== undefined).toBe(scores.length > 0);
      if (!community) continue;
      answered++;
      expect(definition.homophily(community.keys, like, p), `seed ${seed}`).toBeCloseTo(Math.max(...scores), 9);
    }
    expect(answered).toBeGreaterThan(25);
  });

  test('goes on past a query vertex that is unlike all others, where the published rule stops at 0.52', async () => {
    const [same, faint] = [names('same', 5), names('faint', 40)];
    const attributes = new Map([
      ['q', { q: 1 }],
      ...same.map((key) => [key, { same: 1 }]),
      ...faint.map((key) => [key, { shared: 0.05, [key]: Math.sqrt(1 - 0.0025) }]),
    ]);
    const all = [...attributes.keys()];
    const { community } = await run(clique(all, ['one']), attributes, { query: ['q'] });
    expect(community.keys.toSorted()).toEqual(['q', ...same]);
    expect(score(all, attributes, 1)).toBeCloseTo(0.52, 2);
    expect(score(community.keys, attributes, 1)).toBeCloseTo(10 / 3, 12);
  });

  test('no p overflows: a huge one scores as an infinite one does, and a tiny one as 0', async () => {
    const keys = names('v', 30);
    const attributes = randomAttributes(seeded(1), keys, 'mixed');
    const query = [[...attributes.keys()][0]];
    const like = definition.likeness(attributes, 'COSINE');
    const answer = async (p) => (await run(clique(keys, ['one']), attributes, { query, p })).community.keys.toSorted();
    for (const [p, limit] of [
      [-1e9, -Infinity],
      [-1e308, -Infinity],
      [1e9, Infinity],
      [1e308, Infinity],
      [-1e-12, 0],
      [-5e-324, 0],
    ]) {
      const members = await answer(p);
      expect(score(members, attributes, p), `p ${p}`).toBeCloseTo(definition.homophily(members, like, limit), 6);
      expect(score(members, attributes, p)).toBeGreaterThan(5);
    }
    for (const p of [-100, 100]) {
      const { links } = definition.peel(naive.linksOf(clique(keys, ['one'])), { ...defaults, query, p }, like);
      expect(await answer(p)).toEqual(naive.verticesOf(links));
    }
  });
});

describe('homophily', () => {
  const of = (values, p, similarity = 'COSINE') =>
    homophily(names('v', values.length), values, p, similarity, unmonitored);

  test('keeps a true 0, and a tiny total that is not one', () => {
    const crowd = seeds(50).map((i) => ({ vector: [0.1 * (i + 1), 0.7, 0, 0] }));
    expect(of([...crowd, { vector: [0, 0, 0.3, 0.9] }], -Infinity)).toBe(0);
    expect(of([...crowd, undefined], 0)).toBe(0);
    expect(of([{ vector: [0.1, 0.1, 0.1] }, { vector: [0.3, 0.4, -0.7] }], 1)).toBe(0);
    expect(of([{ vector: [1, 0] }, { vector: [1e-30, 1] }], -Infinity) / 1e-30).toBeCloseTo(1, 9);
  });

  test('takes values of any size, big integers and typed arrays', () => {
    expect(of([{ x: [1e308, 1e308] }, { x: [1e-320, 1e-320] }], 1)).toBeCloseTo(1, 12);
    expect(of([{ x: [1e308, 1e308] }, { x: [1e308, 0] }], 1, 'JACCARD')).toBeCloseTo(0.5, 12);
    expect(
      of(
        [
          { x: [3n, 4n], y: null },
          { x: Float32Array.of(3, 4), y: [] },
        ],
        1,
      ),
    ).toBeCloseTo(1, 12);
  });

  test.each([
    [[1, 2, 3], 'has length 3, but that of "v0000" has length 2.'],
    [7, 'has length 1, but that of "v0000" has length 2.'],
    [[1, Number.NaN], 'holds NaN, but numbers must be finite.'],
    [[Infinity, 1], 'holds Infinity, but numbers must be finite.'],
    [[1, -2], 'holds -2, but JACCARD takes no negative values. Use COSINE.'],
    ['red', 'holds text, but that of "v0000" holds numbers.'],
    [[1, 'red'], 'holds both numbers and text. It must be a number, a list of numbers, text or a list of text.'],
    [true, 'holds true. It must be a number, a list of numbers, text or a list of text.'],
    [new Date(0), 'holds an object. It must be a number, a list of numbers, text or a list of text.'],
  ])('refuses %j, and names the vertex', (x, fault) => {
    expect(() => of([{ x: [1, 2] }, { x }], 1, 'JACCARD')).toThrow(`The attribute "x" of vertex "v0001" ${fault}`);
  });

  test('refuses a p that is no number, and work beyond the limit', () => {
    expect(() => of([], Number.NaN)).toThrow('`p` must be a number, Infinity or -Infinity, but is NaN.');
    const keys = names('v', 2000);
    const values = keys.map(() => ({ tag: 'a' }));
    expect(homophily(keys, values, 1, 'COSINE', unmonitored, 1e7)).toBe(1999);
    expect(() => homophily(keys, values, 1, 'JACCARD', unmonitored, 1e7)).toThrow('FIRMTRUSS_MAX_ATTRIBUTED_WORK');
  });
});

describe('the work limit', () => {
  /** A strip of triangles: the maximal FirmTruss is all of it, and the closest one is three vertices. */
  const strip = (keys) => keys.slice(2).flatMap((key, i) => clique([keys[i], keys[i + 1], key], ['one']));
  const keys = names('v', 6000);
  const online = new MemorySource(graphOf(strip(keys)), unmonitored);
  const search = { ...defaults, query: [keys[0]], p: 2 };

  test('refuses before any attribute is read, and with an index before the FirmTruss is', async () => {
    const indexed = lazy(await online.withIndex());
    const read = () => expect.unreachable('No attribute is needed.');
    await expect(attributedCommunity(online, { ...search, workLimit: 1e30 }, read, unmonitored)).rejects.toThrow(
      'is not possible: it takes at most 5,000 vertices',
    );
    await expect(attributedCommunity(indexed, { ...search, workLimit: 1e6 }, read, unmonitored)).rejects.toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining(
        'the limit (FIRMTRUSS_MAX_ATTRIBUTED_WORK) is 1,000,000. Try peeling within CLOSEST',
      ),
    });
    expect(indexed.counts.keys.size).toBeLessThan(100);
  });

  test('refuses long vectors after the first read', async () => {
    const vector = Array(500).fill(1);
    let reads = 0;
    const read = async (batch) => {
      reads++;
      return batch.map(() => ({ vector }));
    };
    const refused = attributedCommunity(online, { ...search, p: 1, workLimit: 2e8 }, read, unmonitored);
    await expect(refused).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    expect(reads).toBe(1);
  });

  test('AUTO starts from the closest FirmTruss, however large the maximal one is', async () => {
    const read = async (batch) => batch.map(() => ({ tag: 'a' }));
    const { within, community } = await attributedCommunity(
      online,
      { ...search, p: 2, within: 'AUTO' },
      read,
      unmonitored,
    );
    expect([within, community.keys.length]).toEqual(['CLOSEST', 3]);
  });

  test('the steps grow far slower than the pairs, also where nearly all are peeled and many are equal', async () => {
    const random = seeded(1);
    for (const noise of [0, 0.001]) {
      const vectorOf = (v) =>
        seeds(32).map((d) => (d === (v < 600 ? 0 : 1 + (v % 31)) ? 1 : 0.001 + noise * random.next()));
      const attributes = new Map(keys.map((key, v) => [key, { vector: vectorOf(v) }]));
      const fan = keys.slice(2).flatMap((key) => clique([keys[0], keys[1], key], ['one']));
      const { community } = await run(fan, attributes, { ...search, p: 1, workLimit: 2.5e8 });
      expect(community.keys.toSorted()).toEqual(keys.slice(0, 600));
    }
  });

  test('peeling that outruns its estimate, among masses of ties, is stopped by the same limit', async () => {
    const some = keys.slice(0, 200);
    const fan = some.slice(2).flatMap((key) => clique([some[0], some[1], key], ['one']));
    const attributes = new Map(some.slice(50).map((key) => [key, { tags: ['shared', key] }]));
    const tied = { ...search, query: some.slice(0, 50), workLimit: 1.2e7 };
    await expect(run(fan, attributes, tied)).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    for (const key of attributes.keys()) attributes.set(key, { tags: ['shared', 'equal'] });
    expect((await run(fan, attributes, tied)).community.keys).toHaveLength(200);
  });

  test('what the monitor throws ends the search', async () => {
    const stop = new Error('stopped');
    let thrown = 0;
    let left = 2e6;
    const spend = (steps) => {
      left -= steps;
      if (left < 0 && ++thrown) throw stop;
    };
    const attributes = new Map(keys.map((key) => [key, { tag: 'a' }]));
    const stopped = run(strip(keys), attributes, { ...search, p: 1, within: 'MAXIMAL' }, { ...unmonitored, spend });
    await expect(stopped).rejects.toBe(stop);
    expect(thrown).toBe(1);
  });
});

describe('AUTO peels only where that is clearly for the better', () => {
  const members = (count) => seeds(count).map((i) => `m${i}`);
  const lost = async (edges, count, p = 1) => {
    const attributes = new Map([...members(count).map((key) => [key, { team: 'red' }]), ['odd', { team: 'blue' }]]);
    const search = { query: ['m0'], k: 3, lambda: 1, p, similarity: 'COSINE' };
    const answers = ['AUTO', 'CLOSEST'].map((within) => run(edges, attributes, { ...search, within }));
    return (await Promise.all(answers)).map(({ community }) => !community.keys.includes('odd'));
  };

  test('an unlike member goes', async () => {
    expect(await lost(clique([...members(4), 'odd'], ['one']), 4)).toEqual([true, true]);
  });

  test('but not for a small gain', async () => {
    expect(await lost(clique([...members(20), 'odd'], ['one']), 20)).toEqual([false, true]);
  });

  test('nor where it has more edges than the mean, unless the gain is large', async () => {
    const edges = [...clique([...members(4), 'odd'], ['one']), ...members(4).map((key) => [key, 'odd', 'two'])];
    expect(await lost(edges, 4)).toEqual([false, true]);
    expect(await lost(edges, 4, -Infinity)).toEqual([true, true]);
  });
});
