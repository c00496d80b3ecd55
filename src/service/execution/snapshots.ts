import { type Snapshot, snapshotBytes } from '../../indexing/snapshot.js';
import type { Cache } from '../../runtime/cache.js';
import type { GraphVersion } from '../../store/versions/graphVersion.js';
import { cacheNameOf, type EarlierScan, type ReadPlan, type UsableIndex } from './plan.js';

interface Kept extends EarlierScan {
  /** The cache name of the version that it is true of. Null where that is not known. */
  readonly name: string | null;
}

/** For each graph, the last whole read of its index and of its relationships. All threads share them. */
export class Snapshots {
  constructor(private readonly cache: Cache) {}

  find(version: GraphVersion, index: UsableIndex | null): Pick<ReadPlan, 'snapshot' | 'earlier'> {
    if (index?.snapshot) return { snapshot: index.snapshot };
    const kept = this.cache.get<Kept>(entryOf({ version, index }));
    if (kept?.name && kept.name === cacheNameOf({ version, index })) return { snapshot: kept.snapshot };
    return index ? {} : { earlier: kept };
  }

  keep(plan: ReadPlan, read: { snapshot?: Snapshot; ofPlan: boolean; consistent: boolean }): void {
    const { snapshot, ofPlan, consistent } = read;
    if (!snapshot) return;
    const kept: Kept = { snapshot, consistent, name: ofPlan ? cacheNameOf(plan) : null };
    this.cache.set(entryOf(plan), kept, snapshotBytes(snapshot));
  }
}

function entryOf({ version, index }: Pick<ReadPlan, 'version' | 'index'>): string {
  return `snapshot ${version.definition.id} ${index ? 'index' : 'edges'}`;
}
