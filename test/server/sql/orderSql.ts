import { sql } from 'kysely';
import type { StoredType } from '../../../src/model/fieldTypes/index.js';
import type { BelongsTo, ToMany } from '../../../src/model/relations.js';
import { isAll } from '../../../src/query/filter.js';
import type { Sort } from '../../../src/query/order.js';
import type { Access } from '../../../src/security/Access.js';
import { passageOf } from '../../../src/security/secureFilter.js';
import type { Sql } from '../db/SqlDialect.js';
import { andSql, countSql, onlyWhere } from './filterSql.js';
import type { Table } from './Table.js';

/** The value that a path leads to, as the user sees it: null behind a hidden field or an unreadable row. */
function pathSql(
  access: Access,
  { steps, end }: Pick<Sort, 'steps' | 'end'>,
  table: Table,
): { type: StoredType; value: Sql } {
  const [step, ...rest] = steps as BelongsTo[];
  if (step) {
    const { from, to } = passageOf(access, step);
    const target = table.inner(step.target);
    const { type, value } = pathSql(access, { steps: rest, end }, target);
    const reached = sql`(select ${value} from ${target.source} where ${target.column('id')} = ${table.column(step.field.name)}${andSql(to, target)})`;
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
  const { name, typeName } = table.entity.field(end.field.name);
  const value = onlyWhere(access.to(table.entity).visible(name), table, table.column(name));
  return end.part
    ? { type: 'integer', value: table.dialect.datePart(typeName, value, end.part) }
    : { type: typeName, value };
}

export const directionSql = (descending: boolean): Sql =>
  sql.raw(descending ? 'desc nulls last' : 'asc nulls first');

/** What follows `order by`. The key breaks ties, so that pages neither skip nor repeat rows. */
export function orderSql(access: Access, sorts: readonly Sort[], table: Table): Sql {
  const keys: Sql[] = [];
  const key = table.dialect.comparable(table.entity.idField.typeName, table.column('id'));
  for (const sort of sorts) {
    if (sort.steps.length === 0 && sort.end.kind === 'field' && sort.end.field.name === 'id') {
      return sql.join([...keys, sort.descending ? sql`${key} desc` : key]);
    }
    const { type, value } = pathSql(access, sort, table);
    keys.push(
      ...table.dialect
        .sortKeys(type, value)
        .map((sortKey) => sql`${sortKey} ${directionSql(sort.descending)}`),
    );
  }
  return sql.join([...keys, key]);
}
