import { fieldTypes } from '../../../src/model/fieldTypes/index.js';
import type { Registry } from '../../../src/model/Registry.js';
import { findRoundedNumber } from '../../../src/query/roundedNumbers.js';
import { roundedNumber } from '../errors.js';

/**
 * Refuses JSON with a number that parsing would round. Many programs print a float in full, such as
 * 0.10000000000000001, and lose nothing by it. Under the name of a decimal field, though, each digit is meant.
 */
export function checkNumbers(json: string, { entities }: Registry): void {
  const rounded = findRoundedNumber(json, (number, at) => {
    if (fieldTypes.float.coerce(number) === undefined) return false;
    const [, key = ''] = /"(\w+)"\s*:\s*$/.exec(json.slice(Math.max(at - 100, 0), at)) ?? [];
    return !entities.some((entity) => entity.findField(key)?.type.isDigits);
  });
  if (rounded !== undefined) throw roundedNumber(rounded);
}
