import { unwatched } from '../../src/core/watch.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { graphOf, listLinks } from './graphs.js';
import * as naive from './naive.js';
import { randomEdges, seeded } from './random.js';

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** A small graph, and a search on it that mostly has an answer. */
export function searchCase(seed, shape) {
  const random = seeded(seed);
  const edges = randomEdges(random, shape ?? { vertices: random.int(8, 24), groups: random.int(4, 12) });
  const links = naive.linksOf(edges);
  const k = random.int(2, 4);
  const lambda = random.pick([1, 1, 2]);
  const firm = naive.verticesOf(naive.firmTruss(links, k, lambda));
  const pool = firm.length > 0 && random.next() < 0.9 ? firm : naive.verticesOf(links);
  const query = [...new Set(Array.from({ length: random.int(1, 3) }, () => random.pick(pool)))].sort();
  return { random, edges, links, search: { query, k, lambda, distance: random.pick(['MULTILAYER', 'HOPS']) } };
}

/** Key → attributes of one kind. Some vertices have none. */
export function randomAttributes(random, keys, kind) {
  const vector = (value) => Array.from({ length: 4 }, value);
  const make = {
    vectors: () => ({ vector: vector(() => (random.next() < 0.4 ? 0 : random.next())) }),
    signed: () => ({ embedding: vector(() => random.next() - 0.5) }),
    keywords: () => ({ tags: vector(() => random.pick([...'abcdefgh'])).slice(random.int(0, 3)) }),
    mixed: () => ({
      age: random.int(0, 3),
      team: random.pick(['red', 'blue']),
      vector: vector(() => random.int(0, 1)),
    }),
  }[kind];
  return new Map(keys.filter(() => random.next() < 0.95).map((key) => [key, make()]));
}

export const readerOf = (attributes) => async (keys) => keys.map((key) => attributes.get(key));

/** The graph with no index; with one; and with one, numbered otherwise and read only as far as a search asks. */
export async function sourcesOf(edges) {
  const online = new MemorySource(graphOf(edges), unwatched);
  const reversed = await new MemorySource(graphOf(edges.toReversed()), unwatched).withIndex();
  return [online, await online.withIndex(), lazy(reversed)];
}

/** An outcome as plain values to compare. */
export function plain({ community, reason }) {
  if (reason) return { reason: reason.code, k: reason.k, lambda: reason.lambda };
  const { k, lambda, queryDistance } = community;
  return { links: listLinks(community), k, lambda, queryDistance };
}

/** A source whose vertices have no arcs until they are read, as in a database. It counts what is read. */
export function lazy(source) {
  const counts = { keys: new Set(), rounds: 0 };
  const self = {
    counts,
    indexed: source.indexed,
    async region(firmness) {
      const whole = await source.region(firmness);
      const region = { ...whole, arcEnd: whole.arcStart.slice(0, whole.vertexCount) };
      region.read = async (vertices) => {
        const before = counts.keys.size;
        region.arcEnd = region.arcEnd.slice();
        for (const v of vertices) {
          region.arcEnd[v] = whole.arcEnd[v];
          counts.keys.add(v);
        }
        if (counts.keys.size > before) counts.rounds++;
      };
      region.locate = async (keys) => {
        const vertices = await whole.locate(keys);
        await region.read(vertices);
        return vertices;
      };
      return region;
    },
    vertexSkylines: (keys) => source.vertexSkylines(keys),
    withIndex: async () => (source.indexed ? self : source.withIndex()),
    edgeCount: () => source.edgeCount(),
    whole: async () => source,
  };
  return self;
}
