import { useEffect, useRef, useState } from 'preact/hooks';
import { codeOf } from '../api/client.js';

export interface Load<T> {
  /** The value for the present key, which stays while `reload` runs. */
  value?: T;
  /** The same, or an earlier key's while this one loads. */
  latest?: T;
  error?: Error;
  loading: boolean;
  /** One of the `changes` has come, and the value is from before it. */
  isBehind: boolean;
  reload(): void;
}

/** `before` is what it last gave for the same key. */
export type Loader<T> = (signal: AbortSignal, before: T | undefined) => Promise<T>;

interface Options<T> {
  /** Waits for the key to settle. */
  delayMs?: number;
  /** Loads again after this long; 0 does not. */
  repeatMs?: (value: T) => number;
  /** After a failure, keeps the value beside the error, and loads again after this long. */
  retryMs?: number;
  /** Loads again after each `change` event. A failure keeps the value, unless the key has lost its meaning. */
  changes?: EventTarget;
}

/** While changes keep coming, loading for them takes at most a fifth of the time. */
const REST_PER_WORK = 4;
const UNREACHABLE = ['OFFLINE', 'DATABASE_UNAVAILABLE'];
const PUT_OFF_MS = 3000;

/** Runs `load` whenever `key` changes as JSON, and aborts the run before. A null key loads nothing. */
export function useLoad<T>(key: unknown, load: Loader<T>, options: Options<T> = {}): Load<T> {
  const id = key === null ? null : JSON.stringify(key);
  const [round, setRound] = useState(0);
  const [ended, setEnded] = useState<{ id: string; round: number; value?: T; error?: Error }>();
  const [isBehind, setBehind] = useState(false);
  const current = useRef({ load, options, ended });
  current.current = { load, options, ended };

  useEffect(() => {
    if (id === null) return setEnded(undefined);
    const { load, options, ended } = current.current;
    const controller = new AbortController();
    const { signal } = controller;
    let value = ended?.id === id ? ended.value : undefined;
    let timer = setTimeout(run, options.delayMs ?? 0);
    let [isIdle, isOutdated] = [false, false];

    async function run(restPerWork = 0) {
      [isIdle, isOutdated] = [false, false];
      const began = performance.now();
      const outcome: { value?: T; error?: Error } = await load(signal, value).then(
        (value) => ({ value }),
        (error) => ({ error }),
      );
      if (signal.aborted) return;
      const keeps = options.retryMs || (options.changes && codeOf(outcome.error) !== 'BAD_USER_INPUT');
      if (!outcome.error || !keeps) value = outcome.value;
      // The page tells of an outage once, and not for each load that was only keeping up.
      const isPutOff = restPerWork > 0 && value !== undefined && UNREACHABLE.includes(codeOf(outcome.error));
      const error = isPutOff ? undefined : outcome.error;
      isOutdated ||= isPutOff;
      setEnded({ id: id as string, round, value, error });
      setBehind(isOutdated);
      const wait = error ? options.retryMs : options.repeatMs?.(value as T);
      const rest = isPutOff ? PUT_OFF_MS : restPerWork * (performance.now() - began);
      if (wait) timer = setTimeout(run, wait);
      else if (options.changes) timer = setTimeout(wake, rest);
    }
    function wake() {
      isIdle = true;
      if (isOutdated) void run(REST_PER_WORK);
    }
    function onChange() {
      isOutdated = true;
      setBehind(true);
      if (isIdle) wake();
    }
    options.changes?.addEventListener('change', onChange, { signal });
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
    isBehind: isCurrent && isBehind,
    reload: () => setRound((before) => before + 1),
  };
}
