import { unmonitored } from '../../src/core/workMonitor.js';
import { layersOf } from '../../src/graph/graph.js';
import { induce } from '../../src/graph/induced.js';
import { edgesAt } from '../../src/search/hubs.js';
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

/** The graph with no index, and with one; then the other way round, numbered otherwise and read only as far as asked. */
export async function sourcesOf(edges) {
  const online = new MemorySource(graphOf(edges), unmonitored);
  const reversed = new MemorySource(graphOf(edges.toReversed()), unmonitored);
  return [online, await online.withIndex(), lazy(await reversed.withIndex()), lazy(reversed)];
}

/** An outcome as plain values to compare. */
export function plain({ community, reason }) {
  if (reason) return { reason: reason.code, k: reason.k, lambda: reason.lambda };
  const { k, lambda, queryDistance } = community;
  return { links: listLinks(community), k, lambda, queryDistance };
}

/**
 * A source whose vertices have no arcs until they are read, as in a database. It counts what is read. With `hubEdges`
 * it passes over smaller vertices than it was asked to, so that small graphs have hubs.
 */
export function lazy(source, { hubEdges = Infinity } = {}) {
  const counts = { keys: new Set(), edges: 0, rounds: 0, scans: 0 };
  const self = {
    counts,
    indexed: source.indexed,
    async region(firmness) {
      const whole = await source.region(firmness);
      const region = { ...whole, whole: undefined, arcEnd: whole.arcStart.slice(0, whole.vertexCount) };
      region.read = async (vertices) => {
        const before = counts.keys.size;
        region.arcEnd = region.arcEnd.slice();
        for (const v of vertices) {
          region.arcEnd[v] = whole.arcEnd[v];
          if (!counts.keys.has(v)) counts.edges += edgesAt(whole, v, unmonitored);
          counts.keys.add(v);
        }
        if (counts.keys.size > before) counts.rounds++;
      };
      region.readUpTo = async (vertices, mostEdges) => {
        const isHub = (v) => edgesAt(whole, v, unmonitored) > Math.min(mostEdges, hubEdges);
        await region.read(vertices.filter((v) => !isHub(v)));
        return vertices.filter(isHub);
      };
      region.edgesAmong = async (vertices, mostEdges) => {
        const { graph, origin } = induce(whole, vertices, unmonitored);
        const edges = Array.from(graph.linkFrom).flatMap((from, link) =>
          Array.from(layersOf(graph, link), (layer) => [origin[from], origin[graph.linkTo[link]], layer]),
        );
        counts.rounds++;
        counts.edges += Math.min(edges.length, mostEdges + 1);
        return edges.slice(0, mostEdges + 1);
      };
      region.isAmongCheaper = (vertices) => vertices.some((v) => !counts.keys.has(v));
      region.locate = async (keys) => {
        const vertices = await whole.locate(keys);
        await region.read(vertices);
        return vertices;
      };
      return region;
    },
    vertexSkylines: (keys) => (source.indexed ? source : scanned()).vertexSkylines(keys),
    withIndex: async () => (source.indexed ? self : scanned().withIndex()),
    edgeCount: () => scanned().edgeCount(),
    whole: async () => scanned(),
  };
  const scanned = () => {
    counts.scans++;
    return source;
  };
  return self;
}
