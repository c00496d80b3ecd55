import { NumberInput } from '../parts/NumberInput.js';
import type { Change, View } from '../state/view.js';

const BOUNDS = [
  { name: 'k', label: 'Least k', least: 2, otherwise: 3 },
  { name: 'lambda', label: 'Least λ', least: 1, otherwise: 1 },
  { name: 'size', label: 'Most members', least: 2, otherwise: 100 },
] as const;

export function TopPanel({ view, change }: { view: View; change: Change }) {
  return (
    <section class="bounds" aria-label="Bounds">
      <h2>Bounds</h2>
      {BOUNDS.map(({ name, ...input }) => (
        <NumberInput
          key={name}
          id={name}
          {...input}
          value={view[name]}
          onSettle={(value) => change({ [name]: value })}
        />
      ))}
      <p class="hint">k says how tight a community is, and λ in how many layers.</p>
    </section>
  );
}
