import { LRUCache } from 'lru-cache';
import type { Memo } from '../search/memorySource.js';

/** Bounded in bytes; the least recently used goes first. A name includes the version of the graph that it is true of. */
export class Cache implements Memo {
  private readonly entries: LRUCache<string, { value: object }> | null;

  constructor(megabytes: number) {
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
    this.entries?.set(name, { value }, { size: Math.ceil(bytes) + 2 * name.length + 200 });
  }

  clear(): void {
    this.entries?.clear();
  }
}

export function scoped(memo: Memo, prefix: string): Memo {
  return {
    get: (name) => memo.get(`${prefix} ${name}`),
    set: (name, value, bytes) => memo.set(`${prefix} ${name}`, value, bytes),
  };
}

/** For one search alone, where what it reads may be true of no version. */
export function privateMemo(): Memo {
  const entries = new Map<string, object>();
  return {
    get: <T>(name: string) => entries.get(name) as T | undefined,
    set: (name, value) => void entries.set(name, value),
  };
}
