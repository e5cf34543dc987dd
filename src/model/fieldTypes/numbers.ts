import { compareDigits, exactDigits, formatDigits, readDigits, separatorsOf, writeDigits } from './digits.js';
import type { FieldType } from './FieldType.js';
import { numberFormat } from './intl.js';

function coerceFloat(value: unknown): number | undefined {
  const number = typeof value === 'number' ? value : Number(exactDigits(value));
  // Adding zero turns -0, which SQL does not keep, into 0.
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** GraphQL's Int and PostgreSQL's integer both have 32 bits. */
function coerceInteger(value: unknown): number | undefined {
  const number = coerceFloat(value);
  return number !== undefined && (number | 0) === number ? number : undefined;
}

export const floatType: FieldType<number> = {
  comparesAs: 'ordered',
  displayType: 'textfield',
  isNumeric: true,
  coerce: coerceFloat,
  refusal: () => 'problem.number',
  parse: (text, { locale }) => coerceFloat(readDigits(text, separatorsOf(locale))),
  toText: (value, { locale }) => writeDigits(String(value), locale),
  format: (value, { locale }) => numberFormat(locale, { maximumSignificantDigits: 15 }).format(value),
  compare: (a, b) => a - b,
};

export const integerType: FieldType<number> = {
  ...floatType,
  coerce: coerceInteger,
  refusal: (value) => (Number.isInteger(coerceFloat(value)) ? 'problem.integerRange' : 'problem.integer'),
  parse: (text, { locale }) => coerceInteger(readDigits(text, separatorsOf(locale))),
  // Four digits are often a year, which reads badly with a separator.
  format: (value, { locale }) => numberFormat(locale, { useGrouping: 'min2' }).format(value),
};

export const decimalType: FieldType<string> = {
  comparesAs: 'ordered',
  displayType: 'textfield',
  isNumeric: true,
  coerce: exactDigits,
  refusal: () => 'problem.number',
  parse: (text, { locale }) => readDigits(text, separatorsOf(locale)),
  toText: (value, { locale }) => writeDigits(value, locale),
  format: (value, { locale }) => formatDigits(value, locale),
  compare: compareDigits,
};
