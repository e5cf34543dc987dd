import { createContext, useContext, useEffect } from 'react';
import { isolate } from './messages/isolate.js';

/** The admin's name. Parts that stand alone have none, and leave the host's title as it is. */
export const AppTitleContext = createContext<string | undefined>(undefined);

export function useDocumentTitle(title: string): void {
  const app = useContext(AppTitleContext);
  useEffect(() => {
    if (app === undefined) return undefined;
    const previous = document.title;
    document.title = `${isolate(title)} · ${app}`;
    return () => {
      document.title = previous;
    };
  }, [app, title]);
}
