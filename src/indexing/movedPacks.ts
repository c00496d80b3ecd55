// A pack is kept on its vertex's node, so a program that deletes or renames the node takes the pack away. The index
// still needs it, to know which links have gone. The feed keeps it; this file says which pack is whose.

import type { StoredIndex } from '../store/definition.js';
import { type FeedPosition, keysOf, readChanges, type VertexChange } from '../store/feed/changes.js';
import type { ReadContext } from '../store/readContext.js';
import { fromStored, NO_LINKS, readPacks, toStored } from './packs.js';

/** Every reader of the graph's record receives these. */
const MOST_DISPLACED_BYTES = 1 << 20;

/** The feed cannot say what the index holds. */
export class PacksUnknown extends Error {}

/** The packs as the last write of the index meant them. `since` is the position that it was written for. */
export async function readIndexPacks(
  context: ReadContext,
  index: StoredIndex,
  since: FeedPosition,
  keys: readonly string[],
): Promise<Uint8Array[]> {
  const { runner, definition } = context;
  for (let moved = new Set<bigint>(); ; ) {
    const stored = await readPacks(runner, definition, keys, [...moved]);
    // Afterwards, so that it covers all that the read may have seen.
    const changes = await readChanges(context, since);
    // An edit takes the packs as it finds them, and may have mixed two vertices of one key.
    if (!changes || (index.edited && changes.vertices.some(({ overwritten }) => overwritten))) throw new PacksUnknown();
    const wanted = new Set(keys);
    const unseen = changes.vertices.filter(
      ({ node, before, after }) => !moved.has(node) && [before, after].some((key) => key !== null && wanted.has(key)),
    );
    moved = new Set([...moved, ...unseen.map(({ node }) => node)]);
    if (unseen.length > 0) continue;
    const taken = new Map([...firstPacks(changes.vertices), ...(index.displaced ?? [])]);
    return keys.map((key) => (taken.has(key) ? fromStored(taken.get(key)) : (stored.get(key) ?? NO_LINKS)));
  }
}

/** By key, the pack that each node had before its first change. Later ones find what it has brought along. */
function firstPacks(vertices: readonly VertexChange[]): Map<string, string> {
  const packs = new Map<string, string>();
  const seen = new Set<bigint>();
  for (const { node, before, pack } of vertices) {
    if (!seen.has(node) && before !== null && pack !== '' && !packs.has(before)) packs.set(before, pack);
    seen.add(node);
  }
  return packs;
}

/**
 * For the end of a transaction that has written packs for the position `since`, and so holds their nodes' locks. Where
 * a vertex has changed after that position, its pack may have missed its node, and what the feed has kept is outdated.
 * `packOf` gives the right pack, or undefined for one that was left alone. Null where the feed cannot go on from here.
 */
export async function findDisplaced(
  context: ReadContext,
  since: FeedPosition,
  packOf: (key: string) => Uint8Array | undefined,
): Promise<Pick<StoredIndex, 'displaced'> | null> {
  const changes = await readChanges(context, since);
  if (!changes) return null;
  const displaced: [string, string][] = [];
  let bytes = 0;
  for (const key of keysOf(changes.vertices)) {
    const pack = packOf(key);
    if (!pack) continue;
    bytes += key.length + pack.length;
    if (bytes > MOST_DISPLACED_BYTES) return null;
    displaced.push([key, toStored(pack)]);
  }
  return displaced.length > 0 ? { displaced } : {};
}
