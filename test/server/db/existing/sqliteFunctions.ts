import { timeType } from '../../../../src/model/fieldTypes/dates.js';
import { exactDigits } from '../../../../src/model/fieldTypes/digits.js';

/** Two lanes of FNV-1a, as the digits of a number of 63 bits. It tells rows apart, and keeps no secret. */
function digest(text: string): string {
  let [low, high] = [0x811c9dc5, 0x1b873593];
  for (let at = 0; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    low = Math.imul(low ^ unit, 0x01000193);
    high = Math.imul(high ^ unit ^ (low >>> 15), 0x5bd1e995);
  }
  return String((BigInt(low >>> 1) << 32n) | BigInt((high ^ (high >>> 16)) >>> 0));
}

/** What the forms of columns call in SQL. None is given null. */
export const EXISTING_FUNCTIONS: Readonly<Record<string, (value: string | number) => string | undefined>> = {
  digest: (text) => digest(String(text)),
  // Further digits are the float's own, as in 0.30000000000000004.
  as_decimal: (value) => exactDigits(typeof value === 'number' ? Number(value.toPrecision(15)) : value),
  as_time: (text) => timeType.coerce(String(text).replace(/^\d{4}-\d\d-\d\d[T ]/, '')),
};
