import { LRUCache } from 'lru-cache';

/** The entry in the map, its place in the order, and the objects around a value's arrays. */
const ENTRY_BYTES = 400;

/** Keeps values by name, for as long as it likes. */
export type Memo = Pick<Cache, 'get' | 'set'>;

/** Bounded in bytes; the least recently used goes first. Nothing is invalidated, so a name must say what it is true of. */
export class Cache {
  private readonly entries: LRUCache<string, { value: object }> | null;

  constructor(readonly megabytes: number) {
    this.entries = megabytes > 0 ? new LRUCache({ maxSize: Math.ceil(megabytes * 2 ** 20) }) : null;
  }

  get bytes(): number {
    return this.entries?.calculatedSize ?? 0;
  }

  get<T extends object>(name: string): T | undefined {
    return this.entries?.get(name)?.value as T | undefined;
  }

  /** Set a value again when it has grown. The new wrapper is what makes the LRU take the new size. */
  set(name: string, value: object, bytes: number): void {
    this.entries?.set(name, { value }, { size: Math.ceil(bytes) + 2 * name.length + ENTRY_BYTES });
  }

  delete(name: string): void {
    this.entries?.delete(name);
  }
}

export function scoped(memo: Memo, prefix: string): Memo {
  return {
    get: (name) => memo.get(`${prefix} ${name}`),
    set: (name, value, bytes) => memo.set(`${prefix} ${name}`, value, bytes),
  };
}

/** Keeps everything, so it is for one piece of work, which has a bound of its own. */
export function privateMemo(): Memo {
  const entries = new Map<string, object>();
  return {
    get: <T>(name: string) => entries.get(name) as T | undefined,
    set: (name, value) => void entries.set(name, value),
  };
}
