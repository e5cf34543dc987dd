import type { ComponentProps } from 'react';
import { enclosed } from './enclosed.js';
import { Icon, type IconName } from './Icon.js';

export interface ButtonLook {
  /** Default: `secondary`. */
  variant?: 'primary' | 'secondary' | 'ghost' | 'danger';
  icon?: IconName;
}

export interface ButtonProps extends ComponentProps<'button'>, ButtonLook {
  /** Shows a spinner and ignores presses. Unlike `disabled`, it keeps the focus. */
  isBusy?: boolean;
}

export const buttonClass = (variant: ButtonLook['variant'] = 'secondary', isIconOnly = false, more = '') =>
  `ea-button ea-button-${variant}${isIconOnly ? ' ea-button-icon' : ''} ${more}`.trim();

/**
 * A button in the admin's look. One with an icon and no text needs an `aria-label`.
 *
 * @example
 * <Button variant="primary" onClick={() => void region.save()}>Save</Button>
 */
export function Button({ variant, icon, isBusy, className, children, onClick, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      className={buttonClass(variant, children === undefined, className)}
      aria-disabled={isBusy || undefined}
      title={children === undefined ? rest['aria-label'] : undefined}
      onClick={isBusy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {isBusy ? <span className="ea-spinner" /> : icon && <Icon name={icon} />}
      {enclosed(children)}
    </button>
  );
}
