import { isAboutWords, isOrdering } from './comparison.js';
import type { DatePart, Filter, FilterOf, Ordering, RelationFilter, Scalar } from './filter.js';
import { foldAccents, foldPattern } from './foldAccents.js';
import type { EntityShape } from './shape.js';
import { compareText, foldCase, matchesPattern, patternOf } from './text.js';

type Values = Readonly<Record<string, unknown>>;

/** `undefined` means that the answer depends on data that the row does not carry. */
type Verdict = boolean | undefined;

type RelationJudge = (test: RelationFilter, row: Values, entity: EntityShape) => Verdict;

export function satisfies(comparison: 'equal' | Ordering, order: number): boolean {
  if (comparison === 'equal') return order === 0;
  if (order === 0) return comparison.endsWith('OrEqual');
  return comparison.startsWith('greater') === order > 0;
}

function partOf(value: Scalar, part: DatePart): number {
  const day = value instanceof Date ? value.toISOString() : String(value);
  return Number(part === 'year' ? day.slice(0, 4) : part === 'month' ? day.slice(5, 7) : day.slice(8, 10));
}

function testValue(test: FilterOf<'compare' | 'in'>, held: Scalar, entity: EntityShape): boolean {
  const field = entity.findField(test.field);
  const stored = field?.textOf && isAboutWords(test) ? field.textOf(String(held)) : held;
  const fold = test.ignoreAccents ? foldAccents : test.ignoreCase ? foldCase : String;
  const text = (value: Scalar) => fold(String(value));
  const order = (value: Scalar): number => {
    if (test.part) return partOf(stored, test.part) - Number(value);
    return field && !test.ignoreCase ? field.compare(stored, value) : compareText(text(stored), text(value));
  };
  if (test.kind === 'in') return test.values.some((value) => order(value) === 0);
  if (test.comparison === 'equal' || isOrdering(test.comparison))
    return satisfies(test.comparison, order(test.value));
  const pattern = test.ignoreAccents
    ? foldPattern(patternOf(test.comparison, String(test.value)))
    : patternOf(test.comparison, text(test.value));
  return matchesPattern(text(stored), pattern);
}

/** The answer to a test of a relation, given the verdict on each of its rows. */
export function judgeRelated(test: RelationFilter, verdicts: readonly Verdict[]): Verdict {
  if (test.kind === 'related' && verdicts.includes(true)) return true;
  if (verdicts.includes(undefined)) return undefined;
  return test.kind === 'count' && satisfies(test.comparison, verdicts.filter(Boolean).length - test.value);
}

/** Answers from the related rows that are loaded on the row. */
const judgeLoaded: RelationJudge = (test, row, entity) => {
  const loaded = row[test.relation];
  const target = entity.findRelation(test.relation)?.target;
  if (loaded === undefined || !target || test.through) return undefined;
  const rows = (loaded === null ? [] : [loaded].flat()) as Values[];
  return judgeRelated(
    test,
    rows.map((child) => evaluate(test.filter, child, target)),
  );
};

/** Tests a row in memory, with the meaning that the filter has in SQL. An absent field is unknown; null is empty. */
export function evaluate(
  filter: Filter,
  row: Values,
  entity: EntityShape,
  judge: RelationJudge = judgeLoaded,
): Verdict {
  switch (filter.kind) {
    case 'constant':
      return filter.value;
    case 'and':
    case 'or': {
      const decisive = filter.kind === 'or';
      const verdicts = filter.items.map((item) => evaluate(item, row, entity, judge));
      if (verdicts.includes(decisive)) return decisive;
      return verdicts.includes(undefined) ? undefined : !decisive;
    }
    case 'not': {
      const verdict = evaluate(filter.item, row, entity, judge);
      return verdict === undefined ? undefined : !verdict;
    }
    case 'related':
    case 'count':
      return judge(filter, row, entity);
    default: {
      const stored = row[filter.field];
      if (stored === undefined) return undefined;
      if (stored === null) return filter.kind === 'isNull';
      if (filter.kind === 'isNull')
        return entity.findField(filter.field)?.isEmptyNull === true && (stored as unknown[]).length === 0;
      return ([stored].flat() as Scalar[]).some((value) => testValue(filter, value, entity));
    }
  }
}
