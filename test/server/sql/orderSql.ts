import { sql } from 'kysely';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import type { BelongsTo, HasMany, ToMany } from '../../../src/model/relations.js';
import { isAll } from '../../../src/query/filter.js';
import type { Sort } from '../../../src/query/order.js';
import type { Access } from '../../../src/security/Access.js';
import { passageOf, secureFormula } from '../../../src/security/secureFilter.js';
import type { Sql } from '../db/SqlDialect.js';
import { andSql, countSql, fieldSql, onlyWhere } from './filterSql.js';
import type { Table } from './Table.js';

interface SortValue {
  /** Undefined for an `alphabetKey`. */
  type: StorageKind | undefined;
  value: Sql;
}

function sortValueOf(
  { name, type, storedAs, options = {} }: FieldInfo,
  table: Table,
  column: Sql,
  displayOrder = false,
): SortValue {
  if (displayOrder && type.hasOptions) {
    const places = Object.keys(options).map((key, at) => sql`when ${sql.lit(key)} then ${sql.lit(at)}`);
    if (places.length > 0)
      return { type: 'integer', value: sql`(case ${column} ${sql.join(places, sql` `)} end)` };
  }
  const isFolded = displayOrder && storedAs === 'text';
  return isFolded
    ? { type: undefined, value: table.dialect.alphabetKey(column) }
    : { type: table.kindOf(name), value: column };
}

/** The value that a path leads to, as the user sees it: null behind a hidden field or an unreadable row. */
function pathSql(access: Access, sort: Sort, table: Table): SortValue {
  const { steps, end } = sort;
  const [step, ...rest] = steps as (BelongsTo | HasMany)[];
  if (step) {
    const { from, to } = passageOf(access, step);
    const target = table.referred(step.target);
    const { type, value } = pathSql(access, { ...sort, steps: rest }, target);
    const reached =
      step.kind === 'belongsTo'
        ? sql`(select ${value} from ${target.source} where ${table.refersTo(step.field.name, target)}${andSql(to, target)})`
        : // An existing table may have several rows for a `@hasOne`.
          sql`(select ${value} from ${target.source} where ${target.refersTo(step.inverse.field.name, table)}${andSql(to, target)} order by ${sql.join(target.keyOrder)} limit 1)`;
    return { type, value: onlyWhere(from, table, reached) };
  }
  if (end.kind !== 'field') {
    const { from, through, to } = passageOf(access, end.relation as ToMany);
    const count = countSql(end.relation as ToMany, { filter: to, through }, table);
    return {
      type: 'integer',
      value: isAll(from) ? count : sql`coalesce(${onlyWhere(from, table, count)}, 0)`,
    };
  }
  const field = table.entity.field(end.field.name);
  const column = fieldSql({ field: field.name, formula: secureFormula(access, field) }, table);
  const { type, value } = end.part
    ? {
        type: 'integer' as const,
        value: table.dialect.datePart(field.storedAs, column, end.part),
      }
    : sortValueOf(field, table, column, sort.displayOrder);
  return { type, value: onlyWhere(access.to(table.entity).visible(field.name), table, value) };
}

export const directionSql = (descending: boolean): Sql =>
  sql.raw(descending ? 'desc nulls last' : 'asc nulls first');

/** An existing table's indexes have nulls last. They can serve a sort that does not ask for them first. */
function isNeverNull(access: Access, { steps, end }: Sort, { bound, entity }: Table): boolean {
  if (steps.length > 0 || end.kind !== 'field') return false;
  const { name, type } = entity.field(end.field.name);
  return (
    bound.findColumn(name)?.facts?.isNullable === false &&
    !type.hasOptions &&
    isAll(access.to(entity).visible(name))
  );
}

/** What follows `order by`. The key breaks ties, so that pages neither skip nor repeat rows. */
export function orderSql(access: Access, sorts: readonly Sort[], table: Table): Sql {
  const keys: Sql[] = [];
  const { keyOrder } = table;
  let { inTime } = table;
  for (const sort of sorts) {
    const isKey = sort.steps.length === 0 && sort.end.kind === 'field' && sort.end.field.name === 'id';
    if (isKey && !(sort.displayOrder && table.kindOf('id') === 'text'))
      return sql.join([...keys, ...keyOrder.map((key) => (sort.descending ? sql`${key} desc` : key))]);
    const { type, value } = pathSql(access, sort, table);
    const sortKeys = type ? table.dialect.sortKeys(type, value) : [table.dialect.foldedSortKey(value)];
    const direction = isNeverNull(access, sort, table)
      ? sql.raw(sort.descending ? 'desc' : 'asc')
      : directionSql(sort.descending);
    keys.push(...sortKeys.map((sortKey) => sql`${sortKey} ${direction}`));
    // It is always true, and comes behind a key that no index has, so the order and the plan stay as they are.
    const isStored = sort.end.kind === 'field' && !(sort.end.field as FieldInfo).isFormula;
    if (inTime && (!type || sort.steps.length > 0 || !isStored)) {
      keys.push(inTime);
      inTime = undefined;
    }
  }
  return sql.join([...keys, ...keyOrder]);
}
