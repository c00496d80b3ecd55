import type { Properties } from '../api/vertices.js';
import { valueText } from '../parts/words.js';

export function PropertyTable({ properties }: { properties: Properties }) {
  return (
    <dl class="properties">
      {Object.entries(properties)
        .sort(([a], [b]) => a.localeCompare(b))
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{valueText(value)}</dd>
          </div>
        ))}
    </dl>
  );
}
