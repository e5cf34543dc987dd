import { useRef, type FocusEvent, type PointerEvent } from 'react';
import type { PageLoader } from '../../state/list/PageLoader.js';

/** Handlers that keep a table's rows in place while the pointer is over them, or the keyboard or a menu is on one. */
export function useHold(loader: PageLoader) {
  const holders = useRef({ pointer: false, keyboard: false });
  const set = (holder: 'pointer' | 'keyboard', isHolding: boolean) => {
    holders.current[holder] = isHolding;
    loader.hold(holders.current.pointer || holders.current.keyboard);
  };
  return {
    onPointerEnter: () => set('pointer', true),
    // A finger leaves after each tap, and is back without warning.
    onPointerLeave: ({ pointerType }: PointerEvent) => set('pointer', pointerType === 'touch'),
    onFocus: ({ target }: FocusEvent) =>
      set('keyboard', target.matches(':focus-visible:not(.ea-table-scroll, thead *), [role=menuitem]')),
    onBlur: ({ currentTarget, relatedTarget }: FocusEvent) => {
      if (!currentTarget.contains(relatedTarget)) set('keyboard', false);
    },
  };
}
