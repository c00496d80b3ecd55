// Time and memory of attributed search on made-up graphs, each case in a process of its own.
// `gain` is the answer's homophily over that of all candidates.
// Usage: npm run bench:attributed [-- WORD], where WORD picks the cases whose name holds it.
import { execFileSync } from 'node:child_process';
import { createGraph } from '../dist/src/index.js';
import { seeded } from '../test/support/random.js';

const DIMENSIONS = 64;
const TOPICS = 16;
const vector = (value) => ({ vector: Array.from({ length: DIMENSIONS }, (_, d) => value(d)) });

/** The attributes of vertex v. */
const KINDS = {
  uniform: (random) => vector(random.next),
  topics: (random, v) => vector((d) => (d % TOPICS === topicOf(v) ? 1 + random.next() : 0.05 * random.next())),
  // One vertex in twenty is like the query, and the others are like few: nearly everything is peeled.
  planted: (random, v) => vector((d) => (d === (v < 1000 ? 0 : 1 + (v % 63)) ? 1 : 0.001 * random.next())),
  nearlyEqual: (random) => vector(() => 1 + 0.01 * random.next()),
  identical: () => vector((d) => d + 1),
  signed: (random, v) => vector((d) => random.next() - 0.5 + (d % TOPICS === topicOf(v) ? 1 : 0)),
  keywords: (random, v) => ({ tags: [`topic ${topicOf(v)}`, ...[1, 2, 3].map(() => `tag ${random.int(1, 500)}`)] }),
};

const CASES = [
  ...['planted', 'uniform', 'topics', 'nearlyEqual', 'identical', 'keywords'].flatMap((kind) =>
    [1, -Infinity].map((p) => ({ kind, vertices: 20_000, p })),
  ),
  { kind: 'planted', vertices: 50_000, p: 1 },
  { kind: 'keywords', vertices: 15_000, p: 1, similarity: 'JACCARD' },
  { kind: 'signed', vertices: 4000, p: 1 },
  { kind: 'topics', vertices: 2000, p: 2 },
  { kind: 'uniform', vertices: 2000, p: -1 },
  { kind: 'keywords', vertices: 2000, p: 0, similarity: 'JACCARD' },
  { kind: 'signed', vertices: 20_000, p: 1 },
  { kind: 'topics', vertices: 20_000, p: 2 },
];

const nameOf = ({ kind, vertices, p, similarity = 'COSINE' }) => `${vertices} ${kind}, ${similarity}, p = ${p}`;

if (process.argv[2] === '--case') console.log(JSON.stringify(await measure(CASES[process.argv[3]])));
else {
  const rows = CASES.flatMap((one, i) => {
    if (!nameOf(one).includes(process.argv[2] ?? '')) return [];
    return [[nameOf(one), JSON.parse(execFileSync(process.execPath, [import.meta.filename, '--case', `${i}`]))]];
  });
  console.table(Object.fromEntries(rows));
}

function topicOf(v) {
  return Math.floor(v / 100) % TOPICS;
}

/** One connected (4, 2)-FirmTruss: a ring where each vertex reaches the next four, and a random 4-clique per vertex. */
function* edgesOf(vertices, random) {
  for (let v = 0; v < vertices; v++) {
    const group = [v, ...[1, 2, 3].map((i) => (v + i * random.int(1, 1 + vertices / 4)) % vertices)];
    for (const layer of ['a', 'b']) {
      for (let step = 1; step <= 4; step++) yield [v, (v + step) % vertices, layer];
      for (const u of group) for (const w of group) if (u < w) yield [u, w, layer];
    }
  }
}

async function measure({ kind, vertices, p, similarity }) {
  const random = seeded(1);
  const attributes = new Map(Array.from({ length: vertices }, (_, v) => [v, KINDS[kind](random, v)]));
  const graph = createGraph({ edges: edgesOf(vertices, random), attributes });
  attributes.clear();
  const search = { query: [50], k: 4, lambda: 2 };
  const seconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
  const started = seconds();
  const found = await graph.attributedCommunity({ ...search, p, similarity, within: 'MAXIMAL' }).catch((error) => {
    if (error.code !== 'LIMIT_EXCEEDED') throw error;
    return null;
  });
  const cost = {
    'CPU seconds': Number((seconds() - started).toFixed(2)),
    'peak MB': Math.round(process.resourceUsage().maxRSS / 1024),
  };
  if (!found) return { ...cost, members: 'refused' };
  const start = (await graph.maximalFirmTruss(search)).community;
  const gain = found.community.homophily() / start.homophily({ p, similarity });
  return {
    ...cost,
    candidates: start.vertexCount,
    members: found.community.vertexCount,
    gain: Number(gain.toFixed(3)),
  };
}
