import type { WorkMonitor } from '../core/workMonitor.js';
import { decompose } from '../firmtruss/decompose.js';
import type { StoredIndex, Summary } from '../store/definition.js';
import type { Store } from '../store/store.js';
import { GraphReader } from '../store/versions/graphReader.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import { findChanges, indexOf } from './findChanges.js';
import { storedPoints } from './packs.js';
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
  const previous = held && !thorough ? { ...indexedGraphOf(held.snapshot), index: held.index, missing: [] } : null;
  const changes = await findChanges(
    new GraphReader(store, version, monitor),
    previous && Promise.resolve(previous),
    monitor,
  );
  if (!changes) return null;
  const { graph, since } = changes;
  const { named, summary } = graph;
  const skylines =
    (since && (await repairSkylines(since.previous, named, since.difference.links, monitor))) ??
    decompose(named.graph, monitor);
  const snapshot = snapshotOf({ named, skylines, summary });
  return { version, snapshot, summary, index: indexOf(changes, storedPoints(skylines)) };
}
