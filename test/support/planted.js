// Made-up graphs with known groups. Each function gives `edges` as [from, to, layer] and `truths` as lists of vertices,
// all of them numbers. Edges may repeat.
import { seeded } from './random.js';

/**
 * Every vertex is in one group. `layers` gives each layer's mean degree, and its `mixing`: the share of edges that
 * ignore the groups. With `skew` near 1, a few vertices have most of the edges.
 */
export function plantedGroups({ vertices, sizes: [least, most], layers, skew = 0.3, seed = 1 }) {
  const random = seeded(seed);
  const truths = [];
  for (let next = 0; next < vertices; next += truths.at(-1).length) {
    const size = Math.round(least * (most / least) ** random.next());
    truths.push(range(next, vertices - next < size + least ? vertices : next + size));
  }
  const draw = (members) => members[Math.floor(members.length * random.next() ** (1 + skew))];
  const everyone = shuffled(range(0, vertices), random);
  const edges = layers.flatMap(({ degree, mixing }, layer) =>
    truths.flatMap((members) =>
      Array.from({ length: Math.round((members.length * degree) / 2) }, () => [
        draw(members),
        draw(random.next() < mixing ? everyone : members),
        layer,
      ]),
    ),
  );
  return { edges, truths };
}

/**
 * Small rings, each dense in two layers or more, in a background without groups. Layer 0 also has `crowds`: cliques of
 * strangers, as a shared address makes them.
 */
export function plantedRings({ vertices, rings, sizes, layers, degree, density, crowds, crowdSizes, seed = 1 }) {
  const random = seeded(seed);
  const anyone = () => random.int(0, vertices - 1);
  const edges = range(0, layers).flatMap((layer) =>
    Array.from({ length: (vertices * degree) / 2 }, () => [anyone(), Math.floor(vertices * random.next() ** 2), layer]),
  );
  const join = (members, layer, chance) => {
    for (const u of members) for (const v of members) if (u < v && random.next() < chance) edges.push([u, v, layer]);
  };
  for (let i = 0; i < crowds; i++) join(Array.from({ length: random.int(...crowdSizes) }, anyone), 0, 1);
  const unused = shuffled(range(0, vertices), random);
  const truths = Array.from({ length: rings }, () => unused.splice(0, random.int(...sizes)));
  for (const members of truths) {
    const chosen = shuffled(range(0, layers), random).slice(0, random.int(Math.min(2, layers), layers));
    for (const layer of chosen) join(members, layer, density);
  }
  return { edges, truths };
}

/** Each layer is a noisy view of points around their group's centre, and joins a point to its nearest others. */
export function plantedViews({ groups, sizes, layers, nearest, dimensions, noise, seed = 1 }) {
  const random = seeded(seed);
  const normal = () => Math.sqrt(-2 * Math.log(1 - random.next())) * Math.cos(2 * Math.PI * random.next());
  const around = (centre, spread) => centre.map((x) => x + spread * normal());
  let count = 0;
  const truths = Array.from({ length: groups }, () => {
    count += random.int(...sizes);
    return count;
  }).map((end, i, ends) => range(ends[i - 1] ?? 0, end));
  const points = truths.flatMap((members) => {
    const centre = around(Array(dimensions).fill(0), 1);
    return members.map(() => around(centre, noise));
  });
  const edges = range(0, layers).flatMap((layer) => {
    const seen = points.map((point) => around(point, noise));
    return seen.flatMap((point, u) =>
      seen
        .map((other, v) => ({ v, distance: other.reduce((sum, x, i) => sum + (x - point[i]) ** 2, 0) }))
        .sort((a, b) => a.distance - b.distance)
        .slice(1, nearest + 1)
        .map(({ v }) => [u, v, layer]),
    );
  });
  return { edges, truths };
}

function range(from, to) {
  return Array.from({ length: to - from }, (_, i) => from + i);
}

function shuffled(items, random) {
  for (let i = items.length - 1; i > 0; i--) {
    const j = random.int(0, i);
    [items[i], items[j]] = [items[j], items[i]];
  }
  return items;
}
