import type { Outline } from './plan.js';

const MOST_MEMBERS = 600;

export interface Part {
  members: number[];
  /** By member: its links in the community. */
  degree: number[];
  /** The links between `members`, so ordered that every prefix is spread evenly over them. */
  links: number[];
  /** By link: the share of its ends' neighbours that they have in common. */
  overlap: Float32Array;
}

/**
 * What is worth drawing: the members nearest to the query, and the best connected among equals. Links come in rounds.
 * First is each member's best way towards the query, so that none floats free; then its strongest link, its second
 * strongest, and so on.
 */
export function choosePart(outline: Outline): Part {
  const { memberCount, from, to, weight } = outline;
  const linksOf: number[][] = Array.from({ length: memberCount }, () => []);
  from.forEach((member, link) => {
    linksOf[member].push(link);
    linksOf[to[link]].push(link);
  });
  const otherEnd = (link: number, member: number) => from[link] + to[link] - member;
  const degree = linksOf.map((links) => links.length);

  const hops = new Int32Array(memberCount).fill(memberCount);
  const queue = [...outline.query];
  for (const member of queue) hops[member] = 0;
  for (const member of queue) {
    for (const link of linksOf[member]) {
      const next = otherEnd(link, member);
      if (hops[next] < memberCount) continue;
      hops[next] = hops[member] + 1;
      queue.push(next);
    }
  }
  const members = [...degree.keys()].sort((a, b) => hops[a] - hops[b] || degree[b] - degree[a]).slice(0, MOST_MEMBERS);
  const chosen = new Set(members);
  for (const member of members) linksOf[member] = linksOf[member].filter((link) => chosen.has(otherEnd(link, member)));

  const overlap = new Float32Array(from.length);
  const neighbourOf = new Int32Array(memberCount).fill(-1);
  for (const member of members) {
    for (const link of linksOf[member]) neighbourOf[otherEnd(link, member)] = member;
    for (const link of linksOf[member]) {
      if (from[link] !== member) continue;
      const other = to[link];
      let common = 2;
      for (const onward of linksOf[other]) if (neighbourOf[otherEnd(onward, other)] === member) common++;
      overlap[link] = common / (linksOf[member].length + linksOf[other].length + 2 - common);
    }
  }

  const strongerFirst = (a: number, b: number) => weight[b] * overlap[b] - weight[a] * overlap[a];
  const rounds = new Map<number, number>();
  for (const member of members) {
    const ranked = linksOf[member].sort(strongerFirst);
    const inward = ranked.find((link) => hops[otherEnd(link, member)] < hops[member]);
    ranked.forEach((link, rank) => {
      rounds.set(link, Math.min(rounds.get(link) ?? rank, link === inward ? -1 : rank));
    });
  }
  const links = [...rounds]
    .sort(([a, first], [b, second]) => first - second || strongerFirst(a, b))
    .map(([link]) => link);
  return { members, degree, links, overlap };
}
