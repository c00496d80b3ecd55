import type { InputHTMLAttributes } from 'preact';
import { useState } from 'preact/hooks';

type Props = InputHTMLAttributes<HTMLInputElement> & { value: string; onSettle: (text: string) => void };

/** An input that reports valid text on Enter or on leaving it. Until then, what is typed outlasts any new render. */
export function SettledInput({ value, onSettle, ...attributes }: Props) {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      {...attributes}
      value={draft ?? value}
      onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      onBlur={() => setDraft(undefined)}
      onChange={({ currentTarget }) => {
        if (!currentTarget.reportValidity()) return;
        onSettle(currentTarget.value.trim());
        setDraft(undefined);
      }}
    />
  );
}
