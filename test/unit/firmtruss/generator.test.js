import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { generateEdges, vertexCountOf, writeGraph } from '../../../bench/generator.js';
import { unmonitored } from '../../../src/core/workMonitor.js';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { takeCensus } from '../../../src/firmtruss/decomposition/census.js';
import { maxKByLambda, pointCounts } from '../../../src/firmtruss/skyline.js';
import { readDataset } from '../../../src/formats/readDataset.js';
import { EdgeList } from '../../../src/graph/edgeList.js';

function generated(options) {
  const list = new EdgeList();
  generateEdges(options, (from, to, layer) => list.add(from, to, layer));
  return list.toGraph(vertexCountOf(options.edges), options.layers);
}

test.each([
  { layers: 3, seed: 1 },
  { layers: 24, seed: 1 },
  { layers: 24, seed: 2 },
])('a generated graph is clustered and heavy-tailed: %o', (options) => {
  const graph = generated({ edges: 100_000, ...options });
  expect(graph.edgeCount).toBe(100_000);
  expect(new Set(graph.edgeLayer).size).toBe(options.layers);
  const triangles = takeCensus(graph, 0, unmonitored).triangleCount;
  expect(triangles / graph.edgeCount).toBeGreaterThanOrEqual(2);
  const maxK = maxKByLambda(pointCounts(decompose(graph)));
  expect(maxK[0]).toBeGreaterThanOrEqual(30);
  expect(maxK[2]).toBeGreaterThanOrEqual(4);
  const degrees = graph.arcEnd.map((end, v) => end - graph.arcStart[v]).sort();
  expect(degrees.at(-1)).toBeGreaterThan(30 * degrees[degrees.length >> 1]);
});

test('a seed decides the graph, also in a file', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-generator-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const options = { edges: 20_000, layers: 5, seed: 3 };
  const path = join(folder, 'graph.txt');
  writeGraph(path, options);
  const { graph } = (await readDataset([{ path, name: 'graph.txt' }], {}, unmonitored)).dataset;
  const points = pointCounts(decompose(graph));
  expect(graph.edgeCount).toBe(20_000);
  expect(points).toEqual(pointCounts(decompose(generated(options))));
  expect(points).not.toEqual(pointCounts(decompose(generated({ ...options, seed: 4 }))));
});
