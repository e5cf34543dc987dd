import { compareText } from '../../query/text.js';
import { numberFormat } from './intl.js';
import { latinDigits } from './latinDigits.js';

/** The most digits that a decimal has before its point, and after it. */
const MOST_DIGITS = 400;

/** A number as exact digits, without an exponent or leading zeros. Trailing zeros stay, as they show precision. */
export function exactDigits(value: unknown): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const match = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(String(value).trim());
  const [, sign, before = '', after = '', exponent = '0'] = match ?? [];
  if (before + after === '') return undefined;
  const point = before.length + Number(exponent);
  const digits = point < 0 ? '0'.repeat(-point) + before + after : (before + after).padEnd(point, '0');
  const whole = digits.slice(0, Math.max(point, 0)).replace(/^0+/, '') || '0';
  const fraction = digits.slice(Math.max(point, 0));
  if (whole.length > MOST_DIGITS || fraction.length > MOST_DIGITS) return undefined;
  return `${sign === '-' && /[1-9]/.test(digits) ? '-' : ''}${whole}${fraction && `.${fraction}`}`;
}

/** Whether a value is a number so large and so long that its last digits may be the work of rounding. */
export const isUnsafeNumber = (value: unknown): boolean =>
  typeof value === 'number' &&
  Math.abs(value) > Number.MAX_SAFE_INTEGER &&
  Number(value.toPrecision(15)) !== value;

/** Text that sorts as the exact digits do by value, and is the same for equal values. */
export function sortKeyOfDigits(digits: string): string {
  const isNegative = digits.startsWith('-');
  const [whole = '', fraction = ''] = digits.slice(isNegative ? 1 : 0).split('.');
  const key = String(whole.length).padStart(3, '0') + whole + fraction.replace(/0+$/, '');
  return isNegative ? `-${key.replace(/\d/g, (digit) => String(9 - Number(digit)))}~` : key;
}

export const compareDigits = (a: string, b: string): number =>
  compareText(sortKeyOfDigits(a), sortKeyOfDigits(b));

interface Separators {
  decimal: string;
  group: string;
}

export function separatorsOf(locale: string | undefined): Separators {
  const parts = numberFormat(locale, { numberingSystem: 'latn' }).formatToParts(1234567.5);
  const find = (type: string) => parts.find((part) => part.type === type)?.value;
  return { decimal: find('decimal') ?? '.', group: find('group') ?? ',' };
}

/**
 * Reads a typed number as exact digits. A group separator counts only where one belongs, so `12,5` in English
 * is refused; a lenient parser would read it as 125.
 */
export function readDigits(text: string, { decimal, group }: Separators): string | undefined {
  const plain = latinDigits(text)
    .replace('٫', decimal)
    .replace(/[\s'’٬]/g, group);
  const [whole = '', ...rest] = plain.split(group === '.' || plain.includes(decimal) ? decimal : '.');
  const groups = whole.split(group);
  // Groups of two before the last are the Indian way.
  if (groups.length > 1 && !/^[+-]?[1-9]\d{0,2}(( \d{3})*|( \d{2})*) \d{3}$/.test(groups.join(' ')))
    return undefined;
  return exactDigits([groups.join(''), ...rest].join('.'));
}

export const writeDigits = (digits: string, locale: string | undefined): string =>
  digits.replace('.', separatorsOf(locale).decimal);

/** Groups exact digits for reading, without passing through a float. */
export function formatDigits(digits: string, locale: string | undefined): string {
  const places = digits.split('.')[1]?.length ?? 0;
  // Intl rounds after 20 places, and takes what is past the largest float for infinity.
  if (places > 20 || !Number.isFinite(Number(digits))) return writeDigits(digits, locale);
  return numberFormat(locale, { minimumFractionDigits: places, maximumFractionDigits: places }).format(
    digits as `${number}`,
  );
}
