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
      const differs = (view: View, apartFrom: Partial<View>) =>
        formatView({ ...view, ...apartFrom }) !== formatView(before);
      const { selected, shown } = before;
      // Against another search, those who differ from a saved community have not joined or left it.
      const saved = differs({ ...before, ...changed }, { selected, shown }) ? null : before.saved;
      const after = coherent({ ...before, saved, ...changed });
      const isStep = before.graph !== '' && differs(after, { selected });
      show(after);
      history[isStep ? 'pushState' : 'replaceState'](null, '', formatView(after));
    },
    [show],
  );
  return [view, change];
}
