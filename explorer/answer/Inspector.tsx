import type { Colours } from '../drawing/colours.js';
import type { Lines } from '../drawing/lines.js';
import type { Picture } from '../state/picture.js';
import type { Change, View } from '../state/view.js';
import { LinkDetails } from './LinkDetails.js';
import { VertexDetails } from './VertexDetails.js';

interface Props {
  view: View;
  change: Change;
  picture: Picture | undefined;
  lines: Lines | undefined;
  colours: Colours;
  isLinked: boolean;
}

/** The selected vertex or link. */
export function Inspector(props: Props) {
  const { selected } = props.view;
  const Details = selected.length === 1 ? VertexDetails : LinkDetails;
  const clear = () => props.change({ selected: [] });
  return (
    <section
      class="inspector"
      aria-label="Selection"
      aria-live="polite"
      onKeyDown={({ key }) => key === 'Escape' && clear()}
    >
      <Details key={JSON.stringify(selected)} {...props} />
      <button type="button" class="close quiet" aria-label="Clear the selection" onClick={clear}>
        ×
      </button>
    </section>
  );
}
