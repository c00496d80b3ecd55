// How well answers match known groups, as mean F1 from one / from three vertices. No answer scores 0.
//   node bench/quality.js [groups] [made-up] [top] [attributed] [paper]
// docs/concepts.md has the figures.
import { hasRealData } from '../test/support/realData.js';
import { printHead, printRow } from './figures.js';
import { listedGraphs, madeUpGraphs } from './quality/graphs.js';
import { paper } from './quality/paper.js';

const mean = (numbers) => numbers.reduce((a, b) => a + b, 0) / numbers.length;
const shown = (pair, digits = 2) => pair.map((f1) => f1.toFixed(digits)).join(' / ');

const PARTS = { groups, 'made-up': madeUp, top, attributed, paper };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = names.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(PARTS).join(', ')}.`);
for (const name of names.filter((part) => hasRealData || part === 'made-up')) {
  await PARTS[name]();
  console.log();
}

/** The first three columns were measured on the same queries by other programs, and are read from the data. */
async function groups() {
  printHead(['graph', 'release 0.1.0', 'Leiden', 'walk and sweep', 'community', 'core', 'group', 'target']);
  const rows = [];
  for (const known of listedGraphs()) {
    const { released, leiden, prototype } = known.f1;
    const pairs = [released, leiden, prototype, ...(await meanF1(known, communityAndGroup))];
    rows.push({ pairs, planted: known.planted });
    printRow([known.name, ...pairs.map((pair) => shown(pair)), known.name === 'rings-a' ? shown([0.85, 0.85]) : '']);
  }
  for (const [title, some, target] of [
    ['graphs', rows, [0.8, 0.85]],
    ['real graphs', rows.filter(({ planted }) => !planted), [0.74, 0.78]],
  ]) {
    const means = some[0].pairs.map((_, column) =>
      [0, 1].map((size) => mean(some.map(({ pairs }) => pairs[column][size]))),
    );
    printRow([`all ${some.length} ${title}`, ...means.map((pair) => shown(pair, 3)), shown(target)]);
  }
}

async function madeUp() {
  printHead(['made-up graph', 'community', 'core', 'group']);
  for (const known of madeUpGraphs())
    printRow([known.name, ...(await meanF1(known, communityAndGroup)).map((pair) => shown(pair))]);
}

async function communityAndGroup(graph, query) {
  const group = await graph.group({ query });
  return [(await graph.community({ query })).community, group.core, group];
}

/** Each ring's best match among as many of the top communities as there are rings. */
async function top() {
  printHead(['graph', 'rings', 'topCommunities', 'target']);
  const hasRings = ({ name }) => name.startsWith('rings');
  for (const { name, graph, truths } of [...listedGraphs(hasRings), ...madeUpGraphs(hasRings)]) {
    const listed = await graph.topCommunities({ first: truths.length });
    const f1 = mean(truths.map((ring) => Math.max(0, ...listed.map((community) => community.compare(ring).f1))));
    printRow([name, truths.length, f1.toFixed(3), name === 'rings-a' ? '0.88' : '']);
  }
}

async function attributed() {
  const starts = ['AUTO', 'CLOSEST', 'MAXIMAL'];
  printHead(['graph', 'community', ...starts.map((within) => `within ${within}`)]);
  for (const known of listedGraphs(({ hasAttributes }) => hasAttributes)) {
    const pairs = await meanF1(known, async (graph, query) => {
      const searches = [
        graph.community({ query }),
        ...starts.map((within) => graph.attributedCommunity({ query, within })),
      ];
      return (await Promise.all(searches)).map(({ community }) => community);
    });
    printRow([known.name, ...pairs.map((pair) => shown(pair, 3))]);
  }
}

/** For each of the answers that `search` gives: its mean F1 on the queries of one vertex, and on the others. */
async function meanF1({ graph, queries, truths }, search) {
  const bySize = [[], []];
  for (const { query, truth } of queries) {
    const answers = await search(graph, query);
    bySize[query.length > 1 ? 1 : 0].push(answers.map((answer) => answer?.compare(truths[truth]).f1 ?? 0));
  }
  return bySize[0][0].map((_, answer) => bySize.map((rows) => mean(rows.map((row) => row[answer]))));
}
