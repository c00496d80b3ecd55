import type { ComponentProps } from 'preact';
import { LinkDetails } from './LinkDetails.js';
import { VertexDetails } from './VertexDetails.js';

/** The selected vertex or link. */
export function Inspector(props: ComponentProps<typeof LinkDetails> & ComponentProps<typeof VertexDetails>) {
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
