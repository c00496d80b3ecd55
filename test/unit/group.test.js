import { describe, expect, test } from 'vitest';
import { unmonitored } from '../../src/core/workMonitor.js';
import { createGraph } from '../../src/index.js';
import { ReadingWalk } from '../../src/search/group/readingWalk.js';
import { findGroup } from '../../src/search/group.js';
import { MemorySource } from '../../src/search/memorySource.js';
import { clique, graphOf, listLinks } from '../support/graphs.js';
import * as naive from '../support/naive.js';
import { plantedGroups, plantedRings } from '../support/planted.js';
import { lazy, searchCase, seeds, sourcesOf } from '../support/searchCases.js';

const named = (prefix, count) => seeds(count).map((i) => `${prefix}${i}`);
const asText = (edges) => edges.map((edge) => edge.map(String));
const plain = (group) => ({
  members: group.members,
  connected: group.connected,
  links: listLinks(group),
  core: group.core && { k: group.core.k, lambda: group.core.lambda, links: listLinks(group.core) },
});

test('on small graphs: holds the query, has every link between members, and its core is an exact answer', async () => {
  let cores = 0;
  for (const seed of seeds(150)) {
    const { edges, links, search } = searchCase(seed);
    const { query } = search;
    const [group, ...others] = await Promise.all(
      (await sourcesOf(edges)).map((source) => findGroup(source, query, unmonitored)),
    );
    for (const other of others) expect(plain(other), `seed ${seed}`).toEqual(plain(group));
    const { keys, members, core } = group;
    expect(members.map(({ key }) => key).sort()).toEqual(keys.toSorted());
    expect(members.filter(({ affinity }) => affinity === 1).map(({ key }) => key)).toEqual(query);
    for (const [i, { affinity }] of members.entries()) {
      expect(affinity).toBeGreaterThan(0);
      expect(affinity).toBeLessThanOrEqual(members[i - 1]?.affinity ?? 1);
    }
    const among = links.filter(({ from, to }) => keys.includes(from) && keys.includes(to));
    expect(listLinks(group)).toEqual(among);
    if (group.connected && keys.length > 1) expect(naive.holds(among, keys), `seed ${seed}`).toBe(true);
    if (!core) continue;
    cores++;
    const exact = naive.closest(links, query, core.k, core.lambda, 'MULTILAYER');
    expect(listLinks(core), `seed ${seed}`).toEqual(exact.links);
  }
  expect(cores).toBeGreaterThan(100);
});

describe('among 3,000 vertices in planted groups', () => {
  const layers = Array(3).fill({ degree: 5, mixing: 0.25 });
  const { edges, truths } = plantedGroups({ vertices: 3000, sizes: [20, 150], layers, seed: 5 });
  const graph = createGraph({ edges });
  const some = truths.slice(0, 6);

  test('finds the group, where a community is a part of it', async () => {
    for (const truth of some) {
      const group = await graph.group({ query: [truth[3]] });
      expect(group.compare(truth).f1).toBeGreaterThan(0.9);
      expect(group.core.compare(truth).recall).toBeLessThan(0.9);
    }
  });

  test('the core is exact also where it needs more than the walk has read', async () => {
    for (const truth of some) {
      const query = truth.slice(-3);
      const { core, connected } = await graph.group({ query });
      const { community } = await graph.community({ query, k: core.k, lambda: core.lambda });
      expect([connected, core.links(), core.queryDistance]).toEqual([true, community.links(), community.queryDistance]);
    }
  });

  test('says when two vertices have no group in common, and gives both of theirs', async () => {
    const group = await graph.group({ query: [truths[0][0], truths[1][0]] });
    expect(group.connected).toBe(false);
    expect(group.compare([...truths[0], ...truths[1]]).f1).toBeGreaterThan(0.9);
  });

  test('reads a bounded part in few rounds, and answers alike whatever the numbering and what has been read', async () => {
    const [online, , reversed] = await sourcesOf(asText(edges));
    for (const truth of some) {
      const query = [String(truth[0])];
      const counted = lazy(online);
      const expected = plain(await findGroup(counted, query, unmonitored));
      expect(counted.counts.keys.size).toBeLessThanOrEqual(1000);
      expect(counted.counts.rounds).toBeLessThanOrEqual(6);
      for (const source of [online, reversed])
        expect(plain(await findGroup(source, query, unmonitored))).toEqual(expected);
    }
  });
});

test('a ring stays apart from the crowds that its members share an address with', async () => {
  const shape = { vertices: 3000, layers: 3, degree: 2, crowds: 60, crowdSizes: [15, 30] };
  const { edges, truths } = plantedRings({ ...shape, rings: 20, sizes: [5, 10], density: 0.9, seed: 5 });
  const graph = createGraph({ edges });
  let sum = 0;
  for (const ring of truths) sum += (await graph.group({ query: [ring[0]] })).compare(ring).f1;
  expect(sum / truths.length).toBeGreaterThan(0.9);
});

