import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import { difference } from '../graph/difference.js';
import type { StoredIndex, Summary } from '../store/definition.js';
import { withChangesSince } from '../store/feed/wholeGraph.js';
import type { Store } from '../store/store.js';
import { GraphReader } from '../store/versions/graphReader.js';
import { feedStartFrom, type GraphVersion, verificationAt } from '../store/versions/graphVersion.js';
import { type Changes, findChanges, indexOf } from './findChanges.js';
import { type PreviousIndex, storedPoints } from './packs.js';
import { indexedGraphOf, type Snapshot, snapshotOf } from './snapshot.js';
import { repairSkylines } from './update.js';

/** An index that a server keeps to itself. */
export interface MemoryIndex {
  /** What the graph was read after. */
  readonly version: GraphVersion;
  readonly snapshot: Snapshot;
  readonly summary: Summary;
  readonly index: StoredIndex;
}

/** Starts from the index that is `held`, unless it is to be `thorough`. Null where a write of ours got in the way. */
export async function buildInMemory(
  store: Store,
  version: GraphVersion,
  { held, thorough }: { held?: MemoryIndex; thorough: boolean },
  monitor: WorkMonitor,
): Promise<MemoryIndex | null> {
  const previous = held && !thorough ? previousOf(held) : null;
  const changes = await findChanges(
    new GraphReader(store, version, monitor),
    previous && Promise.resolve(previous),
    monitor,
  );
  return changes && indexAfter(version, changes, monitor);
}

/** The held index, with the changes that the feed has kept since. Null where it takes a scan. */
export async function catchUpInMemory(
  store: Store,
  version: GraphVersion,
  held: MemoryIndex,
  monitor: WorkMonitor,
): Promise<MemoryIndex | null> {
  const start = feedStartFrom(held.version, version);
  const previous = previousOf(held);
  const reader = new GraphReader(store, version, monitor);
  const followed = start && (await withChangesSince(reader, { named: previous.named, summary: held.summary }, start));
  if (!followed || !version.feed || (await reader.isEdited())) return null;
  const { graph, mixed, reached } = followed;
  const since = { previous, difference: difference(previous.named, graph.named, monitor) };
  // It may be of a later state than the tag names.
  const later = { ...version, tag: null, feed: { ...version.feed, ...reached } };
  const built = await indexAfter(later, { graph, mixed, since }, monitor);
  if (store.database.readOnly) return built;
  await store.database.write(async (transaction) => {
    const record = await store.lock(transaction, version.definition);
    if (record.stamp !== version.stamp || (record.state.verified?.at ?? 0) > version.now) return;
    const state = { summary: built.summary, verified: verificationAt(later, record.stamp), index: built.index };
    store.records.update(transaction, { ...record, state });
  });
  return built;
}

function previousOf({ snapshot, index }: MemoryIndex): PreviousIndex {
  return { ...indexedGraphOf(snapshot), index, missing: [] };
}

async function indexAfter(version: GraphVersion, changes: Changes, monitor: WorkMonitor): Promise<MemoryIndex> {
  const { graph, since } = changes;
  const { named, summary } = graph;
  const skylines =
    (since && (await repairSkylines(since.previous, named, since.difference.links, monitor))) ??
    decompose(named.graph, monitor);
  const snapshot = snapshotOf({ named, skylines, summary });
  return { version, snapshot, summary, index: indexOf(changes, storedPoints(skylines)) };
}
