import type { Memo } from '../search/memorySource.js';

const MOST_BYTES = 256 * 2 ** 20;
/** What an entry costs beside its arrays, so that tiny ones are bounded too. */
const OVERHEAD = 2048;

/** What searches derive from one graph. The least recently used goes first, and the newest always stays. */
export class RecentViews implements Memo {
  private readonly entries = new Map<string, { value: object; bytes: number }>();
  private bytes = 0;

  get<T extends object>(name: string): T | undefined {
    const entry = this.entries.get(name);
    if (!entry) return undefined;
    this.entries.delete(name);
    this.entries.set(name, entry);
    return entry.value as T;
  }

  /** `name` must be new. */
  set(name: string, value: object, bytes: number): void {
    this.bytes += bytes + OVERHEAD;
    for (const [oldest, entry] of this.entries) {
      if (this.bytes <= MOST_BYTES) break;
      this.entries.delete(oldest);
      this.bytes -= entry.bytes;
    }
    this.entries.set(name, { value, bytes: bytes + OVERHEAD });
  }
}
