import { useEffect, useRef, useState } from 'preact/hooks';

export interface Load<T> {
  /** The value for the present key, which stays while `reload` runs. */
  value?: T;
  /** The same, or an earlier key's while this one loads. */
  latest?: T;
  error?: Error;
  loading: boolean;
  reload(): void;
}

interface Options<T> {
  /** Waits for the key to settle. */
  delayMs?: number;
  /** Loads again after this long; 0 does not. */
  repeatMs?: (value: T) => number;
  /** After a failure, keeps the value beside the error, and loads again after this long. */
  retryMs?: number;
}

/** Runs `load` whenever `key` changes as JSON, and aborts the run before. A null key loads nothing. */
export function useLoad<T>(key: unknown, load: (signal: AbortSignal) => Promise<T>, options: Options<T> = {}): Load<T> {
  const id = key === null ? null : JSON.stringify(key);
  const [round, setRound] = useState(0);
  const [ended, setEnded] = useState<{ id: string; round: number; value?: T; error?: Error }>();
  const current = useRef({ load, options });
  current.current = { load, options };

  useEffect(() => {
    if (id === null) return setEnded(undefined);
    const { load, options } = current.current;
    const controller = new AbortController();
    const { signal } = controller;
    let timer = setTimeout(run, options.delayMs ?? 0);
    async function run() {
      const outcome: { value?: T; error?: Error } = await load(signal).then(
        (value) => ({ value }),
        (error) => ({ error }),
      );
      if (signal.aborted) return;
      const kept = (before: typeof ended) => options.retryMs && before?.id === id && { value: before.value };
      setEnded((before) => ({ id: id as string, round, ...kept(before), ...outcome }));
      const wait = outcome.error ? options.retryMs : options.repeatMs?.(outcome.value as T);
      if (wait) timer = setTimeout(run, wait);
    }
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [id, round]);

  const isCurrent = ended?.id === id && ended.round === round;
  return {
    value: ended?.id === id ? ended.value : undefined,
    latest: id === null ? undefined : ended?.value,
    error: isCurrent ? ended.error : undefined,
    loading: id !== null && !isCurrent,
    reload: () => setRound((before) => before + 1),
  };
}
