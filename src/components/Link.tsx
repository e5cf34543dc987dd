import type { ComponentProps, MouseEvent } from 'react';
import { useLinks, type GoOptions } from '../state/Links.js';
import { buttonClass, type ButtonLook } from './Button.js';
import { enclosed } from './enclosed.js';
import { Icon } from './Icon.js';

export interface LinkProps extends Omit<ComponentProps<'a'>, 'href'>, GoOptions {
  /** A path from `useLinks()`. */
  to: string;
}

/** Other clicks ask for a new tab or a download, which is the browser's to do. */
export const isPlainClick = (event: MouseEvent): boolean =>
  event.button === 0 &&
  !(event.defaultPrevented || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey);

/** A real link that stays in the page. Unlike the router's own, it does not render again on each navigation. */
export function Link({ to, state, replace, onClick, children, ...rest }: LinkProps) {
  const links = useLinks();
  const follow = (event: MouseEvent<HTMLAnchorElement>) => {
    onClick?.(event);
    if (!links || !isPlainClick(event)) return;
    event.preventDefault();
    links.go(to, { state, replace });
  };
  return (
    <a href={links?.href(to) ?? to} onClick={follow} {...rest}>
      {children}
    </a>
  );
}

/** A link that looks like a button. */
export function LinkButton({ variant, icon, className, children, ...rest }: LinkProps & ButtonLook) {
  return (
    <Link className={buttonClass(variant, children === undefined, className)} {...rest}>
      {icon && <Icon name={icon} />}
      {enclosed(children)}
    </Link>
  );
}
