import type { Hop, LayerInput, Way } from '../../api/database.js';

/** The part of a layer that says which way it goes. */
export type Route = Pick<LayerInput, 'types' | 'path' | 'through'>;

export interface Offer {
  /** What to call its layer. */
  name: string;
  way: Way;
  route: Route;
}

/** The last hop reaches a vertex, and has no label. */
export function hopsOf({ types = [], path, through }: Route): Hop[] {
  if (path) return path.map((hop, i) => (i === path.length - 1 ? { types: hop.types } : hop));
  return through === undefined ? [{ types }] : [{ types, label: through }, { types }];
}

export const typesOf = (route: Route): string[] => [...new Set(hopsOf(route).flatMap(({ types }) => types))];

export const labelsOf = (route: Route): string[] => [...new Set(hopsOf(route).flatMap(({ label }) => label ?? []))];

/** The same for routes that go the same way, from either end. */
export function keyOf(route: Route): string {
  const parts = hopsOf(route)
    .flatMap(({ types, label }) => [types.toSorted(), label])
    .slice(0, -1);
  return [parts, parts.toReversed()].map((some) => JSON.stringify(some)).sort()[0];
}

/** Ways that differ only in the labels of their ends make one layer. */
export function offersOf(ways: Way[]): Offer[] {
  const byKey = new Map<string, Offer>();
  for (const way of ways) {
    const route = routeOf(way);
    if (!byKey.get(keyOf(route))?.way.seen) byKey.set(keyOf(route), { name: nameOf(way), way, route });
  }
  const offers = [...byKey.values()];
  return offers.map((offer) => {
    const isShared = offers.some((other) => other !== offer && other.name === offer.name);
    return isShared ? { ...offer, name: `${offer.name} by ${typesOf(offer.route).join(', ')}` } : offer;
  });
}

function routeOf({ hops }: Way): Route {
  const through = hops.length % 2 === 0 ? hops[hops.length / 2 - 1].label : undefined;
  if (hops.length <= 2 && hops[0].type === hops.at(-1)?.type) return { types: [hops[0].type], through };
  return { path: hopsOf({ path: hops.map(({ type, label }) => ({ types: [type], label })) }), through };
}

function nameOf({ hops }: Way): string {
  const { type, label } = hops[Math.ceil(hops.length / 2) - 1];
  if (hops.length % 2 === 1) return hops.length === 1 ? type : `${label} ${type}`;
  return hops[0].type === hops.at(-1)?.type ? `same ${label}` : `${hops[0].type} and ${hops[1].type}`;
}
