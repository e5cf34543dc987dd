import { useEffectEvent, useLayoutEffect, useRef, type ComponentProps } from 'react';
import { isComposing } from './isComposing.js';

export interface PopoverProps extends ComponentProps<'div'> {
  /** The control that opened it, and that gets the focus back. */
  anchor: HTMLElement;
  onClose: () => void;
}

const GAP = 4;
const MARGIN = 8;

function place(panel: HTMLElement, anchor: HTMLElement): void {
  const { left, right, top, bottom } = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = panel;
  const x = left + width + MARGIN > innerWidth ? right - width : left;
  const y = bottom + GAP + height + MARGIN > innerHeight ? top - GAP - height : bottom + GAP;
  panel.style.left = `${Math.max(MARGIN, Math.min(x, innerWidth - width - MARGIN))}px`;
  panel.style.top = `${Math.max(MARGIN, y)}px`;
}

/** A panel beside a control, open for as long as it is mounted. Escape, or a click or focus elsewhere, closes it. */
export function Popover({ anchor, onClose, role = 'dialog', className = '', ...rest }: PopoverProps) {
  const ref = useRef<HTMLDivElement>(null);
  const close = useEffectEvent(onClose);

  useLayoutEffect(() => {
    const panel = ref.current;
    if (!panel) return undefined;
    const listening = new AbortController();
    const { signal } = listening;
    const follow = () => place(panel, anchor);
    const leave = ({ target }: Event) => {
      if (!panel.contains(target as Node) && !anchor.contains(target as Node)) close();
    };
    const escape = (event: KeyboardEvent) => {
      if (event.key !== 'Escape' || event.defaultPrevented || isComposing(event)) return;
      event.preventDefault();
      close();
    };
    follow();
    (
      panel.querySelector<HTMLElement>('[data-autofocus]') ??
      panel.querySelector<HTMLElement>('input, select, button, a') ??
      panel
    ).focus({ preventScroll: true });
    const page = panel.ownerDocument;
    page.addEventListener('pointerdown', leave, { signal });
    page.addEventListener('focusin', leave, { signal });
    page.addEventListener('keydown', escape, { signal });
    page.addEventListener('scroll', follow, { signal, capture: true });
    addEventListener('resize', follow, { signal });
    const resizes = globalThis.ResizeObserver && new ResizeObserver(follow);
    resizes?.observe(panel);
    return () => {
      listening.abort();
      resizes?.disconnect();
      if (panel.contains(page.activeElement)) anchor.focus({ preventScroll: true });
    };
  }, [anchor]);

  return <div ref={ref} role={role} tabIndex={-1} className={`ea-popover ${className}`} {...rest} />;
}
