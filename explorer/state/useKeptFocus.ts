import { useEffect, useRef } from 'preact/hooks';

/**
 * Many controls go once they are used, and a browser then drops the focus. Within the element that takes this ref, it
 * passes to the section around the control, or else to `main`.
 */
export function useKeptFocus() {
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = root.current as HTMLElement;
    let focused: { control: Element; section: HTMLElement | null } | undefined;
    element.addEventListener('focusin', ({ target }) => {
      const control = target as Element;
      focused = { control, section: control.closest('section') };
    });
    const observer = new MutationObserver(() => {
      if (!focused || focused.control.isConnected || document.activeElement !== document.body) return;
      const heir = focused.section?.isConnected ? focused.section : (element.querySelector('main') as HTMLElement);
      heir.tabIndex = -1;
      heir.focus({ preventScroll: true });
    });
    observer.observe(element, { childList: true, subtree: true });
    return () => observer.disconnect();
  }, []);
  return root;
}
