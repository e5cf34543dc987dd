import { isRounded } from '../../query/roundedNumbers.js';
import type { ProblemKey } from '../problems.js';
import {
  compareDigits,
  exactDigits,
  isUnsafeNumber,
  formatDigits,
  readDigits,
  separatorsOf,
  writeDigits,
} from './digits.js';
import type { FieldType } from './FieldType.js';
import { numberFormat } from './intl.js';

/** Many programs print a float with more digits than it needs, such as 0.10000000000000001 for 0.1. None is lost. */
function fitsFloat(digits: string): boolean {
  if (!isRounded(digits)) return true;
  const { length } = digits.replace(/^[-0.]+|\./g, '');
  return digits.includes('.') && length <= 100 && exactDigits(Number(digits).toPrecision(length)) === digits;
}

function coerceFloat(value: unknown): number | undefined {
  const digits = typeof value === 'number' ? undefined : exactDigits(value);
  const number = typeof value === 'number' ? value : digits && fitsFloat(digits) ? Number(digits) : NaN;
  // Adding zero turns -0, which SQL does not keep, into 0.
  return Number.isFinite(number) ? number + 0 : undefined;
}

/** GraphQL's Int and PostgreSQL's integer both have 32 bits. */
function coerceInteger(value: unknown): number | undefined {
  const number = coerceFloat(value);
  return number !== undefined && (number | 0) === number ? number : undefined;
}

/** A refusal knows no locale, so it reads the number both ways. */
export const readingsOf = (value: unknown): string[] =>
  [
    typeof value === 'string' ? readDigits(value, { decimal: '.', group: ',' }) : exactDigits(value),
    typeof value === 'string' ? readDigits(value, { decimal: ',', group: '.' }) : undefined,
  ].filter((digits) => digits !== undefined);

const floatRefusal = (value: unknown): ProblemKey =>
  readingsOf(value).every(fitsFloat) ? 'problem.number' : 'problem.digits';

const integerRefusal = (value: unknown): ProblemKey =>
  readingsOf(value).some((digits) => /^-?\d{10,}(\.0*)?$/.test(digits))
    ? 'problem.integerRange'
    : 'problem.integer';

export const floatType: FieldType<number> = {
  storedAs: 'float',
  comparesAs: 'ordered',
  displayType: 'textfield',
  isNumeric: true,
  coerce: coerceFloat,
  refusal: floatRefusal,
  parse: (text, { locale }) => coerceFloat(readDigits(text, separatorsOf(locale))),
  toText: (value, { locale }) => writeDigits(String(value), locale),
  format: (value, { locale }) =>
    numberFormat(locale, { maximumSignificantDigits: Number.isInteger(value) ? 17 : 15 }).format(value),
  compare: (a, b) => a - b,
};

export const integerType: FieldType<number> = {
  ...floatType,
  storedAs: 'integer',
  isWhole: true,
  coerce: coerceInteger,
  refusal: integerRefusal,
  parse: (text, { locale }) => coerceInteger(readDigits(text, separatorsOf(locale))),
  // Four digits are often a year, which reads badly with a separator.
  format: (value, { locale }) => numberFormat(locale, { useGrouping: 'min2' }).format(value),
};

export const decimalType: FieldType<string> = {
  storedAs: 'decimal',
  comparesAs: 'ordered',
  displayType: 'textfield',
  columnWidth: 116,
  isNumeric: true,
  isDigits: true,
  coerce: (value) => (isUnsafeNumber(value) ? undefined : exactDigits(value)),
  refusal: (value) => (isUnsafeNumber(value) ? 'problem.quoteNumber' : 'problem.number'),
  parse: (text, { locale }) => readDigits(text, separatorsOf(locale)),
  toText: (value, { locale }) => writeDigits(value, locale),
  format: (value, { locale }) => formatDigits(value, locale),
  compare: compareDigits,
};
