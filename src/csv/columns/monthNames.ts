import { dateFormat } from '../../model/fieldTypes/intl.js';

const LANGUAGES = ['en', 'de', 'de-AT', 'fr', 'es', 'it', 'nl', 'pt'];
const known = new Map<string | undefined, Map<string, number>>();

const simplify = (name: string) =>
  name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[\p{M}.]/gu, '');

function namesIn(languages: string[]): Map<string, number> {
  // German Excel has an abbreviation of its own for March.
  const names = new Map([['mrz', 3]]);
  for (const language of languages) {
    for (const month of ['long', 'short'] as const) {
      const format = dateFormat(language, { day: 'numeric', month, timeZone: 'UTC', calendar: 'gregory' });
      for (let index = 0; index < 12; index++) {
        const name = format
          .formatToParts(Date.UTC(2001, index, 1))
          .find(({ type }) => type === 'month')?.value;
        if (name) names.set(simplify(name), index + 1);
      }
    }
  }
  return names;
}

/** The month, from 1, that a word names in a Western European language or in the locale's. */
export function monthNamed(word: string, locale: string | undefined): number | undefined {
  let names = known.get(locale);
  if (!names) known.set(locale, (names = namesIn(locale ? [...LANGUAGES, locale] : LANGUAGES)));
  return names.get(simplify(word));
}
