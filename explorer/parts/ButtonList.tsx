import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';

interface Props<T extends { key: string }> {
  label: string;
  items: T[];
  /** The key of the item that is selected. */
  current?: string;
  pageSize?: number;
  onPick: (key: string) => void;
  children: (item: T) => ComponentChildren;
}

/** A list that is one tab stop. The arrow keys move within it. */
export function ButtonList<T extends { key: string }>(props: Props<T>) {
  const { label, items, current, pageSize = 100, onPick, children } = props;
  const [count, setCount] = useState(pageSize);
  const listed = items.slice(0, count);
  const stop = listed.find(({ key }) => key === current) ?? listed[0];

  function onKeyDown(event: KeyboardEvent) {
    const item = (event.target as Element).closest('li');
    const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    next?.querySelector('button')?.focus();
  }

  return (
    <>
      <ul class="members" aria-label={label} onKeyDown={onKeyDown}>
        {listed.map((item) => (
          <li key={item.key}>
            <button
              type="button"
              tabIndex={item === stop ? 0 : -1}
              aria-current={item.key === current}
              onClick={() => onPick(item.key)}
            >
              {children(item)}
            </button>
          </li>
        ))}
      </ul>
      {count < items.length && (
        <button type="button" class="link" onClick={() => setCount(count + Math.max(100, pageSize))}>
          List more
        </button>
      )}
    </>
  );
}
