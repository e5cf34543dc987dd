import { sql } from 'kysely';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { isAboutWords, isTextMatch } from '../../../src/query/comparison.js';
import type { FilterOf } from '../../../src/query/filter.js';
import { foldAccents, foldPattern } from '../../../src/query/foldAccents.js';
import { foldCase, patternOf } from '../../../src/query/text.js';
import type { Sql } from '../db/SqlDialect.js';
import type { Table } from './Table.js';

export const OPERATORS = {
  equal: '=',
  greaterThan: '>',
  greaterThanOrEqual: '>=',
  lessThan: '<',
  lessThanOrEqual: '<=',
};

function comparisonSql(test: FilterOf<'compare' | 'in'>, table: Table, value: Sql): Sql {
  const { dialect } = table;
  let type: StorageKind = table.kindOf(test.field);
  let expression = value;
  let values = test.kind === 'in' ? test.values : [test.value];
  const comparison = test.kind === 'in' ? 'equal' : test.comparison;
  if (type === 'list') return dialect.hasAny(expression, values.map(String));
  // PostgreSQL would move the test into a view, and there compute the column anew each time that the folding names it.
  if (test.ignoreAccents && table.bound.existing?.facts.kind === 'view')
    expression = sql`(select ${expression})`;
  if (isTextMatch(comparison) && test.ignoreAccents)
    return dialect.matchesFolded(expression, foldPattern(patternOf(comparison, String(values[0]))));
  if (isTextMatch(comparison))
    return dialect.matches(expression, patternOf(comparison, String(values[0])), test.ignoreCase === true);
  const { form: columnForm } = table.bound.findColumn(test.field) ?? {};
  if (!test.part && !isTextMatch(comparison) && columnForm?.compare)
    return columnForm.compare(expression, OPERATORS[comparison], values);
  if (test.part) [expression, type] = [dialect.datePart(type, expression, test.part), 'integer'];
  if (test.ignoreAccents) {
    values = values.map((each) => foldAccents(String(each)));
    expression = dialect.foldAccents(expression, comparison === 'equal' ? values.join('') : undefined);
  } else if (test.ignoreCase) {
    expression = dialect.fold(expression, comparison === 'equal' ? values.join('') : undefined);
    values = values.map((each) => foldCase(String(each)));
  }
  const isPlain = comparison === 'equal' && !test.part && !test.ignoreCase;
  const narrowed = (condition: Sql) => (isPlain ? table.narrowed(test.field, values, condition) : condition);
  // One value is compared with `=`, for which both databases keep a plan.
  if (values.length !== 1) return narrowed(dialect.isAmong(type, expression, values));
  const form = (side: Sql) =>
    comparison === 'equal' ? dialect.equatable(type, side) : dialect.comparable(type, side);
  const operandType = columnForm?.operandType;
  const plain = dialect.operand(type, values[0]);
  const operand = operandType ? sql`cast(${plain} as ${sql.raw(operandType)})` : plain;
  return narrowed(sql`${form(expression)} ${sql.raw(OPERATORS[comparison])} ${form(operand)}`);
}

/** A test of one field of a row, whose expression is `value`, against some values. */
export function valueSql(test: FilterOf<'compare' | 'in'>, table: Table, value: Sql): Sql {
  if (!table.entity.field(test.field).textOf || !isAboutWords(test)) return comparisonSql(test, table, value);
  // A comparison may name its operand several times. The offset keeps the words from being worked out for each.
  const words = sql`select ${table.dialect.textOfHtml(value)} as words limit 1 offset 0`;
  return sql`exists (select 1 from (${words}) as _rich where ${comparisonSql(test, table, sql`_rich.words`)})`;
}

export function isEmptySql(name: string, table: Table, column: Sql): Sql {
  return table.entity.field(name).isEmptyNull ? table.dialect.isEmptyList(column) : sql`${column} is null`;
}
