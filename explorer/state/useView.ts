import { useCallback, useEffect, useState } from 'preact/hooks';
import { type Change, formatView, parseView, type View } from './view.js';

/** The view, kept in the URL's fragment. Another graph or other query vertices make a step for the Back button. */
export function useView(): [View, Change] {
  const [view, setView] = useState(() => parseView(location.hash));
  useEffect(() => {
    const follow = () => setView(parseView(location.hash));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  const change = useCallback<Change>((changed) => {
    setView((before) => {
      const after = { ...before, ...changed };
      const isStep = before.graph !== '' && (changed.graph !== undefined || changed.query !== undefined);
      history[isStep ? 'pushState' : 'replaceState'](null, '', formatView(after));
      return after;
    });
  }, []);
  return [view, change];
}
