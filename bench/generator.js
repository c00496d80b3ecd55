// Made-up multilayer graphs of any size, clustered and heavy-tailed: overlapping groups, each a near-clique in a few
// layers, and stray edges to popular vertices. Group sizes and popularity follow power laws. From 100,000 edges in
// three layers or more, there are at least two triangles per edge, a k of 30 or more, and a (4, 3)-FirmTruss.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { seeded } from '../test/support/random.js';

const EDGES_PER_VERTEX = 12;
const SMALLEST_GROUP = 4;
const LARGEST_GROUP = 64;
const GROUP_SIZE_EXPONENT = 3.5;
/** Most members of a group are this near to each other in number; the others are drawn by popularity. */
const NEIGHBOURHOOD = 400;
const POPULAR_SHARE = 0.15;
/** The chance that two members are joined in one of their group's layers. */
const DENSITY = 0.92;
/** The chance that a group appears in one more layer. */
const ANOTHER_LAYER = 0.45;
const STRAYS_PER_MEMBER = 1;

/** Vertices are numbered from 0 to one below this. A few have no edge. */
export function vertexCountOf(edges) {
  return Math.max(2 * NEIGHBOURHOOD, Math.ceil(edges / EDGES_PER_VERTEX));
}

/** Calls `emit(from, to, layer)` with exactly `edges` different edges, none a loop. Layers are numbered from 0. */
export function generateEdges({ edges, layers = 24, seed = 1 }, emit) {
  const random = seeded(seed);
  const vertexCount = vertexCountOf(edges);
  const isNew = repeatFilter(edges);
  let emitted = 0;
  const add = (u, v, layer) => {
    if (u === v || emitted === edges || !isNew(Math.min(u, v), Math.max(u, v), layer)) return;
    emitted++;
    emit(u, v, layer);
  };
  // The stride, a prime, spreads the popular vertices over all neighbourhoods.
  const popular = () => (Math.floor(vertexCount * random.next() ** 3) * 1_000_003) % vertexCount;
  const anyLayer = () => Math.floor(layers * random.next() ** 1.5);

  for (let size = LARGEST_GROUP; emitted < edges; size = groupSize(random)) {
    const first = random.int(0, vertexCount - NEIGHBOURHOOD);
    const members = Array.from({ length: size }, () =>
      random.next() < POPULAR_SHARE ? popular() : first + random.int(0, NEIGHBOURHOOD - 1),
    );
    do {
      const layer = anyLayer();
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < i; j++) if (random.next() < DENSITY) add(members[i], members[j], layer);
      }
    } while (random.next() < ANOTHER_LAYER);
    for (let i = 0; i < STRAYS_PER_MEMBER * size; i++) add(members[i % size], popular(), anyLayer());
  }
}

/** Writes such a graph in the paper's text format, where vertices and layers count from 1. */
export function writeGraph(path, { edges, layers = 24, seed = 1 }) {
  const file = openSync(path, 'w');
  try {
    let text = `${layers} ${vertexCountOf(edges)} ${vertexCountOf(edges)}\n`;
    generateEdges({ edges, layers, seed }, (from, to, layer) => {
      text += `${layer + 1} ${from + 1} ${to + 1}\n`;
      if (text.length < 2 ** 16) return;
      writeFileSync(file, text);
      text = '';
    });
    writeFileSync(file, text);
  } finally {
    closeSync(file);
  }
}

function groupSize(random) {
  const size = SMALLEST_GROUP * (1 - random.next()) ** (-1 / (GROUP_SIZE_EXPONENT - 1));
  return Math.min(LARGEST_GROUP, Math.floor(size));
}

/** One bit for each hash of an edge. It refuses every repeat, and about one new edge in sixty. */
function repeatFilter(edges) {
  const words = new Int32Array(edges + 1024);
  return (u, v, layer) => {
    const hash = mix(mix(mix(u) + v) + layer);
    const word = (hash >>> 0) % words.length;
    const bit = 1 << mix(hash + u);
    if (words[word] & bit) return false;
    words[word] |= bit;
    return true;
  };
}

function mix(number) {
  const once = Math.imul(number ^ (number >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
