// Pairing at shared nodes, which sorts where many meet, against trying every two half-ways.
import { expect, test } from 'vitest';
import { unmonitored } from '../../dist/src/core/workMonitor.js';
import { gather } from '../../dist/src/store/layers/meeting.js';
import { listPairs } from '../../dist/src/store/layers/pairs.js';
import { amountOf, isEnough } from '../../dist/src/store/layers/threshold.js';
import { seeded } from '../support/random.js';

const halfWay = (rest) => ({ side: 0, nodes: [], relationships: [], period: null, terms: [], ...rest });

/** `shared` are [layer, half-ways]. Gives sorted `from to layer` lines. */
function listed(shared, options, range, monitor = unmonitored) {
  const joining = { twoSided: false, minShared: 1, monitor, ...options };
  const meetings = shared.map(([layer, halfWays]) => ({ layer, ...gather(halfWays, joining), pairs: 0 }));
  const lines = [];
  listPairs(meetings, range, joining, (...edge) => lines.push(edge.join(' ')));
  return lines.sort();
}

/** From both ends. */
function naive(shared, { twoSided, minShared = 1, minCount, minSum }) {
  const byEdge = new Map();
  for (const [layer, halfWays] of shared) {
    for (const [a, b] of halfWays.flatMap((one) => halfWays.map((other) => [one, other]))) {
      if (a.vertex === b.vertex || (twoSided && a.side === b.side)) continue;
      if (a.nodes.some((node) => b.nodes.includes(node))) continue;
      if (a.period && Math.max(a.period[0], b.period[0]) > Math.min(a.period[1], b.period[1])) continue;
      const edge = `${a.vertex} ${b.vertex} ${layer}`;
      const ways = byEdge.get(edge) ?? byEdge.set(edge, { count: 0, at: new Set(), terms: new Set() }).get(edge);
      ways.count++;
      ways.at.add(halfWays);
      for (const term of [...a.terms, ...b.terms]) ways.terms.add(term);
    }
  }
  const enough = ({ count, terms }) =>
    count >= (minCount ?? (minSum ? Infinity : 1)) ||
    (terms.size > 0 && [...terms].reduce((sum, [, amount]) => sum + amount, 0) >= minSum?.atLeast);
  return [...byEdge].flatMap(([edge, ways]) => (ways.at.size >= minShared && enough(ways) ? edge : [])).sort();
}

test('the pairs are those of trying every two half-ways', () => {
  let edgeCount = 0;
  for (let seed = 0; seed < 120; seed++) {
    const random = seeded(seed);
    const shape = ['plain', 'periods', 'sides', 'nodes'][seed % 4];
    // Where only shared nodes are counted, it takes many more vertices for them to be sorted.
    const many = seed % 24 === 0;
    const vertexCount = many ? 1000 : random.int(50, 120);
    const shared = Array.from({ length: random.int(1, 7) }, (_, node) => {
      const own = random.next() < 0.3 ? [[`n${node}`, random.int(-2, 6)]] : [];
      const halfWays = Array.from({ length: random.pick(many ? [20, 60, 330, 360] : [4, 20, 60, 90]) }, (_, i) => {
        const start = random.int(0, 60);
        return halfWay({
          vertex: random.int(0, vertexCount - 1),
          side: Number(shape === 'sides' && random.next() < 0.2),
          nodes: shape === 'nodes' ? [random.pick('aaaabc'), random.pick('cdefgh')] : [],
          relationships: [`${node} ${i}`],
          period: shape === 'periods' ? [start, start + random.pick([0, 0, 3, 30])] : null,
          terms: [...own, ...(random.next() < 0.8 ? [[`r${node} ${i}`, random.int(-3, 9)]] : [])],
        });
      });
      return [random.pick('xxxy'), halfWays];
    });
    const options = {
      twoSided: shape === 'sides',
      minShared: random.pick([1, 1, 2, 3]),
      minCount: random.pick([undefined, undefined, 2, 4]),
      minSum: random.pick([undefined, undefined, { atLeast: random.int(-2, 25) }]),
      ...(many && { minShared: random.int(2, 3), minCount: undefined, minSum: undefined }),
    };
    const expected = naive(shared, options);
    const ends = (line) => line.split(' ', 2).map(Number);
    edgeCount += expected.length;
    expect(listed(shared, options, { vertexCount }).join(), `seed ${seed}`).toBe(
      expected.filter((line) => ends(line)[0] < ends(line)[1]).join(),
    );
    expect(listed(shared, options, { vertexCount, around: 20 }).join(), `seed ${seed}`).toBe(
      expected.filter((line) => ends(line)[0] < 20).join(),
    );
  }
  expect(edgeCount).toBeGreaterThan(50_000);
});

const all = (count, rest = () => ({})) => Array.from({ length: count }, (_, i) => halfWay({ vertex: i, ...rest(i) }));
const couple = ['x', all(2)];
const paying = (hub) => (i) => ({ terms: [[`${hub} ${i}`, 10]] });

test.each([
  ['distinct instants', {}, (n) => [['x', all(n, (i) => ({ period: [i || 1, i || 1] }))]], () => 1],
  ['one long stay', {}, (n) => [['x', all(n, (i) => ({ period: [i, i || n] }))]], (n) => n - 1],
  ['one on the other side', { twoSided: true }, (n) => [['x', all(n, (i) => ({ side: +!i }))]], (n) => n - 1],
  ['one node before all', {}, (n) => [['x', all(n, (i) => ({ nodes: [i ? 'a' : 'b'] }))]], (n) => n - 1],
  ['minShared', { minShared: 2 }, (n) => [['x', all(n)], couple], () => 1],
  ['minShared, two hubs', { minShared: 3 }, (n) => [['x', all(n)], ['x', all(n)], couple], () => 1],
  ['minCount', { minCount: 2 }, (n) => [['x', [...all(n), ...all(1)]]], (n) => n - 1],
  [
    'minSum',
    { minSum: { atLeast: 30 } },
    (n) => [
      ['x', all(n, paying('a'))],
      ['x', all(2, paying('b'))],
    ],
    () => 1,
  ],
])('the steps at a hub follow its size and the pairs kept: %s', (_, options, sharedOf, pairsOf) => {
  const [few, many] = [500, 4000].map((vertexCount) => {
    let steps = 0;
    const monitor = { ...unmonitored, spend: (some) => (steps += some) };
    expect(listed(sharedOf(vertexCount), options, { vertexCount }, monitor)).toHaveLength(pairsOf(vertexCount));
    return steps;
  });
  // Trying every pair would take 64 times as many.
  expect(many / few).toBeLessThan(12);
});

test.each([
  [[0.7, 0.2, 0.1], 1, true],
  [[0.1, 0.2], 0.30000000000000004, false],
  [['33.33', 33.33, '33.34'], 100, true],
  [[99.99], 100, false],
  [[1e21, 1e-7, -1e21], 1e-7, true],
  [[9007199254740993n, -9007199254740992n], 1, true],
  [[9007199254740993n, -9007199254740993n], 1, false],
  [[1e308, 1e308, -1e308], 1.5e308, false],
  [[5n, -6n], -1, true],
  [['many', Infinity, '1e999', null], -1, false],
])('%s adding up to %s is %s', (values, atLeast, expected) => {
  const amounts = values.map(amountOf).filter((amount) => amount !== null);
  for (const some of [amounts, amounts.toReversed()]) expect(isEnough({ minSum: { atLeast } }, 9, some)).toBe(expected);
});
