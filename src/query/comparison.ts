import { badQuery, quote } from './EntityError.js';
import {
  isNull,
  NONE,
  or,
  type DatePart,
  type Filter,
  type FilterOf,
  type Ordering,
  type Scalar,
  type TextMatch,
} from './filter.js';
import { foldAccents } from './foldAccents.js';
import type { EntityShape, FieldShape } from './shape.js';

const ORDERINGS: readonly Ordering[] = ['greaterThan', 'greaterThanOrEqual', 'lessThan', 'lessThanOrEqual'];
const TEXT_MATCHES: readonly TextMatch[] = ['contains', 'startsWith', 'endsWith', 'like'];
export const DATE_PARTS: readonly DatePart[] = ['year', 'month', 'day'];

export type Comparison = 'equal' | 'notEqual' | Ordering | TextMatch | 'in' | 'notIn';
export type PositiveComparison = Exclude<Comparison, 'notEqual' | 'notIn'>;

export const COMPARISONS: readonly Comparison[] = [
  'equal',
  'notEqual',
  ...ORDERINGS,
  ...TEXT_MATCHES,
  'in',
  'notIn',
];

/** SQLite refuses longer patterns, and matching time grows with their length. */
const LONGEST_PATTERN = 2000;

export const isOrdering = (name: string): name is Ordering => ORDERINGS.includes(name as Ordering);
export const isTextMatch = (name: string): name is TextMatch => TEXT_MATCHES.includes(name as TextMatch);

/** Whether a test looks for text as a person would, so that markup does not count. An exact value includes it. */
export const isAboutWords = (test: FilterOf<'compare' | 'in'>): boolean =>
  test.ignoreCase === true || (test.kind === 'compare' && isTextMatch(test.comparison));

/** Splits `notEqual` and `notIn` into what they deny. */
export function positiveOf(comparison: Comparison): { positive: PositiveComparison; denied: boolean } {
  if (comparison === 'notEqual') return { positive: 'equal', denied: true };
  return comparison === 'notIn' ? { positive: 'in', denied: true } : { positive: comparison, denied: false };
}

function wholeNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^-?\d+$/.test(value) ? Number(value) : value;
  return typeof number === 'number' && Number.isInteger(number) && Math.abs(number) < 2 ** 31
    ? number
    : undefined;
}

/** Whether a field holds one value that rows can be sorted, grouped or matched by. */
export const isSortable = ({ comparesAs }: FieldShape): boolean =>
  comparesAs !== 'nothing' && comparesAs !== 'list';

export function appliesTo(field: FieldShape, comparison: PositiveComparison): boolean {
  if (field.comparesAs === 'nothing') return false;
  if (isOrdering(comparison)) return field.comparesAs !== 'exact' && field.comparesAs !== 'list';
  if (isTextMatch(comparison))
    return field.comparesAs === 'text' || (field.comparesAs === 'list' && comparison === 'contains');
  return true;
}

interface FieldTest {
  entity: EntityShape;
  field: FieldShape;
  part?: DatePart | undefined;
  comparison: PositiveComparison;
  /** One value, or any number for `in`. */
  values: readonly unknown[];
  ignoreCase?: boolean | undefined;
  /** Counts only beside `ignoreCase`. */
  ignoreAccents?: boolean | undefined;
}

/** Checks one comparison against its field and gives the values that field's type. */
export function compareField(test: FieldTest): Filter {
  const { entity, field, part, comparison, values, ignoreCase, ignoreAccents } = test;
  const subject = `${entity.name}.${field.name}${part ? `.${part}` : ''}`;
  if (!appliesTo(field, comparison)) throw badQuery(`${subject} cannot be compared with ${comparison}.`);
  const operands = values.map((value): Scalar => {
    const operand = part ? wholeNumber(value) : field.toOperand(value);
    if (operand === undefined) throw badQuery(`${quote(value)} is not a value of ${subject}.`);
    return operand;
  });
  const folded = ignoreCase === true && field.comparesAs === 'text';
  // One ligature can stand for 18 letters.
  const isTooLong = (text: string) =>
    text.length > LONGEST_PATTERN || (ignoreAccents && foldAccents(text).length > 4 * LONGEST_PATTERN);
  if ((folded || isTextMatch(comparison)) && operands.some((text) => isTooLong(String(text)))) {
    throw badQuery(`Text to match with ${subject} may have at most ${LONGEST_PATTERN} characters.`);
  }
  const operand = {
    field: field.name,
    ...(part && { part }),
    ...(folded && { ignoreCase: true, ...(ignoreAccents && { ignoreAccents }) }),
  };
  const [value] = operands;
  if (value === undefined) return NONE;
  if (comparison === 'in') return { kind: 'in', ...operand, values: operands };
  // A list has no equality of its own: `equal` and `contains` both ask for a member.
  return {
    kind: 'compare',
    ...operand,
    comparison: field.comparesAs === 'list' ? 'equal' : comparison,
    value,
  };
}

/** Checks a test for an empty field. */
export function compareWithNull(entity: EntityShape, field: FieldShape): Filter {
  if (field.isWriteOnly) throw badQuery(`${entity.name}.${field.name} cannot be part of a condition.`);
  return isNull(field.name);
}

/** Checks a comparison with the number of related rows. */
export function compareCount(
  reach: { relation: string; filter: Filter },
  comparison: PositiveComparison,
  values: readonly unknown[],
): Filter {
  if (isTextMatch(comparison))
    throw badQuery(`${reach.relation}.count cannot be compared with ${comparison}.`);
  return or(
    ...values.map((given): Filter => {
      const value = wholeNumber(given);
      if (value === undefined) throw badQuery(`${quote(given)} is not a value of ${reach.relation}.count.`);
      return { kind: 'count', ...reach, comparison: comparison === 'in' ? 'equal' : comparison, value };
    }),
  );
}
