import type { ComponentChildren } from 'preact';
import { SettledInput } from './SettledInput.js';

interface Props {
  id: string;
  label: ComponentChildren;
  least: number;
  value: number | null;
  /** What holds while the input is empty. */
  otherwise: number | undefined;
  onSettle: (value: number | null) => void;
}

export function NumberInput({ id, label, least, value, otherwise, onSettle }: Props) {
  return (
    <label class="inline" for={id}>
      {label}
      <SettledInput
        id={id}
        type="number"
        min={least}
        max={999_999}
        value={String(value ?? '')}
        placeholder={String(otherwise ?? '')}
        onSettle={(text) => onSettle(text === '' ? null : Number(text))}
      />
    </label>
  );
}
