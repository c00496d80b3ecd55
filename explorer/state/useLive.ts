import { createContext } from 'preact';
import { useContext, useRef, useState } from 'preact/hooks';
import { describeState } from '../api/graphs.js';
import { type Load, type Loader, useLoad } from './useLoad.js';

const POLL_MS = 2000;

/** Tells of each `change` that the open graph may have had. */
export const Changes = createContext(new EventTarget());

/** Like `useLoad`, and loads again in the background whenever the graph may have changed. */
export function useLive<T>(key: unknown, load: Loader<T>, delayMs?: number): Load<T> {
  return useLoad(key, load, { delayMs, changes: useContext(Changes) });
}

export type Watch = ReturnType<typeof useWatch>;

/** Polls a graph's revision and index while the tab is in view. `changes` is the value for `Changes`. */
export function useWatch(graph: string) {
  const [changes] = useState(() => new EventTarget());
  const [isFollowing, setFollowing] = useState(true);
  const following = useRef(isFollowing);
  following.current = isFollowing;
  /** What the page shows. Undefined before the first poll, and null where that is not known. */
  const shown = useRef<string | null>();

  const state = useLoad<Awaited<ReturnType<typeof describeState>>>(
    graph,
    async (signal, before) => {
      if (before && document.hidden) return before;
      const { revision, index } = await describeState(graph, signal).catch((error) => {
        shown.current = null;
        throw error;
      });
      // Counts and top communities come from the index, so they may change once it has caught up.
      const now = revision && `${revision} ${index.status === 'FRESH'}`;
      if (shown.current === undefined) shown.current = now;
      else if (following.current && (now === null || now !== shown.current)) {
        shown.current = now;
        changes.dispatchEvent(new Event('change'));
      }
      return { revision, index };
    },
    { repeatMs: () => POLL_MS, retryMs: POLL_MS },
  );

  return {
    changes,
    /** What is loaded before this could miss a change. */
    hasBegun: shown.current !== undefined,
    index: state.value?.index,
    error: state.error,
    isFollowing,
    setFollowing,
    reload: state.reload,
  };
}
