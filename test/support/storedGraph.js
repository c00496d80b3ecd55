import { afterAll, beforeAll, expect, inject } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { decompose } from '../../src/firmtruss/decompose.js';
import { PackReader } from '../../src/firmtruss/pack.js';
import { linkSkyline, maxKByLambda, pointCounts } from '../../src/firmtruss/skyline.js';
import { closestCommunity } from '../../src/search/closest.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { graphOf, listLinks } from './graphs.js';
import { eventually, otherProgram, startStack } from './stack.js';

/** An empty database for a test file, with a server (`stack`) and plain Cypher (`other`). Filled in before the tests. */
export function freshDatabase(options) {
  const connection = inject('neo4j');
  const fixture = { connection, feed: inject('feed'), other: otherProgram(connection) };
  beforeAll(async () => {
    await fixture.other.wipe();
    fixture.stack = await startStack(connection, options);
  });
  afterAll(async () => {
    await fixture.stack.close();
    await fixture.other.wipe();
    await fixture.other.close();
  });
  return fixture;
}

/** The label that defines a created graph. */
export async function ownLabel(stack, graph) {
  return `_FirmTruss_${(await stack.graph(graph, 'id')).id}`;
}

/** Has a stale index checked, as a search would, and waits until it is fresh. */
export async function settled(stack, graph) {
  await eventually(async () => {
    const { index } = await stack.graph(graph, 'index { status job { id } }');
    if (index.status !== 'FRESH' && !index.job) await stack.buildIndex(graph);
    return index.status === 'FRESH' && !index.job;
  });
}

/** FTCS through the API, as { links } or { reason }. */
export async function served(stack, graph, search, more = {}) {
  const data = await stack.ask(
    `query ($graph: String!, $query: [ID!]!, $k: Int, $lambda: Int, $algorithm: Algorithm, $maxAgeSeconds: Int) {
      graph(name: $graph) {
        community(query: $query, k: $k, lambda: $lambda, algorithm: $algorithm, maxAgeSeconds: $maxAgeSeconds) {
          community { links(first: 10000) { nodes { from { key } to { key } layers } } }
          reason { code }
        }
      }
    }`,
    { graph, ...search, ...more },
  );
  const { community, reason } = data.graph.community;
  if (reason) return { reason: reason.code };
  return { links: community.links.nodes.map(({ from, to, layers }) => ({ from: from.key, to: to.key, layers })) };
}

/** The same from a graph built anew of these edges. A query vertex need not have an edge. */
export async function fromScratch(edges, search) {
  const named = graphOf(edges);
  if (search.query.some((key) => named.keys.find(key) < 0)) return { reason: 'NOT_IN_FIRMTRUSS' };
  const { community, reason } = await closestCommunity(
    new MemorySource(named, unmonitored),
    { ...search, distance: 'MULTILAYER' },
    'GLOBAL',
    unmonitored,
  );
  return reason ? { reason: reason.code } : { links: listLinks(community) };
}

/** Holds what plain Cypher finds on the nodes, and the API's counts, to a fresh decomposition of these edges. */
export async function expectStoredIndex({ stack, other }, graph, edges) {
  const named = graphOf(edges);
  const skylines = decompose(named.graph, unmonitored);
  const expected = {};
  for (let link = 0; link < named.graph.linkCount; link++) {
    const ends = [named.graph.linkFrom[link], named.graph.linkTo[link]].map((v) => named.keys.key(v));
    const layers = [...named.graph.edgeLayer.subarray(named.graph.edgeStart[link], named.graph.edgeStart[link + 1])];
    for (const [from, to] of [ends, ends.toReversed()]) {
      expected[from] ??= { links: {} };
      expected[from].links[to] = {
        layers: layers.map((layer) => named.layers[layer]).sort(),
        skyline: linkSkyline(skylines, link),
      };
    }
  }
  for (const vertex of Object.values(expected))
    vertex.maxK = maxKByLambda(Object.values(vertex.links).flatMap((link) => link.skyline));

  const [{ state }] = await other.run('MATCH (g:_FirmTrussGraph {name: $graph}) RETURN g.state AS state', { graph });
  const { layers } = JSON.parse(state).index;
  const stored = {};
  const nodes = await other.run(
    `MATCH (n:${await ownLabel(stack, graph)}) RETURN n.key AS key, n.firmtruss_links AS pack, n.firmtruss_maxK AS maxK`,
  );
  for (const { key, pack, maxK } of nodes.filter((node) => node.pack !== null || node.maxK !== null)) {
    stored[key] = { links: {}, maxK: maxK?.map(Number) };
    const bytes = Buffer.from(pack, 'latin1');
    for (const reader = new PackReader().open(bytes); reader.nextGroup(); ) {
      while (reader.nextLink()) {
        const names = Array.from(reader.layers.subarray(0, reader.layerCount), (layer) => layers[layer]).sort();
        stored[key].links[bytes.toString('utf8', reader.keyStart, reader.keyEnd)] = {
          layers: names,
          skyline: reader.skyline(),
        };
      }
    }
  }
  expect(stored).toEqual(expected);
  expect(
    await stack.graph(graph, 'vertexCount linkCount edgeCount index { status maxKByLambda skylinePointCount }'),
  ).toEqual({
    vertexCount: nodes.length,
    linkCount: named.graph.linkCount,
    edgeCount: named.graph.edgeCount,
    index: {
      status: 'FRESH',
      maxKByLambda: maxKByLambda(pointCounts(skylines)),
      skylinePointCount: skylines.pointK.length,
    },
  });
}
