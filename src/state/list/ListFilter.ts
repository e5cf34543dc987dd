import { localDayRange, dateType } from '../../model/fieldTypes/dates.js';
import type { FieldInfo } from '../../model/FieldInfo.js';
import { compareField, type PositiveComparison } from '../../query/comparison.js';
import { ALL, and, isNull, not, or, related, equal, type Filter } from '../../query/filter.js';
import { withIds } from '../../query/withIds.js';
import { isField, type Member } from '../Member.js';

export type Operator =
  | 'is'
  | 'isNot'
  | 'in'
  | 'notIn'
  | 'contains'
  | 'notContains'
  | 'startsWith'
  | 'endsWith'
  | 'atLeast'
  | 'atMost'
  | 'between'
  | 'empty'
  | 'notEmpty';

/** One chip of a list. Its values are text that no locale changes, as the address holds them. */
export interface ListFilter {
  field: string;
  operator: Operator;
  values: readonly string[];
}

/** The operators that suit a member, the likeliest first. */
export function operatorsOf(member: Member): Operator[] {
  const presence: Operator[] = ['empty', 'notEmpty'];
  if (!isField(member) || member.reference || member.type.hasOptions) return ['in', 'notIn', ...presence];
  const { comparesAs, storedAs, type } = member;
  if (comparesAs === 'nothing' || type.isFile) return ['notEmpty', 'empty'];
  if (comparesAs === 'list')
    return ['contains', 'notContains', ...(type.isSequence ? (['in', 'notIn', ...presence] as const) : [])];
  if (comparesAs === 'text')
    return ['contains', 'notContains', 'is', 'isNot', 'startsWith', 'endsWith', ...presence];
  const hasRange = type.isNumeric || comparesAs === 'date' || storedAs === 'time';
  return ['is', 'isNot', ...(hasRange ? (['atLeast', 'atMost', 'between'] as const) : []), ...presence];
}

/** How many values an operator takes. */
export function arityOf(operator: Operator): number | 'many' {
  if (operator === 'in' || operator === 'notIn') return 'many';
  return operator === 'between' ? 2 : operator === 'empty' || operator === 'notEmpty' ? 0 : 1;
}

const DENIED: Partial<Record<Operator, Operator>> = {
  isNot: 'is',
  notIn: 'in',
  notContains: 'contains',
  notEmpty: 'empty',
};

function fieldFilter(field: FieldInfo, operator: Operator, values: readonly string[]): Filter {
  const compare = (comparison: PositiveComparison, ...operands: unknown[]) =>
    compareField({
      entity: field.entity,
      field,
      comparison,
      values: operands,
      ignoreCase: operator !== 'in',
      ignoreAccents: true,
    });
  // An instant is filtered by whole days on the user's clock.
  const isInstant = field.storedAs === 'datetime';
  const dayOf = (value = '') => localDayRange(dateType.coerce(value) ?? '');
  const from = (value?: string) => compare('greaterThanOrEqual', isInstant ? dayOf(value).from : value);
  const upTo = (value?: string) =>
    isInstant ? compare('lessThan', dayOf(value).until) : compare('lessThanOrEqual', value);
  const [first, second] = values;
  switch (operator) {
    case 'empty':
      if (field.isRichText) return or(isNull(field.name), compare('equal', ''));
      return field.comparesAs === 'text' ? or(isNull(field.name), equal(field.name, '')) : isNull(field.name);
    case 'is':
      return isInstant ? and(from(first), upTo(first)) : compare('equal', first);
    case 'atLeast':
      return from(first);
    case 'atMost':
      return upTo(first);
    case 'between':
      return and(from(first), upTo(second));
    default:
      return compare(operator as PositiveComparison, ...values);
  }
}

/** A chip as a condition, or undefined where it makes no sense for the member, as in an address that was mistyped. */
export function toFilter(member: Member, { operator, values }: ListFilter): Filter | undefined {
  const arity = arityOf(operator);
  if (!operatorsOf(member).includes(operator) || (arity !== 'many' && arity !== values.length))
    return undefined;
  const positive = DENIED[operator] ?? operator;
  try {
    const filter = isField(member)
      ? fieldFilter(member, positive, values)
      : positive === 'empty'
        ? not(related(member.name, ALL))
        : related(member.name, withIds(member.target, values));
    return positive === operator ? filter : not(filter);
  } catch {
    return undefined;
  }
}
