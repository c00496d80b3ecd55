import type { WorkMonitor } from '../../core/workMonitor.js';
import type { Bookmark } from '../neo4j/bookmark.js';
import type { ReadContext } from '../readContext.js';
import type { Store } from '../store.js';
import { type CommitState, type GraphVersion, isUndisturbed } from './graphVersion.js';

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

  constructor(
    private readonly store: Store,
    readonly version: GraphVersion,
    private readonly monitor: WorkMonitor,
  ) {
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

  /** Whether nobody committed from the end of the last read to the end of these. */
  async isQuietDuring(reads: () => Promise<void>): Promise<boolean> {
    const before = this.last.text;
    await reads();
    return this.last.text === before;
  }

  /**
   * Whether a write of ours has changed the graph since its version was read; also sets `disturbed`. It costs nothing
   * where the reads' bookmarks show no commit. A read that failed has no bookmark, so after one, `force` it.
   */
  async isEdited({ force = false } = {}): Promise<boolean> {
    if (this.isChecked && !force) return false;
    if (this.store.database.readOnly) {
      // Every commit is another program's.
      this.disturbed = true;
      return false;
    }
    const later = await this.timed(this.store.findVersion(this.version.definition.name));
    if (later?.stamp !== this.version.stamp) return true;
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
