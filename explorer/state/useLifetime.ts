import { useEffect, useState } from 'preact/hooks';

/** Aborts when the component is gone, so that what a closed dialog had begun does not act on the page. */
export function useLifetime(): AbortSignal {
  const [controller] = useState(() => new AbortController());
  useEffect(() => () => controller.abort(), [controller]);
  return controller.signal;
}
