// The answers that separate programs computed for the real graphs, through GraphQL and Neo4j.
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, inject, test } from 'vitest';
import { importFiles } from '../support/importFiles.js';
import {
  dataFolder,
  expectedCases,
  expectedDecomposition,
  graphFile,
  hasRealData,
  testedGraphs,
} from '../support/realData.js';
import { otherProgram, startStack } from '../support/stack.js';

const SEARCH = `query ($graph: String!, $query: [ID!]!, $k: Int, $lambda: Int, $distance: Distance, $layers: [String!], $algorithm: Algorithm, $diameter: Boolean!) {
  graph(name: $graph) {
    community(query: $query, k: $k, lambda: $lambda, distance: $distance, layers: $layers, algorithm: $algorithm) {
      community { vertices: vertexKeys queryDistance linkCount edgeCount density diameter @include(if: $diameter) }
      reason { code }
      stats { algorithm }
    }
  }
}`;
const LONG = 1_800_000;

const connection = inject('neo4j');
const other = otherProgram(connection);
let stack;
beforeAll(async () => {
  await other.wipe();
  stack = await startStack(connection, { limits: { timeoutSeconds: 600 } });
});
afterAll(async () => {
  await stack.close();
  await other.wipe();
  await other.close();
}, LONG);

describe.skipIf(!hasRealData).each(hasRealData ? testedGraphs : ['real graphs'])('%s', (graph) => {
  beforeAll(() => importFiles(stack, graph, [graphFile(graph)]), LONG);

  test('has the expected decomposition, as stored on its nodes', { timeout: LONG }, async () => {
    const expected = expectedDecomposition(graph);
    expect(await stack.graph(graph, 'edgeCount linkCount index { status maxKByLambda skylinePointCount }')).toEqual({
      edgeCount: expected.edges,
      linkCount: expected.pairs,
      index: { status: 'FRESH', maxKByLambda: expected.maxKByLambda, skylinePointCount: expected.skylinePoints },
    });
    const { service } = stack;
    const { skylines } = (await service.executor.run(await service.graph(graph), 'wholeGraph', null, {})).result;
    expect(skylines.pointK.reduce((sum, k, point) => sum + k * skylines.pointLambda[point], 0)).toBe(
      expected.sumOfKTimesLambda,
    );
  });

  const cases = ['closest', 'wide', 'layers'].flatMap(expectedCases).filter((line) => line.graph === graph);
  // A server for each, so that no algorithm is served by what another has read.
  test.skipIf(cases.length === 0).each(['INDEXED_LOCAL', 'INDEXED_GLOBAL', 'LOCAL', 'GLOBAL'])(
    '%s gives every expected answer',
    { timeout: LONG },
    async (algorithm) => {
      const server = await startStack(connection, { limits: { timeoutSeconds: 600 } });
      try {
        for (const { community, reason, ...search } of cases) {
          const data = await server.ask(SEARCH, { ...search, algorithm, diameter: community?.diameter !== undefined });
          const { density, ...exact } = community ?? {};
          expect(data.graph.community, JSON.stringify(search)).toMatchObject({
            community: community ? { ...exact, ...(density && { density: expect.closeTo(density, 5) }) } : null,
            reason: reason ? { code: reason } : null,
            stats: { algorithm },
          });
        }
      } finally {
        await server.close();
      }
    },
  );
});

const ATTRIBUTED = `query ($name: String!, $query: [ID!]!, $k: Int, $lambda: Int, $p: Exponent) {
  graph(name: $name) {
    attributedCommunity(query: $query, k: $k, lambda: $lambda, p: $p, within: MAXIMAL) {
      community { homophily vertexKeys vertices(first: 100) { nodes { properties } } }
    }
  }
}`;

/** Γ_p under cosine, straight from its definition. */
function score(vectors, p) {
  const dot = (a, b) => a.reduce((sum, x, i) => sum + x * b[i], 0);
  const cosine = (a, b) => (a && b ? Math.max(0, dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b))) || 0 : 0);
  const sums = vectors.map((a, i) => vectors.reduce((sum, b, j) => sum + (i === j ? 0 : cosine(a, b)), 0));
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  if (!Number.isFinite(p)) return p > 0 ? Math.max(...sums) : Math.min(...sums);
  return p === 0 ? Math.exp(mean(sums.map(Math.log))) : mean(sums.map((sum) => sum ** p)) ** (1 / p);
}

describe.skipIf(!hasRealData)('attributed search', () => {
  test.each(['terrorist_topics.txt', 'terrorist_attributes.txt', 'RM_attributes.txt'])(
    'reaches the expected scores on %s',
    async (name) => {
      const cases = expectedCases('attributed').filter((line) => line.attributes === name);
      await importFiles(stack, name, [graphFile(cases[0].graph)], { attributes: join(dataFolder, 'graphs', name) });
      for (const search of cases) {
        const { community } = (await stack.ask(ATTRIBUTED, { ...search, name })).graph.attributedCommunity;
        const p = Number(search.p);
        const recomputed = score(
          community.vertices.nodes.map((vertex) => vertex.properties.vector),
          p,
        );
        expect(community.vertexKeys).toEqual(expect.arrayContaining(search.query));
        expect(community.homophily).toBeCloseTo(recomputed, 6);
        if (Number.isFinite(p)) expect(recomputed).toBeGreaterThanOrEqual(0.99 * search.homophily);
        else expect(recomputed).toBeCloseTo(search.homophily, 5);
      }
    },
  );

  test("RM's vertex 68 has attributes and no edge", async () => {
    const { community } = await stack.graph(
      'RM_attributes.txt',
      'community(query: ["68"]) { reason { code alternatives { k } } }',
    );
    expect(community.reason).toEqual({ code: 'NOT_IN_FIRMTRUSS', alternatives: [] });
  });
});
