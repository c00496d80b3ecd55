import type { Load } from '../state/useLoad.js';

/** Says that what is shown may be out of date. The stylesheet holds it back for as long as that usually lasts. */
export function Behind({ load }: { load: Load<unknown> }) {
  if (!load.isBehind) return null;
  return (
    <p class="behind warning">
      The graph may have changed since.{' '}
      <button type="button" class="link" onClick={load.reload}>
        Update now
      </button>
    </p>
  );
}
