import { expect, test } from 'vitest';
import { decompose } from '../../../src/firmtruss/decompose.js';
import { linkSkyline } from '../../../src/firmtruss/skyline.js';
import { graphOf } from '../../support/graphs.js';
import * as naive from '../../support/naive.js';
import { randomEdges, seeded } from '../../support/random.js';

test('equals the definition on random graphs', () => {
  for (let seed = 0; seed < 40; seed++) {
    const edges = randomEdges(seeded(seed), { layers: 1 + (seed % 5) });
    const { graph, keys } = graphOf(edges);
    const skylines = decompose(graph);
    const found = {};
    for (let link = 0; link < graph.linkCount; link++) {
      found[[keys.key(graph.linkFrom[link]), keys.key(graph.linkTo[link])].sort()] = linkSkyline(skylines, link);
    }
    const expected = [...naive.skylines(naive.linksOf(edges))].map(([{ from, to }, points]) => [[from, to], points]);
    expect(found, `seed ${seed}`).toEqual(Object.fromEntries(expected));
  }
});
