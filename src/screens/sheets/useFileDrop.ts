import { useEffect, useState } from 'react';
import type { ImportStore } from '../../state/sheets/ImportStore.js';

const EVENTS = ['dragover', 'dragleave', 'drop'] as const;

/**
 * Opens a file that is dropped anywhere, at any step: the browser would otherwise leave the page to show it.
 * Gives whether one is being dragged over the page.
 */
export function useFileDrop(store: ImportStore): boolean {
  const [isOver, setIsOver] = useState(false);
  useEffect(() => {
    const listen = (event: DragEvent) => {
      event.preventDefault();
      setIsOver(event.type === 'dragover');
      const file = event.type === 'drop' && event.dataTransfer?.files[0];
      if (file && !store.isWriting) void store.open(file);
    };
    for (const type of EVENTS) document.addEventListener(type, listen);
    return () => EVENTS.forEach((type) => document.removeEventListener(type, listen));
  }, [store]);
  return isOver;
}
