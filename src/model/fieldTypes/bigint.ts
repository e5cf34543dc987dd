import { isUnsafeNumber } from './digits.js';
import type { FieldType } from './FieldType.js';
import { decimalType, readingsOf } from './numbers.js';

const wholePart = (digits = '') => /^(-?\d+)(?:\.0*)?$/.exec(digits)?.[1];

function in64Bits(digits: string | undefined): string | undefined {
  const whole = wholePart(digits);
  return whole !== undefined && BigInt.asIntN(64, BigInt(whole)) === BigInt(whole) ? whole : undefined;
}

/** A whole number of 64 bits, as its digits. */
export const bigintType: FieldType<string> = {
  ...decimalType,
  storedAs: 'bigint',
  isWhole: true,
  coerce: (value) => in64Bits(decimalType.coerce(value)),
  refusal(value) {
    if (readingsOf(value).some((digits) => wholePart(digits) && !in64Bits(digits)))
      return 'problem.bigintRange';
    return isUnsafeNumber(value) ? 'problem.quoteNumber' : 'problem.integer';
  },
  parse: (text, context) => in64Bits(decimalType.parse(text, context)),
  // As for `integer`, four digits are often a year.
  format: (value, context) => (/^-?\d{4}$/.test(value) ? value : decimalType.format(value, context)),
};
