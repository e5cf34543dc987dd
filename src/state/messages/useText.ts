import { createContext, useContext } from 'react';
import { createText, type Text } from './Text.js';

export const TextContext = createContext<Text | undefined>(undefined);

export const browserLocale = (): string =>
  new Intl.NumberFormat(globalThis.navigator?.language).resolvedOptions().locale;

let english: Text | undefined;
const defaultText = () => (english ??= createText(browserLocale()));

/**
 * The message table and the locale. Outside a provider it is English, with the browser's numbers and dates.
 *
 * @example
 * const { t, errorText } = useText();
 * return <Button>{t('cancel')}</Button>;
 */
export const useText = (): Text => useContext(TextContext) ?? defaultText();
