import type { Hop } from '../../api/database.js';

/** A way in one line: Person – ACTED_IN – Movie – DIRECTED – Person. */
export function Trail({ from, hops }: { from: string; hops: Hop[] }) {
  return (
    <small class="trail">
      <b>{from}</b>
      {hops.map(({ types, label }, i) => (
        <span key={i}>
          {` – ${types.join(' or ')} – `}
          <b>{label ?? (i === hops.length - 1 ? from : 'any node')}</b>
        </span>
      ))}
    </small>
  );
}
