/** Keeps values by name, for as long as it likes. */
export interface Memo {
  get<T extends object>(name: string): T | undefined;
  set(name: string, value: object, bytes: number): void;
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