describe('beside a hub of 12,000 edges', () => {
  const ring = named('ring', 6);
  const edges = [...clique(ring, ['a', 'b']), ...[...ring, ...named('leaf', 12_000)].map((key) => ['hub', key, 'a'])];
  const source = new MemorySource(graphOf(edges), unmonitored);

  test('the walk ends at the hub, and the core is still exact', async () => {
    const counted = lazy(source);
    const { keys, core } = await findGroup(counted, ['ring0'], unmonitored);
    expect([keys.toSorted(), core.keys.toSorted(), core.k, core.lambda]).toEqual([ring, ring, 6, 2]);
    expect(counted.counts.keys.size).toBe(ring.length);
  });

  test("the hub's own group has at most 1,000 members", async () => {
    const { keys } = await findGroup(source, ['hub'], unmonitored);
    expect(keys).toContain('hub');
    expect(keys.length).toBeLessThanOrEqual(1000);
  });
});

test('in a crowd, the walk stops at half a million edges', async () => {
  const source = lazy(new MemorySource(graphOf(clique(named('v', 300), named('layer', 6))), unmonitored));
  const region = await source.region({ k: 2, lambda: 1 });
  await new ReadingWalk(region, await region.locate(['v0']), unmonitored).readUpTo(1000, 5);
  expect(source.counts.keys.size).toBe(Math.floor(500_000 / (299 * 6)));
});

describe('in the library', () => {
  const [red, blue] = [named('red', 5), named('blue', 5)];
  const edges = [...clique(red, ['work', 'lunch']), ...clique(blue, ['work']), ['red0', 'blue0', 'work']];
  const graph = createGraph({ edges: [...edges, ['red1', 'guest', 'lunch'], ['far', 'away', 'lunch']] });

  test('the group is more than its core, and ranks and marks its members', async () => {
    const { members, core, vertexKeys } = await graph.group({ query: ['red2'] });
    expect(vertexKeys).toEqual(['guest', ...red]);
    expect([core.k, core.lambda, core.vertexKeys]).toEqual([5, 2, red]);
    expect(members[0]).toEqual({ key: 'red2', affinity: 1, inCore: true });
    expect(members.filter(({ inCore }) => !inCore).map(({ key }) => key)).toEqual(['guest']);
  });

  test('vertices that no path joins have no group in common, and no core', async () => {
    const group = await graph.group({ query: ['blue1', 'far'] });
    expect(group).toMatchObject({ connected: false, core: null, vertexKeys: ['away', ...blue, 'far'] });
  });

  test('a vertex with no edge in the layers is a group of one', async () => {
    const group = await graph.group({ query: ['guest'], layers: ['work'] });
    expect(group).toMatchObject({
      connected: true,
      core: null,
      members: [{ key: 'guest', affinity: 1, inCore: false }],
    });
    expect(group.links()).toEqual([]);
  });

  test('an export marks the query, the core and the affinities', async () => {
    const group = await graph.group({ query: ['red2'] });
    const { nodes, edges: rows } = JSON.parse(group.export('CYTOSCAPE_JSON')).elements;
    expect(rows).toHaveLength(21);
    for (const { key, affinity, inCore } of group.members) {
      const marks = { firmtruss_query: key === 'red2', firmtruss_affinity: affinity, firmtruss_core: inCore };
      expect(nodes.find(({ data }) => data.id === key).data).toEqual({ id: key, name: key, ...marks });
    }
  });

  test.each([
    [{ query: [] }, '`query` is empty'],
    [{ query: ['red9'] }, 'There is no vertex with the key "red9"'],
    [{ query: ['red0'], layers: ['wrok'] }, 'There is no layer "wrok"'],
    [{ query: ['red0'], k: 3 }, '"k"'],
    [{ query: named('v', 1001) }, 'A group has at most 1000 members, but `query` has 1001.'],
  ])('refuses bad input %#', async (options, message) => {
    await expect(graph.group(options)).rejects.toMatchObject({
      code: 'BAD_USER_INPUT',
      message: expect.stringContaining(message),
    });
  });
});

test.each([4, 5, 8])('a ring of %i that stands alone is one group, also where two share more', async (size) => {
  const ring = named('r', size);
  const graph = createGraph({ edges: [...clique(ring, ['paid']), ['r0', 'r1', 'device'], ['r0', 'z', 'paid']] });
  for (const key of ring) expect((await graph.group({ query: [key] })).vertexKeys).toEqual([...ring, 'z']);
});
