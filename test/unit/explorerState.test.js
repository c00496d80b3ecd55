import { expect, test } from 'vitest';
import { formatView, parseView } from '../../explorer/state/fragment.ts';
import { withKnownLayers, withMerge } from '../../explorer/state/layers.ts';
import { formatPeriod, neighbour, parsePeriod, periodName, periodsIn } from '../../explorer/state/period.ts';
import { savedView } from '../../explorer/state/savedView.ts';
import { emptyView, KINDS } from '../../explorer/state/view.ts';

test.each([
  ['#graph=g&query=a', { kind: 'closest', k: null }],
  ['#graph=g&query=a&k=4&lambda=2&layer=x&hide=y&select=b', { kind: 'closest', k: 4, layers: ['x'], selected: ['b'] }],
  [
    '#graph=g&query=a&p=-Infinity&show=',
    { kind: 'attributed', p: -Infinity, within: 'MAXIMAL', shown: { only: true, names: [] } },
  ],
])('the link %s of release 0.1.0 keeps its meaning and its text', (fragment, meaning) => {
  expect(parseView(fragment)).toMatchObject(meaning);
  expect(formatView(parseView(fragment))).toBe(fragment);
});

test.each(KINDS)('a view of the kind %s comes back from its link', (kind) => {
  const view = {
    ...emptyView('a&b'),
    query: ['#1'],
    kind,
    k: 3,
    lambda: 2,
    merged: [{ name: '"q",', layers: ['x..y', '=z'] }],
    period: { from: '2024-02-29', to: '' },
    dates: [
      { property: 'at', dateFormat: null },
      { property: 'on', dateFormat: 'dd/MM/yyyy' },
    ],
    versus: { from: '', to: '2023-12-31' },
    options: { where: [{ property: 'amount', in: [1, '2'] }], distance: 'HOPS' },
  };
  expect(parseView(formatView(view))).toEqual(view);
});

test('what is malformed in a link takes its default', () => {
  const fragment = '#graph=g&kind=x&within=x&merge={&merge=["a"]&merge=[1,2]&where=3&distance=x)&versus=2024-01-01..';
  for (const period of ['', '..', '2024', '2023-02-29..', '2024-02-01..2024-01-01'])
    expect(parseView(`${fragment}&date=at&period=${period}`)).toEqual(emptyView('g'));
});

test.each([
  ['2024-01-01..2024-12-31', '2024', '2023'],
  ['2024-01-01..2024-03-31', '2024 Q1', '2023 Q4'],
  ['2024-03-01..2024-03-31', 'Mar 2024', 'Feb 2024'],
  ['2024-02-01..2024-04-30', 'Feb 2024 – Apr 2024', 'Nov 2023 – Jan 2024'],
  ['2024-03-01..2024-03-07', '1 Mar 2024 – 7 Mar 2024', '23 Feb 2024 – 29 Feb 2024'],
  ['2024-03-01..2024-03-01', '1 Mar 2024', '29 Feb 2024'],
])('%s is %s, and comes after %s', (text, name, before) => {
  const period = parsePeriod(text);
  expect([period, neighbour(period, -1)].map(periodName)).toEqual([name, before]);
  expect(formatPeriod(neighbour(neighbour(period, -1), 1))).toBe(text);
});

test('the periods on offer cover the dates', () => {
  const { Years, Quarters, Months, Days } = periodsIn({ from: '2023-12-31', to: '2024-01-01' });
  expect([Years, Quarters, Months, Days].map((periods) => periods.map(periodName).join())).toEqual([
    '2024,2023',
    '2024 Q1,2023 Q4',
    'Jan 2024,Dec 2023',
    '1 Jan 2024,31 Dec 2023',
  ]);
});

test('a merged layer can be merged again, and outlasts a part that has gone', () => {
  const first = withMerge({ layers: ['a', 'd'], merged: [] }, { name: 'ab', layers: ['a', 'b'] });
  const view = withMerge(first, { name: 'abc', layers: ['ab', 'c'] });
  expect(view).toEqual({ layers: ['abc', 'd'], merged: [{ name: 'abc', layers: ['a', 'b', 'c'] }] });
  expect(withKnownLayers(view, ['a', 'c'])).toEqual({
    view: { layers: ['abc'], merged: [{ name: 'abc', layers: ['a', 'c'] }] },
    unknown: ['b', 'd'],
  });
});

test('a saved search keeps the conditions and options that the page has no control for', () => {
  const others = [
    { property: 'amount', atLeast: 100 },
    { property: 'at', on: 'PAID', atLeast: '2024-01-01' },
  ];
  const slices = [{ where: [{ property: 'at', atLeast: '2024-01-01', atMost: null }] }, { where: others }];
  const search = { p: '-Infinity', within: 'MAXIMAL', similarity: 'JACCARD', distance: 'MULTILAYER' };
  const saved = { name: 'n', kind: 'ATTRIBUTED', query: ['a'], k: 3, lambda: 1, layers: null, slices, search };
  expect(savedView('g', saved)).toEqual({
    ...parseView('graph=g&query=a&k=3&lambda=1&p=-Infinity&within=MAXIMAL&period=2024-01-01..&date=at&saved=n'),
    options: { where: others, similarity: 'JACCARD' },
  });
});
