import type { FieldType } from './FieldType.js';
import { decimalType } from './numbers.js';

function whole(digits: string | undefined): string | undefined {
  const [, before] = /^(-?\d+)(?:\.0*)?$/.exec(digits ?? '') ?? [];
  return before !== undefined && BigInt.asIntN(64, BigInt(before)) === BigInt(before) ? before : undefined;
}

/** A whole number of 64 bits, as its digits. */
export const bigintType: FieldType<string> = {
  ...decimalType,
  storedAs: 'bigint',
  coerce: (value) => whole(decimalType.coerce(value)),
  refusal: () => 'problem.integer',
  parse: (text, context) => whole(decimalType.parse(text, context)),
};
