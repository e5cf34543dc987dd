import { upperFirst } from '../model/naming.js';

const ABBREVIATIONS = new Set(
  'api ai ean eu faq fqdn guid iban id ios ip isbn isin iso mfa oauth os otp pos seo sku sso ssn ui uid uk uri url usa usd eur aud cad utc utm uuid vat vin json'.split(
    ' ',
  ),
);
const SPELLINGS: Readonly<Record<string, string>> = { ids: 'IDs', urls: 'URLs', ios: 'iOS', oauth: 'OAuth' };
/** Short words without a vowel that nobody writes in capitals. */
const PLAIN =
  /^(mr|mrs|ms|dr|st|nd|rd|th|kg|km|cm|mm|ml|mg|lbs?|ft|hrs?|nr|msg|src|dst|cnt|pct|txt|str|pwd|mgr|vs)$/;

/** `HTTPStatus_code2` has the words http, status, code and 2. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/(?<=[a-z])(?=[A-Z])|(?<=\d)(?=[A-Z][a-z])/g, ' ')
    .replace(/([A-Z]{2,})([A-Z][a-z]{2})/g, '$1 $2')
    .replace(/([a-z]{4,})(\d)/gi, '$1 $2')
    .toLowerCase()
    .split(/[\s_]+/)
    .filter(Boolean);

const isAbbreviation = (word: string) =>
  ABBREVIATIONS.has(word) || (/^[b-df-hj-np-tv-xz]{1,5}\d*$/.test(word) && !PLAIN.test(word));

/** A name as a person would write it: `avatarUrl` is "Avatar URL", and `PG_13` is "PG-13". */
export function labelFor(name: string): string {
  const words = wordsOf(name);
  return words
    .map((word, at) => {
      const spelt = Object.hasOwn(SPELLINGS, word)
        ? SPELLINGS[word]
        : isAbbreviation(word)
          ? word.toUpperCase()
          : undefined;
      if (at === 0) return spelt ?? upperFirst(word);
      return `${/^\d+$/.test(word) && isAbbreviation(words[at - 1] ?? '') ? '-' : ' '}${spelt ?? word}`;
    })
    .join('');
}

/** Labels by key. Short keys of which some are no words, such as currencies or states, are all codes. */
export function optionLabels(keys: readonly string[]): Record<string, string> {
  const areCodes =
    keys.every((key) => /^[A-Z]{1,3}$/.test(key)) && keys.some((key) => isAbbreviation(key.toLowerCase()));
  return Object.fromEntries(keys.map((key) => [key, areCodes ? key : labelFor(key) || key]));
}
