import { isDeepStrictEqual } from 'node:util';
import type { Rereadable } from '../../store/versions/confirm.js';

/** Reads a value for each of these vertices. One that has none is absent. */
type Read<Value> = (keys: readonly string[]) => Promise<ReadonlyMap<string, Value>>;

/** One kind of value that an attempt reads by vertex key. Each is read once, and kept, so that it can be confirmed. */
export class KeyedReads<Value> implements Rereadable {
  private readonly values = new Map<string, Value | undefined>();
  private wanted: { keys: Set<string>; read: Promise<void> } | null = null;
  private lastRead: Promise<unknown> = Promise.resolve();

  /**
   * `read` may take values from a cache; `reread` never does. Equal data must give equal values. `othersChanged` gives
   * the further vertices that a change of a value is about.
   */
  constructor(
    private readonly read: Read<Value>,
    private readonly reread: Read<Value>,
    private readonly othersChanged: (before?: Value, after?: Value) => string[] = () => [],
  ) {}

  /** In the keys' order. Searches that run side by side get their keys in one read. */
  async get(keys: readonly string[]): Promise<(Value | undefined)[]> {
    const missing = keys.filter((key) => !this.values.has(key));
    if (missing.length > 0) {
      this.wanted ??= this.nextRead();
      for (const key of missing) this.wanted.keys.add(key);
      await this.wanted.read;
    }
    return keys.map((key) => this.values.get(key));
  }

  /** Takes a value that another read has brought, unless it has one. */
  offer(key: string, value: Value): void {
    if (!this.values.has(key)) this.values.set(key, value);
  }

  get held(): ReadonlyMap<string, Value | undefined> {
    return this.values;
  }

  holds(key: string): boolean {
    return this.values.has(key);
  }

  rereadSome(keys: ReadonlySet<string>): Promise<string[]> {
    return this.update([...keys].filter((key) => this.values.has(key)));
  }

  rereadOthers(keys: ReadonlySet<string>): Promise<string[]> {
    return this.update([...this.values.keys()].filter((key) => !keys.has(key)));
  }

  private nextRead() {
    const keys = new Set<string>();
    const read = this.lastRead.then(async () => {
      await new Promise((resolve) => process.nextTick(resolve));
      this.wanted = null;
      const missing = [...keys].filter((key) => !this.values.has(key));
      const found = missing.length > 0 ? await this.read(missing) : null;
      for (const key of missing) if (!this.values.has(key)) this.values.set(key, found?.get(key));
    });
    this.lastRead = read.catch(() => {});
    return { keys, read };
  }

  /** Returns the keys whose values changed. */
  private async update(keys: readonly string[]): Promise<string[]> {
    if (keys.length === 0) return [];
    const found = await this.reread(keys);
    const changed = keys.filter((key) => !isDeepStrictEqual(found.get(key), this.values.get(key)));
    const others = changed.flatMap((key) => this.othersChanged(this.values.get(key), found.get(key)));
    for (const key of changed) this.values.set(key, found.get(key));
    return changed.concat(others);
  }
}
