import { numberFormat } from '../../model/fieldTypes/intl.js';
import { fillTemplate } from '../../model/problems.js';
import { EntityError, type Problem } from '../../query/EntityError.js';
import { en, type MessageKey } from './en.js';
import { isolate } from './isolate.js';

type Params = Readonly<Record<string, string | number>>;

/** The message table in one locale. Its functions can be taken off it. */
export interface Text {
  locale: string;
  /** Numbers among the parameters are written for the locale, and `count` chooses the plural form. */
  t: (key: MessageKey, params?: Params) => string;
  problemText: (problem: Problem) => string;
  /** A sentence about anything that was thrown. A server's own reason is shown as it is. */
  errorText: (error: unknown) => string;
}

type Table = Readonly<Record<string, string | undefined>>;

/** The app's own messages come first, then the translation, then English. */
export function createText(locale: string, replaced: Table = {}, translation: Table = {}): Text {
  const tables: Table[] = [replaced, translation, en];
  let plurals: Intl.PluralRules | undefined;

  function fill(key: string, params: Params = {}, options?: Intl.NumberFormatOptions): string | undefined {
    const { count } = params;
    const form =
      typeof count === 'number' ? `${key}.${(plurals ??= new Intl.PluralRules(locale)).select(count)}` : key;
    const template = tables
      .map((table) => table[form] ?? table[key])
      .find((found) => typeof found === 'string');
    const written = Object.entries(params).map(([name, value]): [string, string] => [
      name,
      typeof value === 'number' ? numberFormat(locale, options).format(value) : isolate(value, template),
    ]);
    return template && fillTemplate(template, Object.fromEntries(written));
  }

  // A bound such as 2020 is often a year, which reads badly with a separator.
  const problemText = ({ key, params, message }: Problem) =>
    fill(key ?? '', params, { useGrouping: 'min2', maximumFractionDigits: 20 }) ?? message;

  return {
    locale,
    t: (key, params) => fill(key, params) ?? key,
    problemText,
    errorText(error) {
      if (!(error instanceof EntityError)) return error instanceof Error ? error.message : String(error);
      const { code, message, reason } = error;
      if (reason) return problemText({ ...reason, message });
      const hasOwnReason =
        code === 'FORBIDDEN' ||
        code === 'CONFLICT' ||
        (code === 'VALIDATION' && Object.keys(error.problems).length === 0);
      return (hasOwnReason && message) || (fill(`error.${code}`) ?? message);
    },
  };
}
