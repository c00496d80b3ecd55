/** A seeded generator (xorshift on a scrambled seed), so that a failing case can be run again. */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  return { next, int, pick: (items) => items[int(0, items.length - 1)] };
}

/** Edges as [from, to, layer]: overlapping near-cliques, each in some of the layers, and some stray edges. */
export function randomEdges(random, { vertices = 20, layers = 3, groups = 6, groupSize = 6, strays = 8 } = {}) {
  const edges = new Map();
  const add = (u, v, layer) => {
    if (u !== v) edges.set(`${Math.min(u, v)} ${Math.max(u, v)} ${layer}`, [`v${u}`, `v${v}`, `L${layer}`]);
  };
  for (let group = 0; group < groups; group++) {
    const first = random.int(0, vertices - 1);
    const members = Array.from(
      { length: random.int(3, groupSize) },
      () => (first + random.int(0, groupSize)) % vertices,
    );
    for (let round = random.int(1, layers); round > 0; round--) {
      const layer = random.int(1, layers);
      for (const u of members) for (const v of members) if (u < v && random.next() < 0.9) add(u, v, layer);
    }
  }
  for (let i = 0; i < strays; i++) add(random.int(0, vertices - 1), random.int(0, vertices - 1), random.int(1, layers));
  return [...edges.values()];
}
