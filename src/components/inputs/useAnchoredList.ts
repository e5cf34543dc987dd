import { useLayoutEffect, type RefObject } from 'react';

const GAP = 4;
const MARGIN = 8;
const FULL_HEIGHT = 312;
const LEAST_HEIGHT = 180;

function place(list: HTMLElement, anchor: HTMLElement): void {
  const { left, top, bottom, width } = anchor.getBoundingClientRect();
  const below = innerHeight - bottom - GAP - MARGIN;
  const above = top - GAP - MARGIN;
  const isAbove = below < LEAST_HEIGHT && above > below;
  Object.assign(list.style, {
    left: `${left}px`,
    width: `${width}px`,
    top: isAbove ? 'auto' : `${bottom + GAP}px`,
    bottom: isAbove ? `${innerHeight - top + GAP}px` : 'auto',
    maxHeight: `${Math.min(FULL_HEIGHT, isAbove ? above : below)}px`,
  });
}

/** Keeps a fixed list at its parent element while it is open. Being fixed, it is not cut off by a dialog that scrolls. */
export function useAnchoredList(ref: RefObject<HTMLElement | null>, isOpen: boolean): void {
  // After every render, as a message that comes or goes can move the input.
  useLayoutEffect(() => {
    const list = ref.current;
    const anchor = list?.parentElement;
    if (!isOpen || !list || !anchor) return undefined;
    const follow = () => place(list, anchor);
    follow();
    addEventListener('scroll', follow, true);
    addEventListener('resize', follow);
    return () => {
      removeEventListener('scroll', follow, true);
      removeEventListener('resize', follow);
    };
  });
}
