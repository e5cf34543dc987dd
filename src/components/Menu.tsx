import type { KeyboardEvent } from 'react';
import { foldAccents } from '../query/foldAccents.js';
import type { ButtonProps } from './Button.js';
import { Icon, type IconName } from './Icon.js';
import { Popover } from './Popover.js';
import { PopoverButton, type PanelProps } from './PopoverButton.js';

export interface MenuItem {
  label: string;
  icon?: IconName;
  isDanger?: boolean;
  /** Makes it one of a set of choices. */
  isChosen?: boolean;
  /** Draws a line above it. */
  startsGroup?: boolean;
  /** For an item that puts something else in the menu's place. */
  keepsOpen?: boolean;
  onSelect: () => void;
}

interface MenuListProps extends PanelProps {
  label: string;
  items: readonly MenuItem[];
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll('button')];
  const at = items.indexOf(event.target as HTMLButtonElement);
  const steps: Record<string, number> = {
    ArrowDown: (at + 1) % items.length,
    ArrowUp: at - 1,
    Home: 0,
    End: -1,
  };
  const step = steps[event.key];
  const next =
    step === undefined
      ? [...items.slice(at + 1), ...items].find(
          ({ textContent }) => foldAccents(textContent.charAt(0)) === foldAccents(event.key),
        )
      : items.at(step);
  if (!next || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  next.focus();
}

/** The open part of a menu, for a control that is rendered elsewhere. */
export function MenuList({ label, anchor, items, onClose }: MenuListProps) {
  const close = () => {
    // First, so that Tab moves on from the control, and a dialog that opens now returns to it.
    anchor.focus();
    onClose();
  };
  return (
    <Popover
      anchor={anchor}
      onClose={onClose}
      role="menu"
      aria-label={label}
      className="ea-menu"
      onKeyDown={(event) => (event.key === 'Tab' ? close() : moveFocus(event))}
    >
      {items.map(({ label, icon, isDanger, isChosen, startsGroup, keepsOpen, onSelect }, at) => (
        <button
          key={at}
          type="button"
          role={isChosen === undefined ? 'menuitem' : 'menuitemradio'}
          aria-checked={isChosen}
          tabIndex={at === 0 ? 0 : -1}
          className={`ea-menu-item${isDanger ? ' ea-danger' : ''}${startsGroup && at > 0 ? ' ea-menu-group' : ''}`}
          onClick={() => {
            if (keepsOpen) anchor.focus();
            else close();
            onSelect();
          }}
        >
          {isChosen !== undefined ? <Icon name="check" /> : icon && <Icon name={icon} />}
          <span>{label}</span>
        </button>
      ))}
    </Popover>
  );
}

/** A button that opens a menu. Without children it shows its icon alone. Without items there is no button. */
export function Menu({ label, items, ...button }: ButtonProps & Pick<MenuListProps, 'label' | 'items'>) {
  if (items.length === 0) return null;
  return (
    <PopoverButton
      aria-label={button.children === undefined ? label : undefined}
      aria-haspopup="menu"
      panel={(panel) => <MenuList label={label} items={items} {...panel} />}
      {...button}
    />
  );
}
