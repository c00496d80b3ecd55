// The definitions of docs/concepts.md, as slowly and plainly as they can be written. Shares no code with the engine.
// A link is { from, to, layers }, with from < to in key order and sorted layers.

export function linksOf(edges) {
  const links = new Map();
  for (const [u, v, layer] of edges) {
    if (u === v) continue;
    const [from, to] = [u, v].sort();
    const id = JSON.stringify([from, to]);
    links.set(id, { from, to, layers: [...new Set([...(links.get(id)?.layers ?? []), layer])].sort() });
  }
  return sortLinks([...links.values()]);
}

export function sortLinks(links) {
  return links.toSorted((a, b) => (a.from === b.from ? (a.to < b.to ? -1 : 1) : a.from < b.from ? -1 : 1));
}

export function verticesOf(links) {
  return [...new Set(links.flatMap((link) => [link.from, link.to]))].sort();
}

export function neighbours(links, vertex, layer) {
  return links
    .filter((link) => (link.from === vertex || link.to === vertex) && link.layers.includes(layer))
    .map((link) => (link.from === vertex ? link.to : link.from));
}

export function support(links, link, layer) {
  const others = neighbours(links, link.to, layer);
  return neighbours(links, link.from, layer).filter((w) => others.includes(w)).length;
}

export function firmTruss(links, k, lambda) {
  const kept = links.filter(
    (link) => link.layers.filter((layer) => support(links, link, layer) >= k - 2).length >= lambda,
  );
  return kept.length === links.length ? links : firmTruss(kept, k, lambda);
}

/** Link → its skyline, by rising λ. */
export function skylines(links) {
  const points = new Map(links.map((link) => [link, []]));
  for (let lambda = 1; links.some((link) => link.layers.length >= lambda); lambda++) {
    for (let k = 2, truss = firmTruss(links, 2, lambda); truss.length > 0; truss = firmTruss(truss, ++k, lambda)) {
      for (const link of truss) points.get(link).push({ k, lambda });
    }
  }
  return new Map([...points].map(([link, all]) => [link, undominated(all)]));
}

export function undominated(points) {
  return points
    .filter((a) => !points.some((b) => b.k >= a.k && b.lambda >= a.lambda && (b.k > a.k || b.lambda > a.lambda)))
    .filter((a, i, all) => all.findIndex((b) => b.lambda === a.lambda) === i)
    .sort((a, b) => a.lambda - b.lambda);
}

/** Vertex → distance from `source`, by relaxing (vertex, layer) states until nothing changes. */
export function distances(links, source, metric) {
  const layers = [...new Set(links.flatMap((link) => link.layers))];
  const states = new Map([[source, new Map(layers.map((layer) => [layer, 0]))]]);
  for (let changed = true; changed; ) {
    changed = false;
    for (const link of links) {
      for (const [u, v] of [
        [link.from, link.to],
        [link.to, link.from],
      ]) {
        for (const [before, distance] of states.get(u) ?? []) {
          for (const layer of link.layers) {
            const reached = distance + (layer === before || metric === 'HOPS' ? 1 : 2);
            if (!states.has(v)) states.set(v, new Map());
            if (reached >= (states.get(v).get(layer) ?? Infinity)) continue;
            states.get(v).set(layer, reached);
            changed = true;
          }
        }
      }
    }
  }
  return new Map([...states].map(([vertex, byLayer]) => [vertex, Math.min(Infinity, ...byLayer.values())]));
}

export function queryDistance(links, query, metric) {
  const members = verticesOf(links);
  return Math.max(
    ...query.flatMap((q) => {
      const from = distances(links, q, metric);
      return members.map((v) => from.get(v) ?? Infinity);
    }),
  );
}

export function diameter(links, metric) {
  return queryDistance(links, verticesOf(links), metric);
}

export function holds(links, query) {
  const members = verticesOf(links);
  return query.every((q) => members.includes(q));
}

/** { links } of the connected FirmTruss that holds the query, or { reason }. */
export function maximal(links, query, k, lambda) {
  const truss = firmTruss(links, k, lambda);
  if (!holds(truss, query)) return { reason: 'NOT_IN_FIRMTRUSS' };
  const reached = distances(truss, query[0], 'HOPS');
  if (!query.every((q) => reached.has(q))) return { reason: 'NOT_CONNECTED' };
  return { links: truss.filter((link) => reached.has(link.from)) };
}

/** FTCS: { links, queryDistance }, or { reason }. */
export function closest(links, query, k, lambda, metric) {
  const start = maximal(links, query, k, lambda);
  if (start.reason) return start;
  for (let bound = 1; ; bound++) {
    let left = start.links;
    for (let before = -1; before !== left.length; ) {
      before = left.length;
      const from = query.map((q) => distances(left, q, metric));
      const near = (v) => from.every((distance) => distance.get(v) <= bound);
      left = firmTruss(
        left.filter((link) => near(link.from) && near(link.to)),
        k,
        lambda,
      );
    }
    if (holds(left, query)) return { links: left, queryDistance: bound };
  }
}
