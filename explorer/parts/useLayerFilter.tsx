import { useState } from 'preact/hooks';

/** A box that narrows a list of layers by name. Where it is not `offered` there is no box, and every name matches. */
export function useLayerFilter(offered: boolean) {
  const [text, setText] = useState('');
  const wanted = offered ? text.trim().toLowerCase() : '';
  const box = offered && (
    <input
      type="search"
      aria-label="Filter layers"
      placeholder="Filter layers"
      value={text}
      onInput={({ currentTarget }) => setText(currentTarget.value)}
      onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
    />
  );
  return { box, isUsed: wanted !== '', matches: (name: string) => name.toLowerCase().includes(wanted) };
}
