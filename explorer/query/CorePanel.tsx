import { counted, demandOf, firmness, number } from '../parts/words.js';
import type { Picture } from '../state/picture.js';
import type { Change } from '../state/view.js';

/** A group's core, and the way from it to the map. */
export function CorePanel({ picture: { found, members }, change }: { picture: Picture; change: Change }) {
  const { exact } = found;
  const outside = exact ? exact.vertexCount - members.filter(({ inCore }) => inCore).length : 0;
  return (
    <section aria-label="Core">
      <h2>Core</h2>
      {exact && (
        <p>
          {counted(exact.vertexCount, 'member')} at {firmness(exact)}
        </p>
      )}
      <p class="hint">
        {exact ? `Among them, ${demandOf(exact)}.` : 'No exact community lies near this group.'}
        {outside > 0 && ` ${number(outside)} of them ${outside === 1 ? 'is' : 'are'} outside the group, and not drawn.`}
      </p>
      <button
        type="button"
        onClick={() => change({ kind: 'closest', k: exact?.k ?? null, lambda: exact?.lambda ?? null })}
      >
        Open the map of k and λ
      </button>
    </section>
  );
}
