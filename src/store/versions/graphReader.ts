import type { WorkMonitor } from '../../core/workMonitor.js';
import { isMissing } from '../feed/feed.js';
import type { Bookmark } from '../neo4j/bookmark.js';
import type { ReadContext } from '../readContext.js';
import type { Store } from '../store.js';
import { type CommitState, dataStamp, type GraphVersion, isUndisturbed } from './graphVersion.js';

/**
 * Reads one graph, and keeps track of the commits that go by. Neo4j gives no snapshot, not even to one statement. But a
 * read that waits for a commit, and whose own bookmark is still that commit, has seen exactly the state that it left.
 */
export class GraphReader {
  readMs = 0;
  /** Whether another program has committed since the version was read, as far as `isEdited` has found. */
  disturbed = false;
  /** The last commit that a read may have seen some of. */
  private last: Bookmark;
  private checked: CommitState;

  /** Without `readsPacks`, a write that changes only the packs is no edit. */
  constructor(
    private readonly store: Store,
    readonly version: GraphVersion,
    private readonly monitor: WorkMonitor,
    private readonly readsPacks = true,
  ) {
    if (version.feed) store.feed.lookAgain();
    this.last = version.until;
    this.checked = version;
  }

  /** `together` makes it one transaction. */
  async read<T>(work: (context: ReadContext) => Promise<T>, together = false): Promise<T> {
    const { definition, now } = this.version;
    const { database } = this.store;
    const after = this.isChecked && !database.routed ? undefined : this.last;
    const { value, bookmark } = await this.timed(
      database.read((runner) => work({ runner, definition, now, monitor: this.monitor }), { after, together }),
    );
    this.see(bookmark);
    return value;
  }

  /** One transaction that asks the change feed. Null where the server that answers has none. */
  readFeed<T>(work: (context: ReadContext) => Promise<T>): Promise<T | null> {
    return this.read(work, true).catch((error) => (isMissing(error) ? null : Promise.reject(error)));
  }

  /** Whether any property of the graph's nodes or relationships may have changed, as far as `isEdited` has found. */
  get detailsChanged(): boolean {
    const details = this.version.feed?.details ?? null;
    return details === null || details !== this.checked.feed?.details;
  }

  /** Whether nobody committed from the end of the last read to the end of these. With the feed, only this graph counts. */
  async isQuietDuring(reads: () => Promise<void>): Promise<boolean> {
    const before = this.last.text;
    const { checked } = this;
    await reads();
    if (this.last.text === before) return true;
    return checked.feed !== undefined && !(await this.isEdited()) && isUndisturbed(checked, this.checked);
  }

  /**
   * Whether a write of ours has changed the graph since its version was read; also sets `disturbed`. It costs nothing
   * where the reads' bookmarks show no commit. A read that failed has no bookmark, so after one, `force` it.
   */
  async isEdited({ force = false } = {}): Promise<boolean> {
    if (this.isChecked && !force) return false;
    if (this.store.database.readOnly && !this.version.feed) {
      // Every commit is another program's.
      this.disturbed = true;
      return false;
    }
    const later = await this.timed(this.store.findVersion(this.version.definition.name));
    const before = this.version.whole ?? this.version;
    if (!later || (this.readsPacks ? later.stamp !== before.stamp : dataStamp(later) !== dataStamp(before)))
      return true;
    this.disturbed ||= !isUndisturbed(this.checked, later);
    this.checked = later;
    this.see(later.until);
    return false;
  }

  private get isChecked(): boolean {
    return this.last.text === this.checked.since.text;
  }

  private see(bookmark: Bookmark): void {
    if ((bookmark.number ?? Infinity) >= (this.last.number ?? 0)) this.last = bookmark;
  }

  private async timed<T>(read: Promise<T>): Promise<T> {
    const started = performance.now();
    return read.finally(() => {
      this.readMs += performance.now() - started;
    });
  }
}
