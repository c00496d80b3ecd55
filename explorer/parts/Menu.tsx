import { useId, useRef } from 'preact/hooks';

/** Without `act` it cannot be chosen, and its detail says why. */
export type MenuItem = [title: string, detail: string, act?: () => void];

interface Props {
  label: string;
  disabled?: boolean;
  items: MenuItem[];
}

/** A button that unfolds further buttons, next in the tab order. Escape or a click elsewhere folds them. */
export function Menu({ label, disabled, items }: Props) {
  const id = `menu-${useId()}`;
  const list = useRef<HTMLDivElement>(null);
  function place({ currentTarget }: Event) {
    const { right, bottom } = (currentTarget as HTMLElement).getBoundingClientRect();
    list.current?.style.setProperty('top', `${bottom + scrollY + 4}px`);
    list.current?.style.setProperty('--right', `${right}px`);
  }
  return (
    <>
      <button type="button" class="unfolds" popovertarget={id} disabled={disabled} onClick={place}>
        {label}
      </button>
      <div class="menu" id={id} popover="auto" ref={list}>
        {items.map(([title, detail, act]) => (
          <button
            key={title}
            type="button"
            aria-disabled={!act}
            onClick={() => {
              if (!act) return;
              list.current?.hidePopover();
              act();
            }}
          >
            {title} <small>{detail}</small>
          </button>
        ))}
      </div>
    </>
  );
}
