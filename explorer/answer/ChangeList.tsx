import { labelOf } from '../api/vertices.js';
import { ButtonList } from '../parts/ButtonList.js';
import { number } from '../parts/words.js';
import type { Comparison } from '../state/picture.js';
import { type Change, selection, type View } from '../state/view.js';
import { comparisonName } from './describe.js';

interface Props {
  view: View;
  change: Change;
  /** Or why there is none. */
  comparison: Comparison | string;
}

/** Who joined and who left: between two periods, or since a community was saved. */
export function ChangeList({ view, change, comparison }: Props) {
  const part = (kind: 'joined' | 'left', label: string, { [kind]: members }: Comparison) =>
    members.length > 0 && (
      <div>
        <h3 class="part">
          <span class={`mark ${kind}`} /> {label} <small>{number(members.length)}</small>
        </h3>
        <ButtonList label={label} items={members} pageSize={10} {...selection(view, change)}>
          {(member) => <span class="name">{labelOf(member)}</span>}
        </ButtonList>
      </div>
    );
  return (
    <section aria-label="Changes">
      <div class="row spread">
        <h2>{comparisonName(view)}</h2>
        <button
          type="button"
          class="quiet"
          aria-label="Close the comparison"
          onClick={() => change({ versus: null, saved: null })}
        >
          ×
        </button>
      </div>
      {typeof comparison === 'string' ? (
        <p class="hint">{comparison}</p>
      ) : (
        <>
          <p class="hint">
            {number(comparison.joined.length)} joined, {number(comparison.left.length)} left, and{' '}
            {number(comparison.stayed)} stayed.
          </p>
          {part('joined', 'Joined', comparison)}
          {part('left', 'Left', comparison)}
        </>
      )}
    </section>
  );
}
