// AFTCS as docs/concepts.md defines it, with every score worked out from nothing. Shares no code with the engine.
import { maximal, verticesOf } from './naive.js';

const TIE = 1e-11;

/** Dimension → value. */
function vectorOf(attributes = {}) {
  return new Map(
    Object.entries(attributes).flatMap(([name, value]) =>
      [value].flat().map((item, i) => (typeof item === 'string' ? [`${name} is ${item}`, 1] : [`${name} ${i}`, item])),
    ),
  );
}

export function similarityOf(a, b, similarity) {
  const [x, y] = [vectorOf(a), vectorOf(b)];
  const dimensions = [...new Set([...x.keys(), ...y.keys()])];
  const sum = (term) => dimensions.reduce((total, d) => total + term(x.get(d) ?? 0, y.get(d) ?? 0), 0);
  if (similarity === 'JACCARD') return sum(Math.min) / sum(Math.max) || 0;
  const cosine = sum((s, t) => s * t) / Math.sqrt(sum((s) => s * s) * sum((_, t) => t * t));
  return Math.max(0, cosine || 0);
}

/** The similarity of two keys, from key → attributes. */
export function likeness(attributes, similarity) {
  const known = new Map();
  return (u, v) => {
    const row = known.get(v) ?? known.set(v, new Map()).get(v);
    return row.get(u) ?? row.set(u, similarityOf(attributes.get(u), attributes.get(v), similarity)).get(u);
  };
}

export function totals(members, like) {
  return members.map((v) => members.reduce((sum, u) => (u === v ? sum : sum + like(u, v)), 0));
}

export function homophily(members, like, p) {
  const h = totals(members, like);
  if (p === Infinity) return Math.max(...h);
  if (p === -Infinity) return Math.min(...h);
  if (p <= 0 && h.includes(0)) return 0;
  const mean = (term) => h.reduce((sum, x) => sum + term(x), 0) / h.length;
  return p === 0 ? Math.exp(mean(Math.log)) : mean((x) => x ** p) ** (1 / p);
}

/** Peels the links of a connected FirmTruss. `fates` says of each vertex outside the answer whether it was picked. */
export function peel(start, { query, k, lambda, p }, like) {
  const locked = new Set(query);
  const fates = new Map();
  let best = { links: start, score: homophily(verticesOf(start), like, p), fates: new Map() };
  for (let links = start; p !== Infinity; ) {
    const members = verticesOf(links);
    const h = totals(members, like);
    const free = members.filter((v) => !locked.has(v));
    if (free.length === 0) break;
    const without = (v) => members.filter((u) => u !== v);
    const merits = free.map((v) => (p === -Infinity ? -h[members.indexOf(v)] : homophily(without(v), like, p)));
    const top = Math.max(...merits);
    const zero = p <= 0 ? free.find((v) => h[members.indexOf(v)] === 0) : undefined;
    const picked = zero ?? free.find((_, i) => merits[i] >= top - TIE * Math.abs(top));
    const rest = links.filter((link) => link.from !== picked && link.to !== picked);
    const left = maximal(rest, query, k, lambda).links;
    locked.add(picked);
    if (!left) continue;
    links = left;
    const stay = verticesOf(links);
    for (const v of members) if (!stay.includes(v)) fates.set(v, v === picked ? 'PICKED' : 'FELL');
    const score = homophily(stay, like, p);
    if (score > best.score * (1 + TIE)) best = { links, score, fates: new Map(fates) };
  }
  return best;
}
