import type { Label, VertexKind } from '../../api/database.js';
import { Choice, Choices } from '../../parts/fields.js';
import { number } from '../../parts/words.js';
import { Conditions } from './Conditions.js';
import { CONTROLS } from './controls.js';
import { kindOf } from './draft.js';

interface Props {
  labels: Label[];
  kinds: VertexKind[];
  onChange: (kinds: VertexKind[]) => void;
}

export function Vertices({ labels, kinds, onChange }: Props) {
  // A linked graph may be over a label that no node has just now.
  const gone = kinds.filter(({ label }) => !labels.some(({ name }) => name === label));
  const offered = [...labels, ...gone.map(({ label }) => ({ name: label, nodeCount: 0, properties: [] }))];
  return (
    <fieldset class="stack step">
      <legend>Which nodes are the vertices?</legend>
      <div class="pills">
        {offered.map((label) => {
          const others = kinds.filter((kind) => kind.label !== label.name);
          const isChosen = others.length < kinds.length;
          return (
            <label key={label.name}>
              <input
                type="checkbox"
                checked={isChosen}
                onChange={() => onChange(isChosen ? others : [...kinds, kindOf(label)])}
              />
              {label.name} <small>{number(label.nodeCount)}</small>
            </label>
          );
        })}
      </div>
      {kinds.map((kind, i) => {
        const { properties } = offered.find(({ name }) => name === kind.label) as Label;
        const names = properties.map(({ name }) => name);
        const set = (changed: Partial<VertexKind>) => onChange(kinds.with(i, { ...kind, ...changed }));
        return (
          <fieldset key={kind.label} class="card stack" aria-label={`${kind.label} vertices`}>
            {kinds.length > 1 && (
              <h3>
                {kind.label} {i > 0 && <small>with keys such as {kind.label}:7</small>}
              </h3>
            )}
            {names.length === 0 && (
              <p class="warning">No property was found on these nodes, and a vertex needs one as its key.</p>
            )}
            <div class="fields halves">
              <Choice
                label={CONTROLS.keyProperty}
                open
                value={kind.keyProperty}
                options={names}
                onChange={(keyProperty) => set({ keyProperty })}
              />
              <Choices
                label={CONTROLS.nameProperties}
                none="the key"
                value={kind.nameProperties ?? []}
                options={names}
                onChange={(nameProperties) => set({ nameProperties })}
              />
            </div>
            <Conditions
              where={kind.where}
              targets={[{ title: kind.label, properties }]}
              onChange={(where) => set({ where })}
            />
          </fieldset>
        );
      })}
    </fieldset>
  );
}
