import { expect, test } from 'vitest';
import { unmonitored } from '../../../dist/src/core/workMonitor.js';
import { DenseTruss } from '../../../dist/src/firmtruss/denseTruss.js';
import { peel } from '../../../dist/src/firmtruss/peel.js';
import { Truss } from '../../../dist/src/firmtruss/truss.js';
import { clique, graphOf } from '../../support/graphs.js';
import { randomEdges, seeded } from '../../support/random.js';

test('rows of bits and counted triangles leave the same links, with any options, as vertices are removed', () => {
  let partlyPeeled = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = seeded(seed);
    const size = { vertices: random.pick([12, 33, 70]), layers: random.int(1, 5), groups: 20, groupSize: 10 };
    const { graph } = graphOf(randomEdges(random, size));
    const marks = (length, share) =>
      random.next() < 0.5 ? undefined : Uint8Array.from({ length }, () => random.next() < share);
    const options = {
      among: marks(graph.vertexCount, 0.9),
      pinned: marks(graph.vertexCount, 0.1),
      judged: marks(graph.linkCount, 0.5),
    };
    const firmness = { k: random.int(3, 6), lambda: random.int(1, Math.min(3, size.layers)) };
    const [dense, sparse] = [DenseTruss, Truss].map((Kind) => new Kind(graph, firmness, unmonitored, options));
    for (let step = 0; step < 4; step++) {
      expect([dense.alive.join(), dense.degree.join()], `seed ${seed}`).toEqual([
        sparse.alive.join(),
        sparse.degree.join(),
      ]);
      if (dense.alive.includes(0) && dense.alive.includes(1)) partlyPeeled++;
      const gone = [1, 2].map(() => random.int(0, graph.vertexCount - 1));
      for (const truss of [dense, sparse]) truss.removeVertices(gone);
    }
  }
  expect(partlyPeeled).toBeGreaterThan(600);
});

test('rows of bits are taken only where they need about as much memory as the edges', () => {
  const keys = Array.from({ length: 400 }, (_, i) => `v${i}`);
  const kindFor = (edges) => peel(graphOf(edges).graph, { k: 3, lambda: 1 }, unmonitored).constructor;
  expect(kindFor(clique(keys.slice(0, 40), ['a', 'b']))).toBe(DenseTruss);
  expect(kindFor(keys.map((key, i) => [key, 'hub', `layer ${i}`]))).toBe(Truss);
});
