import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { formatView, parseView } from './fragment.js';
import { type Change, coherent, type View } from './view.js';

/** The view, kept in the URL's fragment. Every change but that of the selection is a step for the Back button. */
export function useView(): [View, Change] {
  const [view, setView] = useState(() => parseView(location.hash));
  const latest = useRef(view);
  const show = useCallback((next: View) => {
    latest.current = next;
    setView(next);
  }, []);
  useEffect(() => {
    const follow = () => show(parseView(location.hash));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [show]);
  const change = useCallback<Change>(
    (changed) => {
      const before = latest.current;
      const after = coherent({ ...before, ...changed });
      const isStep = before.graph !== '' && formatView({ ...after, selected: before.selected }) !== formatView(before);
      show(after);
      history[isStep ? 'pushState' : 'replaceState'](null, '', formatView(after));
    },
    [show],
  );
  return [view, change];
}
