import { hasExistingTable } from '../../model/existingTable.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { sortKeyOfDigits } from '../../model/fieldTypes/digits.js';
import { and, oneOf, type Filter, type Scalar } from '../../query/filter.js';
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

/** An existing table may keep microseconds, which a file lacks. So this takes in the whole of the last millisecond. */
function spanOf({ name }: FieldInfo, instants: readonly Scalar[]): Filter {
  const times = instants.map(Number);
  const [from, until] = [Math.min(...times), Math.max(...times) + 1];
  return and(
    { kind: 'compare', field: name, comparison: 'greaterThanOrEqual', value: new Date(from) },
    { kind: 'compare', field: name, comparison: 'lessThan', value: new Date(until) },
  );
}

/** Finds the rows whose `matchKey` is that of one of the values, and perhaps others. */
export function matchFilter(field: FieldInfo, given: readonly unknown[]): Filter {
  const values = [...new Set(given.flatMap((value) => field.toOperand(value) ?? []))];
  if (field.storedAs === 'datetime' && hasExistingTable(field.entity) && values.length > 0)
    return spanOf(field, values);
  const filter = oneOf(field.name, values);
  return filter.kind === 'in' && ignoresCase(field) ? { ...filter, ignoreCase: true } : filter;
}
