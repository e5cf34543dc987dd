import { sql } from 'kysely';
import type { FieldInfo } from '../../../src/model/FieldInfo.js';
import { and, equal, isAll, isNull, type Filter } from '../../../src/query/filter.js';
import type { Sort } from '../../../src/query/order.js';
import type { Access } from '../../../src/security/Access.js';
import type { Sql } from '../db/SqlDialect.js';
import { andSql, filterSql, inTimeSql, whereSql } from './filterSql.js';
import { orderSql } from './orderSql.js';
import type { Table } from './Table.js';

/** Sorts after all text that an index can hold. */
const LAST_TEXT = '\u{10ffff}'.repeat(700);
const FIRST_BEYOND_ASCII = '\x80';
/** Each letter of the page's last value costs a look into the index. */
const LONGEST_EDGE = 100;
/** Each option costs a select. */
const MOST_OPTIONS = 30;
/** Further on, going through the index is no quicker than sorting. */
const MOST_ROWS = 20_000;

interface Page {
  access: Access;
  table: Table;
  filter: Filter;
  /** The part of the filter that the index's leading fields answer. */
  leading: Filter;
  field: FieldInfo;
  first: Sort;
  rest: readonly Sort[];
  /** How many rows are on this page and before it. */
  count: Sql;
}

const termsOf = (filter: Filter) => (filter.kind === 'and' ? filter.items : isAll(filter) ? [] : [filter]);

function isExactly(term: Filter, name: string): boolean {
  if (term.kind !== 'compare' && term.kind !== 'in') return false;
  const isOneValue = term.kind === 'in' ? term.values.length === 1 : term.comparison === 'equal';
  return isOneValue && term.field === name && !term.ignoreCase && !term.part;
}

/** Undefined where no declared index has the matching rows in the order of the field. */
function leadingTerms({ entity, name }: FieldInfo, filter: Filter): Filter | undefined {
  const usable = (entity.options.indexes ?? []).flatMap((index) => {
    const names = [index].flat();
    const terms = names
      .slice(0, -1)
      .flatMap((other) => termsOf(filter).find((term) => isExactly(term, other)) ?? []);
    return names.at(-1) === name && terms.length === names.length - 1 ? [terms] : [];
  });
  const [longest] = usable.toSorted((a, b) => b.length - a.length);
  return longest && and(...longest);
}

/**
 * The index has ASCII text in display order. Other text belongs before the page's last ASCII value only if it lies
 * before it in the index too, or leaves ASCII where it parts from that value, as `Cézanne` does from `Cook`.
 */
function textCandidates({ access, table, filter, leading, field, first, rest, count }: Page): Sql {
  const { dialect } = table;
  const [id, column] = [table.column('id'), table.column(field.name)];
  const [indexed] = dialect.sortKeys(field.storedAs, column);
  const isAscii = dialect.isAscii(column);
  const matching = (condition: Sql) =>
    sql`${table.source} where ${inTimeSql(table)}${condition} and ${filterSql(filter, table, true)}`;
  const order = orderSql(access, [first, ...rest], table);
  const plainOrder = orderSql(access, [{ ...first, displayOrder: false }, ...rest], table);
  const head = sql`select ${id} as _key, lower(${indexed}) as edge from ${matching(sql`(${isAscii}) is not false`)} order by ${plainOrder} limit ${count}`;
  const isFull = sql`count(${sql.raw(first.descending ? 'edge' : '*')}) = ${count}`;
  const edge = sql`select substr(${sql.raw(first.descending ? 'min' : 'max')}(edge), 1, ${sql.lit(LONGEST_EDGE)}) as edge from _head having ${isFull}`;
  const ranges = first.descending
    ? sql`_ranges (low, high) as (select edge, cast(${LAST_TEXT} as text) from _edge)`
    : sql`_starts (start) as (select edge from _edge union all select substr(start, 1, length(start) - 1) from _starts where start <> ''),
      _ranges (low, high) as (select '', edge || ${FIRST_BEYOND_ASCII} from _edge union all select start || ${FIRST_BEYOND_ASCII}, start || ${LAST_TEXT} from _starts)`;
  const isInRange = sql`${inTimeSql(table)}${filterSql(leading, table)} and ${indexed} >= _ranges.low and ${indexed} < _ranges.high and not ${isAscii}${andSql(filter, table)}`;
  const near = sql`select ${id} as _key from ${dialect.forEach(sql`_ranges`, table.source, table.name, isInRange)} order by ${order} limit ${count}`;
  const anywhere = sql`select ${id} as _key from ${matching(sql`not ${isAscii}`)} order by ${order} limit (select case when ${isFull} then 0 else ${count} end from _head)`;
  return sql`with recursive _head as materialized (${head}), _edge as (${edge}), ${ranges}
    select _key from _head union all select _key from (${near}) as near union all select _key from (${anywhere}) as anywhere`;
}

/** The first rows of each option. */
function enumCandidates({ access, table, filter, field, rest, count }: Page): Sql {
  const values = [
    isNull(field.name),
    ...Object.keys(field.options ?? {}).map((key) => equal(field.name, key)),
  ];
  const selects = values.map(
    (value) =>
      sql`select _key from (select ${table.column('id')} as _key from ${table.source}${whereSql(and(filter, value), table)} order by ${orderSql(access, rest, table)} limit ${count}) as part`,
  );
  return sql.join(selects, sql` union all `);
}

/**
 * `whereSql` for the rows up to position `end`. No index has display order, as it would need functions that other
 * programs lack. Where the first sort key has an ordinary index, that narrows the rows to sort to a few pages.
 */
export function pageWhereSql(
  access: Access,
  filter: Filter,
  sorts: readonly Sort[],
  end: number,
  outer: Table,
): Sql {
  const [first, ...rest] = sorts;
  const isOwn = !outer.bound.existing && first?.displayOrder && first.steps.length === 0 && end <= MOST_ROWS;
  const field = isOwn && first.end.kind === 'field' ? outer.entity.field(first.end.field.name) : undefined;
  const isPlain = field && field.name !== 'id' && isAll(access.to(outer.entity).visible(field.name));
  const leading = isPlain && leadingTerms(field, filter);
  if (!first || !field || !leading) return whereSql(filter, outer);
  const page = {
    access,
    table: outer.inner(outer.entity),
    filter,
    leading,
    field,
    first,
    rest,
    count: sql.lit(end),
  };
  const isAllIndexed = termsOf(filter).length === termsOf(leading).length && rest.length === 0;
  const candidates =
    field.comparesAs === 'text'
      ? textCandidates(page)
      : field.type.hasOptions &&
        isAllIndexed &&
        Object.keys(field.options ?? {}).length <= MOST_OPTIONS &&
        enumCandidates(page);
  return candidates
    ? sql` where ${outer.dialect.isInFew(outer.column('id'), candidates)}`
    : whereSql(filter, outer);
}
