import { useRef } from 'preact/hooks';
import type { Condition, Property } from '../../api/database.js';
import { Choice, NumberField, TextField } from '../../parts/fields.js';
import { CONTROLS } from './controls.js';
import { isTemporal, mayBeText, operandOf, textOf } from './operands.js';

/** What a condition can be on: a label, a type, or by default all of a way's relationships. */
export interface Target {
  on?: string;
  title: string;
  properties: Property[];
}

const TESTS = {
  equals: ['is', { equals: null }],
  notEquals: ['is not', { notEquals: null }],
  in: ['is one of', { in: [null] }],
  atLeast: ['is at least', { atLeast: null }],
  atMost: ['is at most', { atMost: null }],
  between: ['is between', { atLeast: null, atMost: null }],
  withinDays: ['is recent', { withinDays: Number.NaN }],
} satisfies Record<string, [words: string, blank: Partial<Condition>]>;

type Test = keyof typeof TESTS;

function testOf(condition: Condition): Test {
  const given = Object.keys(TESTS).filter((test) => condition[test as keyof Condition] !== undefined);
  return (given.length > 1 ? 'between' : given[0]) as Test;
}

/** The first property there is, to start from. */
export function firstProperty(targets: Target[], fits = (_: Property) => true): { on?: string; property: string } {
  const found = targets.flatMap(({ on, properties }) =>
    properties.filter(fits).map(({ name }) => ({ on, property: name })),
  );
  return found[0] ?? { on: targets[0].on, property: targets[0].properties[0]?.name ?? 'name' };
}

interface PropertyProps {
  targets: Target[];
  value: { on?: string; property: string };
  onChange: (value: { on?: string; property: string }) => void;
}

export function PropertyChoice({ targets, value: { on, property }, onChange }: PropertyProps) {
  const targetOf = (on?: string) => targets.find((target) => target.on === on);
  return (
    <>
      {(targets.length > 1 || on !== targets[0].on) && (
        <Choice
          label={CONTROLS.on}
          value={on}
          none={targetOf(undefined)?.title}
          options={targets.flatMap(({ on }) => on ?? [])}
          onChange={(on) => onChange({ on, property: targetOf(on)?.properties[0]?.name ?? property })}
        />
      )}
      <Choice
        label="Property"
        open
        value={property}
        options={targetOf(on)?.properties.map(({ name }) => name) ?? []}
        onChange={(property) => onChange({ on, property: property as string })}
      />
    </>
  );
}

export function DateFormat({ value, onChange }: { value?: string; onChange: (dateFormat?: string) => void }) {
  return <TextField label={CONTROLS.dateFormat} placeholder="such as dd/MM/yyyy" value={value} onChange={onChange} />;
}

interface Props {
  where: Condition[] | undefined;
  targets: Target[];
  onChange: (where: Condition[]) => void;
}

export function Conditions({ where = [], targets, onChange }: Props) {
  const adder = useRef<HTMLButtonElement>(null);
  function add() {
    onChange([...where, { ...firstProperty(targets), equals: null }]);
    setTimeout(() => adder.current?.previousElementSibling?.querySelector('select')?.focus());
  }
  function remove(i: number) {
    adder.current?.focus();
    onChange(where.toSpliced(i, 1));
  }
  return (
    <>
      {where.map((condition, i) => (
        <fieldset key={i} class="removable" aria-label={`Condition ${i + 1}`}>
          <ConditionFields
            condition={condition}
            targets={targets}
            onChange={(changed) => onChange(where.with(i, changed))}
          />
          <button type="button" class="quiet" aria-label="Remove this condition" onClick={() => remove(i)}>
            ×
          </button>
        </fieldset>
      ))}
      <button ref={adder} type="button" class="link" onClick={add}>
        {CONTROLS.where}
      </button>
    </>
  );
}

interface FieldsProps {
  condition: Condition;
  targets: Target[];
  onChange: (condition: Condition) => void;
}

function ConditionFields({ condition, targets, onChange }: FieldsProps) {
  const { on, dateFormat } = condition;
  const set = (changed: Partial<Condition>) => onChange({ ...condition, ...changed });
  const test = testOf(condition);
  const property = targets
    .find((target) => target.on === on)
    ?.properties.find(({ name }) => name === condition.property);
  const isRange = !['equals', 'notEquals', 'in'].includes(test);
  const operands = [
    condition.equals,
    condition.notEquals,
    condition.atLeast,
    condition.atMost,
    ...(condition.in ?? []),
  ];
  const namesDate = test === 'withinDays' || operands.some((operand) => /^\d{4}-\d\d-\d\d/.test(String(operand)));

  function operand(name: 'equals' | 'notEquals' | 'atLeast' | 'atMost', label: string) {
    const text = textOf(condition[name], property);
    return (
      <label key={name} class={test === 'between' && name === 'atLeast' ? 'field first' : 'field'}>
        {label}
        <input
          {...(isTemporal(property) && /^(\d{4,}-\d\d-\d\d)?$/.test(text) && { type: 'date' })}
          value={text}
          placeholder={isRange ? '100, or 2024-03-31' : undefined}
          aria-invalid={text === ''}
          onInput={({ currentTarget }) => set({ [name]: operandOf(currentTarget.value, property) })}
        />
      </label>
    );
  }
  return (
    <div class="fields">
      <PropertyChoice
        targets={targets}
        value={condition}
        onChange={(chosen) => onChange({ ...chosen, ...TESTS[test][1] })}
      />
      <Choice
        label="Test"
        value={test}
        options={Object.fromEntries(Object.entries(TESTS).map(([test, [words]]) => [test, words]))}
        onChange={(test) => onChange({ on, property: condition.property, dateFormat, ...TESTS[test as Test][1] })}
      />
      {test === 'between' ? (
        [operand('atLeast', 'From'), operand('atMost', 'To')]
      ) : test === 'withinDays' ? (
        <NumberField
          label="Days back"
          least={0}
          value={condition.withinDays}
          onChange={(days) => set({ withinDays: days ?? Number.NaN })}
        />
      ) : test === 'in' ? (
        <label class="field">
          Values, one a line
          <textarea
            rows={3}
            value={condition.in?.map((value) => textOf(value, property)).join('\n')}
            aria-invalid={condition.in?.every((value) => value === null)}
            onInput={({ currentTarget }) =>
              set({ in: currentTarget.value.split('\n').map((line) => operandOf(line, property)) })
            }
          />
        </label>
      ) : (
        operand(test, 'Value')
      )}
      {(dateFormat !== undefined || (namesDate && mayBeText(property))) && (
        <DateFormat value={dateFormat} onChange={(dateFormat) => set({ dateFormat })} />
      )}
    </div>
  );
}
