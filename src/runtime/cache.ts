// Not from a package, as the library loads none until it reads a file.

/** The entry in the map, its place in the order, and the objects around a value's arrays. */
const ENTRY_BYTES = 400;

/** Bounded in bytes; the least recently used goes first. Nothing is invalidated, so a name must say what it is true of. */
export class Cache {
  bytes = 0;
  /** The least recently used first. */
  private readonly entries = new Map<string, { value: object; bytes: number }>();
  /** Stays at the front. A new iterator would have to pass all the places that deleted entries have left. */
  private oldest = this.entries.keys();
  private moves = 0;

  /** `onDrop` is told of each value that is deleted, replaced or makes room. */
  constructor(
    readonly megabytes: number,
    private readonly onDrop?: (value: object) => void,
  ) {}

  get<T extends object>(name: string): T | undefined {
    const entry = this.entries.get(name);
    if (!entry) return undefined;
    this.entries.delete(name);
    this.entries.set(name, entry);
    this.renewOldest();
    return entry.value as T;
  }

  /** Set a value again when it has grown. One that is larger than the whole cache is not kept. */
  set(name: string, value: object, valueBytes: number): void {
    const bytes = Math.ceil(valueBytes) + 2 * name.length + ENTRY_BYTES;
    const room = this.megabytes * 2 ** 20 - bytes;
    this.delete(name);
    if (room < 0) return;
    while (this.bytes > room) this.delete(this.oldest.next().value as string);
    this.entries.set(name, { value, bytes });
    this.bytes += bytes;
    this.renewOldest();
  }

  delete(name: string): void {
    const entry = this.entries.get(name);
    if (!entry) return;
    this.entries.delete(name);
    this.bytes -= entry.bytes;
    this.onDrop?.(entry.value);
  }

  /** An iterator that stands still keeps each table alive that its map has outgrown, so now and then it is replaced. */
  private renewOldest(): void {
    if (++this.moves <= this.entries.size / 2) return;
    this.moves = 0;
    this.oldest = this.entries.keys();
  }
}
