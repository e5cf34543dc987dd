import { useEffect, useMemo, useState } from 'react';
import type { Messages } from './en.js';
import { createText, type Text } from './Text.js';
import { browserLocale } from './useText.js';

export const isGerman = (locale: string | undefined): boolean => /^de\b/i.test(locale ?? '');

/**
 * The text for a locale. German is fetched when it is needed: a page that starts in German has no text until
 * then, and one that switches keeps what it has.
 */
export function useLanguage(locale: string | undefined, messages: Partial<Messages>): Text | undefined {
  const wantsGerman = isGerman(locale);
  const [startsGerman] = useState(wantsGerman);
  const [german, setGerman] = useState<Partial<Messages>>();
  useEffect(() => {
    if (!wantsGerman) return;
    import('./de.js').then(
      ({ de }) => setGerman(de),
      () => setGerman({}),
    );
  }, [wantsGerman]);
  const table = wantsGerman ? german : undefined;
  const text = useMemo(
    () => createText(locale ?? browserLocale(), messages, table),
    [locale, messages, table],
  );
  return startsGerman && wantsGerman && !german ? undefined : text;
}
