import type { FieldInfo } from '../../model/FieldInfo.js';
import { sortKeyOfDigits } from '../../model/fieldTypes/digits.js';
import { oneOf, type Filter, type Scalar } from '../../query/filter.js';
import { foldCase } from '../../query/text.js';

/** A sign-in name is the same in any letter case. */
const ignoresCase = (field: FieldInfo) => field.entity.isUser && field.name === 'email';

/** The same text for values of a field that identify the same record. Undefined for none, and for a wrong one. */
export function matchKey(field: FieldInfo, given: unknown): string | undefined {
  const value = field.coerce(given) as Scalar | null | undefined;
  if (value === null || value === undefined) return undefined;
  if (value instanceof Date) return value.toISOString();
  if (field.type.isDigits) return sortKeyOfDigits(String(value));
  return ignoresCase(field) ? foldCase(String(value)) : String(value);
}

/** Finds the rows whose `matchKey` is that of one of the values. */
export function matchFilter(field: FieldInfo, given: readonly unknown[]): Filter {
  const filter = oneOf(field.name, [...new Set(given.flatMap((value) => field.toOperand(value) ?? []))]);
  return filter.kind === 'in' && ignoresCase(field) ? { ...filter, ignoreCase: true } : filter;
}
