import type { Layer } from '../api/graphs.js';
import type { Found, Link, Member } from '../api/search.js';
import type { Vertex } from '../api/vertices.js';
import type { View } from './view.js';

/** A member, or one who is `absent`: a member only of what the answer is compared with. */
export interface Figure extends Member {
  change?: 'joined' | 'left';
  absent?: boolean;
}

/** A link's ends are places in `members`. A link of someone absent has no layers. */
export interface Structure {
  members: Figure[];
  links: { from: number; to: number; layers: string[] }[];
}

export interface Plan {
  /** The members to draw, as places in the structure. The longer side of their layout lies along x. */
  placed: { member: number; degree: number; x: number; y: number }[];
  /** Every link between them, the most telling first. */
  linkOrder: number[];
}

export interface Picture extends Structure, Plan {
  found: Found;
  /** As it was when the search ran. The page shows a picture until the next view's is there. */
  view: View;
  query: string[];
  /** The same for pictures that differ only as the data has changed. */
  question: string;
  /** How many of the answer's links were read. */
  linksRead: number;
  /** A group's edges are counted among those. */
  layers: Layer[];
}

/** Members and links, as they come from the server. */
export interface Read {
  members: Member[];
  links: Link[];
}

/** What an answer is compared with. */
export interface Baseline extends Read {
  /** False where it is of a later period than the answer. */
  isEarlier: boolean;
}

export interface Comparison {
  joined: Vertex[];
  left: Vertex[];
  stayed: number;
}

/** Everyone in the answer or its baseline, with their change from the earlier of the two to the later. */
export function figuresOf(members: Member[], baseline: Baseline | null): Figure[] {
  if (!baseline) return members;
  const [here, there] = [members, baseline.members].map((list) => new Set(list.map(({ key }) => key)));
  const [onlyHere, onlyThere] = baseline.isEarlier ? (['joined', 'left'] as const) : (['left', 'joined'] as const);
  return [
    ...members.map((member) => (there.has(member.key) ? member : { ...member, change: onlyHere })),
    ...baseline.members
      .filter(({ key }) => !here.has(key))
      .map(({ key, name }) => ({ key, name, change: onlyThere, absent: true })),
  ];
}

export function comparisonOf(figures: Figure[]): Comparison {
  const [joined, left] = ['joined', 'left'].map((kind) => figures.filter(({ change }) => change === kind));
  return { joined, left, stayed: figures.length - joined.length - left.length };
}

/** Of the baseline's links, it has those that show where the absent belonged. */
export function structureOf(figures: Figure[], links: Link[], baseline: Baseline | null, query: string[]): Structure {
  const members = [...figures];
  const places = new Map(members.map(({ key }, i) => [key, i]));
  const placeOf = (key: string) => {
    if (!places.has(key)) places.set(key, members.push({ key, name: null }) - 1);
    return places.get(key) as number;
  };
  const placed = ({ from, to, layers }: Link) => ({ from: placeOf(from.key), to: placeOf(to.key), layers });
  for (const key of query) placeOf(key);
  const former = (baseline?.links ?? [])
    .map(placed)
    .filter(({ from, to }) => members[from].absent || members[to].absent);
  return { members, links: [...links.map(placed), ...former.map((link) => ({ ...link, layers: [] }))] };
}

/** An affinity as a share of the highest outside the query. Beside the query's own 1, all others may be near 0. */
export function affinityScale({ members, query }: Picture): (affinity: number) => number {
  const highest = members.reduce(
    (most, { key, affinity = 0 }) => (query.includes(key) ? most : Math.max(most, affinity)),
    0,
  );
  return (affinity) => (affinity < highest ? affinity / highest : 1);
}

export function countLayers(links: { layers: string[] }[]): Layer[] {
  const counts = new Map<string, number>();
  for (const { layers } of links) for (const name of layers) counts.set(name, (counts.get(name) ?? 0) + 1);
  return [...counts].map(([name, edgeCount]) => ({ name, edgeCount }));
}
