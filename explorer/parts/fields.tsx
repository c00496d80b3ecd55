import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';

interface Field<T> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

/** Undefined while it is empty. */
export function TextField({
  label,
  value,
  placeholder,
  onChange,
}: Field<string | undefined> & { placeholder?: string }) {
  return (
    <label class="field">
      {label}
      <input
        value={value ?? ''}
        placeholder={placeholder}
        onInput={({ currentTarget }) => onChange(currentTarget.value || undefined)}
      />
    </label>
  );
}

interface NumberProps extends Field<number | undefined> {
  /** Only whole numbers from this one on. Any number by default. */
  least?: number;
  /** What holds while it is empty. */
  otherwise?: number;
}

/** Undefined while it is empty, and NaN while it holds no number that would do. */
export function NumberField({ label, value, least, otherwise, onChange }: NumberProps) {
  // The browser keeps what is typed, such as "1." or "-", which no number could give back.
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    const element = input.current as HTMLInputElement;
    if (!Number.isNaN(value) && element.valueAsNumber !== value) element.value = String(value ?? '');
  }, [value]);
  return (
    <label class="field">
      {label}
      <input
        ref={input}
        type="number"
        min={least}
        max={least === undefined ? undefined : 2 ** 31 - 1}
        step={least === undefined ? 'any' : 1}
        placeholder={String(otherwise ?? '')}
        aria-invalid={Number.isNaN(value)}
        onInput={({ currentTarget: { validity, value, valueAsNumber } }) =>
          onChange(!validity.valid ? Number.NaN : value === '' ? undefined : valueAsNumber)
        }
      />
    </label>
  );
}

interface ChoiceProps extends Field<string | undefined> {
  /** Values, or values with the words for them. */
  options: string[] | Record<string, string>;
  /** The words for choosing none, where that is allowed. */
  none?: string;
  /** Lets the user type one, where the options come from a sample. */
  open?: boolean;
}

export function Choice({ label, value, options, none, open, onChange }: ChoiceProps) {
  const [isTyping, setTyping] = useState(false);
  const control = useRef<HTMLInputElement & HTMLSelectElement>(null);
  const wasTyping = useRef(false);
  useLayoutEffect(() => {
    if (isTyping !== wasTyping.current && !document.activeElement?.matches('input, select, button'))
      control.current?.focus();
    wasTyping.current = isTyping;
  }, [isTyping]);

  const listed: [string | undefined, string][] = Array.isArray(options)
    ? options.map((option) => [option, option])
    : Object.entries(options);
  if (none) listed.unshift([undefined, none]);
  if (!listed.some(([option]) => option === value)) listed.push([value, value ?? '']);
  function settle({ currentTarget }: Event) {
    const typed = (currentTarget as HTMLInputElement).value;
    if (typed) onChange(typed);
    setTyping(false);
  }
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {isTyping ? (
        <input id={id} ref={control} placeholder="its name" onChange={settle} onBlur={settle} />
      ) : (
        <select
          id={id}
          ref={control}
          value={listed.findIndex(([option]) => option === value)}
          onChange={({ currentTarget: { selectedIndex } }) =>
            selectedIndex < listed.length ? onChange(listed[selectedIndex][0]) : setTyping(true)
          }
        >
          {listed.map(([, words], i) => (
            <option key={i} value={i}>
              {words}
            </option>
          ))}
          {open && <option>Another…</option>}
        </select>
      )}
    </div>
  );
}

interface ChoicesProps extends Field<string[]> {
  options: string[];
  /** What holds while there is none. */
  none?: string;
  /** Those that cannot be taken out. */
  fixed?: string[];
}

/** Several names, in the order in which they were added. The options are only suggestions. */
export function Choices({ label, value, options, none, fixed = [], onChange }: ChoicesProps) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const all = [...new Set([...fixed, ...value])];
  function remove(name: string) {
    input.current?.focus();
    onChange(value.filter((other) => other !== name));
  }
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="choices">
        {all.map((name) => (
          <span key={name}>
            <span class="name">{name}</span>
            {!fixed.includes(name) && (
              <button type="button" class="quiet" aria-label={`Remove ${name}`} onClick={() => remove(name)}>
                ×
              </button>
            )}
          </span>
        ))}
        <input
          id={id}
          ref={input}
          list={`${id}-options`}
          autocomplete="off"
          placeholder={all.length === 0 ? none : 'add…'}
          onChange={({ currentTarget }) => {
            if (currentTarget.value && !all.includes(currentTarget.value)) onChange([...value, currentTarget.value]);
            currentTarget.value = '';
          }}
        />
        <datalist id={`${id}-options`}>
          {options
            .filter((name) => !all.includes(name))
            .map((name) => (
              <option key={name} value={name} />
            ))}
        </datalist>
      </div>
    </div>
  );
}

export function Tick({ label, value, onChange }: Field<boolean>) {
  return (
    <label class="inline">
      <input type="checkbox" checked={value} onChange={() => onChange(!value)} />
      {label}
    </label>
  );
}
