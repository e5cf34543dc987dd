import { sql } from 'kysely';
import type { Values } from '../../../src/model/Backend.js';
import type { EntityInfo } from '../../../src/model/EntityInfo.js';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import type { StorageKind } from '../../../src/model/fieldTypes/FieldType.js';
import { isSortable } from '../../../src/query/comparison.js';
import { badQuery, quote } from '../../../src/query/EntityError.js';
import type { Filter } from '../../../src/query/filter.js';
import { secureFormula } from '../../../src/security/secureFilter.js';
import type { RawRow } from '../db/Database.js';
import type { Sql, SqlDialect } from '../db/SqlDialect.js';
import { fieldSql, onlyWhere, whereSql } from '../sql/filterSql.js';
import { directionSql } from '../sql/orderSql.js';
import type { Scope } from './Scope.js';
import { checkRowLimit, limitSql, readable } from './selectRows.js';

export const AGGREGATES = ['groupBy', 'sum', 'average', 'min', 'max'] as const;
type Kind = (typeof AGGREGATES)[number];

function suits(kind: Kind, field: FieldInfo): boolean {
  if (kind === 'sum' || kind === 'average') return field.type.isNumeric === true;
  if (!isSortable(field)) return false;
  return kind === 'groupBy' || (field.comparesAs !== 'exact' && field.storedAs !== 'uuid');
}

function aggregateSql(dialect: SqlDialect, kind: Kind, storedAs: StorageKind, value: Sql): Sql {
  // PostgreSQL's own avg squares its values, and overflows on large ones.
  if (kind === 'average') return sql`sum(cast(${value} as double precision)) / count(${value})`;
  const result =
    kind === 'groupBy'
      ? value
      : kind === 'sum'
        ? dialect.total(storedAs, value)
        : dialect.extreme(kind, storedAs, value);
  return dialect.selectable(storedAs, result);
}

/** Totals over the rows that the caller may read. A hidden field counts as null. */
export async function aggregate(
  scope: Scope,
  entity: EntityInfo,
  filter: Filter,
  query: Partial<Record<Kind, readonly string[]>>,
): Promise<Values[]> {
  const table = scope.table(entity);
  const { dialect } = table;
  const columns = AGGREGATES.flatMap((kind) =>
    (query[kind] ?? []).map((name, at) => {
      const field = entity.findField(name);
      if (!field || !suits(kind, field))
        throw badQuery(`${entity.name} has no field ${quote(name)} that suits ${kind}.`);
      return { kind, field, alias: `${kind}${at}` };
    }),
  );
  const seen = columns.map(({ field, alias }) => {
    const value = fieldSql({ field: field.name, formula: secureFormula(scope.access, field) }, table);
    return sql`${onlyWhere(scope.access.to(entity).visible(field.name), table, value)} as ${sql.id(alias)}`;
  });
  const rows = sql`select ${sql.join([sql`1`, ...seen])} from ${table.source}${whereSql(readable(scope, entity, filter), table)}`;
  const results = columns.map(
    ({ kind, field, alias }) =>
      sql`${aggregateSql(dialect, kind, table.kindOf(field.name), sql.id('seen', alias))} as ${sql.id(alias)}`,
  );
  const groups = columns.filter(({ kind }) => kind === 'groupBy');
  const keys = groups.map(({ field, alias }) =>
    dialect.equatable(table.kindOf(field.name), sql.id('seen', alias)),
  );
  const order = groups.map(
    ({ field, alias }) =>
      sql`${dialect.comparable(table.kindOf(field.name), sql.id('seen', alias))} ${directionSql(false)}`,
  );
  const grouping = groups.length > 0 ? sql` group by ${sql.join(keys)} order by ${sql.join(order)}` : sql``;
  const raws: RawRow[] = [];
  await scope.read(
    entity,
    sql`select ${sql.join([sql`count(*) as count`, ...results])} from (${rows}) as seen${grouping} ${limitSql(scope, Infinity)}`,
    (raw) => {
      scope.circumstances.meter?.holdValue(raw);
      raws.push(raw);
    },
  );
  checkRowLimit(scope, raws.length);

  return raws.map((raw) => {
    const found: Record<Kind, Values> = { groupBy: {}, sum: {}, average: {}, min: {}, max: {} };
    for (const { kind, field, alias } of columns) {
      const value = raw[alias];
      const isNumber = kind === 'average' || (kind === 'sum' && !field.type.isDigits);
      // A total may be more than its field can hold.
      if (kind === 'sum' && field.storedAs === 'bigint') found[kind][field.name] = value;
      else
        found[kind][field.name] =
          isNumber && value !== null ? Number(value) : table.decode(field.name, value);
    }
    const { groupBy, ...measures } = found;
    return { group: groupBy, count: Number(raw.count), ...measures };
  });
}
