// The library against answers that separate programs worked out on real graphs.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readGraph } from '../../src/index.js';
import { homophily, likeness } from '../support/naiveAttributed.js';
import { dataFolder, expectedCases, graphFile, hasRealData, testedGraphs } from '../support/realData.js';

const casesOf = (name, graph) => expectedCases(name).filter((one) => one.graph === graph);
const graphsOf = (name) => testedGraphs.filter((graph) => casesOf(name, graph).length > 0);
const linesOf = (file) =>
  readFileSync(join(dataFolder, 'graphs', file), 'utf8')
    .trim()
    .split('\n');

describe.skipIf(!hasRealData)('on real graphs', () => {
  test.each(graphsOf('layers'))('searches on some layers of %s, with and without the index', async (name) => {
    const graph = await readGraph(graphFile(name));
    for (const algorithm of ['LOCAL', 'GLOBAL', 'AUTO', 'INDEXED_LOCAL']) {
      if (algorithm === 'AUTO') graph.decompose();
      for (const { query, k, lambda, distance, layers, ...expected } of casesOf('layers', name)) {
        const { community, reason } = await graph.community({ query, k, lambda, distance, layers, algorithm });
        expect(reason?.code).toBe(expected.reason);
        if (community) expect({ ...community, vertices: community.vertexKeys }).toMatchObject(expected.community);
      }
    }
  });

  test.each(graphsOf('closest'))('diameters and densities on %s', async (name) => {
    const graph = await readGraph(graphFile(name));
    const cases = casesOf('closest', name).filter((one) => one.community);
    expect(cases.length).toBeGreaterThan(0);
    for (const { query, k, lambda, distance, community: expected } of cases) {
      const { community } = await graph.community({ query, k, lambda, distance });
      // The densest graphs have no expected diameters.
      if (expected.diameter !== undefined) expect(community.diameter()).toBe(expected.diameter);
      expect(community.density()).toBeCloseTo(expected.density, 5);
    }
  });

  test.each(graphsOf('attributed'))('attributed searches on %s, scored anew from their members', async (name) => {
    for (const file of new Set(casesOf('attributed', name).map((one) => one.attributes))) {
      const graph = await readGraph(graphFile(name), { attributes: join(dataFolder, 'graphs', file) });
      const vectors = linesOf(file).map((line) => [
        line.split(' ')[0],
        { vector: JSON.parse(line.replace(/^\S+/, '')) },
      ]);
      const like = likeness(new Map(vectors), 'COSINE');
      for (const one of casesOf('attributed', name).filter(({ attributes }) => attributes === file)) {
        const [{ query, k, lambda }, p] = [one, Number(one.p)];
        const { community } = await graph.attributedCommunity({ query, k, lambda, p, within: 'MAXIMAL' });
        const score = homophily(community.vertexKeys, like, p);
        expect(community.homophily()).toBeCloseTo(score, 9);
        if (Number.isFinite(p)) expect(score, JSON.stringify(one)).toBeGreaterThanOrEqual(0.99 * one.homophily);
        else expect(score, JSON.stringify(one)).toBeCloseTo(one.homophily, 5);
      }
    }
  });

  test.each([['terrorist', 0.56], ...(process.env.FIRMTRUSS_TEST_ALL ? [['RM', 0.81]] : [])])(
    'chosen k and λ on %s reach a mean F1 of %d',
    async (name, least) => {
      const graph = await readGraph(graphFile(name), {
        attributes: join(dataFolder, 'graphs', `${name}_attributes.txt`),
      });
      const truths = linesOf(`${name}_communities.txt`).map((line) => line.trim().split(/\s+/));
      const cases = casesOf('quality', name);
      let sum = 0;
      for (const { query, truth } of cases)
        sum += (await graph.community({ query })).community?.compare(truths[truth]).f1 ?? 0;
      expect(sum / cases.length).toBeGreaterThan(least);
    },
  );
});
