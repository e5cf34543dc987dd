import type { FieldType } from './FieldType.js';

const YES = ['true', '1', 'yes', 'y', 'ja', 'wahr'];
const NO = ['false', '0', 'no', 'n', 'nein', 'falsch'];

function parseBoolean(text: string): boolean | undefined {
  const word = text.trim().toLowerCase();
  if (YES.includes(word)) return true;
  return NO.includes(word) ? false : undefined;
}

export const booleanType: FieldType<boolean> = {
  storedAs: 'boolean',
  comparesAs: 'exact',
  displayType: 'checkbox',
  coerce(value) {
    if (typeof value === 'boolean') return value;
    const isSpelledOut =
      (typeof value === 'string' || typeof value === 'number') && /^(true|false|1|0)$/i.test(String(value));
    return isSpelledOut ? parseBoolean(String(value)) : undefined;
  },
  refusal: () => 'problem.boolean',
  parse: parseBoolean,
  toText: String,
  format: String,
  compare: (a, b) => Number(a) - Number(b),
};
