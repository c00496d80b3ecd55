// Compares the links that packs hold with those that were found elsewhere.
import type { WorkMonitor } from '../core/workMonitor.js';
import type { LinkEdit } from '../store/feed/summary.js';
import type { Edges } from '../store/layers/readEdges.js';
import { edgesOfPack, NO_LINKS } from './packs.js';

/** The links on which two lists of one vertex's edges differ. Neither may repeat an edge. */
export function differingLinks(before: Edges, after: Edges): Omit<LinkEdit, 'from'>[] {
  const [was, is] = [layersByNeighbour(before), layersByNeighbour(after)];
  return [...new Set([...was.keys(), ...is.keys()])]
    .map((to) => ({ to, before: was.get(to) ?? [], after: is.get(to) ?? [] }))
    .filter((link) => !areSameLayers(link.before, link.after));
}

/** The neighbours whose links differ between two packs of one vertex. */
export function changedNeighbours(
  layerNames: readonly string[],
  before: Uint8Array = NO_LINKS,
  after: Uint8Array = NO_LINKS,
): string[] {
  return differingLinks(edgesOfPack(before, layerNames), edgesOfPack(after, layerNames)).map(({ to }) => to);
}

/**
 * Whether the packs had these links as an edit found them, and no other at the vertices that it removes. If not, another
 * program has changed one meanwhile. `packs` holds those of the links' ends and of the removed vertices.
 */
export function arePacked(
  { links, removed }: { links: readonly LinkEdit[]; removed: readonly string[] },
  packs: ReadonlyMap<string, Uint8Array>,
  layerNames: readonly string[],
  monitor: WorkMonitor,
): boolean {
  const packOf = (key: string) => packs.get(key) ?? NO_LINKS;
  const unpacked = new Map<string, Map<string, string[]>>();
  const linksAt = (key: string) => {
    if (!unpacked.has(key)) {
      monitor.spend(4 * packOf(key).length);
      unpacked.set(key, layersByNeighbour(edgesOfPack(packOf(key), layerNames)));
    }
    return unpacked.get(key) as Map<string, string[]>;
  };
  const found = new Map<string, number>();
  for (const { from, to, before } of links) {
    const [near, far] = packOf(from).length < packOf(to).length ? [from, to] : [to, from];
    if (!areSameLayers(linksAt(near).get(far) ?? [], before)) return false;
    for (const end of [from, to]) found.set(end, (found.get(end) ?? 0) + 1);
  }
  return removed.every((key) => linksAt(key).size === (found.get(key) ?? 0));
}

function layersByNeighbour(edges: Edges): Map<string, string[]> {
  const layers = new Map<string, string[]>();
  for (const [neighbour, layer] of edges) if (!layers.get(neighbour)?.push(layer)) layers.set(neighbour, [layer]);
  return layers;
}

function areSameLayers(some: readonly string[], others: readonly string[]): boolean {
  if (some.length !== others.length) return false;
  const set = new Set(others);
  return some.every((layer) => set.has(layer));
}
